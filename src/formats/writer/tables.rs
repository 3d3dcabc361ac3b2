//! A city's tables as CSV.

use std::io;

use crate::formats::spreadsheet_safe;
use crate::scenario::{City, Grid, Link, Raster, Scenario, Zone, ZoneId};

pub const ZONES: &str = "zones.csv";
pub const LINKS: &str = "links.csv";
pub const DEMAND: &str = "demand.csv";
pub const MAP: &str = "map.csv";
pub const BOUNDARIES: &str = "boundaries.geojson";

/// The city's grid, if the `grid` key alone describes it.
pub fn plain_grid(scenario: &Scenario) -> Option<Grid> {
    let city = &scenario.city;
    let demand = scenario.demand().pairs();
    let is_even = || {
        demand
            .iter()
            .all(|trips| trips.per_hour == demand[0].per_hour)
    };
    (city.grid).filter(|_| demand.len() == city.zones().len().pow(2) && is_even())
}

/// Each file's name and content.
pub fn files(scenario: &Scenario) -> io::Result<Vec<(&'static str, Vec<u8>)>> {
    let city = &scenario.city;
    let mut files = Vec::new();
    if plain_grid(scenario).is_none() {
        files.extend([
            (ZONES, zones(city)?),
            (LINKS, links(city)?),
            (DEMAND, demand(scenario)?),
        ]);
    }
    if let Some(raster) = &city.raster {
        files.push((MAP, map(city, raster)?));
    }
    Ok(files)
}

/// A heading, whether any row needs the column, and a row's cell in it.
type Column<'a, T> = (&'a str, bool, &'a dyn Fn(&T) -> String);

fn table<T>(rows: &[T], columns: &[Column<T>]) -> io::Result<Vec<u8>> {
    let needed = || columns.iter().filter(|&&(_, is_needed, _)| is_needed);
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(needed().map(|(heading, ..)| heading))?;
    for row in rows {
        writer.write_record(needed().map(|(.., cell)| cell(row)))?;
    }
    writer.into_inner().map_err(|failed| failed.into_error())
}

fn id(city: &City, zone: ZoneId) -> String {
    spreadsheet_safe(city.zone(zone).id.trim()).into_owned()
}

fn zones(city: &City) -> io::Result<Vec<u8>> {
    let any = |has: fn(&Zone) -> bool| city.zones().iter().any(has);
    let is_placed = any(|zone| zone.position.is_some());
    let coordinate = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
    table(
        city.zones(),
        &[
            ("id", true, &|zone| {
                spreadsheet_safe(zone.id.trim()).into_owned()
            }),
            ("name", any(|zone| !zone.name.is_empty()), &|zone| {
                spreadsheet_safe(zone.name.trim()).into_owned()
            }),
            ("area_km2", true, &|zone| zone.area_km2.to_string()),
            ("x", is_placed, &|zone| {
                coordinate(zone.position.map(|(x, _)| x))
            }),
            ("y", is_placed, &|zone| {
                coordinate(zone.position.map(|(_, y)| y))
            }),
            ("through", any(|zone| !zone.through), &|zone| {
                zone.through.to_string()
            }),
        ],
    )
}

fn links(city: &City) -> io::Result<Vec<u8>> {
    let usual = (Link::DEFAULT_ALPHA, Link::DEFAULT_POWER);
    let has_own_curve = city
        .links()
        .iter()
        .any(|link| (link.alpha, link.power) != usual);
    table(
        city.links(),
        &[
            ("from", true, &|link| id(city, link.from)),
            ("to", true, &|link| id(city, link.to)),
            ("length_km", true, &|link| link.length_km.to_string()),
            ("time_h", true, &|link| link.time_h.to_string()),
            ("capacity", true, &|link| link.capacity.to_string()),
            ("alpha", has_own_curve, &|link| link.alpha.to_string()),
            ("power", has_own_curve, &|link| link.power.to_string()),
        ],
    )
}

fn demand(scenario: &Scenario) -> io::Result<Vec<u8>> {
    let city = &scenario.city;
    table(
        scenario.demand().pairs(),
        &[
            ("origin", true, &|trips| id(city, trips.origin)),
            ("destination", true, &|trips| id(city, trips.destination)),
            ("trips", true, &|trips| trips.per_hour.to_string()),
        ],
    )
}

fn map(city: &City, raster: &Raster) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in raster.cells.chunks(raster.columns.max(1)) {
        let cell = |zone: &Option<ZoneId>| zone.map(|zone| id(city, zone)).unwrap_or_default();
        writer.write_record(row.iter().map(cell))?;
    }
    writer.into_inner().map_err(|failed| failed.into_error())
}
