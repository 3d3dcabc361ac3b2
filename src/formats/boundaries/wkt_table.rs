//! A table with each zone's outline in a cell, as open data portals export them.

use geo::MultiPolygon;

use super::geojson::polygons;
use super::layer::Layer;
use super::wkb::{self, Areas};
use crate::formats::container::{Content, Kind};
use crate::formats::table::{Column, Shape, Table, Wanted, polygons_of};
use crate::formats::{InputError, Result};

pub const FORMATS: &str = "save the zones as GeoJSON, a shapefile, GeoPackage, KML, TopoJSON, \
    ESRI JSON, or CSV with a column of WKT";
/// This helps to find the header. The column itself is known by its cells.
const SHAPE: Wanted = Wanted::new(
    "geometry",
    &[
        "the_geom",
        "geom",
        "wkt",
        "shape",
        "geo_shape",
        "boundary",
        "polygon",
        "multipolygon",
    ],
);
/// A table whose first rows hold no outline is not read to its end.
const ROWS_SEARCHED: usize = 1_000;

pub fn read(mut content: Content, sheet: Option<&str>, megabytes: usize) -> Result<Layer> {
    let name = content.input.name.clone();
    let no_outlines = || {
        let problem = format!(
            "it is neither GeoJSON nor a shapefile, and no cell of it holds a polygon; {FORMATS}"
        );
        InputError::at(&name, problem)
    };
    content.part = sheet
        .filter(|_| content.kind == Kind::Workbook)
        .map(str::to_owned);
    let mut table = Table::of_shapes(content, &[&SHAPE])?;
    let headings = table.headings().to_vec();
    let (mut features, mut epsg, mut shape_column, mut size) = (Vec::new(), None, None, 0);
    while let Some(row) = table.next_row()? {
        let (mut properties, mut outline) = (Vec::new(), MultiPolygon::empty());
        for (index, heading) in headings.iter().enumerate() {
            let (column, text) = (Column::at(index), row.text(Column::at(index)));
            // Each cell that is kept takes some memory besides its text.
            size += text.len() + heading.len() + 64;
            match areas_in(text) {
                Some(_) if shape_column.is_some_and(|chosen| chosen != index) => {}
                Some(areas) => {
                    row.check_width()?;
                    let areas = areas.map_err(|problem| row.wrong(column, problem))?;
                    if !areas.polygons.is_empty() {
                        (shape_column, epsg) = (Some(index), epsg.or(areas.epsg));
                        outline = MultiPolygon(areas.polygons);
                    }
                }
                None => properties.push((heading.clone(), text.to_owned())),
            }
        }
        features.push((properties, outline));
        if shape_column.is_none() && features.len() == ROWS_SEARCHED {
            break;
        } else if size > megabytes << 20 {
            return Err(row.error(format!(
                "the boundaries are over the limit of {megabytes} MB"
            )));
        }
    }
    shape_column.ok_or_else(no_outlines)?;
    let mut layer = Layer::of_features(features, epsg.map(|code| format!("EPSG:{code}")));
    layer.notes = table.take_notes();
    Ok(layer)
}

/// A shape as well-known text, as GeoJSON, or as well-known binary in hexadecimal.
fn areas_in(text: &str) -> Option<std::result::Result<Areas, String>> {
    if text.starts_with('{') && text.contains("\"coordinates\"") {
        let geometry =
            serde_json::from_str(text).map_err(|error| format!("it is not valid GeoJSON: {error}"));
        return Some(geometry.map(|geometry| Areas {
            polygons: polygons(&geometry),
            epsg: None,
        }));
    }
    if let Some(shape) = Shape::in_text(text) {
        return Some(shape.map(|Shape { geometry, epsg }| Areas {
            polygons: polygons_of(geometry),
            epsg,
        }));
    }
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    let bytes: Vec<_> = text.as_bytes().chunks(2).map(byte).collect::<Option<_>>()?;
    // Shorter ones, such as a hash, are too short for the least polygon.
    (bytes.len() > 70 && bytes[0] <= 1)
        .then(|| wkb::read(&bytes).ok_or("the shape is cut short; export it again".into()))
}
