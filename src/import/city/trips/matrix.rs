//! Trips by origin and destination.

use crate::scenario::ZoneId;
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;

/// An origin and a destination, and their trips.
pub type Pair = ([ZoneId; 2], f64);

/// An origin's row is made when its first trip is seen.
#[derive(Clone)]
pub struct Matrix {
    rows: Vec<Vec<f64>>,
    origins: usize,
}

impl Matrix {
    pub fn new(zones: usize) -> Self {
        Self {
            rows: vec![Vec::new(); zones],
            origins: 0,
        }
    }

    pub fn add(&mut self, [origin, destination]: [ZoneId; 2], trips: f64) -> Result<(), String> {
        if trips == 0.0 {
            return Ok(());
        }
        if self.rows[origin.index()].is_empty() {
            self.origins += 1;
            if self.origins > MAX_ZONES_WITH_TRIPS {
                return Err(format!(
                    "its trips start in more than {MAX_ZONES_WITH_TRIPS} zones, which is the limit; use larger zones"
                ));
            }
            self.rows[origin.index()] = vec![0.0; self.rows.len()];
        }
        self.rows[origin.index()][destination.index()] += trips;
        Ok(())
    }

    pub fn into_pairs(self) -> Vec<Pair> {
        let pairs_from = |(origin, row): (ZoneId, Vec<f64>)| {
            let cells = (0..).map(ZoneId::new).zip(row).filter(|cell| cell.1 > 0.0);
            cells.map(move |(destination, trips)| ([origin, destination], trips))
        };
        (0..)
            .map(ZoneId::new)
            .zip(self.rows)
            .flat_map(pairs_from)
            .collect()
    }
}
