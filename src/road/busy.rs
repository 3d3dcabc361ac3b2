//! Most cycles only follow a few that pull against each other, so those few get sweeps of their own.

use super::cycles::{Branch, Cycles};
use super::{Bush, Traffic};

/// The sweeps end once one gains only this part of what the first did.
const LEAST_GAIN: f64 = 0.01;
const NOT_COPIED: u32 = u32::MAX;

/// A cycle whose flow moved in the last sweep.
pub(super) struct Moved {
    pub gain: f32,
    pub bush: u32,
    pub cycle: u32,
}

pub(super) fn keep_busiest(moved: &mut Vec<Moved>, count: usize) {
    if let Some(spare) = moved.len().checked_sub(count).filter(|&spare| spare > 0) {
        let mut gains: Vec<f32> = moved.iter().map(|cycle| cycle.gain).collect();
        let least = *gains.select_nth_unstable_by(spare, f32::total_cmp).1;
        moved.retain(|cycle| cycle.gain >= least);
    }
}

/// Sweeps the `busy` cycles, which are in order of their bushes, up to `repeats` times.
pub(super) fn repeat(
    busy: &[Moved],
    repeats: usize,
    bushes: &mut [&mut Bush],
    traffic: &mut Traffic,
    negligible: f64,
) {
    let mut excerpt = Excerpt::new(busy, bushes);
    let mut first_gain = None;
    for _ in 0..repeats {
        let shifts = (0..busy.len()).map(|cycle| {
            (excerpt.cycles).even_out(cycle, &mut excerpt.branches, traffic, negligible)
        });
        let gain: f64 = shifts.map(|shift| shift.gain).sum();
        if gain <= LEAST_GAIN * *first_gain.get_or_insert(gain) {
            break;
        }
    }
    excerpt.put_back(busy, bushes);
}

/// Copies of some cycles and their branches, side by side. In their bushes they lie so far apart
/// that a sweep would spend most of its time waiting for memory.
struct Excerpt {
    cycles: Cycles,
    branches: Vec<Branch>,
    /// Each branch's bush, and its position there.
    homes: Vec<(u32, u32)>,
}

impl Excerpt {
    fn new(busy: &[Moved], bushes: &[&mut Bush]) -> Self {
        let steps = |at: &Moved| {
            bushes[at.bush as usize]
                .cycles
                .steps_of(at.cycle as usize)
                .len()
        };
        let steps: usize = busy.iter().map(steps).sum();
        let mut excerpt = Self {
            cycles: Cycles::with_capacity(busy.len(), steps),
            branches: Vec::with_capacity(steps),
            homes: Vec::with_capacity(steps),
        };
        let longest = bushes.iter().map(|bush| bush.branches.len()).max();
        // Cycles of one bush share branches, and must share their copies too.
        let mut copies = vec![NOT_COPIED; longest.unwrap_or(0)];
        for of_one_bush in busy.chunk_by(|a, b| a.bush == b.bush) {
            let first = excerpt.homes.len();
            for at in of_one_bush {
                let bush = &bushes[at.bush as usize];
                (excerpt.cycles).push_copy(&bush.cycles, at.cycle as usize, |step| {
                    let copy = &mut copies[step as usize];
                    if *copy == NOT_COPIED {
                        *copy = excerpt.branches.len() as u32;
                        excerpt.branches.push(bush.branches[step as usize]);
                        excerpt.homes.push((at.bush, step));
                    }
                    *copy
                });
            }
            for &(_, step) in &excerpt.homes[first..] {
                copies[step as usize] = NOT_COPIED;
            }
        }
        excerpt
    }

    fn put_back(self, busy: &[Moved], bushes: &mut [&mut Bush]) {
        for (branch, (bush, step)) in self.branches.iter().zip(self.homes) {
            bushes[bush as usize].branches[step as usize].flow = branch.flow;
        }
        for (copy, at) in busy.iter().enumerate() {
            (bushes[at.bush as usize].cycles).learn_from(at.cycle as usize, &self.cycles, copy);
        }
    }
}
