//! `best`: iterated local search over all fleets' areas at once.
//!
//! A few chains take turns, so that their work fills the cores. Each climbs from a start, then
//! perturbs its best design and climbs again, and starts afresh when that stops paying.

mod climb;
mod gains;
mod goal;
mod moves;
mod neighbourhood;
mod perturbation;

use std::collections::HashSet;
use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use self::climb::{Base, Climb};
use self::goal::Goal;
use self::perturbation::{Perturbation, fresh_design};
use super::area_space::AreaSpace;
use super::effort::{ESTIMATES_PER_SOLVE, budget, solves_to_spend};
use super::enumerate::few_designs;
use super::evaluator::{Evaluator, Fingerprint, Paused};
use super::shapes::{Random, pick};
use super::strategy::{Decision, Listed, Strategy};
use super::{Action, Objective, Phase, PhaseProgress, Task, Trial, Verdict};
use crate::scenario::{Design, Scenario};

/// Fixed, because the result must not depend on the number of cores.
const CHAINS: usize = 4;
/// A city that affords fewer solves gets one chain: several would finish no climb, and each keeps
/// estimators that are large there.
const WORTH_CHAINS: u64 = 120;
/// Perturbations in a row that may fail before a chain starts afresh.
const PATIENCE: usize = 12;
/// A fresh start is the best of this many random designs.
const FRESH_DESIGNS: usize = 16;
/// Of a traced front, each with a chain of its own.
const FRONT_ENDS: usize = 2;
const REMEMBERED: usize = 200_000;

pub(super) fn strategy(scenario: &Scenario, task: &Task) -> Box<dyn Strategy> {
    match few_designs(scenario, task) {
        Some(designs) => Box::new(Listed::new(designs)),
        None => Box::new(Best::new(scenario, task)),
    }
}

/// What all climbs share.
struct Shared {
    spaces: Vec<AreaSpace>,
    random: Random,
    /// Designs that a thorough pass could not improve; a climb that reaches one is over.
    local_optima: HashSet<(Objective, Fingerprint)>,
}

struct Chain {
    climb: Climb,
    phase: Phase,
    /// The best design since the chain last started afresh.
    home: Option<Base>,
    /// Perturbations in a row that did not improve on it.
    failures: usize,
}

struct Best {
    shared: Shared,
    chains: Vec<Chain>,
    most_chains: usize,
    turn: usize,
    /// The design that each chain is at.
    candidates: Arc<Vec<Arc<Trial>>>,
    /// The best design of all chains.
    incumbent: Option<Base>,
    climbs: u64,
    solves_to_spend: Option<u64>,
}

impl Best {
    /// The first chain begins with the task's start, or else with the scenario's named designs.
    fn new(scenario: &Scenario, task: &Task) -> Self {
        let spaces = AreaSpace::of_task(scenario, task);
        let named = scenario.designs.iter().map(|named| named.design.clone());
        let given = if task.has_start() {
            vec![task.start.clone()]
        } else {
            [Design::default()].into_iter().chain(named).collect()
        };
        let mut openings = Vec::new();
        for design in given
            .iter()
            .map(|given| AreaSpace::completed(&spaces, &task.fixed_areas(), given))
        {
            if !openings.contains(&design) {
                openings.push(design);
            }
        }
        let climb = Climb::new(Goal::at(task.objective), openings, Action::Given, None);
        let is_large = solves_to_spend(scenario) < WORTH_CHAINS;
        Self {
            shared: Shared {
                spaces,
                random: Random::seed_from_u64(task.seed),
                local_optima: HashSet::new(),
            },
            chains: vec![Chain {
                climb,
                phase: Phase::Climbing,
                home: None,
                failures: 0,
            }],
            most_chains: if is_large && !task.trace_front {
                1
            } else {
                CHAINS
            },
            turn: 0,
            candidates: Arc::default(),
            incumbent: None,
            climbs: 1,
            solves_to_spend: budget(scenario, task),
        }
    }

    /// When the front is traced, the second chain makes for its other end.
    fn fresh_chain(&mut self, chain: usize, evaluator: &Evaluator) -> Chain {
        let task = evaluator.task();
        let objective = match task.objective {
            asked if !task.trace_front || chain != 1 => asked,
            Objective::Welfare => evaluator.front.fairness(),
            _ => Objective::Welfare,
        };
        let Shared { spaces, random, .. } = &mut self.shared;
        let openings =
            (0..FRESH_DESIGNS).map(|_| fresh_design(spaces, &task.fixed_areas(), random));
        self.climbs += 1;
        Chain {
            climb: Climb::new(
                Goal::at(objective),
                openings.collect(),
                Action::Draw,
                self.incumbent.clone(),
            ),
            phase: Phase::Climbing,
            home: None,
            failures: 0,
        }
    }

    /// Gives the chain whose climb has ended a new one.
    fn renew(&mut self, evaluator: &Evaluator) {
        let task = evaluator.task();
        let chain = &mut self.chains[self.turn];
        let goal = chain.climb.goal;
        let best = chain.climb.finish();
        // The same design again, but with all that its climb went on to learn.
        let is_incumbent = |best: &&Base| {
            (self.incumbent.as_ref()).is_some_and(|it| it.trial.design == best.trial.design)
        };
        if let Some(best) = best.as_ref().filter(is_incumbent) {
            self.incumbent = Some(best.clone());
        }
        let better = best.filter(|best| {
            chain
                .home
                .as_ref()
                .is_none_or(|home| goal.prefers(&best.trial, &home.trial, task))
        });
        chain.failures = if better.is_some() {
            0
        } else {
            chain.failures + 1
        };
        chain.home = better.or(chain.home.take());
        if let Some(climb) = self.along_front(evaluator) {
            self.chains[self.turn].climb = climb;
            self.chains[self.turn].phase = Phase::Climbing;
            self.climbs += 1;
            return;
        }
        let chain = &mut self.chains[self.turn];
        // The first chain stays with the incumbent; the others look for one elsewhere.
        if self.turn == 0 {
            chain.home.clone_from(&self.incumbent);
            chain.failures = 0;
        }
        let home = chain.home.clone().filter(|_| chain.failures < PATIENCE);
        match home.and_then(|home| self.perturbed(&home, goal)) {
            Some(climb) => {
                self.chains[self.turn].climb = climb;
                self.chains[self.turn].phase = Phase::Perturbing;
                self.climbs += 1;
            }
            None => self.chains[self.turn] = self.fresh_chain(self.turn, evaluator),
        }
    }

