//! How many drivers work, in fleets whose drivers may stay home: the most that make no loss.
//!
//! Each trial is a whole solve with the taxis working as the fleets' sizes, so this serves both
//! markets, and the answer is what a solve at those sizes gives.

use super::model::Sizes;
use super::{Equilibrium, Termination};
use crate::numeric::{Fallbacks, invert};
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{Design, Drivers, FleetId, Scenario};

/// How far above zero a fleet's margin may end, for a solve and for an estimate.
pub const EXACT: f64 = 2e-7;
pub const ROUGH: f64 = 2e-3;
/// Fewer taxis than this are none.
const FEWEST_TAXIS: f64 = 1e-4;
/// From a loss, the next size tried is at least this part of the last, so that a range of sizes
/// that pay is not stepped over. Far below where they began the steps lengthen.
const DESCENT: f64 = 0.7;
/// With a margin under this, fares cover less than 1% of costs.
const HOPELESS: f64 = -5.0;
const MOST_NARROWINGS: usize = 60;
const MOST_SWEEPS: usize = 40;
/// Where profits jump, fleets can push each other in and out for ever. After so many sweeps drivers
/// only leave.
const SWEEPS_WITH_RETURN: usize = 12;
/// They may then leave a margin over this only if so many more, as a share of those working, make a loss.
const CLEAR_PROFIT: f64 = 1e-5;
const JUST_PAST_A_JUMP: [f64; 5] = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3];

/// Solves a period with as many drivers as work in it. `solve` does so for given numbers.
pub(super) fn settle(
    scenario: &Scenario,
    period: usize,
    design: &Design,
    tolerance: f64,
    solve: impl Fn(&Sizes) -> Equilibrium,
) -> Equilibrium {
    let mut licences = [0.0; MAX_FLEETS];
    for (licences, fleet) in licences.iter_mut().zip(&scenario.fleets) {
        *licences = fleet.size * scenario.periods[period].on_duty.of(&fleet.name);
    }
    let may_stay_home = |&fleet: &FleetId| {
        scenario.fleet(fleet).drivers == Drivers::WhileItPays && licences[fleet.index()] > 0.0
    };
    let fleets = Vec::from_iter(design.fleets_in_market(scenario).filter(may_stay_home));
    // Fleets that are alike pay alike however they share the work, so they share it by their licences.
    let first_alike = |fleet: FleetId| {
        let alike = fleets.iter().find(|&&first| {
            scenario.market().cruises && are_alike(scenario, design, [first, fleet])
        });
        alike.copied().unwrap_or(fleet)
    };
    let solve = |sizes: &Sizes| {
        let mut sizes = *sizes;
        for (fleet, first) in fleets
            .iter()
            .map(|&it| (it.index(), first_alike(it).index()))
            .filter(|(fleet, first)| fleet != first)
        {
            sizes[fleet] = licences[fleet] * (sizes[first] / licences[first]);
        }
        solve(&sizes)
    };
    let entry = Entry {
        fleets: fleets
            .iter()
            .copied()
            .filter(|&fleet| first_alike(fleet) == fleet)
            .collect(),
        licences,
        tolerance,
        is_exact: tolerance <= EXACT && !scenario.market().closes_zones,
        solve: &solve,
    };
    entry.settle()
}

fn are_alike(scenario: &Scenario, design: &Design, fleets: [FleetId; 2]) -> bool {
    let [first, second] = fleets.map(|id| {
        let fleet = scenario.fleet(id);
        let area = design.area(id).filter(|area| !area.is_whole_city());
        (
            area.map(|area| (area, fleet.rule)),
            fleet.charged_fare(),
            fleet.cost,
            scenario.wander(id),
            &fleet.suits,
        )
    });
    first == second
}

struct Entry<'a> {
    fleets: Vec<FleetId>,
    licences: Sizes,
    tolerance: f64,
    /// Whether a profit that is left must be at a jump. Where zones close, there may be no largest number.
    is_exact: bool,
    solve: &'a dyn Fn(&Sizes) -> Equilibrium,
}

struct Trial {
    sizes: Sizes,
    result: Equilibrium,
}

impl Trial {
    /// The logarithm of fares over costs, which is nearly straight in that of the size.
    fn margin(&self, fleet: FleetId) -> f64 {
        let result = self
            .result
            .fleet(fleet)
            .filter(|result| result.profit != 0.0);
        result.map_or(0.0, |result| {
            (result.fares / (result.fares - result.profit))
                .ln()
                .clamp(-50.0, 50.0)
        })
    }

    fn failed(&self) -> bool {
        !self.result.measures.converged
    }
}

