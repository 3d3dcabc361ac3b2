//! What every reader of boundaries gives.

use std::collections::HashMap;

use geo::{Coord, CoordsIter, MultiPolygon};

use crate::formats::crs::Crs;
use crate::formats::message::{did_you_mean, listed, quoted};
use crate::formats::number::median;

/// The field under which a feature's own `id`, outside its properties, is listed.
pub const FEATURE_ID: &str = "feature id";
const MAX_FIELDS: usize = 1_000;
const NO_POLYGONS: &str = "it holds no polygons; zones must be areas, not points or lines";
const CRS_MEND: &str = "give --crs with an EPSG code, or --crs metres or --crs feet";

/// The records of a boundary file, as its publisher wrote them.
#[derive(Debug)]
pub struct Layer {
    pub fields: Vec<String>,
    pub records: Vec<Boundary>,
    /// A WKT text or an EPSG code, where the file states its coordinate system.
    pub(super) stated_crs: Option<String>,
    pub notes: Vec<String>,
}

#[derive(Debug)]
pub struct Boundary {
    /// One for each of the layer's fields.
    pub values: Vec<String>,
    pub outline: MultiPolygon,
}

/// A record's keys and values, and its outline.
pub type Feature = (Vec<(String, String)>, MultiPolygon);

impl Layer {
    /// A layer whose fields are all the keys that its features have.
    pub(super) fn of_features(features: Vec<Feature>, stated_crs: Option<String>) -> Self {
        let mut fields: Vec<String> = Vec::new();
        for (key, _) in features.iter().flat_map(|(properties, _)| properties) {
            if fields.len() < MAX_FIELDS && !fields.contains(key) {
                fields.push(key.clone());
            }
        }
        let record = |(properties, outline): Feature| {
            let mut properties: HashMap<_, _> = properties.into_iter().collect();
            let values = fields
                .iter()
                .map(|key| properties.remove(key).unwrap_or_default());
            Boundary {
                values: values.collect(),
                outline,
            }
        };
        Self {
            records: features.into_iter().map(record).collect(),
            fields,
            stated_crs,
            notes: Vec::new(),
        }
    }

    pub fn values(&self, field: usize) -> impl Iterator<Item = &str> {
        (self.records.iter()).map(move |record| record.values[field].as_str())
    }

    /// The system that the user gives, else the one that the file states, else degrees.
    pub fn crs(&self, given: Option<&str>, notes: &mut Vec<String>) -> Result<Crs, String> {
        let mut points = self
            .records
            .iter()
            .flat_map(|record| record.outline.coords_iter());
        let crs = match given.or(self.stated_crs.as_deref()) {
            Some(text) => Crs::parse(text, self.typical_point(), notes)
                .map_err(|problem| format!("{problem}; {CRS_MEND}"))?,
            None if points.all(Crs::could_be_degrees) => Crs::Degrees,
            None => {
                return Err(format!(
                    "its coordinates are not longitude and latitude, and it does not say what they are \
                     (a shapefile does so in its .prj part); {CRS_MEND}"
                ));
            }
        };
        if !crs.is_placed() {
            notes.push(
                "the boundaries' place on Earth is unknown, so they are not kept for GeoJSON export; \
                 --crs EPSG:CODE would place them".into(),
            );
        }
        Ok(crs)
    }

    fn typical_point(&self) -> Coord {
        let corners =
            || (self.records.iter()).filter_map(|record| record.outline.coords_iter().next());
        let middle = median(corners().map(|corner| corner.x));
        corners()
            .find(|corner| Some(corner.x) == middle)
            .unwrap_or_default()
    }

    pub(super) fn checked(mut self) -> Result<Self, String> {
        // Far beyond any coordinate on Earth in any unit, and small enough to square.
        let sound = |value: f64| value.abs() < 1e10;
        for (index, record) in self.records.iter_mut().enumerate() {
            let mut points = record.outline.coords_iter();
            if let Some(point) = points.find(|point| !sound(point.x) || !sound(point.y)) {
                return Err(format!(
                    "record {} has the coordinates {:e}, {:e}; the file is damaged",
                    index + 1,
                    point.x,
                    point.y
                ));
            }
            drop(points);
            // Databases pad text with zeros, which would make the table of zones unreadable.
            record
                .values
                .iter_mut()
                .for_each(|value| value.retain(|c| c != '\0'));
            (record.outline.0).retain(|polygon| polygon.exterior().0.len() >= 4);
        }
        let all = self.records.len();
        self.records.retain(|record| !record.outline.0.is_empty());
        if self.records.is_empty() {
            return Err(NO_POLYGONS.into());
        }
        if self.records.len() < all {
            let left_out = all - self.records.len();
            (self.notes).push(format!(
                "boundary records left out because they hold no polygon: {left_out} of {all}"
            ));
        }
        Ok(self)
    }
}

/// The position of the layer that the user names as `FILE#LAYER`, or else of the only one.
pub fn choose_layer(names: &[&str], wanted: Option<&str>) -> Result<usize, String> {
    match (names, wanted) {
        ([], _) => Err(NO_POLYGONS.into()),
        (_, Some(wanted)) => (names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(wanted)))
        .ok_or_else(|| {
            let mend = did_you_mean(wanted, names.iter().copied());
            format!("it has no layer {}; {mend}", quoted(wanted))
        }),
        ([_], None) => Ok(0),
        (_, None) => Err(format!(
            "it holds several layers: {}; name the one with the zones as FILE#LAYER",
            listed(names.iter().map(|name| quoted(name)))
        )),
    }
}
