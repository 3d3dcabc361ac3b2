//! `best`: iterated local search over all fleets' areas at once.
//!
//! A few lanes take turns, so that their work fills the cores. Each climbs from a start, then
//! shakes its best design and climbs again, and starts afresh when that stops paying.

mod aim;
mod climb;
mod moves;
mod shake;

use std::collections::HashSet;
use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use self::aim::Aim;
use self::climb::{Climb, Foothold};
use self::shake::{Shake, fresh_design};
use super::effort::{ESTIMATES_PER_SOLVE, solves_to_spend};
use super::enumerate::Areas;
use super::lab::{Fingerprint, Lab, Paused};
use super::shapes::{Random, pick};
use super::strategy::{Decision, Listed, Strategy};
use super::terrain::Terrain;
use super::{Action, Objective, Phase, Progress, Task, Trial, Verdict};
use crate::scenario::{Design, Scenario};

/// Fixed, because the result must not depend on the number of cores.
const LANES: usize = 4;
/// Shakes in a row that may fail before a lane starts afresh.
const PATIENCE: usize = 12;
/// With no more designs than this, all are solved.
const FEW_DESIGNS: u64 = 1_000;
/// A fresh start is the best of this many random designs.
const FRESH_DESIGNS: usize = 16;
const REMEMBERED: usize = 200_000;

pub(super) fn strategy(scenario: &Scenario, task: &Task) -> Box<dyn Strategy> {
    let terrains = Terrain::of_task(scenario, task);
    match Areas::all_designs(&terrains, task.fixed_areas(), FEW_DESIGNS) {
        Some(designs) => Box::new(Listed::new(designs)),
        None => Box::new(Best::new(scenario, task, terrains)),
    }
}

/// What all climbs share.
struct Ground {
    terrains: Vec<Terrain>,
    random: Random,
    /// Designs that a thorough pass could not improve; a climb that reaches one is over.
    summits: HashSet<(Objective, Fingerprint)>,
}

struct Lane {
    climb: Climb,
    phase: Phase,
    /// The best design since the lane last started afresh.
    home: Option<Foothold>,
    /// Shakes in a row that did not improve on it.
    failures: usize,
}

struct Best {
    ground: Ground,
    lanes: Vec<Lane>,
    turn: usize,
    /// The design that each lane is at.
    candidates: Arc<Vec<Arc<Trial>>>,
    /// The best design of all lanes.
    champion: Option<Foothold>,
    climbs: u64,
    solves_to_spend: Option<u64>,
}

impl Best {
    /// The first lane begins with the task's start, or else with the scenario's named designs.
    fn new(scenario: &Scenario, task: &Task, terrains: Vec<Terrain>) -> Self {
        let named = scenario.designs.iter().map(|named| named.design.clone());
        let given = if task.has_start() {
            vec![task.start.clone()]
        } else {
            [Design::default()].into_iter().chain(named).collect()
        };
        let mut openings = Vec::new();
        for design in given
            .iter()
            .map(|given| Terrain::completed(&terrains, &task.fixed_areas(), given))
        {
            if !openings.contains(&design) {
                openings.push(design);
            }
        }
        let climb = Climb::new(Aim::at(task.objective), openings, Action::Given, None);
        Self {
            ground: Ground {
                terrains,
                random: Random::seed_from_u64(task.seed),
                summits: HashSet::new(),
            },
            lanes: vec![Lane {
                climb,
                phase: Phase::Climbing,
                home: None,
                failures: 0,
            }],
            turn: 0,
            candidates: Arc::default(),
            champion: None,
            climbs: 1,
            solves_to_spend: (!task.is_limited()).then(|| solves_to_spend(scenario)),
        }
    }

    /// When the front is traced, the second lane makes for its other end.
    fn fresh_lane(&mut self, lane: usize, task: &Task) -> Lane {
        let objective = match task.objective {
            Objective::Welfare if task.trace_front && lane == 1 => Objective::Equity,
            Objective::Equity if task.trace_front && lane == 1 => Objective::Welfare,
            asked => asked,
        };
        let Ground {
            terrains, random, ..
        } = &mut self.ground;
        let openings =
            (0..FRESH_DESIGNS).map(|_| fresh_design(terrains, &task.fixed_areas(), random));
        self.climbs += 1;
        Lane {
            climb: Climb::new(
                Aim::at(objective),
                openings.collect(),
                Action::Draw,
                self.champion.clone(),
            ),
            phase: Phase::Climbing,
            home: None,
            failures: 0,
        }
    }

    /// Gives the lane whose climb has ended a new one.
    fn renew(&mut self, lab: &Lab) {
        let task = lab.task();
        let lane = &mut self.lanes[self.turn];
        let aim = lane.climb.aim;
        let peak = lane.climb.peak.take();
        let better = peak.filter(|peak| {
            lane.home
                .as_ref()
                .is_none_or(|home| aim.prefers(&peak.trial, &home.trial, task))
        });
        lane.failures = if better.is_some() {
            0
        } else {
            lane.failures + 1
        };
        lane.home = better.or(lane.home.take());
        if let Some(climb) = self.along_front(lab) {
            self.lanes[self.turn].climb = climb;
            self.lanes[self.turn].phase = Phase::Climbing;
            self.climbs += 1;
            return;
        }
        let lane = &mut self.lanes[self.turn];
        // The first lane stays with the champion; the others look for one elsewhere.
        if self.turn == 0 {
            lane.home.clone_from(&self.champion);
            lane.failures = 0;
        }
        let home = lane.home.clone().filter(|_| lane.failures < PATIENCE);
        match home.and_then(|home| self.shaken(&home, aim)) {
            Some(climb) => {
                self.lanes[self.turn].climb = climb;
                self.lanes[self.turn].phase = Phase::Shaking;
                self.climbs += 1;
            }
            None => self.lanes[self.turn] = self.fresh_lane(self.turn, task),
        }
    }

