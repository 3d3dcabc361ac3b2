//! Works the model's equations out again from a result's link flows and waits. It solves nothing.

use std::collections::BTreeMap;

use super::routes::{Routes, Square};
use crate::equilibrium::{Equilibrium, FleetResult};
use crate::scenario::{Area, Rule, Scenario};

/// A group of the model's equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Equation {
    LinkTime,
    CheapestRoutes,
    TripsConserved,
    AreaRespected,
    Matching,
    ModeChoice,
    RideProfit,
    TaxiBalance,
    FleetHours,
    Welfare,
}

/// The largest relative error in each group of equations.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct Audit(pub BTreeMap<Equation, f64>);

impl Audit {
    /// Looser than the solver's residuals: a small gap over all routes allows a larger one on a
    /// rare route, which a sharp dispersion magnifies.
    pub const TOLERANCE: f64 = 1e-5;

    pub fn of(scenario: &Scenario, result: &Equilibrium) -> Self {
        let mut auditor = Auditor {
            scenario,
            result,
            audit: Self::default(),
        };
        auditor.check_link_times();
        let fleets = result.fleets.iter();
        let mut fleets: Vec<Taxis> = fleets.map(|fleet| auditor.taxis(fleet)).collect();
        let consumers = auditor.check_travellers(&mut fleets);
        let producers: f64 = fleets.iter().map(|fleet| auditor.check_fleet(fleet)).sum();
        let scale = consumers.abs() + producers.abs();
        let error = result.measures.welfare - consumers - producers;
        auditor.audit.note(Equation::Welfare, error, scale);
        auditor.audit
    }

    /// The equations that do not hold.
    pub fn failures(&self) -> Vec<Equation> {
        let failed = self.0.iter().filter(|(_, error)| **error > Self::TOLERANCE);
        failed.map(|(&equation, _)| equation).collect()
    }

    pub fn merge(&mut self, other: &Self) {
        for (&equation, &error) in &other.0 {
            self.note(equation, error, 1.0);
        }
    }

    fn note(&mut self, equation: Equation, error: f64, scale: f64) {
        let relative = if error == 0.0 { 0.0 } else { error / scale };
        let largest = self.0.entry(equation).or_default();
        *largest = largest.max(relative.abs().min(f64::MAX));
    }
}

struct Auditor<'a> {
    scenario: &'a Scenario,
    result: &'a Equilibrium,
    audit: Audit,
}

struct Taxis<'a> {
    result: &'a FleetResult,
    occupied: Routes,
    vacant: Routes,
    rides: Square,
}

impl<'a> Auditor<'a> {
    fn check_link_times(&mut self) {
        for (index, link) in self.scenario.city.links().iter().enumerate() {
            let load = self.result.link_flow(index) / link.capacity;
            let time = link.time_h * (1.0 + link.alpha * load.powf(link.power));
            let error = self.result.link_time_h[index] - time;
            self.audit.note(Equation::LinkTime, error, time);
        }
    }

    fn routes(&self, prices: [f64; 2], area: Option<&Area>) -> Routes {
        let city = &self.scenario.city;
        let area = area.cloned().unwrap_or_else(|| Area::all(city));
        Routes::new(city, &self.result.link_time_h, prices, &area)
    }

    fn blank(&self) -> Square {
        vec![vec![0.0; self.result.zones.len()]; self.result.zones.len()]
    }

