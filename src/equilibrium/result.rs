//! What a solve returns. Everything is per hour.

use std::sync::{Arc, LazyLock};

use super::Termination;
use crate::market::{Cruising, Service};
use crate::numeric::Fallbacks;
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{ClassId, Design, Fare, FleetId, Segment, ZoneId};
use serde::{Deserialize, Serialize};

/// The solved market and roads under one design, in one period or over a day.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub design: Design,
    pub measures: Measures,
    pub residuals: Residuals,
    pub termination: Termination,
    /// What it took beyond the usual steps.
    pub fallbacks: Fallbacks,
    pub solve_seconds: f64,
    /// The fleets in the market, in the scenario's order.
    pub fleets: Vec<FleetResult>,
    /// One for each zone of the city.
    pub zones: Vec<ZoneResult>,
    /// One for each of [`Segment::all`].
    pub(super) segments: Vec<SegmentResult>,
    /// For a day of several periods, the result of each; otherwise empty.
    pub periods: Vec<Arc<Equilibrium>>,
    /// The congested time of each link of the city.
    pub link_time_h: Vec<f64>,
    /// Travellers who take no taxi, on each link.
    pub other_flow: Vec<f64>,
}

impl Equilibrium {
    pub fn fleet(&self, fleet: FleetId) -> Option<&FleetResult> {
        self.fleets.iter().find(|result| result.fleet == fleet)
    }

    /// One that this result lacks has no trips.
    pub fn segment(&self, segment: Segment) -> &SegmentResult {
        static NO_TRIPS: LazyLock<SegmentResult> = LazyLock::new(SegmentResult::default);
        self.segments.get(segment.index()).unwrap_or(&NO_TRIPS)
    }

    /// Takes up how a solve that it rests on ended.
    pub(super) fn note_ending(&mut self, termination: Termination, fallbacks: &Fallbacks) {
        self.termination = self.termination.max(termination);
        self.measures.converged = self.termination == Termination::Converged;
        self.fallbacks.add(fallbacks);
    }

    /// Vehicles of all classes on a link.
    pub fn link_flow(&self, link: usize) -> f64 {
        let taxis = |fleet: &FleetResult| fleet.occupied_flow[link] + fleet.vacant_flow[link];
        self.other_flow[link] + self.fleets.iter().map(taxis).sum::<f64>()
    }
}

/// The figures by which designs are ranked and constrained.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measures {
    /// A result that did not converge is never ranked.
    pub converged: bool,
    pub welfare: f64,
    /// Negative; only differences mean anything [42]-[43].
    pub consumer_surplus: f64,
    /// Fares less running costs [51].
    pub producer_surplus: f64,
    pub coverage: Coverage,
    /// For each segment, that of its worst period.
    pub least_coverage: Coverage,
    /// The difference in mean wait, summed over pairs of zones where trips start.
    pub wait_gap_h: f64,
    /// Zones where trips start and no fleet picks up.
    pub zones_without_taxis: usize,
    /// Zones where trips start.
    pub origin_zones: usize,
    /// The longest mean wait of a zone that has taxis.
    pub longest_wait_h: f64,
    /// The mean wait of all taxi customers.
    pub mean_wait_h: f64,
    pub taxi_trips: f64,
    /// The taxis working, of all fleets in the market.
    pub taxis: f64,
    /// By fleet of the scenario.
    pub working: [f64; MAX_FLEETS],
    /// By fleet of the scenario; `None` for one that is left out or has no taxis.
    pub profit_per_taxi_hour: [Option<f64>; MAX_FLEETS],
}

impl Measures {
    /// The wait gap as people read it: minutes per pair of zones.
    pub fn wait_gap_minutes_per_pair(&self) -> f64 {
        let pairs = self.origin_zones * self.origin_zones.saturating_sub(1) / 2;
        60.0 * self.wait_gap_h / pairs.max(1) as f64
    }
}

/// The share of trips for which a taxi would come within the target wait.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Option<f64>>", into = "Vec<Option<f64>>")]
pub struct Coverage {
    pub city: f64,
    /// One for each of [`Segment::all`]; `None` where it has no trips.
    pub(super) segments: Arc<[Option<f64>]>,
}

impl Coverage {
    /// `None` if the segment has no trips.
    pub fn of(&self, segment: Segment) -> Option<f64> {
        *self.segments.get(segment.index())?
    }
}

impl From<Vec<Option<f64>>> for Coverage {
    fn from(segments: Vec<Option<f64>>) -> Self {
        Self {
            city: segments.first().copied().flatten().unwrap_or(0.0),
            segments: segments.into(),
        }
    }
}

impl From<Coverage> for Vec<Option<f64>> {
    fn from(coverage: Coverage) -> Self {
        coverage.segments.to_vec()
    }
}

