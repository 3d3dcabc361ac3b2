//! A map of square cells for any city, whatever its scenario says about where zones are.

mod cells;
mod from_links;

use std::collections::VecDeque;

use crate::scenario::{City, Raster};

/// East and north.
type Point = [f64; 2];

/// What a city's picture rests on, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapBasis {
    OwnMap,
    Grid,
    /// Each zone has the cells nearest to its position.
    Positions,
    /// The same, for positions worked out from the links.
    Links,
}

impl MapBasis {
    pub fn of(city: &City) -> Self {
        match (&city.raster, city.grid) {
            (Some(_), _) => Self::OwnMap,
            (None, Some(_)) => Self::Grid,
            (None, None) if stated_positions(city).is_some() => Self::Positions,
            (None, None) => Self::Links,
        }
    }

    /// What a map must say of itself where the program made part of it up.
    pub fn caveat(self) -> Option<&'static str> {
        match self {
            Self::OwnMap | Self::Grid => None,
            Self::Positions => Some("Sketch map: the zones' shapes are invented"),
            Self::Links => Some("Invented map: zones are placed by their links"),
        }
    }
}

/// The picture that [`MapBasis::of`] names. An invented one has a cell for every zone, and none for
/// a junction.
pub fn layout(city: &City) -> Raster {
    if let Some(raster) = &city.raster {
        return raster.clone();
    }
    if let Some(grid) = city.grid {
        return Raster {
            columns: grid.columns,
            cells: city.zone_ids().map(Some).collect(),
        };
    }
    let positions = stated_positions(city).unwrap_or_else(|| from_links::positions(city));
    let zones: Vec<_> = city
        .zone_ids()
        .filter(|&zone| !city.is_junction(zone))
        .collect();
    let positions: Vec<_> = zones.iter().map(|zone| positions[zone.index()]).collect();
    let mut raster = cells::around(&positions);
    for site in raster.cells.iter_mut().flatten() {
        *site = zones[site.index()];
    }
    raster
}

/// A zone without a position goes beside the nearest one that has one. `None` if fewer than half
/// have one, or if they are all the same.
fn stated_positions(city: &City) -> Option<Vec<Point>> {
    let mut positions: Vec<_> = city.zones().iter().map(|zone| zone.position).collect();
    let placed = city
        .zone_ids()
        .filter(|zone| positions[zone.index()].is_some());
    let mut open: VecDeque<_> = placed.collect();
    let first = positions[open.front()?.index()]?;
    if 2 * open.len() < positions.len() || positions.iter().flatten().all(|&at| at == first) {
        return None;
    }
    while let Some(zone) = open.pop_front() {
        for &other in city.successors(zone).iter().chain(city.predecessors(zone)) {
            if positions[other.index()].is_none() {
                positions[other.index()] = positions[zone.index()];
                open.push_back(other);
            }
        }
    }
    Some(
        positions
            .into_iter()
            .map(|at| at.unwrap_or(first).into())
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{Demand, Link, Trips, Zone, ZoneId};

    fn city(positions: &[Option<(f64, f64)>], pairs: &[(usize, usize)]) -> City {
        with_junctions(0, positions, pairs)
    }

    /// The first `junctions` have no trips.
    fn with_junctions(
        junctions: usize,
        positions: &[Option<(f64, f64)>],
        pairs: &[(usize, usize)],
    ) -> City {
        let zone = |(index, &position): (usize, _)| Zone {
            id: index.to_string(),
            name: String::new(),
            area_km2: 1.0,
            position,
            through: true,
            group: String::new(),
            street_km2: None,
        };
        let link = |&(from, to): &(usize, usize)| Link {
            from: ZoneId::new(from),
            to: ZoneId::new(to),
            length_km: 1.0,
            time_h: 0.1,
            capacity: 1.0,
            alpha: 0.5,
            power: 2.0,
        };
        let zones: Vec<_> = positions.iter().enumerate().map(zone).collect();
        let inside = |zone| Trips {
            origin: zone,
            destination: zone,
            per_hour: 1.0,
        };
        let trips = (junctions..positions.len()).map(ZoneId::new).map(inside);
        let demand = Demand::new(positions.len(), trips.collect());
        City::new(zones, pairs.iter().map(link).collect(), &demand)
    }

    /// The mean column and row of a zone's cells; not a number if it has none.
    fn centre(raster: &Raster, zone: usize) -> Point {
        let cells =
            (0..raster.cells.len()).filter(|&at| raster.cells[at] == Some(ZoneId::new(zone)));
        let count = cells.clone().count() as f64;
        let column: usize = cells.clone().map(|at| at % raster.columns).sum();
        let row: usize = cells.map(|at| at / raster.columns).sum();
        [column as f64 / count, row as f64 / count]
    }

    #[test]
    fn north_is_up_and_east_is_right() {
        let raster = layout(&city(&[(0.0, 0.0), (9.0, 0.0), (0.0, 5.0)].map(Some), &[]));
        assert!(centre(&raster, 1)[0] > centre(&raster, 0)[0]);
        assert!(centre(&raster, 2)[1] < centre(&raster, 0)[1]);
    }

    #[test]
    fn every_zone_gets_a_cell() {
        let here = Some((1.0, 1.0));
        let star: Vec<_> = (1..40).map(|leaf| (0, leaf)).collect();
        for city in [
            city(&[None], &[]),
            city(&[here, here, here], &[]),
            city(&[here, here, None, Some((1e300, -1e300))], &[(2, 0)]),
            city(&[None; 42], &star),
        ] {
            let raster = layout(&city);
            assert_eq!(raster.cells.len() % raster.columns, 0);
            assert!((0..city.zones().len()).all(|zone| centre(&raster, zone)[0].is_finite()));
        }
    }

    #[test]
    fn a_junction_gets_no_cell() {
        let city = with_junctions(1, &[None; 4], &[(0, 1), (0, 2), (0, 3)]);
        let drawn = [0, 1, 2, 3].map(|zone| centre(&layout(&city), zone)[0].is_finite());
        assert_eq!(drawn, [false, true, true, true]);
        assert_eq!(MapBasis::of(&city), MapBasis::Links);
    }

    #[test]
    fn a_ring_of_links_is_drawn_as_a_ring() {
        let ring: Vec<_> = (0..12).map(|zone| (zone, (zone + 1) % 12)).collect();
        let raster = layout(&city(&[None; 12], &ring));
        let apart = |a, b| {
            let (a, b) = (centre(&raster, a), centre(&raster, b % 12));
            (a[0] - b[0]).hypot(a[1] - b[1])
        };
        assert!((0..12).all(|zone| 2.0 * apart(zone, zone + 1) < apart(zone, zone + 6)));
    }
}
