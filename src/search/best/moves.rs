//! The small changes by which a design climbs.

use rand::seq::SliceRandom;

use super::gains::Gains;
use crate::scenario::{Area, Design, ZoneId};
use crate::search::area_space::AreaSpace;
use crate::search::shapes::Random;

/// Of each kind of move that there are too many of, a thorough pass draws this many.
const SAMPLED: usize = 16;
/// The additions, and the removals, that came nearest to helping are also tried in pairs.
const PAIRED: usize = 3;

/// One unit added to a fleet's area, or dropped from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flip {
    /// The fleet's place among the spaces.
    pub space: usize,
    pub unit: ZoneId,
    pub is_added: bool,
}

impl Flip {
    pub fn sign(&self) -> f64 {
        if self.is_added { 1.0 } else { -1.0 }
    }
}

/// A change to one fleet's area.
#[derive(Clone, Debug)]
pub struct Move {
    pub space: usize,
    /// What it leads to.
    pub design: Design,
    pub flips: Vec<Flip>,
}

/// The units in which two designs differ.
pub fn flips(spaces: &[AreaSpace], before: &Design, after: &Design) -> Vec<Flip> {
    let mut flips = Vec::new();
    for (index, space) in spaces.iter().enumerate() {
        let areas = before.area(space.fleet).zip(after.area(space.fleet));
        let Some((before, after)) = areas.filter(|(before, after)| before != after) else {
            continue;
        };
        let units = space.units().iter().copied();
        let changed = units.filter(|&unit| before.contains(unit) != after.contains(unit));
        flips.extend(changed.map(|unit| Flip {
            space: index,
            unit,
            is_added: after.contains(unit),
        }));
    }
    flips
}

/// Each unit added with the way to it, or dropped with whatever that cuts off; and each unit that
/// holds an area together replaced by another way. In random order.
pub fn simple(
    spaces: &[AreaSpace],
    design: &Design,
    gains: &Gains,
    random: &mut Random,
) -> Vec<Move> {
    let mut moves = of_each_area(spaces, design, |index, space, area| {
        let tolls = |zone| {
            Some(if area.contains(zone) {
                1
            } else {
                gains.toll(index, zone)
            })
        };
        let ways = space.ways_from(area, &tolls);
        let mut areas = Vec::new();
        for &unit in space.units() {
            if !area.contains(unit) {
                areas.push(space.reaching(area, unit, &ways));
                continue;
            }
            let rest = space.shrunk(area, &[unit]);
            let lost = |rest: &Area| {
                area.iter()
                    .any(|zone| !rest.contains(zone) && space.unit_of(zone) != Some(unit))
            };
            if rest.as_ref().is_none_or(lost) {
                areas.extend(space.bypassing(area, unit, &tolls));
            }
            areas.extend(rest);
        }
        areas
    });
    moves.shuffle(random);
    moves
}

/// A sample of the moves of a unit with those around it, and of single junctions.
pub fn further(spaces: &[AreaSpace], design: &Design, random: &mut Random) -> Vec<Move> {
    of_each_area(spaces, design, |_, space, area| {
        let flipped = |zones: &[ZoneId]| match area.contains(zones[0]) {
            true => space.shrunk(area, zones),
            false => Some(space.grown(area, zones)),
        };
        let mut centres = [space.units_in(area), space.neighbours(area)].concat();
        let mut junctions = [area.iter().collect(), area.neighbours(space.city())].concat();
        junctions.retain(|&zone| {
            space.allowed().contains(zone) && !space.is_unit(zone) && !space.is_by_group()
        });
        centres.shuffle(random);
        junctions.shuffle(random);
        let blocks = (centres.iter().take(SAMPLED))
            .map(|&unit| flipped(&[&[unit], space.adjacent(unit)].concat()));
        let junctions = junctions.iter().take(SAMPLED).map(|&zone| flipped(&[zone]));
        blocks.chain(junctions).flatten().collect()
    })
}

/// Pairs of the single flips that failed by least, which come first in `failed`.
pub fn swaps(spaces: &[AreaSpace], design: &Design, failed: &[&Move]) -> Vec<Move> {
    of_each_area(spaces, design, |index, space, area| {
        let units = |is_added| {
            let single = failed
                .iter()
                .filter(move |made| made.space == index && made.flips.len() == 1);
            let flips = single
                .map(|made| made.flips[0])
                .filter(move |flip| flip.is_added == is_added);
            flips.map(|flip| flip.unit).take(PAIRED)
        };
        let pairs = units(true).flat_map(|add| units(false).map(move |drop| (add, drop)));
        (pairs.filter_map(|(add, drop)| space.shrunk(&space.grown(area, &[add]), &[drop])))
            .collect()
    })
}

fn of_each_area(
    spaces: &[AreaSpace],
    design: &Design,
    mut changed: impl FnMut(usize, &AreaSpace, &Area) -> Vec<Area>,
) -> Vec<Move> {
    let mut moves = Vec::new();
    for (index, space) in spaces.iter().enumerate() {
        let Some(area) = design.area(space.fleet) else {
            continue;
        };
        let mut areas = changed(index, space, area);
        areas.retain(|changed| changed != area);
        areas.sort_unstable();
        areas.dedup();
        moves.extend(areas.into_iter().map(|area| {
            let moved = design.with_area(space.fleet, area);
            Move {
                space: index,
                flips: flips(spaces, design, &moved),
                design: moved,
            }
        }));
    }
    moves
}
