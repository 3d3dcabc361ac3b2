//! The taxi market at given road costs: who rides, who waits, where vacant taxis go. Knows no links.
//!
//! Both markets solve for the vacant taxis at each *stand*: one fleet in one zone. Zones are
//! numbered as the rows of the skims are, which leaves junctions out.

mod inputs;
mod outcome;
mod paper;
mod price;
mod street;
#[cfg(test)]
mod testing;

use std::sync::Arc;

pub use inputs::{
    ClassInput, Conditions, CruisingInput, MarketInput, OriginInput, PlaceInput, Role, StandInput,
    TerritoryInput, Users,
};
pub use outcome::{Cruising, CruisingMove, CruisingPlace, FleetTotals, OriginOutcome, Service};
pub use price::write_other_cost;
pub use street::{FitReport, Fitting, LEAST_STANDING_SHARE, new_fitting, pickup_shares};

use crate::numeric::{Fallbacks, Padded};
use crate::road::Skim;
use crate::scenario::{ClassId, FleetId, MarketKind};

/// Says whether to give up.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// Whether the market reached the accuracy asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settled {
    Yes,
    No,
}

/// How nearly an estimate settles its market.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For a design near the solved one, whose effect is small.
    Usual,
    /// For one so far from it that holding the roads fixed errs more anyway.
    Rough,
}

impl Effort {
    /// How nearly a street market settles the state that it estimates from.
    const RESUMED_TOLERANCE: f64 = 1e-6;

    /// That of a street market.
    fn tolerance(self) -> f64 {
        match self {
            Self::Usual => 1e-3,
            Self::Rough => 1e-2,
        }
    }
}

/// What the roads, the measures and the estimates need of a market. Origins are named by their
/// position among the inputs.
pub trait Market: Send + Sync {
    /// Where taxis' road costs are kept; `None` for other users, and for a stand that can carry nobody.
    fn skim_mut(&mut self, users: Users) -> Option<&mut Arc<Skim>>;

    /// Where the cost of an origin's trips without a taxi is kept.
    fn other_cost_mut(&mut self, origin: usize) -> &mut Arc<Padded>;

    /// Must follow any change to the skims of those who travel.
    fn note_new_costs(&mut self);

    /// Makes a first guess. The skims must be filled in.
    fn start(&mut self);

    /// Steps until every stand's balance and every fleet's hours are within `tolerance`.
    fn settle(&mut self, tolerance: f64, stop: Stop) -> Settled;

    /// Takes one step the way that the taxis would go: the more inertia, the shorter.
    fn take_damped_step(&mut self, inertia: f64);

    /// Reopens the stands that closed but could keep taxis. Their skims must be up to date.
    fn review_closed(&mut self, _tolerance: f64, _stop: Stop) {}

    /// How many times a stand has closed or reopened.
    fn changes(&self) -> usize {
        0
    }

    /// Whether it failed to settle because a fleet's vacant taxis are too few to compute.
    fn is_overrun(&self) -> bool {
        false
    }

    /// Those by which it has settled, where its usual steps did not do.
    fn fallbacks(&self) -> &Fallbacks;

    fn travels(&self, users: Users) -> bool;

    /// Adds the trips of users who travel to a row, by the zone at the trips' other end.
    fn add_trips(&self, users: Users, trips: &mut [f64]);

    /// The largest logarithm of a stand's vacant arrivals over its pick-ups [25]-[26].
    fn balance_error(&self) -> f64;

    fn fleet_totals(&self, fleet: FleetId) -> FleetTotals;

    /// Only a market with classes of rider is asked for one; `None` is all riders.
    fn origin_outcome(&self, origin: usize, class: Option<ClassId>) -> OriginOutcome;

    /// `None` where the fleet has no pick-ups.
    fn service(&self, origin: usize, fleet: FleetId, class: Option<ClassId>) -> Option<Service>;

    fn cruising(&self, _fleet: FleetId) -> Option<Cruising> {
        None
    }

    /// In place of [`Self::start`]: takes up a solved state and settles there, to estimate from.
    fn resume(&mut self, solved: &dyn Solved);

    /// A market with the same origins and other stands or sizes, started from this resumed one and
    /// settled roughly.
    fn estimate(&self, input: MarketInput, effort: Effort) -> (Box<dyn Market>, Settled);
}

/// What a solve found, for a market to take up.
pub trait Solved {
    fn service(&self, origin: usize, fleet: FleetId) -> Option<Service>;

    fn cruising(&self, fleet: FleetId) -> Option<&Cruising>;
}

pub fn new(kind: MarketKind, input: MarketInput) -> Box<dyn Market> {
    match kind {
        MarketKind::Paper => Box::new(paper::PaperMarket::new(&input.conditions, input.origins)),
        MarketKind::Street => new_fitting(input),
    }
}

/// The largest size among errors, counting NaN as infinite.
pub fn worst(errors: impl Iterator<Item = f64>) -> f64 {
    let size = |error: f64| {
        if error.is_nan() {
            f64::INFINITY
        } else {
            error.abs()
        }
    };
    errors.map(size).fold(0.0, f64::max)
}
