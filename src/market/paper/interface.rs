//! The paper's market as the rest of the engine sees it.

use std::sync::Arc;

use super::step::StepLimits;
use super::stepper::FULL_REACH;
use super::unserved::Review;
use super::{Origin, PaperMarket, Stand};
use crate::market::outcome::chance_within;
use crate::market::price::add_others;
use crate::market::{
    Effort, FleetTotals, Market, MarketInput, OriginOutcome, Role, Service, Settled, Solved, Stop,
    Users,
};
use crate::numeric::{Fallbacks, Gmres, Padded, add_scaled};
use crate::road::Skim;
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{ClassId, FleetId};

/// Holding the roads fixed errs more than a market that is this far from balance.
const ESTIMATE_TOLERANCE: f64 = 1e-2;
/// Before closed stands are reviewed, and after.
const ROUGH_TOLERANCES: [f64; 2] = [0.15, 0.06];
const DAMPED_STEP_ACCURACY: f64 = 1e-4;
const RESUMED_TOLERANCE: f64 = 1e-6;

impl Market for PaperMarket {
    fn skim_mut(&mut self, users: Users) -> Option<&mut Arc<Skim>> {
        let origin = &mut self.origins[users.origin];
        match users.role {
            Role::Others | Role::Cruising(_) => None,
            Role::Occupied(fleet) => origin.stand_mut(fleet).map(|stand| &mut stand.ride),
            Role::Vacant(fleet) => origin.stand_mut(fleet).map(|stand| &mut stand.cruise),
        }
    }

    fn other_cost_mut(&mut self, origin: usize) -> &mut Arc<Padded> {
        &mut self.origins[origin].other_cost
    }

    fn note_new_costs(&mut self) {
        self.forget_factors();
    }

    fn start(&mut self) {
        self.supply_new_stands();
    }

    fn settle(&mut self, tolerance: f64, stop: Stop) -> Settled {
        self.balance(tolerance, stop)
    }

    fn take_damped_step(&mut self, inertia: f64) {
        self.evaluate();
        while self.close_drained() {
            self.evaluate();
        }
        let limits = StepLimits {
            reach: FULL_REACH,
            inertia,
            hours_slack: 0.0,
            careful: false,
        };
        let step = self.newton_step(limits, DAMPED_STEP_ACCURACY, &mut Gmres::default());
        self.apply(&step);
    }

    fn review_closed(&mut self, tolerance: f64, stop: Stop) {
        self.reopen_viable(Review::All, tolerance, stop);
    }

    fn changes(&self) -> usize {
        self.changes
    }

    fn fallbacks(&self) -> &Fallbacks {
        &self.fallbacks
    }

    fn travels(&self, users: Users) -> bool {
        match users.role {
            Role::Others => true,
            Role::Cruising(_) => false,
            Role::Occupied(fleet) | Role::Vacant(fleet) => {
                self.open_stand(users.origin, fleet).is_some()
            }
        }
    }

    fn add_trips(&self, users: Users, trips: &mut [f64]) {
        let origin = &self.origins[users.origin];
        match users.role {
            Role::Cruising(_) => {}

            Role::Others => {
                let rides = origin.open_stands().map(|stand| (1.0, &stand.rides[..]));
                add_others(&origin.demand, rides, trips);
            }
            Role::Occupied(fleet) => {
                if let Some(stand) = self.open_stand(users.origin, fleet) {
                    add_scaled(trips, 1.0, &stand.rides);
                }
            }
            Role::Vacant(fleet) => {
                if let Some(stand) = self.open_stand(users.origin, fleet) {
                    self.add_vacant_trips(stand, trips);
                }
            }
        }
    }

    fn balance_error(&self) -> f64 {
        self.errors().0
    }

    fn fleet_totals(&self, fleet: FleetId) -> FleetTotals {
        let supply = self.supply(fleet);
        let stands = self.open_stands().filter(|stand| stand.fleet == fleet);
        FleetTotals {
            trips: supply.trips,
            occupied_hours: supply.occupied_hours,
            occupied_km: supply.occupied_km,
            vacant_hours: supply.vacant_hours,
            vacant_km: stands.map(|stand| self.vacant_km(stand)).sum(),
            standing_hours: supply.standing_hours,
        }
    }

    fn origin_outcome(&self, origin: usize, _: Option<ClassId>) -> OriginOutcome {
        let origin = &self.origins[origin];
        let (mut pickups, mut waited) = (0.0, 0.0);
        for stand in origin.open_stands() {
            pickups += stand.pickups;
            waited += stand.pickups * stand.customer_wait;
        }
        let wait_h = (pickups > 0.0).then(|| waited / pickups);
        OriginOutcome {
            pickups,
            wait_h,
            ride_wait_h: wait_h.unwrap_or(0.0),
            coverage: wait_h.map_or(0.0, |wait_h| chance_within(self.target_wait_h, wait_h, 1.0)),
            consumer_surplus: self.consumer_surplus(origin),
        }
    }

    fn service(&self, origin: usize, fleet: FleetId, _: Option<ClassId>) -> Option<Service> {
        self.open_stand(origin, fleet).map(|stand| Service {
            pickups: stand.pickups,
            customer_wait_h: stand.customer_wait,
            taxi_wait_h: stand.taxi_wait(),
            ln_standing_taxis: stand.standing_taxis.ln(),
            ride_h: stand.ride_hours / stand.pickups,
            ride_km: stand.ride_km / stand.pickups,
            ride_profit: stand.ride_profit,
        })
    }

    fn resume(&mut self, solved: &dyn Solved) {
        for (position, origin) in self.origins.iter_mut().enumerate() {
            for stand in &mut origin.stands {
                let service = solved.service(position, stand.fleet);
                stand.open = service.is_some();
                stand.standing_taxis =
                    service.map_or(0.0, |service| service.pickups * service.taxi_wait_h);
            }
        }
        self.balance(RESUMED_TOLERANCE, &|| false);
        self.limit_reopenings();
    }

    fn estimate(
        &self,
        MarketInput {
            conditions,
            origins,
            ..
        }: MarketInput,
        effort: Effort,
    ) -> (Box<dyn Market>, Settled) {
        let mut market = Self::new(&conditions, origins);
        self.hand_stands_to(&mut market.origins);
        market.supply_new_stands();
        let ([before, after], review) = match effort {
            Effort::Usual => ([ESTIMATE_TOLERANCE; 2], Review::Promising),
            Effort::Rough => (ROUGH_TOLERANCES, Review::Hasty),
        };
        let settled = match market.balance(before, &|| false) {
            Settled::Yes => market.reopen_viable(review, after, &|| false),
            Settled::No => Settled::No,
        };
        (Box::new(market), settled)
    }
}

impl PaperMarket {
    fn open_stand(&self, origin: usize, fleet: FleetId) -> Option<&Stand> {
        self.origins[origin].stand(fleet).filter(|stand| stand.open)
    }

    /// Starts each stand as it is here, unless its fleet would be left with no open one.
    fn hand_stands_to(&self, origins: &mut [Origin]) {
        let mut keeps_stand = [false; MAX_FLEETS];
        for (origin, ours) in origins.iter().zip(&self.origins) {
            for stand in ours.open_stands() {
                keeps_stand[stand.fleet.index()] |= origin.stand(stand.fleet).is_some();
            }
        }
        for (origin, ours) in origins.iter_mut().zip(&self.origins) {
            let stands = origin.stands.iter_mut();
            for stand in stands.filter(|stand| keeps_stand[stand.fleet.index()]) {
                if let Some(solved) = ours.stand(stand.fleet) {
                    stand.resume(solved);
                }
            }
        }
    }
}
