//! `zone.csv`: each zone's name, and any of its outline, its centre and its nodes.

use std::path::Path;

use geo::{Area, Centroid, Coord, Geometry, MapCoords};

use super::nodes::{Nodes, ZONE};
use crate::formats::Result;
use crate::formats::container::Content;
use crate::formats::message::grouped;
use crate::formats::scenario_file::{X, Y, check_position};
use crate::formats::table::{Shape, Table, Wanted};
use crate::formats::without_zero_decimals;
use crate::import::network::placement::Placement;
use crate::scenario::limits::MAX_ZONES;

const ID: Wanted = Wanted::new("id", &["activity_zone_id"]);
const NAME: Wanted = Wanted::new("name", &["zone_name"]);
const NODES: Wanted = Wanted::new(
    "node_id_list",
    &[
        "activity_nodes",
        "activity_node_vector",
        "access_node_vector",
        "node_ids",
        "nodes",
        "node_id",
        "centroid_node_id",
    ],
);
const CENTRE_X: Wanted = Wanted::new("centroid_x", &[]);
const CENTRE_Y: Wanted = Wanted::new("centroid_y", &[]);
const SHAPE: Wanted = Wanted::new("boundary", &["geometry", "wkt", "centroid"]);

#[derive(Default)]
pub struct Zone {
    pub id: String,
    pub name: String,
    /// Positions among the nodes.
    pub members: Vec<usize>,
    /// In the same units as the nodes' positions.
    pub centre: Option<(f64, f64)>,
    pub area_km2: Option<f64>,
}

pub struct ZoneFile {
    pub name: String,
    pub zones: Vec<Zone>,
}

pub fn read(path: &Path, nodes: &Nodes, placement: Option<&Placement>) -> Result<ZoneFile> {
    let mut table = Table::of_shapes(Content::open(path, None)?, &[&ZONE, &NAME, &X, &Y, &SHAPE])?;
    let id = table
        .find(&ZONE)?
        .or(table.find(&ID)?)
        .ok_or_else(|| table.lacks(&ZONE))?;
    let (name, members, shape) = (table.find(&NAME)?, table.find(&NODES)?, table.find(&SHAPE)?);
    let centre = (table.find(&X)?.zip(table.find(&Y)?))
        .or(table.find(&CENTRE_X)?.zip(table.find(&CENTRE_Y)?));
    let placed = |point: Coord| placement.map_or(Some(point), |placement| placement.in_km(point));
    let mut zones = Vec::new();
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        if zones.len() == MAX_ZONES {
            return Err(row.error(format!(
                "there are more zones than the limit of {}",
                grouped(MAX_ZONES)
            )));
        }
        let text = |column: Option<_>| column.map_or("", |column| row.text(column));
        let outline = Shape::in_text(text(shape)).and_then(|shape| {
            let in_place = |point| placed(point).ok_or(());
            match shape.ok()?.geometry {
                Geometry::GeometryCollection(_) => None,
                geometry => geometry.try_map_coords(in_place).ok(),
            }
        });
        let stated = centre.and_then(|(x, y)| row.try_number(x).zip(row.try_number(y)));
        let middle = (stated.and_then(|centre| placed(centre.into())))
            .or_else(|| Some(outline.as_ref()?.centroid()?.0));
        let ids = text(members).split([',', ';', '|', ' ', '[', ']', '\'', '"']);
        zones.push(Zone {
            id: without_zero_decimals(row.text(id)).to_owned(),
            name: text(name).to_owned(),
            members: ids.filter_map(|id| nodes.ids.find(id)).collect(),
            centre: middle
                .map(|at| at.x_y())
                .filter(|&(x, y)| check_position(x).and(check_position(y)).is_ok()),
            area_km2: (outline
                .filter(|_| placement.is_some())
                .map(|outline| outline.unsigned_area()))
            .filter(|&km2| km2 > 1e-6),
        });
    }
    Ok(ZoneFile {
        name: table.name().to_owned(),
        zones,
    })
}
