//! Travellers' nested choice: taxi or not, and which fleet [5]-[10].
//!
//! A fleet's weight is a fixed row times one number for its wait. The row is scaled so that the
//! cheapest fleet of each pair has weight 1, and is made again before the number can underflow.

use super::{Origin, PaperMarket, Stand, Supply};
use crate::market::price::Price;
use crate::numeric::{Padded, add_scaled, dot, exp, ln, sum_over, vectorised};
use crate::scenario::Travellers;

/// The exponent of a wait's factor beyond which the rows are made again.
const WIDEST_DRIFT: f64 = 50.0;
/// Keeps 0 / 0 at 0 for pairs that no fleet carries.
pub(super) const TINY: f64 = 1e-250;

impl PaperMarket {
    /// Sets each open stand's wait and rides, and each fleet's drop-offs.
    pub(super) fn choose_modes(&mut self) {
        let width = Padded::length_for(self.zones);
        let mut dropoffs = Padded::zeros(self.supplies.len() * width);
        let (travellers, supplies) = (&self.travellers, &self.supplies);
        self.sharing
            .sum(&mut self.origins, &mut dropoffs, |origins, dropoffs| {
                let mut scratch = Padded::zeros(width);
                for origin in origins {
                    choose(origin, travellers, supplies, &mut scratch, dropoffs);
                }
            });
        for (supply, row) in self.supplies.iter_mut().zip(dropoffs.chunks(width.max(1))) {
            supply.dropoffs.copy_from_slice(row);
        }
    }

    /// The consumer surplus of the trips from an origin [42]-[43].
    pub(super) fn consumer_surplus(&self, origin: &Origin) -> f64 {
        let mut taxi = Padded::zeros(self.zones);
        taxi_cost(origin, &self.travellers, &self.supplies, &mut taxi);
        surplus(origin, &self.travellers, &taxi)
    }
}

/// What a ride costs its passenger after a given wait.
#[inline(always)]
pub(super) fn ride_price(travellers: &Travellers, supply: &Supply, wait: f64) -> Price {
    Price::of_ride(travellers, &supply.fare, travellers.value_of_waiting * wait)
}

/// Leaves each open stand's weights in `weights`, and in `cheapest` the cost that has weight 1.
#[inline(always)]
fn weigh(weights: &mut [&mut Padded], dispersion: f64, cheapest: &mut [f64]) {
    cheapest.fill(f64::INFINITY);
    for costs in weights.iter() {
        for (cheapest, &cost) in cheapest.iter_mut().zip(costs.iter()) {
            *cheapest = if cost < *cheapest { cost } else { *cheapest };
        }
    }
    for costs in weights {
        for (cost, cheapest) in costs.iter_mut().zip(&*cheapest) {
            *cost = exp(dispersion * (cheapest - *cost));
        }
    }
}

#[inline(always)]
fn price_rides(stand: &Stand, travellers: &Travellers, supplies: &[Supply], out: &mut [f64]) {
    let supply = &supplies[stand.fleet.index()];
    stand.price(
        &stand.ride,
        ride_price(travellers, supply, stand.customer_wait),
        out,
    );
}

#[inline(always)]
fn factor(origin: &mut Origin, travellers: &Travellers, supplies: &[Supply]) {
    let mut weights = Vec::with_capacity(origin.stands.len());
    for stand in origin.stands.iter_mut().filter(|stand| stand.open) {
        let mut costs = std::mem::take(&mut stand.weight);
        price_rides(stand, travellers, supplies, &mut costs);
        stand.weight = costs;
        stand.factored_wait = stand.customer_wait;
        weights.push(&mut stand.weight);
    }
    if let [only] = &weights[..] {
        origin.odds.copy_from_slice(only);
    } else {
        weigh(&mut weights, travellers.type_dispersion, &mut origin.odds);
    }
    for (odds, other) in origin.odds.iter_mut().zip(origin.other_cost.iter()) {
        *odds = exp(travellers.mode_dispersion * (other - *odds));
    }
    origin.factored = true;
}

