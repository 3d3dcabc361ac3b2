//! The small changes by which a design climbs.

use rand::seq::SliceRandom;

use crate::scenario::{Area, Design, ZoneId};
use crate::search::shapes::Random;
use crate::search::terrain::Terrain;

/// Of each kind of move that there are too many of, a thorough pass draws this many.
const SAMPLED: usize = 16;
/// The additions, and the removals, that came nearest to helping are also tried in pairs.
const PAIRED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The fleet's place among the terrains.
    pub terrain: usize,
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
    pub fn apply(self, terrains: &[Terrain], design: &Design) -> Option<Design> {
        let terrain = &terrains[self.terrain];
        let area = design.area(terrain.fleet)?;
        let flipped = |centre, seats: &[ZoneId]| {
            if area.contains(centre) {
                terrain.shrunk(area, seats)
            } else {
                Some(terrain.grown(area, seats))
            }
        };
        let changed = match self.change {
            Change::Flip(zone) => flipped(zone, &[zone]),
            Change::FlipBlock(zone) => flipped(zone, &[&[zone], terrain.adjacent(zone)].concat()),
            Change::Bypass(zone) => terrain.bypassing(area, zone),
            Change::Swap { add, drop } => terrain.shrunk(&terrain.grown(area, &[add]), &[drop]),
        };
        changed
            .filter(|changed| changed != area)
            .map(|changed| design.with_area(terrain.fleet, changed))
    }
}

/// The flips on the edge of any area that lie at or beside a zone in which two designs differ.
/// Those that would undo the difference come last.
pub fn near_change(
    terrains: &[Terrain],
    before: &Design,
    after: &Design,
    random: &mut Random,
) -> Vec<Move> {
    let (mut onward, mut undoing) = (Vec::new(), Vec::new());
    let changed: Vec<_> = terrains
        .iter()
        .map(|terrain| changed_seats(terrain, before, after))
        .collect();
    let mut touched = Area::empty(terrains[0].city());
    for (terrain, seats) in terrains.iter().zip(&changed) {
        for seat in seats.iter() {
            touched.insert(seat);
            terrain
                .adjacent(seat)
                .iter()
                .for_each(|&other| touched.insert(other));
        }
    }
    for (index, terrain) in terrains.iter().enumerate() {
        let Some(area) = after.area(terrain.fleet) else {
            continue;
        };
        // Another fleet feels a change only in the zones that changed.
        let feels =
            |seat| !changed[index].is_empty() || changed.iter().any(|seats| seats.contains(seat));
        for seat in touched
            .iter()
            .filter(|&seat| feels(seat) && is_on_edge(terrain, area, seat))
        {
            let list = if changed[index].contains(seat) {
                &mut undoing
            } else {
                &mut onward
            };
            list.push(Move {
                terrain: index,
                change: Change::Flip(seat),
            });
        }
    }
    onward.shuffle(random);
    undoing.shuffle(random);
    [onward, undoing].concat()
}

/// The seats that one design gives the fleet and the other does not.
pub fn changed_seats(terrain: &Terrain, before: &Design, after: &Design) -> Area {
    let holds = |design: &Design, seat| {
        design
            .area(terrain.fleet)
            .is_some_and(|area| area.contains(seat))
    };
    let changed = terrain
        .seats()
        .iter()
        .filter(|&&seat| holds(before, seat) != holds(after, seat));
    Area::of(terrain.city(), changed.copied())
}

/// On either side of the area's boundary.
fn is_on_edge(terrain: &Terrain, area: &Area, seat: ZoneId) -> bool {
    (terrain.adjacent(seat).iter()).any(|&other| area.contains(other) != area.contains(seat))
}

/// Every flip inside or beside an area, then bypasses, and a sample of the moves that reach further.
pub fn thorough(terrains: &[Terrain], design: &Design, random: &mut Random) -> Vec<Move> {
    let (mut single, mut further) = (Vec::new(), Vec::new());
    for (index, terrain) in terrains.iter().enumerate() {
        let Some(area) = design.area(terrain.fleet) else {
            continue;
        };
        let moves = |zones: &[ZoneId], change: fn(ZoneId) -> Change| -> Vec<Move> {
            zones
                .iter()
                .map(|&zone| Move {
                    terrain: index,
                    change: change(zone),
                })
                .collect()
        };
        let is_near = |seat: &ZoneId| area.contains(*seat) || is_on_edge(terrain, area, *seat);
        let (near, far): (Vec<_>, Vec<_>) = terrain.seats().iter().copied().partition(is_near);
        let holding: Vec<_> = (terrain.seats_in(area).into_iter())
            .filter(|&seat| !area.toggled(seat).is_one_piece(terrain.city()))
            .collect();
        let mut junctions = [area.iter().collect(), area.neighbours(terrain.city())].concat();
        junctions.retain(|&zone| terrain.allowed().contains(zone) && !terrain.is_seat(zone));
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
pub fn swaps(terrains: &[Terrain], design: &Design, failed: &[Move]) -> Vec<Move> {
    let mut swaps = Vec::new();
    for (index, terrain) in terrains.iter().enumerate() {
        let flips = failed.iter().filter_map(|failed| match failed.change {
            Change::Flip(zone) if failed.terrain == index => Some(zone),
            _ => None,
        });
        let is_inside = |zone: &ZoneId| {
            design
                .area(terrain.fleet)
                .is_some_and(|area| area.contains(*zone))
        };
        let (drops, adds): (Vec<_>, Vec<_>) = flips.partition(is_inside);
        for &add in adds.iter().take(PAIRED) {
            let swap = |&drop| Move {
                terrain: index,
                change: Change::Swap { add, drop },
            };
            swaps.extend(drops.iter().take(PAIRED).map(swap));
        }
    }
    swaps
}
