//! Collects tables of demand, within the limit on zones with trips.

use crate::formats::ZoneFinder;
use crate::formats::message::grouped;
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;
use crate::scenario::{Demand, Trips, Zone};

pub struct TripCollector<'a> {
    zones: ZoneFinder<'a>,
    trips: Vec<Trips>,
    /// For each zone, whether a trip of any table so far starts or ends in it.
    pub has_trips: Vec<bool>,
    zones_with_trips: usize,
}

impl<'a> TripCollector<'a> {
    pub fn new(zones: &'a [Zone]) -> Self {
        Self {
            zones: ZoneFinder::new(zones),
            trips: Vec::new(),
            has_trips: vec![false; zones.len()],
            zones_with_trips: 0,
        }
    }

    pub fn add(&mut self, origin: &str, destination: &str, per_hour: f64) -> Result<(), String> {
        let (origin, destination) = (self.zones.one(origin)?, self.zones.one(destination)?);
        // Less than a trip in a hundred million years is rounding left by another program.
        if per_hour < 1e-12 {
            return Ok(());
        }
        for zone in [origin, destination] {
            let had_trips = std::mem::replace(&mut self.has_trips[zone.index()], true);
            self.zones_with_trips += usize::from(!had_trips);
        }
        if self.zones_with_trips > MAX_ZONES_WITH_TRIPS {
            let limit = grouped(MAX_ZONES_WITH_TRIPS);
            return Err(format!(
                "there are more zones with trips than the limit of {limit}; merge small zones"
            ));
        }
        self.trips.push(Trips {
            origin,
            destination,
            per_hour,
        });
        Ok(())
    }

    /// The trips added since the last call.
    pub fn take(&mut self) -> Result<Demand, String> {
        if self.trips.is_empty() {
            return Err("there are no trips; the demand needs at least one pair above zero".into());
        }
        Ok(Demand::new(
            self.has_trips.len(),
            std::mem::take(&mut self.trips),
        ))
    }
}
