//! Open Matrix files: HDF5 with matrices under `/data` and zone ids under `/lookup`.

use hdf5_reader::{Dataset, Datatype, H5Type, Hdf5File};

use super::trips::{TripSink, check_trips};
use crate::formats::folder::Input;
use crate::formats::guard::guarded;
use crate::formats::message::{did_you_mean, grouped, listed, quoted};
use crate::formats::{InputError, Result};
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;

const MAX_MEGABYTES: usize = 2048;
/// Room for a matrix in which half the zones have no trips.
const MOST_ROWS: usize = 2 * MAX_ZONES_WITH_TRIPS;

type Outcome<T> = std::result::Result<T, String>;

pub fn read_omx(input: Input, matrix: Option<&str>, sink: &mut TripSink) -> Result<Vec<String>> {
    let name = input.name.clone();
    let bytes = input.read(MAX_MEGABYTES)?;
    let notes = read(bytes, matrix, sink).map_err(|problem| InputError::at(&name, problem))?;
    Ok(notes.iter().map(|note| format!("{name}: {note}")).collect())
}

fn read(bytes: Vec<u8>, matrix: Option<&str>, sink: &mut TripSink) -> Outcome<Vec<String>> {
    let file = guarded(|| Hdf5File::from_vec(bytes).map_err(damaged), damaged)?;
    let matrix = guarded(|| choose_matrix(&file, matrix), damaged)?;
    let size = match *matrix.shape() {
        [rows, columns] if rows == columns && rows > 0 => rows as usize,
        _ => return Err(format!("matrix {} is not square", quoted(matrix.name()))),
    };
    if size > MOST_ROWS {
        return Err(format!(
            "the matrix has {} zones; the limit is {} zones with trips",
            grouped(size),
            grouped(MAX_ZONES_WITH_TRIPS)
        ));
    }
    let mut notes = Vec::new();
    let ids = guarded(|| zone_ids(&file, size, &mut notes), damaged)?;
    let cells = guarded(|| numbers(&matrix), damaged)?;
    for (cell, trips) in cells.into_iter().enumerate() {
        let (origin, destination) = (&ids[cell / size], &ids[cell % size]);
        let checked = if trips.is_finite() {
            check_trips(trips)
        } else {
            Err("it must be a finite number")
        };
        checked.map_err(|mend| {
            let (origin, destination) = (quoted(origin), quoted(destination));
            format!("the cell from zone {origin} to zone {destination} is {trips}; {mend}")
        })?;
        if trips > 0.0 || origin == destination {
            sink(origin, destination, trips)?;
        }
    }
    Ok(notes)
}

fn choose_matrix(file: &Hdf5File, wanted: Option<&str>) -> Outcome<Dataset> {
    let mut matrices = (file.group("/data").and_then(|data| data.datasets())).map_err(damaged)?;
    let names = || matrices.iter().map(Dataset::name);
    let position = match wanted {
        Some(wanted) => names()
            .position(|name| name.eq_ignore_ascii_case(wanted))
            .ok_or_else(|| {
                format!(
                    "there is no matrix {}; {}",
                    quoted(wanted),
                    did_you_mean(wanted, names())
                )
            })?,
        None if matrices.len() == 1 => 0,
        None if matrices.is_empty() => return Err("the file holds no matrix".into()),
        None => {
            return Err(format!(
                "the file holds the matrices {}; name one with --matrix, or in a scenario as FILE#NAME",
                listed(names().map(quoted))
            ));
        }
    };
    Ok(matrices.swap_remove(position))
}

/// The first lookup that gives each row an id of its own.
fn zone_ids(file: &Hdf5File, size: usize, notes: &mut Vec<String>) -> Outcome<Vec<String>> {
    let lookups = file.group("/lookup").and_then(|group| group.datasets());
    let mut lookups = lookups.unwrap_or_default();
    lookups.retain(|lookup| lookup.shape() == [size as u64]);
    for lookup in &lookups {
        let ids = match lookup.dtype() {
            Datatype::FixedPoint { .. } | Datatype::FloatingPoint { .. } => {
                numbers(lookup)?.iter().map(f64::to_string).collect()
            }
            _ => lookup.read_strings().map_err(damaged)?,
        };
        if ids.iter().collect::<std::collections::HashSet<_>>().len() == size {
            if lookups.len() > 1 {
                notes.push(format!(
                    "zone ids come from the lookup {}",
                    quoted(lookup.name())
                ));
            }
            return Ok(ids);
        }
    }
    notes.push(format!(
        "no lookup gives zone ids, so the rows are taken as zones 1 to {size}"
    ));
    Ok((1..=size).map(|id| id.to_string()).collect())
}

fn numbers(dataset: &Dataset) -> Outcome<Vec<f64>> {
    fn read<T: H5Type>(dataset: &Dataset, widen: fn(T) -> f64) -> Outcome<Vec<f64>> {
        let values = dataset.read_array::<T>().map_err(damaged)?;
        Ok(values.into_iter().map(widen).collect())
    }
    match *dataset.dtype() {
        Datatype::FloatingPoint { size: 8, .. } => read::<f64>(dataset, f64::from),
        Datatype::FloatingPoint { size: 4, .. } => read::<f32>(dataset, f64::from),
        Datatype::FixedPoint { size, signed, .. } => match (size, signed) {
            (1, true) => read::<i8>(dataset, f64::from),
            (1, false) => read::<u8>(dataset, f64::from),
            (2, true) => read::<i16>(dataset, f64::from),
            (2, false) => read::<u16>(dataset, f64::from),
            (4, true) => read::<i32>(dataset, f64::from),
            (4, false) => read::<u32>(dataset, f64::from),
            (_, true) => read::<i64>(dataset, |value| value as f64),
            (_, false) => read::<u64>(dataset, |value| value as f64),
        },
        _ => Err(format!("{} does not hold numbers", quoted(dataset.name()))),
    }
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("this is not a readable OMX file ({cause}); export the matrix again, or as CSV")
}
