//! The zones of a boundary file: merged by id, in order, and measured.

use std::collections::BTreeMap;
use std::path::PathBuf;

use encoding_rs::Encoding;
use geo::orient::Direction;
use geo::{
    Area, BoundingRect, Centroid, Coord, CoordsIter, MapCoords, MultiPolygon, Orient, Rect,
    unary_union,
};

use super::boundaries::{Crs, Layer, Plane, Record};
use super::fields::{self, Fields};
use super::geometry::Locator;
use super::trips::Gazetteer;
use crate::formats::InputError;
use crate::formats::ids::{normal_id, without_zero_decimals};
use crate::formats::message::{counted, listed, quoted};
use crate::scenario::limits::MAX_ZONES;
use crate::scenario::{Zone, ZoneId};

/// A square metre; anything smaller is a slip of the pen.
const LEAST_KM2: f64 = 1e-6;
/// A "city" outside these widths has its coordinates in another unit than was stated.
const WIDTH_KM: std::ops::Range<f64> = 0.02..5000.0;
/// A merged zone is named after at most this many of its parts.
const NAMES_JOINED: usize = 3;

pub struct Atlas {
    pub zones: Vec<Zone>,
    /// In kilometres.
    pub flat: Vec<MultiPolygon>,
    pub centres: Vec<Coord>,
    pub frame: Rect,
    /// In WGS 84, where the boundaries' place on Earth is known.
    pub outlines: Option<Vec<MultiPolygon>>,
    pub gazetteer: Gazetteer,
    pub id_field: Option<String>,
    pub name_field: Option<String>,
}

/// The records that share an id.
struct Group<'a> {
    id: String,
    records: Vec<&'a Record>,
}

/// A boundary file, and what the user says about it.
#[derive(Clone, Debug, Default)]
pub struct BoundaryOptions {
    pub path: PathBuf,
    pub id_field: Option<String>,
    pub name_field: Option<String>,
    pub crs: Option<String>,
    pub encoding: Option<&'static Encoding>,
}

impl Atlas {
    /// `known_zones` holds lists of ids or names that are in use, by which the id field is found.
    pub fn read(
        options: &BoundaryOptions,
        known_zones: &[Vec<&str>],
        notes: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let mut layer = Layer::read(&options.path, options.encoding)?;
        notes.append(&mut layer.notes);
        let mut atlas = || {
            let fields = fields::choose(
                &layer,
                options.id_field.as_deref(),
                options.name_field.as_deref(),
                known_zones,
            )?;
            let crs = layer.crs(options.crs.as_deref(), notes)?;
            Self::new(&layer, &fields, crs, notes)
        };
        atlas().map_err(|problem| InputError::at(options.path.display(), problem))
    }

    fn new(
        layer: &Layer,
        fields: &Fields,
        crs: Crs,
        notes: &mut Vec<String>,
    ) -> Result<Self, String> {
        let groups = groups(layer, fields, notes)?;
        let standard = groups
            .iter()
            .map(|group| group.outline(&crs))
            .collect::<Result<Vec<_>, _>>()?;
        let flat = flatten(&standard, &crs)?;
        let (kept, slivers): (Vec<_>, Vec<_>) =
            (groups.into_iter().zip(standard.into_iter().zip(flat)))
                .partition(|(_, (_, flat))| flat.unsigned_area() >= LEAST_KM2);
        let (groups, (standard, flat)): (Vec<_>, (Vec<_>, Vec<_>)) = kept.into_iter().unzip();
        let frame = frame(&flat)?;
        if !slivers.is_empty() {
            let ids = listed(slivers.iter().map(|(group, _)| quoted(&group.id)));
            notes.push(format!("zones left out because they have no area: {ids}"));
        }
        let centres: Vec<_> = (flat.iter())
            .map(|outline| outline.centroid().map_or(frame.center(), Coord::from))
            .collect();
        let zone = |((group, outline), &centre): ((&Group, &MultiPolygon), &Coord)| Zone {
            id: group.id.clone(),
            group: String::new(),
            street_km2: None,
            name: fields
                .name
                .map(|field| group.name(field))
                .unwrap_or_default(),
            area_km2: super::rounded(outline.unsigned_area()),
            position: Some((
                to_metre(centre.x - frame.min().x),
                to_metre(centre.y - frame.min().y),
            )),
            through: true,
        };
        let zones: Vec<_> = groups.iter().zip(&flat).zip(&centres).map(zone).collect();
        let mut gazetteer = gazetteer(&zones, &groups, fields);
        let is_placed = crs.is_placed();
        gazetteer.learn_outlines(Locator::new(&standard), crs);
        let [id_field, name_field] =
            [fields.id, fields.name].map(|field| Some(layer.fields[field?].clone()));
        Ok(Self {
            zones,
            flat,
            centres,
            frame,
            outlines: is_placed.then_some(standard),
            gazetteer,
            id_field,
            name_field,
        })
    }
}

