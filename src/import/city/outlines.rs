//! A scenario's zone boundaries: read from any boundary file, and written as GeoJSON.

use std::path::Path;

use geo::{LineString, MultiPolygon, Polygon};
use serde_json::{Value, json};

use super::geometry::Locator;
use super::zones::{Axes, BoundaryOptions, ZoneLookup, Zoning};
use crate::formats::InputError;
use crate::formats::crs::Crs;
use crate::formats::message::{counted, listed};
use crate::import::account::Account;
use crate::scenario::City;

/// A ten-millionth of a degree is about a centimetre.
const STEPS_A_DEGREE: f64 = 1e7;

/// One outline for each zone of a city; empty for a zone that the file lacks.
pub struct Outlines {
    /// In WGS 84.
    pub degrees: Vec<MultiPolygon>,
    /// In kilometres, north up.
    pub flat: Vec<MultiPolygon>,
}

impl Outlines {
    pub fn read(path: &Path, city: &City, notes: &mut Vec<String>) -> Result<Self, InputError> {
        let wrong = |problem| InputError::at(path.display(), problem);
        let options = &BoundaryOptions {
            path: path.to_owned(),
            axes: Some(Axes::LonLat),
            ..BoundaryOptions::default()
        };
        let ids = city.zones().iter().map(|zone| zone.id.as_str()).collect();
        let mut account = Account::default();
        let zoning = Zoning::read(options, &[ids], &mut account)?;
        notes.extend(account.notes.into_iter().chain(account.warnings));
        let degrees = (zoning.outlines.as_ref())
            .ok_or_else(|| wrong("its place on Earth is unknown; save it in WGS 84"))?;
        let found: Vec<_> = (city
            .zones()
            .iter()
            .map(|zone| zoning.lookup.named(&zone.id).ok()))
        .collect();
        let needed = city.zone_ids().filter(|&zone| !city.is_junction(zone));
        let (have, lack): (Vec<_>, Vec<_>) = needed.partition(|zone| found[zone.index()].is_some());
        if have.len() <= lack.len() {
            return Err(wrong(
                "no field of it holds the ids of this scenario's zones; is it the right city's?",
            ));
        }
        if !lack.is_empty() {
            let ids = listed(lack.iter().map(|&zone| &city.zone(zone).id));
            notes.push(format!(
                "the boundaries lack {}: {ids}",
                counted(lack.len(), "zone")
            ));
        }
        let in_order = |all: &[MultiPolygon]| {
            (found.iter().map(|zone| {
                zone.map_or_else(MultiPolygon::empty, |zone| all[zone.index()].clone())
            }))
            .collect()
        };
        Ok(Self {
            degrees: in_order(degrees),
            flat: in_order(&zoning.flat),
        })
    }

    pub(super) fn add_to(&self, lookup: &mut ZoneLookup) {
        lookup.add_outlines(Locator::new(&self.degrees), Crs::Degrees);
    }
}

/// A GeoJSON feature collection, one feature a line. An empty outline gives a feature without geometry.
pub fn feature_collection<'a>(features: impl Iterator<Item = (&'a MultiPolygon, Value)>) -> String {
    let step = |degrees: f64| (degrees * STEPS_A_DEGREE).round() / STEPS_A_DEGREE;
    let ring = |ring: &LineString| {
        Vec::from_iter(ring.coords().map(|point| [step(point.x), step(point.y)]))
    };
    let rings = |polygon: &Polygon| {
        Vec::from_iter(
            [polygon.exterior()]
                .into_iter()
                .chain(polygon.interiors())
                .map(ring),
        )
    };
    let feature = |(outline, properties): (&MultiPolygon, Value)| {
        let coordinates = Vec::from_iter(outline.iter().map(rings));
        let geometry = (!coordinates.is_empty())
            .then(|| json!({"type": "MultiPolygon", "coordinates": coordinates}));
        json!({"type": "Feature", "properties": properties, "geometry": geometry}).to_string()
    };
    let lines: Vec<_> = features.map(feature).collect();
    format!(
        "{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n",
        lines.join(",\n")
    )
}
