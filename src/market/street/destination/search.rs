//! What an hour is worth to a driver, where freed taxis go, and the hours that each fleet uses.

use super::{DestinationMarket, Origin, Stand, Supply};
use crate::market::price::Price;
use crate::market::worst;
use crate::numeric::{Padded, add_scaled, dot, exp, largest, ln, ln_sum_exp, sum_over, vectorised};

/// Where a rival is much cheaper, a stand's taxis fall as the exponential of an exponential. They
/// are held once taxis and pick-ups are both under 1e-60, of which this is the logarithm.
pub(super) const LN_FLOOR: f64 = -138.0;
/// A queue that takes more than this off a stand's utility counts by its logarithm from there on.
/// Otherwise the last digit of a wait would decide where all taxis go.
const LONGEST_QUEUE: f64 = 1e4;
/// A longer queue magnifies the rounding of a wait, so there the error is measured against it.
const EXACT_QUEUE: f64 = 1e3;
/// With a smaller share of a fleet's arrivals, a stand's are worked out in logarithms.
const FEW_ARRIVALS: f64 = 1e-100;

impl DestinationMarket {
    /// Works out everything that follows from the standing taxis.
    pub(super) fn evaluate(&mut self) {
        self.riders.choose_modes();
        self.search_for_riders();
    }

    pub(super) fn balance_errors(&self) -> impl Iterator<Item = f64> {
        (self.stands()).map(|stand| {
            stand.search.imbalance * stand.error_weight()
                / (stand.search.queue / EXACT_QUEUE).max(1.0)
        })
    }

    /// The largest error of a stand's balance or a fleet's hours.
    pub(super) fn error(&self) -> f64 {
        worst((self.balance_errors()).chain(self.supplies.iter().map(Supply::excess_hours)))
    }

    pub(super) fn search_for_riders(&mut self) {
        self.total_rides();
        self.rate_stands();
        let (width, fleets, supplies) = (self.width(), self.supplies.len(), &self.supplies);
        let mut tops = Padded::zeros(fleets * width);
        (self.riders.sharing).largest(&mut self.riders.origins, &mut tops, |origins, tops| {
            write_utilities(origins, supplies, tops)
        });
        let mut sums = Padded::zeros(2 * fleets * width);
        (self.riders.sharing).sum(&mut self.riders.origins, &mut sums, |origins, sums| {
            add_weights(origins, &tops, sums)
        });
        let (per_weight, dropoffs) = sums.split_at_mut(fleets * width);
        for sum in per_weight.iter_mut() {
            *sum = if *sum > 0.0 { 1.0 / *sum } else { 0.0 };
        }
        for (supply, row) in self.supplies.iter_mut().zip(dropoffs.chunks(width.max(1))) {
            supply.dropoffs.copy_from_slice(row);
        }
        (self.riders.sharing).map(&mut self.riders.origins, |_, origins| {
            count_arrivals(origins, &self.supplies, &tops, per_weight)
        });
        self.total_hours();
    }

    fn total_rides(&mut self) {
        for fleet in 0..self.supplies.len() {
            let stands = self.stands().filter(|stand| stand.fleet.index() == fleet);
            let ln_trips = ln_sum_exp(stands.clone().map(|stand| stand.ln_pickups));
            let ln_standing = ln_sum_exp(stands.map(|stand| stand.ln_taxis));
            let supply = &mut self.supplies[fleet];
            (supply.ln_trips, supply.ln_standing) = (ln_trips, ln_standing);
            (supply.ride_hours, supply.ride_km, supply.vacant_hours) = (0.0, 0.0, 0.0);
        }
        for stand in self
            .riders
            .origins
            .iter_mut()
            .flat_map(|origin| &mut origin.stands)
        {
            let supply = &mut self.supplies[stand.fleet.index()];
            stand.search.pickup_share = exp(stand.ln_pickups - supply.ln_trips);
            supply.ride_hours += stand.search.pickup_share * stand.ride_hours;
            supply.ride_km += stand.search.pickup_share * stand.ride_km;
        }
        for supply in self.supplies.iter_mut().filter(|supply| supply.stands > 0) {
            let takings =
                supply.ln_trips.exp() * supply.takings().of(supply.ride_hours, supply.ride_km);
            supply.worth = supply.fleet.cost.per_hour.max(takings / supply.fleet.size);
        }
    }

    fn rate_stands(&mut self) {
        let mut tops = vec![f64::NEG_INFINITY; self.supplies.len()];
        let ln_per_wait = |supply: &Supply| ln(supply.fleet.search_dispersion * supply.worth);
        let ln_per_wait: Vec<f64> = self.supplies.iter().map(ln_per_wait).collect();
        for origin in &mut self.riders.origins {
            for stand in &mut origin.stands {
                let fleet = stand.fleet.index();
                let supply = &self.supplies[fleet];
                let ln_queue = ln_per_wait[fleet] + stand.ln_taxis - stand.ln_pickups;
                stand.search.queue_slope = supply.sharpness * exp(ln_queue).min(LONGEST_QUEUE);
                stand.search.queue =
                    stand.search.queue_slope * (1.0 + (ln_queue - LONGEST_QUEUE.ln()).max(0.0));
                let gain = supply.takings().of(stand.ride_hours, stand.ride_km)
                    - supply.worth * stand.ride_hours
                    + origin.constants.driver;
                stand.search.utility =
                    stand.ln_potential + supply.dispersion() * gain - stand.search.queue;
                tops[fleet] = tops[fleet].max(stand.search.utility);
            }
        }
        for stand in self.stands_mut() {
            stand.search.utility -= tops[stand.fleet.index()];
        }
    }

