//! Every area in one piece, fleet by fleet as in the greedy.

mod connected;

use std::collections::VecDeque;
use std::sync::Arc;

use self::connected::ConnectedSets;
use super::area_space::AreaSpace;
use super::evaluator::{Evaluator, LOOK_AHEAD, Paused};
use super::strategy::{Decision, Strategy};
use super::{Action, Phase, PhaseProgress, SearchError, Task, Trial, Unit};
use crate::equilibrium::Effort;
use crate::scenario::{Area, Design, Scenario, ZoneId};

/// Takes in the 2.3 million areas of a 5 by 5 grid, which is a long wait already.
const MAX_MILLIONS: u64 = 3;

/// With no more designs than these, all are solved. By group that is worth a longer wait, as the
/// answer is then proven.
const FEW_BY_ZONE: u64 = 1_000;
const FEW_BY_GROUP: u64 = 5_000;

/// Every design that a checked task allows, the small areas first; `None` if there may be over
/// `most`.
pub fn every_design(scenario: &Scenario, task: &Task, most: u64) -> Option<Vec<Design>> {
    let spaces = AreaSpace::of_task(scenario, task);
    (spaces.iter()).try_fold(vec![task.fixed_areas()], |designs, space| {
        let mut areas: Vec<_> = Areas::new(space, most / designs.len().max(1) as u64)?.collect();
        areas.sort_by_cached_key(|area| (area.len(), Vec::from_iter(area.iter())));
        let combined = designs.iter().flat_map(|design| {
            (areas.iter()).map(|area| design.with_area(space.fleet, area.clone()))
        });
        Some(combined.collect())
    })
}

/// Every design that a checked task allows, if they are few enough to solve them all.
pub fn few_designs(scenario: &Scenario, task: &Task) -> Option<Vec<Design>> {
    let most = match task.by {
        Unit::Zone => FEW_BY_ZONE,
        Unit::Group => FEW_BY_GROUP,
    };
    every_design(scenario, task, most)
}

/// The areas that one fleet may have, each once.
struct Areas {
    space: AreaSpace,
    sets: ConnectedSets,
    /// The required zones that one area can hold together.
    required: Vec<ZoneId>,
    /// Counts connected sets; one-way links and required zones make some of them no area.
    progress: PhaseProgress,
}

impl Areas {
    /// `None` if there are more than `limit` sets of zones to go through.
    pub fn new(space: &AreaSpace, limit: u64) -> Option<Self> {
        let core = space.area_of(&[]);
        let mut required = space.required().to_vec();
        required.retain(|&zone| core.contains(zone));
        let sets = ConnectedSets::new(space, required.first().copied());
        let total = sets.clone().count(limit)?;
        Some(Self {
            space: space.clone(),
            sets,
            required,
            progress: PhaseProgress {
                done: 0,
                total: Some(total),
            },
        })
    }
}

impl Iterator for Areas {
    type Item = Area;

    fn next(&mut self) -> Option<Area> {
        while self.sets.advance() {
            self.progress.done += 1;
            let area = self.sets.area(&self.space);
            let holds_required = self.required.iter().all(|&zone| area.contains(zone));
            if holds_required && area.is_one_piece(self.space.city()) {
                return Some(area);
            }
        }
        None
    }
}

pub(super) struct Enumeration {
    /// The fleet being placed comes first.
    fleets: VecDeque<Areas>,
    placed: Design,
    queue: VecDeque<(Design, PhaseProgress)>,
    leader: Option<Arc<Trial>>,
    /// With several fleets, placing one after another is no joint optimum.
    is_exhaustive: bool,
    passes_over_losers: bool,
    /// What estimates start from: the fleet with all that it may have.
    base: Option<Design>,
}

