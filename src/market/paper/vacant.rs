//! Where freed taxis go [23], and the hours that each fleet spends [27].
//!
//! A taxi freed in zone `j` picks a stand in proportion to `search_weight * access[j]`. The rows are scaled
//! so that each zone's likeliest stand has weight 1, and made again before a sum can underflow.

use super::choice::TINY;
use super::{Origin, PaperMarket, Stand};
use crate::market::price::Price;
use crate::numeric::{Padded, add_scaled, dot, exp, largest, ln, sum_over, vectorised};
use crate::scenario::{Fare, Fleet, RunningCost};

/// A zone's sum of weights under which the rows are made again.
const LEAST_SUM: f64 = 1e-60;

/// In hours; over a year.
const LONGEST_TAXI_WAIT: f64 = 1e4;
/// Beyond this, the last digit of a taxi's wait moves the balance by more than its tolerance.
const LARGEST_UTILITY: f64 = 3e5;

/// One fleet's side of the market.
#[derive(Clone)]
pub struct Supply {
    pub size: f64,
    pub fare: Fare,
    pub cost: RunningCost,
    pub(super) dispersion: f64,
    pub open_stands: usize,
    pub trips: f64,
    pub occupied_hours: f64,
    pub occupied_km: f64,
    pub vacant_hours: f64,
    pub standing_hours: f64,
    pub(super) dropoffs: Padded,
    /// The sum of the stands' weights, by the zone where a taxi was freed.
    pub(super) weight_sum: Padded,
    /// Drop-offs over that sum.
    pub(super) freed_per_weight: Padded,
    /// What was divided out of the weights: a part for each zone, and a part for all.
    pub(super) ln_zone_scale: Padded,
    pub(super) ln_scale: f64,
    pub(super) factored: bool,
}

impl Supply {
    pub(super) fn new(fleet: &Fleet, zones: usize) -> Self {
        Self {
            size: fleet.size,
            fare: fleet.charged_fare(),
            cost: fleet.cost,
            dispersion: fleet.search_dispersion,
            open_stands: 0,
            trips: 0.0,
            occupied_hours: 0.0,
            occupied_km: 0.0,
            vacant_hours: 0.0,
            standing_hours: 0.0,
            dropoffs: Padded::zeros(zones),
            weight_sum: Padded::zeros(zones),
            freed_per_weight: Padded::zeros(zones),
            ln_zone_scale: Padded::zeros(zones),
            ln_scale: 0.0,
            factored: false,
        }
    }

    pub(super) fn hours(&self) -> f64 {
        self.occupied_hours + self.vacant_hours + self.standing_hours
    }

    /// The logarithm of hours over size; zero for a fleet that idles.
    pub(super) fn excess_hours(&self) -> f64 {
        if self.open_stands == 0 {
            return 0.0;
        }
        (self.hours() / self.size).ln()
    }

    /// Fare less running cost.
    pub(super) fn margin(&self) -> Price {
        Price {
            per_trip: self.fare.base,
            per_hour: self.fare.per_hour - self.cost.per_hour,
            per_km: self.fare.per_km - self.cost.per_km,
        }
    }

    /// The cost of driving vacant, as the exponent of the search counts it.
    pub(super) fn drive_cost(&self) -> Price {
        Price {
            per_trip: 0.0,
            per_hour: self.dispersion * self.cost.per_hour,
            per_km: self.dispersion * self.cost.per_km,
        }
    }

    pub(super) fn utility(&self, ride_profit: f64, taxi_wait: f64) -> f64 {
        self.dispersion * (ride_profit - self.cost.per_hour * taxi_wait)
    }

    /// The longest that the fleet's taxis wait for a customer before they count as idle.
    pub(super) fn longest_wait(&self) -> f64 {
        LONGEST_TAXI_WAIT.min(LARGEST_UTILITY / (self.dispersion * self.cost.per_hour))
    }

    /// Whether a stand has so few customers that it counts as having none.
    pub(super) fn is_futile(&self, stand: &Stand) -> bool {
        stand.standing_taxis.min(self.size) > stand.pickups * self.longest_wait()
    }

    fn underflows(&self) -> bool {
        let faint = |(&sum, &freed): (&f64, &f64)| freed > 0.0 && sum < LEAST_SUM;
        self.weight_sum.iter().zip(&*self.dropoffs).any(faint)
    }
}

impl PaperMarket {
    /// Sets each open stand's imbalance and each fleet's hours.
    pub(super) fn search_for_customers(&mut self) {
        self.rate_stands();
        self.sum_weights();
        for supply in &mut self.supplies {
            supply.factored = !supply.underflows();
        }
        if self.supplies.iter().any(|supply| !supply.factored) {
            self.sum_weights();
        }
        for supply in &mut self.supplies {
            let freed = supply.dropoffs.iter().zip(&*supply.weight_sum);
            for (ratio, (freed, sum)) in supply.freed_per_weight.iter_mut().zip(freed) {
                *ratio = freed / (sum + TINY);
            }
        }
        let mut hours = vec![0.0; self.supplies.len()];
        self.sharing
            .sum(&mut self.origins, &mut hours, |origins, hours| {
                count_arrivals(origins, &self.supplies, hours);
            });
        for (supply, hours) in self.supplies.iter_mut().zip(hours) {
            supply.vacant_hours = hours;
        }
    }

    /// Adds the vacant taxis that drive to a stand, by the zone where they were freed.
    pub(super) fn add_vacant_trips(&self, stand: &Stand, trips: &mut [f64]) {
        let freed = &self.supply(stand.fleet).freed_per_weight;
        for ((trips, access), freed) in trips.iter_mut().zip(&*stand.access).zip(freed.iter()) {
            *trips += stand.search_weight * access * freed;
        }
    }

