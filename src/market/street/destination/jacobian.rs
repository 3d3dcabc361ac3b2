//! How imbalances and fleet hours respond to the logarithms of standing taxis.
//!
//! For one fleet, write `x[s]` for the logarithm of stand `s`'s taxis, `R[s,j]` for its rides to
//! zone `j`, `O[s]` for their sum, `F[j]` for the taxis freed in `j`, `u[s]` for the stand's utility,
//! `t[j,s]` for the hours of the vacant drive, `g` for the worth of an hour and `θ` for the search's
//! dispersion. A freed taxi heads for `s` with the chance `P[j,s] ∝ exp(u[s] - θ g t[j,s] - …)`, so
//!
//! ```text
//! imbalance[s] = ln A[s] - ln O[s],   where A[s] = Σ_j F[j] P[j,s].
//! ```
//!
//! A change `dx` acts first within each zone, where the effects are stored as [`ZoneEffect`]s:
//!
//! ```text
//! dR[s,j] = R[s,j] (dx[s] + Σ_r response[r,j] dx[r])      over the zone's stands r
//! du[s]   = θ d(mean gain of a ride) - queue_slope (dx[s] - d ln O[s]) + (∂u[s]/∂g) dg
//! dg      = d(all takings) / size, or 0 while an hour is worth only its cost
//! ```
//!
//! Between zones it acts through the logit. With `T[j] = Σ_s P[j,s] t[j,s]`, the mean drive from `j`,
//!
//! ```text
//! dP[j,s] = P[j,s] (du[s] - θ t[j,s] dg - dL[j]),   where dL[j] = Σ_s P[j,s] du[s] - θ T[j] dg
//! dA[s]   = A[s] du[s] - θ dg Σ_j F[j] P[j,s] t[j,s] + Σ_j P[j,s] (dF[j] - F[j] dL[j]).
//! ```
//!
//! Vacant hours are `Σ_j F[j] T[j]`, so they change by `Σ_j dF[j] T[j] + Σ_s (detour[s] du[s] -
//! shortening[s] θ dg)`. The matrix is never formed: a product with it is one pass over the stands'
//! rows for `dF` and `dL`, and one for the last sum of `dA`.

use super::{DestinationMarket, Origin, Stand, Supply};
use crate::numeric::{Padded, add_scaled, dot, exp, sum_over, vectorised};

/// The effects of one stand's taxis on a stand of the same zone.
#[derive(Clone, Copy, Default)]
pub(super) struct ZoneEffect {
    pub ln_pickups: f64,
    /// The part of the effect on utility that comes through the wait for a rider.
    pub queue: f64,
    utility: f64,
    /// On the imbalance: directly, and through the vacant taxis that its own choices bring back.
    pub direct: f64,
    pub returning: f64,
    /// On the logarithm of its fleet's hours, leaving out vacant driving.
    hours: f64,
    /// The same with vacant driving, if each new ride brought the fleet's mean drive.
    pub rough_hours: f64,
    worth: f64,
}

/// What the product needs of one stand.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// Turns a change in its share of arrivals into one in its imbalance.
    per_arrival: f64,
    utility_per_worth: f64,
    /// The effect of its utility on the fleet's vacant hours for each trip.
    detour: f64,
    /// What the vacant hours for each trip fall by if an hour of driving costs a unit more of utility.
    shortening: f64,
}

pub(super) struct Jacobian<'a> {
    market: &'a DestinationMarket,
    /// For each origin in turn, a square: a row for each stand affected, a column for each cause.
    pub locals: Vec<ZoneEffect>,
    entries: Vec<Entry>,
    /// By fleet and zone, the mean vacant drive of a taxi freed there.
    mean_drive: Padded,
    origins: Vec<&'a Origin>,
    utility_change: Vec<f64>,
    zone_change: Padded,
}

impl<'a> Jacobian<'a> {
    pub fn new(market: &'a DestinationMarket) -> Self {
        let rows = market.supplies.len() * market.width();
        let mut origins: Vec<&Origin> = market.riders.origins.iter().collect();
        let mut mean_drive = Padded::zeros(rows);
        (market.riders.sharing).sum(&mut origins, &mut mean_drive, |origins, sums| {
            add_drives(origins, sums)
        });
        let parts = (market.riders.sharing).map(&mut origins, |_, origins| {
            differentiate(origins, &market.supplies, &mean_drive)
        });
        let (mut locals, mut entries) = (Vec::new(), Vec::new());
        for (more_locals, more_entries) in parts {
            locals.extend(more_locals);
            entries.extend(more_entries);
        }
        Self {
            market,
            locals,
            utility_change: vec![0.0; entries.len()],
            entries,
            mean_drive,
            origins,
            zone_change: Padded::zeros(2 * rows),
        }
    }

