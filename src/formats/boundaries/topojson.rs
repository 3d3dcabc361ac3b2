//! TopoJSON, which stores each border once, for the zones on both sides of it.

use geo::{Coord, LineString, MultiPolygon, Polygon};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::geojson::{crs_name, properties};
use super::layer::{Layer, choose_layer};
use super::rings::{point, with_holes};

/// A small file could use one long arc any number of times.
const MOST_POINTS: usize = 16_000_000;

#[derive(Deserialize)]
struct Topology {
    objects: Map<String, Value>,
    arcs: Vec<Vec<Vec<f64>>>,
    transform: Option<Transform>,
    crs: Option<Value>,
}

/// With one, an arc's points are steps on a grid, each from the last.
#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

struct Arcs {
    arcs: Vec<Vec<Coord>>,
    points_used: usize,
}

pub fn read(text: &str, layer: Option<&str>) -> Result<Layer, String> {
    let topology: Topology = serde_json::from_str(text).map_err(invalid)?;
    let objects: Vec<_> = topology
        .objects
        .iter()
        .filter(|(_, object)| has_polygons(object))
        .collect();
    let names: Vec<_> = objects.iter().map(|(name, _)| name.as_str()).collect();
    let (_, object) = objects[choose_layer(&names, layer)?];
    let decode = |arc: &Vec<Vec<f64>>| decoded(arc, topology.transform.as_ref());
    let mut arcs = Arcs {
        arcs: topology.arcs.iter().map(decode).collect(),
        points_used: 0,
    };
    let mut features = Vec::new();
    for member in members(object).unwrap_or(std::slice::from_ref(object)) {
        let own = properties(member.get("properties").cloned(), member.get("id").cloned());
        features.push((own, MultiPolygon(arcs.polygons(member)?)));
    }
    Ok(Layer::of_features(
        features,
        topology.crs.as_ref().and_then(crs_name),
    ))
}

fn invalid(cause: impl std::fmt::Display) -> String {
    format!("it is not valid TopoJSON: {cause}")
}

fn members(object: &Value) -> Option<&[Value]> {
    object["geometries"].as_array().map(Vec::as_slice)
}

fn has_polygons(object: &Value) -> bool {
    object["type"]
        .as_str()
        .is_some_and(|kind| kind.ends_with("Polygon"))
        || members(object).unwrap_or_default().iter().any(has_polygons)
}

fn decoded(arc: &[Vec<f64>], transform: Option<&Transform>) -> Vec<Coord> {
    let points = arc.iter().map(|position| point(position));
    let Some(Transform { scale, translate }) = transform else {
        return points.collect();
    };
    let mut at = Coord::zero();
    let step = |step| {
        at = at + step;
        Coord::from((
            at.x * scale[0] + translate[0],
            at.y * scale[1] + translate[1],
        ))
    };
    points.map(step).collect()
}

impl Arcs {
    fn polygons(&mut self, object: &Value) -> Result<Vec<Polygon>, String> {
        let shapes: Vec<Vec<Vec<i64>>> = match object["type"].as_str() {
            Some("Polygon") => vec![Deserialize::deserialize(&object["arcs"]).map_err(invalid)?],
            Some("MultiPolygon") => Deserialize::deserialize(&object["arcs"]).map_err(invalid)?,
            _ => Vec::new(),
        };
        let mut polygons = Vec::new();
        for rings in shapes {
            let rings: Result<Vec<_>, _> = rings.iter().map(|ring| self.ring(ring)).collect();
            polygons.push(with_holes(rings?));
        }
        for member in members(object).unwrap_or_default() {
            polygons.extend(self.polygons(member)?);
        }
        Ok(polygons)
    }

    /// The ones' complement of an arc's index stands for the arc run backwards.
    fn ring(&mut self, indices: &[i64]) -> Result<LineString, String> {
        let mut points = Vec::new();
        for &index in indices {
            let arc = (self.arcs.get(index.max(!index) as usize))
                .ok_or_else(|| invalid(format!("there is no arc {index}")))?;
            self.points_used += arc.len();
            if self.points_used > MOST_POINTS {
                return Err(format!(
                    "its outlines are over the limit of {MOST_POINTS} points; simplify them"
                ));
            }
            // Each arc starts where the last one ended.
            points.pop();
            match index {
                0.. => points.extend(arc),
                _ => points.extend(arc.iter().rev()),
            }
        }
        Ok(LineString(points))
    }
}
