//! GeoJSON, also with the `crs` member that the standard dropped and GIS programs still write.

use geo::{MultiPolygon, Polygon};
use geojson::{Geometry, GeometryValue, Position};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::layer::{FEATURE_ID, Feature, Layer};
use super::rings::{point, with_holes};
use crate::formats::warning;

/// A collection of features, or one feature.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Object {
    features: Option<Vec<Object>>,
    crs: Option<Value>,
    id: Option<Value>,
    properties: Option<Value>,
    geometry: Option<Geometry>,
    /// How ArcGIS and WFS servers say that they sent only some of the features.
    exceeded_transfer_limit: Option<Value>,
    number_matched: Option<Value>,
}

pub fn read(text: &str) -> Result<Layer, String> {
    let invalid = |error| format!("it is not valid GeoJSON: {error}");
    if text.trim_start().starts_with('[') {
        let rows: Vec<Map<String, Value>> = serde_json::from_str(text).map_err(invalid)?;
        return Ok(Layer::of_features(
            rows.into_iter().map(row).collect(),
            None,
        ));
    }
    let (mut crs, mut features, mut is_partial) = (None, Vec::new(), false);
    // A file may also hold one feature on each line, or after each record separator.
    for piece in text.split('\x1e') {
        for object in serde_json::Deserializer::from_str(piece).into_iter::<Object>() {
            let mut object = object.map_err(invalid)?;
            crs = crs.or(object.crs.as_ref().and_then(crs_name));
            is_partial |= object.is_partial();
            let members = object.features.take().unwrap_or_else(|| vec![object]);
            features.extend(members.into_iter().map(Object::into_feature));
        }
    }
    let mut layer = Layer::of_features(features, crs);
    layer.notes.extend(is_partial.then(partial_download));
    Ok(layer)
}

impl Object {
    fn is_partial(&self) -> bool {
        let inner = (self.properties.as_ref()).map(|own| &own["exceededTransferLimit"]);
        let matched = self.number_matched.as_ref().and_then(Value::as_u64);
        [self.exceeded_transfer_limit.as_ref(), inner].contains(&Some(&Value::Bool(true)))
            || matched > Some(self.features.as_ref().map_or(1, Vec::len) as u64)
    }

    fn into_feature(self) -> Feature {
        let outline = self.geometry.as_ref().map(polygons).unwrap_or_default();
        (properties(self.properties, self.id), MultiPolygon(outline))
    }
}

/// A member of a list: a feature, or a portal's row in which one value is a geometry.
fn row(mut row: Map<String, Value>) -> Feature {
    let geometry = row.values().find_map(|value| match value {
        // Databases return GeoJSON as text.
        Value::String(text) => serde_json::from_str(text).ok(),
        _ => Geometry::deserialize(value).ok(),
    });
    row.retain(|_, value| {
        !value
            .as_str()
            .is_some_and(|text| text.contains("\"coordinates\""))
    });
    let outline = MultiPolygon(geometry.as_ref().map(polygons).unwrap_or_default());
    match row.remove("properties") {
        Some(own) => (properties(Some(own), row.remove("id")), outline),
        None => (properties(Some(row.into()), None), outline),
    }
}

pub fn partial_download() -> String {
    warning(
        "the server sent only some of the zones, as the file itself says",
        "download the whole layer",
    )
}

pub fn crs_name(crs: &Value) -> Option<String> {
    let properties = &crs["properties"];
    let code = properties["code"]
        .as_u64()
        .map(|code| format!("EPSG:{code}"));
    code.or(properties["name"].as_str().map(str::to_owned))
        .filter(|name| !name.is_empty())
}

/// A feature's properties and its own id, as text.
pub fn properties(properties: Option<Value>, id: Option<Value>) -> Vec<(String, String)> {
    let plain = |value| match value {
        Value::String(text) => text.trim().to_owned(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    };
    let own = match properties {
        Some(Value::Object(properties)) => properties,
        _ => Map::new(),
    };
    let id = id.map(|id| (FEATURE_ID.to_owned(), id));
    (own.into_iter().chain(id))
        .map(|(key, value)| (key, plain(value)))
        .collect()
}

pub fn polygons(geometry: &Geometry) -> Vec<Polygon> {
    let polygon = |rings: &Vec<Vec<Position>>| {
        with_holes(
            rings
                .iter()
                .map(|ring| ring.iter().map(|at| point(at.as_slice())).collect()),
        )
    };
    match &geometry.value {
        GeometryValue::Polygon { coordinates } => vec![polygon(coordinates)],
        GeometryValue::MultiPolygon { coordinates } => coordinates.iter().map(polygon).collect(),
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().flat_map(polygons).collect()
        }
        _ => Vec::new(),
    }
}
