//! A quick estimate of each edit, which stands on screen until its solve replaces it.

use std::sync::Arc;

use super::solutions::Solutions;
use crate::equilibrium::{Estimator, Measures};
use crate::explorer::case::{Case, TimeOfDay, result_at};
use crate::explorer::worker::{Jobs, Pending, Queue, Urgency};

#[derive(Default)]
pub struct Estimates {
    /// Made after each solve, so that the next edit finds one ready.
    next: Option<Work<Arc<Estimator>>>,
    ready: Option<Work<Arc<Estimator>>>,
    estimate: Option<Work<Measures>>,
}

struct Work<T> {
    case: Case,
    time: TimeOfDay,
    pending: Pending<T>,
    result: Option<T>,
}

impl<T> Work<T> {
    fn new(case: &Case, time: TimeOfDay, pending: Pending<T>) -> Option<Self> {
        Some(Self {
            case: case.clone(),
            time,
            pending,
            result: None,
        })
    }

    fn is_for(&self, case: &Case, time: TimeOfDay) -> bool {
        self.case == *case && self.time == time
    }

    /// Whether the result has just come.
    fn poll(&mut self) -> bool {
        self.pending
            .take()
            .map(|result| self.result = Some(result))
            .is_some()
    }
}

impl Estimates {
    pub fn of(&self, case: &Case, time: TimeOfDay) -> Option<&Measures> {
        let estimate = self.estimate.as_ref().filter(|it| it.is_for(case, time));
        estimate?.result.as_ref().filter(|it| it.converged)
    }

    /// Comes before the solve is asked for, as both share a queue. `case` is whole.
    pub(super) fn need(
        &mut self,
        case: &Case,
        time: TimeOfDay,
        solutions: &Solutions,
        jobs: &mut Jobs,
    ) {
        let is_begun =
            |work: &Option<Work<_>>| work.as_ref().is_some_and(|it| it.is_for(case, time));
        let Some(day) = solutions.get(case) else {
            return self.estimate(case, time, jobs);
        };
        self.estimate = None;
        if day.measures.converged && !is_begun(&self.next) && !is_begun(&self.ready) {
            let (setup, solved) = (case.variant.setup(time), Arc::clone(result_at(day, time)));
            let make = move |_: &_| Arc::new(setup.solver().estimator_from(&solved));
            self.next = Work::new(case, time, jobs.start(Queue::Estimator, make));
        }
    }

    fn estimate(&mut self, case: &Case, time: TimeOfDay, jobs: &mut Jobs) {
        self.estimate.take_if(|it| !it.is_for(case, time));
        let ready = self
            .ready
            .as_ref()
            .filter(|it| it.case.variant == case.variant && it.time == time);
        if let (None, Some(estimator)) = (&self.estimate, ready.and_then(|it| it.result.clone())) {
            let design = case.design.clone();
            self.estimate = Work::new(
                case,
                time,
                jobs.start(Queue::Edit, move |_| estimator.estimate(&design)),
            );
        }
    }

    pub(super) fn poll(&mut self) -> Urgency {
        self.ready = self.next.take_if(|it| it.poll()).or(self.ready.take());
        match self.estimate.as_mut().is_some_and(Work::poll) {
            true => Urgency::Now,
            false => Urgency::None,
        }
    }
}