    fn total_hours(&mut self) {
        for stand in self.riders.origins.iter().flat_map(|origin| &origin.stands) {
            self.supplies[stand.fleet.index()].vacant_hours +=
                stand.search.chance_scale * stand.search.vacant_hours;
        }
        for supply in &mut self.supplies {
            let ln_driving = supply.ln_trips + (supply.ride_hours + supply.vacant_hours).ln();
            supply.ln_hours = ln_sum_exp([ln_driving, supply.ln_standing].into_iter());
        }
    }
}

impl Stand {
    /// 1, unless the stand has all but vanished; then its imbalance counts for less.
    pub fn error_weight(&self) -> f64 {
        let ln_size = self
            .ln_taxis
            .max(self.ln_pickups + self.search.imbalance.max(0.0))
            - 0.5 * LN_FLOOR;
        if ln_size < 0.0 { exp(ln_size) } else { 1.0 }
    }
}

impl Supply {
    /// What driving vacant takes off a stand's utility.
    fn drive_cost(&self) -> Price {
        Price {
            per_trip: 0.0,
            per_hour: self.dispersion() * self.worth,
            per_km: self.dispersion() * self.fleet.cost.per_km,
        }
    }
}

fn stands_of(origins: &mut [Origin]) -> impl Iterator<Item = &mut Stand> {
    origins.iter_mut().flat_map(|origin| &mut origin.stands)
}

vectorised! {
    /// Leaves in each stand's `chance` its utility from each zone, and in `tops` each zone's best.
    fn write_utilities(origins: &mut [Origin], supplies: &[Supply], tops: &mut [f64]) {
        for stand in stands_of(origins) {
            let fleet = stand.fleet.index();
            supplies[fleet].drive_cost().write_along(&stand.cruise, [&stand.ride, &stand.cruise], &mut stand.search.chance);
            let (tops, here) = (&mut tops[fleet * stand.search.chance.len()..], stand.search.utility);
            for (utility, top) in stand.search.chance.iter_mut().zip(tops) {
                *utility = here - *utility;
                *top = if *utility > *top { *utility } else { *top };
            }
        }
    }
}

vectorised! {
    /// Turns the utilities into weights. `sums` gets theirs by fleet and zone, and then the drop-offs.
    fn add_weights(origins: &mut [Origin], tops: &[f64], sums: &mut [f64]) {
        let (weights, dropoffs) = sums.split_at_mut(tops.len());
        for stand in stands_of(origins) {
            let start = stand.fleet.index() * stand.search.chance.len();
            for ((weight, top), sum) in stand.search.chance.iter_mut().zip(&tops[start..]).zip(&mut weights[start..]) {
                *weight = exp(*weight - top);
                *sum += *weight;
            }
            add_scaled(&mut dropoffs[start..], stand.search.pickup_share, &stand.destinations);
        }
    }
}

vectorised! {
    fn count_arrivals(origins: &mut [Origin], supplies: &[Supply], tops: &[f64], per_weight: &[f64]) {
        for stand in stands_of(origins) {
            let (supply, start) = (&supplies[stand.fleet.index()], stand.fleet.index() * stand.search.chance.len());
            stand.search.chance.iter_mut().zip(&per_weight[start..]).for_each(|(chance, per_weight)| *chance *= per_weight);
            stand.search.arrivals = dot(&stand.search.chance, &supply.dropoffs);
            let mut ln_scale = 0.0;
            if stand.search.arrivals < FEW_ARRIVALS {
                ln_scale = rescale_chances(stand, supply, &tops[start..], &per_weight[start..]);
                stand.search.arrivals = dot(&stand.search.chance, &supply.dropoffs).max(f64::MIN_POSITIVE);
            }
            stand.search.chance_scale = exp(ln_scale);
            let rows: [&[f64]; 3] = [&stand.search.chance, &supply.dropoffs, &stand.cruise.time];
            stand.search.vacant_hours = sum_over(rows, |[chance, freed, hours]| chance * freed * hours);
            let imbalance = ln_scale + ln(stand.search.arrivals) + supply.ln_trips - stand.ln_pickups;
            stand.search.is_held = imbalance < 0.0 && stand.ln_taxis.max(stand.ln_pickups) < LN_FLOOR;
            stand.search.imbalance = if stand.search.is_held { 0.0 } else { imbalance };
        }
    }
}

/// Writes a stand's chances again, over a scale whose logarithm it returns.
#[inline(always)]
fn rescale_chances(stand: &mut Stand, supply: &Supply, tops: &[f64], per_weight: &[f64]) -> f64 {
    supply.drive_cost().write_along(
        &stand.cruise,
        [&stand.ride, &stand.cruise],
        &mut stand.search.chance,
    );
    for ((chance, &freed), top) in stand
        .search
        .chance
        .iter_mut()
        .zip(&*supply.dropoffs)
        .zip(tops)
    {
        *chance = if freed > 0.0 {
            stand.search.utility - *chance - top
        } else {
            f64::NEG_INFINITY
        };
    }
    let ln_scale = largest(&stand.search.chance).max(f64::MIN);
    for (chance, per_weight) in stand.search.chance.iter_mut().zip(per_weight) {
        *chance = exp(*chance - ln_scale) * per_weight;
    }
    ln_scale
}
