//! The areas in a shape of well-known binary, as a GeoPackage or a PostGIS export holds it.
//!
//! Written out here, as the crates for it refuse the curved kinds that QGIS saves.

use std::f64::consts::TAU;

use geo::{Coord, LineString, Polygon};

use super::rings::with_holes;

const MAX_DEPTH: usize = 8;
/// An arc is drawn in steps of at most this many radians.
const ARC_STEP: f64 = 0.05;

#[derive(Default)]
pub struct Areas {
    pub polygons: Vec<Polygon>,
    pub epsg: Option<u32>,
}

/// `None` if the bytes are no whole shape.
pub fn read(bytes: &[u8]) -> Option<Areas> {
    let mut reader = Reader {
        bytes,
        is_little_endian: true,
        areas: Areas::default(),
    };
    reader.shape(0)?;
    Some(reader.areas)
}

struct Reader<'a> {
    bytes: &'a [u8],
    is_little_endian: bool,
    areas: Areas,
}

impl Reader<'_> {
    /// The next bytes, the least significant first.
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&(mut bytes), rest) = self.bytes.split_first_chunk::<N>()?;
        self.bytes = rest;
        if !self.is_little_endian {
            bytes.reverse();
        }
        Some(bytes)
    }

    fn count(&mut self) -> Option<u32> {
        self.take().map(u32::from_le_bytes)
    }

    fn point(&mut self, dimensions: u32) -> Option<Coord> {
        let mut number = || self.take().map(f64::from_le_bytes);
        let point = Coord {
            x: number()?,
            y: number()?,
        };
        (2..dimensions).try_for_each(|_| number().map(drop))?;
        Some(point)
    }

    fn points(&mut self, dimensions: u32) -> Option<Vec<Coord>> {
        (0..self.count()?).map(|_| self.point(dimensions)).collect()
    }

    fn members(&mut self, depth: usize) -> Option<Vec<Vec<Coord>>> {
        (0..self.count()?).map(|_| self.shape(depth + 1)).collect()
    }

    /// Keeps the shape if it is an area, and returns its points if it is a line.
    fn shape(&mut self, depth: usize) -> Option<Vec<Coord>> {
        self.is_little_endian = self
            .take()
            .filter(|&[order]| order <= 1 && depth < MAX_DEPTH)?
            == [1];
        // ISO adds thousands to the kind for heights and measures; PostGIS sets its top bits.
        let code = self.count()?;
        let (flags, kind) = (code >> 29, code & 0xffff);
        let dimensions = 2 + (kind / 1000).count_ones() + (flags >> 1).count_ones();
        if flags & 1 == 1 {
            self.areas.epsg = Some(self.count()?);
        }
        let rings: Vec<_> = match kind % 1000 {
            1 => return Some(vec![self.point(dimensions)?]),
            2 => return self.points(dimensions),
            3 => (0..self.count()?)
                .map(|_| self.points(dimensions))
                .collect::<Option<_>>()?,
            // Collections, and a curve of several pieces.
            4..=7 | 9 | 11 | 12 => return Some(self.members(depth)?.concat()),
            8 => {
                return Some(
                    self.points(dimensions)?
                        .windows(3)
                        .step_by(2)
                        .flat_map(arc)
                        .collect(),
                );
            }
            10 => self.members(depth)?,
            _ => return None,
        };
        self.areas
            .polygons
            .push(with_holes(rings.into_iter().map(LineString)));
        Some(Vec::new())
    }
}

/// Points along the circle from the first of three points, through the second, to the third.
fn arc(three: &[Coord]) -> Vec<Coord> {
    let (start, middle, end) = (three[0], three[1] - three[0], three[2] - three[0]);
    let (turn, square) = (middle.x * end.y - middle.y * end.x, |v: Coord| {
        v.x * v.x + v.y * v.y
    });
    let centre = match end == Coord::zero() {
        true => middle / 2.0,
        false if turn.abs() <= 1e-9 * square(end) => return three.to_vec(),
        false => {
            let (a, b) = (square(middle), square(end));
            Coord::from((a * end.y - b * middle.y, b * middle.x - a * end.x)) / (2.0 * turn)
        }
    };
    let angle = |to: Coord| (to.y - centre.y).atan2(to.x - centre.x);
    let (first, radius) = (angle(Coord::zero()), square(centre).sqrt());
    let sweep = (angle(end) - first).rem_euclid(TAU) - if turn > 0.0 { 0.0 } else { TAU };
    let steps = (sweep.abs() / ARC_STEP).ceil() as usize;
    let between = (1..steps).map(|step| {
        let (sin, cos) = (first + sweep * step as f64 / steps as f64).sin_cos();
        start + centre + Coord::from((cos, sin)) * radius
    });
    [start]
        .into_iter()
        .chain(between)
        .chain([three[2]])
        .collect()
}

#[cfg(test)]
mod tests {
    use geo::Area;

    use super::*;

    #[test]
    fn a_half_disc_with_heights_in_big_endian_has_its_area() {
        let head =
            |kind: u32, count: u32| [&[0][..], &kind.to_be_bytes(), &count.to_be_bytes()].concat();
        let line = |kind, points: &[[f64; 3]]| {
            let numbers = points
                .iter()
                .flatten()
                .flat_map(|number| number.to_be_bytes());
            Vec::from_iter(head(kind, points.len() as u32).into_iter().chain(numbers))
        };
        for side in [1.0, -1.0] {
            let bytes = [
                head(1012, 1),
                head(1010, 1),
                head(1009, 2),
                line(1008, &[[4., 5., 9.], [5., 5. + side, 9.], [6., 5., 9.]]),
                line(1002, &[[6., 5., 9.], [4., 5., 9.]]),
            ]
            .concat();
            let half = &read(&bytes).unwrap().polygons[0];
            assert!((half.signed_area() + side * TAU / 4.0).abs() < 1e-3);
            assert!(read(&bytes[..bytes.len() - 1]).is_none());
        }
    }
}
