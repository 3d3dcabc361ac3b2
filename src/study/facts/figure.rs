//! Reads a fact's measure off one result.

use super::{Figure, Question};
use crate::equilibrium::Equilibrium;
use crate::scenario::{FactMeasure, Scenario};

impl Question {
    /// Not a number where there is nothing to measure, such as the fare of a fleet without rides.
    pub(super) fn figure_in(&self, scenario: &Scenario, day: &Equilibrium) -> Figure {
        let fact = &self.fact;
        let period = fact
            .period
            .as_ref()
            .map(|name| scenario.period_named(name))
            .transpose()?;
        let result = period
            .and_then(|it| day.periods.get(it))
            .map_or(day, |it| it);
        let class = fact.class.as_ref().map(|name| scenario.find_class(name));
        let class = class.transpose().map_err(|error| error.to_string())?;
        let is_counted = |zone: &_| self.zones.as_ref().is_none_or(|area| area.contains(*zone));
        let zones = || scenario.city.zone_ids().filter(is_counted);

        let is_named = |name: &str| fact.fleet.as_ref().is_none_or(|it| it == name);
        let fleets = result
            .fleets
            .iter()
            .filter(|it| is_named(&scenario.fleet(it.fleet).name));
        let (mut trips, mut fares, mut ride_h, mut waited_h) = (0.0, 0.0, 0.0, 0.0);
        // The taxis' hours there, whoever rides.
        let (mut all_rides, mut occupied_h, mut vacant_h) = (0.0, 0.0, 0.0);
        for fleet in fleets {
            for zone in zones() {
                let (rides, of_all) = (fleet.rides(zone, class), fleet.rides(zone, None));
                (trips, fares) = (trips + rides.trips, fares + rides.fares);
                (ride_h, waited_h) = (ride_h + rides.hours, waited_h + rides.waited_hours);
                (all_rides, occupied_h) = (all_rides + of_all.trips, occupied_h + of_all.hours);
            }
            vacant_h += match self.zones {
                None => fleet.working - fleet.occupied_hours,
                Some(_) => (zones().filter_map(|it| fleet.service[it.index()]))
                    .map(|it| it.pickups * it.taxi_wait_h)
                    .sum(),
            };
        }
        Ok(match fact.measure {
            FactMeasure::Trips | FactMeasure::FareElasticity => trips,
            FactMeasure::Fare => fares / trips,
            FactMeasure::RideMinutes => 60.0 * ride_h / trips,
            FactMeasure::WaitMinutes => 60.0 * waited_h / trips,
            FactMeasure::VacantMinutes => 60.0 * vacant_h / all_rides,
            FactMeasure::FaresPerTaxiHour => fares / (occupied_h + vacant_h),
            FactMeasure::Busy => ride_h / (occupied_h + vacant_h),
            FactMeasure::Coverage if fact.fleet.is_some() => {
                return Err(
                    "coverage is by all fleets together, so a fact on it names none".into(),
                );
            }
            FactMeasure::Coverage => {
                let each = || zones().map(|zone| result.zones[zone.index()].of_class(class));
                let covered: f64 = each()
                    .map(|it| it.demand * it.coverage.unwrap_or(0.0))
                    .sum();
                covered / each().map(|it| it.demand).sum::<f64>()
            }
        })
    }
}
