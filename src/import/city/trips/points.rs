//! The coordinates of a trip's end: in two columns, in one cell, or at either end of a route.

use geo::Coord;

use super::cell::{Cell, Cells};

const COORDINATES: &str = "\"coordinates\"";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointColumns {
    Pair {
        east: usize,
        north: usize,
    },
    /// The only point of a cell, or the first of its route.
    First(usize),
    Last(usize),
}

impl PointColumns {
    pub fn read(self, row: &dyn Cells) -> Option<Coord> {
        let text = |column| match row.cell(column) {
            Cell::Text(text) => Some(text),
            _ => None,
        };
        match self {
            Self::Pair { east, north } => row.number(east).zip(row.number(north)).map(Coord::from),
            Self::First(column) => Some(ends_of(text(column)?)?[0]),
            Self::Last(column) => Some(ends_of(text(column)?)?[1]),
        }
    }

    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Pair { east, north } => vec![east, north],
            Self::First(column) | Self::Last(column) => vec![column],
        }
    }
}

/// The first and the last point of well-known text, of JSON, of a bare pair of numbers, or of a
/// polyline in Google's encoding.
pub fn ends_of(text: &str) -> Option<[Coord; 2]> {
    // GeoJSON may hold other numbers, such as times, outside its coordinates.
    if text.contains(COORDINATES) {
        let ends = |rest: &str| ends_of(rest.split(['}', '"']).next()?);
        let mut geometries = text.split(COORDINATES).skip(1).filter_map(ends);
        let first = geometries.next()?;
        return Some([first[0], geometries.last().unwrap_or(first)[1]]);
    }
    let is_digit = |letter: char| letter.is_ascii_digit();
    let Some(last_digit) = text.rfind(is_digit) else {
        return encoded_ends(text).filter(|_| text != "[]");
    };
    // Before the first bracket there may be an `SRID=4326;`.
    let start = text.find(['(', '[']).unwrap_or(0).min(last_digit);
    let text = &text[start..=last_digit];
    let first = pair(text)?;
    // Well-known text parts its points with commas, and their coordinates with spaces.
    let has_spaced_pairs = text.split(',').next().and_then(pair).is_some();
    let parts_points =
        |mark| matches!(mark, '(' | '[' | '{' | ';' | '|') || (mark == ',' && has_spaced_pairs);
    let last = text.rsplit(parts_points).next().and_then(pair);
    Some([first, last.unwrap_or(first)])
}

fn pair(text: &str) -> Option<Coord> {
    let is_gap = |letter: char| !letter.is_ascii_digit() && !matches!(letter, '.' | '-');
    let mut numbers = text.split(is_gap).filter(|part| !part.is_empty());
    let mut next = || numbers.next()?.parse::<f64>().ok();
    Some(Coord::from((next()?, next()?)))
}

/// Each point is a step from the last, latitude first, five bits to a letter.
fn encoded_ends(text: &str) -> Option<[Coord; 2]> {
    let (mut sums, mut first) = ([0_i64; 2], None);
    let (mut axis, mut value, mut shift) = (0, 0_i64, 0);
    for byte in text.bytes() {
        let bits = i64::from(
            byte.checked_sub(63)
                .filter(|&bits| bits < 64 && shift < 35)?,
        );
        value |= (bits & 31) << shift;
        shift += 5;
        if bits < 32 {
            sums[axis] += if value & 1 == 1 {
                !(value >> 1)
            } else {
                value >> 1
            };
            first = first.or((axis == 1).then_some(sums));
            (axis, value, shift) = (1 - axis, 0, 0);
        }
    }
    let first = first.filter(|_| (axis, shift) == (0, 0))?;
    // Some routers keep six decimals.
    let scale = if first[0].abs() > 9_000_000 || first[1].abs() > 18_000_000 {
        1e6
    } else {
        1e5
    };
    Some(
        [first, sums].map(|[north, east]| Coord::from((east as f64 / scale, north as f64 / scale))),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_has_the_same_ends_in_every_notation() {
        let ends = [(-120.2, 38.5), (-126.453, 43.252)].map(Coord::from);
        for text in [
            "[[-120.2,38.5],[-120.95,40.7],[-126.453,43.252]]",
            "[(-120.2, 38.5, 0), (-126.453, 43.252, 60)]",
            "SRID=4326;LINESTRING (-120.2 38.5, -120.95 40.7, -126.453 43.252)",
            r#"{"type": "LineString", "coordinates": [[-120.2, 38.5], [-126.453, 43.252]]}"#,
            "MULTILINESTRING Z ((-120.2 38.5 1, -121 39 1), (-121 39 1, -126.453 43.252 1))",
            "-120.2,38.5;-120.95,40.7;-126.453,43.252",
            r#"[{"lng": -120.2, "lat": 38.5}, {"lng": -126.453, "lat": 43.252}]"#,
            "_p~iF~ps|U_ulLnnqC_mqNvxq`@",
        ] {
            assert_eq!(ends_of(text), Some(ends), "{text}");
        }
        for text in ["POINT (-120.2 38.5)", "(-120.2, 38.5)", "-120.2,38.5"] {
            assert_eq!(ends_of(text), Some([ends[0]; 2]), "{text}");
        }
        for text in ["", "[]", "POINT EMPTY", "7", "2024-03-13"] {
            assert_eq!(ends_of(text), None, "{text}");
        }
    }
}
