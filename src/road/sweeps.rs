//! Sweeps over the cycles, which move flow among the routes that the bushes hold.

use super::busy::{Moved, keep_busiest, repeat};
use super::improve::Costs;
use super::{Bush, Traffic};

/// A sweep leaves the cycles that differ by less than this many times the last sweep's gap.
const SMALL_BESIDE_GAP: f64 = 4.0;
const NEVER_SMALL: f64 = 1e-3;
/// After a sweep, so many cycles for each link of the network are worked on again.
const BUSY_PER_LINK: usize = 2;
/// That goes on for at most the work of this many sweeps.
const BUSY_EFFORT: usize = 2;

/// Sweeps until each class's gap inside the bushes is about `gap`, by what its trips last cost.
pub(super) fn sweep(
    bushes: &mut [&mut Bush],
    traffic: &mut Traffic,
    costs: &[Costs],
    gap: f64,
    most_sweeps: usize,
) {
    let cycles: usize = bushes.iter().map(|bush| bush.cycles.len()).sum();
    let least: f64 = costs.iter().map(|costs| costs.least).sum();
    let least = least.max(f64::MIN_POSITIVE);
    let (mut excess, mut moved) = (vec![0.0; costs.len()], Vec::new());
    let mut last_negligible = f64::INFINITY;
    for _ in 0..most_sweeps {
        let last_gap = excess.iter().sum::<f64>() / least;
        let negligible = (0.1 * gap).max((SMALL_BESIDE_GAP * last_gap).min(NEVER_SMALL));
        if moved.is_empty() && negligible >= last_negligible {
            break;
        }
        last_negligible = negligible;
        excess.fill(0.0);
        moved.clear();
        for (bush, position) in bushes.iter_mut().zip(0..) {
            for cycle in 0..bush.cycles.len() {
                let shift = (bush.cycles).even_out(cycle, &mut bush.branches, traffic, negligible);
                excess[bush.class] += shift.excess;
                if shift.gain > 0.0 {
                    moved.push(Moved {
                        gain: (shift.gain / least) as f32,
                        bush: position,
                        cycle: cycle as u32,
                    });
                }
            }
        }
        let mut classes = excess.iter().zip(costs);
        if classes.all(|(excess, costs)| *excess <= gap * costs.least) {
            break;
        }
        keep_busiest(&mut moved, BUSY_PER_LINK * traffic.links.len());
        let repeats = BUSY_EFFORT * cycles / moved.len().max(1);
        repeat(&moved, repeats, bushes, traffic, 0.1 * gap);
    }
}
