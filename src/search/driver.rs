//! Runs any method a step at a time, within the task's limits.

use std::sync::Arc;
use std::time::Instant;

use super::enumerate::Enumeration;
use super::evaluator::{Evaluator, Paused};
use super::genetic::Genetic;
use super::greedy::Greedy;
use super::strategy::{Decision, Listed, Strategy};
use super::{Event, Front, Method, Objective, SearchError, Source, Task, Trial, Unit, best};
use crate::equilibrium::{Cancel, Equilibrium, Solver};

/// What came of asking for a step.
#[derive(Clone, Debug)]
pub enum Step {
    /// One design was weighed.
    Event(Event),
    /// The pause flag was set. Nothing is lost: step again to go on.
    Paused,
    /// The search has ended, and every further step says the same.
    Stopped(Stop),
}

/// The usual work of `best`, and the time allowed, are cut to these shares for the search that
/// shows what tidiness costs.
const COMPARISON_EFFORT: f64 = 0.5;
const COMPARISON_TIME: f64 = 0.1;

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stop {
    /// The method ran to its own end.
    Finished,
    /// The task's time ran out.
    Seconds,
    /// The task's evaluations ran out.
    Evaluations,
    /// The caller cancelled it.
    Interrupted,
}

impl Stop {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::Seconds => "seconds",
            Self::Evaluations => "evaluations",
            Self::Interrupted => "interrupted",
        }
    }

    /// Completes "The search ...".
    pub fn about(self) -> &'static str {
        match self {
            Self::Finished => "ran to its end",
            Self::Seconds => "reached its time limit",
            Self::Evaluations => "reached its limit of evaluations",
            Self::Interrupted => "was interrupted",
        }
    }
}

/// A search under way. It works only inside [`Self::step`]; drop it to cancel it.
pub struct Search {
    strategy: Box<dyn Strategy>,
    evaluator: Evaluator,
    /// On the units that areas are built from.
    notes: Vec<String>,
    steps: u64,
    seconds: f64,
    stopped: Option<Stop>,
}

impl Search {
    /// Checks the task and solves nothing yet.
    pub fn new(solver: Arc<Solver>, task: Task) -> Result<Self, SearchError> {
        let scenario = solver.scenario();
        let task = task.checked(scenario)?;
        let strategy: Box<dyn Strategy> = match task.method {
            _ if task.fleets.is_empty() => Box::new(Listed::new(vec![task.fixed_areas()])),
            Method::Best => best::strategy(scenario, &task),
            Method::Greedy => Box::new(Greedy::new(scenario, &task)),
            Method::Genetic => Box::new(Genetic::new(scenario, &task)),
            Method::Enumerate => Box::new(Enumeration::new(scenario, &task)?),
        };
        Ok(Self {
            strategy,
            notes: task.notes(scenario),
            evaluator: Evaluator::new(solver, task),
            steps: 0,
            seconds: 0.0,
            stopped: None,
        })
    }

    /// Weighs one design. Most steps return at once; the others solve a batch on all cores for
    /// about 0.15 s, or one solve if that is longer, and give up soon after `pause` is set.
    pub fn step(&mut self, pause: &Cancel) -> Step {
        if let Some(stop) = self.stopped.or_else(|| self.limit_reached()) {
            return Step::Stopped(stop);
        }
        if pause.is_cancelled() {
            return Step::Paused;
        }
        self.evaluator.pause = pause.clone();
        self.evaluator.source = Source::Remembered;
        let best_before = self.best().cloned();
        let began = Instant::now();
        let decision = self.strategy.step(&mut self.evaluator);
        self.seconds += began.elapsed().as_secs_f64();
        match decision {
            Err(Paused) => Step::Paused,
            Ok(None) => Step::Stopped(*self.stopped.insert(Stop::Finished)),
            Ok(Some(decision)) => {
                self.steps += 1;
                Step::Event(self.event(decision, best_before))
            }
        }
    }

    /// Steps to the end, or until `cancel` is set, showing each event to `observe`.
    pub fn run(&mut self, cancel: &Cancel, mut observe: impl FnMut(&Event)) -> Stop {
        loop {
            match self.step(cancel) {
                Step::Event(event) => observe(&event),
                Step::Paused => return Stop::Interrupted,
                Step::Stopped(stop) => return stop,
            }
        }
    }

    /// The task, with the fleets to place listed.
    pub fn task(&self) -> &Task {
        self.evaluator.task()
    }

