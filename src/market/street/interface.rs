//! The street market as the rest of the engine sees it.

use std::sync::Arc;

use super::drivers::LN_FLOOR;
use super::riders::consumer_surplus;
use super::state::{Origin, Pool, Stand, StreetMarket};
use super::step::Damping;
use crate::market::outcome::chance_within;
use crate::market::price::add_others;
use crate::market::{
    Conditions, Effort, FleetTotals, Market, OriginInput, OriginOutcome, Role, Service, Settled,
    Stop, Users, worst,
};
use crate::numeric::{Gmres, Row, add_scaled, ln_sum_exp, sum_over};
use crate::road::Skim;
use crate::scenario::FleetId;

const ESTIMATE_TOLERANCE: f64 = 1e-3;
const ROUGH_TOLERANCE: f64 = 1e-2;
const CREEP_ACCURACY: f64 = 1e-4;
const RESUMED_TOLERANCE: f64 = 1e-6;

impl Market for StreetMarket {
    fn skim_mut(&mut self, users: Users) -> Option<&mut Arc<Skim>> {
        let origin = &mut self.origins[users.origin];
        let mut stands = origin.stands.iter_mut();
        match users.role {
            Role::Others => None,
            Role::Occupied(fleet) => stands
                .find(|stand| stand.fleet == fleet)
                .map(|stand| &mut stand.ride),
            Role::Vacant(fleet) => stands
                .find(|stand| stand.fleet == fleet)
                .map(|stand| &mut stand.cruise),
        }
    }

    fn other_cost_mut(&mut self, origin: usize) -> &mut Arc<Row> {
        &mut self.origins[origin].other_cost
    }

    fn note_new_costs(&mut self) {
        self.knows_potentials = false;
    }

    fn start(&mut self) {
        self.find_pools();
        self.guess();
    }

    fn settle(&mut self, tolerance: f64, stop: Stop) -> Settled {
        self.balance(tolerance, stop)
    }

    fn creep(&mut self, inertia: f64) {
        self.evaluate();
        let damping = Damping {
            balance: inertia,
            hours: 0.0,
        };
        let moves = self.newton_step(damping, CREEP_ACCURACY, &mut Gmres::default());
        self.go(&moves, &self.gauges(&moves), 1.0);
    }

    fn travels(&self, users: Users) -> bool {
        match users.role {
            Role::Others => true,
            Role::Occupied(fleet) | Role::Vacant(fleet) => {
                self.origins[users.origin].stand(fleet).is_some()
            }
        }
    }

    fn add_trips(&self, users: Users, trips: &mut [f64]) {
        let origin = &self.origins[users.origin];
        match users.role {
            Role::Others => {
                let rides =
                    (origin.stands.iter()).map(|stand| (stand.pickups(), &stand.destinations[..]));
                add_others(&origin.demand, rides, trips);
            }
            Role::Occupied(fleet) => {
                if let Some(stand) = origin.stand(fleet) {
                    add_scaled(trips, stand.pickups(), &stand.destinations);
                }
            }
            Role::Vacant(fleet) => {
                let Some(stand) = origin.stand(fleet) else {
                    return;
                };
                let supply = &self.supplies[fleet.index()];
                let all = supply.ln_trips.exp() * stand.chance_scale;
                for ((trips, chance), freed) in
                    trips.iter_mut().zip(&*stand.chance).zip(&*supply.dropoffs)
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
                let rows: [&[f64]; 3] = [&stand.chance, &supply.dropoffs, &stand.cruise.length];
                stand.chance_scale * sum_over(rows, |[chance, freed, km]| chance * freed * km)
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

    fn origin_outcome(&self, origin: usize) -> OriginOutcome {
        let origin = &self.origins[origin];
        let demand: f64 = origin.pools.iter().map(|pool| pool.demand).sum();
        let mean = |figure: &dyn Fn(&Pool) -> f64| -> f64 {
            origin
                .pools
                .iter()
                .map(|pool| pool.demand / demand * figure(pool))
                .sum()
        };
        let pickups: f64 = origin.stands.iter().map(Stand::pickups).sum();
        let waits = (origin.stands.iter())
            .map(|stand| stand.pickups() / pickups * self.ride_wait(origin, stand));
        OriginOutcome {
            pickups,
            wait_h: (pickups > 0.0).then(|| mean(&|pool| self.shown_wait(pool))),
            ride_wait_h: waits.sum(),
            coverage: mean(&|pool| {
                chance_within(self.conditions.target_wait_h, pool.ln_wait.exp())
            }),
            consumer_surplus: consumer_surplus(origin, &self.conditions),
        }
    }

    fn service(&self, origin: usize, fleet: FleetId) -> Option<Service> {
        let (origin, supply) = (&self.origins[origin], &self.supplies[fleet.index()]);
        origin.stand(fleet).map(|stand| Service {
            pickups: stand.pickups(),
            customer_wait_h: self.ride_wait(origin, stand),
            taxi_wait_h: (stand.ln_taxis - stand.ln_pickups)
                .exp()
                .min(stand.ln_taxis.max(LN_FLOOR).exp() / stand.pickups()),
            ln_standing_taxis: stand.ln_taxis,
            ride_h: stand.ride_hours,
            ride_profit: supply.takings().of(stand.ride_hours, stand.ride_km)
                - supply.fleet.cost.per_hour * stand.ride_hours,
        })
    }

    fn resume(&mut self, solved: &dyn Fn(usize, FleetId) -> Option<Service>) {
        self.find_pools();
        for (position, origin) in self.origins.iter_mut().enumerate() {
            for stand in &mut origin.stands {
                let service = solved(position, stand.fleet);
                stand.ln_taxis = service.map_or(LN_FLOOR, |service| service.ln_standing_taxis);
            }
        }
        self.balance(RESUMED_TOLERANCE, &|| false);
    }

    fn estimate(
        &self,
        conditions: Conditions,
        origins: Vec<OriginInput>,
        effort: Effort,
    ) -> (Box<dyn Market>, Settled) {
        let mut market = Self::new(conditions, origins);
        market.find_pools();
        self.hand_stands_to(&mut market);
        let tolerance = match effort {
            Effort::Usual => ESTIMATE_TOLERANCE,
            Effort::Rough => ROUGH_TOLERANCE,
        };
        let settled = market.balance(tolerance, &|| false);
        (Box::new(market), settled)
    }
}

impl StreetMarket {
    fn shown_wait(&self, pool: &Pool) -> f64 {
        pool.ln_wait.exp().min(self.conditions.unserved_wait_h)
    }

    /// The mean shown wait of a stand's riders.
    fn ride_wait(&self, origin: &Origin, stand: &Stand) -> f64 {
        let waits: Vec<f64> = origin
            .pools
            .iter()
            .map(|pool| self.shown_wait(pool))
            .collect();
        let rides = stand.destinations.iter().zip(&origin.pool_of);
        rides
            .map(|(share, &pool)| share * waits[usize::from(pool)])
            .sum()
    }

    /// Starts each stand as it is here, scaled to its fleet's new size. A new stand starts as a
    /// small part of its zone, or of its fleet if that is less.
    fn hand_stands_to(&self, market: &mut Self) {
        for (origin, ours) in market.origins.iter_mut().zip(&self.origins) {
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

impl Stand {
    /// Never zero, so that a zone that the fleet works counts as served.
    fn pickups(&self) -> f64 {
        self.ln_pickups.exp().max(1e-200)
    }
}
