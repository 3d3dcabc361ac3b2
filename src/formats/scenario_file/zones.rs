//! The `zones` table.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::classes::ShareColumns;
use super::quantity::{AREA, CLASS_SHARE, STREET_AREA};
use crate::formats::ids::without_zero_decimals;
use crate::formats::message::{did_you_mean, grouped, listed, quoted};
use crate::formats::table::{Column, Row, Table, Wanted};
use crate::formats::units::heading_key;
use crate::formats::yaml::Field;
use crate::formats::{Dimension, Result};
use crate::scenario::Zone;
use crate::scenario::limits::MAX_ZONES;

const ID: Wanted = Wanted::new(
    "id",
    &[
        "zone_id",
        "taz",
        "taz_id",
        "location_id",
        "zone_no",
        "zone_number",
        "zone_code",
        "code",
        "node_id",
        "zone",
        "node",
        "no",
        "number",
    ],
);
const NAME: Wanted = Wanted::new(
    "name",
    &["zone_name", "label", "title", "description", "zone"],
);
const AREA_COLUMN: Wanted = Wanted::new(
    "area_km2",
    &[
        "area",
        "land_area",
        "zone_area",
        "size",
        "surface",
        "km2",
        "sqkm",
        "sqmi",
        "hectares",
        "acres",
    ],
)
.measuring(Dimension::Area);
pub const X: Wanted = Wanted::new(
    "x",
    &[
        "x_coord",
        "x_coordinate",
        "centroid_x",
        "x_km",
        "x_m",
        "easting",
        "east",
        "longitude",
        "lon",
        "lng",
        "long",
    ],
);
pub const Y: Wanted = Wanted::new(
    "y",
    &[
        "y_coord",
        "y_coordinate",
        "centroid_y",
        "y_km",
        "y_m",
        "northing",
        "north",
        "latitude",
        "lat",
    ],
);
const THROUGH: Wanted = Wanted::new("through", &["thru", "through_traffic", "pass_through"]);

const GROUP: Wanted = Wanted::new("group", &["borough", "district"]);
const STREET_COLUMN: Wanted =
    Wanted::new(STREET_AREA.key, &["street_area"]).measuring(Dimension::Area);

pub const COLUMNS: [&Wanted; 8] = [
    &ID,
    &NAME,
    &AREA_COLUMN,
    &X,
    &Y,
    &THROUGH,
    &GROUP,
    &STREET_COLUMN,
];

/// A zone with trips is at least this large, in km².
const LEAST_AREA: f64 = 1e-6;
const FARTHEST: f64 = 1e12;

/// Only a junction may have no area, since waits are worked out from it.
pub fn check_areas(zones: &[Zone], has_trips: &[bool]) -> std::result::Result<(), String> {
    for (zone, _) in zones
        .iter()
        .zip(has_trips)
        .filter(|(_, has_trips)| **has_trips)
    {
        for (key, area) in [
            (AREA.key, Some(zone.area_km2)),
            (STREET_AREA.key, zone.street_km2),
        ] {
            if let Some(area) = area.filter(|&area| area < LEAST_AREA) {
                let id = quoted(&zone.id);
                return Err(format!(
                    "{key} of zone {id} is {area}; a zone with trips needs an area above zero"
                ));
            }
        }
    }
    Ok(())
}

/// Also reads the columns that `shares` name.
pub fn read(table: &mut Table, format: u32, shares: &[Field]) -> Result<(Vec<Zone>, ShareColumns)> {
    let share_columns = shares.iter().map(|share| share_column(table, share));
    let share_columns = share_columns.collect::<Result<Vec<_>>>()?;
    let mut figures = vec![Vec::new(); shares.len()];
    let columns = ZoneColumns::find(table, format, &share_columns)?;
    let mut zones = Vec::new();
    let mut lines = HashMap::new();
    while let Some(row) = table.next_row()? {
        if zones.len() == MAX_ZONES {
            let limit = grouped(MAX_ZONES);
            return Err(row.error(format!("there are more zones than the limit of {limit}")));
        }
        let zone = columns.zone(row)?;
        if let Some(first) = lines.insert(without_zero_decimals(&zone.id).to_owned(), row.line()) {
            let id = quoted(&zone.id);
            return Err(row.error(format!(
                "the zone id {id} is repeated (first on line {first}); give each zone its own"
            )));
        }
        for (figures, &column) in figures.iter_mut().zip(&share_columns) {
            // A junction, with no area, has no riders.
            let is_needless = zone.area_km2 == 0.0 && row.text(column).is_empty();
            figures.push(if is_needless {
                0.0
            } else {
                CLASS_SHARE.of_cell(row, column)?
            });
        }
        zones.push(zone);
    }
    if zones.is_empty() {
        return Err(table.error("the table has a header but no zones"));
    }
    tidy_ids(&mut zones);
    tidy_groups(&mut zones);
    note_those_that_lack(table, &zones, "x and y", |zone| zone.position.is_none());
    if zones.iter().any(|zone| !zone.group.is_empty()) {
        // A junction, with no area, has no need of one.
        note_those_that_lack(table, &zones, "group", |zone| {
            zone.group.is_empty() && zone.area_km2 > 0.0
        });
    }
    let headings = shares
        .iter()
        .map(|share| share.node.as_text().unwrap_or_default().to_owned());
    Ok((
        zones,
        headings.zip(figures.into_iter().map(Into::into)).collect(),
    ))
}

