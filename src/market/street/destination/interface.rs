//! The market as the rest of the engine sees it.

use std::sync::Arc;

use super::DestinationMarket;
use super::search::LN_FLOOR;
use super::step::Damping;
use crate::market::{
    Effort, FleetTotals, Market, MarketInput, OriginOutcome, Role, Service, Settled, Solved, Stop,
    Users, worst,
};
use crate::numeric::{Fallbacks, Gmres, Padded, ln_sum_exp, sum_over};
use crate::road::Skim;
use crate::scenario::{ClassId, FleetId};

const DAMPED_STEP_ACCURACY: f64 = 1e-4;

impl Market for DestinationMarket {
    fn skim_mut(&mut self, users: Users) -> Option<&mut Arc<Skim>> {
        let origin = &mut self.riders.origins[users.origin];
        let mut stands = origin.stands.iter_mut();
        match users.role {
            Role::Others | Role::Cruising(_) => None,
            Role::Occupied(fleet) => stands
                .find(|stand| stand.fleet == fleet)
                .map(|stand| &mut stand.ride),
            Role::Vacant(fleet) => stands
                .find(|stand| stand.fleet == fleet)
                .map(|stand| &mut stand.cruise),
        }
    }

    fn other_cost_mut(&mut self, origin: usize) -> &mut Arc<Padded> {
        &mut self.riders.origins[origin].other_cost
    }

    fn note_new_costs(&mut self) {
        self.riders.note_new_costs();
    }

    fn start(&mut self) {
        self.find_stands();
        self.guess();
    }

    fn settle(&mut self, tolerance: f64, stop: Stop) -> Settled {
        self.balance(tolerance, stop)
    }

    fn take_damped_step(&mut self, inertia: f64) {
        self.evaluate();
        let damping = Damping {
            balance: inertia,
            hours: 0.0,
        };
        let moves = self.newton_step(damping, DAMPED_STEP_ACCURACY, &mut Gmres::default());
        self.go(&moves, &self.step_bounds(&moves), 1.0);
    }

    fn fallbacks(&self) -> &Fallbacks {
        &self.fallbacks
    }

    fn travels(&self, users: Users) -> bool {
        match users.role {
            Role::Others => true,
            Role::Cruising(_) => false,
            Role::Occupied(fleet) | Role::Vacant(fleet) => {
                self.riders.origins[users.origin].stand(fleet).is_some()
            }
        }
    }

    fn add_trips(&self, users: Users, trips: &mut [f64]) {
        let origin = &self.riders.origins[users.origin];
        match users.role {
            Role::Others => origin.add_others(trips),
            Role::Cruising(_) => {}
            Role::Occupied(fleet) => origin.add_rides(fleet, trips),
            Role::Vacant(fleet) => {
                let Some(stand) = origin.stand(fleet) else {
                    return;
                };
                let supply = &self.supplies[fleet.index()];
                let all = supply.ln_trips.exp() * stand.search.chance_scale;
                for ((trips, chance), freed) in trips
                    .iter_mut()
                    .zip(&*stand.search.chance)
                    .zip(&*supply.dropoffs)
                {
                    *trips += all * freed * chance;
                }
            }
        }
    }

    fn balance_error(&self) -> f64 {
        worst(self.balance_errors())
    }

    fn fleet_totals(&self, fleet: FleetId) -> FleetTotals {
        let supply = &self.supplies[fleet.index()];
        let trips = supply.ln_trips.exp();
        let vacant_km = self
            .stands()
            .filter(|stand| stand.fleet == fleet)
            .map(|stand| {
                let rows: [&[f64]; 3] =
                    [&stand.search.chance, &supply.dropoffs, &stand.cruise.length];
                stand.search.chance_scale
                    * sum_over(rows, |[chance, freed, km]| chance * freed * km)
            });
        FleetTotals {
            trips,
            occupied_hours: trips * supply.ride_hours,
            occupied_km: trips * supply.ride_km,
            vacant_hours: trips * supply.vacant_hours,
            vacant_km: trips * vacant_km.sum::<f64>(),
            standing_hours: supply.ln_standing.exp(),
        }
    }

    fn origin_outcome(&self, origin: usize, _: Option<ClassId>) -> OriginOutcome {
        self.riders.outcome(&self.riders.origins[origin], |pool| {
            self.riders.shown_wait(pool)
        })
    }

    fn service(&self, origin: usize, fleet: FleetId, _: Option<ClassId>) -> Option<Service> {
        let (origin, supply) = (&self.riders.origins[origin], &self.supplies[fleet.index()]);
        origin.stand(fleet).map(|stand| Service {
            pickups: stand.pickups(),
            customer_wait_h: origin.ride_wait(stand, |pool| self.riders.shown_wait(pool)),
            taxi_wait_h: (stand.ln_taxis - stand.ln_pickups)
                .exp()
                .min(stand.ln_taxis.max(LN_FLOOR).exp() / stand.pickups()),
            ln_standing_taxis: stand.ln_taxis,
            ride_h: stand.ride_hours,
            ride_km: stand.ride_km,
            ride_profit: supply.takings().of(stand.ride_hours, stand.ride_km)
                - supply.fleet.cost.per_hour * stand.ride_hours,
        })
    }

    fn resume(&mut self, solved: &dyn Solved) {
        self.find_stands();
        for (position, origin) in self.riders.origins.iter_mut().enumerate() {
            for stand in &mut origin.stands {
                let service = solved.service(position, stand.fleet);
                stand.ln_taxis = service.map_or(LN_FLOOR, |service| service.ln_standing_taxis);
            }
        }
        self.balance(Effort::RESUMED_TOLERANCE, &|| false);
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
        let mut market = Self::new(conditions, origins);
        market.find_stands();
        self.hand_stands_to(&mut market);
        let settled = market.balance(effort.tolerance(), &|| false);
        (Box::new(market), settled)
    }
}

impl DestinationMarket {
    /// Starts each stand as it is here, scaled to its fleet's new size. A new stand starts as a
    /// small part of its zone, or of its fleet if that is less.
    fn hand_stands_to(&self, market: &mut Self) {
        for (origin, ours) in market.riders.origins.iter_mut().zip(&self.riders.origins) {
            let ln_zone = ln_sum_exp(ours.stands.iter().map(|stand| stand.ln_taxis));
            for stand in &mut origin.stands {
                let (old, new) = (
                    &self.supplies[stand.fleet.index()],
                    &market.supplies[stand.fleet.index()],
                );
                let ln_even = (0.3 * new.fleet.size / new.stands as f64).ln();
                stand.ln_taxis = match ours.stand(stand.fleet) {
                    Some(solved) => solved.ln_taxis + (new.fleet.size / old.fleet.size).ln(),
                    None if ours.stands.is_empty() => ln_even,
                    None => ln_even.min(ln_zone - 1.0),
                };
            }
        }
    }
}