/// Relative errors, worked out afresh from the final state.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Residuals {
    /// The cost of the routes in use over that of the cheapest ones, less 1.
    pub road_gap: f64,
    /// The largest gap between a zone's vacant arrivals and its pick-ups [25]-[26].
    pub taxi_balance: f64,
    /// The largest gap between a fleet's hours and its size [27].
    pub fleet_hours: f64,
    /// The largest share of a class's trips by which the roads and the market disagree.
    pub flow_mismatch: f64,
}

impl Residuals {
    /// A solve has converged when no residual exceeds this.
    pub const TOLERANCE: f64 = 1e-8;

    pub fn are_small(&self) -> bool {
        [
            self.road_gap,
            self.taxi_balance,
            self.fleet_hours,
            self.flow_mismatch,
        ]
        .iter()
        .all(|&residual| residual <= Self::TOLERANCE)
    }
}

#[derive(Clone, Debug)]
pub struct FleetResult {
    pub fleet: FleetId,
    /// Its licences on duty, or fewer where drivers stay home.
    pub working: f64,
    pub trips: f64,
    pub fares: f64,
    pub profit: f64,
    pub occupied_hours: f64,
    pub vacant_driving_hours: f64,
    /// Waiting for a customer; all of a fleet's hours when it serves no zone.
    pub standing_hours: f64,
    /// One for each zone of the city; `None` where the fleet has no pick-ups.
    pub service: Vec<Option<Service>>,
    /// The same for each class of rider, and what they are charged.
    pub(super) class_service: Vec<Vec<Option<Service>>>,
    pub(super) fare: Fare,
    /// Only for one period, and only if taxis cruise.
    pub cruising: Option<Arc<Cruising>>,
    pub occupied_flow: Vec<f64>,
    pub vacant_flow: Vec<f64>,
}

/// Sums an hour, over some rides.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rides {
    pub trips: f64,
    pub fares: f64,
    pub hours: f64,
    pub waited_hours: f64,
}

impl FleetResult {
    /// Those that start in a zone, of one class of rider or of all.
    pub fn rides(&self, zone: ZoneId, class: Option<ClassId>) -> Rides {
        let services = class.map_or(Some(&self.service), |class| {
            self.class_service.get(class.index())
        });
        let (service, fare) = (services.and_then(|all| all[zone.index()]), self.fare);
        service.map_or_else(Rides::default, |it| Rides {
            trips: it.pickups,
            fares: it.pickups * (fare.base + fare.per_km * it.ride_km + fare.per_hour * it.ride_h),
            hours: it.pickups * it.ride_h,
            waited_hours: it.pickups * it.customer_wait_h,
        })
    }

    /// Zero where it makes a profit.
    pub fn loss(&self) -> f64 {
        if self.profit < 0.0 { -self.profit } else { 0.0 }
    }
}

#[derive(Clone, Debug, Default)]
pub struct ZoneResult {
    /// Trips by all modes that start here, after `demand_scale`.
    pub demand: f64,
    /// By all fleets.
    pub pickups: f64,
    /// The zone's wait; `None` where it has no taxi, or no trip starts.
    pub mean_wait_h: Option<f64>,
    /// The same, with no taxi counted as `unserved_wait_h`: what means and the wait gap are made of.
    pub counted_wait_h: f64,
    /// The mean wait of those who take a taxi.
    pub ride_wait_h: f64,
    /// `None` where no trip starts.
    pub coverage: Option<f64>,
    /// The part of the consumer surplus that belongs to trips starting here.
    pub consumer_surplus: f64,
    /// The few zones that most taxi riders from here go to, busiest first, with their trips.
    pub main_destinations: Vec<(ZoneId, f64)>,
    /// The same figures, but for the destinations, for each class of rider.
    pub(super) classes: Vec<ZoneResult>,
}

impl ZoneResult {
    /// The figures of one class of rider, or of all. One that this result lacks has no trips.
    pub fn of_class(&self, class: Option<ClassId>) -> &Self {
        static NO_TRIPS: LazyLock<ZoneResult> = LazyLock::new(ZoneResult::default);
        class.map_or(self, |class| {
            self.classes.get(class.index()).unwrap_or(&NO_TRIPS)
        })
    }

    /// A zone where no trip starts is never unserved.
    pub fn is_unserved(&self) -> bool {
        self.demand > 0.0 && self.mean_wait_h.is_none()
    }
}

/// The trips of a segment.
#[derive(Clone, Debug, Default)]
pub struct SegmentResult {
    pub demand: f64,
    pub pickups: f64,
    /// Weighted by demand; like the coverage, `None` where no trip starts.
    pub mean_wait_h: Option<f64>,
    pub coverage: Option<f64>,
    /// The mean wait of those who take a taxi; `None` if nobody does.
    pub ride_wait_h: Option<f64>,
    pub consumer_surplus: f64,
}
