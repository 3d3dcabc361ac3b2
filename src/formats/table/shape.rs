//! A cell that holds a shape as well-known text.

use geo::{Geometry, Polygon};
use wkt::TryFromWkt;

/// The parser calls itself for each collection within another.
const MOST_COLLECTIONS: usize = 16;

pub struct Shape {
    pub geometry: Geometry,
    /// From the `SRID=2263;` that PostGIS puts first.
    pub epsg: Option<u32>,
}

impl Shape {
    /// `None` if the text does not start as a shape does; an error if it is one that cannot be read.
    pub fn in_text(text: &str) -> Option<Result<Self, String>> {
        let (epsg, text) = match text
            .strip_prefix("SRID=")
            .and_then(|rest| rest.split_once(';'))
        {
            Some((code, rest)) => (code.parse().ok(), rest.trim_start()),
            None => (None, text),
        };
        let kind = text[..text.find('(')?].to_ascii_uppercase();
        let kinds = [
            "POINT",
            "LINESTRING",
            "POLYGON",
            "GEOMETRYCOLLECTION",
            "CURVEPOLYGON",
            "SURFACE",
        ];
        let bare = kind
            .trim_start_matches("MULTI")
            .trim_end_matches([' ', 'Z', 'M']);
        kinds.contains(&bare).then(|| {
            if text.to_ascii_uppercase().matches("COLLECTION").count() > MOST_COLLECTIONS {
                return Err("its collections are nested too deeply".into());
            }
            // PostGIS leaves out the Z or ZM that says how many numbers a point has.
let (head, body) = text.split_at(kind.len());
let first_point = body.trim_start_matches(['(', ' ']).split([',', ')']).next().unwrap_or_default();
let tag = match first_point.split_whitespace().count() {
    3 if !kind.trim_end().ends_with(['Z', 'M']) => " Z ",
    4 if !kind.trim_end().ends_with('M') => " ZM ",
    _ => "",
};
let geometry = Geometry::try_from_wkt_str(&[head, tag, body].concat()).map_err(|fault| {
                format!("the shape cannot be read ({fault}); a spreadsheet may have cut it short, so export it again")
            })?;
            Ok(Self { geometry, epsg })
        })
    }
}

/// The areas in a shape, without its points and lines.
pub fn polygons_of(geometry: Geometry) -> Vec<Polygon> {
    match geometry {
        Geometry::Polygon(polygon) => vec![polygon],
        Geometry::MultiPolygon(polygons) => polygons.0,
        Geometry::GeometryCollection(members) => {
            members.into_iter().flat_map(polygons_of).collect()
        }
        _ => Vec::new(),
    }
}
