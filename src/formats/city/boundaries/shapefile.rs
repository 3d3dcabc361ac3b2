//! ESRI shapefiles.

use std::io::Cursor;

use encoding_rs::Encoding;
use geo::{Area, Contains, Coord, LineString, MultiPolygon, Polygon};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::archive::ShapefileParts;
use super::{Layer, Record, dbf};
use crate::formats::decode;
use crate::formats::guard::guarded;

pub fn read(parts: &ShapefileParts, encoding: Option<&'static Encoding>) -> Result<Layer, String> {
    let stated = || dbf::encoding_named(&decode(parts.cpg.as_ref()?));
    let attributes = dbf::read(&parts.dbf, encoding.or_else(stated))?;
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
        |(values, outline): (Option<_>, _)| values.map(|values| Record { values, outline });
    let rows = attributes.rows.into_iter();
    Ok(Layer {
        fields: attributes.fields,
        records: rows.zip(outlines).filter_map(record).collect(),
        stated_crs: (parts.prj.as_ref().map(|prj| decode(prj).trim().to_owned()))
            .filter(|prj| !prj.is_empty()),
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
            Shape::Polygon(polygon) => nested(polygon.rings()),
            Shape::PolygonM(polygon) => nested(polygon.rings()),
            Shape::PolygonZ(polygon) => nested(polygon.rings()),
            _ => MultiPolygon::empty(),
        });
    }
    Ok(outlines)
}

/// Tells holes from islands by what lies in what, since many files wind their rings wrongly.
fn nested<P: HasXY>(rings: &[PolygonRing<P>]) -> MultiPolygon {
    let filled = |ring: &PolygonRing<P>| {
        let points = ring.points().iter().map(|p| Coord { x: p.x(), y: p.y() });
        let filled = Polygon::new(points.collect::<LineString>(), Vec::new());
        (filled.unsigned_area(), filled)
    };
    let mut rings: Vec<_> = rings.iter().map(filled).collect();
    rings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut polygons: Vec<Polygon> = Vec::new();
    for (area, ring) in rings {
        let around = |polygon: &&mut Polygon| area.is_finite() && lies_in(&ring, polygon);
        match polygons.iter_mut().find(around) {
            Some(polygon) => polygon.interiors_push(ring.into_inner().0),
            None => polygons.push(ring),
        }
    }
    MultiPolygon(polygons)
}

/// Rings may touch at a corner, so a few of the corners vote.
fn lies_in(ring: &Polygon, polygon: &Polygon) -> bool {
    let corners = &ring.exterior().0;
    let voters = corners.iter().skip(1).step_by(corners.len() / 5 + 1);
    2 * voters.clone().filter(|c| polygon.contains(*c)).count() > voters.count()
}
