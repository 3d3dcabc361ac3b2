//! ESRI shapefiles.

use std::io::Cursor;

use geo::MultiPolygon;
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::dbf;
use super::encoding::TextEncoding;
use super::layer::{Boundary, Layer};
use super::rings::nested;
use crate::formats::decode;
use crate::formats::guard::guarded;

pub struct ShapefileParts {
    pub shp: Vec<u8>,
    pub dbf: Vec<u8>,
    pub shx: Option<Vec<u8>>,
    pub cpg: Option<Vec<u8>>,
}

pub fn read(parts: &ShapefileParts, encoding: Option<TextEncoding>) -> Result<Layer, String> {
    let stated = parts
        .cpg
        .as_ref()
        .and_then(|cpg| TextEncoding::named(&decode(cpg)));
    let attributes = dbf::read(&parts.dbf, encoding, stated)?;
    let read = || outlines(parts).map_err(|error| error.to_string());
    let outlines = guarded(read, |cause| cause)
        .map_err(|error| format!("its .shp or .shx part is damaged or cut short ({error})"))?;
    if outlines.len() != attributes.rows.len() {
        return Err(format!(
            "it has {} outlines but {} rows in its .dbf part; the parts do not belong together",
            outlines.len(),
            attributes.rows.len()
        ));
    }
    let record =
        |(values, outline): (Option<_>, _)| values.map(|values| Boundary { values, outline });
    let rows = attributes.rows.into_iter();
    Ok(Layer {
        fields: attributes.fields,
        records: rows.zip(outlines).filter_map(record).collect(),
        stated_crs: None,
        notes: attributes.note.into_iter().collect(),
    })
}

fn outlines(parts: &ShapefileParts) -> Result<Vec<MultiPolygon>, shapefile::Error> {
    let shp = Cursor::new(&parts.shp);
    let mut reader = match &parts.shx {
        Some(shx) => ShapeReader::with_shx(shp, &shx[..])?,
        None => ShapeReader::new(shp)?,
    };
    let mut outlines = Vec::new();
    for shape in reader.iter_shapes() {
        outlines.push(match shape? {
            Shape::Polygon(polygon) => outline(polygon.rings()),
            Shape::PolygonM(polygon) => outline(polygon.rings()),
            Shape::PolygonZ(polygon) => outline(polygon.rings()),
            _ => MultiPolygon::empty(),
        });
    }
    Ok(outlines)
}

fn outline<P: HasXY>(rings: &[PolygonRing<P>]) -> MultiPolygon {
    let line = |ring: &PolygonRing<P>| ring.points().iter().map(|p| (p.x(), p.y())).collect();
    nested(rings.iter().map(line))
}
