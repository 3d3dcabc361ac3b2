//! The zones of a boundary file: merged by id, in order, and measured.

use std::path::PathBuf;

use geo::{Area, BoundingRect, Centroid, Coord, CoordsIter, MapCoords, MultiPolygon, Rect};

use super::axes::{self, Axes};
use super::fields::{self, Fields};
use super::groups::{self, GroupSource};
use super::lookup::ZoneLookup;
use super::records::{self, ZoneRecords};
use super::{census, repair};
use crate::formats::InputError;
use crate::formats::boundaries::{Layer, TextEncoding};
use crate::formats::crs::{Crs, Plane};
use crate::formats::message::{listed, quoted};
use crate::formats::number::rounded;
use crate::import::account::Account;
use crate::import::city::geometry::Locator;
use crate::scenario::{Zone, ZoneId};

/// A square metre; anything smaller is a drawing error.
const LEAST_KM2: f64 = 1e-6;
/// A "city" outside these widths has its coordinates in another unit than was stated.
const WIDTH_KM: std::ops::Range<f64> = 0.02..5000.0;

pub struct Zoning {
    pub zones: Vec<Zone>,
    /// In kilometres.
    pub flat: Vec<MultiPolygon>,
    pub centres: Vec<Coord>,
    pub frame: Rect,
    /// In WGS 84, where the boundaries' place on Earth is known.
    pub outlines: Option<Vec<MultiPolygon>>,
    pub lookup: ZoneLookup,
    pub id_field: Option<String>,
    pub name_field: Option<String>,
    pub group_field: Option<String>,
    /// For each of the options' `counts`, each zone's.
    pub counts: Vec<Vec<f64>>,
    /// A field that seems to count residents.
    pub population_field: Option<String>,
}

/// A boundary file, and what the user says about it.
#[derive(Clone, Debug, Default)]
pub struct BoundaryOptions {
    pub path: PathBuf,
    pub id_field: Option<String>,
    pub name_field: Option<String>,
    pub groups: GroupSource,
    pub crs: Option<String>,
    pub axes: Option<Axes>,
    pub encoding: Option<TextEncoding>,
    /// The fields that count something in each zone, or with a `census` its columns that do.
    pub counts: Vec<String>,
    pub census: Option<PathBuf>,
}

impl Zoning {
    /// `known_zones` holds lists of ids or names that are in use, by which the id field is found.
    pub fn read(
        options: &BoundaryOptions,
        known_zones: &[Vec<&str>],
        account: &mut Account,
    ) -> Result<Self, InputError> {
        let mut layer = Layer::read(&options.path, options.encoding)?;
        account.add_notes(layer.notes.drain(..));
        let (mut zoning, mut counts) = Self::of(layer, options, known_zones, account)
            .map_err(|problem| InputError::at(options.path.display(), problem))?;
        if let GroupSource::Table(path) = &options.groups {
            groups::read_table(path, &mut zoning.zones, &zoning.lookup)?;
        }
        if let Some(path) = &options.census {
            let of_table =
                |heading: &String| census::of_table(path, heading, &zoning.lookup, account);
            counts = options
                .counts
                .iter()
                .map(of_table)
                .collect::<Result<_, _>>()?;
        }
        for (name, counts) in options.counts.iter().zip(counts) {
            let lacking = zoning
                .zones
                .iter()
                .zip(&counts)
                .filter(|(_, count)| count.is_none());
            let lacking = listed(lacking.map(|(zone, _)| &zone.id));
            if !lacking.is_empty() {
                account.warn(
                    format!(
                        "these zones have no figure for {}, and were given 0: {lacking}",
                        quoted(name)
                    ),
                    "fill it in",
                );
            }
            zoning
                .counts
                .push(counts.into_iter().map(Option::unwrap_or_default).collect());
        }
        groups::unify(&mut zoning.zones, account);
        groups::report(&zoning.zones, &options.groups, account);
        Ok(zoning)
    }

