//! Puts names on a map so that none covers another.

use std::f64::consts::TAU;

use geo::{
    Area, Centroid, Contains, Coord, InteriorPoint, Intersects, MultiPolygon, Polygon, Rect,
};

use crate::report::text::{truncate, width, wrap};

/// In the map's units; smaller where there are many names.
const FONT_SIZES: [f64; 2] = [31.0, 26.0];
const MANY: usize = 12;
/// Of the font size.
const LETTER_WIDTH: f64 = 0.56;
const LINE_HEIGHT: f64 = 1.1;
const LINE_LETTERS: usize = 11;
const MOST_LETTERS: usize = 28;
/// A name is tried on rings this far apart around its place.
const RING: f64 = 14.0;
const RINGS: usize = 24;
const DIRECTIONS: usize = 16;

pub struct Label {
    pub x: f64,
    /// Each line with the height of its base.
    pub lines: Vec<(String, f64)>,
    pub size: f64,
    /// From the label to its place, where it had to move off it.
    pub leader: Option<[Coord; 2]>,
}

pub fn place(named: &[(&str, &MultiPolygon)], map_width: f64, map_height: f64) -> Vec<Label> {
    let size = FONT_SIZES[usize::from(named.len() > MANY)];
    let mut places: Vec<_> = (named.iter())
        .filter_map(|&(name, shape)| Some((name, main_part(shape)?)))
        .collect();
    // Small places choose first, since large ones have room to give way.
    places.sort_by(|a, b| a.1.0.unsigned_area().total_cmp(&b.1.0.unsigned_area()));
    let mut taken: Vec<Rect> = Vec::new();
    let mut label = |&(name, (part, anchor)): &(&str, (&Polygon, Coord))| {
        let lines = wrap(&truncate(name, MOST_LETTERS, "…"), LINE_LETTERS);
        let letters = lines.iter().map(|line| width(line)).max().unwrap_or(0);
        let half = Coord {
            x: LETTER_WIDTH * letters as f64,
            y: LINE_HEIGHT * lines.len() as f64,
        } * (size / 2.0);
        let onto_map = |at: Coord| Coord {
            x: at.x.min(map_width - half.x).max(half.x),
            y: at.y.min(map_height - half.y).max(half.y),
        };
        let frame_at = |at: Coord| Rect::new(at - half, at + half);
        let is_free = |at: &Coord| {
            let frame = frame_at(*at);
            let hides = |other: Coord| other != anchor && frame.intersects(&other);
            !taken.iter().any(|other| other.intersects(&frame))
                && !places.iter().any(|place| hides(place.1.1))
        };
        let at = around(anchor).map(onto_map).find(is_free).unwrap_or(anchor);
        let frame = frame_at(at);
        taken.push(frame);
        let nearest = Coord {
            x: anchor.x.clamp(frame.min().x, frame.max().x),
            y: anchor.y.clamp(frame.min().y, frame.max().y),
        };
        let base = |line: usize| frame.min().y + size * (LINE_HEIGHT * line as f64 + 0.88);
        Label {
            x: at.x,
            lines: (lines.into_iter().enumerate())
                .map(|(line, text)| (text, base(line)))
                .collect(),
            size,
            leader: (!part.contains(&at) && nearest != anchor).then_some([nearest, anchor]),
        }
    };
    places.iter().map(&mut label).collect()
}

/// The largest piece, and a point well inside it.
fn main_part(shape: &MultiPolygon) -> Option<(&Polygon, Coord)> {
    let part = shape
        .iter()
        .max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))?;
    let centre = part.centroid().filter(|centre| part.contains(centre));
    Some((part, centre.or_else(|| part.interior_point())?.0))
}

/// The point itself, and then ever further from it.
fn around(centre: Coord) -> impl Iterator<Item = Coord> {
    (0..RINGS * DIRECTIONS).map(move |step| {
        let (south, east) = (TAU * (step % DIRECTIONS) as f64 / DIRECTIONS as f64).sin_cos();
        centre + Coord { x: east, y: south } * (RING * (step / DIRECTIONS) as f64)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_names_move_apart_and_point_to_their_places() {
        let square = |x: f64| MultiPolygon::from(Rect::new((x, 500.0), (x + 20.0, 520.0)));
        let shapes = [480.0, 500.0, 520.0].map(square);
        let labels = place(
            &shapes.each_ref().map(|shape| ("Harbourside", shape)),
            1000.0,
            1000.0,
        );
        for (index, label) in labels.iter().enumerate() {
            let is_clear = |other: &Label| {
                (label.x - other.x).abs() > 11.0 * LETTER_WIDTH * label.size
                    || (label.lines[0].1 - other.lines[0].1).abs() > label.size
            };
            assert!(labels[..index].iter().all(is_clear));
        }
        assert!(labels.iter().any(|label| label.leader.is_some()));
    }
}
