//! A day's result from those of its periods. A figure per hour is their mean by hours, and a mean
//! over trips or rides is over all of the day's.

use std::sync::Arc;

use super::{Coverage, Equilibrium, FleetResult, Residuals, Service, ZoneResult};
use crate::market::worst;
use crate::scenario::{Scenario, ZoneId};

/// One figure's source in each period, with the period's share of the day.
struct Weighted<'a, T>(Vec<(f64, &'a T)>);

impl<'a, T> Weighted<'a, T> {
    fn part<U>(&self, part: impl Fn(&'a T) -> Option<&'a U>) -> Weighted<'a, U> {
        Weighted(
            self.0
                .iter()
                .filter_map(|&(weight, whole)| Some((weight, part(whole)?)))
                .collect(),
        )
    }

    fn per_hour(&self, figure: impl Fn(&T) -> f64) -> f64 {
        self.0
            .iter()
            .map(|(weight, part)| weight * figure(part))
            .sum()
    }

    /// The mean of `figure` over what `count` counts; `None` if there is nothing.
    fn mean(&self, count: impl Fn(&T) -> f64, figure: impl Fn(&T) -> f64) -> Option<f64> {
        let all = self.per_hour(&count);
        let counted = |part: &T| {
            if count(part) > 0.0 {
                count(part) / all * figure(part)
            } else {
                0.0
            }
        };
        (all > 0.0).then(|| self.per_hour(counted))
    }

    fn by_link(&self, figures: impl Fn(&T) -> &[f64]) -> Vec<f64> {
        let links = 0..figures(self.0[0].1).len();
        links
            .map(|link| self.per_hour(|part| figures(part)[link]))
            .collect()
    }
}

/// A single period is its own day.
pub(super) fn combine(scenario: &Scenario, mut periods: Vec<Equilibrium>) -> Equilibrium {
    if periods.len() == 1 {
        return periods.remove(0);
    }
    let day = Weighted(scenario.periods.weights().zip(&periods).collect());
    let zones = (scenario.city.zone_ids())
        .map(|id| zone(scenario, &day.part(|period| period.zones.get(id.index()))));
    let fleets = (periods[0].fleets.iter())
        .map(|first| fleet(&day.part(|period| period.fleet(first.fleet))));
    let mut result = Equilibrium::summing_up(
        scenario,
        periods[0].design.clone(),
        zones.collect(),
        fleets.collect(),
    );
    for period in &periods {
        result.note_ending(period.termination, &period.fallbacks);
    }
    result.measures.least_coverage = least_coverage(&periods);
    result.link_time_h = day.by_link(|period| &period.link_time_h);
    result.other_flow = day.by_link(|period| &period.other_flow);
    let largest = |residual: fn(&Residuals) -> f64| {
        worst(periods.iter().map(|period| residual(&period.residuals)))
    };
    result.residuals = Residuals {
        road_gap: largest(|residuals| residuals.road_gap),
        taxi_balance: largest(|residuals| residuals.taxi_balance),
        fleet_hours: largest(|residuals| residuals.fleet_hours),
        flow_mismatch: largest(|residuals| residuals.flow_mismatch),
    };
    for period in &mut periods {
        period
            .zones
            .iter_mut()
            .for_each(ZoneResult::keep_main_destinations);
    }
    result.periods = periods.into_iter().map(Arc::new).collect();
    result
}

fn zone(scenario: &Scenario, periods: &Weighted<ZoneResult>) -> ZoneResult {
    let demand = |zone: &ZoneResult| zone.demand;
    let mut zone = ZoneResult {
        demand: periods.per_hour(demand),
        pickups: periods.per_hour(|zone| zone.pickups),
        ride_wait_h: (periods.mean(|zone| zone.pickups, |zone| zone.ride_wait_h)).unwrap_or(0.0),
        coverage: periods.mean(demand, |zone| zone.coverage.unwrap_or(0.0)),
        consumer_surplus: periods.per_hour(|zone| zone.consumer_surplus),
        main_destinations: destinations(scenario, periods),
        classes: (0..periods.0[0].1.classes.len())
            .map(|class| zone(scenario, &periods.part(|it| it.classes.get(class))))
            .collect(),
        ..ZoneResult::default()
    };
    zone.keep_main_destinations();
    match periods.mean(demand, |zone| zone.counted_wait_h) {
        Some(wait_h) => {
            let wait_h = (zone.pickups > 0.0).then_some(wait_h);
            zone.with_wait(wait_h, scenario)
        }
        None => zone,
    }
}

fn destinations(scenario: &Scenario, periods: &Weighted<ZoneResult>) -> Vec<(ZoneId, f64)> {
    let mut all: Vec<(ZoneId, f64)> = Vec::new();
    for (weight, zone) in &periods.0 {
        for &(destination, rides) in &zone.main_destinations {
            if all.is_empty() {
                all.extend(scenario.city.zone_ids().map(|zone| (zone, 0.0)));
            }
            all[destination.index()].1 += weight * rides;
        }
    }
    all
}

fn fleet(periods: &Weighted<FleetResult>) -> FleetResult {
    let first = periods.0[0].1;
    let by_zone = |periods: &Weighted<Vec<Option<Service>>>| {
        let zones = 0..first.service.len();
        zones
            .map(|zone| service(&periods.part(|all| all[zone].as_ref())))
            .collect()
    };
    FleetResult {
        fleet: first.fleet,
        working: periods.per_hour(|fleet| fleet.working),
        trips: periods.per_hour(|fleet| fleet.trips),
        fares: periods.per_hour(|fleet| fleet.fares),
        profit: periods.per_hour(|fleet| fleet.profit),
        occupied_hours: periods.per_hour(|fleet| fleet.occupied_hours),
        vacant_driving_hours: periods.per_hour(|fleet| fleet.vacant_driving_hours),
        standing_hours: periods.per_hour(|fleet| fleet.standing_hours),
        service: by_zone(&periods.part(|fleet| Some(&fleet.service))),
        class_service: (0..first.class_service.len())
            .map(|class| by_zone(&periods.part(|fleet| fleet.class_service.get(class))))
            .collect(),
        fare: first.fare,
        cruising: None,
        occupied_flow: periods.by_link(|fleet| &fleet.occupied_flow),
        vacant_flow: periods.by_link(|fleet| &fleet.vacant_flow),
    }
}

fn service(periods: &Weighted<Service>) -> Option<Service> {
    let pickups = |service: &Service| service.pickups;
    Some(Service {
        pickups: periods.per_hour(pickups),
        customer_wait_h: periods.mean(pickups, |service| service.customer_wait_h)?,
        taxi_wait_h: periods.mean(pickups, |service| service.taxi_wait_h)?,
        ln_standing_taxis: periods
            .per_hour(|service| service.ln_standing_taxis.exp())
            .ln(),
        ride_h: periods.mean(pickups, |service| service.ride_h)?,
        ride_km: periods.mean(pickups, |service| service.ride_km)?,
        ride_profit: periods.mean(pickups, |service| service.ride_profit)?,
    })
}

/// A period in which no trip starts, in the city or in a group, does not count there.
fn least_coverage(periods: &[Equilibrium]) -> Coverage {
    let least = |segment: usize| {
        let each = periods
            .iter()
            .filter_map(|period| period.segments[segment].coverage);
        each.reduce(f64::min)
    };
    Vec::from_iter((0..periods[0].segments.len()).map(least)).into()
}
