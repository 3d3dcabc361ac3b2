//! Latin hypercube sampling: each range is cut into as many equal slices as there are draws, and
//! each slice is drawn from once.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::scenario::Uncertainty;

/// For each draw, a value from each range.
pub(super) fn latin_hypercube(ranges: &[Uncertainty], draws: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut points = vec![Vec::with_capacity(ranges.len()); draws];
    for &Uncertainty { low, high, .. } in ranges {
        let mut slices = Vec::from_iter(0..draws);
        slices.shuffle(&mut random);
        for (point, slice) in points.iter_mut().zip(slices) {
            let share = (slice as f64 + random.random::<f64>()) / draws as f64;
            point.push((low + share * (high - low)).min(high));
        }
    }
    points
}