fn share_column(table: &Table, share: &Field) -> Result<Column> {
    let (wanted, headings) = (share.text()?, table.headings());
    let index = headings
        .iter()
        .position(|heading| heading_key(heading) == heading_key(wanted));
    index.map(Column::at).ok_or_else(|| {
        let mend = did_you_mean(wanted, headings.iter().map(String::as_str));
        share.wrong(format!(
            "that is neither a number nor a column of `zones`; {mend}"
        ))
    })
}

/// Notes nothing if all do.
fn note_those_that_lack(table: &mut Table, zones: &[Zone], what: &str, lacks: fn(&Zone) -> bool) {
    let lacking: Vec<_> = zones
        .iter()
        .filter(|zone| lacks(zone))
        .map(|zone| &zone.id)
        .collect();
    if (1..zones.len()).contains(&lacking.len()) {
        table.note(format!("these zones have no {what}: {}", listed(lacking)));
    }
}

/// Names that differ only in how they were typed are one group, spelt as it first is.
fn tidy_groups(zones: &mut [Zone]) {
    let mut first = HashMap::new();
    for zone in zones {
        let spelling = String::from_iter(zone.group.nfkc()).to_lowercase();
        let spelling = spelling
            .trim_end_matches('.')
            .replace(char::is_whitespace, "");
        zone.group = first
            .entry(spelling)
            .or_insert_with(|| zone.group.clone())
            .clone();
    }
}

/// Turns `8.0` back into `8`, unless ids such as `8.1` show that the decimals are meant.
fn tidy_ids(zones: &mut [Zone]) {
    if !zones
        .iter()
        .any(|zone| without_zero_decimals(&zone.id).contains(['.', ',']))
    {
        for zone in zones {
            zone.id.truncate(without_zero_decimals(&zone.id).len());
        }
    }
}

struct ZoneColumns {
    id: Column,
    name: Option<Column>,
    area: Column,
    position: Option<(Column, Column)>,
    through: Option<Column>,
    group: Option<Column>,
    street_area: Option<Column>,
}

impl ZoneColumns {
    fn find(table: &mut Table, format: u32, shares: &[Column]) -> Result<Self> {
        let (id, area) = (table.require(&ID)?, table.require(&AREA_COLUMN)?);
        let name = table.find(&NAME)?.filter(|name| name.index != id.index);
        let (x, y, through) = (table.find(&X)?, table.find(&Y)?, table.find(&THROUGH)?);
        let (group, street_area) = match format {
            1 => (None, None),
            _ => (table.find(&GROUP)?, table.find(&STREET_COLUMN)?),
        };
        let mut used = vec![
            Some(id),
            Some(area),
            name,
            x,
            y,
            through,
            group,
            street_area,
        ];
        used.extend(shares.iter().copied().map(Some));
        table.note_unused(&used);
        if area.unit.is_none() {
            table.note("the heading of the areas states no unit, so they are read as km²");
        }
        let position = match (x, y) {
            (Some(_), None) => return Err(table.lacks(&Y)),
            (None, Some(_)) => return Err(table.lacks(&X)),
            _ => x.zip(y),
        };
        Ok(Self {
            id,
            name,
            area,
            position,
            through,
            group,
            street_area,
        })
    }

    fn zone(&self, row: Row) -> Result<Zone> {
        row.check_width()?;
        if row.text(self.id).is_empty() {
            return Err(row.wrong(self.id, "every zone needs an id"));
        }
        let through = row.filled(self.through).map(|column| row.yes_or_no(column));
        Ok(Zone {
            id: row.text(self.id).to_owned(),
            name: self.name.map_or("", |name| row.text(name)).to_owned(),
            area_km2: AREA.of_cell(row, self.area)?,
            position: self
                .position
                .map_or(Ok(None), |(x, y)| position(row, x, y))?,
            through: through.unwrap_or(Ok(true))?,
            group: self.group.map_or("", |group| row.text(group)).to_owned(),
            street_km2: (row
                .filled(self.street_area)
                .map(|it| STREET_AREA.of_cell(row, it)))
            .transpose()?,
        })
    }
}

pub fn position(row: Row, x: Column, y: Column) -> Result<Option<(f64, f64)>> {
    if row.text(x).is_empty() && row.text(y).is_empty() {
        return Ok(None);
    }
    let coordinate =
        |column| check_position(row.number(column)?).map_err(|mend| row.wrong(column, mend));
    Ok(Some((coordinate(x)?, coordinate(y)?)))
}

pub fn check_position(coordinate: f64) -> std::result::Result<f64, &'static str> {
    (coordinate.abs() <= FARTHEST)
        .then_some(coordinate)
        .ok_or("no place on a map is that far out")
}