    /// With the counts that are among its fields.
    fn of(
        mut layer: Layer,
        options: &BoundaryOptions,
        known_zones: &[Vec<&str>],
        account: &mut Account,
    ) -> Result<(Self, Vec<census::Counts>), String> {
        let (id, name) = (options.id_field.as_deref(), options.name_field.as_deref());
        let fields = fields::choose(&layer, id, name, known_zones)?;
        let axes_are_in_doubt =
            axes::settle(&mut layer, options.axes, options.crs.as_deref(), account);
        let mut notes = Vec::new();
        let crs = layer.crs(options.crs.as_deref(), &mut notes)?;
        account.add_notes(notes);

        let records = records::by_id(&layer, &fields, account)?;
        let standard = records::outlines(&records, &crs, account)?;
        let flat = flatten(&standard, &crs)?;
        let (kept, slivers): (Vec<_>, Vec<_>) =
            (records.into_iter().zip(standard.into_iter().zip(flat)))
                .partition(|(_, (_, flat))| flat.unsigned_area() >= LEAST_KM2);
        let (records, (mut standard, mut flat)): (Vec<_>, (Vec<_>, Vec<_>)) =
            kept.into_iter().unzip();
        let frame = frame(&flat)?;
        if !slivers.is_empty() {
            let ids = listed(slivers.iter().map(|(zone, _)| quoted(&zone.id)));
            account.note(format!("zones left out because they have no area: {ids}"));
        }
        let ids: Vec<_> = records.iter().map(|zone| zone.id.as_str()).collect();
        repair::cut_overlaps(&ids, &mut flat, &mut standard, account);

        let centres: Vec<_> = (flat.iter())
            .map(|outline| outline.centroid().map_or(frame.center(), Coord::from))
            .collect();
        let group_field = groups::field(&layer, &records, &options.groups)?;
        let zone = |((own, outline), &centre): ((&ZoneRecords, &MultiPolygon), &Coord)| Zone {
            id: own.id.clone(),
            name: fields.name.map(|field| own.name(field)).unwrap_or_default(),
            group: group_field
                .map(|field| groups::of_zone(&layer, own, field))
                .unwrap_or_default(),
            area_km2: rounded(outline.unsigned_area()),
            street_km2: None,
            position: Some((
                to_metre(centre.x - frame.min().x),
                to_metre(centre.y - frame.min().y),
            )),
            through: true,
        };
        let zones: Vec<_> = records.iter().zip(&flat).zip(&centres).map(zone).collect();
        let mut lookup = lookup(&zones, &records, &fields);
        let is_placed = crs.is_placed();
        lookup.add_outlines(Locator::new(&standard), crs);
        lookup.axes_are_in_doubt = axes_are_in_doubt;
        let [id_field, name_field, group_field] =
            [fields.id, fields.name, group_field].map(|field| Some(layer.fields[field?].clone()));
        let of_field =
            |name: &String| census::of_field(&layer, &records, fields::named(&layer, name)?);
        let counts = options
            .counts
            .iter()
            .filter(|_| options.census.is_none())
            .map(of_field);
        let counts = counts.collect::<Result<_, _>>()?;
        let zoning = Self {
            zones,
            flat,
            centres,
            frame,
            outlines: is_placed.then_some(standard),
            lookup,
            id_field,
            name_field,
            group_field,
            counts: Vec::new(),
            population_field: census::likely_field(&layer),
        };
        Ok((zoning, counts))
    }
}

fn to_metre(km: f64) -> f64 {
    (km * 1000.0).round() / 1000.0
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

fn lookup(zones: &[Zone], records: &[ZoneRecords], fields: &Fields) -> ZoneLookup {
    let mut lookup = ZoneLookup::new(zones);
    for &field in &fields.aliases {
        let zones = (0..).map(ZoneId::new).zip(records);
        lookup.add_names(
            zones.flat_map(|(zone, own)| own.values(field).map(move |name| (zone, name))),
        );
    }
    lookup
}
