//! The paper's greedy heuristic (section 3), in the order of its Tables 1 and 2.

mod local_search;

use std::collections::VecDeque;
use std::sync::Arc;

use self::local_search::{LocalSearch, Rule};
use super::area_space::AreaSpace;
use super::evaluator::{Evaluator, LOOK_AHEAD, Paused};
use super::strategy::{Decision, Strategy};
use super::{Action, Phase, PhaseProgress, Task, Trial};
use crate::scenario::{Area, Design, Scenario};

/// The default budget of subsets is this over the square of the zones, as a solve's time grows.
const SUBSET_WORK: u64 = 60_000_000;

pub(super) struct Greedy {
    /// The fleet being placed; `None` once all are.
    placing: Option<Placing>,
    waiting: VecDeque<AreaSpace>,
    subset_budget: u64,
    /// Candidates whose local search used the cheaper rule.
    with_cheaper_rule: usize,
}

/// The three phases for one fleet.
struct Placing {
    space: AreaSpace,
    /// The earlier fleets' areas.
    placed: Design,
    candidates: Arc<Vec<Arc<Trial>>>,
    stage: Stage,
}

enum Stage {
    Initialization,
    Expansion { candidate: usize },
    LocalSearch(LocalSearch),
}

impl Greedy {
    pub fn new(scenario: &Scenario, task: &Task) -> Self {
        let mut waiting = VecDeque::from(AreaSpace::of_task(scenario, task));
        let zones = scenario.city.zones().len() as u64;
        Self {
            placing: (waiting.pop_front()).map(|first| Placing::new(first, task.fixed_areas())),
            waiting,
            subset_budget: task.subset_budget.unwrap_or(SUBSET_WORK / (zones * zones)),
            with_cheaper_rule: 0,
        }
    }
}

impl Strategy for Greedy {
    fn step(&mut self, evaluator: &mut Evaluator) -> Result<Option<Decision>, Paused> {
        let Some(placing) = &mut self.placing else {
            return Ok(None);
        };
        let mut decision = match placing.stage {
            Stage::Initialization => placing.initialize(evaluator)?,
            Stage::Expansion { candidate } => placing.expand(candidate, evaluator)?,
            Stage::LocalSearch(ref mut local) => {
                local.step(&placing.space, &placing.candidates, evaluator)?
            }
        };
        placing.apply(&mut decision);
        if decision.action == Action::Choose {
            evaluator.audit_afresh();
            let placed = decision.tried.design.clone();
            self.placing = (self.waiting.pop_front()).map(|next| Placing::new(next, placed));
        } else if decision.ends_phase && placing.expansion_is_over() {
            let local = LocalSearch::new(&placing.space, &placing.candidates, self.subset_budget);
            self.with_cheaper_rule += local
                .rules()
                .filter(|&rule| rule == Rule::OneAtATime)
                .count();
            placing.stage = Stage::LocalSearch(local);
        }
        Ok(Some(decision))
    }

    fn caveat(&self) -> Option<String> {
        (self.with_cheaper_rule > 0).then(|| {
            format!(
                "every subset of neighbours would pass the budget of {} solves a fleet, so the \
                 local search used a cheaper rule for {} of its candidates: one neighbour at a time",
                self.subset_budget, self.with_cheaper_rule
            )
        })
    }
}

impl Placing {
    fn new(space: AreaSpace, placed: Design) -> Self {
        Self {
            space,
            placed,
            candidates: Arc::default(),
            stage: Stage::Initialization,
        }
    }

    fn design(&self, area: Area) -> Design {
        self.placed.with_area(self.space.fleet, area)
    }

    fn initialize(&self, evaluator: &mut Evaluator) -> Result<Decision, Paused> {
        let (units, index) = (self.space.units(), self.candidates.len());
        let alone = |&unit| self.design(self.space.area_of(&[unit]));
        let upcoming = |_: &Evaluator| units[index..].iter().take(LOOK_AHEAD).map(alone).collect();
        let tried = evaluator.solve(alone(&units[index]), upcoming)?;
        Ok(Decision {
            candidate: Some(index),
            ..Decision::new(Phase::Initialization, Action::Seed, tried, None)
        })
    }

    fn expand(&self, candidate: usize, evaluator: &mut Evaluator) -> Result<Decision, Paused> {
        let rival = self.candidates[candidate].clone();
        let upcoming = |evaluator: &Evaluator| {
            let later = self.candidates[candidate + 1..].iter().take(LOOK_AHEAD);
            later
                .filter_map(|later| self.first_unsolved_expansion(later, evaluator))
                .collect()
        };
        let tried = evaluator.solve(self.expanded(&rival.design), upcoming)?;
        Ok(Decision {
            candidate: Some(candidate),
            ..Decision::new(Phase::Expansion, Action::Expand, tried, Some(rival))
        })
    }

    fn expanded(&self, design: &Design) -> Design {
        design.area(self.space.fleet).map_or_else(
            || design.clone(),
            |area| self.design(self.space.grown(area, &self.space.neighbours(area))),
        )
    }

    /// Follows a later candidate as far as it has been solved ahead.
    fn first_unsolved_expansion(&self, candidate: &Trial, evaluator: &Evaluator) -> Option<Design> {
        let (mut design, mut score) = (candidate.design.clone(), candidate.score);
        loop {
            design = self.expanded(&design);
            let Some(measures) = evaluator.peek(&design) else {
                return Some(design);
            };
            let expanded = evaluator.score(&design, measures);
            score = expanded.beats(&score).then_some(expanded)?;
        }
    }

    /// Keeps or drops the design on trial, moves on, and completes the decision.
    fn apply(&mut self, decision: &mut Decision) {
        let index = decision.candidate.unwrap_or_default();
        let total = self.space.units().len();
        let kept = decision.verdict.is_kept();
        if index == self.candidates.len() {
            Arc::make_mut(&mut self.candidates).push(decision.tried.clone());
        } else if kept {
            Arc::make_mut(&mut self.candidates)[index] = decision.tried.clone();
        }
        decision.fleet = Some(self.space.fleet);
        decision.candidates = self.candidates.clone();
        decision.progress = PhaseProgress::of(index + 1, total);
        match self.stage {
            Stage::Initialization if index + 1 == total => {
                self.expand_from(0);
                decision.ends_phase = true;
            }
            Stage::Expansion { .. } => {
                self.expand_from(if kept { index } else { index + 1 });
                decision.ends_phase = self.expansion_is_over();
            }
            Stage::LocalSearch(_) if decision.action == Action::Choose => {
                decision.progress = PhaseProgress::of(total, total);
                decision.ends_phase = true;
            }
            Stage::Initialization | Stage::LocalSearch(_) => {}
        }
    }

    /// Turns to the first candidate from `first` on that has room to grow.
    fn expand_from(&mut self, first: usize) {
        let is_full = |trial: &&Arc<Trial>| self.expanded(&trial.design) == trial.design;
        let candidate = first + self.candidates[first..].iter().take_while(is_full).count();
        self.stage = Stage::Expansion { candidate };
    }

    fn expansion_is_over(&self) -> bool {
        matches!(self.stage, Stage::Expansion { candidate } if candidate == self.candidates.len())
    }
}
