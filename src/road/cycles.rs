//! Pairs of alternative route segments in a bush, and the moving of flow between them.

use super::bush::Branch;
use super::{Bush, Class, Traffic, Workspace};

/// The most that a repeated shift is stretched by; below 2 the objective still falls.
const MOST_STRETCH: f64 = 1.9;
/// Tries at taking back a shift that went too far.
const RETREATS: usize = 8;

#[derive(Clone, Debug, Default)]
pub(super) struct Cycles {
    pub list: Vec<Cycle>,
    /// The segments of all cycles, one after another.
    steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
struct Step {
    branch: u32,
    link: u32,
}

/// Two segments from one fork to one merge: `steps[start..middle]` and `steps[middle..end]`.
#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    start: u32,
    middle: u32,
    end: u32,
    /// The first segment's fixed cost less the second's.
    fixed_difference: f64,
    /// The flow that would have evened out the costs at the last sweep.
    last_pull: f64,
    stretch: f64,
}

/// Sums over one segment.
struct Segment {
    time: f64,
    slope: f64,
    movable: f64,
}

impl Cycles {
    pub fn clear(&mut self) {
        self.list.clear();
        self.steps.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }
}

impl Bush {
    /// At each merge, pairs the cheapest way in with each of the others.
    pub(super) fn trace_cycles(&mut self, class: &Class, work: &Workspace) {
        self.cycles.clear();
        let branches = &self.branches;
        let busiest = |node: u32| {
            let (start, end) = work.group[node as usize];
            let flow = |index: u32| branches[index as usize].flow;
            (start + 1..end).fold(
                start,
                |most, at| if flow(at) > flow(most) { at } else { most },
            )
        };
        let cheapest = |node: u32| {
            let (start, end) = work.group[node as usize];
            if end - start == 1 {
                return start;
            }
            let best = work.best[node as usize].link;
            let found = (start..end).find(|&at| branches[at as usize].edge.link == best);
            found.unwrap_or_else(|| busiest(node))
        };
        let step = |branch: u32| Step {
            branch,
            link: branches[branch as usize].edge.link,
        };
        let near = |branch: u32| branches[branch as usize].edge.near;
        let rank = |node: u32| work.group[node as usize].1;
        let steps = &mut self.cycles.steps;
        for &(first, end) in self.merges.iter().rev() {
            let best = cheapest(branches[first as usize].edge.far);
            for other in (first..end).filter(|&other| other != best) {
                let start = steps.len();
                steps.push(step(other));
                let (mut on_other, mut on_best) = (near(other), near(best));
                while on_other != on_best {
                    if rank(on_other) > rank(on_best) {
                        let branch = busiest(on_other);
                        steps.push(step(branch));
                        on_other = near(branch);
                    } else {
                        on_best = near(cheapest(on_best));
                    }
                }
                let middle = steps.len();
                let mut branch = best;
                steps.push(step(branch));
                while near(branch) != on_best {
                    branch = cheapest(near(branch));
                    steps.push(step(branch));
                }
                let fixed = |steps: &[Step]| -> f64 {
                    let cost = |step: &Step| class.fixed_cost[step.link as usize];
                    steps.iter().map(cost).sum()
                };
                self.cycles.list.push(Cycle {
                    start: start as u32,
                    middle: middle as u32,
                    end: steps.len() as u32,
                    fixed_difference: fixed(&steps[start..middle]) - fixed(&steps[middle..]),
                    last_pull: f64::INFINITY,
                    stretch: 1.0,
                });
            }
        }
    }

    /// Evens out the costs round each cycle in turn; returns the excess cost that it found.
    /// Differences under the share `negligible` are left.
    pub(super) fn sweep(&mut self, traffic: &mut Traffic, negligible: f64) -> f64 {
        let mut excess = 0.0;
        for cycle in &mut self.cycles.list {
            let first = &self.cycles.steps[cycle.start as usize..cycle.middle as usize];
            let second = &self.cycles.steps[cycle.middle as usize..cycle.end as usize];
            let (a, b) = (
                measure(first, &self.branches, traffic),
                measure(second, &self.branches, traffic),
            );
            let difference = a.time - b.time + cycle.fixed_difference;
            let movable = if difference > 0.0 {
                a.movable
            } else {
                b.movable
            };
            excess += difference.abs() * movable;
            if movable == 0.0 || difference.abs() <= negligible * (a.time + b.time) {
                continue;
            }
            let newton = difference / (a.slope + b.slope);
            // Classes that pull opposite ways on the same links repeat a shift for many sweeps.
            cycle.stretch = if newton / cycle.last_pull > 0.5 {
                (2.0 - 0.8 * (2.0 - cycle.stretch)).min(MOST_STRETCH)
            } else {
                1.0
            };
            cycle.last_pull = newton;
            let mut shift = (newton * cycle.stretch).clamp(-movable, movable);
            let mut change = shift;
            for _ in 0..RETREATS {
                let left = push(first, -change, &mut self.branches, traffic)
                    - push(second, change, &mut self.branches, traffic)
                    + cycle.fixed_difference;
                if left / difference > -0.95 {
                    break;
                }
                change = -shift * (left / (left - difference)).min(0.9);
                shift += change;
            }
        }
        excess
    }
}

#[inline(always)]
fn measure(steps: &[Step], branches: &[Branch], traffic: &Traffic) -> Segment {
    let mut segment = Segment {
        time: 0.0,
        slope: 0.0,
        movable: f64::INFINITY,
    };
    for step in steps {
        segment.time += traffic.time[step.link as usize];
        segment.slope += traffic.slope[step.link as usize];
        let flow = branches[step.branch as usize].flow;
        segment.movable = if flow < segment.movable {
            flow
        } else {
            segment.movable
        };
    }
    segment
}

/// Adds flow along a segment and returns its new time.
#[inline(always)]
fn push(steps: &[Step], change: f64, branches: &mut [Branch], traffic: &mut Traffic) -> f64 {
    let mut time = 0.0;
    for step in steps {
        let flow = &mut branches[step.branch as usize].flow;
        *flow = (*flow + change).max(0.0);
        time += traffic.add(step.link as usize, change);
    }
    time
}
