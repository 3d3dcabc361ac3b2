//! How imbalances and fleet hours respond to the logarithms of standing taxis.
//!
//! For one fleet, write `x[s]` for the logarithm of stand `s`'s taxis, `R[s,j]` for its rides to
//! zone `j`, `O[s]` for their sum, `D[j]` for its zone's demand and `b1`, `b2` for the mode and type
//! dispersions. A customer's wait `W[s]` is in proportion to `exp(-x[s])` [22], so the logarithm of
//! the stand's weight in the choice among fleets changes by `dw[s] = b2 value_of_waiting W[s] dx[s]`.
//! With `R[j]` for the rides of all the zone's stands `r`, the nested logit [5]-[10] gives
//!
//! ```text
//! dR[s,j] = R[s,j] (dw[s] - k[j] Σ_r R[r,j] dw[r]),   where k[j] = (1 - b1/b2) / R[j] + b1/b2 / D[j].
//! ```
//!
//! The change `du[s]` in the stand's utility follows from those in its rides' mean profit and in
//! its taxis' wait `exp(x[s]) / O[s]`. These effects within a zone are stored as [`ZoneEffect`]s.
//!
//! The `F[j]` taxis freed in `j` pick a stand in proportion to `exp(u[s]) access[s,j]` [23]. With
//! `S[j]` for the sum of those weights, `imbalance[s] = u[s] + ln B[s] - ln O[s]`, where
//!
//! ```text
//! B[s] = Σ_j access[s,j] F[j] / S[j],   dB[s] = Σ_j access[s,j] (dF[j] - F[j] dS[j] / S[j]) / S[j].
//! ```
//!
//! Vacant hours change by `dF[j]` times the mean drive from `j`, and by `du[s]` times what the drives
//! to `s` exceed that mean. The matrix is never formed: a product with it is one pass over the
//! stands' rows for each of `dF`, `dS` and `dB`.

use super::choice::TINY;
use super::{Origin, PaperMarket, Stand, Supply};
use crate::numeric::{Padded, Sharing, add_scaled, dot, sum_over, vectorised};
use crate::scenario::Travellers;

/// The effect of stand `by` on stand `on` of the same zone. Stands are numbered as the open ones.
struct ZoneEffect {
    on: usize,
    by: usize,
    ln_pickups: f64,
    utility: f64,
    /// On the occupied and standing hours of `on`.
    hours: f64,
}

/// What the product needs of one open stand.
pub(super) struct Entry<'a> {
    pub stand: &'a Stand,
    /// The effect of its standing taxis on its own imbalance.
    pub own_effect: f64,
    /// Their effect on its fleet's hours, if freed taxis chose their stands as before.
    pub own_hours: f64,
    /// Their effect on the logarithm of its weight in the choice among fleets.
    wait_effect: f64,
    /// The effect of its utility on its fleet's vacant hours.
    vacant_hours: f64,
}

/// An origin with open stands, and the number of its first one.
struct OpenOrigin<'a> {
    origin: &'a Origin,
    first: usize,
    count: usize,
}

pub(super) struct Jacobian<'a> {
    pub entries: Vec<Entry<'a>>,
    locals: Vec<ZoneEffect>,
    open_origins: Vec<OpenOrigin<'a>>,
    pub supplies: &'a [Supply],
    sharing: Sharing,
    width: usize,
    /// For each fleet and zone: one over the sum of weights, and a freed taxi's mean drive.
    per_sum: Padded,
    mean_drive: Padded,
    /// Changes, by stand and by fleet and zone.
    utility_change: Vec<f64>,
    zone_change: Padded,
}

impl PaperMarket {
    pub(super) fn jacobian(&mut self) -> Jacobian<'_> {
        let nesting = self.travellers.mode_dispersion / self.travellers.type_dispersion;
        self.sharing
            .for_each(&mut self.origins, |origin| respond(origin, nesting));
        let width = Padded::length_for(self.zones);
        let rows = self.supplies.len() * width;
        let mut per_sum = Padded::zeros(rows);
        let sums = self
            .supplies
            .iter()
            .flat_map(|supply| supply.weight_sum.iter());
        for (per_sum, sum) in per_sum.iter_mut().zip(sums) {
            *per_sum = if *sum > 0.0 { 1.0 / (sum + TINY) } else { 0.0 };
        }
        let mut mean_drive = Padded::zeros(rows);
        self.sharing
            .sum(&mut self.origins, &mut mean_drive, add_drives);
        for (drive, per_sum) in mean_drive.iter_mut().zip(&*per_sum) {
            *drive *= per_sum;
        }
        let (mut open_origins, mut first) = (Vec::with_capacity(self.origins.len()), 0);
        for origin in &self.origins {
            let count = origin.open_stands().count();
            open_origins.extend((count > 0).then_some(OpenOrigin {
                origin,
                first,
                count,
            }));
            first += count;
        }
        let parts = self.sharing.map(&mut open_origins, |_, open_origins| {
            differentiate(
                open_origins,
                &self.supplies,
                &self.travellers,
                [&per_sum, &mean_drive],
            )
        });
        let joined = parts.into_iter().reduce(|(mut entries, mut locals), more| {
            entries.extend(more.0);
            locals.extend(more.1);
            (entries, locals)
        });
        let (entries, locals) = joined.unwrap_or_default();
        Jacobian {
            utility_change: vec![0.0; entries.len()],
            entries,
            locals,
            open_origins,
            supplies: &self.supplies,
            sharing: self.sharing,
            width,
            per_sum,
            mean_drive,
            zone_change: Padded::zeros(2 * rows),
        }
    }
}