    /// The kilometres that taxis drive vacant to a stand.
    pub(super) fn vacant_km(&self, stand: &Stand) -> f64 {
        let freed = &self.supply(stand.fleet).freed_per_weight;
        let rows: [&[f64]; 3] = [&stand.access, freed, &stand.cruise.length];
        stand.search_weight * sum_over(rows, |[access, freed, km]| access * freed * km)
    }

    fn rate_stands(&mut self) {
        for supply in &mut self.supplies {
            supply.open_stands = 0;
            (supply.trips, supply.standing_hours) = (0.0, 0.0);
            (supply.occupied_hours, supply.occupied_km) = (0.0, 0.0);
        }
        for stand in self.origins.iter_mut().flat_map(Origin::open_stands_mut) {
            let supply = &mut self.supplies[stand.fleet.index()];
            stand.ride_profit =
                supply
                    .margin()
                    .mean(stand.pickups, stand.ride_hours, stand.ride_km);
            stand.utility = supply.utility(stand.ride_profit, stand.taxi_wait());
            supply.open_stands += 1;
            supply.trips += stand.pickups;
            supply.standing_hours += stand.standing_taxis;
            supply.occupied_hours += stand.ride_hours;
            supply.occupied_km += stand.ride_km;
        }
    }

    /// The first half of factoring.
    fn scale_zones(&mut self) {
        let width = Padded::length_for(self.zones);
        let mut tops = Padded::zeros(self.supplies.len() * width);
        (self.sharing).largest(&mut self.origins, &mut tops, |origins, tops| {
            price_drives(origins, &self.supplies, tops);
        });
        for (supply, tops) in self.supplies.iter_mut().zip(tops.chunks(width.max(1))) {
            if !supply.factored {
                supply.ln_zone_scale.copy_from_slice(tops);
            }
        }
    }

    fn sum_weights(&mut self) {
        if self.supplies.iter().any(|supply| !supply.factored) {
            self.scale_zones();
            self.sharing.map(&mut self.origins, |_, origins| {
                factor(origins, &self.supplies)
            });
        }
        for supply in &mut self.supplies {
            supply.factored = true;
            supply.ln_scale = f64::NEG_INFINITY;
        }
        for stand in self.origins.iter().flat_map(Origin::open_stands) {
            let top = &mut self.supplies[stand.fleet.index()].ln_scale;
            *top = top.max(stand.utility + stand.ln_access_scale);
        }
        let width = Padded::length_for(self.zones);
        let mut sums = Padded::zeros(self.supplies.len() * width);
        self.sharing
            .sum(&mut self.origins, &mut sums, |origins, sums| {
                add_weights(origins, &self.supplies, sums);
            });
        for (supply, row) in self.supplies.iter_mut().zip(sums.chunks(width.max(1))) {
            supply.weight_sum.copy_from_slice(row);
        }
    }
}

impl Stand {
    fn ln_search_weight(&self, supply: &Supply) -> f64 {
        self.utility + self.ln_access_scale - supply.ln_scale
    }
}

vectorised! {
    /// Leaves the drive's cost in each stand's `access`, and in `tops` each zone's best exponent.
    fn price_drives(origins: &mut [Origin], supplies: &[Supply], tops: &mut [f64]) {
        for stand in origins.iter_mut().flat_map(Origin::open_stands_mut) {
            let supply = &supplies[stand.fleet.index()];
            if supply.factored {
                continue;
            }
            let mut drive_cost = std::mem::take(&mut stand.access);
            stand.price(&stand.cruise, supply.drive_cost(), &mut drive_cost);
            for (top, drive_cost) in tops[stand.fleet.index() * drive_cost.len()..].iter_mut().zip(&*drive_cost) {
                let exponent = stand.utility - drive_cost;
                *top = if exponent > *top { exponent } else { *top };
            }
            stand.access = drive_cost;
        }
    }
}

vectorised! {
    fn factor(origins: &mut [Origin], supplies: &[Supply]) {
        for stand in origins.iter_mut().flat_map(Origin::open_stands_mut) {
            let supply = &supplies[stand.fleet.index()];
            if supply.factored {
                continue;
            }
            for (access, scale) in stand.access.iter_mut().zip(&*supply.ln_zone_scale) {
                *access = -*access - scale;
            }
            let top = largest(&stand.access);
            for access in stand.access.iter_mut() {
                *access = exp(*access - top);
            }
            stand.ln_access_scale = top;
        }
    }
}

vectorised! {
    fn add_weights(origins: &mut [Origin], supplies: &[Supply], sums: &mut [f64]) {
        for stand in origins.iter_mut().flat_map(Origin::open_stands_mut) {
            stand.search_weight = exp(stand.ln_search_weight(&supplies[stand.fleet.index()]));
            add_scaled(&mut sums[stand.fleet.index() * stand.access.len()..], stand.search_weight, &stand.access);
        }
    }
}

vectorised! {
    fn count_arrivals(origins: &mut [Origin], supplies: &[Supply], hours: &mut [f64]) {
        for stand in origins.iter_mut().flat_map(Origin::open_stands_mut) {
            let supply = &supplies[stand.fleet.index()];
            stand.arrivals_per_weight = dot(&stand.access, &supply.freed_per_weight).max(TINY);
            stand.imbalance = stand.ln_search_weight(supply) + ln(stand.arrivals_per_weight) - ln(stand.pickups);
            let rows: [&[f64]; 3] = [&stand.access, &supply.freed_per_weight, &stand.cruise.time];
            hours[stand.fleet.index()] += stand.search_weight * sum_over(rows, |[access, freed, time]| access * freed * time);
        }
    }
}
