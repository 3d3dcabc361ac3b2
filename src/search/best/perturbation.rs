//! Where climbs begin: fresh designs of many shapes, and large changes to good ones.

use rand::RngExt;

use crate::scenario::{Area, Design, ZoneId};
use crate::search::area_space::AreaSpace;
use crate::search::shapes::{Random, grow, pick, random_area};

/// A new area for every fleet.
pub fn fresh_design(spaces: &[AreaSpace], fixed: &Design, random: &mut Random) -> Design {
    spaces.iter().fold(fixed.clone(), |design, space| {
        design.with_area(space.fleet, fresh_area(space, random))
    })
}

fn fresh_area(space: &AreaSpace, random: &mut Random) -> Area {
    let units = space.units();
    let size = random.random_range(1..=units.len());
    match random.random_range(0..7) {
        0 => random_area(space, random),
        1 => space.area_of(&ball(space, busy_unit(space, random), size.div_ceil(2))),
        2 => busy_area(space, size.div_ceil(2), random),
        3 => {
            let stops: Vec<_> = (0..random.random_range(2..=4))
                .map(|_| busy_unit(space, random))
                .collect();
            space.area_of(&stops)
        }
        4 | 5 => busiest_joined(space, random),
        _ => {
            let everything = space.area_of(units);
            let hole = ball(space, *pick(units, random), size.div_ceil(2));
            space.shrunk(&everything, &hole).unwrap_or(everything)
        }
    }
}

fn ball(space: &AreaSpace, centre: ZoneId, size: usize) -> Vec<ZoneId> {
    grow(space, centre, size, |_| 0)
}

/// The busier of two random units.
fn busy_unit(space: &AreaSpace, random: &mut Random) -> ZoneId {
    let [first, second] = [(); 2].map(|()| *pick(space.units(), random));
    if space.trips_from(second) > space.trips_from(first) {
        second
    } else {
        first
    }
}

/// Some of the busiest units wherever they lie, as often a few as many, with the ways between them.
fn busiest_joined(space: &AreaSpace, random: &mut Random) -> Area {
    let weight = |&unit: &ZoneId| (space.trips_from(unit) * random.random_range(0.5..1.0), unit);
    let mut units: Vec<_> = space.units().iter().map(weight).collect();
    units.sort_by(|a, b| b.0.total_cmp(&a.0));
    let most = (units.len() >> random.random_range(1..=4)).max(1);
    let busiest = units
        .iter()
        .take(random.random_range(most.div_ceil(2)..=most));
    busiest.fold(space.area_of(&[units[0].1]), |area, &(_, unit)| {
        space.grown(&area, &[unit])
    })
}

/// Grows towards the zones where most trips start.
fn busy_area(space: &AreaSpace, size: usize, random: &mut Random) -> Area {
    let centre = busy_unit(space, random);
    space.area_of(&grow(space, centre, size, |frontier| {
        let weights = frontier
            .iter()
            .map(|&unit| space.trips_from(unit) * random.random::<f64>());
        weights
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(place, _)| place)
    }))
}

/// A way to change a design by more than a climb would.
#[derive(Clone, Copy, Debug)]
pub enum Perturbation {
    /// One fleet gets a fresh area.
    Redraw,
    /// A block of zones is added, with the way to it.
    AddBlock,
    DropBlock,
    /// Both at once, which moves an area.
    MoveBlock,
    /// Around one zone, a fleet takes the area that it has in another design.
    Borrow,
    /// Two fleets exchange their areas.
    Exchange,
}

impl Perturbation {
    pub fn draw(random: &mut Random) -> Self {
        use Perturbation::*;
        *pick(
            &[
                Redraw, Redraw, AddBlock, AddBlock, DropBlock, DropBlock, MoveBlock, MoveBlock,
                Borrow, Exchange,
            ],
            random,
        )
    }

    /// A climb begins from the best of this many perturbed designs.
    pub fn tries(self) -> usize {
        match self {
            Self::Redraw => 8,
            Self::AddBlock | Self::DropBlock | Self::MoveBlock | Self::Borrow => 2,
            Self::Exchange => 1,
        }
    }

    /// `None` if it changes nothing, or leaves no area that is allowed.
    pub fn apply(
        self,
        spaces: &[AreaSpace],
        space: &AreaSpace,
        design: &Design,
        other: &Design,
        random: &mut Random,
    ) -> Option<Design> {
        let area = design.area(space.fleet)?;
        let held = space.units_in(area);
        let outside: Vec<_> = space
            .units()
            .iter()
            .copied()
            .filter(|&unit| !area.contains(unit))
            .collect();
        let mut block = |among: &[ZoneId]| {
            let size = random.random_range(1..=held.len().div_ceil(2).max(3));
            if among.is_empty() {
                Vec::new()
            } else {
                ball(space, *pick(among, random), size)
            }
        };
        let changed = match self {
            Self::AddBlock => space.grown(area, &block(&outside)),
            Self::DropBlock => space.shrunk(area, &block(&held))?,
            Self::MoveBlock => space.shrunk(&space.grown(area, &block(&outside)), &block(&held))?,
            Self::Redraw => fresh_area(space, random),
            Self::Borrow => {
                let theirs = other.area(space.fleet)?;
                let size = random.random_range(1..=space.units().len());
                let region = ball(space, *pick(space.units(), random), size);
                let (add, drop): (Vec<_>, Vec<_>) =
                    region.into_iter().partition(|&unit| theirs.contains(unit));
                space.shrunk(&space.grown(area, &add), &drop)?
            }
            Self::Exchange => {
                let partner = pick(spaces, random).fleet;
                let exchanged = design
                    .with_area(space.fleet, design.area(partner)?.clone())
                    .with_area(partner, area.clone());
                let allowed = AreaSpace::completed(spaces, design, &exchanged);
                return (allowed != *design).then_some(allowed);
            }
        };
        (changed != *area).then(|| design.with_area(space.fleet, changed))
    }
}
