//! What the riders' choices come to: trips for the roads, and waits for the measures.

use super::choice::consumer_surplus;
use super::{Origin, Pool, Riders, Stand};
use crate::market::OriginOutcome;
use crate::market::outcome::chance_within;
use crate::market::price::add_others;
use crate::numeric::add_scaled;
use crate::scenario::FleetId;

impl<S> Origin<S> {
    /// Adds the trips of those who take no taxi to a row, by destination.
    pub fn add_others(&self, trips: &mut [f64]) {
        let rides = (self.stands.iter()).map(|stand| (stand.pickups(), &stand.destinations[..]));
        add_others(&self.demand, rides, trips);
    }

    pub fn add_rides(&self, fleet: FleetId, trips: &mut [f64]) {
        if let Some(stand) = self.stand(fleet) {
            add_scaled(trips, stand.pickups(), &stand.destinations);
        }
    }
}

impl<S> Riders<S> {
    pub fn outcome(&self, origin: &Origin<S>) -> OriginOutcome {
        let demand: f64 = origin.pools.iter().map(|pool| pool.demand).sum();
        let mean = |figure: &dyn Fn(&Pool) -> f64| -> f64 {
            let pools = origin.pools.iter();
            pools.map(|pool| pool.demand / demand * figure(pool)).sum()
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

    /// The mean shown wait of a stand's riders.
    pub fn ride_wait(&self, origin: &Origin<S>, stand: &Stand<S>) -> f64 {
        let waits = Vec::from_iter(origin.pools.iter().map(|pool| self.shown_wait(pool)));
        let rides = stand.destinations.iter().zip(&origin.pool_of);
        rides
            .map(|(share, &pool)| share * waits[usize::from(pool)])
            .sum()
    }

    fn shown_wait(&self, pool: &Pool) -> f64 {
        pool.ln_wait.exp().min(self.conditions.unserved_wait_h)
    }
}
