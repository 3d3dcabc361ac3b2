//! Gives each cell of a raster to the nearest zone.

use std::collections::{HashMap, HashSet};

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Point;
use crate::scenario::{Raster, ZoneId};

/// Lattice points along the longer side, over the root of the number of zones.
const LATTICE: f64 = 4.0;

/// Up to this many zones, lattice points are three cells apart so that each zone shows well.
const ROOMY: usize = 500;

pub fn around(positions: &[Point]) -> Raster {
    let spacing = if positions.len() <= ROOMY { 3.0 } else { 1.0 };
    let sites = on_lattice(positions).into_iter().enumerate();
    let sites: Vec<_> = sites
        .map(|(zone, at)| GeomWithData::new(at.map(|at| spacing * at as f64), ZoneId::new(zone)))
        .collect();
    let tree = RTree::bulk_load(sites.clone());
    // Land reaches most of the way to a zone's third neighbour; beyond that is water.
    let reach: Vec<f64> = (sites.iter())
        .map(|site| {
            let nearest = tree.nearest_neighbor_iter_with_distance_2(*site.geom());
            let third = nearest
                .take(4)
                .last()
                .map_or(0.0, |(_, squared)| squared.sqrt());
            (0.75 * third).clamp(spacing, spacing * 2.0 * LATTICE)
        })
        .collect();
    let margin = spacing * LATTICE / 2.0;
    let [columns, rows] = [0, 1].map(|axis| {
        let (low, high) = extent(sites.iter().map(|site| site.geom()[axis]));
        (low - margin) as i64..=(high + margin) as i64
    });
    let owner = |column: i64, row: i64| {
        let (site, squared) = tree.nearest_neighbor_with_distance_2([column as f64, row as f64])?;
        (squared.sqrt() <= reach[site.data.index()]).then_some(site.data)
    };
    Raster {
        columns: columns.clone().count(),
        cells: (rows.rev())
            .flat_map(|row| columns.clone().map(move |column| owner(column, row)))
            .collect(),
    }
}

/// Moves each zone to the nearest lattice point that is still free.
fn on_lattice(positions: &[Point]) -> Vec<[i64; 2]> {
    // Halving first keeps the differences finite.
    let [east, north] = [0, 1].map(|axis| extent(positions.iter().map(|at| at[axis] / 2.0)));
    let side = (east.1 - east.0)
        .max(north.1 - north.0)
        .max(f64::MIN_POSITIVE);
    let points = LATTICE * (positions.len() as f64).sqrt();
    let mut taken = HashSet::new();
    let mut full_rings = HashMap::new();
    let place = |at: &Point| {
        let wanted = [at[0] / 2.0 - east.0, at[1] / 2.0 - north.0];
        let wanted = wanted.map(|offset| (offset / side * points).round() as i64);
        let radius = full_rings.entry(wanted).or_insert(0);
        loop {
            if let Some(free) = ring(wanted, *radius).find(|&point| taken.insert(point)) {
                return free;
            }
            *radius += 1;
        }
    };
    positions.iter().map(place).collect()
}

/// The lattice points `radius` steps from `centre`, along the axes.
fn ring(centre: [i64; 2], radius: i64) -> impl Iterator<Item = [i64; 2]> {
    (-radius..=radius).flat_map(move |east| {
        [-1, 1].map(|side| [centre[0] + east, centre[1] + side * (radius - east.abs())])
    })
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let widened = |(low, high): (f64, f64), (value, _)| (low.min(value), high.max(value));
    values
        .map(|value| (value, value))
        .reduce(widened)
        .unwrap_or_default()
}