impl Enumeration {
    pub fn new(scenario: &Scenario, task: &Task) -> Result<Self, SearchError> {
        let areas = |&fleet| {
            let space = AreaSpace::new(scenario, fleet, task);
            Areas::new(&space, MAX_MILLIONS * 1_000_000).ok_or_else(|| SearchError::TooManyAreas {
                fleet: scenario.fleet(fleet).name.clone(),
                millions: MAX_MILLIONS,
            })
        };
        let fleets: VecDeque<_> = task.fleets.iter().map(areas).collect::<Result<_, _>>()?;
        let is_long = |areas: &Areas| areas.progress.total > Some(FEW_BY_GROUP);
        let passes_over_losers = !task.solve_all && !task.trace_front && fleets.iter().any(is_long);
        Ok(Self {
            fleets,
            passes_over_losers,
            base: None,
            placed: task.fixed_areas(),
            queue: VecDeque::new(),
            leader: None,
            is_exhaustive: task.fleets.len() == 1 && !passes_over_losers,
        })
    }
}

impl Strategy for Enumeration {
    fn step(&mut self, evaluator: &mut Evaluator) -> Result<Option<Decision>, Paused> {
        let Some(areas) = self.fleets.front_mut() else {
            return Ok(None);
        };
        let fleet = areas.space.fleet;
        while self.queue.len() < LOOK_AHEAD
            && let Some(area) = areas.next()
        {
            self.queue
                .push_back((self.placed.with_area(fleet, area), areas.progress));
        }
        let Some((design, progress)) = self.queue.front().cloned() else {
            return Ok(None);
        };
        // No design comes twice, so none need be remembered.
        evaluator.remember_at_most(0);
        let upcoming = |_: &Evaluator| {
            self.queue
                .iter()
                .map(|(design, _)| design.clone())
                .collect()
        };
        let tried = if self.passes_over_losers {
            let whole = || areas.space.area_of(areas.space.units());
            let base = (self.base).get_or_insert_with(|| self.placed.with_area(fleet, whole()));
            evaluator.solve_unless_loser(design, (base, Effort::Rough), upcoming)?
        } else {
            evaluator.solve(design, upcoming)?
        };
        self.queue.pop_front();
        let decision = Decision {
            fleet: Some(fleet),
            progress,
            ends_phase: self.queue.is_empty(),
            ..Decision::new(Phase::Enumeration, Action::Next, tried, self.leader.clone())
        };
        if decision.verdict.is_kept() {
            self.leader = Some(decision.tried.clone());
        }
        if let Some(winner) = self.leader.take_if(|_| decision.ends_phase) {
            self.placed = winner.design.clone();
            self.fleets.pop_front();
            self.base = None;
            evaluator.audit_afresh();
        }
        Ok(Some(decision))
    }

    fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::formats::{InputError, ScenarioSource, Setting};
    use crate::scenario::FleetId;

    #[test]
    fn counts_the_connected_areas_of_square_grids() -> Result<(), InputError> {
        for (side, count) in [(2, 13), (3, 218), (4, 11_506)] {
            let settings = ["grid.rows", "grid.cols"].map(|key| Setting::new(key, side));
            let scenario = ScenarioSource::open("grid-4x4")?.load(&settings)?.scenario;
            let space = AreaSpace::new(&scenario, FleetId::new(1), &Task::default());
            let areas: Vec<Area> = Areas::new(&space, 20_000).into_iter().flatten().collect();
            assert_eq!(areas.len(), count);
            assert_eq!(areas.iter().collect::<HashSet<_>>().len(), count);
        }
        Ok(())
    }

    #[test]
    fn the_nine_sides_of_chicago_make_234_areas() -> Result<(), InputError> {
        let scenario = ScenarioSource::open("chicago-2024")?.load(&[])?.scenario;
        let task = Task {
            by: Unit::Group,
            fleets: scenario.restricted_fleets().collect(),
            ..Task::default()
        };
        assert_eq!(
            few_designs(&scenario, &task).map(|all| all.len()),
            Some(234)
        );
        Ok(())
    }
}