impl Jacobian<'_> {
    /// Sets the changes in imbalances and in fleets' excess hours that follow from `change`.
    pub fn multiply(&mut self, change: &[f64], imbalances: &mut [f64], hours: &mut [f64]) {
        imbalances.fill(0.0);
        hours.fill(0.0);
        self.utility_change.fill(0.0);
        for local in &self.locals {
            let by = change[local.by];
            self.utility_change[local.on] += local.utility * by;
            imbalances[local.on] += (local.utility - local.ln_pickups) * by;
            let entry = &self.entries[local.on];
            hours[entry.stand.fleet.index()] +=
                (local.hours + entry.vacant_hours * local.utility) * by;
        }
        let (entries, utility_change) = (&self.entries, &self.utility_change);
        self.sharing.sum(
            &mut self.open_origins,
            &mut self.zone_change,
            |open_origins, totals| {
                spread_changes(open_origins, entries, change, utility_change, totals);
            },
        );
        let (dropoffs, sums) = self.zone_change.split_at_mut(self.per_sum.len());
        for (fleet, supply) in self.supplies.iter().enumerate() {
            let zones = fleet * self.width..(fleet + 1) * self.width;
            let freed = &mut dropoffs[zones.clone()];
            if supply.open_stands > 0 {
                hours[fleet] += dot(freed, &self.mean_drive[zones.clone()]);
                hours[fleet] /= supply.hours();
            }
            let sums = sums[zones.clone()].iter().zip(&self.per_sum[zones]);
            for ((freed, ratio), (sum, per_sum)) in
                freed.iter_mut().zip(&*supply.freed_per_weight).zip(sums)
            {
                *freed = (*freed - ratio * sum) * per_sum;
            }
        }
        self.sharing.map(imbalances, |first, imbalances| {
            gather_changes(&entries[first..], dropoffs, imbalances);
        });
    }
}

vectorised! {
    /// With one open stand, `response` is the change in its rides per change in its log weight.
    /// With more, it is the part of all rides' change that each ride gives back.
    fn respond(origin: &mut Origin, nesting: f64) {
        let response = &mut origin.response[..];
        response.fill(0.0);
        let mut open = 0;
        for stand in origin.stands.iter().filter(|stand| stand.open) {
            add_scaled(response, 1.0, &stand.rides);
            open += 1;
        }
        let pairs = response.iter_mut().zip(origin.demand.iter());
        match open {
            0 => {}
            1 => for (rides, demand) in pairs {
                *rides *= nesting * (demand - *rides) / (demand + TINY);
            },
            _ => for (rides, demand) in pairs {
                *rides = ((1.0 - nesting) * demand + nesting * *rides) / (*rides * demand + TINY);
            },
        }
    }
}

vectorised! {
    fn add_drives(origins: &mut [Origin], totals: &mut [f64]) {
        for stand in origins.iter().flat_map(Origin::open_stands) {
            let totals = &mut totals[stand.fleet.index() * stand.access.len()..];
            for ((total, access), time) in totals.iter_mut().zip(&*stand.access).zip(&*stand.cruise.time) {
                *total += stand.search_weight * access * time;
            }
        }
    }
}

