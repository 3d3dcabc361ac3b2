//! The figures of a solved period, by zone, fleet and link.

use std::sync::Arc;

use super::coupling::{Check, Coupling};
use super::exchange::LinkFlows;
use super::model::{Model, Sizes};
use super::{Equilibrium, FleetResult, ZoneResult};
use crate::market::{Market, Role, Users, worst};
use crate::numeric::Padded;
use crate::scenario::{ClassId, Design, FleetId, ZoneId};

impl Coupling<'_> {
    /// A period that is part of a day keeps all its destinations, since the day adds them up.
    pub fn result(
        &self,
        market: &dyn Market,
        Check {
            residuals,
            flows,
            termination,
            fallbacks,
        }: Check,
        is_part_of_day: bool,
    ) -> Equilibrium {
        let model = self.model;
        let mut result = market_result(model, market, self.design, &self.sizes);
        self.roads.sharing().map(&mut result.zones, |first, zones| {
            for (zone, &node) in zones.iter_mut().zip(&model.order.nodes[first..]) {
                let Ok(origin) = model.demand.binary_search_by_key(&node, |&(node, _)| node) else {
                    continue;
                };
                zone.main_destinations = destinations(model, market, origin);
                if !is_part_of_day {
                    zone.keep_main_destinations();
                }
            }
        });
        for fleet in &mut result.fleets {
            fleet.occupied_flow = model
                .order
                .as_in_city(flows.of(Role::Occupied(fleet.fleet)));
            fleet.vacant_flow = model.order.as_in_city(flows.of(Role::Vacant(fleet.fleet)));
            let by_zone = |class| {
                let mut service = vec![None; model.order.zones.len()];
                for origin in 0..model.demand.len() {
                    service[model.zone_of(origin).index()] =
                        market.service(origin, fleet.fleet, class);
                }
                service
            };
            fleet.service = by_zone(None);
            fleet.class_service = model
                .scenario
                .class_ids()
                .map(|class| by_zone(Some(class)))
                .collect();
            fleet.cruising = market.cruising(fleet.fleet).map(Arc::new);
        }
        result.note_ending(termination, &fallbacks);
        Equilibrium {
            residuals,
            link_time_h: model
                .order
                .as_in_city(&Vec::from_iter(self.roads.traffic.times())),
            other_flow: model.order.as_in_city(flows.of(Role::Others)),
            ..result
        }
    }

    /// The largest error in a fleet's hours, counted on the links rather than in the market.
    pub fn fleet_hours_error(&self, market: &dyn Market, flows: &LinkFlows) -> f64 {
        let hours = |flows: &[f64]| -> f64 {
            let links = flows.iter().zip(self.roads.traffic.times());
            links.map(|(flow, time)| flow * time).sum()
        };
        worst(self.model.scenario.fleet_ids().map(|fleet| {
            let [occupied, vacant] =
                [Role::Occupied(fleet), Role::Vacant(fleet)].map(|role| flows.of(role));
            let totals = market.fleet_totals(fleet);
            if totals.standing_hours + totals.vacant_hours + totals.trips == 0.0 {
                return 0.0;
            }
            (hours(occupied) + hours(vacant) + totals.standing_hours) / self.sizes[fleet.index()]
                - 1.0
        }))
    }
}

/// The result of a market alone: without links, stands or destinations.
pub(super) fn market_result(
    model: &Model,
    market: &dyn Market,
    design: &Design,
    sizes: &Sizes,
) -> Equilibrium {
    let scenario = &model.scenario;
    let blank = ZoneResult {
        classes: vec![ZoneResult::default(); scenario.rider_classes.len()],
        ..ZoneResult::default()
    };
    let mut zones = vec![blank; model.order.zones.len()];
    for (origin, (_, demand)) in model.demand.iter().enumerate() {
        let (id, demand) = (model.zone_of(origin), demand.iter().sum());
        let part = |class: Option<ClassId>, demand: f64| {
            let outcome = market.origin_outcome(origin, class);
            let zone = ZoneResult {
                demand,
                pickups: outcome.pickups,
                ride_wait_h: outcome.ride_wait_h,
                coverage: (demand > 0.0).then_some(outcome.coverage),
                consumer_surplus: outcome.consumer_surplus,
                ..ZoneResult::default()
            };
            zone.with_wait(outcome.wait_h, scenario)
        };
        let classes = scenario
            .class_ids()
            .map(Some)
            .map(|class| part(class, demand * scenario.class_share(class, id)));
        zones[id.index()] = ZoneResult {
            classes: classes.collect(),
            ..part(None, demand)
        };
    }
    let fleets = design.fleets_in_market(&model.scenario);
    let fleets = fleets.map(|fleet| accounts(model, market, fleet, sizes[fleet.index()]));
    Equilibrium::summing_up(&model.scenario, design.clone(), zones, fleets.collect())
}

/// A fleet's totals, without its figures by zone and link [51].
fn accounts(model: &Model, market: &dyn Market, fleet: FleetId, working: f64) -> FleetResult {
    let totals = market.fleet_totals(fleet);
    let (fare, cost) = (
        model.scenario.fleet(fleet).charged_fare(),
        model.scenario.fleet(fleet).cost,
    );
    let fares = fare.base * totals.trips
        + fare.per_km * totals.occupied_km
        + fare.per_hour * totals.occupied_hours;
    let costs = cost.per_km * (totals.occupied_km + totals.vacant_km) + cost.per_hour * working;
    FleetResult {
        fleet,
        working,
        trips: totals.trips,
        fares,
        profit: fares - costs,
        occupied_hours: totals.occupied_hours,
        vacant_driving_hours: totals.vacant_hours,
        standing_hours: if totals.trips + totals.vacant_hours > 0.0 {
            totals.standing_hours
        } else {
            working
        },
        fare,
        service: Vec::new(),
        class_service: Vec::new(),
        cruising: None,
        occupied_flow: Vec::new(),
        vacant_flow: Vec::new(),
    }
}

fn destinations(model: &Model, market: &dyn Market, origin: usize) -> Vec<(ZoneId, f64)> {
    let mut rides = Padded::zeros(model.network.terminals());
    for fleet in model.scenario.fleet_ids() {
        market.add_trips(
            Users {
                origin,
                role: Role::Occupied(fleet),
            },
            &mut rides,
        );
    }
    let pairs = model.order.zones.iter().copied().zip(rides.iter().copied());
    pairs.filter(|&(_, rides)| rides > 0.0).collect()
}