    fn taxis(&self, result: &'a FleetResult) -> Taxis<'a> {
        let fleet = self.scenario.fleet(result.fleet);
        let area = (self.result.design.area(result.fleet)).filter(|_| fleet.rule == Rule::Confined);
        let per_hour = self.scenario.travellers.value_of_time + fleet.fare.per_hour;
        Taxis {
            result,
            occupied: self.routes([per_hour, fleet.fare.per_km], area),
            vacant: (self.routes([fleet.cost.per_hour, fleet.cost.per_km], area)).staying_free(),
            rides: self.blank(),
        }
    }

    /// Fills in the fleets' rides by the nested choice, and returns the consumer surplus.
    fn check_travellers(&mut self, fleets: &mut [Taxis]) -> f64 {
        let (scenario, people) = (self.scenario, &self.scenario.travellers);
        let (by_mode, by_type) = (people.mode_dispersion, people.type_dispersion);
        let other = self.routes([people.value_of_time, people.other_cost_per_km], None);
        let (mut other_trips, mut surplus) = (self.blank(), 0.0);
        for pair in scenario.demand().pairs() {
            let (from, to) = (pair.origin.index(), pair.destination.index());
            let utility = |fleet: &Taxis| match fleet.result.service[from] {
                Some(service) if fleet.vacant.cheapest[to][from].is_finite() => {
                    let extras = scenario.fleet(fleet.result.fleet).fare.base
                        + people.taxi_penalty
                        + people.value_of_waiting * service.customer_wait_h;
                    -by_type * (fleet.occupied.cheapest[from][to] + extras)
                }
                _ => f64::NEG_INFINITY,
            };
            let utilities: Vec<f64> = fleets.iter().map(utility).collect();
            let nest = ln_sum_exp(&utilities);
            let modes = [
                nest * by_mode / by_type,
                -by_mode * other.cheapest[from][to],
            ];
            let (both, trips) = (ln_sum_exp(&modes), pair.per_hour * scenario.demand_scale);
            surplus += trips * both / by_mode;
            other_trips[from][to] = trips * (modes[1] - both).exp();
            for (fleet, utility) in fleets.iter_mut().zip(utilities) {
                if utility.is_finite() {
                    fleet.rides[from][to] = trips * (modes[0] - both + utility - nest).exp();
                }
            }
        }
        self.check_flows(&self.result.other_flow, &other_trips, &other);
        surplus
    }

    /// Returns the fleet's profit.
    fn check_fleet(&mut self, taxis: &Taxis) -> f64 {
        let (result, city) = (taxis.result, &self.scenario.city);
        let fleet = self.scenario.fleet(result.fleet);
        let vacant_trips = self.vacant_trips(taxis);
        let (mut trips, mut standing, mut ride_profits) = (0.0, 0.0, 0.0);
        for (zone, service) in city.zone_ids().zip(&result.service) {
            let Some(service) = service else { continue };
            let area = self.result.design.area(result.fleet);
            let outside = area.is_some_and(|area| !area.contains(zone));
            let here = service.pickups * service.taxi_wait_h;
            let matching = self.scenario.matching * city.zone(zone).area_km2;
            let chosen: f64 = taxis.rides[zone.index()].iter().sum();
            let arrivals: f64 = vacant_trips.iter().map(|row| row[zone.index()]).sum();
            for (equation, error, scale) in [
                (Equation::AreaRespected, f64::from(outside), 1.0),
                (
                    Equation::Matching,
                    service.customer_wait_h * here - matching,
                    matching,
                ),
                (Equation::ModeChoice, chosen - service.pickups, result.trips),
                (
                    Equation::TaxiBalance,
                    arrivals - service.pickups,
                    result.trips,
                ),
            ] {
                self.audit.note(equation, error, scale);
            }
            trips += service.pickups;
            standing += here;
            ride_profits += service.pickups * service.ride_profit;
        }
        self.check_flows(&result.occupied_flow, &taxis.rides, &taxis.occupied);
        self.check_flows(&result.vacant_flow, &vacant_trips, &taxis.vacant);
        let [ride_hours, ride_km] = self.hours_and_km(&result.occupied_flow);
        let [vacant_hours, vacant_km] = self.hours_and_km(&result.vacant_flow);
        let fares = fleet.fare.base * trips
            + fleet.fare.per_km * ride_km
            + fleet.fare.per_hour * ride_hours;
        if trips > 0.0 {
            let costs = fleet.cost.per_km * ride_km + fleet.cost.per_hour * ride_hours;
            let spare = fleet.size - ride_hours - vacant_hours - standing;
            (self.audit).note(
                Equation::RideProfit,
                fares - costs - ride_profits,
                fares + costs,
            );
            self.audit.note(Equation::FleetHours, spare, fleet.size);
        }
        fares - fleet.cost.per_km * (ride_km + vacant_km) - fleet.cost.per_hour * fleet.size
    }

    fn vacant_trips(&self, taxis: &Taxis) -> Square {
        let fleet = self.scenario.fleet(taxis.result.fleet);
        let mut trips = self.blank();
        for (from, row) in trips.iter_mut().enumerate() {
            let freed: f64 = taxis.rides.iter().map(|rides| rides[from]).sum();
            if freed == 0.0 {
                continue;
            }
            let stands = taxis.result.service.iter().enumerate();
            let appeals = stands.map(|(to, service)| {
                let drive = taxis.vacant.cheapest[from][to];
                let service = service.filter(|_| taxis.vacant.cheapest[to][from].is_finite());
                service.map_or(f64::NEG_INFINITY, |service| {
                    let waiting = fleet.cost.per_hour * service.taxi_wait_h;
                    fleet.search_dispersion * (service.ride_profit - drive - waiting)
                })
            });
            let appeals: Vec<f64> = appeals.collect();
            let all = ln_sum_exp(&appeals);
            for (trips, appeal) in row.iter_mut().zip(appeals) {
                *trips = freed * (appeal - all).exp();
            }
        }
        trips
    }

    /// The flows must carry the trips, on allowed links, at the cost of the cheapest routes.
    fn check_flows(&mut self, flows: &[f64], trips: &Square, routes: &Routes) {
        let mut unexplained = vec![0.0; trips.len()];
        let (mut paid, mut least, mut total) = (0.0, 0.0, 0.0);
        let links = self.scenario.city.links().iter().zip(&routes.link_cost);
        for ((link, &cost), &flow) in links.zip(flows).filter(|(_, flow)| **flow != 0.0) {
            let is_allowed = cost.is_finite() && flow > 0.0;
            (self.audit).note(Equation::AreaRespected, f64::from(!is_allowed), 1.0);
            unexplained[link.from.index()] -= flow;
            unexplained[link.to.index()] += flow;
            paid += flow * cost;
        }
        for (from, row) in trips.iter().enumerate() {
            for (to, &trips) in row.iter().enumerate().filter(|(_, trips)| **trips > 0.0) {
                unexplained[from] += trips;
                unexplained[to] -= trips;
                least += trips * routes.cheapest[from][to];
                total += trips;
            }
        }
        // A class can all but vanish, so errors count against at least a thousandth of a trip.
        let total = total.max(1e-3);
        let costs = routes.link_cost.iter().filter(|cost| cost.is_finite());
        let cheapest_link = costs.fold(f64::MAX, |least, &cost| least.min(cost));
        let scale = least.max(total * cheapest_link);
        self.audit
            .note(Equation::CheapestRoutes, paid - least, scale);
        for error in unexplained {
            self.audit.note(Equation::TripsConserved, error, total);
        }
    }

    fn hours_and_km(&self, flows: &[f64]) -> [f64; 2] {
        let links = self.scenario.city.links().iter();
        (links.zip(&self.result.link_time_h).zip(flows))
            .fold([0.0; 2], |[hours, km], ((link, time), flow)| {
                [hours + flow * time, km + flow * link.length_km]
            })
    }
}

fn ln_sum_exp(values: &[f64]) -> f64 {
    let top = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if top == f64::NEG_INFINITY {
        return top;
    }
    let sum: f64 = values.iter().map(|value| (value - top).exp()).sum();
    top + sum.ln()
}
