//! The `zones` table.

use std::collections::HashMap;

use super::quantity::AREA;
use crate::formats::ids::without_zero_decimals;
use crate::formats::message::{grouped, listed, nearest, quoted};
use crate::formats::table::{Column, Row, Table, Wanted};
use crate::formats::{Dimension, IdIndex, Result};
use crate::scenario::limits::MAX_ZONES;
use crate::scenario::{Zone, ZoneId};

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

pub const COLUMNS: [&Wanted; 6] = [&ID, &NAME, &AREA_COLUMN, &X, &Y, &THROUGH];

/// A zone with trips is at least this large, in km².
const LEAST_AREA: f64 = 1e-6;
const FARTHEST: f64 = 1e12;

pub struct Zones {
    pub list: Vec<Zone>,
    ids: IdIndex,
}

impl Zones {
    pub fn new(list: Vec<Zone>) -> Self {
        let ids = IdIndex::new(list.iter().map(|zone| zone.id.as_str()));
        Self { list, ids }
    }

    pub fn find(&self, id: &str) -> std::result::Result<ZoneId, String> {
        (self.ids.find(id).map(ZoneId::new)).ok_or_else(|| unknown_zone(id, &self.list))
    }

    /// Only a junction may have no area, since waits are worked out from it.
    pub fn check_areas(&self, has_trips: &[bool]) -> std::result::Result<(), String> {
        let mut zones = self.list.iter().zip(has_trips);
        match zones.find(|&(zone, &has_trips)| has_trips && zone.area_km2 < LEAST_AREA) {
            Some((zone, _)) => Err(format!(
                "area_km2 of zone {} is {}; a zone with trips needs an area above zero",
                quoted(&zone.id),
                zone.area_km2
            )),
            None => Ok(()),
        }
    }
}

pub fn unknown_zone(id: &str, zones: &[Zone]) -> String {
    let ids = || zones.iter().map(|zone| zone.id.as_str());
    let named = zones
        .iter()
        .find(|zone| !id.is_empty() && zone.name.eq_ignore_ascii_case(id));
    let near = id
        .parse::<f64>()
        .is_err()
        .then(|| nearest(id, ids()))
        .flatten();
    let mend = match (named, near) {
        (Some(zone), _) => format!(
            "that is the name of zone {}, so use its id",
            quoted(&zone.id)
        ),
        (None, Some(near)) => format!("did you mean {}?", quoted(near)),
        (None, None) => format!("the zone ids are {}", listed(ids())),
    };
    format!("there is no zone {}; {mend}", quoted(id))
}

pub fn read(table: &mut Table) -> Result<Zones> {
    let columns = Columns::find(table)?;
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
        zones.push(zone);
    }
    if zones.is_empty() {
        return Err(table.error("the table has a header but no zones"));
    }
    tidy_ids(&mut zones);
    let unplaced: Vec<_> = zones
        .iter()
        .filter(|zone| zone.position.is_none())
        .collect();
    if (1..zones.len()).contains(&unplaced.len()) {
        table.note(format!(
            "these zones have no x and y: {}",
            listed(unplaced.iter().map(|zone| &zone.id))
        ));
    }
    Ok(Zones::new(zones))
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

struct Columns {
    id: Column,
    name: Option<Column>,
    area: Column,
    position: Option<(Column, Column)>,
    through: Option<Column>,
}

impl Columns {
    fn find(table: &mut Table) -> Result<Self> {
        let (id, area) = (table.require(&ID)?, table.require(&AREA_COLUMN)?);
        let name = table.find(&NAME)?.filter(|name| name.index != id.index);
        let (x, y, through) = (table.find(&X)?, table.find(&Y)?, table.find(&THROUGH)?);
        table.note_unused(&[Some(id), Some(area), name, x, y, through]);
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
            group: String::new(),
            street_km2: None,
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
