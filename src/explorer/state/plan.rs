//! Works out from the state which jobs it needs, and takes in their results.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use super::{App, Urgency};
use crate::equilibrium::Equilibrium;
use crate::explorer::case::Case;
use crate::explorer::keys::View;
use crate::explorer::worker::{Job, Lane, Reply};

/// Solutions remembered, so that undo is instant.
const REMEMBERED: usize = 48;
const TRAIL_LENGTH: usize = 200;

#[derive(Default)]
pub struct Solutions {
    /// The least recently needed first.
    recent: VecDeque<(Case, Arc<Equilibrium>)>,
    asked: HashMap<Lane, Case>,
    /// The last edit that was solved, which stays on screen until the next one is.
    pub shown: Option<(Case, Arc<Equilibrium>)>,
    /// The welfare of each edit that was shown.
    pub trail: VecDeque<f64>,
}

impl Solutions {
    pub fn get(&self, case: &Case) -> Option<&Arc<Equilibrium>> {
        let found = self.recent.iter().rfind(|(solved, _)| solved == case);
        found.map(|(_, equilibrium)| equilibrium)
    }

    fn insert(&mut self, case: Case, equilibrium: Arc<Equilibrium>) {
        self.recent.retain(|(solved, _)| *solved != case);
        if self.recent.len() == REMEMBERED {
            self.recent.pop_front();
        }
        self.recent.push_back((case, equilibrium));
    }

    /// Whether the case is solved; if so it is the last to be forgotten.
    fn touch(&mut self, case: &Case) -> bool {
        let found = self.get(case).cloned();
        (found.map(|equilibrium| self.insert(case.clone(), equilibrium))).is_some()
    }

    fn show(&mut self, case: &Case) {
        let is_shown = self.shown.as_ref().is_some_and(|(shown, _)| shown == case);
        let Some(equilibrium) = self.get(case).filter(|_| !is_shown).cloned() else {
            return;
        };
        if self.trail.len() == TRAIL_LENGTH {
            self.trail.pop_front();
        }
        if equilibrium.measures.converged {
            self.trail.push_back(equilibrium.measures.welfare);
        }
        self.shown = Some((case.clone(), equilibrium));
    }

    /// The job that turns the lane to `wanted`, unless it is on that already.
    fn ask(&mut self, lane: Lane, wanted: Option<Case>) -> Option<Job> {
        if self.asked.get(&lane) == wanted.as_ref() {
            return None;
        }
        self.asked.remove(&lane);
        let Some(case) = wanted else {
            return Some(Job::Stop(lane));
        };
        self.asked.insert(lane, case.clone());
        Some(Job::Solve(lane, case))
    }
}

impl App {
    /// The jobs to start now. Call it after every change, and before drawing.
    pub fn take_jobs(&mut self) -> Vec<Job> {
        self.plan_solves();
        self.plan_what_if();
        self.plan_search();
        self.plan_saving();
        std::mem::take(&mut self.jobs)
    }

    pub fn receive(&mut self, reply: Reply) -> Urgency {
        match reply {
            Reply::Solved(case, equilibrium) => {
                let is_awaited = case == *self.case();
                self.met.note(&case, &equilibrium.measures);
                self.solutions.asked.retain(|_, asked| *asked != case);
                self.solutions.insert(case, equilibrium);
                if is_awaited {
                    Urgency::Now
                } else {
                    Urgency::Paced
                }
            }
            Reply::Weighed(case, fleet, prospect) => self.take_prospect(&case, fleet, *prospect),
            Reply::Advanced(id, steps) => self.take_steps(id, steps),
            Reply::Swept(id, row) => self.take_sweep_row(id, row),
            Reply::Files(done) => self.take_done(done),
        }
    }

    pub fn is_solving(&self) -> bool {
        self.solutions.get(self.case()).is_none()
    }

    pub fn baseline_solution(&self) -> Option<&Equilibrium> {
        self.solutions.get(&self.baseline.case).map(Arc::as_ref)
    }

    fn plan_solves(&mut self) {
        let edited = self.case().clone();
        let mut others = vec![self.baseline.case.clone()];
        if self.view == View::Compare {
            others.extend(self.compared().into_iter().map(|named| named.case));
        }
        others.retain(|case| !self.solutions.touch(case));
        if self.view == View::TradeOff {
            let named = self.shelf.entries().iter().flat_map(|entry| &entry.case);
            let unmet = named.filter(|case| case.world == edited.world && !self.met.has(case));
            others.extend(unmet.cloned());
        }
        let other = others.into_iter().find(|case| *case != edited);
        self.solutions.show(&edited);
        let edited = (!self.solutions.touch(&edited)).then_some(edited);
        self.jobs.extend(self.solutions.ask(Lane::Edit, edited));
        self.jobs.extend(self.solutions.ask(Lane::Backlog, other));
    }
}
