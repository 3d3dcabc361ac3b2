//! Pairs of alternative route segments in a bush, and the moving of flow between them.

use super::Traffic;
use super::class::Edge;
use super::traffic::not_negative;

/// The most that a repeated shift is stretched by; below 2 the objective still falls.
const MOST_STRETCH: f64 = 1.9;
/// Tries at taking back a shift that went too far.
const RETREATS: usize = 8;

/// An edge in a bush.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub edge: Edge,
    pub flow: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cycles {
    list: Vec<Cycle>,
    /// The branches of all cycles' segments, one after another.
    pub steps: Vec<u32>,
}

/// Two segments from one fork to one merge: `steps[start..middle]` and `steps[middle..end]`.
#[derive(Clone, Copy, Debug)]
struct Cycle {
    start: u32,
    middle: u32,
    end: u32,
    /// The first segment's fixed cost less the second's.
    fixed_difference: f64,
    /// The flow that would have evened out the costs at the last sweep.
    last_shift: f64,
    stretch: f64,
}

/// Sums over one segment.
struct Segment {
    time: f64,
    slope: f64,
    movable: f64,
}

/// How the two segments of a cycle compare.
struct Imbalance {
    /// The first one's cost less the second's.
    difference: f64,
    /// Sums over both.
    time: f64,
    slope: f64,
    /// The flow that can leave the dearer one.
    movable: f64,
}

/// What evening out a cycle found and did, in cost.
pub(super) struct Shift {
    /// What the dearer side's flow was paying too much.
    pub excess: f64,
    /// About what the move saved.
    pub gain: f64,
}

impl Cycles {
    pub fn with_capacity(cycles: usize, steps: usize) -> Self {
        Self {
            list: Vec::with_capacity(cycles),
            steps: Vec::with_capacity(steps),
        }
    }

    pub fn steps_of(&self, cycle: usize) -> &[u32] {
        let Cycle { start, end, .. } = self.list[cycle];
        &self.steps[start as usize..end as usize]
    }

