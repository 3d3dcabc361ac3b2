//! Works the model's equations out again from a result's link flows and waits. It solves nothing.

mod cruising;
mod flows;
mod paper;
mod routes;
mod street;
mod territory;

use std::collections::BTreeMap;

use crate::equilibrium::{Equilibrium, FleetResult};
use crate::scenario::{Area, Drivers, MarketKind, Rule, Scenario, Trips};
use itertools::Itertools;
use routes::{Routes, Square};

/// A class can all but vanish, so errors count against at least this many trips.
const FEW_TRIPS: f64 = 1e-3;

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
    Territory,
    DriversChoice,
    FleetHours,
    DriversWorking,
    Coverage,
    Welfare,
}

/// The largest relative error in each group of equations.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct Audit(pub BTreeMap<Equation, f64>);

impl Audit {
    /// Looser than the solver's residuals: a small gap over all routes allows a larger one on a
    /// rare route, which a sharp dispersion magnifies.
    pub const TOLERANCE: f64 = 1e-5;

    /// The scenario has one period.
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
        if scenario.market == MarketKind::Street {
            auditor.check_street_waits(&fleets);
        }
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

    pub(super) fn note(&mut self, equation: Equation, error: f64, scale: f64) {
        let relative = if error == 0.0 { 0.0 } else { error / scale };
        let largest = self.0.entry(equation).or_default();
        // `min` also turns NaN into the largest error.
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
    /// By zone, whether a ride may end there.
    may_drop_off: Vec<bool>,
}

impl Taxis<'_> {
    fn has_way_back(&self, pair: &Trips) -> bool {
        let (from, to) = (pair.origin.index(), pair.destination.index());
        match self.result.cruising {
            Some(_) => self.may_drop_off[to],
            None => self.vacant.cheapest[to][from].is_finite(),
        }
    }
}

impl<'a> Auditor<'a> {
    fn routes(&self, prices: [f64; 2], area: Option<&Area>) -> Routes {
        let city = &self.scenario.city;
        let area = area.cloned().unwrap_or_else(|| Area::all(city));
        Routes::new(city, &self.result.link_time_h, prices, &area)
    }

    fn blank(&self) -> Square {
        vec![vec![0.0; self.result.zones.len()]; self.result.zones.len()]
    }

