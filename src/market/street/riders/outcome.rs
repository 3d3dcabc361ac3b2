//! What the riders' choices come to: trips for the roads, and waits for the measures.

use super::choice::consumer_surplus;
use super::{Origin, Pool, Riders, Stand};
use crate::market::OriginOutcome;
use crate::market::outcome::chance_within;
use crate::market::price::add_others;
use crate::numeric::add_scaled;
use crate::scenario::{FleetId, Habits};

impl<S> Origin<S> {
    /// Adds the trips of those who take no taxi to a row, by destination.
    pub fn add_others(&self, trips: &mut [f64]) {
        let rides = (self.stands.iter()).map(|stand| (stand.pickups(), &stand.destinations[..]));
        add_others(&self.demand, rides, trips);
    }

    /// The mean over a stand's riders of the waits of their pools.
    pub fn ride_wait(&self, stand: &Stand<S>, wait: impl Fn(&Pool) -> f64) -> f64 {
        let waits = Vec::from_iter(self.pools.iter().map(wait));
        let rides = stand.destinations.iter().zip(&self.pool_of);
        rides
            .map(|(share, &pool)| share * waits[usize::from(pool)])
            .sum()
    }

    pub fn add_rides(&self, fleet: FleetId, trips: &mut [f64]) {
        if let Some(stand) = self.stand(fleet) {
            add_scaled(trips, stand.pickups(), &stand.destinations);
        }
    }
}

impl<S> Riders<S> {
    /// `ride_wait` is what the wait of those who ride counts as, in a pool.
    pub fn outcome(&self, origin: &Origin<S>, ride_wait: impl Fn(&Pool) -> f64) -> OriginOutcome {
        let demand: f64 = origin.pools.iter().map(|pool| pool.demand).sum();
        let mean = |figure: &dyn Fn(&Pool) -> f64| -> f64 {
            let pools = origin.pools.iter();
            pools.map(|pool| pool.demand / demand * figure(pool)).sum()
        };
        let pickups: f64 = origin.stands.iter().map(Stand::pickups).sum();
        let waits = (origin.stands.iter())
            .map(|stand| stand.pickups() / pickups * origin.ride_wait(stand, &ride_wait));
        OriginOutcome {
            pickups,
            wait_h: (pickups > 0.0).then(|| mean(&|pool| self.shown_wait(pool))),
            ride_wait_h: waits.sum(),
            coverage: mean(&|pool| {
                chance_within(
                    self.conditions.target_wait_h,
                    pool.ln_wait.exp(),
                    self.conditions.habits.wait_shape,
                )
            }),
            consumer_surplus: consumer_surplus(origin, &self.conditions),
        }
    }

    /// Those who ride are the lucky ones: weighted by `exp(-cost of waiting)`, an Erlang wait's mean `W`
    /// becomes `W / B`.
    pub fn lucky_wait(&self, pool: &Pool) -> f64 {
        let Habits {
            travellers,
            wait_shape,
            ..
        } = self.conditions.habits;
        1.0 / ((-pool.ln_wait).exp()
            + travellers.type_dispersion * travellers.value_of_waiting / wait_shape)
    }

    pub fn shown_wait(&self, pool: &Pool) -> f64 {
        pool.ln_wait.exp().min(self.conditions.unserved_wait_h)
    }
}
