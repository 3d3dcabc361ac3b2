//! Riders' waits, and their choice of a taxi or another mode.

use super::{Origin, Pool, Riders, Stand};
use crate::market::Conditions;
use crate::market::price::Price;
use crate::numeric::{
    Padded, add_scaled, dot, exp, largest, ln, ln_sum_exp, softplus, sum_over, vectorised,
};
use crate::scenario::Habits;
use crate::scenario::limits::MAX_FLEETS;

/// With fewer rides than this some may have underflowed, and they are worked out in logarithms.
const FEW_RIDES: f64 = 1e-90;
/// Keeps 0 / 0 at 0 for trips that no fleet may carry.
const TINY: f64 = 1e-250;

/// Rows for one origin's choice, reused for the next.
pub struct Choice {
    /// The logarithm of the odds of a taxi.
    log_odds: Padded,
    /// The share of travellers who take one.
    taxi_share: Padded,
    /// The logarithm of the sum of the stands' weights.
    ln_weights: Padded,
    /// For each stand, its part of the rides.
    parts: [Padded; MAX_FLEETS],
    spare: Padded,
    /// The logarithm of what an hour's wait costs for each stage of its shape, in units of the choice among fleets.
    ln_per_wait: f64,
}

impl Choice {
    pub fn new(conditions: &Conditions) -> Self {
        let row = || Padded::zeros(conditions.zones);
        let (fleets, travellers) = (conditions.fleets.len(), &conditions.habits.travellers);
        Self {
            log_odds: row(),
            taxi_share: row(),
            ln_weights: row(),
            parts: std::array::from_fn(|stand| {
                if stand < fleets {
                    row()
                } else {
                    Padded::default()
                }
            }),
            spare: row(),
            ln_per_wait: (travellers.type_dispersion * travellers.value_of_waiting
                / conditions.habits.wait_shape)
                .ln(),
        }
    }
}

impl<S: Send> Riders<S> {
    /// Sets each pool's wait and each stand's rides.
    pub fn choose_modes(&mut self) {
        let (conditions, knows_potentials) = (&self.conditions, self.knows_potentials);
        self.sharing.map(&mut self.origins, |_, origins| {
            let mut choice = Choice::new(conditions);
            for origin in origins {
                if !knows_potentials {
                    find_potentials(origin, conditions, &mut choice);
                }
                choose(origin, conditions, &mut choice);
            }
        });
        self.knows_potentials = true;
    }
}

/// Writes `offset` plus `dispersion` times what a ride with no wait saves on the other mode.
#[inline(always)]
fn write_savings<S>(
    origin: &Origin<S>,
    stand: &Stand<S>,
    conditions: &Conditions,
    [offset, dispersion]: [f64; 2],
    out: &mut [f64],
) {
    let travellers = &conditions.habits.travellers;
    let fare = &conditions.fleets[stand.fleet.index()].charged_fare();
    Price::of_ride(travellers, fare, origin.constants.rider).write_along(
        &stand.ride,
        [&stand.ride, &stand.cruise],
        out,
    );
    for (out, other) in out.iter_mut().zip(origin.other_cost.iter()) {
        *out = offset + dispersion * (other - *out);
    }
}

/// Turns the logarithms of shares of `demand` into trips, over a scale whose logarithm it returns.
#[inline(always)]
fn scaled_trips(ln_shares: &mut [f64], demand: &[f64]) -> f64 {
    for (share, &trips) in ln_shares.iter_mut().zip(demand) {
        *share = if trips > 0.0 {
            *share + ln(trips)
        } else {
            f64::NEG_INFINITY
        };
    }
    let top = largest(ln_shares);
    for share in ln_shares {
        *share = exp(*share - top);
    }
    top
}

/// The logarithm of the share that goes with these odds.
#[inline(always)]
fn ln_share(log_odds: f64) -> f64 {
    let below_zero = if log_odds < 0.0 { log_odds } else { 0.0 };
    below_zero - ln(1.0 + exp(-log_odds.abs()))
}

