//! GeoJSON, also with the `crs` member that the standard dropped and GIS programs still write.

use geo::{Coord, LineString, MultiPolygon, Polygon};
use geojson::{Geometry, GeometryValue, Position};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::{Layer, Record};
use crate::formats::decode;

/// The field under which a feature's own `id`, outside its properties, is listed.
pub const FEATURE_ID: &str = "feature id";
const MAX_FIELDS: usize = 1_000;

/// A collection of features, or one feature.
#[derive(Deserialize)]
struct Object {
    #[serde(rename = "type")]
    kind: Option<String>,
    features: Option<Vec<Object>>,
    crs: Option<Value>,
    id: Option<Value>,
    properties: Option<Value>,
    geometry: Option<Geometry>,
}

pub fn read(bytes: &[u8]) -> Result<Layer, String> {
    let text = decode(bytes);
    if !text.trim_start().starts_with('{') {
        return Err("it is neither GeoJSON nor a shapefile; save the zones as one of these".into());
    }
    let mut crs = None;
    let mut features = Vec::new();
    // A file may also hold one feature on each line.
    for object in serde_json::Deserializer::from_str(&text).into_iter::<Object>() {
        let mut object = object.map_err(|error| format!("it is not valid GeoJSON: {error}"))?;
        if object.kind.as_deref() == Some("Topology") {
            return Err("it is TopoJSON; save it as GeoJSON".into());
        }
        crs = crs.or(object.crs.as_ref().and_then(crs_name));
        match object.features.take() {
            Some(members) => features.extend(members),
            None => features.push(object),
        }
    }
    let properties: Vec<_> = features.iter_mut().map(take_properties).collect();
    let mut fields: Vec<String> = Vec::new();
    for key in properties.iter().flat_map(Map::keys) {
        if fields.len() < MAX_FIELDS && !fields.contains(key) {
            fields.push(key.clone());
        }
    }
    let record = |(feature, properties): (Object, Map<_, _>)| Record {
        values: fields
            .iter()
            .map(|key| plain(properties.get(key)))
            .collect(),
        outline: MultiPolygon(feature.geometry.as_ref().map(polygons).unwrap_or_default()),
    };
    Ok(Layer {
        records: features.into_iter().zip(properties).map(record).collect(),
        fields,
        stated_crs: crs,
        notes: Vec::new(),
    })
}

fn crs_name(crs: &Value) -> Option<String> {
    let properties = &crs["properties"];
    let code = properties["code"]
        .as_u64()
        .map(|code| format!("EPSG:{code}"));
    code.or(properties["name"].as_str().map(str::to_owned))
        .filter(|name| !name.is_empty())
}

fn take_properties(feature: &mut Object) -> Map<String, Value> {
    let mut properties = match feature.properties.take() {
        Some(Value::Object(properties)) => properties,
        _ => Map::new(),
    };
    properties.extend(feature.id.take().map(|id| (FEATURE_ID.to_owned(), id)));
    properties
}

fn plain(value: Option<&Value>) -> String {
    match value {
        Some(Value::String(text)) => text.trim().to_owned(),
        Some(Value::Number(number)) => number.to_string(),
        _ => String::new(),
    }
}

fn polygons(geometry: &Geometry) -> Vec<Polygon> {
    match &geometry.value {
        GeometryValue::Polygon { coordinates } => vec![polygon(coordinates)],
        GeometryValue::MultiPolygon { coordinates } => {
            coordinates.iter().map(|rings| polygon(rings)).collect()
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().flat_map(polygons).collect()
        }
        _ => Vec::new(),
    }
}

fn polygon(rings: &[Vec<Position>]) -> Polygon {
    let coord = |position: &Position| match *position.as_slice() {
        [x, y, ..] => Coord { x, y },
        _ => Coord::from((f64::NAN, f64::NAN)),
    };
    let mut rings = (rings.iter()).map(|ring| ring.iter().map(coord).collect::<LineString>());
    let outer = rings.next().unwrap_or_else(LineString::empty);
    Polygon::new(outer, rings.collect())
}
