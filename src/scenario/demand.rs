//! Who wants to travel where.

use super::ZoneId;

/// Where a scenario's trips came from, and so how far its results can be trusted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DemandOrigin {
    #[default]
    Counted,
    Estimated,
    MadeUp,
}

impl DemandOrigin {
    pub const ALL: [Self; 3] = [Self::Counted, Self::Estimated, Self::MadeUp];

    /// The word for it in a scenario file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Counted => "counted",
            Self::Estimated => "estimated",
            Self::MadeUp => "made-up",
        }
    }

    /// What every result must carry.
    pub fn warning(self) -> Option<&'static str> {
        match self {
            Self::Counted => None,
            Self::Estimated => Some("the demand is estimated from population, and not counted"),
            Self::MadeUp => Some("the demand is made up, so results say nothing about this city"),
        }
    }
}

/// Trips an hour between two zones, by all modes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trips {
    pub origin: ZoneId,
    pub destination: ZoneId,
    pub per_hour: f64,
}

/// The trips of an hour, before the scenario's `demand_scale`.
#[derive(Clone, Debug, PartialEq)]
pub struct Demand {
    pairs: Vec<Trips>,
    trips_from: Vec<f64>,
    trips_to: Vec<f64>,
}

impl Demand {
    /// For a city of so many zones. Repeated pairs add up and pairs without trips are dropped.
    pub fn new(zones: usize, mut pairs: Vec<Trips>) -> Self {
        pairs.retain(|trips| trips.per_hour > 0.0);
        let pair = |trips: &Trips| (trips.origin, trips.destination);
        // A sort takes room for a copy, even of what is in order.
        if !pairs.is_sorted_by_key(pair) {
            pairs.sort_by_key(pair);
        }
        pairs.dedup_by(|repeat, first| {
            let same = (repeat.origin, repeat.destination) == (first.origin, first.destination);
            if same {
                first.per_hour += repeat.per_hour;
            }
            same
        });
        pairs.shrink_to_fit();
        let mut trips_from = vec![0.0; zones];
        let mut trips_to = vec![0.0; zones];
        for trips in &pairs {
            trips_from[trips.origin.index()] += trips.per_hour;
            trips_to[trips.destination.index()] += trips.per_hour;
        }
        Self {
            pairs,
            trips_from,
            trips_to,
        }
    }

    /// Each pair once, by origin and then destination.
    pub fn pairs(&self) -> &[Trips] {
        &self.pairs
    }

    pub fn trips_from(&self, zone: ZoneId) -> f64 {
        self.trips_from[zone.index()]
    }

    pub fn trips_to(&self, zone: ZoneId) -> f64 {
        self.trips_to[zone.index()]
    }

    /// Whether a trip starts or ends in the zone.
    pub fn touches(&self, zone: ZoneId) -> bool {
        self.trips_from(zone) > 0.0 || self.trips_to(zone) > 0.0
    }

    pub(super) fn zones(&self) -> usize {
        self.trips_from.len()
    }
}
