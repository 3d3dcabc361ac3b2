//! Welfare, waits and the other figures of a solved market.

use super::coupling::Coupling;
use super::model::Model;
use super::{Equilibrium, FleetResult, Measures, Residuals, Service, ZoneResult};
use crate::market::{Market, Origin, worst};
use crate::scenario::{Design, FleetId, ZoneId};

/// How many of a zone's destinations a result lists.
const MAIN_DESTINATIONS: usize = 5;

impl Coupling<'_> {
    pub fn result(&self, residuals: Residuals) -> Equilibrium {
        let (model, market) = (self.model, &self.market);
        let mut zones = vec![ZoneResult::default(); model.order.zones.len()];
        for origin in &market.origins {
            zones[model.order.zones[origin.zone].index()] = ZoneResult {
                main_destinations: main_destinations(model, origin),
                ..zone_result(market, origin)
            };
        }
        let flows = self.roads.class_flows();
        let fleets = self.design.fleets_in_market(&model.scenario).map(|fleet| {
            let [occupied, vacant] = self.classes[fleet.index()];
            FleetResult {
                service: self.service(fleet),
                occupied_flow: model.order.as_in_city(&flows[occupied]),
                vacant_flow: model.order.as_in_city(&flows[vacant]),
                ..accounts(market, fleet)
            }
        });
        let fleets: Vec<FleetResult> = fleets.collect();
        let mut measures = summarise(model, &zones, &fleets);
        measures.converged = residuals.are_small() && measures.welfare.is_finite();
        Equilibrium {
            design: self.design.clone(),
            measures,
            residuals,
            solve_seconds: 0.0,
            fleets,
            zones,
            groups: Vec::new(),
            periods: Vec::new(),
            link_time_h: model.order.as_in_city(self.roads.traffic.time()),
            other_flow: model.order.as_in_city(&flows[0]),
        }
    }

    /// The largest error in a fleet's hours, counted on the links rather than in the market.
    pub fn fleet_hours_error(&self) -> f64 {
        let flows = self.roads.class_flows();
        let hours = |class: usize| -> f64 {
            let links = flows[class].iter().zip(self.roads.traffic.time());
            links.map(|(flow, time)| flow * time).sum()
        };
        let fleets = self.market.supplies.iter().zip(self.classes);
        let working = fleets.filter(|(supply, _)| supply.open_stands > 0);
        worst(working.map(|(supply, [occupied, vacant])| {
            (hours(occupied) + hours(vacant) + supply.standing_hours) / supply.size - 1.0
        }))
    }

    fn service(&self, fleet: FleetId) -> Vec<Option<Service>> {
        let mut service = vec![None; self.model.order.zones.len()];
        for origin in &self.market.origins {
            let stand = origin.stand(fleet).filter(|stand| stand.open);
            service[self.model.order.zones[origin.zone].index()] = stand.map(|stand| Service {
                pickups: stand.pickups,
                customer_wait_h: stand.customer_wait,
                taxi_wait_h: stand.taxi_wait(),
                ride_profit: stand.ride_profit,
            });
        }
        service
    }
}

/// The measures of a market alone, with `converged` unset.
pub(super) fn market_measures(model: &Model, market: &Market, design: &Design) -> Measures {
    let zones = market
        .origins
        .iter()
        .map(|origin| zone_result(market, origin));
    let fleets = design
        .fleets_in_market(&model.scenario)
        .map(|fleet| accounts(market, fleet));
    summarise(model, &Vec::from_iter(zones), &Vec::from_iter(fleets))
}

/// A fleet's totals, without its figures by zone and link [51].
fn accounts(market: &Market, fleet: FleetId) -> FleetResult {
    let supply = market.supply(fleet);
    let stands = market.open_stands().filter(|stand| stand.fleet == fleet);
    let vacant_km: f64 = stands.map(|stand| market.vacant_km(stand)).sum();
    let fares = supply.fare.base * supply.trips
        + supply.fare.per_km * supply.occupied_km
        + supply.fare.per_hour * supply.occupied_hours;
    let costs =
        supply.cost.per_km * (supply.occupied_km + vacant_km) + supply.cost.per_hour * supply.size;
    FleetResult {
        fleet,
        working: supply.size,
        trips: supply.trips,
        fares,
        profit: fares - costs,
        occupied_hours: supply.occupied_hours,
        vacant_driving_hours: supply.vacant_hours,
        standing_hours: if supply.open_stands > 0 {
            supply.standing_hours
        } else {
            supply.size
        },
        service: Vec::new(),
        occupied_flow: Vec::new(),
        vacant_flow: Vec::new(),
    }
}

fn zone_result(market: &Market, origin: &Origin) -> ZoneResult {
    let (mut pickups, mut waited) = (0.0, 0.0);
    for stand in origin.open_stands() {
        pickups += stand.pickups;
        waited += stand.pickups * stand.customer_wait;
    }
    ZoneResult {
        demand: origin.demand.iter().sum(),
        pickups,
        mean_wait_h: (pickups > 0.0).then(|| waited / pickups),
        counted_wait_h: 0.0,
        coverage: None,
        consumer_surplus: market.consumer_surplus(origin),
        main_destinations: Vec::new(),
    }
}

fn main_destinations(model: &Model, origin: &Origin) -> Vec<(ZoneId, f64)> {
    let mut main: Vec<(ZoneId, f64)> = Vec::with_capacity(MAIN_DESTINATIONS + 1);
    for node in 0..model.network.terminals() {
        let rides: f64 = origin.open_stands().map(|stand| stand.rides[node]).sum();
        if rides
            > main
                .get(MAIN_DESTINATIONS - 1)
                .map_or(0.0, |&(_, fewest)| fewest)
        {
            // Rounding must not decide the order of mirror images.
            let place = main.partition_point(|&(_, more)| more > rides * (1.0 - 1e-6));
            main.insert(place, (model.order.zones[node], rides));
            main.truncate(MAIN_DESTINATIONS);
        }
    }
    main
}

fn summarise(model: &Model, zones: &[ZoneResult], fleets: &[FleetResult]) -> Measures {
    let mut measures = Measures::default();
    for result in fleets {
        let size = model.scenario.fleet(result.fleet).size;
        measures.producer_surplus += result.profit;
        measures.taxi_trips += result.trips;
        measures.taxis += size;
        measures.profit_per_taxi_hour[result.fleet.index()] =
            (size > 0.0).then(|| result.profit / size);
    }
    let mut waits = Vec::with_capacity(zones.len());
    for zone in zones.iter().filter(|zone| zone.demand > 0.0) {
        measures.consumer_surplus += zone.consumer_surplus;
        measures.zones_without_taxis += usize::from(zone.is_unserved());
        if let Some(wait) = zone.mean_wait_h {
            measures.longest_wait_h = measures.longest_wait_h.max(wait);
            measures.mean_wait_h += wait * zone.pickups / measures.taxi_trips;
        }
        waits.push(zone.mean_wait_h.unwrap_or(model.scenario.unserved_wait_h));
    }
    measures.origin_zones = waits.len();
    measures.wait_gap_h = sum_of_differences(&mut waits);
    measures.welfare = measures.consumer_surplus + measures.producer_surplus;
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