fn to_metre(km: f64) -> f64 {
    (km * 1000.0).round() / 1000.0
}

/// Numbers first and in their own order, so that the order of the records does not matter.
fn groups<'a>(
    layer: &'a Layer,
    fields: &Fields,
    notes: &mut Vec<String>,
) -> Result<Vec<Group<'a>>, String> {
    let mut by_id = BTreeMap::new();
    for (index, record) in layer.records.iter().enumerate() {
        let id = (fields.id).map_or((index + 1).to_string(), |field| {
            without_zero_decimals(&record.values[field]).to_owned()
        });
        let order = (
            id.parse::<u64>().unwrap_or(u64::MAX),
            normal_id(&id).to_owned(),
        );
        let group = by_id.entry(order).or_insert(Group {
            id,
            records: Vec::new(),
        });
        group.records.push(record);
    }
    if let Some(nameless) = by_id.remove(&(u64::MAX, String::new())) {
        notes.push(format!(
            "{} without an id left out",
            counted(nameless.records.len(), "boundary record")
        ));
    }
    if by_id.len() > MAX_ZONES {
        return Err(format!(
            "it has {} zones, and the limit is {MAX_ZONES}; use larger zones",
            by_id.len()
        ));
    }
    let groups: Vec<_> = by_id.into_values().collect();
    let merged: Vec<_> = (groups.iter().filter(|group| group.records.len() > 1))
        .map(|group| format!("{} ({} records)", group.id, group.records.len()))
        .collect();
    if !merged.is_empty() {
        let apart = |field: usize| {
            format!(
                "; --id-field {} would keep them apart",
                quoted(&layer.fields[field])
            )
        };
        let hint = fields.finer.map(apart).unwrap_or_default();
        notes.push(format!(
            "records that share an id were merged into one zone: {}{hint}",
            listed(merged)
        ));
    }
    Ok(groups)
}

impl Group<'_> {
    fn outline(&self, crs: &Crs) -> Result<MultiPolygon, String> {
        let standardise = |point: Coord| {
            crs.standardise(point).ok_or_else(|| {
                format!(
                    "zone {} has the point {}, {}, which is not on Earth in this coordinate system; give the right one with --crs",
                    quoted(&self.id), point.x, point.y
                )
            })
        };
        let mut parts = Vec::new();
        for record in &self.records {
            parts.extend(
                record
                    .outline
                    .try_map_coords(standardise)?
                    .orient(Direction::Default),
            );
        }
        Ok(match self.records.len() {
            1 => MultiPolygon(parts),
            _ => unary_union(&parts),
        })
    }

    fn name(&self, field: usize) -> String {
        let mut names: Vec<_> = self
            .records
            .iter()
            .map(|record| record.values[field].as_str())
            .collect();
        names.retain(|name| !name.is_empty());
        names.sort_unstable();
        names.dedup();
        names.truncate(NAMES_JOINED);
        names.join(" / ")
    }
}

fn flatten(standard: &[MultiPolygon], crs: &Crs) -> Result<Vec<MultiPolygon>, String> {
    if !crs.is_placed() || standard.is_empty() {
        return Ok(standard.to_vec());
    }
    let plane = Plane::around(standard.iter().flat_map(CoordsIter::coords_iter))?;
    let place = |point| {
        plane
            .place(point)
            .ok_or("its zones lie on opposite sides of the Earth".to_owned())
    };
    standard
        .iter()
        .map(|outline| outline.try_map_coords(place))
        .collect()
}

fn frame(flat: &[MultiPolygon]) -> Result<Rect, String> {
    let corners = flat
        .iter()
        .filter_map(BoundingRect::bounding_rect)
        .flat_map(|frame| [frame.min(), frame.max()]);
    let frame = corners
        .collect::<geo::LineString>()
        .bounding_rect()
        .ok_or("it has no zone with both an id and an area")?;
    match frame.width().max(frame.height()) {
        width if WIDTH_KM.contains(&width) => Ok(frame),
        width => Err(format!(
            "its zones span {width:.3} km, which is no city; give their coordinate system with --crs"
        )),
    }
}

fn gazetteer(zones: &[Zone], groups: &[Group], fields: &Fields) -> Gazetteer {
    let mut gazetteer = Gazetteer::new(zones);
    for &field in &fields.aliases {
        gazetteer.learn(groups.iter().enumerate().flat_map(|(zone, group)| {
            (group.records.iter())
                .map(move |record| (ZoneId::new(zone), record.values[field].as_str()))
        }));
    }
    gazetteer
}
