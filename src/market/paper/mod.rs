//! The market of Li and Szeto (2019): a rider waits for one fleet, and a zone can lose its taxis.

mod choice;
mod interface;
mod jacobian;
mod newton;
mod origin;
mod start;
mod step;
mod stepper;
#[cfg(test)]
mod tests;
mod unserved;
mod vacant;
mod viability;

use origin::{Origin, Stand};
use vacant::Supply;

use super::{Conditions, OriginInput, Settled, worst};
use crate::numeric::{Fallbacks, Sharing};
use crate::scenario::Habits;
use crate::scenario::{FleetId, Travellers};

#[derive(Clone)]
pub struct PaperMarket {
    travellers: Travellers,
    /// The zones where trips start.
    origins: Vec<Origin>,
    /// One for each fleet of the scenario, in the market or not.
    supplies: Vec<Supply>,
    target_wait_h: f64,
    /// How many times a stand has closed or reopened.
    changes: usize,
    zones: usize,
    sharing: Sharing,
    fallbacks: Fallbacks,
}

impl PaperMarket {
    pub fn new(conditions: &Conditions, origins: Vec<OriginInput>) -> Self {
        let Conditions {
            habits:
                Habits {
                    travellers,
                    matching,
                    ..
                },
            ref fleets,
            zones,
            target_wait_h,
            ..
        } = *conditions;
        let stands: usize = origins.iter().map(|origin| origin.stands.len()).sum();
        Self {
            travellers,
            origins: (origins.into_iter())
                .map(|input| Origin::new(input, matching))
                .collect(),
            target_wait_h,
            supplies: fleets
                .iter()
                .map(|fleet| Supply::new(fleet, zones))
                .collect(),
            changes: 0,
            fallbacks: Fallbacks::default(),
            zones,
            sharing: Sharing::for_size(2 * stands * zones),
        }
    }

    fn supply(&self, fleet: FleetId) -> &Supply {
        &self.supplies[fleet.index()]
    }

    fn open_stands(&self) -> impl Iterator<Item = &Stand> {
        self.origins.iter().flat_map(Origin::open_stands)
    }

    fn open_stands_mut(&mut self) -> impl Iterator<Item = &mut Stand> {
        self.origins.iter_mut().flat_map(Origin::open_stands_mut)
    }

    /// Must follow any change to the skims.
    fn forget_factors(&mut self) {
        for origin in &mut self.origins {
            origin.factored = false;
        }
        for supply in &mut self.supplies {
            supply.factored = false;
        }
    }

    /// Works out everything that follows from the standing taxis.
    fn evaluate(&mut self) {
        self.choose_modes();
        self.search_for_customers();
    }

    /// The largest relative errors of a stand's balance and of a fleet's hours.
    fn errors(&self) -> (f64, f64) {
        let balances = self.open_stands().map(|stand| stand.imbalance);
        let hours = self.supplies.iter().map(Supply::excess_hours);
        (worst(balances), worst(hours))
    }
}