#[inline(always)]
fn share(log_odds: f64) -> f64 {
    let odds = exp(log_odds);
    odds / (1.0 + odds)
}

vectorised! {
    pub(super) fn find_potentials<S>(origin: &mut Origin<S>, conditions: &Conditions, choice: &mut Choice) {
        let log_odds = &mut choice.log_odds[..];
        for position in 0..origin.stands.len() {
            write_savings(origin, &origin.stands[position], conditions, [0.0, conditions.habits.travellers.mode_dispersion], log_odds);
            for (taxi_share, &log_odds) in choice.taxi_share.iter_mut().zip(&*log_odds) {
                *taxi_share = share(log_odds);
            }
            let rides = dot(&choice.taxi_share, &origin.demand);
            origin.stands[position].ln_potential = if rides > FEW_RIDES {
                ln(rides)
            } else {
                log_odds.iter_mut().for_each(|value| *value = ln_share(*value));
                scaled_trips(log_odds, &origin.demand) + ln(sum_over([log_odds], |[rides]| rides))
            };
        }
    }
}

/// Gives each destination the figure of its pool, or 0 where no fleet may go.
#[inline(always)]
fn spread<S>(origin: &Origin<S>, row: &mut [f64], figure: impl Fn(&Pool) -> f64) {
    row.fill(0.0);
    for (position, pool) in origin
        .pools
        .iter()
        .enumerate()
        .filter(|(_, pool)| !pool.is_empty())
    {
        let figure = figure(pool);
        for (value, &pool) in row.iter_mut().zip(&origin.pool_of) {
            *value = if pool == position as u8 {
                figure
            } else {
                *value
            };
        }
    }
}

/// Fills in `choice` from the pools' waits.
#[inline(always)]
fn weigh<S>(origin: &Origin<S>, conditions: &Conditions, choice: &mut Choice) {
    let travellers = &conditions.habits.travellers;
    let Choice {
        log_odds,
        taxi_share,
        ln_weights,
        parts,
        spare: sums,
        ln_per_wait,
    } = choice;
    let parts = &mut parts[..origin.stands.len()];
    ln_weights.fill(f64::NEG_INFINITY);
    for (stand, part) in origin.stands.iter().zip(parts.iter_mut()) {
        write_savings(
            origin,
            stand,
            conditions,
            [stand.ln_taxis, travellers.type_dispersion],
            part,
        );
        for (top, &weight) in ln_weights.iter_mut().zip(part.iter()) {
            *top = if weight > *top { weight } else { *top };
        }
    }
    if let [only] = parts {
        only.fill(1.0);
    } else {
        sums.fill(0.0);
        for part in parts.iter_mut() {
            for (weight, top) in part.iter_mut().zip(&**ln_weights) {
                *weight = exp(*weight - top);
            }
            add_scaled(sums, 1.0, part);
        }
        for (top, sum) in ln_weights.iter_mut().zip(sums.iter_mut()) {
            *top += ln(*sum);
            *sum = 1.0 / (*sum + TINY);
        }
        for part in parts {
            part.iter_mut()
                .zip(&**sums)
                .for_each(|(weight, per_sum)| *weight *= per_sum);
        }
    }
    spread(origin, log_odds, |pool| {
        pool.ln_taxis + conditions.habits.wait_shape * softplus(*ln_per_wait + pool.ln_wait)
    });
    let nesting = travellers.mode_dispersion / travellers.type_dispersion;
    for ((log_odds, taxi_share), ln_weight) in log_odds
        .iter_mut()
        .zip(taxi_share.iter_mut())
        .zip(&**ln_weights)
    {
        *log_odds = nesting * (ln_weight - *log_odds);
        *taxi_share = share(*log_odds);
    }
}

