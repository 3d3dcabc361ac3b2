//! Where climbs begin: fresh designs of many shapes, and large changes to good ones.

use rand::RngExt;

use crate::scenario::{Area, Design, ZoneId};
use crate::search::shapes::{Random, grow, pick, random_area};
use crate::search::terrain::Terrain;

/// A new area for every fleet.
pub fn fresh_design(terrains: &[Terrain], fixed: &Design, random: &mut Random) -> Design {
    terrains.iter().fold(fixed.clone(), |design, terrain| {
        design.with_area(terrain.fleet, fresh_area(terrain, random))
    })
}

fn fresh_area(terrain: &Terrain, random: &mut Random) -> Area {
    let seats = terrain.seats();
    let size = random.random_range(1..=seats.len());
    match random.random_range(0..5) {
        0 => random_area(terrain, random),
        1 => terrain.area_of(&ball(terrain, busy_seat(terrain, random), size.div_ceil(2))),
        2 => busy_area(terrain, size.div_ceil(2), random),
        3 => {
            let stops: Vec<_> = (0..random.random_range(2..=4))
                .map(|_| busy_seat(terrain, random))
                .collect();
            terrain.area_of(&stops)
        }
        _ => {
            let everything = terrain.area_of(seats);
            let hole = ball(terrain, *pick(seats, random), size.div_ceil(2));
            terrain.shrunk(&everything, &hole).unwrap_or(everything)
        }
    }
}

fn ball(terrain: &Terrain, centre: ZoneId, size: usize) -> Vec<ZoneId> {
    grow(terrain, centre, size, |_| 0)
}

/// The busier of two random seats.
fn busy_seat(terrain: &Terrain, random: &mut Random) -> ZoneId {
    let [first, second] = [(); 2].map(|()| *pick(terrain.seats(), random));
    if terrain.trips_from(second) > terrain.trips_from(first) {
        second
    } else {
        first
    }
}

/// Grows towards the zones where most trips start.
fn busy_area(terrain: &Terrain, size: usize, random: &mut Random) -> Area {
    let centre = busy_seat(terrain, random);
    terrain.area_of(&grow(terrain, centre, size, |frontier| {
        let pull = frontier
            .iter()
            .map(|&seat| terrain.trips_from(seat) * random.random::<f64>());
        pull.enumerate()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(place, _)| place)
    }))
}

/// A way to change a design by more than a climb would.
#[derive(Clone, Copy, Debug)]
pub enum Shake {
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

impl Shake {
    pub fn draw(random: &mut Random) -> Self {
        use Shake::*;
        *pick(
            &[
                Redraw, Redraw, AddBlock, AddBlock, DropBlock, DropBlock, MoveBlock, MoveBlock,
                Borrow, Exchange,
            ],
            random,
        )
    }

    /// A climb begins from the best of this many shaken designs.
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
        terrains: &[Terrain],
        terrain: &Terrain,
        design: &Design,
        other: &Design,
        random: &mut Random,
    ) -> Option<Design> {
        let area = design.area(terrain.fleet)?;
        let held = terrain.seats_in(area);
        let outside: Vec<_> = terrain
            .seats()
            .iter()
            .copied()
            .filter(|&seat| !area.contains(seat))
            .collect();
        let mut block = |among: &[ZoneId]| {
            let size = random.random_range(1..=held.len().div_ceil(2).max(3));
            if among.is_empty() {
                Vec::new()
            } else {
                ball(terrain, *pick(among, random), size)
            }
        };
        let changed = match self {
            Self::AddBlock => terrain.grown(area, &block(&outside)),
            Self::DropBlock => terrain.shrunk(area, &block(&held))?,
            Self::MoveBlock => {
                terrain.shrunk(&terrain.grown(area, &block(&outside)), &block(&held))?
            }
            Self::Redraw => fresh_area(terrain, random),
            Self::Borrow => {
                let theirs = other.area(terrain.fleet)?;
                let size = random.random_range(1..=terrain.seats().len());
                let region = ball(terrain, *pick(terrain.seats(), random), size);
                let (add, drop): (Vec<_>, Vec<_>) =
                    region.into_iter().partition(|&seat| theirs.contains(seat));
                terrain.shrunk(&terrain.grown(area, &add), &drop)?
            }
            Self::Exchange => {
                let partner = pick(terrains, random).fleet;
                let exchanged = design
                    .with_area(terrain.fleet, design.area(partner)?.clone())
                    .with_area(partner, area.clone());
                let allowed = Terrain::completed(terrains, design, &exchanged);
                return (allowed != *design).then_some(allowed);
            }
        };
        (changed != *area).then(|| design.with_area(terrain.fleet, changed))
    }
}