    /// The later lanes fill gaps in a traced front, the wide ones most often: from one side of a
    /// gap they climb to the most equity that keeps a welfare inside it.
    fn along_front(&mut self, lab: &Lab) -> Option<Climb> {
        if !lab.task().trace_front || self.turn < Objective::ALL.len() {
            return None;
        }
        let random = &mut self.ground.random;
        let points: Vec<&Arc<Trial>> = lab.front.iter().collect();
        let gaps: Vec<&[&Arc<Trial>]> = points.windows(2).collect();
        let width = |gap: &[&Arc<Trial>]| gap[0].measures.welfare - gap[1].measures.welfare;
        let gap = *gaps.choose_weighted(random, |gap| width(gap).sqrt()).ok()?;
        let aim = Aim {
            objective: Objective::Equity,
            least_welfare: Some(gap[0].measures.welfare - width(gap) * random.random::<f64>()),
        };
        let start = pick(gap, random).design.clone();
        Some(Climb::new(aim, vec![start], Action::Given, None))
    }

    /// `None` if no shake changes the design.
    fn shaken(&mut self, home: &Foothold, aim: Aim) -> Option<Climb> {
        let Ground {
            terrains, random, ..
        } = &mut self.ground;
        let openings = (0..20).find_map(|_| {
            let (shake, terrain) = (Shake::draw(random), pick(terrains, random));
            let other = pick(&self.lanes, random).home.as_ref().unwrap_or(home);
            let tries = (0..shake.tries()).filter_map(|_| {
                shake.apply(
                    terrains,
                    terrain,
                    &home.trial.design,
                    &other.trial.design,
                    random,
                )
            });
            Some(tries.collect::<Vec<_>>()).filter(|openings| !openings.is_empty())
        })?;
        Some(Climb::new(aim, openings, Action::Shake, Some(home.clone())).with_bar(&home.trial))
    }

    /// Proposes the lane's next batch and passes the turn; true if its climb ended.
    fn end_turn(&mut self, lab: &Lab) -> bool {
        let climb = &mut self.lanes[self.turn].climb;
        climb.propose(&mut self.ground, lab);
        let is_better = |peak: &&Foothold| {
            self.champion
                .as_ref()
                .is_none_or(|champion| peak.trial.score.beats(&champion.trial.score))
        };
        if let Some(peak) = climb.peak.as_ref().filter(is_better) {
            self.champion = Some(peak.clone());
        }
        let has_ended = climb.proposals.is_empty();
        if has_ended {
            self.renew(lab);
        }
        while self.lanes.len() < LANES {
            let lane = self.fresh_lane(self.lanes.len(), lab.task());
            self.lanes.push(lane);
        }
        self.turn = (self.turn + 1) % self.lanes.len();
        has_ended
    }
}

impl Strategy for Best {
    fn step(&mut self, lab: &mut Lab) -> Result<Option<Decision>, Paused> {
        let spent = lab.solves + lab.estimates / ESTIMATES_PER_SOLVE;
        if self.solves_to_spend.is_some_and(|solves| spent >= solves) {
            return Ok(None);
        }
        lab.remember_at_most(REMEMBERED);
        let turn = self.turn;
        let (earlier, later) = self.lanes.split_at_mut(turn);
        let waiting = later
            .iter_mut()
            .chain(earlier)
            .flat_map(|lane| &mut lane.climb.proposals);
        let (tried, screen) = lab.do_first(waiting.map(|proposal| &mut proposal.job).collect())?;
        let lane = &mut self.lanes[turn];
        let Some(proposal) = lane.climb.proposals.pop_front() else {
            return Ok(None);
        };
        let aim = lane.climb.aim;
        let rival = lane
            .climb
            .current
            .clone()
            .filter(|_| proposal.action != Action::Confirm);
        let score = |trial: &Trial| aim.score(trial, lab.task());
        let verdict = Verdict::between(&score(&tried), rival.as_deref().map(score).as_ref());
        let is_start = lane.climb.is_opening() && lane.phase == Phase::Climbing;
        let phase = if is_start { Phase::Starts } else { lane.phase };
        lane.climb.weigh(&proposal, &tried, screen, lab);
        if turn == self.candidates.len() {
            Arc::make_mut(&mut self.candidates).push(tried.clone());
        } else if verdict.is_kept() {
            Arc::make_mut(&mut self.candidates)[turn] = tried.clone();
        }
        let progress = Progress {
            done: self.climbs,
            total: None,
        };
        let ends_phase = lane.climb.proposals.is_empty() && self.end_turn(lab);
        Ok(Some(Decision {
            fleet: proposal
                .made_by
                .map(|made| self.ground.terrains[made.terrain].fleet),
            progress,
            ends_phase,
            verdict,
            candidates: self.candidates.clone(),
            candidate: Some(turn),
            ..Decision::new(phase, proposal.action, tried, rival)
        }))
    }
}
