//! Results as JSON. Scripts rely on these field names; numbers keep full precision.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::measures;
use crate::equilibrium::{Equilibrium, FleetResult, Termination};
use crate::formats::{Loaded, Setting};
use crate::scenario::{ClassId, Design, Period, Scenario, Segment, ZoneId};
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rider_classes: Vec<Value>,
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
        groups: groups(scenario, None, &|it| segment(equilibrium, it)),
        rider_classes: rider_classes(scenario, &|it| segment(equilibrium, it)),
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

/// An object for each group, of one class of rider or of all: its name, and then its `fields`.
pub fn groups(
    scenario: &Scenario,
    class: Option<ClassId>,
    fields: &dyn Fn(Segment) -> Value,
) -> Vec<Value> {
    let city = &scenario.city;
    let group = |id| {
        named(
            &city.group(id).name,
            fields(Segment::of(scenario, Some(id), class)),
        )
    };
    city.group_ids().map(group).collect()
}

/// An object for each class of rider, with its [`groups`].
pub fn rider_classes(scenario: &Scenario, fields: &dyn Fn(Segment) -> Value) -> Vec<Value> {
    let class = |id| {
        let mut class = named(
            &scenario.class(id).name,
            fields(Segment::of(scenario, None, Some(id))),
        );
        class["groups"] = groups(scenario, Some(id), fields).into();
        class
    };
    scenario.class_ids().map(class).collect()
}

/// Gives `object` its [`groups`], and any [`rider_classes`].
pub fn add_segments(object: &mut Value, scenario: &Scenario, fields: &dyn Fn(Segment) -> Value) {
    object["groups"] = groups(scenario, None, fields).into();
    if !scenario.rider_classes.is_empty() {
        object["rider_classes"] = rider_classes(scenario, fields).into();
    }
}

fn named(name: &str, fields: Value) -> Value {
    let fields = fields.as_object().into_iter().flatten();
    let fields = fields.map(|(key, value)| (key.as_str(), value.clone()));
    [("name", name.into())].into_iter().chain(fields).collect()
}

/// Like the city's, a whole class's `mean_wait_h` is that of those who ride. A group's is that of its zones.
fn segment(equilibrium: &Equilibrium, segment: Segment) -> Value {
    let result = equilibrium.segment(segment);
    json!({
        "coverage": result.coverage,
        "mean_wait_h": segment.group().map_or(result.ride_wait_h, |_| result.mean_wait_h),
        "trips": result.demand,
        "pickups": result.pickups,
        "consumer_surplus": result.consumer_surplus,
        "ride_wait_h": result.ride_wait_h,
    })
}

fn zone(scenario: &Scenario, equilibrium: &Equilibrium, id: ZoneId) -> Value {
    let fields = |key: &str, name: &str, class| {
        let result = equilibrium.zones[id.index()].of_class(class);
        json!({
            key: name,
            "coverage": result.coverage,
            "mean_wait_h": result.mean_wait_h,
            "trips": result.demand,
            "pickups": result.pickups,
            "consumer_surplus": result.consumer_surplus,
        })
    };
    let mut zone = fields("id", &scenario.city.zone(id).id, None);
    if !scenario.rider_classes.is_empty() {
        let class = |class| fields("name", &scenario.class(class).name, Some(class));
        zone["rider_classes"] = scenario.class_ids().map(class).collect();
    }
    zone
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
        "fares": result.fares,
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