vectorised! {
    fn choose(
        origin: &mut Origin,
        travellers: &Travellers,
        supplies: &[Supply],
        per_weight: &mut [f64],
        dropoffs: &mut [f64],
    ) {
        let per_wait = travellers.type_dispersion * travellers.value_of_waiting;
        let drift = |stand: &Stand| per_wait * (stand.factored_wait - stand.customer_wait);
        let mut open = 0;
        for stand in origin.stands.iter_mut().filter(|stand| stand.open) {
            stand.customer_wait = origin.matching / stand.standing_taxis;
            origin.factored &= drift(stand).abs() < WIDEST_DRIFT;
            open += 1;
        }
        if open == 0 {
            return;
        }
        if !origin.factored {
            factor(origin, travellers, supplies);
        }
        let nesting = travellers.mode_dispersion / travellers.type_dispersion;
        if open > 1 {
            per_weight.fill(0.0);
            for stand in origin.open_stands() {
                add_scaled(per_weight, exp(drift(stand)), &stand.weight);
            }
            if nesting == 0.5 {
                share_out(origin, per_weight, f64::sqrt);
            } else {
                share_out(origin, per_weight, #[inline(always)] |sum| exp(nesting * ln(sum)));
            }
        }
        for stand in origin.stands.iter_mut().filter(|stand| stand.open) {
            if open > 1 {
                let factor = exp(drift(stand));
                for ((rides, weight), per_weight) in stand.rides.iter_mut().zip(&*stand.weight).zip(&*per_weight) {
                    *rides = factor * weight * per_weight;
                }
            } else {
                let factor = exp(nesting * drift(stand));
                for ((rides, odds), demand) in stand.rides.iter_mut().zip(&*origin.odds).zip(origin.demand.iter()) {
                    *rides = demand * (factor * odds) / (1.0 + factor * odds);
                }
            }
            stand.pickups = sum_over([&stand.rides], |[rides]| rides).max(TINY);
            stand.ride_hours = dot(&stand.rides, &stand.ride.time);
            stand.ride_km = dot(&stand.rides, &stand.ride.length);
            add_scaled(&mut dropoffs[stand.fleet.index() * per_weight.len()..], 1.0, &stand.rides);
        }
    }
}

/// Turns each pair's sum of weights into its taxi trips per unit of weight.
#[inline(always)]
fn share_out(origin: &Origin, sums: &mut [f64], power: impl Fn(f64) -> f64) {
    for ((sum, odds), demand) in sums.iter_mut().zip(&*origin.odds).zip(origin.demand.iter()) {
        let odds = odds * power(*sum);
        *sum = demand * odds / ((1.0 + odds) * *sum + TINY);
    }
}

vectorised! {
    /// The log-sum cost of the open stands together, by destination [6]; infinite if there are none.
    pub(super) fn taxi_cost(origin: &Origin, travellers: &Travellers, supplies: &[Supply], out: &mut [f64]) {
        let mut rows: Vec<Padded> = Vec::new();
        for stand in origin.open_stands() {
            let mut costs = Padded::zeros(out.len());
            price_rides(stand, travellers, supplies, &mut costs);
            rows.push(costs);
        }
        match &mut rows[..] {
            [] => out.fill(f64::INFINITY),
            [only] => out.copy_from_slice(only),
            rows => {
                weigh(&mut Vec::from_iter(rows.iter_mut()), travellers.type_dispersion, out);
                let mut sums = Padded::zeros(out.len());
                for weights in rows {
                    add_scaled(&mut sums, 1.0, weights);
                }
                for (cost, &sum) in out.iter_mut().zip(&*sums) {
                    *cost -= ln(sum) / travellers.type_dispersion;
                }
            }
        }
    }
}

vectorised! {
    fn surplus(origin: &Origin, travellers: &Travellers, taxi: &[f64]) -> f64 {
        let dispersion = travellers.mode_dispersion;
        let mut each = Padded::zeros(taxi.len());
        for ((each, &taxi), &other) in each.iter_mut().zip(taxi).zip(origin.other_cost.iter()) {
            let cheaper = if taxi < other { taxi } else { other };
            *each = ln(1.0 + exp(-dispersion * (taxi - other).abs())) / dispersion - cheaper;
        }
        dot(&each, &origin.demand)
    }
}
