//! Driving speeds in each zone, from the trips that start or end there.

use std::collections::HashMap;

use crate::scenario::ZoneId;

/// A trip outside these bounds comes from a meter that was left running or never started.
const KMH: std::ops::RangeInclusive<f64> = 3.0..=130.0;
const HOURS: std::ops::RangeInclusive<f64> = 0.015..=4.0;
/// A longer trip is mostly driven elsewhere, and counts only as much as one of this length.
const LOCAL_KM: f64 = 5.0;
/// The city's mean counts as this much driving in every zone, which steadies zones with few trips.
const PRIOR_KM: f64 = 50.0;
/// Only between zones as near as this is a bridge looked for.
const NEAR_KM: f64 = 8.0;
const FEWEST_TRIPS: f64 = 10.0;

#[derive(Clone, Copy, Debug, Default)]
struct Driven {
    km: f64,
    hours: f64,
}

/// The rides between two zones, both ways.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timed {
    pub rides: f64,
    /// Of the mean ride.
    pub hours: f64,
}

#[derive(Clone, Debug)]
pub struct Speeds {
    /// The earlier zone first.
    near_pairs: HashMap<(ZoneId, ZoneId), Timed>,
    zones: Vec<Driven>,
    city: Driven,
    trips: f64,
}

impl Speeds {
    pub fn new(zones: usize) -> Self {
        Self {
            zones: vec![Driven::default(); zones],
            city: Driven::default(),
            near_pairs: HashMap::new(),
            trips: 0.0,
        }
    }

    /// Ignores a trip that cannot be right. Where times are rounded, `hours` is out by up to
    /// `rounding`; the errors cancel only if the trips that seem to take no time count too.
    /// `direct_km` is between the zones.
    pub fn add(
        &mut self,
        ends: [ZoneId; 2],
        trips: f64,
        [km, direct_km]: [f64; 2],
        hours: f64,
        rounding: f64,
    ) {
        let (least, most) = ((hours - rounding).max(0.0), hours + rounding);
        let is_possible = (0.0..=*HOURS.end()).contains(&hours)
            && most >= *HOURS.start()
            && km / most <= *KMH.end()
            && km / least >= *KMH.start();
        if !is_possible {
            return;
        }
        let weight = trips * (LOCAL_KM / km).min(1.0);
        let add = |driven: &mut Driven| {
            driven.km += weight * km;
            driven.hours += weight * hours;
        };
        add(&mut self.city);
        ends.iter()
            .for_each(|end| add(&mut self.zones[end.index()]));
        self.trips += trips;
        if ends[0] != ends[1] && direct_km <= NEAR_KM && trips > 0.0 {
            let timed = self
                .near_pairs
                .entry((ends[0].min(ends[1]), ends[0].max(ends[1])))
                .or_default();
            timed.rides += trips;
            timed.hours += (hours - timed.hours) * trips / timed.rides;
        }
    }

    /// Those of zones that lie near each other.
    pub fn pairs(&self) -> impl Iterator<Item = ((ZoneId, ZoneId), Timed)> {
        self.near_pairs.iter().map(|(&pair, &timed)| (pair, timed))
    }

    /// The trips that the speeds rest on.
    pub fn trips(&self) -> f64 {
        self.trips
    }

    /// `None` when too few trips were timed.
    pub fn city_kmh(&self) -> Option<f64> {
        let kmh = self.city.km / self.city.hours;
        (self.trips >= FEWEST_TRIPS && kmh <= *KMH.end()).then_some(kmh)
    }

    pub fn zone_kmh(&self, zone: ZoneId) -> Option<f64> {
        let driven = self.zones[zone.index()];
        Some((driven.km + PRIOR_KM) / (driven.hours + PRIOR_KM / self.city_kmh()?))
    }
}