    /// The later chains fill gaps in a traced front, the wide ones most often: from one side of a
    /// gap they climb to the fairest design that keeps a welfare inside it.
    fn along_front(&mut self, evaluator: &Evaluator) -> Option<Climb> {
        if !evaluator.task().trace_front || self.turn < FRONT_ENDS {
            return None;
        }
        let random = &mut self.shared.random;
        let points: Vec<&Arc<Trial>> = evaluator.front.iter().collect();
        let gaps: Vec<&[&Arc<Trial>]> = points.windows(2).collect();
        let width = |gap: &[&Arc<Trial>]| gap[0].measures.welfare - gap[1].measures.welfare;
        let gap = *gaps.choose_weighted(random, |gap| width(gap).sqrt()).ok()?;
        let goal = Goal {
            objective: evaluator.front.fairness(),
            least_welfare: Some(gap[0].measures.welfare - width(gap) * random.random::<f64>()),
        };
        let start = pick(gap, random).design.clone();
        Some(Climb::new(goal, vec![start], Action::Given, None))
    }

    /// `None` if no perturbation changes the design.
    fn perturbed(&mut self, home: &Base, goal: Goal) -> Option<Climb> {
        let Shared { spaces, random, .. } = &mut self.shared;
        let openings = (0..20).find_map(|_| {
            let (perturbation, space) = (Perturbation::draw(random), pick(spaces, random));
            let other = pick(&self.chains, random).home.as_ref().unwrap_or(home);
            let tries = (0..perturbation.tries()).filter_map(|_| {
                perturbation.apply(
                    spaces,
                    space,
                    &home.trial.design,
                    &other.trial.design,
                    random,
                )
            });
            Some(tries.collect::<Vec<_>>()).filter(|openings| !openings.is_empty())
        })?;
        Some(Climb::new(goal, openings, Action::Perturb, Some(home.clone())).with_bar(&home.trial))
    }

    /// Proposes the chain's next batch and passes the turn; true if its climb ended.
    fn end_turn(&mut self, evaluator: &Evaluator) -> bool {
        let climb = &mut self.chains[self.turn].climb;
        climb.propose(&mut self.shared, evaluator);
        let is_better = |best: &&Base| {
            self.incumbent
                .as_ref()
                .is_none_or(|incumbent| best.trial.score.beats(&incumbent.trial.score))
        };
        if let Some(best) = climb.best.as_ref().filter(is_better) {
            self.incumbent = Some(best.clone());
        }
        let has_ended = climb.proposals.is_empty();
        if has_ended {
            self.renew(evaluator);
        }
        while self.chains.len() < self.most_chains {
            let chain = self.fresh_chain(self.chains.len(), evaluator);
            self.chains.push(chain);
        }
        self.turn = (self.turn + 1) % self.chains.len();
        has_ended
    }
}

impl Strategy for Best {
    fn step(&mut self, evaluator: &mut Evaluator) -> Result<Option<Decision>, Paused> {
        let spent = evaluator.solves + evaluator.estimates / ESTIMATES_PER_SOLVE;
        if self.solves_to_spend.is_some_and(|solves| spent >= solves) {
            return Ok(None);
        }
        evaluator.remember_at_most(REMEMBERED);
        let turn = self.turn;
        let (earlier, later) = self.chains.split_at_mut(turn);
        let waiting = later
            .iter_mut()
            .chain(earlier)
            .flat_map(|chain| &mut chain.climb.proposals);
        let (tried, estimator) =
            evaluator.do_first(waiting.map(|proposal| &mut proposal.job).collect())?;
        let chain = &mut self.chains[turn];
        let Some(proposal) = chain.climb.proposals.pop_front() else {
            return Ok(None);
        };
        let goal = chain.climb.goal;
        let rival = chain
            .climb
            .current
            .clone()
            .filter(|_| proposal.action != Action::Confirm);
        let score = |trial: &Trial| goal.score(trial, evaluator.task());
        let verdict = Verdict::between(&score(&tried), rival.as_deref().map(score).as_ref());
        let is_start = chain.climb.is_opening() && chain.phase == Phase::Climbing;
        let phase = if is_start { Phase::Starts } else { chain.phase };
        chain.climb.weigh(&proposal, &tried, estimator, evaluator);
        if turn == self.candidates.len() {
            Arc::make_mut(&mut self.candidates).push(tried.clone());
        } else if verdict.is_kept() {
            Arc::make_mut(&mut self.candidates)[turn] = tried.clone();
        }
        let progress = PhaseProgress {
            done: self.climbs,
            total: None,
        };
        let ends_phase = chain.climb.proposals.is_empty() && self.end_turn(evaluator);
        Ok(Some(Decision {
            fleet: proposal
                .made_by
                .as_ref()
                .map(|made| self.shared.spaces[made.space].fleet),
            progress,
            ends_phase,
            verdict,
            candidates: self.candidates.clone(),
            candidate: Some(turn),
            ..Decision::new(phase, proposal.action, tried, rival)
        }))
    }
}
