//! Open Matrix files: HDF5 with matrices under `/data` and zone ids under `/lookup`.

use hdf5_reader::{Attribute, Dataset, Datatype, H5Type, Hdf5File};

use super::omx_zones::{Lookup, Zones};
use super::trip_columns::{TripSink, check_trips};
use crate::formats::container::Content;
use crate::formats::guard::guarded;
use crate::formats::message::{counted, did_you_mean, grouped, listed, quoted};
use crate::formats::{InputError, Result};
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;

const MAX_MEGABYTES: usize = 2048;
/// Room for a matrix in which half the zones have no trips.
const MOST_ROWS: u64 = 2 * MAX_ZONES_WITH_TRIPS as u64;

type Outcome<T> = std::result::Result<T, String>;

/// The content's part is `MATRIX`, `MATRIX:LOOKUP` or `:LOOKUP`.
pub fn read_omx(content: Content, known: &[&str], sink: &mut TripSink) -> Result<Vec<String>> {
    let name = content.input.name.clone();
    let bytes = content.input.read(MAX_MEGABYTES)?;
    let notes = read(bytes, content.part.as_deref(), known, sink)
        .map_err(|problem| InputError::at(&name, problem))?;
    Ok(notes.iter().map(|note| format!("{name}: {note}")).collect())
}

fn read(
    bytes: Vec<u8>,
    part: Option<&str>,
    known: &[&str],
    sink: &mut TripSink,
) -> Outcome<Vec<String>> {
    let file = guarded(|| Hdf5File::from_vec(bytes).map_err(damaged), damaged)?;
    let named = |name| guarded(|| choose_matrix(&file, name), damaged);
    let (matrix, lookup) = match (named(part), part.and_then(|part| part.rsplit_once(':'))) {
        (Err(_), Some((matrix, lookup))) => (
            named(Some(matrix).filter(|name| !name.is_empty()))?,
            Some(lookup),
        ),
        (matrix, _) => (matrix?, None),
    };
    let shape = shape_of(&matrix)?;
    let lookups = guarded(|| Ok(lookups(&file)), damaged)?;
    let Zones {
        sides: [origins, destinations],
        mut notes,
    } = Zones::choose(lookups, lookup, shape, known)?;
    let (cells, mark) = guarded(
        || Ok((numbers(&matrix)?, missing_mark(&file, &matrix))),
        damaged,
    )?;
    let mut missing = 0;
    for (origin, row) in origins.iter().zip(cells.chunks(shape[1])) {
        for (destination, &cell) in destinations.iter().zip(row) {
            let is_missing = match mark {
                Some(mark) if cell as f32 == mark || (mark.is_nan() && cell.is_nan()) => true,
                _ => cell.is_nan() && origin == destination,
            };
            missing += usize::from(is_missing && cell != 0.0);
            let checked = match cell {
                _ if is_missing => Ok(0.0),
                _ if cell.is_finite() => check_trips(cell),
                _ => Err("it must be a finite number"),
            };
            let trips = checked.map_err(|mend| {
                let (origin, destination) = (quoted(origin), quoted(destination));
                format!("the cell from zone {origin} to zone {destination} is {cell}; {mend}")
            })?;
            if trips > 0.0 || origin == destination {
                sink(origin, destination, trips)?;
            }
        }
    }
    if missing > 0 {
        notes.push(format!(
            "took {} marked as missing (NA) for no trips",
            counted(missing, "cell")
        ));
    }
    Ok(notes)
}

fn shape_of(matrix: &Dataset) -> Outcome<[usize; 2]> {
    match *matrix.shape() {
        [rows @ 1..=MOST_ROWS, columns @ 1..=MOST_ROWS] => Ok([rows as usize, columns as usize]),
        [rows, columns] if rows.min(columns) > 0 => Err(format!(
            "the matrix has {} zones; the limit is {} zones with trips",
            grouped(rows.max(columns) as usize),
            grouped(MAX_ZONES_WITH_TRIPS)
        )),
        _ => Err(format!(
            "{} is not a matrix of rows and columns",
            quoted(matrix.name())
        )),
    }
}

/// The value that the matrix says stands for a missing cell, in single precision, as either may be.
fn missing_mark(file: &Hdf5File, matrix: &Dataset) -> Option<f32> {
    let of_file = || number_in(&file.root_group().ok()?.attributes().ok()?, "NA");
    Some(number_in(&matrix.attributes(), "NA").or_else(of_file)? as f32)
}

fn number_in(attributes: &[Attribute], attribute: &str) -> Option<f64> {
    let found = (attributes.iter()).find(|own| own.name.eq_ignore_ascii_case(attribute))?;
    (found.read_as_f64().ok()).or_else(|| found.read_string().ok()?.trim().parse().ok())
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
                "the file holds the matrices {}; name one as FILE#NAME in a scenario, or as an import's matrix",
                listed(names().map(quoted))
            ));
        }
    };
    Ok(matrices.swap_remove(position))
}

/// The lookups that can be read. Some programs write one as a matrix of one row or column.
fn lookups(file: &Hdf5File) -> Vec<Lookup> {
    let all = file.group("/lookup").and_then(|group| group.datasets());
    let lookup = |dataset: &Dataset| {
        matches!(
            *dataset.shape(),
            [..=MOST_ROWS] | [..=MOST_ROWS, 1] | [1, ..=MOST_ROWS]
        )
        .then_some(())?;
        let ids = match dataset.dtype() {
            Datatype::FixedPoint { .. } | Datatype::FloatingPoint { .. } => {
                numbers(dataset).ok()?.iter().map(f64::to_string).collect()
            }
            _ => dataset.read_strings().ok()?,
        };
        Some(Lookup {
            name: dataset.name().to_owned(),
            ids,
            dimension: number_in(&dataset.attributes(), "DIM").map(|dimension| dimension as usize),
        })
    };
    all.unwrap_or_default().iter().filter_map(lookup).collect()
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