vectorised! {
    fn differentiate<'a>(open_origins: &[OpenOrigin<'a>], supplies: &[Supply], travellers: &Travellers, by_zone: [&[f64]; 2]) -> (Vec<Entry<'a>>, Vec<ZoneEffect>) {
        let [per_sum, mean_drive] = by_zone;
        let (mut entries, mut locals) = (Vec::with_capacity(2 * open_origins.len()), Vec::with_capacity(4 * open_origins.len()));
        let width = per_sum.len() / supplies.len().max(1);
        let mut scratch = Padded::zeros(width);
        let per_wait = travellers.type_dispersion * travellers.value_of_waiting;
        for &OpenOrigin { origin, first, count } in open_origins {
            for (stand, on) in origin.open_stands().zip(first..) {
                let supply = &supplies[stand.fleet.index()];
                let zones = stand.fleet.index() * width..;
                let (per_sum, mean_drive) = (&per_sum[zones.clone()], &mean_drive[zones]);
                let freed: &[f64] = &supply.freed_per_weight;
                for (rival, by) in origin.open_stands().zip(first..) {
                    let rides: &[f64] = if count == 1 {
                        &origin.response
                    } else {
                        let own = f64::from(on == by);
                        let rows = stand.rides.iter().zip(&*rival.rides).zip(&*origin.response);
                        for (change, ((rides, rival), response)) in scratch.iter_mut().zip(rows) {
                            *change = rides * (own - rival * response);
                        }
                        &scratch
                    };
                    let wait_effect = per_wait * rival.customer_wait;
                    let local = local_effect(stand, supply, rides, wait_effect, on, by);
                    if on == by {
                        let kept = sum_over([&stand.access, freed, per_sum], |[access, freed, per_sum]| access * freed * (access * per_sum));
                        let returning = sum_over([&stand.access, rides, per_sum], |[access, rides, per_sum]| access * per_sum * rides);
                        let detour = sum_over([&stand.access, freed, &stand.cruise.time, mean_drive], |[access, freed, time, mean]| access * freed * (time - mean));
                        entries.push(Entry {
                            stand,
                            own_effect: local.utility * (1.0 - stand.search_weight * kept / stand.arrivals_per_weight) - local.ln_pickups
                                + wait_effect * returning / stand.arrivals_per_weight,
                            own_hours: (local.hours + wait_effect * dot(rides, mean_drive)) / supply.hours(),
                            wait_effect,
                            vacant_hours: stand.search_weight * detour,
                        });
                    }
                    locals.push(local);
                }
            }
        }
        (entries, locals)
    }
}

/// The effect on a stand whose rides change by `rides` times `scale`.
#[inline(always)]
fn local_effect(
    stand: &Stand,
    supply: &Supply,
    rides: &[f64],
    scale: f64,
    on: usize,
    by: usize,
) -> ZoneEffect {
    let trips = scale * sum_over([rides], |[rides]| rides);
    let hours = scale * dot(rides, &stand.ride.time);
    let km = scale * dot(rides, &stand.ride.length);
    let margin = supply.margin();
    let profit = margin.per_hour * hours
        + margin.per_km * km
        + (margin.per_trip - stand.ride_profit) * trips;
    let (own, ln_pickups) = (f64::from(on == by), trips / stand.pickups);
    ZoneEffect {
        on,
        by,
        ln_pickups,
        utility: supply.utility(
            profit / stand.pickups,
            stand.taxi_wait() * (own - ln_pickups),
        ),
        hours: hours + own * stand.standing_taxis,
    }
}

vectorised! {
    /// Adds to `totals` the changes in drop-offs, and after them those in the sums of weights.
    fn spread_changes(open_origins: &[OpenOrigin], entries: &[Entry], change: &[f64], utility_change: &[f64], totals: &mut [f64]) {
        let (dropoffs, sums) = totals.split_at_mut(totals.len() / 2);
        let width = open_origins.first().map_or(0, |open_origin| open_origin.origin.response.len());
        let mut given_back = Padded::zeros(width);
        for open_origin in open_origins {
            let stands = open_origin.first..open_origin.first + open_origin.count;
            if open_origin.count > 1 {
                given_back.fill(0.0);
                for (entry, change) in entries[stands.clone()].iter().zip(&change[stands.clone()]) {
                    add_scaled(&mut given_back, entry.wait_effect * change, &entry.stand.rides);
                }
            }
            for index in stands {
                let Entry { stand, wait_effect, .. } = entries[index];
                let start = stand.fleet.index() * width;
                let weight_change = wait_effect * change[index];
                if open_origin.count > 1 {
                    let rows = stand.rides.iter().zip(&*given_back).zip(&*open_origin.origin.response);
                    for (total, ((rides, all), response)) in dropoffs[start..].iter_mut().zip(rows) {
                        *total += rides * (weight_change - all * response);
                    }
                } else {
                    add_scaled(&mut dropoffs[start..], weight_change, &open_origin.origin.response);
                }
                add_scaled(&mut sums[start..], stand.search_weight * utility_change[index], &stand.access);
            }
        }
    }
}

vectorised! {
    fn gather_changes(entries: &[Entry], freed_change: &[f64], imbalances: &mut [f64]) {
        for (imbalance, Entry { stand, .. }) in imbalances.iter_mut().zip(entries) {
            let freed = &freed_change[stand.fleet.index() * stand.access.len()..];
            *imbalance += dot(&stand.access, freed) / stand.arrivals_per_weight;
        }
    }
}