    /// The best design so far; the nearest one if none meets the constraints.
    pub fn best(&self) -> Option<&Arc<Trial>> {
        self.evaluator.best.as_ref().map(|(trial, _)| trial)
    }

    /// The whole result of [`Self::best`].
    pub fn best_equilibrium(&self) -> Option<&Arc<Equilibrium>> {
        self.evaluator
            .best
            .as_ref()
            .map(|(_, equilibrium)| equilibrium)
    }

    /// Welfare against fairness, over the solved designs that meet the constraints.
    pub fn front(&self) -> &Front<Arc<Trial>> {
        &self.evaluator.front
    }

    /// Whether every design that the task allows has been solved, so that none can be better.
    pub fn is_proven(&self) -> bool {
        self.stopped == Some(Stop::Finished)
            && self.strategy.is_exhaustive()
            && self.evaluator.unconverged == 0
    }

    /// A shorter search from the best design, zone by zone and with no border cost, which shows
    /// what a tidy area gives up. `None` unless one was asked for and meets the constraints.
    pub fn without_tidiness(&self) -> Option<Self> {
        let task = self.task();
        let is_comparable = |best: &&Arc<Trial>| {
            let is_placed = |&fleet| best.design.area(fleet).is_some();
            task.is_tidy() && best.score.is_feasible() && task.fleets.iter().all(is_placed)
        };
        let time_left = |limit: f64| (limit - self.seconds).max(COMPARISON_TIME * limit);
        let free = Task {
            method: Method::Best,
            by: Unit::Zone,
            border_cost: 0.0,
            trace_front: false,
            start: self.best().filter(is_comparable)?.design.clone(),
            seconds: task.seconds.map(time_left),
            effort: Some(COMPARISON_EFFORT),
            ..task.clone()
        };
        Self::new(self.evaluator.solver().clone(), free).ok()
    }

    /// Designs solved or estimated so far.
    pub fn evaluations(&self) -> u64 {
        self.evaluator.evaluations()
    }

    /// Those of the evaluations that were solved in full.
    pub fn solves(&self) -> u64 {
        self.evaluator.solves
    }

    /// Running time so far, without pauses.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// What the user must be told beside the result, such as the use of a cheaper rule.
    pub fn caveats(&self) -> Vec<String> {
        let mut caveats = self.notes.clone();
        caveats.extend(self.strategy.caveat());
        let task = self.task();
        if task.border_cost > 0.0 && task.objective != Objective::Welfare {
            caveats.push(format!(
                "the border cost is taken from welfare, so it only decides between designs of equal {}",
                task.objective.name()
            ));
        }
        if self.task().fleets.is_empty() {
            caveats.push(
                "the scenario has no restricted fleet, so there is no area to design".to_owned(),
            );
        }
        let unconverged = self.evaluator.unconverged;
        if unconverged > 0 {
            caveats.push(format!(
                "{unconverged} of the solves did not converge and were not ranked"
            ));
        }
        for &fleet in &self.task().fleets {
            if self
                .best()
                .is_some_and(|best| best.design.area(fleet).is_none())
            {
                let name = &self.evaluator.scenario().fleet(fleet).name;
                caveats.push(format!(
                    "the search had not placed fleet {name} yet, so the design leaves it out"
                ));
            }
        }
        caveats
    }

    /// However tight the limits are, one design is solved.
    fn limit_reached(&self) -> Option<Stop> {
        let (task, evaluations) = (self.task(), self.evaluations());
        if evaluations == 0 {
            None
        } else if task.evaluations.is_some_and(|limit| evaluations >= limit) {
            Some(Stop::Evaluations)
        } else {
            let late = task.seconds.is_some_and(|limit| self.seconds >= limit);
            late.then_some(Stop::Seconds)
        }
    }

    fn event(&self, decision: Decision, best_before: Option<Arc<Trial>>) -> Event {
        let best = self.best().cloned();
        Event {
            number: self.steps,
            fleet: decision.fleet,
            phase: decision.phase,
            progress: decision.progress,
            ends_phase: decision.ends_phase,
            action: decision.action,
            tried: decision.tried,
            rival: decision.rival,
            verdict: decision.verdict,
            source: self.evaluator.source,
            candidates: decision.candidates,
            candidate: decision.candidate,
            is_new_best: best.as_ref().map(Arc::as_ptr) != best_before.as_ref().map(Arc::as_ptr),
            best,
            evaluations: self.evaluations(),
            seconds: self.seconds,
        }
    }
}
