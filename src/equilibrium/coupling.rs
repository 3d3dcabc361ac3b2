//! The fixed procedure: solve the market at fixed road costs, load the roads, and repeat.

use std::sync::Arc;

use super::Residuals;
use super::model::Model;
use crate::market::{Market, Origin, Settled, Stand, worst};
use crate::numeric::Row;
use crate::road::{Bush, Roads, Skim};
use crate::scenario::Design;
use crate::scenario::limits::MAX_FLEETS;

const MOST_ROUNDS: usize = 200;
const MOST_ROAD_PASSES: usize = 30;

/// The roads hold one bush per origin for travellers without a taxi, and then two per stand.
pub(super) struct Coupling<'a> {
    pub model: &'a Model,
    pub design: &'a Design,
    pub roads: Roads,
    pub market: Market,
    /// By fleet, the numbers of its occupied and vacant classes.
    pub classes: [[usize; 2]; MAX_FLEETS],
}

/// Whose trips a bush carries.
#[derive(Clone, Copy)]
enum Users<'a> {
    Others(&'a Origin),
    Occupied(&'a Stand),
    Vacant(&'a Stand),
}

/// How the market's trips differ from those on the roads.
struct Mismatch {
    /// The largest share of a class's trips that would have to move.
    share: f64,
    /// By bush, the change in its total.
    totals: Vec<f64>,
}

impl<'a> Coupling<'a> {
    pub fn roads_without_taxis(model: &Model) -> Roads {
        let mut roads = Roads::new(Arc::clone(&model.network));
        let class = roads.add_class(model.other_class());
        let mut work = roads.traffic.workspace();
        for (node, demand) in &model.demand {
            let stranded = roads.add_loaded_bush(class, *node, demand, &mut work);
            debug_assert_eq!(
                stranded, None,
                "a validated scenario has a route for each trip"
            );
        }
        roads.equilibrate(1e-3, MOST_ROAD_PASSES);
        roads
    }

    pub fn new(model: &'a Model, mut roads: Roads, design: &'a Design) -> Self {
        let mut classes = [[0; 2]; MAX_FLEETS];
        for fleet in design.fleets_in_market(&model.scenario) {
            classes[fleet.index()] = model.add_taxi_classes(&mut roads, fleet, design.area(fleet));
        }
        let blank = || Arc::new(model.blank_skim());
        let origins = (0..model.demand.len()).map(|position| {
            let mut origin = model.origin(position, blank());
            let node = origin.zone;
            let fleets = design.fleets_in_market(&model.scenario);
            for fleet in fleets.filter(|&fleet| model.picks_up(fleet, node, design)) {
                origin.stands.push(Stand::new(fleet, blank(), blank()));
                for class in classes[fleet.index()] {
                    roads.add_bush(class, origin.zone);
                }
            }
            origin
        });
        let market = model.market(origins.collect());
        roads.find_routes(|position, _| position >= model.demand.len());
        Self {
            model,
            design,
            roads,
            market,
            classes,
        }
    }

    /// Iterates until the residuals are within tolerance, `stop` says so, or it gives up.
    pub fn converge(&mut self, stop: &dyn Fn() -> bool) -> Residuals {
        self.skim(true);
        self.market.supply_new_stands();
        let mut residuals = Residuals {
            road_gap: 1.0,
            flow_mismatch: 1.0,
            ..Residuals::default()
        };
        let (mut step, mut last_totals) = (1.0, Vec::new());
        let mut reviewed = None;
        let mut failures = 0;
        for round in 0..MOST_ROUNDS {
            let unsettled = residuals.flow_mismatch;
            let tolerance = (0.003 * unsettled).max(0.2 * Residuals::TOLERANCE);
            failures += usize::from(self.market.settle(tolerance, stop) == Settled::No);
            let nearly = unsettled < 0.02;
            if round == 1 || (nearly && reviewed != Some(self.open_stands())) {
                let changed = self.review_closed(tolerance, stop);
                reviewed = (nearly && !changed).then(|| self.open_stands());
            }
            let mismatch = self.mismatch();
            residuals.flow_mismatch = mismatch.share;
            residuals.taxi_balance = self.market.errors().0;
            residuals.fleet_hours = self.market.errors().1;
            let last = round + 1 == MOST_ROUNDS || failures > 5 || stop();
            if last || (residuals.are_small() && reviewed.is_some()) {
                residuals.fleet_hours = self.fleet_hours_error();
                if last || residuals.are_small() {
                    break;
                }
            }
            if round > 1 {
                step = aitken_step(step, &last_totals, &mismatch.totals);
            }
            last_totals = mismatch.totals;
            self.load(step);
            let target = (1e-3 * mismatch.share).max(1e-10);
            self.roads.balance(target);
            residuals.road_gap = self.roads.equilibrate(target, MOST_ROAD_PASSES).0;
            self.skim(true);
        }
        residuals
    }

    fn open_stands(&self) -> usize {
        self.market.open_stands().count()
    }

    /// Reopens closed stands until none is viable; true if any was.
    fn review_closed(&mut self, tolerance: f64, stop: &dyn Fn() -> bool) -> bool {
        let mut changed = false;
        let closed: Vec<bool> = users(&self.market)
            .map(|users| !users.are_there())
            .collect();
        if !closed.contains(&true) {
            return false;
        }
        self.roads.find_routes(|position, _| closed[position]);
        self.skim(false);
        while !stop() && self.market.reopen_viable() {
            self.market.settle(tolerance.max(3e-3), stop);
            changed = true;
        }
        changed
    }

    /// Gives the market the present road costs of its open stands and others, or of its closed ones.
    fn skim(&mut self, open: bool) {
        let (mut others, mut taxis) = (Vec::new(), Vec::new());
        for origin in &mut self.market.origins {
            others.push(open.then_some(&mut origin.other));
            for stand in &mut origin.stands {
                let wanted = stand.open == open;
                taxis.extend([
                    wanted.then_some(&mut stand.ride),
                    wanted.then_some(&mut stand.cruise),
                ]);
            }
        }
        let sharing = self.roads.sharing();
        let mut jobs: Vec<(&mut Bush, &mut Arc<Skim>)> = (self.roads.bushes.iter_mut())
            .zip(others.into_iter().chain(taxis))
            .filter_map(|(bush, skim)| Some((bush, skim?)))
            .collect();
        let traffic = &self.roads.traffic;
        sharing.map(&mut jobs, |_, jobs| {
            let mut work = traffic.workspace();
            for (bush, skim) in jobs {
                bush.skim(traffic, &mut work, Arc::make_mut(skim));
            }
        });
        if open {
            self.market.forget_factors();
        }
    }

    fn mismatch(&mut self) -> Mismatch {
        let sharing = self.roads.sharing();
        let mut jobs: Vec<(&Bush, Users)> =
            self.roads.bushes.iter().zip(users(&self.market)).collect();
        let terminals = self.model.network.terminals();
        let parts = sharing.map(&mut jobs, |_, jobs| {
            let mut trips = Row::zeros(terminals);
            let compare = |(bush, users): &(&Bush, Users)| {
                users.write_trips(&self.market, &mut trips);
                bush.compare(&trips)
            };
            jobs.iter().map(compare).collect::<Vec<_>>()
        });
        let mut by_class = [(0.0, 0.0); 2 * MAX_FLEETS + 1];
        let mut totals = Vec::with_capacity(jobs.len());
        for (bush, difference) in self.roads.bushes.iter().zip(parts.into_iter().flatten()) {
            let (moved, all) = &mut by_class[bush.class()];
            *moved += difference.moved;
            *all += difference.wanted.max(difference.carried);
            totals.push(difference.wanted - difference.carried);
        }
        let used = by_class.into_iter().filter(|&(_, all)| all != 0.0);
        Mismatch {
            share: worst(used.map(|(moved, all)| moved / all)),
            totals,
        }
    }

    /// Moves the trips on the roads a fraction `step` of the way to the market's.
    fn load(&mut self, step: f64) {
        let sharing = self.roads.sharing();
        let mut jobs: Vec<(&mut Bush, Users)> = self
            .roads
            .bushes
            .iter_mut()
            .zip(users(&self.market))
            .collect();
        let terminals = self.model.network.terminals();
        sharing.map(&mut jobs, |_, jobs| {
            let (mut trips, mut work) = (Row::zeros(terminals), self.roads.traffic.workspace());
            for (bush, users) in jobs {
                if users.are_there() {
                    users.write_trips(&self.market, &mut trips);
                    bush.carry(&trips, step, &mut work);
                } else {
                    bush.carry_nothing();
                }
            }
        });
        self.roads.recount();
    }
}

/// In the order of the bushes.
fn users(market: &Market) -> impl Iterator<Item = Users<'_>> {
    let stands = market.origins.iter().flat_map(|origin| &origin.stands);
    let taxis = stands.flat_map(|stand| [Users::Occupied(stand), Users::Vacant(stand)]);
    market.origins.iter().map(Users::Others).chain(taxis)
}

impl Users<'_> {
    fn are_there(self) -> bool {
        match self {
            Self::Others(_) => true,
            Self::Occupied(stand) | Self::Vacant(stand) => stand.open,
        }
    }

    fn write_trips(self, market: &Market, trips: &mut [f64]) {
        match self {
            _ if !self.are_there() => trips.fill(0.0),
            Self::Others(origin) => Market::other_trips(origin, trips),
            Self::Occupied(stand) => trips.copy_from_slice(&stand.rides),
            Self::Vacant(stand) => market.vacant_trips(stand, trips),
        }
    }
}

/// The step that would have cancelled the last two changes best; it damps rounds that overshoot.
fn aitken_step(step: f64, before: &[f64], after: &[f64]) -> f64 {
    let (mut along, mut squared) = (0.0, 0.0);
    for (before, after) in before.iter().zip(after) {
        along += before * (before - after);
        squared += (before - after) * (before - after);
    }
    if along > 0.0 {
        (step * along / squared).clamp(0.02, 1.0)
    } else {
        (2.0 * step).min(1.0)
    }
}