impl Entry<'_> {
    /// Settles each fleet in turn with the others held, until none would change.
    fn settle(&self) -> Equilibrium {
        let mut trial = self.first_trial();
        // The sizes with which each fleet was last settled.
        let mut settled_at: [Option<Sizes>; MAX_FLEETS] = [None; MAX_FLEETS];
        let mut is_at_jump = [false; MAX_FLEETS];
        let mut has_jumped = false;
        for sweep in 0..MOST_SWEEPS {
            if has_jumped && sweep == SWEEPS_WITH_RETURN {
                trial = self.leave_until_none_lose(trial);
                if self.is_exact
                    && self
                        .fleets
                        .iter()
                        .any(|&fleet| self.has_room(&trial, fleet))
                {
                    break;
                }
                return trial.result;
            }
            let mut is_settled = true;
            for &fleet in &self.fleets {
                if trial.failed() {
                    return trial.result;
                }
                if settled_at[fleet.index()] != Some(trial.sizes) && !self.is_content(&trial, fleet)
                {
                    let before = trial.sizes;
                    trial = self.settle_fleet(trial, fleet);
                    settled_at[fleet.index()] = Some(trial.sizes);
                    is_at_jump[fleet.index()] = !self.is_content(&trial, fleet);
                    has_jumped |= is_at_jump[fleet.index()] && trial.sizes[fleet.index()] > 0.0;
                    is_settled &= trial.sizes == before;
                }
            }
            if is_settled {
                return trial.result;
            }
            trial = self.step_together(trial, is_at_jump);
        }
        (trial.result).note_ending(Termination::DriversUnsettled, &Fallbacks::default());
        trial.result
    }

    /// A market in which hardly anyone rides can be too flat to solve, and yet it shows that most
    /// drivers will stay home.
    fn first_trial(&self) -> Trial {
        let trial = self.try_sizes(self.licences);
        let mut sizes = self.licences;
        for &fleet in self
            .fleets
            .iter()
            .filter(|&&fleet| trial.failed() && trial.margin(fleet) < HOPELESS)
        {
            sizes[fleet.index()] = 0.0;
        }
        if sizes == self.licences {
            trial
        } else {
            self.try_sizes(sizes)
        }
    }

    /// Each fleet that makes a loss sheds drivers, a few at first and ever more.
    fn leave_until_none_lose(&self, mut trial: Trial) -> Trial {
        let mut steps = [self.tolerance.sqrt(); MAX_FLEETS];
        while let Some(fleet) = self
            .fleets
            .iter()
            .find(|&&fleet| trial.margin(fleet) < 0.0 && !trial.failed())
        {
            let step = &mut steps[fleet.index()];
            let size = trial.sizes[fleet.index()] * (-*step).exp();
            *step *= 1.5;
            trial = self.try_size(
                trial.sizes,
                *fleet,
                if size < FEWEST_TAXIS { 0.0 } else { size },
            );
        }
        trial
    }

    /// Whether more of a fleet's drivers could work at a profit.
    fn has_room(&self, trial: &Trial, fleet: FleetId) -> bool {
        let size = trial.sizes[fleet.index()];
        let pays = |more: &f64| {
            self.try_size(trial.sizes, fleet, size * (1.0 + more))
                .margin(fleet)
                >= 0.0
        };
        size < self.licences[fleet.index()]
            && trial.margin(fleet) > CLEAR_PROFIT
            && JUST_PAST_A_JUMP.iter().all(pays)
    }

    fn try_sizes(&self, sizes: Sizes) -> Trial {
        let result = (self.solve)(&sizes);
        Trial { sizes, result }
    }

    fn try_size(&self, mut sizes: Sizes, fleet: FleetId, size: f64) -> Trial {
        sizes[fleet.index()] = size;
        self.try_sizes(sizes)
    }

    /// Just where its margin jumps a market can be too hard to solve, and then another size will do.
    fn try_until_solved(
        &self,
        sizes: Sizes,
        fleet: FleetId,
        [first, others @ ..]: [f64; 3],
    ) -> Trial {
        others
            .into_iter()
            .fold(self.try_size(sizes, fleet, first), |trial, size| {
                if trial.failed() {
                    self.try_size(sizes, fleet, size)
                } else {
                    trial
                }
            })
    }

    fn is_content(&self, trial: &Trial, fleet: FleetId) -> bool {
        let (size, margin) = (trial.sizes[fleet.index()], trial.margin(fleet));
        size > 0.0
            && margin >= 0.0
            && (margin <= self.tolerance || size == self.licences[fleet.index()])
    }

    /// Comes down from the licences to the first size that pays, and narrows in above it.
    fn settle_fleet(&self, trial: Trial, fleet: FleetId) -> Trial {
        let (sizes, licences) = (trial.sizes, self.licences[fleet.index()]);
        let size = |trial: &Trial| trial.sizes[fleet.index()];
        let (mut loses, pays) = match trial.margin(fleet) {
            ..0.0 => (trial, None),
            _ => (
                self.try_size(sizes, fleet, licences),
                Some(trial).filter(|trial| size(trial) > 0.0),
            ),
        };
        if loses.margin(fleet) >= 0.0 {
            return loses;
        }
        if let Some(pays) = pays {
            return self.narrow(pays, loses, fleet);
        }
        let first = size(&loses);
        while !loses.failed() || loses.margin(fleet) < HOPELESS {
            let next = size(&loses) * DESCENT.min(10.0 * size(&loses) / first).max(0.01);
            if next < FEWEST_TAXIS.min(FEWEST_TAXIS * licences) {
                return self.try_size(sizes, fleet, 0.0);
            }
            let trial = self.try_until_solved(sizes, fleet, [next, 0.9 * next, 0.7 * next]);
            if !trial.failed() && trial.margin(fleet) >= 0.0 {
                return self.narrow(trial, loses, fleet);
            }
            loses = trial;
        }
        loses
    }

    /// False position (Illinois) between a size that pays and a larger one that does not.
    fn narrow(&self, mut pays: Trial, loses: Trial, fleet: FleetId) -> Trial {
        let point = |trial: &Trial| {
            [
                trial.sizes[fleet.index()].ln(),
                trial.margin(fleet) - 0.5 * self.tolerance,
            ]
        };
        let (mut ends, mut last_moved) = ([point(&pays), point(&loses)], None);
        for _ in 0..MOST_NARROWINGS {
            let [[low, above], [high, below]] = ends;
            // The margin can jump, as where a zone loses its taxis.
            if pays.margin(fleet) <= self.tolerance || high - low <= 0.1 * self.tolerance {
                break;
            }
            let tries =
                [above / (above - below), 0.3, 0.7].map(|part| (low + (high - low) * part).exp());
            let trial = self.try_until_solved(pays.sizes, fleet, tries);
            if trial.failed() {
                return trial;
            }
            let moved = usize::from(trial.margin(fleet) < 0.0);
            ends[moved] = point(&trial);
            if last_moved.replace(moved) == Some(moved) {
                ends[1 - moved][1] *= 0.5;
            }
            if moved == 0 {
                pays = trial;
            }
        }
        pays
    }

    /// Fleets that compete closely would trade drivers for many sweeps; Newton's steps get there.
    fn step_together(&self, mut trial: Trial, is_at_jump: [bool; MAX_FLEETS]) -> Trial {
        loop {
            let is_partial = |fleet: &FleetId| {
                !is_at_jump[fleet.index()]
                    && (f64::MIN_POSITIVE..self.licences[fleet.index()])
                        .contains(&trial.sizes[fleet.index()])
            };
            let partial: Vec<FleetId> = self.fleets.iter().copied().filter(is_partial).collect();
            let errors = |trial: &Trial| {
                Vec::from_iter(
                    partial
                        .iter()
                        .map(|&fleet| trial.margin(fleet) - 0.5 * self.tolerance),
                )
            };
            let largest = |trial: &Trial| crate::market::worst(errors(trial).into_iter());
            if partial.len() < 2 || largest(&trial) <= 0.5 * self.tolerance {
                return trial;
            }
            let Some(next) = self
                .newton_sizes(&trial, &partial, &errors(&trial))
                .map(|sizes| self.try_sizes(sizes))
            else {
                return trial;
            };
            let reaches_bound = partial
                .iter()
                .any(|fleet| next.sizes[fleet.index()] == self.licences[fleet.index()]);
            if next.failed() || !(reaches_bound || largest(&next) < 3.0 * largest(&trial) + 1e-3) {
                return trial;
            }
            let is_slow = largest(&next) > 0.5 * largest(&trial);
            trial = next;
            if is_slow {
                return trial;
            }
        }
    }

    /// A step in the sizes, cut short where one would pass its licences or fall to a tenth.
    fn newton_sizes(&self, trial: &Trial, fleets: &[FleetId], errors: &[f64]) -> Option<Sizes> {
        let (count, mut sizes) = (fleets.len(), trial.sizes);
        let mut slopes = vec![0.0; count * count];
        for (column, &by) in fleets.iter().enumerate() {
            let step = self.tolerance.sqrt() * sizes[by.index()];
            let moved = self.try_size(sizes, by, sizes[by.index()] + step);
            for (row, &on) in fleets.iter().enumerate() {
                slopes[row * count + column] = (moved.margin(on) - trial.margin(on)) / step;
            }
        }
        invert(&mut slopes, count).then_some(())?;
        let change = |row: &[f64]| -row.iter().zip(errors).map(|(a, b)| a * b).sum::<f64>();
        let mut changes: Vec<f64> = slopes.chunks(count).map(change).collect();
        let room = |(fleet, &change): (&FleetId, &f64)| {
            let size = sizes[fleet.index()];
            let room = if change > 0.0 {
                self.licences[fleet.index()] - size
            } else {
                0.9 * size
            };
            room / change.abs()
        };
        let length = |changes: &[f64]| fleets.iter().zip(changes).map(room).fold(1.0, f64::min);
        // Of two fleets that are nearly alike, Newton's step can shut out the one that pays better.
        let drift: f64 = changes.iter().zip(errors).map(|(a, b)| a * b).sum();
        if drift < 0.0 && length(&changes) < 1.0 {
            changes.iter_mut().for_each(|change| *change = -*change);
        }
        let length = length(&changes);
        for (fleet, change) in fleets.iter().zip(changes) {
            let size = &mut sizes[fleet.index()];
            *size = (*size + length * change * (1.0 + 1e-12)).min(self.licences[fleet.index()]);
        }
        Some(sizes)
    }
}