    fn driving_area(&self, result: &FleetResult) -> Option<&'a Area> {
        let is_confined = self.scenario.fleet(result.fleet).rule == Rule::Confined;
        self.result
            .design
            .area(result.fleet)
            .filter(|_| is_confined)
    }

    fn taxis(&self, result: &'a FleetResult) -> Taxis<'a> {
        let fleet = self.scenario.fleet(result.fleet);
        let area = self.driving_area(result);
        let per_hour = self.scenario.travellers.value_of_time + fleet.charged_fare().per_hour;
        let mut may_drop_off = vec![result.cruising.is_none(); self.result.zones.len()];
        for place in result.cruising.iter().flat_map(|cruising| &cruising.places) {
            may_drop_off[place.zone.index()] = true;
        }
        Taxis {
            result,
            may_drop_off,
            occupied: self.routes([per_hour, fleet.charged_fare().per_km], area),
            vacant: (self.routes([fleet.cost.per_hour, fleet.cost.per_km], area)).staying_free(),
            rides: self.blank(),
        }
    }

    /// Fills in the fleets' rides by the nested choice, and returns the consumer surplus.
    fn check_travellers(&mut self, fleets: &mut [Taxis]) -> f64 {
        let (scenario, people) = (self.scenario, &self.scenario.travellers);

        let other = self.routes([people.value_of_time, people.other_cost_per_km], None);
        let (mut other_trips, mut surplus) = (self.blank(), 0.0);
        for (class, pair) in scenario
            .kinds_of_rider()
            .cartesian_product(scenario.demand().pairs())
        {
            let own = scenario.habits(class).travellers;
            let (by_mode, by_type) = (own.mode_dispersion, own.type_dispersion);
            let (from, to) = (pair.origin.index(), pair.destination.index());
            let waiting = match scenario.market {
                MarketKind::Paper => self.paper_wait_costs(fleets, pair),
                MarketKind::Street => self.street_wait_costs(fleets, class, pair),
            };
            let utility =
                |(fleet, waiting): (&Taxis, f64)| -by_type * (self.price(fleet, pair) + waiting);
            let utilities: Vec<f64> = fleets.iter().zip(waiting).map(utility).collect();
            let nest = ln_sum_exp(&utilities);
            let modes = [
                nest * by_mode / by_type,
                -by_mode * other.cheapest[from][to],
            ];
            let (both, trips) = (
                ln_sum_exp(&modes),
                pair.per_hour * scenario.demand_scale * scenario.class_share(class, pair.origin),
            );
            surplus += trips * both / by_mode;
            other_trips[from][to] += trips * (modes[1] - both).exp();
            for (fleet, utility) in fleets.iter_mut().zip(utilities) {
                if utility.is_finite() {
                    fleet.rides[from][to] += trips * (modes[0] - both + utility - nest).exp();
                }
            }
        }
        self.check_flows(
            &self.result.other_flow,
            &other_trips,
            [&other_trips; 2],
            &other,
        );
        surplus
    }

    /// What a ride costs before any wait; infinite if the fleet does not carry the trip.
    fn price(&self, taxis: &Taxis, pair: &Trips) -> f64 {
        let (from, to) = (pair.origin.index(), pair.destination.index());
        if taxis.result.service[from].is_none() || !taxis.has_way_back(pair) {
            return f64::INFINITY;
        }
        let extras = self.scenario.fleet(taxis.result.fleet).charged_fare().base
            + self.scenario.travellers.taxi_penalty;
        taxis.occupied.cheapest[from][to] + extras
    }

    /// Returns the fleet's profit.
    fn check_fleet(&mut self, taxis: &Taxis) -> f64 {
        let (result, fleet) = (taxis.result, self.scenario.fleet(taxis.result.fleet));
        let cruises = self.scenario.market().cruises;
        let [fewest, most] = match self.scenario.market {
            MarketKind::Paper => {
                self.check_paper_waits(taxis);
                let trips = self.paper_vacant_trips(taxis);
                [trips.clone(), trips]
            }
            MarketKind::Street if cruises => {
                let moves = self.check_cruising(taxis);
                [moves.clone(), moves]
            }
            MarketKind::Street => self.street_vacant_trips(taxis),
        };
        let (mut trips, mut standing, mut ride_profits) = (0.0, 0.0, 0.0);
        let scale = result.trips.max(FEW_TRIPS);
        for (zone, service) in self.scenario.city.zone_ids().zip(&result.service) {
            let Some(service) = service else { continue };
            let area = self.result.design.area(result.fleet);
            let outside = area.is_some_and(|area| !area.contains(zone));
            let chosen: f64 = taxis.rides[zone.index()].iter().sum();
            let arrivals =
                [&fewest, &most].map(|trips| trips.iter().map(|row| row[zone.index()]).sum());
            self.audit
                .note(Equation::AreaRespected, f64::from(outside), 1.0);
            self.audit
                .note(Equation::ModeChoice, chosen - service.pickups, scale);
            if !cruises {
                self.audit.note(
                    Equation::TaxiBalance,
                    beyond(service.pickups, arrivals),
                    scale,
                );
                standing += service.pickups * service.taxi_wait_h;
            }
            trips += service.pickups;
            ride_profits += service.pickups * service.ride_profit;
        }
        // Vacant taxis undo the rides, as far as each zone's net flow goes.
        let zones = 0..taxis.rides.len();
        let returns: Square = zones
            .map(|to| taxis.rides.iter().map(|row| row[to]).collect())
            .collect();
        self.check_flows(
            &result.occupied_flow,
            &taxis.rides,
            [&taxis.rides; 2],
            &taxis.occupied,
        );
        let returns = if cruises { &fewest } else { &returns };
        self.check_flows(
            &result.vacant_flow,
            returns,
            [&fewest, &most],
            &taxis.vacant,
        );
        let [ride_hours, ride_km] = self.hours_and_km(&result.occupied_flow);
        let [vacant_hours, vacant_km] = self.hours_and_km(&result.vacant_flow);
        if let Some(cruising) = result.cruising.as_ref().filter(|it| !it.places.is_empty()) {
            standing = cruising
                .places
                .iter()
                .map(|place| place.ln_taxis.exp())
                .sum::<f64>()
                - vacant_hours;
        }
        let fares = fleet.charged_fare().base * trips
            + fleet.charged_fare().per_km * ride_km
            + fleet.charged_fare().per_hour * ride_hours;
        if trips > 0.0 {
            let costs = fleet.cost.per_km * ride_km + fleet.cost.per_hour * ride_hours;
            let spare = result.working - ride_hours - vacant_hours - standing;
            let scale = (fares + costs).max(FEW_TRIPS * fleet.charged_fare().per_km);
            self.audit
                .note(Equation::RideProfit, fares - costs - ride_profits, scale);
            self.audit.note(Equation::FleetHours, spare, result.working);
        }
        let profit = fares
            - fleet.cost.per_km * (ride_km + vacant_km)
            - fleet.cost.per_hour * result.working;
        self.check_drivers(result, profit, fares);
        profit
    }

    /// Those who may stay home make no loss. Whether more could work takes another solve to tell.
    fn check_drivers(&mut self, result: &FleetResult, profit: f64, fares: f64) {
        let licences = self.scenario.on_duty(result.fleet);
        let (error, scale) = match self.scenario.fleet(result.fleet).drivers {
            Drivers::All => (result.working - licences, licences),
            Drivers::WhileItPays if result.working > licences => (1.0, 1.0),
            Drivers::WhileItPays => (profit.min(0.0), fares),
        };
        self.audit.note(Equation::DriversWorking, error, scale);
    }
}

/// How far a value lies outside a range.
fn beyond(value: f64, [least, most]: [f64; 2]) -> f64 {
    value - value.max(least).min(most)
}

fn ln_sum_exp(values: &[f64]) -> f64 {
    let top = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if top == f64::NEG_INFINITY {
        return top;
    }
    let sum: f64 = values.iter().map(|value| (value - top).exp()).sum();
    top + sum.ln()
}
