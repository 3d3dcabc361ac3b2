//! The measures of the city and its groups, from those of zones and fleets. A period, a day and an
//! estimate are all summed up here.

use super::{
    Coverage, Equilibrium, FleetResult, Measures, Residuals, SegmentResult, Termination, ZoneResult,
};
use crate::numeric::Fallbacks;
use crate::scenario::{Design, Scenario, Segment, ZoneId};

/// How many of a zone's destinations a result lists.
const MAIN_DESTINATIONS: usize = 5;
/// In the street market, a zone whose wait is this near the cap has no taxi.
const AT_THE_CAP: f64 = 1e-9;

impl ZoneResult {
    /// The rule for a zone's wait, given its market's figure for it.
    pub(super) fn with_wait(self, wait_h: Option<f64>, scenario: &Scenario) -> Self {
        let cap = scenario.unserved_wait_h;
        let has_taxis = |wait_h: &f64| !scenario.market().caps_waits || *wait_h < cap - AT_THE_CAP;
        Self {
            mean_wait_h: wait_h.filter(has_taxis),
            counted_wait_h: wait_h.unwrap_or(cap),
            ..self
        }
    }

    pub(super) fn keep_main_destinations(&mut self) {
        let mut main: Vec<(ZoneId, f64)> = Vec::with_capacity(MAIN_DESTINATIONS + 1);
        for &(zone, rides) in &self.main_destinations {
            if rides
                > main
                    .get(MAIN_DESTINATIONS - 1)
                    .map_or(0.0, |&(_, fewest)| fewest)
            {
                // Rounding must not decide the order of mirror images.
                let place = main.partition_point(|&(_, more)| more > rides * (1.0 - 1e-6));
                main.insert(place, (zone, rides));
                main.truncate(MAIN_DESTINATIONS);
            }
        }
        self.main_destinations = main;
    }
}

impl Equilibrium {
    /// A result without links or residuals, which has converged if its welfare is a number.
    pub(super) fn summing_up(
        scenario: &Scenario,
        design: Design,
        zones: Vec<ZoneResult>,
        fleets: Vec<FleetResult>,
    ) -> Self {
        let result_of = |segment: Segment| {
            let part = |zone: ZoneId| zones[zone.index()].of_class(segment.class());
            match segment.group() {
                None => SegmentResult::of(scenario.city.zone_ids().map(part)),
                Some(group) => {
                    SegmentResult::of(scenario.city.group(group).zones.iter().copied().map(part))
                }
            }
        };
        let segments = Vec::from_iter(Segment::all(scenario).map(result_of));
        let coverage = Coverage::from(Vec::from_iter(segments.iter().map(|it| it.coverage)));
        let measures = measures(&zones, &fleets);
        Self {
            design,
            termination: match measures.converged {
                true => Termination::Converged,
                false => Termination::NotANumber,
            },
            fallbacks: Fallbacks::default(),
            measures: Measures {
                least_coverage: coverage.clone(),
                coverage,
                ..measures
            },
            residuals: Residuals::default(),
            solve_seconds: 0.0,
            fleets,
            zones,
            segments,
            periods: Vec::new(),
            link_time_h: Vec::new(),
            other_flow: Vec::new(),
        }
    }
}

impl SegmentResult {
    fn of<'a>(zones: impl Iterator<Item = &'a ZoneResult>) -> Self {
        let (mut group, mut waited, mut covered) = (Self::default(), 0.0, 0.0);
        let mut riders_waited = 0.0;
        for zone in zones {
            riders_waited += zone.pickups * zone.ride_wait_h;
            group.demand += zone.demand;
            group.pickups += zone.pickups;
            group.consumer_surplus += zone.consumer_surplus;
            waited += zone.demand * zone.counted_wait_h;
            covered += zone.demand * zone.coverage.unwrap_or(0.0);
        }
        let mean = |sum: f64| (group.demand > 0.0).then(|| sum / group.demand);
        Self {
            mean_wait_h: mean(waited),
            coverage: mean(covered),
            ride_wait_h: (group.pickups > 0.0).then(|| riders_waited / group.pickups),
            ..group
        }
    }
}

fn measures(zones: &[ZoneResult], fleets: &[FleetResult]) -> Measures {
    let mut measures = Measures::default();
    for result in fleets {
        measures.producer_surplus += result.profit;
        measures.taxi_trips += result.trips;
        measures.taxis += result.working;
        measures.working[result.fleet.index()] = result.working;
        measures.profit_per_taxi_hour[result.fleet.index()] =
            (result.working > 0.0).then(|| result.profit / result.working);
    }
    let mut waits = Vec::with_capacity(zones.len());
    for zone in zones.iter().filter(|zone| zone.demand > 0.0) {
        measures.consumer_surplus += zone.consumer_surplus;
        measures.zones_without_taxis += usize::from(zone.is_unserved());
        measures.longest_wait_h = measures.longest_wait_h.max(zone.mean_wait_h.unwrap_or(0.0));
        if zone.pickups > 0.0 {
            measures.mean_wait_h +=
                zone.ride_wait_h * zone.pickups / measures.taxi_trips.max(zone.pickups);
        }
        waits.push(zone.counted_wait_h);
    }
    measures.origin_zones = waits.len();
    measures.wait_gap_h = sum_of_differences(&mut waits);
    measures.welfare = measures.consumer_surplus + measures.producer_surplus;
    measures.converged = measures.welfare.is_finite();
    measures
}

/// Over unordered pairs: each gap between sorted values lies between so many pairs.
fn sum_of_differences(values: &mut [f64]) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    let count = values.len();
    (1..count).fold(0.0, |sum, below| {
        sum + (values[below] - values[below - 1]) * (below * (count - below)) as f64
    })
}