    /// Sets the changes in imbalances and in fleets' excess hours that follow from `change`.
    pub fn multiply(&mut self, change: &[f64], imbalances: &mut [f64], hours: &mut [f64]) {
        let (market, width) = (self.market, self.market.width());
        let worth = self.multiply_within_zones(change, imbalances, hours);
        let mut vacant = vec![0.0; hours.len()];
        let stands = market.stands().zip(&self.entries);
        for (((stand, entry), utility), imbalance) in
            stands.zip(&mut self.utility_change).zip(&mut *imbalances)
        {
            let fleet = stand.fleet.index();
            let dearer = market.supplies[fleet].dispersion() * worth[fleet];
            let by_worth = entry.utility_per_worth * worth[fleet];
            *utility += by_worth;
            *imbalance += by_worth - entry.per_arrival * stand.search.vacant_hours * dearer;
            vacant[fleet] += entry.detour * *utility - entry.shortening * dearer;
        }
        let utility_change = &self.utility_change;
        (market.riders.sharing).sum(
            &mut self.origins,
            &mut self.zone_change,
            |origins, totals| {
                spread_changes(origins, change, utility_change, totals);
            },
        );
        let (freed, log_sums) = self.zone_change.split_at_mut(self.mean_drive.len());
        for (fleet, supply) in market
            .supplies
            .iter()
            .enumerate()
            .filter(|(_, supply)| supply.stands > 0)
        {
            let zones = fleet * width..(fleet + 1) * width;
            let (freed, drives) = (&mut freed[zones.clone()], &self.mean_drive[zones.clone()]);
            hours[fleet] += supply.trips_per_hour_used() * (vacant[fleet] + dot(freed, drives));
            let dearer = supply.dispersion() * worth[fleet];
            let rows = supply.dropoffs.iter().zip(&log_sums[zones]).zip(drives);
            for (freed, ((dropoffs, log_sum), drive)) in freed.iter_mut().zip(rows) {
                *freed -= dropoffs * (log_sum - dearer * drive);
            }
        }
        let gathered = (market.riders.sharing).map(&mut self.origins, |_, origins| {
            gather_changes(origins, freed)
        });
        for ((imbalance, entry), arrivals) in imbalances
            .iter_mut()
            .zip(&self.entries)
            .zip(gathered.iter().flatten())
        {
            *imbalance += entry.per_arrival * arrivals;
        }
    }

    /// Returns the change in the worth of each fleet's hour.
    fn multiply_within_zones(
        &mut self,
        change: &[f64],
        imbalances: &mut [f64],
        hours: &mut [f64],
    ) -> Vec<f64> {
        let mut worth = vec![0.0; hours.len()];
        hours.fill(0.0);
        let mut locals = self.locals.iter();
        for origin in &self.market.riders.origins {
            let changes = &change[origin.first_stand..][..origin.stands.len()];
            for (stand, on) in origin.stands.iter().zip(origin.first_stand..) {
                (imbalances[on], self.utility_change[on]) = (0.0, 0.0);
                for (change, local) in changes.iter().zip(&mut locals) {
                    imbalances[on] += local.direct * change;
                    self.utility_change[on] += local.utility * change;
                    hours[stand.fleet.index()] += local.hours * change;
                    worth[stand.fleet.index()] += local.worth * change;
                }
            }
        }
        worth
    }
}

impl Supply {
    fn trips_per_hour_used(&self) -> f64 {
        exp(self.ln_trips - self.ln_hours)
    }
}

vectorised! {
    fn add_drives(origins: &[&Origin], sums: &mut [f64]) {
        for stand in origins.iter().flat_map(|origin| &origin.stands) {
            let sums = &mut sums[stand.fleet.index() * stand.search.chance.len()..];
            for ((sum, chance), hours) in sums.iter_mut().zip(&*stand.search.chance).zip(&*stand.cruise.time) {
                *sum += stand.search.chance_scale * chance * hours;
            }
        }
    }
}

