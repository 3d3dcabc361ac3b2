//! Solves designs for a method: ahead of need, on all cores, and each only once.
//!
//! How much is solved ahead depends on the threads and the clock. A result is counted and ranked
//! only when its step comes, so neither can change what a search finds.

mod jobs;
mod losers;

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(super) use self::jobs::Job;
use self::losers::Losers;
use super::{Front, Score, Source, Task, Trial, in_parallel};
use crate::equilibrium::{Cancel, Equilibrium, Measures, Solver};
use crate::scenario::{Design, Scenario};

/// The most designs that a method need name ahead.
pub(super) const LOOK_AHEAD: usize = 256;

/// No new solve is begun after this long, so that steps keep coming.
const SLICE: Duration = Duration::from_millis(150);

/// The caller asked for a pause before the design was solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Paused;

/// Stands for a design in a thirtieth of the memory.
pub(super) type Fingerprint = [u64; 2];

pub(super) fn fingerprint(design: &Design) -> Fingerprint {
    [0_u8, 1].map(|salt| {
        let mut hasher = DefaultHasher::new();
        (salt, design).hash(&mut hasher);
        hasher.finish()
    })
}

struct SolvedAhead {
    measures: Measures,
    /// Kept only if it may turn out to be the best.
    equilibrium: Option<Arc<Equilibrium>>,
}

pub(super) struct Evaluator {
    solver: Arc<Solver>,
    task: Task,
    pub pause: Cancel,
    ahead: HashMap<Fingerprint, SolvedAhead>,
    remembered: HashMap<Fingerprint, Measures>,
    losers: Losers,
    pub best: Option<(Arc<Trial>, Arc<Equilibrium>)>,
    pub front: Front<Arc<Trial>>,
    pub solves: u64,
    pub estimates: u64,
    pub unconverged: u64,
    /// Where the latest trial's measures came from.
    pub source: Source,
}

impl Evaluator {
    pub fn new(solver: Arc<Solver>, task: Task) -> Self {
        Self {
            front: Front::new(task.fairness(solver.scenario())),
            solver,
            task,
            pause: Cancel::default(),
            ahead: HashMap::new(),
            remembered: HashMap::new(),
            losers: Losers::default(),
            best: None,
            solves: 0,
            estimates: 0,
            unconverged: 0,
            source: Source::Solved,
        }
    }

    pub fn task(&self) -> &Task {
        &self.task
    }

    pub fn scenario(&self) -> &Scenario {
        self.solver.scenario()
    }

    pub fn solver(&self) -> &Arc<Solver> {
        &self.solver
    }

    pub fn score(&self, design: &Design, measures: &Measures) -> Score {
        self.task.score(&self.scenario().city, design, measures)
    }

    fn trial(&self, design: Design, measures: Measures, estimated: bool) -> Arc<Trial> {
        (self.task).ranked(&self.scenario().city, design, measures, estimated)
    }

    pub fn evaluations(&self) -> u64 {
        self.solves + self.estimates
    }

    /// The design by the fixed procedure. If it has to be solved now, idle cores take on the
    /// designs that `upcoming` says are sure to be asked for later.
    pub fn solve(
        &mut self,
        design: Design,
        upcoming: impl FnOnce(&Self) -> Vec<Design>,
    ) -> Result<Arc<Trial>, Paused> {
        let key = fingerprint(&design);
        if let Some(measures) = self.remembered.get(&key) {
            self.source = Source::Remembered;
            return Ok(self.trial(design, measures.clone(), false));
        }
        if !self.ahead.contains_key(&key) {
            let mut batch = upcoming(self);
            batch.insert(0, design.clone());
            self.solve_ahead(batch);
        }
        let solved = self.ahead.remove(&key).ok_or(Paused)?;
        // A design counts once, even if it was first passed over on an estimate.
        self.estimates -= u64::from(self.losers.forget(key));
        self.remembered.insert(key, solved.measures.clone());
        let trial = self.trial(design, solved.measures.clone(), false);
        self.record(&trial, solved.equilibrium);
        Ok(trial)
    }

    /// Whether an estimate, if it held, would be a result: the best so far, or on a traced front.
    pub fn would_improve(&self, trial: &Trial) -> bool {
        let is_on_front = || trial.score.is_feasible() && self.front.would_take(&trial.measures);
        self.best
            .as_ref()
            .is_none_or(|(best, _)| trial.score.beats(&best.score))
            || (self.task.trace_front && is_on_front())
    }

    /// The measures of a design that has been solved, even if only ahead of its step.
    pub fn peek(&self, design: &Design) -> Option<&Measures> {
        let key = fingerprint(design);
        let ahead = || self.ahead.get(&key).map(|solved| &solved.measures);
        self.remembered.get(&key).or_else(ahead)
    }

    /// Bounds the memory of a method that may run for ever.
    pub fn remember_at_most(&mut self, designs: usize) {
        if self.remembered.len() > designs {
            self.remembered.clear();
        }
        self.losers.remember_at_most(designs);
    }

    fn solve_ahead(&mut self, mut batch: Vec<Design>) {
        let mut listed = HashSet::new();
        batch.retain(|design| self.peek(design).is_none() && listed.insert(fingerprint(design)));
        let results = for_a_slice(&batch, |design| {
            Some((fingerprint(design), self.solve_now(design)?))
        });
        self.ahead.extend(results);
    }

    /// `None` if paused.
    fn solve_now(&self, design: &Design) -> Option<SolvedAhead> {
        let equilibrium = self.solver.solve_unless(design, &self.pause)?;
        let measures = equilibrium.measures.clone();
        let may_be_best = self.best.as_ref().is_none_or(|(best, _)| {
            places_more_fleets(design, &best.design)
                || self.score(design, &measures).beats(&best.score)
        });
        Some(SolvedAhead {
            measures,
            equilibrium: may_be_best.then(|| Arc::new(equilibrium)),
        })
    }

    fn record(&mut self, trial: &Arc<Trial>, equilibrium: Option<Arc<Equilibrium>>) {
        self.solves += 1;
        self.source = Source::Solved;
        if !trial.measures.converged {
            self.unconverged += 1;
            return;
        }
        // Designs with and without a fleet differ in their taxis, so they are never compared.
        let best = self.best.as_ref().map(|(best, _)| best);
        let begins_anew = best.is_none_or(|best| places_more_fleets(&trial.design, &best.design));
        let is_best = begins_anew || best.is_some_and(|best| trial.score.beats(&best.score));
        if begins_anew {
            self.front = Front::new(self.front.fairness());
        }
        if let Some(equilibrium) = equilibrium.filter(|_| is_best) {
            self.best = Some((trial.clone(), equilibrium));
        }
        if trial.score.is_feasible() {
            self.front.offer(&trial.measures, trial.clone());
        }
    }
}

fn places_more_fleets(design: &Design, other: &Design) -> bool {
    design.areas().count() > other.areas().count()
}

/// Works through `items` in order on all cores, for one slice of time or until `work` gives up.
fn for_a_slice<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> Option<R> + Sync) -> Vec<R> {
    let began = Instant::now();
    in_parallel(items, |index, item| {
        (index == 0 || began.elapsed() < SLICE).then(|| work(item))?
    })
}
