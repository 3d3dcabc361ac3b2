//! Random areas. A random set of zones is hardly ever in one piece, so they are grown.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::area_space::AreaSpace;
use crate::scenario::{Area, ZoneId};

/// Gives the same draws on every machine.
pub(super) type Random = ChaCha8Rng;

/// One of `items`, which must not be empty.
pub(super) fn pick<'a, T>(items: &'a [T], random: &mut Random) -> &'a T {
    &items[random.random_range(0..items.len())]
}

/// An area of any size, grown from any zone by one random neighbour at a time.
pub(super) fn random_area(space: &AreaSpace, random: &mut Random) -> Area {
    let centre = *pick(space.units(), random);
    let size = random.random_range(1..=space.units().len());
    space.area_of(&grow(space, centre, size, |frontier| {
        random.random_range(0..frontier.len())
    }))
}

/// Up to `size` units around `centre`; `choose` gives the place on the frontier of each next one.
pub(super) fn grow(
    space: &AreaSpace,
    centre: ZoneId,
    size: usize,
    mut choose: impl FnMut(&[ZoneId]) -> usize,
) -> Vec<ZoneId> {
    let mut seen = Area::of(space.city(), [centre]);
    let (mut units, mut frontier) = (Vec::new(), vec![centre]);
    while units.len() < size && !frontier.is_empty() {
        let unit = frontier.remove(choose(&frontier));
        units.push(unit);
        for &other in space.adjacent(unit) {
            if !seen.contains(other) {
                seen.insert(other);
                frontier.push(other);
            }
        }
    }
    units
}