vectorised! {
    pub(super) fn choose<S>(origin: &mut Origin<S>, conditions: &Conditions, choice: &mut Choice) {
        for pool in &mut origin.pools {
            let members = (origin.stands.iter().enumerate()).filter(|(position, _)| pool.holds(*position));
            pool.ln_taxis = ln_sum_exp(members.map(|(_, stand)| stand.ln_taxis));
            let Habits { matching_power, wait_floor_h, wait_shape, .. } = conditions.habits;
            let ln_search = origin.ln_lone_wait - matching_power * pool.ln_taxis;
            // The part of the wait that more taxis shorten.
            let mut above_floor = 1.0;
            pool.ln_wait = ln_search;
            if wait_floor_h > 0.0 && !pool.is_empty() {
                pool.ln_wait = ln_sum_exp([ln_search, ln(wait_floor_h)].into_iter());
                above_floor = exp(ln_search - pool.ln_wait);
            }
            let elasticity = wait_shape * matching_power * above_floor;
            pool.crowding = 1.0 - elasticity * share(choice.ln_per_wait + pool.ln_wait);
        }
        if origin.stands.is_empty() {
            return;
        }
        weigh(origin, conditions, choice);
        for position in 0..origin.stands.len() {
            count_rides(origin, position, conditions, choice);
            respond(origin, position, conditions, choice);
        }
    }
}

#[inline(always)]
fn count_rides<S>(
    origin: &mut Origin<S>,
    position: usize,
    conditions: &Conditions,
    choice: &mut Choice,
) {
    let rides = &mut choice.spare[..];
    let shares = choice.taxi_share.iter().zip(&*choice.parts[position]);
    for ((rides, demand), (taxi_share, part)) in
        rides.iter_mut().zip(origin.demand.iter()).zip(shares)
    {
        *rides = demand * taxi_share * part;
    }
    let (mut total, mut ln_scale) = (sum_over([rides], |[rides]| rides), 0.0);
    if total < FEW_RIDES {
        let stand = &origin.stands[position];
        write_savings(
            origin,
            stand,
            conditions,
            [stand.ln_taxis, conditions.habits.travellers.type_dispersion],
            rides,
        );
        for ((weight, &log_odds), all) in rides
            .iter_mut()
            .zip(&*choice.log_odds)
            .zip(&*choice.ln_weights)
        {
            *weight += ln_share(log_odds) - all;
        }
        ln_scale = scaled_trips(rides, &origin.demand);
        total = sum_over([rides], |[rides]| rides);
    }
    let (stand, per_ride) = (&mut origin.stands[position], 1.0 / total);
    for (share, rides) in stand.destinations.iter_mut().zip(&*rides) {
        *share = rides * per_ride;
    }
    stand.ln_pickups = ln_scale + ln(total);
    stand.ride_hours = dot(&stand.destinations, &stand.ride.time);
    stand.ride_km = dot(&stand.destinations, &stand.ride.length);
}

#[inline(always)]
fn respond<S>(
    origin: &mut Origin<S>,
    position: usize,
    conditions: &Conditions,
    choice: &mut Choice,
) {
    let ln_taxis = origin.stands[position].ln_taxis;
    spread(
        origin,
        &mut choice.spare,
        #[inline(always)]
        |pool| {
            if !pool.holds(position) {
                return 0.0;
            }
            exp(ln_taxis - pool.ln_taxis) * pool.crowding
        },
    );
    let nesting =
        conditions.habits.travellers.mode_dispersion / conditions.habits.travellers.type_dispersion;
    let rows = choice
        .taxi_share
        .iter()
        .zip(&*choice.parts[position])
        .zip(&*choice.spare);
    for (response, ((taxi_share, part), crowding)) in
        origin.stands[position].response.iter_mut().zip(rows)
    {
        *response = nesting * (1.0 - taxi_share) * (part - crowding) - part;
    }
}

vectorised! {
    /// The log-sum of taxi and other mode, over the trips from an origin.
    pub(super) fn consumer_surplus<S>(origin: &Origin<S>, conditions: &Conditions) -> f64 {
        let mut choice = Choice::new(conditions);
        weigh(origin, conditions, &mut choice);
        let dispersion = conditions.habits.travellers.mode_dispersion;
        for (each, other) in choice.log_odds.iter_mut().zip(origin.other_cost.iter()) {
            *each = -ln_share(-*each) / dispersion - other;
        }
        dot(&choice.log_odds, &origin.demand)
    }
}
