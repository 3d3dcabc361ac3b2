//! Two classes that weigh length almost alike can trade places on a pair of routes so slowly that no
//! number of sweeps would end it: each undoes what the other did to the times. This sees which way
//! the flows drift, and goes that way as far as it pays.

use super::Roads;
use super::sweeps::sweep;
use super::traffic::not_negative;

/// Each leap makes the drift stand out more from the sweeps' to and fro, so the next goes further.
const LEAPS: usize = 4;
const SWEEPS: usize = 20;
const BISECTIONS: usize = 60;
/// A change below this share of the largest is not part of the drift.
const STILL: f64 = 1e-9;

impl Roads {
    /// `gap` is what the sweeps that show the drift aim for.
    pub(super) fn follow_drift(&mut self, gap: f64) {
        let start = self.branch_flows();
        for _ in 0..LEAPS {
            let mut bushes = Vec::from_iter(&mut self.bushes);
            // One at a time, as later sweeps of a series pass over small differences.
            for _ in 0..SWEEPS {
                sweep(&mut bushes, &mut self.traffic, &self.costs, gap, 1);
            }
            let flows = self.branch_flows().into_iter().zip(&start);
            self.leap(flows.map(|(now, start)| now - start).collect());
        }
    }

    fn leap(&mut self, drift: Vec<f64>) {
        let length = self.best_length(&drift);
        let branches = self.bushes.iter_mut().flat_map(|bush| &mut bush.branches);
        for (branch, drift) in branches.zip(drift) {
            branch.flow = not_negative(branch.flow + length * drift);
        }
        let mut work = self.workspace();
        for bush in self.bushes.iter_mut().filter(|bush| bush.load.is_some()) {
            bush.respread(&mut work);
        }
        self.recount();
    }

    fn branch_flows(&self) -> Vec<f64> {
        let branches = self.bushes.iter().flat_map(|bush| &bush.branches);
        branches.map(|branch| branch.flow).collect()
    }

    /// The multiple of `drift` at which a branch empties, or else the costs stop falling.
    fn best_length(&self, drift: &[f64]) -> f64 {
        let still = STILL * drift.iter().fold(0.0, |most, part| part.abs().max(most));
        let mut by_link = vec![0.0; self.traffic.links.len()];
        let (mut fixed_cost, mut longest, mut parts) = (0.0, f64::INFINITY, drift.iter());
        for bush in &self.bushes {
            for (branch, &part) in bush.branches.iter().zip(&mut parts) {
                by_link[branch.edge.link as usize] += part;
                fixed_cost += part * self.classes[bush.class].fixed_cost[branch.edge.link as usize];
                if part < -still {
                    longest = longest.min(branch.flow / -part);
                }
            }
        }
        if longest.is_infinite() {
            return 0.0;
        }
        let slope = |length: f64| {
            let links = self.traffic.links.iter();
            let times = links.zip(&by_link).map(|(link, change)| {
                change * link.bpr.at(not_negative(link.flow + length * change)).0
            });
            fixed_cost + times.sum::<f64>()
        };
        let (mut short, mut long) = (0.0_f64, longest);
        for _ in 0..BISECTIONS {
            let middle = short.midpoint(long);
            *if slope(middle) < 0.0 {
                &mut short
            } else {
                &mut long
            } = middle;
        }
        short
    }
}
