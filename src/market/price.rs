//! What trips cost and earn, and who is left without a taxi: the parts that both markets share.

use crate::numeric::{Padded, add_scaled};
use crate::road::Skim;
use crate::scenario::{Fare, Fleet, Travellers};

/// Money that is linear in a trip's time and length.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    pub per_trip: f64,
    pub per_hour: f64,
    pub per_km: f64,
}

impl Price {
    /// What a ride costs its passenger, with `extra` for each trip.
    #[inline(always)]
    pub fn of_ride(travellers: &Travellers, fare: &Fare, extra: f64) -> Self {
        Self {
            per_trip: fare.base + travellers.taxi_penalty + extra,
            per_hour: travellers.value_of_time + fare.per_hour,
            per_km: fare.per_km,
        }
    }

    /// A ride's fare less what its kilometres cost.
    pub fn of_takings(fleet: &Fleet) -> Self {
        let fare = fleet.charged_fare();
        Self {
            per_trip: fare.base,
            per_hour: fare.per_hour,
            per_km: fare.per_km - fleet.cost.per_km,
        }
    }

    #[inline(always)]
    pub fn of(self, hours: f64, km: f64) -> f64 {
        self.per_trip + self.per_hour * hours + self.per_km * km
    }

    /// The mean over `trips` that take `hours` and `km` in all.
    pub fn mean(self, trips: f64, hours: f64, km: f64) -> f64 {
        self.of(hours / trips, km / trips)
    }

    /// Writes the price along `skim`, for a stand with the given occupied and vacant routes. It is
    /// infinite for a zone that is not in the stand's reach.
    #[inline(always)]
    pub fn write_along(self, skim: &Skim, [ride, cruise]: [&Skim; 2], out: &mut [f64]) {
        let routes = ride.time.iter().zip(&*cruise.time);
        let figures = skim.time.iter().zip(&*skim.length);
        for ((out, (there, back)), (time, length)) in out.iter_mut().zip(routes).zip(figures) {
            let cost = self.of(*time, *length);
            *out = if is_in_reach(*there, *back) {
                cost
            } else {
                f64::INFINITY
            };
        }
    }
}

/// Writes what travellers pay along `skim` if they take no taxi.
pub fn write_other_cost(travellers: &Travellers, skim: &Skim, cost: &mut Padded) {
    if cost.is_empty() {
        *cost = Padded::zeros(skim.time.len());
    }
    for ((cost, time), length) in cost.iter_mut().zip(&*skim.time).zip(&*skim.length) {
        *cost = travellers.value_of_time * time + travellers.other_cost_per_km * length;
    }
}

/// A taxi goes only where it has a route, and a route back.
#[inline(always)]
pub fn is_in_reach(hours_there: f64, hours_back: f64) -> bool {
    hours_there + hours_back < Skim::NO_ROUTE
}

/// Adds to `trips` the travellers who take no taxi, given each stand's rides as a factor and a row.
pub fn add_others<'a>(
    demand: &[f64],
    rides: impl Iterator<Item = (f64, &'a [f64])>,
    trips: &mut [f64],
) {
    let mut left = demand.to_vec();
    for (factor, row) in rides {
        add_scaled(&mut left, -factor, row);
    }
    for ((trips, left), demand) in trips.iter_mut().zip(left).zip(demand) {
        // A trace keeps routes up to date for pairs where everyone takes a taxi.
        *trips += left.max(demand * f64::EPSILON);
    }
}
