//! Collects the `demand` table, within the limit on zones with trips.

use super::zones::Zones;
use crate::formats::message::grouped;
use crate::scenario::Trips;
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;

pub struct Demand<'a> {
    zones: &'a Zones,
    trips: Vec<Trips>,
    has_trips: Vec<bool>,
    zones_with_trips: usize,
}

impl<'a> Demand<'a> {
    pub fn new(zones: &'a Zones) -> Self {
        Self {
            zones,
            trips: Vec::new(),
            has_trips: vec![false; zones.list.len()],
            zones_with_trips: 0,
        }
    }

    pub fn add(&mut self, origin: &str, destination: &str, per_hour: f64) -> Result<(), String> {
        let (origin, destination) = (self.zones.find(origin)?, self.zones.find(destination)?);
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

    /// The trips, and for each zone whether any start or end in it.
    pub fn finish(self) -> Result<(Vec<Trips>, Vec<bool>), String> {
        if self.trips.is_empty() {
            return Err("there are no trips; the demand needs at least one pair above zero".into());
        }
        Ok((self.trips, self.has_trips))
    }
}
