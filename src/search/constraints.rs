//! What a design must satisfy, whichever objective ranks it.

use super::SearchError;
use crate::equilibrium::Measures;

use crate::scenario::{Area, City, Design, FleetId, Scenario, Segment, ZoneId};

/// The default constrains nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Constraints {
    /// The least coverage of the city or of groups.
    pub min_coverage: Vec<CoverageLimit>,
    /// The limits on coverage hold for each period, and not only for the day.
    pub every_period: bool,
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

/// The least share of trips for which a taxi must come within the target wait.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CoverageLimit {
    pub segment: Segment,
    pub share: f64,
}

impl CoverageLimit {
    pub(super) fn check(&self, scenario: &Scenario) -> Result<(), SearchError> {
        if !(0.0..=1.0).contains(&self.share) {
            return Err(SearchError::NotAShare);
        }
        let has_trips = |&zone: &ZoneId| scenario.demand().trips_from(zone) > 0.0;
        match self.segment.group().map(|group| scenario.city.group(group)) {
            Some(group) if !group.zones.iter().any(has_trips) => {
                Err(SearchError::GroupWithoutTrips(group.name.clone()))
            }
            _ => Ok(()),
        }
    }
}

/// One constraint that a design fails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breach {
    Coverage {
        limit: CoverageLimit,
        found: f64,
        /// `found` is that of the worst period.
        every_period: bool,
    },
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
            Self::Coverage { limit, found, .. } => limit.share - found,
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
    /// The zones that the fleet's area may hold.
    pub fn allowed(&self, city: &City, fleet: FleetId) -> Area {
        let mut allowed = Area::all(city);
        let forbidden = self.forbidden.iter().filter(|rule| rule.0 == fleet);
        forbidden.for_each(|&(_, zone)| allowed.remove(zone));
        allowed
    }

    /// The coverage that a limit is held against: the day's, or that of the worst period.
    pub fn coverage(&self, limit: &CoverageLimit, measures: &Measures) -> f64 {
        let coverage = if self.every_period {
            &measures.least_coverage
        } else {
            &measures.coverage
        };
        coverage.of(limit.segment).unwrap_or(0.0)
    }

    /// By how much a design clears the nearest limit on coverage; negative where it fails one.
    pub fn coverage_margin(&self, measures: &Measures) -> f64 {
        let margins = self.min_coverage.iter();
        (margins.map(|limit| self.coverage(limit, measures) - limit.share)).fold(1.0, f64::min)
    }

    /// By how much a solved market clears each limit on its measures, free of units and always in
    /// the same order; negative where it fails one.
    pub fn margins(&self, measures: &Measures) -> Vec<f64> {
        let coverage =
            (self.min_coverage.iter()).map(|limit| self.coverage(limit, measures) - limit.share);
        let wait = (self.max_wait_h).map(|limit| (limit - measures.longest_wait_h) / limit);
        let zones = (self.max_zones_without_taxis)
            .map(|limit| limit as f64 - measures.zones_without_taxis as f64);
        let profit = self.min_profit.iter().map(|&(fleet, limit)| {
            let found = measures.profit_per_taxi_hour[fleet.index()];
            found.map_or(1.0, |found| (found - limit) / limit.abs().max(1.0))
        });
        coverage.chain(wait).chain(zones).chain(profit).collect()
    }

    /// The constraints that a solved design fails. A fleet that is left out fails none.
    pub fn breaches(&self, design: &Design, measures: &Measures) -> Vec<Breach> {
        let mut breaches = Vec::new();
        for &limit in &self.min_coverage {
            let found = self.coverage(&limit, measures);
            if found < limit.share {
                breaches.push(Breach::Coverage {
                    limit,
                    found,
                    every_period: self.every_period,
                });
            }
        }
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