vectorised! {
    fn differentiate(origins: &[&Origin], supplies: &[Supply], mean_drive: &[f64]) -> (Vec<ZoneEffect>, Vec<Entry>) {
        let (mut locals, mut entries) = (Vec::new(), Vec::new());
        let mut rides = Padded::zeros(mean_drive.len() / supplies.len().max(1));
        for origin in origins {
            for (on, stand) in origin.stands.iter().enumerate() {
                let supply = &supplies[stand.fleet.index()];
                let mean_drive = &mean_drive[stand.fleet.index() * rides.len()..];
                let entry = entry(stand, supply, mean_drive);
                let kept = stand.search.chance_scale * sum_over([&stand.search.chance, &supply.dropoffs], |[chance, freed]| chance * freed * chance);
                for (by, cause) in origin.stands.iter().enumerate() {
                    let own = f64::from(on == by);
                    for ((rides, share), response) in rides.iter_mut().zip(&*stand.destinations).zip(&*cause.response) {
                        *rides = share * (own + response);
                    }
                    let mut local = local(stand, supply, &rides, own);
                    local.returning = entry.per_arrival * (stand.search.pickup_share * dot(&rides, &stand.search.chance) - kept * local.utility);
                    local.rough_hours += supply.trips_per_hour_used() * stand.search.pickup_share * supply.vacant_hours * local.ln_pickups;
                    locals.push(local);
                }
                entries.push(entry);
            }
        }
        (locals, entries)
    }
}

#[inline(always)]
fn entry(stand: &Stand, supply: &Supply, mean_drive: &[f64]) -> Entry {
    let rows: [&[f64]; 4] = [
        &stand.search.chance,
        &supply.dropoffs,
        &stand.cruise.time,
        mean_drive,
    ];
    Entry {
        per_arrival: 1.0 / stand.search.arrivals,
        utility_per_worth: -supply.dispersion() * stand.ride_hours
            - stand.search.queue_slope / supply.worth.max(1e-100),
        detour: stand.search.chance_scale
            * sum_over(rows, |[chance, freed, hours, mean]| {
                chance * freed * (hours - mean)
            }),
        shortening: stand.search.chance_scale
            * sum_over(rows, |[chance, freed, hours, mean]| {
                chance * freed * hours * (hours - mean)
            }),
    }
}

/// The effects on a stand whose rides change by `rides` for each of its pick-ups.
#[inline(always)]
fn local(stand: &Stand, supply: &Supply, rides: &[f64], own: f64) -> ZoneEffect {
    let ln_pickups = sum_over([rides], |[rides]| rides);
    let (hours, km) = (dot(rides, &stand.ride.time), dot(rides, &stand.ride.length));
    let takings = supply.takings();
    let mean_gain = (takings.per_hour - supply.worth) * (hours - stand.ride_hours * ln_pickups)
        + takings.per_km * (km - stand.ride_km * ln_pickups);
    let queue = stand.search.queue_slope * (own - ln_pickups);
    let utility = supply.dispersion() * mean_gain - queue;
    let earned = takings.per_trip * ln_pickups + takings.per_hour * hours + takings.per_km * km;
    let earns_more_than_cost = f64::from(supply.worth > supply.fleet.cost.per_hour);
    let hours = supply.trips_per_hour_used() * stand.search.pickup_share * hours
        + own * exp(stand.ln_taxis - supply.ln_hours);
    ZoneEffect {
        ln_pickups,
        queue,
        utility,
        direct: utility - ln_pickups,
        returning: 0.0,
        hours,
        rough_hours: hours,
        worth: earns_more_than_cost * exp(stand.ln_pickups) * earned / supply.fleet.size,
    }
}

vectorised! {
    /// Adds to `totals` the changes in drop-offs, and after them those in each zone's log-sum.
    fn spread_changes(origins: &[&Origin], change: &[f64], utility_change: &[f64], totals: &mut [f64]) {
        let (dropoffs, log_sums) = totals.split_at_mut(totals.len() / 2);
        let mut shared = Padded::zeros(origins.first().map_or(0, |origin| origin.demand.len()));
        for origin in origins {
            shared.fill(0.0);
            for (stand, change) in origin.stands.iter().zip(&change[origin.first_stand..]) {
                add_scaled(&mut shared, *change, &stand.response);
            }
            for (stand, index) in origin.stands.iter().zip(origin.first_stand..) {
                let (start, own, part) = (stand.fleet.index() * shared.len(), change[index], stand.search.pickup_share);
                for ((total, share), shared) in dropoffs[start..].iter_mut().zip(&*stand.destinations).zip(&*shared) {
                    *total += part * share * (own + shared);
                }
                add_scaled(&mut log_sums[start..], stand.search.chance_scale * utility_change[index], &stand.search.chance);
            }
        }
    }
}

vectorised! {
    fn gather_changes(origins: &[&Origin], freed: &[f64]) -> Vec<f64> {
        let mut arrivals = Vec::with_capacity(2 * origins.len());
        for stand in origins.iter().flat_map(|origin| &origin.stands) {
            arrivals.push(dot(&stand.search.chance, &freed[stand.fleet.index() * stand.search.chance.len()..]));
        }
        arrivals
    }
}