    pub fn clear(&mut self) {
        self.list.clear();
        self.steps.clear();
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Appends a cycle of `other`, with its branches numbered anew.
    pub fn push_copy(&mut self, other: &Self, cycle: usize, renumber: impl FnMut(u32) -> u32) {
        let steps = other.steps_of(cycle);
        let (cycle, start) = (other.list[cycle], self.steps.len() as u32);
        self.steps.extend(steps.iter().copied().map(renumber));
        self.list.push(Cycle {
            start,
            middle: start + (cycle.middle - cycle.start),
            end: self.steps.len() as u32,
            ..cycle
        });
    }

    /// Takes over what sweeps of a cycle's copy have learnt.
    pub fn learn_from(&mut self, cycle: usize, copies: &Self, copy: usize) {
        let (cycle, copy) = (&mut self.list[cycle], copies.list[copy]);
        (cycle.last_shift, cycle.stretch) = (copy.last_shift, copy.stretch);
    }

    /// Adds the cycle whose segments are the steps from `start` to `middle`, and those after.
    pub fn close(&mut self, start: usize, middle: usize, fixed_cost: impl Fn(u32) -> f64) {
        let fixed = |steps: &[u32]| -> f64 { steps.iter().copied().map(&fixed_cost).sum() };
        self.list.push(Cycle {
            start: start as u32,
            middle: middle as u32,
            end: self.steps.len() as u32,
            fixed_difference: fixed(&self.steps[start..middle]) - fixed(&self.steps[middle..]),
            last_shift: f64::INFINITY,
            stretch: 1.0,
        });
    }

    /// Evens out each cycle that was just traced, and forgets those that this settles for good:
    /// one side is empty, and dearer by well over the share `slack`. Of the rest it keeps those
    /// that `is_wanted` picks by the link into their merge and the flow that they can move.
    pub fn settle_new(
        &mut self,
        branches: &mut [Branch],
        traffic: &mut Traffic,
        slack: f64,
        mut is_wanted: impl FnMut(usize, f64) -> bool,
    ) {
        for cycle in 0..self.len() {
            self.even_out(cycle, branches, traffic, 0.1 * slack);
        }
        let Self { list, steps } = self;
        let mut kept = 0;
        list.retain_mut(|cycle| {
            let left = cycle.imbalance(steps, branches, traffic);
            let is_settled = left.movable == 0.0 && left.difference.abs() > 3.0 * slack * left.time;
            let link = branches[steps[cycle.start as usize] as usize].edge.link;
            if is_settled || !is_wanted(link as usize, left.movable) {
                return false;
            }
            steps.copy_within(cycle.start as usize..cycle.end as usize, kept as usize);
            let gap = cycle.start - kept;
            (cycle.start, cycle.middle, cycle.end) = (kept, cycle.middle - gap, cycle.end - gap);
            kept = cycle.end;
            true
        });
        steps.truncate(kept as usize);
        steps.shrink_to_fit();
        list.shrink_to_fit();
    }

    /// Evens out the costs round one cycle, unless they differ by less than the share `negligible`.
    #[inline(always)]
    pub fn even_out(
        &mut self,
        cycle: usize,
        branches: &mut [Branch],
        traffic: &mut Traffic,
        negligible: f64,
    ) -> Shift {
        let cycle = &mut self.list[cycle];
        let [first, second] = cycle.segments(&self.steps);
        let Imbalance {
            difference,
            time,
            slope,
            movable,
        } = cycle.imbalance(&self.steps, branches, traffic);
        let excess = difference.abs() * movable;
        if movable == 0.0 || difference.abs() <= negligible * time {
            return Shift { excess, gain: 0.0 };
        }
        let newton = difference / slope;
        // Classes that pull opposite ways on the same links repeat a shift for many sweeps.
        cycle.stretch = if newton / cycle.last_shift > 0.5 {
            (2.0 - 0.8 * (2.0 - cycle.stretch)).min(MOST_STRETCH)
        } else {
            1.0
        };
        cycle.last_shift = newton;
        let mut shift = (newton * cycle.stretch).clamp(-movable, movable);
        let mut change = shift;
        for _ in 0..RETREATS {
            let left = push(first, -change, branches, traffic)
                - push(second, change, branches, traffic)
                + cycle.fixed_difference;
            if left / difference > -0.95 {
                break;
            }
            change = -shift * (left / (left - difference)).min(0.9);
            shift += change;
        }
        let gain = (shift * difference).abs();
        Shift { excess, gain }
    }
}

impl Cycle {
    #[inline(always)]
    fn segments<'a>(&self, steps: &'a [u32]) -> [&'a [u32]; 2] {
        let (start, middle, end) = (self.start as usize, self.middle as usize, self.end as usize);
        [&steps[start..middle], &steps[middle..end]]
    }

    #[inline(always)]
    fn imbalance(&self, steps: &[u32], branches: &[Branch], traffic: &Traffic) -> Imbalance {
        let [first, second] = self.segments(steps);
        let (a, b) = (
            measure(first, branches, traffic),
            measure(second, branches, traffic),
        );
        let difference = a.time - b.time + self.fixed_difference;
        Imbalance {
            difference,
            time: a.time + b.time,
            slope: a.slope + b.slope,
            movable: if difference > 0.0 {
                a.movable
            } else {
                b.movable
            },
        }
    }
}

#[inline(always)]
fn measure(steps: &[u32], branches: &[Branch], traffic: &Traffic) -> Segment {
    let (mut time, mut slope, mut movable) = (0.0, 0.0, f64::INFINITY);
    for &step in steps {
        let Branch { edge, flow, .. } = branches[step as usize];
        let link = &traffic.links[edge.link as usize];
        time += link.time;
        slope += link.slope;
        movable = if flow < movable { flow } else { movable };
    }
    Segment {
        time,
        slope,
        movable,
    }
}

/// Adds flow along a segment and returns its new time.
#[inline(always)]
fn push(steps: &[u32], change: f64, branches: &mut [Branch], traffic: &mut Traffic) -> f64 {
    let mut time = 0.0;
    for &step in steps {
        let branch = &mut branches[step as usize];
        branch.flow = not_negative(branch.flow + change);
        time += traffic.add(branch.edge.link as usize, change);
    }
    time
}
