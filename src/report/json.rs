//! Results as JSON. Scripts rely on these field names; numbers keep full precision.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::measures;
use crate::equilibrium::{Equilibrium, FleetResult, Termination};
use crate::formats::{Loaded, Setting};
use crate::scenario::{Design, Period, Scenario, Segment, ZoneId};
use crate::study::Solved;

/// What `solve --json` prints.
#[derive(Serialize)]
pub struct Solution<'a> {
    scenario: &'a str,
    settings: &'a [Setting],
    market: &'static str,
    /// The one period that was solved, where periods have names.
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<&'a str>,
    warnings: Vec<String>,
    design: Map<String, Value>,
    converged: bool,
    termination: Termination,
    /// What the solve needed beyond its usual steps.
    fallbacks: Vec<&'static str>,
    residuals: Value,
    solve_seconds: f64,
    #[serde(flatten)]
    figures: measures::Figures,
    target_wait_h: f64,
    groups: Vec<Value>,
    zones: Vec<Value>,
    fleets: Vec<Value>,
    links: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    periods: Vec<PeriodSolution<'a>>,
}

#[derive(Serialize)]
struct PeriodSolution<'a> {
    name: &'a str,
    hours: f64,
    #[serde(flatten)]
    solution: Solution<'a>,
}

pub fn solution(solved: &Solved) -> Solution<'_> {
    let (loaded, scenario, equilibrium) =
        (solved.loaded(), solved.scenario(), &*solved.equilibrium);
    let periods = scenario.periods.iter().zip(&equilibrium.periods);
    let periods = periods.map(|(period, result)| PeriodSolution {
        name: &period.name,
        hours: period.hours(),
        solution: result_of(loaded, Some(period), result),
    });
    Solution {
        periods: periods.collect(),
        ..result_of(loaded, super::names::only_period(scenario), equilibrium)
    }
}

fn result_of<'a>(
    loaded: &'a Loaded,
    period: Option<&'a Period>,
    equilibrium: &Equilibrium,
) -> Solution<'a> {
    let (scenario, city) = (&loaded.scenario, &loaded.scenario.city);
    let residuals = &equilibrium.residuals;
    Solution {
        scenario: &scenario.name,
        settings: &loaded.settings,
        market: scenario.market.name(),
        period: period.map(|period| period.name.as_str()),
        warnings: loaded.warnings(),
        design: design(scenario, &equilibrium.design),
        converged: equilibrium.measures.converged,
        termination: equilibrium.termination,
        fallbacks: equilibrium.fallbacks.names().collect(),
        residuals: json!({
            "road_gap": residuals.road_gap,
            "taxi_balance": residuals.taxi_balance,
            "fleet_hours": residuals.fleet_hours,
            "flow_mismatch": residuals.flow_mismatch,
        }),
        solve_seconds: equilibrium.solve_seconds,
        figures: (&equilibrium.measures).into(),
        target_wait_h: scenario.target_wait_h,
        groups: (city
            .group_ids()
            .map(|id| segment(scenario, equilibrium, Segment::of_group(id))))
        .collect(),
        zones: (city.zone_ids().filter(|&id| !city.is_junction(id)))
            .map(|id| zone(scenario, equilibrium, id))
            .collect(),
        fleets: (equilibrium.fleets.iter())
            .map(|result| fleet(scenario, equilibrium, result))
            .collect(),
        links: (0..city.links().len())
            .map(|index| link(scenario, equilibrium, index))
            .collect(),
        periods: Vec::new(),
    }
}

/// Each restricted fleet's name with the ids of all its zones.
pub fn design(scenario: &Scenario, design: &Design) -> Map<String, Value> {
    let ids = design.areas().map(|(fleet, area)| {
        let ids = area.iter().map(|zone| scenario.city.zone(zone).id.as_str());
        (scenario.fleet(fleet).name.clone(), ids.collect())
    });
    ids.collect()
}

fn segment(scenario: &Scenario, equilibrium: &Equilibrium, segment: Segment) -> Value {
    let result = equilibrium.segment(segment);
    json!({
        "name": segment.name(scenario),
        "coverage": result.coverage,
        "mean_wait_h": result.mean_wait_h,
        "trips": result.demand,
        "pickups": result.pickups,
        "consumer_surplus": result.consumer_surplus,
    })
}

fn zone(scenario: &Scenario, equilibrium: &Equilibrium, id: ZoneId) -> Value {
    let result = &equilibrium.zones[id.index()];
    json!({
        "id": scenario.city.zone(id).id,
        "coverage": result.coverage,
        "mean_wait_h": result.mean_wait_h,
        "trips": result.demand,
        "pickups": result.pickups,
        "consumer_surplus": result.consumer_surplus,
    })
}

fn fleet(scenario: &Scenario, equilibrium: &Equilibrium, result: &FleetResult) -> Value {
    let area = equilibrium.design.area(result.fleet);
    let zones = scenario
        .city
        .zone_ids()
        .filter(|&zone| area.is_none_or(|area| area.contains(zone)));
    let zone = |zone: ZoneId| {
        let service = result.service[zone.index()];
        json!({
            "id": scenario.city.zone(zone).id,
            "served": service.is_some(),
            "pickups": service.map_or(0.0, |service| service.pickups),
            "customer_wait_h": service.map(|service| service.customer_wait_h),
            "taxi_wait_h": service.map(|service| service.taxi_wait_h),
        })
    };
    let fleet = scenario.fleet(result.fleet);
    json!({
        "name": fleet.name,
        "trips": result.trips,
        "profit": result.profit,
        "size": fleet.size,
        "working": result.working,
        "profit_per_taxi_hour": equilibrium.measures.profit_per_taxi_hour[result.fleet.index()],
        "zones": zones.map(zone).collect::<Value>(),
    })
}

fn link(scenario: &Scenario, equilibrium: &Equilibrium, index: usize) -> Value {
    let mut flows = Map::from_iter([("other".to_owned(), equilibrium.other_flow[index].into())]);
    for result in &equilibrium.fleets {
        let name = &scenario.fleet(result.fleet).name;
        flows.insert(
            format!("{name}/occupied"),
            result.occupied_flow[index].into(),
        );
        flows.insert(format!("{name}/vacant"), result.vacant_flow[index].into());
    }
    let link = &scenario.city.links()[index];
    json!({
        "from": scenario.city.zone(link.from).id,
        "to": scenario.city.zone(link.to).id,
        "time_h": equilibrium.link_time_h[index],
        "flows": flows,
    })
}
