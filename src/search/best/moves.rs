//! The small changes by which a design climbs.

use rand::seq::SliceRandom;

use crate::scenario::{Area, Design, ZoneId};
use crate::search::area_space::AreaSpace;
use crate::search::shapes::Random;

/// Of each kind of move that there are too many of, a thorough pass draws this many.
const SAMPLED: usize = 16;
/// The additions, and the removals, that came nearest to helping are also tried in pairs.
const PAIRED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The fleet's place among the spaces.
    pub space: usize,
    change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Change {
    /// Adds a zone with the way to it, or drops it with whatever that cuts off.
    Flip(ZoneId),
    /// The same for a zone together with those around it.
    FlipBlock(ZoneId),
    /// Drops a zone that holds the area together, and joins the pieces another way.
    Bypass(ZoneId),
    Swap {
        add: ZoneId,
        drop: ZoneId,
    },
}

impl Move {
    /// `None` if the move changes nothing, or leaves no area that is allowed.
    pub fn apply(self, spaces: &[AreaSpace], design: &Design) -> Option<Design> {
        let space = &spaces[self.space];
        let area = design.area(space.fleet)?;
        let flipped = |centre, units: &[ZoneId]| {
            if area.contains(centre) {
                space.shrunk(area, units)
            } else {
                Some(space.grown(area, units))
            }
        };
        let changed = match self.change {
            Change::Flip(zone) => flipped(zone, &[zone]),
            Change::FlipBlock(zone) => flipped(zone, &[&[zone], space.adjacent(zone)].concat()),
            Change::Bypass(zone) => space.bypassing(area, zone),
            Change::Swap { add, drop } => space.shrunk(&space.grown(area, &[add]), &[drop]),
        };
        changed
            .filter(|changed| changed != area)
            .map(|changed| design.with_area(space.fleet, changed))
    }
}

/// The flips on the edge of any area that lie at or beside a zone in which two designs differ.
/// Those that would undo the difference come last.
pub fn near_change(
    spaces: &[AreaSpace],
    before: &Design,
    after: &Design,
    random: &mut Random,
) -> Vec<Move> {
    let (mut onward, mut undoing) = (Vec::new(), Vec::new());
    let changed: Vec<_> = spaces
        .iter()
        .map(|space| changed_units(space, before, after))
        .collect();
    let mut touched = Area::empty(spaces[0].city());
    for (space, units) in spaces.iter().zip(&changed) {
        for unit in units.iter() {
            touched.insert(unit);
            space
                .adjacent(unit)
                .iter()
                .for_each(|&other| touched.insert(other));
        }
    }
    for (index, space) in spaces.iter().enumerate() {
        let Some(area) = after.area(space.fleet) else {
            continue;
        };
        // Another fleet feels a change only in the zones that changed.
        let feels =
            |unit| !changed[index].is_empty() || changed.iter().any(|units| units.contains(unit));
        for unit in touched
            .iter()
            .filter(|&unit| feels(unit) && is_on_edge(space, area, unit))
        {
            let list = if changed[index].contains(unit) {
                &mut undoing
            } else {
                &mut onward
            };
            list.push(Move {
                space: index,
                change: Change::Flip(unit),
            });
        }
    }
    onward.shuffle(random);
    undoing.shuffle(random);
    [onward, undoing].concat()
}

/// The units that one design gives the fleet and the other does not.
pub fn changed_units(space: &AreaSpace, before: &Design, after: &Design) -> Area {
    let holds = |design: &Design, unit| {
        design
            .area(space.fleet)
            .is_some_and(|area| area.contains(unit))
    };
    let changed = space
        .units()
        .iter()
        .filter(|&&unit| holds(before, unit) != holds(after, unit));
    Area::of(space.city(), changed.copied())
}

/// On either side of the area's boundary.
fn is_on_edge(space: &AreaSpace, area: &Area, unit: ZoneId) -> bool {
    (space.adjacent(unit).iter()).any(|&other| area.contains(other) != area.contains(unit))
}

/// Every flip inside or beside an area, then bypasses, and a sample of the moves that reach further.
pub fn thorough(spaces: &[AreaSpace], design: &Design, random: &mut Random) -> Vec<Move> {
    let (mut single, mut further) = (Vec::new(), Vec::new());
    for (index, space) in spaces.iter().enumerate() {
        let Some(area) = design.area(space.fleet) else {
            continue;
        };
        let moves = |zones: &[ZoneId], change: fn(ZoneId) -> Change| -> Vec<Move> {
            zones
                .iter()
                .map(|&zone| Move {
                    space: index,
                    change: change(zone),
                })
                .collect()
        };
        let is_near = |unit: &ZoneId| area.contains(*unit) || is_on_edge(space, area, *unit);
        let (near, far): (Vec<_>, Vec<_>) = space.units().iter().copied().partition(is_near);
        let holding: Vec<_> = (space.units_in(area).into_iter())
            .filter(|&unit| {
                let mut rest = area.clone();
                space.inseparable(unit).for_each(|zone| rest.remove(zone));
                !rest.is_one_piece(space.city())
            })
            .collect();
        let mut junctions = [area.iter().collect(), area.neighbours(space.city())].concat();
        junctions.retain(|&zone| space.allowed().contains(zone) && !space.is_unit(zone));
        junctions.retain(|_| !space.is_by_group());
        single.extend(moves(&near, Change::Flip));
        for mut kind in [
            moves(&holding, Change::Bypass),
            moves(&far, Change::Flip),
            moves(&near, Change::FlipBlock),
            moves(&junctions, Change::Flip),
        ] {
            kind.shuffle(random);
            further.extend(kind.into_iter().take(SAMPLED));
        }
    }
    single.shuffle(random);
    further.shuffle(random);
    [single, further].concat()
}

/// Pairs of the flips that failed by least, which come first in `failed`.
pub fn swaps(spaces: &[AreaSpace], design: &Design, failed: &[Move]) -> Vec<Move> {
    let mut swaps = Vec::new();
    for (index, space) in spaces.iter().enumerate() {
        let flips = failed.iter().filter_map(|failed| match failed.change {
            Change::Flip(zone) if failed.space == index => Some(zone),
            _ => None,
        });
        let is_inside = |zone: &ZoneId| {
            design
                .area(space.fleet)
                .is_some_and(|area| area.contains(*zone))
        };
        let (drops, adds): (Vec<_>, Vec<_>) = flips.partition(is_inside);
        for &add in adds.iter().take(PAIRED) {
            let swap = |&drop| Move {
                space: index,
                change: Change::Swap { add, drop },
            };
            swaps.extend(drops.iter().take(PAIRED).map(swap));
        }
    }
    swaps
}
