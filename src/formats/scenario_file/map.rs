//! The `map` raster: a zone id or nothing in each cell, north first.

use crate::formats::folder::Input;
use crate::formats::message::{grouped, listed};
use crate::formats::table::for_each_record;
use crate::formats::{InputError, Result, ZoneFinder};
use crate::scenario::{City, Raster, ZoneId};

const LONGEST_SIDE: usize = 2_000;

pub fn read(input: Input, city: &City, notes: &mut Vec<String>) -> Result<Raster> {
    let name = input.name.clone();
    let zones = ZoneFinder::of(city);
    let mut rows: Vec<Vec<Option<ZoneId>>> = Vec::new();
    for_each_record(input, |record, source| {
        let error = |problem: String| InputError::at(source.describe(record.place), problem);
        if rows.len() == LONGEST_SIDE || record.cells.len() > LONGEST_SIDE {
            let limit = grouped(LONGEST_SIDE);
            return Err(error(format!(
                "the map is over the limit of {limit} cells a side; use larger cells"
            )));
        }
        let cell = |id: &str| {
            (!id.is_empty())
                .then(|| zones.one(id).map_err(error))
                .transpose()
        };
        // Water has its separators; a line with nothing on it is a slip.
        if !(record.is_filler() && record.cells.len() == 1) {
            rows.push(record.texts().map(cell).collect::<Result<_>>()?);
        }
        Ok(())
    })?;
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    rows.iter_mut().for_each(|row| row.resize(columns, None));
    let cells = rows.concat();
    let mut is_drawn = vec![false; city.zones().len()];
    cells
        .iter()
        .flatten()
        .for_each(|zone| is_drawn[zone.index()] = true);
    if !is_drawn.contains(&true) {
        return Err(InputError::at(
            name,
            "the map has no zone on it; fill it, or remove the `map` key",
        ));
    }
    let missing: Vec<_> = (city.zone_ids())
        .filter(|&zone| !is_drawn[zone.index()] && !city.is_junction(zone))
        .map(|zone| &city.zone(zone).id)
        .collect();
    if !missing.is_empty() {
        notes.push(format!(
            "{name}: these zones have no cell on the map: {}",
            listed(missing)
        ));
    }
    Ok(Raster { columns, cells })
}
