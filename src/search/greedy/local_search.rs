//! The greedy's third phase: each candidate tries the subsets of its neighbours.

use std::collections::HashMap;
use std::sync::Arc;

use crate::equilibrium::Effort;
use crate::scenario::{Design, ZoneId};
use crate::search::area_space::AreaSpace;
use crate::search::evaluator::{Evaluator, LOOK_AHEAD, Paused};
use crate::search::strategy::Decision;
use crate::search::{Action, Phase, Source, Trial};

/// With fewer subsets than this in all, each is solved: the wait is short, and every step exact.
const WORTH_ESTIMATING: u64 = 1_000;
/// A candidate's estimates take a solve to prepare, which fewer subsets would not repay.
const WORTH_A_BASE: u64 = 8;

/// How one candidate is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    EverySubset,
    /// Each neighbour in turn is added to what has been kept so far.
    OneAtATime,
    /// An earlier candidate began with the same area, and so ends with the same.
    Duplicate {
        of: usize,
    },
}

struct Plan {
    /// The candidate as expansion left it.
    start: Arc<Trial>,
    neighbours: Vec<ZoneId>,
    rule: Rule,
}

impl Plan {
    fn subsets(&self) -> u64 {
        2_u64.saturating_pow(self.neighbours.len() as u32) - 1
    }

    fn trials(&self) -> u64 {
        match self.rule {
            Rule::EverySubset => self.subsets(),
            Rule::OneAtATime => self.neighbours.len() as u64,
            Rule::Duplicate { .. } => u64::from(!self.neighbours.is_empty()),
        }
    }

    /// The design of the trial with this number, counted from 1. Its bits pick the subset.
    fn subset(&self, space: &AreaSpace, number: u64) -> Design {
        let picked = (self.neighbours.iter().enumerate()).filter(|(bit, _)| number >> bit & 1 == 1);
        let zones: Vec<_> = picked.map(|(_, &zone)| zone).collect();
        with_zones(space, &self.start.design, &zones)
    }

    /// The first trial under the cheaper rule that has not been solved.
    fn first_unsolved(&self, space: &AreaSpace, evaluator: &Evaluator) -> Option<Design> {
        let (mut design, mut score) = (self.start.design.clone(), self.start.score);
        for &zone in &self.neighbours {
            let larger = with_zones(space, &design, &[zone]);
            let Some(measures) = evaluator.peek(&larger) else {
                return Some(larger);
            };
            let larger_score = evaluator.score(&larger, measures);
            if larger_score.beats(&score) {
                (design, score) = (larger, larger_score);
            }
        }
        None
    }
}

pub struct LocalSearch {
    plans: Vec<Plan>,
    candidate: usize,
    /// The trials that this candidate has had.
    done: u64,
    passes_over_losers: bool,
}

