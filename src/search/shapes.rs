//! Random areas. A random set of zones is hardly ever in one piece, so they are grown.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::terrain::Terrain;
use crate::scenario::{Area, ZoneId};

/// Gives the same draws on every machine.
pub(super) type Random = ChaCha8Rng;

/// One of `items`, which must not be empty.
pub(super) fn pick<'a, T>(items: &'a [T], random: &mut Random) -> &'a T {
    &items[random.random_range(0..items.len())]
}

/// An area of any size, grown from any zone by one random neighbour at a time.
pub(super) fn random_area(terrain: &Terrain, random: &mut Random) -> Area {
    let centre = *pick(terrain.seats(), random);
    let size = random.random_range(1..=terrain.seats().len());
    terrain.area_of(&grow(terrain, centre, size, |frontier| {
        random.random_range(0..frontier.len())
    }))
}

/// Up to `size` seats around `centre`; `choose` gives the place on the frontier of each next one.
pub(super) fn grow(
    terrain: &Terrain,
    centre: ZoneId,
    size: usize,
    mut choose: impl FnMut(&[ZoneId]) -> usize,
) -> Vec<ZoneId> {
    let mut seen = Area::of(terrain.city(), [centre]);
    let (mut seats, mut frontier) = (Vec::new(), vec![centre]);
    while seats.len() < size && !frontier.is_empty() {
        let seat = frontier.remove(choose(&frontier));
        seats.push(seat);
        for &other in terrain.adjacent(seat) {
            if !seen.contains(other) {
                seen.insert(other);
                frontier.push(other);
            }
        }
    }
    seats
}
