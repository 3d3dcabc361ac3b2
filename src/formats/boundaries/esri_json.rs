//! The JSON in which an ArcGIS server answers a query.

use geo::{Coord, LineString};
use serde::Deserialize;
use serde_json::Value;

use super::geojson::{partial_download, properties};
use super::layer::Layer;
use super::rings::{nested, point};
use crate::formats::message::quoted;

/// A layer of a feature collection, as ArcGIS Online exports one.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Collected {
    feature_set: Option<FeatureSet>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct FeatureSet {
    #[serde(default)]
    layers: Vec<Collected>,
    #[serde(default)]
    features: Vec<Feature>,
    spatial_reference: Option<Value>,
    transform: Option<Quantisation>,
    #[serde(default)]
    exceeded_transfer_limit: bool,
    error: Option<Value>,
}

#[derive(Deserialize)]
struct Feature {
    attributes: Option<Value>,
    geometry: Option<Geometry>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Geometry {
    /// A point's measure may be null.
    #[serde(default)]
    rings: Vec<Vec<Vec<Option<f64>>>>,
    curve_rings: Option<Value>,
    spatial_reference: Option<Value>,
}

/// Points are steps on a grid, each from the last.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Quantisation {
    origin_position: Option<String>,
    scale: Vec<f64>,
    translate: Vec<f64>,
}

pub fn read(text: &str) -> Result<Layer, String> {
    let invalid = |error| format!("it is not valid ESRI JSON: {error}");
    let mut set: FeatureSet = match text.trim_start().starts_with('[') {
        true => FeatureSet {
            features: serde_json::from_str(text).map_err(invalid)?,
            ..FeatureSet::default()
        },
        false => serde_json::from_str(text).map_err(invalid)?,
    };
    if let [
        Collected {
            feature_set: Some(only),
        },
    ] = &mut set.layers[..]
    {
        set = std::mem::take(only);
    }
    if let Some(error) = set.error {
        let message = quoted(error["message"].as_str().unwrap_or_default());
        return Err(format!(
            "it holds a server's error, {message}; download the zones again"
        ));
    }
    let (mut system, mut features) = (set.spatial_reference, Vec::new());
    for Feature {
        attributes,
        geometry,
    } in set.features
    {
        let geometry = geometry.unwrap_or_default();
        if geometry.curve_rings.is_some() {
            return Err(
                "its ESRI JSON has true curves; query it with returnTrueCurves=false".into(),
            );
        }
        system = system.or(geometry.spatial_reference);
        let rings = (geometry.rings.iter()).map(|points| ring(points, set.transform.as_ref()));
        features.push((properties(attributes, None), nested(rings)));
    }
    let mut layer = Layer::of_features(features, system.as_ref().and_then(system_name));
    layer
        .notes
        .extend(set.exceeded_transfer_limit.then(partial_download));
    Ok(layer)
}

fn ring(points: &[Vec<Option<f64>>], grid: Option<&Quantisation>) -> LineString {
    let known =
        |numbers: &Vec<Option<f64>>| point(&Vec::from_iter(numbers.iter().map_while(|n| *n)));
    let Some(grid) = grid else {
        return points.iter().map(known).collect();
    };
    let (mut at, scale) = (point(&grid.translate), point(&grid.scale));
    let up = if grid.origin_position.as_deref() == Some("lowerLeft") {
        1.0
    } else {
        -1.0
    };
    let step = |step: Coord| {
        at = at + Coord::from((step.x * scale.x, up * step.y * scale.y));
        at
    };
    points.iter().map(known).map(step).collect()
}

/// `wkid` may be one of ESRI's own old codes, and `latestWkid` is then EPSG's.
fn system_name(system: &Value) -> Option<String> {
    let code = system["latestWkid"].as_u64().or(system["wkid"].as_u64());
    (system["wkt"].as_str().map(str::to_owned)).or(code.map(|code| format!("EPSG:{code}")))
}
