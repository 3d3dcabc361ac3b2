//! The waits and the vacant search of the street market.

use super::routes::{Routes, Square};
use super::{Auditor, Equation, Taxis, ln_sum_exp};
use crate::scenario::{ClassId, Habits, Segment, Trips, ZoneConstants, ZoneId};

/// The share by which the price of time is moved, to learn the hours of the cheapest routes.
const PROBE: f64 = 0.02;
/// A queue that costs more utility than this counts by its logarithm.
const LONGEST_QUEUE: f64 = 1e4;

impl Auditor<'_> {
    /// The logarithms of each fleet's taxis that may carry a trip, of their sum, and of the wait.
    fn pool(&self, fleets: &[Taxis], class: Option<ClassId>, pair: &Trips) -> (Vec<f64>, f64, f64) {
        let (scenario, habits) = (self.scenario, self.scenario.habits(class));
        let taxis = |taxis: &Taxis| match taxis.result.service[pair.origin.index()] {
            Some(service) if self.price(taxis, pair).is_finite() => {
                service.ln_standing_taxis
                    + scenario
                        .fleet(taxis.result.fleet)
                        .suiting(scenario.class_name(class))
                        .ln()
            }
            _ => f64::NEG_INFINITY,
        };
        let each: Vec<f64> = fleets.iter().map(taxis).collect();
        let (pool, land) = (
            ln_sum_exp(&each),
            scenario.city.zone(pair.origin).street_area_km2(),
        );
        let search = habits.matching.ln() + habits.matching_power * (land.ln() - pool);
        let wait = if search.is_finite() {
            ln_sum_exp(&[search, habits.wait_floor_h.ln()])
        } else {
            search
        };
        (each, pool, wait)
    }

    fn constants(&self, zone: ZoneId) -> ZoneConstants {
        let constants = self.scenario.periods[0].constants.as_ref();
        constants.map(|all| all[zone.index()]).unwrap_or_default()
    }

    /// What the wait, the chance of meeting each fleet and the zone add to the cost of a trip.
    pub(super) fn street_wait_costs(
        &self,
        fleets: &[Taxis],
        class: Option<ClassId>,
        pair: &Trips,
    ) -> Vec<f64> {
        let (each, pool, wait) = self.pool(fleets, class, pair);
        if pool == f64::NEG_INFINITY {
            return vec![f64::INFINITY; fleets.len()];
        }
        let Habits {
            travellers: people,
            wait_shape: shape,
            ..
        } = self.scenario.habits(class);
        let waiting = shape
            * ln_sum_exp(&[
                0.0,
                (people.type_dispersion * people.value_of_waiting / shape).ln() + wait,
            ]);
        let cost = |taxis: f64| {
            self.constants(pair.origin).rider + (waiting + pool - taxis) / people.type_dispersion
        };
        each.into_iter().map(cost).collect()
    }

    /// Each zone's wait, the coverage, and that a fleet serves every zone that it works.
    pub(super) fn check_street_waits(&mut self, fleets: &[Taxis]) {
        let (scenario, result) = (self.scenario, self.result);
        let (mut waited, mut all_covered) = (vec![0.0; result.zones.len()], 0.0);
        for class in scenario.kinds_of_rider() {
            let (shape, mut covered, mut trips) = (scenario.habits(class).wait_shape, 0.0, 0.0);
            for pair in scenario.demand().pairs() {
                let own = pair.per_hour * scenario.class_share(class, pair.origin);
                let wait = self.pool(fleets, class, pair).2.exp();
                waited[pair.origin.index()] += own * wait.min(scenario.unserved_wait_h)
                    / scenario.demand().trips_from(pair.origin);
                let stages = (shape * scenario.target_wait_h / wait).min(500.0);
                let term =
                    |count: i32| stages.powi(count) / (1..=count).map(f64::from).product::<f64>();
                covered += own * (1.0 - (-stages).exp() * (0..shape as i32).map(term).sum::<f64>());
                trips += own;
                for taxis in fleets.iter().filter(|_| own > 0.0) {
                    let is_missing = self.may_carry(taxis, class, pair)
                        && taxis.result.rides(pair.origin, class).trips == 0.0;
                    self.audit
                        .note(Equation::Matching, f64::from(is_missing), 1.0);
                }
            }
            all_covered += covered
                / scenario
                    .demand()
                    .pairs()
                    .iter()
                    .map(|pair| pair.per_hour)
                    .sum::<f64>();
            if class.is_some() && trips > 0.0 {
                let shown = result
                    .measures
                    .coverage
                    .of(Segment::of(scenario, None, class));
                self.audit.note(
                    Equation::Coverage,
                    shown.unwrap_or(f64::NAN) - covered / trips,
                    1.0,
                );
            }
        }
        for (zone, wait) in result
            .zones
            .iter()
            .zip(waited)
            .filter(|(zone, _)| zone.demand > 0.0)
        {
            self.audit
                .note(Equation::Matching, zone.counted_wait_h - wait, wait);
        }
        self.audit.note(
            Equation::Coverage,
            result.measures.coverage.city - all_covered,
            1.0,
        );
    }

    fn may_carry(&self, taxis: &Taxis, class: Option<ClassId>, pair: &Trips) -> bool {
        let (fleet, places) = (
            taxis.result.fleet,
            taxis.result.cruising.as_ref().map(|it| &it.places),
        );
        taxis.result.working > 0.0
            && self
                .scenario
                .fleet(fleet)
                .suiting(self.scenario.class_name(class))
                > 0.0
            && self
                .result
                .design
                .area(fleet)
                .is_none_or(|area| area.contains(pair.origin))
            && places.is_none_or(|places| {
                places
                    .iter()
                    .any(|it| it.zone == pair.origin && it.may_stay)
            })
            && taxis.occupied.cheapest[pair.origin.index()][pair.destination.index()].is_finite()
            && taxis.has_way_back(pair)
    }

    /// The fewest and the most vacant trips between each pair that the equations allow. Routes of
    /// equal cost differ in their hours, and a result does not say who takes which.
    pub(super) fn street_vacant_trips(&self, taxis: &Taxis) -> [Square; 2] {
        let (fleet, result) = (self.scenario.fleet(taxis.result.fleet), taxis.result);
        let services = result.service.iter().flatten();
        let takings: f64 = services
            .map(|it| it.pickups * (it.ride_profit + fleet.cost.per_hour * it.ride_h))
            .sum();
        let worth = fleet.cost.per_hour.max(takings / result.working);
        let utilities = self.stand_utilities(taxis, worth);
        let probes = [-PROBE, PROBE].map(|probe| {
            let prices = [(1.0 + probe) * fleet.cost.per_hour, fleet.cost.per_km];
            (
                probe,
                self.routes(prices, self.driving_area(result))
                    .staying_free(),
            )
        });
        let mut trips = [self.blank(), self.blank()];
        for from in 0..utilities.len() {
            let freed: f64 = taxis.rides.iter().map(|rides| rides[from]).sum();
            let utility = |(probe, routes): &(f64, Routes), to: usize| {
                let cost = taxis.vacant.cheapest[from][to];
                if (cost + taxis.vacant.cheapest[to][from]).is_infinite() {
                    return f64::NEG_INFINITY;
                }
                let hours = (routes.cheapest[from][to] - cost) / (probe * fleet.cost.per_hour);
                utilities[to]
                    - fleet.search_dispersion * (cost + (worth - fleet.cost.per_hour) * hours)
            };
            let ranges = probes
                .each_ref()
                .map(|probe| Vec::from_iter((0..utilities.len()).map(|to| utility(probe, to))));
            for (bound, trips) in trips.iter_mut().enumerate().filter(|_| freed > 0.0) {
                let rivals = ln_sum_exp(&ranges[1 - bound]);
                for (trips, utility) in trips[from].iter_mut().zip(&ranges[bound]) {
                    *trips = freed * (utility - rivals).exp().min(1.0);
                }
            }
        }
        trips
    }

    /// What draws a driver to each zone, before the drive there.
    fn stand_utilities(&self, taxis: &Taxis, worth: f64) -> Vec<f64> {
        let (fleet, people) = (
            self.scenario.fleet(taxis.result.fleet),
            &self.scenario.travellers,
        );
        let other = self.routes([people.value_of_time, people.other_cost_per_km], None);
        let mut potentials = vec![Vec::new(); taxis.rides.len()];
        for pair in self.scenario.demand().pairs() {
            let (from, to) = (pair.origin.index(), pair.destination.index());
            let dearer = self.price(taxis, pair) + self.constants(pair.origin).rider
                - other.cheapest[from][to];
            if dearer.is_finite() {
                potentials[from]
                    .push(pair.per_hour.ln() - ln_sum_exp(&[0.0, people.mode_dispersion * dearer]));
            }
        }
        let utility = |(zone, potentials): (ZoneId, &Vec<f64>)| {
            let Some(service) = taxis.result.service[zone.index()] else {
                return f64::NEG_INFINITY;
            };
            let queue = fleet.search_dispersion * worth * service.taxi_wait_h;
            let queue = queue.min(LONGEST_QUEUE) * (1.0 + (queue / LONGEST_QUEUE).ln().max(0.0));
            let gain = service.ride_profit - (worth - fleet.cost.per_hour) * service.ride_h
                + self.constants(zone).driver;
            ln_sum_exp(potentials) + fleet.search_dispersion * gain - queue
        };
        self.scenario
            .city
            .zone_ids()
            .zip(&potentials)
            .map(utility)
            .collect()
    }
}
