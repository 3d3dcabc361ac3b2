//! Gathers the records of a boundary file into zones, by their ids.

use std::collections::BTreeMap;

use geo::orient::Direction;
use geo::{Coord, MapCoords, MultiPolygon, Orient};
use rayon::prelude::*;

use super::fields::Fields;
use super::repair;
use crate::formats::boundaries::{Boundary, Layer};
use crate::formats::crs::Crs;
use crate::formats::message::{counted, listed, quoted};
use crate::formats::{normal_id, without_zero_decimals};
use crate::import::account::Account;
use crate::scenario::limits::MAX_ZONES;

/// A merged zone is named after at most this many of its parts.
const NAMES_JOINED: usize = 3;

/// The records that share an id.
pub struct ZoneRecords<'a> {
    pub id: String,
    records: Vec<&'a Boundary>,
}

/// Numbers first and in their own order, so that the order of the records does not matter.
pub fn by_id<'a>(
    layer: &'a Layer,
    fields: &Fields,
    account: &mut Account,
) -> Result<Vec<ZoneRecords<'a>>, String> {
    let mut by_id = BTreeMap::new();
    for (index, record) in layer.records.iter().enumerate() {
        let id = (fields.id).map_or((index + 1).to_string(), |field| {
            without_zero_decimals(&record.values[field]).to_owned()
        });
        let order = (
            id.parse::<u64>().unwrap_or(u64::MAX),
            normal_id(&id).to_owned(),
        );
        let zone = by_id.entry(order).or_insert(ZoneRecords {
            id,
            records: Vec::new(),
        });
        zone.records.push(record);
    }
    if let Some(nameless) = by_id.remove(&(u64::MAX, String::new())) {
        account.note(format!(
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
    let zones: Vec<_> = by_id.into_values().collect();
    let merged: Vec<_> = (zones.iter().filter(|zone| zone.records.len() > 1))
        .map(|zone| format!("{} ({} records)", zone.id, zone.records.len()))
        .collect();
    let merged = format!(
        "records that share an id were merged into one zone: {}",
        listed(merged)
    );
    let apart = |field: usize| {
        format!(
            "--id-field {} would keep them apart",
            quoted(&layer.fields[field])
        )
    };
    match fields.finer.map(apart) {
        _ if zones.iter().all(|zone| zone.records.len() == 1) => {}
        mend if fields.merge_is_doubtful => account.warn(
            format!("{merged}, though their other fields differ"),
            mend.unwrap_or(
                "give each zone an id of its own, and name that field with --id-field".into(),
            ),
        ),
        Some(mend) => account.note(format!("{merged}; {mend}")),
        None => account.note(merged),
    }
    Ok(zones)
}

/// Each zone's outline in `crs`'s standard form.
pub fn outlines(
    zones: &[ZoneRecords],
    crs: &Crs,
    account: &mut Account,
) -> Result<Vec<MultiPolygon>, String> {
    let parts = zones
        .iter()
        .map(|zone| zone.parts(crs))
        .collect::<Result<Vec<_>, _>>()?;
    let (outlines, were_crossed): (Vec<_>, Vec<_>) =
        parts.into_par_iter().map(repair::joined).unzip();
    let crossed = zones.iter().zip(were_crossed).filter(|(_, was)| *was);
    let crossed = listed(crossed.map(|(zone, _)| quoted(&zone.id)));
    if !crossed.is_empty() {
        account.warn(
            format!("outlines that cross or cover themselves were taken as all the land inside them: {crossed}"),
            "if corners are out of order, mend them in a GIS",
        );
    }
    Ok(outlines)
}

impl ZoneRecords<'_> {
    pub fn values(&self, field: usize) -> impl Iterator<Item = &str> + Clone {
        self.records
            .iter()
            .map(move |record| record.values[field].as_str())
    }

    /// One for each record.
    fn parts(&self, crs: &Crs) -> Result<Vec<MultiPolygon>, String> {
        let standardise = |point: Coord| {
            crs.standardise(point).ok_or_else(|| {
                format!(
                    "zone {} has the point {}, {}, which is not on Earth in this coordinate system; give the right one with --crs",
                    quoted(&self.id), point.x, point.y
                )
            })
        };
        let part = |record: &&Boundary| {
            Ok(record
                .outline
                .try_map_coords(standardise)?
                .orient(Direction::Default))
        };
        self.records.iter().map(part).collect()
    }

    pub fn name(&self, field: usize) -> String {
        let mut names: Vec<_> = self.values(field).collect();
        names.retain(|name| !name.is_empty());
        names.sort_unstable();
        names.dedup();
        names.truncate(NAMES_JOINED);
        names.join(" / ")
    }
}
