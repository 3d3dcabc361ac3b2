//! Zones, fleets and links as tables, for spreadsheets and GIS programs.

use serde_json::{Map, Value};

use crate::equilibrium::{Equilibrium, FleetResult, Service};
use crate::formats::city::{Outlines, feature_collection};
use crate::formats::spreadsheet_safe;
use crate::report::text::safe;
use crate::scenario::{Scenario, ZoneId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum TableKind {
    /// Demand, pick-ups and waits, in all and by fleet
    Zones,
    /// Trips, hours and profit
    Fleets,
    /// Times and flows
    Links,
}

/// Headings with their values, in order. Null is a value that does not exist.
type Row = Map<String, Value>;

fn row<const N: usize>(cells: [(&str, Value); N]) -> Row {
    cells
        .into_iter()
        .map(|(heading, value)| (heading.to_owned(), value))
        .collect()
}

/// `None` where the whole is zero.
fn ratio(part: f64, whole: f64) -> Value {
    (whole > 0.0).then(|| part / whole).into()
}

pub fn csv(kind: TableKind, scenario: &Scenario, result: &Equilibrium) -> csv::Result<Vec<u8>> {
    let city = &scenario.city;
    let rows: Box<dyn Iterator<Item = Row>> = match kind {
        TableKind::Zones => Box::new(city.zone_ids().map(|zone| zone_row(scenario, result, zone))),
        TableKind::Fleets => Box::new(
            result
                .fleets
                .iter()
                .map(|fleet| fleet_row(scenario, result, fleet)),
        ),
        TableKind::Links => {
            Box::new((0..city.links().len()).map(|link| link_row(scenario, result, link)))
        }
    };
    let text = |text: &str| spreadsheet_safe(&safe(text)).into_owned();
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(own) => text(own),
        other => other.to_string(),
    };
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    for (index, row) in rows.enumerate() {
        if index == 0 {
            writer.write_record(row.keys().map(|heading| text(heading)))?;
        }
        writer.write_record(row.values().map(cell))?;
    }
    writer.flush()?;
    drop(writer);
    // Without a byte-order mark, Excel reads UTF-8 in the local code page.
    let mark = if bytes.is_ascii() { "" } else { "\u{feff}" };
    Ok([mark.as_bytes(), &bytes].concat())
}

/// The zone table with each zone's outline. Junctions have none and are left out.
pub fn geojson(scenario: &Scenario, result: &Equilibrium, outlines: &Outlines) -> String {
    let city = &scenario.city;
    let zones = city.zone_ids().zip(&outlines.degrees);
    feature_collection(
        (zones.filter(|&(zone, outline)| !outline.0.is_empty() || !city.is_junction(zone)))
            .map(|(zone, outline)| (outline, zone_row(scenario, result, zone).into())),
    )
}

fn zone_row(scenario: &Scenario, result: &Equilibrium, id: ZoneId) -> Row {
    let (zone, solved) = (scenario.city.zone(id), &result.zones[id.index()]);
    let mut row = row([
        ("id", zone.id.as_str().into()),
        ("name", zone.name.as_str().into()),
        ("area_km2", zone.area_km2.into()),
        ("trips", solved.demand.into()),
        ("pickups", solved.pickups.into()),
        ("taxi_share", ratio(solved.pickups, solved.demand)),
        (
            "customer_wait_min",
            solved.mean_wait_h.map(|hours| 60.0 * hours).into(),
        ),
        ("unserved", solved.is_unserved().into()),
        ("consumer_surplus", solved.consumer_surplus.into()),
    ]);
    for fleet in &result.fleets {
        let service = fleet.service[id.index()];
        let minutes =
            |hours: fn(Service) -> f64| service.map(|service| 60.0 * hours(service)).into();
        let in_area = (result.design.area(fleet.fleet)).is_none_or(|area| area.contains(id));
        let cells = [
            ("in_area", in_area.into()),
            (
                "pickups",
                service.map_or(0.0, |service| service.pickups).into(),
            ),
            (
                "customer_wait_min",
                minutes(|service| service.customer_wait_h),
            ),
            ("taxi_wait_min", minutes(|service| service.taxi_wait_h)),
        ];
        row.extend(cells.map(|cell| of_fleet(scenario, fleet, cell)));
    }
    row
}

fn of_fleet(
    scenario: &Scenario,
    fleet: &FleetResult,
    (heading, value): (&str, Value),
) -> (String, Value) {
    (
        format!("{}/{heading}", scenario.fleet(fleet.fleet).name),
        value,
    )
}

pub(super) fn mean_wait_h(fleet: &FleetResult) -> Option<f64> {
    let waited = fleet
        .service
        .iter()
        .flatten()
        .map(|service| service.pickups * service.customer_wait_h);
    (fleet.trips > 0.0).then(|| waited.sum::<f64>() / fleet.trips)
}

fn fleet_row(scenario: &Scenario, result: &Equilibrium, solved: &FleetResult) -> Row {
    let fleet = scenario.fleet(solved.fleet);
    let area = result.design.area(solved.fleet);
    row([
        ("fleet", fleet.name.as_str().into()),
        ("rule", fleet.rule.name().into()),
        ("taxis", fleet.size.into()),
        (
            "zones_in_area",
            area.map_or(result.zones.len(), |area| area.len()).into(),
        ),
        (
            "zones_served",
            solved.service.iter().flatten().count().into(),
        ),
        ("trips", solved.trips.into()),
        (
            "customer_wait_min",
            mean_wait_h(solved).map(|hours| 60.0 * hours).into(),
        ),
        ("occupied_hours", solved.occupied_hours.into()),
        ("vacant_driving_hours", solved.vacant_driving_hours.into()),
        ("standing_hours", solved.standing_hours.into()),
        ("fares", solved.fares.into()),
        ("profit", solved.profit.into()),
        ("profit_per_taxi_hour", ratio(solved.profit, fleet.size)),
    ])
}

fn link_row(scenario: &Scenario, result: &Equilibrium, index: usize) -> Row {
    let city = &scenario.city;
    let (link, time_h) = (city.links()[index], result.link_time_h[index]);
    let mut row = row([
        ("from", city.zone(link.from).id.as_str().into()),
        ("to", city.zone(link.to).id.as_str().into()),
        ("length_km", link.length_km.into()),
        ("capacity", link.capacity.into()),
        ("free_time_h", link.time_h.into()),
        ("time_h", time_h.into()),
        ("speed_kmh", ratio(link.length_km, time_h)),
        ("flow", result.link_flow(index).into()),
        (
            "flow_over_capacity",
            ratio(result.link_flow(index), link.capacity),
        ),
        ("other", result.other_flow[index].into()),
    ]);
    for fleet in &result.fleets {
        let cells = [
            ("occupied", fleet.occupied_flow[index].into()),
            ("vacant", fleet.vacant_flow[index].into()),
        ];
        row.extend(cells.map(|cell| of_fleet(scenario, fleet, cell)));
    }
    row
}
