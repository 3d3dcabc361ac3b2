//! Mode choice, waits, vacant search and unserved zones. Knows no links.
//!
//! The unknowns are the vacant taxis standing at each *stand*: one fleet in one zone. Zones are
//! numbered as the rows of the skims are, which leaves junctions out.

mod choice;
mod jacobian;
mod newton;
mod origin;
mod start;
mod step;
mod stepper;
mod unserved;
mod vacant;
mod viability;

pub use newton::Settled;
pub use origin::{Origin, Stand};
pub use unserved::Review;
pub use vacant::Supply;

use crate::numeric::Sharing;
use crate::scenario::{Fleet, FleetId, Travellers};

/// The taxi market at given road costs.
#[derive(Clone)]
pub struct Market {
    pub travellers: Travellers,
    /// The zones where trips start.
    pub origins: Vec<Origin>,
    /// One for each fleet of the scenario, in the market or not.
    pub supplies: Vec<Supply>,
    changes: usize,
    zones: usize,
    sharing: Sharing,
}

impl Market {
    /// The origins' skims must be filled in before the market is started.
    pub fn new(
        travellers: Travellers,
        fleets: &[Fleet],
        zones: usize,
        origins: Vec<Origin>,
    ) -> Self {
        let stands: usize = origins.iter().map(|origin| origin.stands.len()).sum();
        Self {
            travellers,
            origins,
            supplies: fleets
                .iter()
                .map(|fleet| Supply::new(fleet, zones))
                .collect(),
            changes: 0,
            zones,
            sharing: Sharing::for_size(stands * zones / 2),
        }
    }

    pub fn supply(&self, fleet: FleetId) -> &Supply {
        &self.supplies[fleet.index()]
    }

    /// How many times a stand has closed or reopened.
    pub fn changes(&self) -> usize {
        self.changes
    }

    pub fn open_stands(&self) -> impl Iterator<Item = &Stand> {
        self.origins.iter().flat_map(Origin::open_stands)
    }

    fn open_stands_mut(&mut self) -> impl Iterator<Item = &mut Stand> {
        self.origins.iter_mut().flat_map(Origin::open_stands_mut)
    }

    /// Must follow any change to the skims.
    pub fn forget_factors(&mut self) {
        for origin in &mut self.origins {
            origin.factored = false;
        }
        for supply in &mut self.supplies {
            supply.factored = false;
        }
    }

    /// Works out everything that follows from the standing taxis.
    pub fn evaluate(&mut self) {
        self.choose_modes();
        self.search_for_customers();
    }

    /// The largest relative errors of a stand's balance and of a fleet's hours.
    pub fn errors(&self) -> (f64, f64) {
        let balances = self.open_stands().map(|stand| stand.imbalance);
        let hours = self.supplies.iter().map(Supply::excess_hours);
        (worst(balances), worst(hours))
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
