//! Reads a file of zone boundaries, whichever format it has.

mod archive;
mod crs;
mod dbf;
mod geojson;
mod shapefile;
mod wkt;

use std::path::Path;

use encoding_rs::Encoding;
use geo::{CoordsIter, MultiPolygon};

pub use self::crs::{Crs, Plane};
pub use self::dbf::encoding_named;
pub use self::geojson::FEATURE_ID;
use crate::formats::InputError;

const CRS_MEND: &str = "give --crs with an EPSG code, or --crs metres or --crs feet";

/// The records of a boundary file, as its publisher wrote them.
#[derive(Debug)]
pub struct Layer {
    pub fields: Vec<String>,
    pub records: Vec<Record>,
    /// A WKT text or an EPSG code, where the file states its coordinate system.
    stated_crs: Option<String>,
    pub notes: Vec<String>,
}

#[derive(Debug)]
pub struct Record {
    /// One for each of the layer's fields.
    pub values: Vec<String>,
    pub outline: MultiPolygon,
}

impl Layer {
    /// `encoding` overrides what a shapefile says or suggests about its text.
    pub fn read(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self, InputError> {
        let in_file = |problem: String| InputError::at(path.display(), problem);
        let layer = match archive::open(path).map_err(in_file)? {
            archive::Content::Shapefile(parts) => shapefile::read(&parts, encoding),
            archive::Content::GeoJson(bytes) => geojson::read(&bytes),
        };
        layer.and_then(Self::checked).map_err(in_file)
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
            Some(text) => Crs::parse(text).map_err(|problem| format!("{problem}; {CRS_MEND}"))?,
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

    fn checked(mut self) -> Result<Self, String> {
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
            (record.outline.0).retain(|polygon| polygon.exterior().0.len() >= 4);
        }
        let all = self.records.len();
        self.records.retain(|record| !record.outline.0.is_empty());
        if self.records.is_empty() {
            return Err("it holds no polygons; zones must be areas, not points or lines".into());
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
