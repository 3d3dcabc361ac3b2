//! What a design must satisfy, whichever objective ranks it.

use crate::equilibrium::Measures;
use crate::scenario::{Design, FleetId, ZoneId};

/// The default constrains nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Constraints {
    /// The longest mean wait of any zone that has taxis.
    pub max_wait_h: Option<f64>,
    /// The most zones that may be left with no taxi.
    pub max_zones_without_taxis: Option<usize>,
    /// The least profit per taxi-hour of each listed fleet, while it has taxis in the market.
    pub min_profit: Vec<(FleetId, f64)>,
    /// Zones that a fleet's area must hold.
    pub required: Vec<(FleetId, ZoneId)>,
    /// Zones that a fleet's area must not hold.
    pub forbidden: Vec<(FleetId, ZoneId)>,
}

/// One constraint that a design fails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breach {
    Wait {
        limit_h: f64,
        found_h: f64,
    },
    ZonesWithoutTaxis {
        limit: usize,
        found: usize,
    },
    Profit {
        fleet: FleetId,
        limit: f64,
        found: f64,
    },
    LacksZone {
        fleet: FleetId,
        zone: ZoneId,
    },
    HoldsZone {
        fleet: FleetId,
        zone: ZoneId,
    },
}

impl Breach {
    /// Positive, and free of units so that different breaches add up: a zone counts as 1.
    fn size(&self) -> f64 {
        match *self {
            Self::Wait { limit_h, found_h } => 1.0 - limit_h / found_h,
            Self::ZonesWithoutTaxis { limit, found } => (found - limit) as f64,
            Self::Profit { limit, found, .. } => {
                (limit - found) / (limit - found + limit.abs().max(1.0))
            }
            Self::LacksZone { .. } | Self::HoldsZone { .. } => 1.0,
        }
    }
}

impl Constraints {
    /// The constraints that a solved design fails. A fleet that is left out fails none.
    pub fn breaches(&self, design: &Design, measures: &Measures) -> Vec<Breach> {
        let mut breaches = Vec::new();
        let found_h = measures.longest_wait_h;
        if let Some(limit_h) = self.max_wait_h.filter(|&limit| found_h > limit) {
            breaches.push(Breach::Wait { limit_h, found_h });
        }
        let found = measures.zones_without_taxis;
        if let Some(limit) = self.max_zones_without_taxis.filter(|&limit| found > limit) {
            breaches.push(Breach::ZonesWithoutTaxis { limit, found });
        }
        for &(fleet, limit) in &self.min_profit {
            let profit = measures.profit_per_taxi_hour[fleet.index()];
            if let Some(found) = profit.filter(|&found| found < limit) {
                breaches.push(Breach::Profit {
                    fleet,
                    limit,
                    found,
                });
            }
        }
        let holds = |fleet, zone| design.area(fleet).map(|area| area.contains(zone));
        for &(fleet, zone) in &self.required {
            if holds(fleet, zone) == Some(false) {
                breaches.push(Breach::LacksZone { fleet, zone });
            }
        }
        for &(fleet, zone) in &self.forbidden {
            if holds(fleet, zone) == Some(true) {
                breaches.push(Breach::HoldsZone { fleet, zone });
            }
        }
        breaches
    }

    /// How far a design is from meeting the constraints; zero when it meets them.
    pub fn shortfall(&self, design: &Design, measures: &Measures) -> f64 {
        let breaches = self.breaches(design, measures);
        breaches.iter().fold(0.0, |sum, breach| sum + breach.size())
    }
}