impl LocalSearch {
    /// If all subsets together pass the budget, a candidate gets them only within its equal share.
    pub fn new(space: &AreaSpace, candidates: &[Arc<Trial>], budget: u64) -> Self {
        let mut first_with = HashMap::new();
        let mut plans = Vec::new();
        for (index, start) in candidates.iter().enumerate() {
            let first = *first_with.entry(&start.design).or_insert(index);
            let area = start.design.area(space.fleet);
            plans.push(Plan {
                start: start.clone(),
                neighbours: area.map(|area| space.neighbours(area)).unwrap_or_default(),
                rule: if first == index {
                    Rule::EverySubset
                } else {
                    Rule::Duplicate { of: first }
                },
            });
        }
        let distinct = plans.iter().filter(|plan| plan.rule == Rule::EverySubset);
        if distinct.map(Plan::subsets).fold(0, u64::saturating_add) > budget {
            // With one neighbour the two rules are the same.
            let share = (budget / first_with.len() as u64).max(1);
            for plan in &mut plans {
                if plan.rule == Rule::EverySubset && plan.subsets() > share {
                    plan.rule = Rule::OneAtATime;
                }
            }
        }
        let exhaustive = plans.iter().filter(|plan| plan.rule == Rule::EverySubset);
        let subsets = exhaustive.map(Plan::subsets).fold(0, u64::saturating_add);
        Self {
            passes_over_losers: subsets >= WORTH_ESTIMATING,
            plans,
            candidate: 0,
            done: 0,
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = Rule> {
        self.plans.iter().map(|plan| plan.rule)
    }

    /// The next trial, or after the last one the choice of the fleet's area.
    pub fn step(
        &mut self,
        space: &AreaSpace,
        candidates: &[Arc<Trial>],
        evaluator: &mut Evaluator,
    ) -> Result<Decision, Paused> {
        while self
            .plans
            .get(self.candidate)
            .is_some_and(|plan| self.done == plan.trials())
        {
            (self.candidate, self.done) = (self.candidate + 1, 0);
        }
        let Some(plan) = self.plans.get(self.candidate) else {
            return Ok(choose(candidates));
        };
        let rival = candidates[self.candidate].clone();
        let number = self.done + 1;
        let (action, design) = match plan.rule {
            Rule::EverySubset => (
                Action::Subset {
                    number,
                    of: plan.subsets(),
                },
                plan.subset(space, number),
            ),
            Rule::OneAtATime => {
                let zone = plan.neighbours[self.done as usize];
                (
                    Action::OneNeighbour,
                    with_zones(space, &rival.design, &[zone]),
                )
            }
            Rule::Duplicate { of } => (Action::Duplicate { of }, candidates[of].design.clone()),
        };
        let tried = match plan.rule {
            Rule::Duplicate { of } => {
                evaluator.source = Source::Remembered;
                candidates[of].clone()
            }
            _ if self.estimates(plan) => {
                let rest = (number..=plan.subsets()).take(LOOK_AHEAD);
                let upcoming =
                    |_: &Evaluator| rest.map(|number| plan.subset(space, number)).collect();
                evaluator.solve_unless_loser(
                    design,
                    (&plan.start.design, Effort::Usual),
                    upcoming,
                )?
            }
            _ => evaluator.solve(design, |evaluator| self.upcoming(space, evaluator))?,
        };
        self.done = number;
        Ok(Decision {
            candidate: Some(self.candidate),
            ..Decision::new(Phase::LocalSearch, action, tried, Some(rival))
        })
    }

    fn estimates(&self, plan: &Plan) -> bool {
        self.passes_over_losers && plan.rule == Rule::EverySubset && plan.subsets() >= WORTH_A_BASE
    }

    fn upcoming(&self, space: &AreaSpace, evaluator: &Evaluator) -> Vec<Design> {
        let mut designs = Vec::new();
        let mut done = self.done;
        for plan in &self.plans[self.candidate..] {
            let room = LOOK_AHEAD - designs.len();
            match plan.rule {
                _ if room == 0 => break,
                _ if self.estimates(plan) => {}
                Rule::EverySubset => {
                    let numbers = (done + 1..=plan.subsets()).take(room);
                    designs.extend(numbers.map(|number| plan.subset(space, number)));
                }
                Rule::OneAtATime => designs.extend(plan.first_unsolved(space, evaluator)),
                Rule::Duplicate { .. } => {}
            }
            done = 0;
        }
        designs
    }
}

fn with_zones(space: &AreaSpace, design: &Design, zones: &[ZoneId]) -> Design {
    design.area(space.fleet).map_or_else(
        || design.clone(),
        |area| design.with_area(space.fleet, space.grown(area, zones)),
    )
}

/// Of candidates that tie, the first wins.
fn choose(candidates: &[Arc<Trial>]) -> Decision {
    let winner = (1..candidates.len()).fold(0, |winner, other| {
        if candidates[other].score.beats(&candidates[winner].score) {
            other
        } else {
            winner
        }
    });
    Decision {
        candidate: Some(winner),
        ..Decision::new(
            Phase::LocalSearch,
            Action::Choose,
            candidates[winner].clone(),
            None,
        )
    }
}
