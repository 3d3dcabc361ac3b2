//! A city's tables as CSV.

use std::io;
use std::sync::Arc;

use crate::formats::spreadsheet_safe;
use crate::scenario::{
    City, Demand, Grid, Link, Period, Raster, Scenario, Share, Zone, ZoneConstants, ZoneId,
};
use itertools::Itertools;

pub const ZONES: &str = "zones.csv";
pub const LINKS: &str = "links.csv";
pub const DEMAND: &str = "demand.csv";
pub const MAP: &str = "map.csv";
pub const BOUNDARIES: &str = "boundaries.geojson";
/// The starts of the names of the tables that came with format 2.
pub const STEMS: [&str; 3] = ["demand-", "constants", "observed"];

/// The names of the files that not every scenario has.
pub struct Names {
    /// One for each period.
    pub demand: Vec<String>,
    pub constants: Option<String>,
    pub observed: Option<String>,
}

impl Names {
    /// A name that `is_taken` gets a number.
    pub fn choose(scenario: &Scenario, is_taken: impl Fn(&str) -> bool) -> Self {
        let mut chosen = Vec::new();
        let mut free = |stem: &str| {
            let numbered = (2..).map(|number| format!("{stem}-{number}.csv"));
            let mut names = std::iter::once(format!("{stem}.csv")).chain(numbered);
            let name = names.find(|name| !is_taken(name) && !chosen.contains(name));
            chosen.extend(name.clone());
            name
        };
        let ([demand, constants, observed], periods) = (STEMS, &scenario.periods);
        let plain = |name: &str| {
            let letters = name
                .chars()
                .take(40)
                .map(|c| if c.is_ascii_alphanumeric() { c } else { '-' });
            letters.collect::<String>().to_lowercase()
        };
        Self {
            demand: match periods.are_named() {
                true => periods
                    .iter()
                    .filter_map(|it| free(&format!("{demand}{}", plain(&it.name))))
                    .collect(),
                false => vec![DEMAND.into()],
            },
            constants: periods
                .iter()
                .find(|it| it.constants.is_some())
                .and_then(|_| free(constants)),
            observed: periods
                .iter()
                .find(|it| it.observed_pickups.is_some())
                .and_then(|_| free(observed)),
        }
    }
}

/// The city's grid, if the `grid` key alone describes it.
pub fn plain_grid(scenario: &Scenario) -> Option<Grid> {
    let city = &scenario.city;
    let demand = scenario.demand().pairs();
    let is_even = || {
        demand
            .iter()
            .all(|trips| trips.per_hour == demand[0].per_hour)
    };
    (city.grid).filter(|_| {
        !scenario.periods.are_named() && demand.len() == city.zones().len().pow(2) && is_even()
    })
}

/// Each file's name and content.
pub fn files<'a>(scenario: &Scenario, names: &'a Names) -> io::Result<Vec<(&'a str, Vec<u8>)>> {
    let city = &scenario.city;
    let mut files = Vec::new();
    if plain_grid(scenario).is_none() {
        files.extend([(ZONES, zones(scenario)?), (LINKS, links(city)?)]);
        for (period, name) in scenario.periods.iter().zip(&names.demand) {
            files.push((name, demand(city, period.demand())?));
        }
    }
    if let Some(name) = &names.constants {
        let cells: [Figure<ZoneConstants>; 2] =
            [("rider", |it| it.rider), ("driver", |it| it.driver)];
        let cells = &cells[..if scenario.market().cruises { 1 } else { 2 }];
        files.push((name, by_zone(scenario, |period| &period.constants, cells)?));
    }
    if let Some(name) = &names.observed {
        files.push((
            name,
            by_zone(
                scenario,
                |period| &period.observed_pickups,
                &[("pickups", |it| *it)],
            )?,
        ));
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

fn zones(scenario: &Scenario) -> io::Result<Vec<u8>> {
    let city = &scenario.city;
    let any = |has: fn(&Zone) -> bool| city.zones().iter().any(has);
    let is_placed = any(|zone| zone.position.is_some());
    let or_blank = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
    let own: &[Column<Zone>] = &[
        ("id", true, &|zone| {
            spreadsheet_safe(zone.id.trim()).into_owned()
        }),
        ("name", any(|zone| !zone.name.is_empty()), &|zone| {
            spreadsheet_safe(zone.name.trim()).into_owned()
        }),
        ("area_km2", true, &|zone| zone.area_km2.to_string()),
        ("x", is_placed, &|zone| {
            or_blank(zone.position.map(|(x, _)| x))
        }),
        ("y", is_placed, &|zone| {
            or_blank(zone.position.map(|(_, y)| y))
        }),
        ("through", any(|zone| !zone.through), &|zone| {
            zone.through.to_string()
        }),
        ("group", any(|zone| !zone.group.is_empty()), &|zone| {
            spreadsheet_safe(zone.group.trim()).into_owned()
        }),
        (
            "street_km2",
            any(|zone| zone.street_km2.is_some()),
            &|zone| or_blank(zone.street_km2),
        ),
    ];
    let shares = scenario
        .rider_classes
        .iter()
        .filter_map(|class| match &class.share {
            Share::ByZone { column, shares } => Some((column, move |zone: &Zone| {
                or_blank(city.find(&zone.id).map(|zone| shares[zone.index()]))
            })),
            Share::Everywhere(_) => None,
        });
    let shares = Vec::from_iter(shares.unique_by(|(column, _)| *column));
    let mut columns = own.to_vec();
    for (heading, cell) in &shares {
        columns.push((heading, true, cell));
    }
    table(city.zones(), &columns)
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

/// A heading, and the number under it.
type Figure<T> = (&'static str, fn(&T) -> f64);

/// A row for each zone in each period that has such values.
fn by_zone<T>(
    scenario: &Scenario,
    values: fn(&Period) -> &Option<Arc<[T]>>,
    figures: &[Figure<T>],
) -> io::Result<Vec<u8>> {
    let (city, has_periods) = (&scenario.city, scenario.periods.are_named());
    let mut writer = csv::Writer::from_writer(Vec::new());
    let headings = ["zone"].into_iter().chain(has_periods.then_some("period"));
    writer.write_record(headings.chain(figures.iter().map(|figure| figure.0)))?;
    for period in scenario.periods.iter() {
        for (zone, value) in city
            .zone_ids()
            .zip(values(period).as_deref().unwrap_or_default())
        {
            let name = has_periods.then(|| spreadsheet_safe(&period.name).into_owned());
            let numbers = figures.iter().map(|figure| figure.1(value).to_string());
            writer.write_record([id(city, zone)].into_iter().chain(name).chain(numbers))?;
        }
    }
    writer.into_inner().map_err(|failed| failed.into_error())
}

fn demand(city: &City, demand: &Demand) -> io::Result<Vec<u8>> {
    table(
        demand.pairs(),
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
