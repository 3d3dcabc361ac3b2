//! Finds a bush's cycles.

use super::class::Node;
use super::{Bush, Class, Workspace};

impl Bush {
    /// At each merge, pairs the cheapest way in with each of the others.
    pub(super) fn trace_cycles(&mut self, class: &Class, work: &mut Workspace) {
        work.cycles.clear();
        let branches = &self.branches;
        let busiest = |node: Node| {
            let (start, end) = work.group[node as usize];
            let flow = |index: u32| branches[index as usize].flow;
            (start + 1..end).fold(
                start,
                |most, at| if flow(at) > flow(most) { at } else { most },
            )
        };
        let cheapest = |node: Node| {
            let (start, end) = work.group[node as usize];
            if end - start == 1 {
                return start;
            }
            let best = work.best[node as usize].link;
            let found = (start..end).find(|&at| branches[at as usize].edge.link == best);
            found.unwrap_or_else(|| busiest(node))
        };
        let near = |branch: u32| branches[branch as usize].edge.near;
        let rank = |node: Node| work.group[node as usize].1;
        for &(first, end) in self.merges.iter().rev() {
            let best = cheapest(branches[first as usize].edge.far);
            for other in (first..end).filter(|&other| other != best) {
                let steps = &mut work.cycles.steps;
                let start = steps.len();
                steps.push(other);
                let (mut on_other, mut on_best) = (near(other), near(best));
                while on_other != on_best {
                    if rank(on_other) > rank(on_best) {
                        let branch = busiest(on_other);
                        steps.push(branch);
                        on_other = near(branch);
                    } else {
                        on_best = near(cheapest(on_best));
                    }
                }
                let middle = steps.len();
                let mut branch = best;
                steps.push(branch);
                while near(branch) != on_best {
                    branch = cheapest(near(branch));
                    steps.push(branch);
                }
                work.cycles.close(start, middle, |step| {
                    class.fixed_cost[branches[step as usize].edge.link as usize]
                });
            }
        }
        self.cycles = work.cycles.clone();
    }
}
