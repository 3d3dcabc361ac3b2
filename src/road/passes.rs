//! Passes over all bushes: giving them better routes, and moving flow among the routes they hold.

use std::sync::Arc;

use super::busy::{Moved, keep_busiest, repeat};
use super::improve::Costs;
use super::shortlist::Shortlist;
use super::{Bush, Roads, Workspace};

const MOST_SWEEPS: usize = 40;
/// Sweeps end once the gap inside the bushes is this part of the whole gap.
const SWEEP_GAIN: f64 = 0.02;
/// Routes that save less than this part of the present gap are left for a later pass.
const SLACK_PER_GAP: f64 = 0.03;
/// From a gap within this factor of the target, the sweeps of one pass get there.
const NEAR_TARGET: f64 = 30.0;
/// A sweep leaves the cycles that differ by less than this many times the last sweep's gap.
const SMALL_BESIDE_GAP: f64 = 4.0;
const NEVER_SMALL: f64 = 1e-3;
/// After a sweep, so many cycles for each link of the network are worked on again.
const BUSY_PER_LINK: usize = 2;
/// That goes on for at most the work of this many sweeps.
const BUSY_EFFORT: usize = 2;
/// Where many routes tie, a large problem has this many cycles for each link. There a new route
/// costs more than many sweeps, so they go on to this part of the gap, after which few look cheaper.
const CROWDED_PER_LINK: usize = 4;
const CROWDED_GAP: f64 = 0.01;
/// In a large problem, so many bushes look for routes at once, at the same link costs.
const BATCH: usize = 32;

impl Roads {
    /// About the gap of roads that have just been loaded.
    pub const UNBALANCED: f64 = 1e-2;

    /// Works towards a gap of about `target`, and returns the passes made over the bushes.
    pub fn approach(&mut self, target: f64, mut gap: f64, most_passes: usize) -> usize {
        for pass in 1..=most_passes {
            let slack = target.max(SLACK_PER_GAP * gap);
            self.improve(slack, (pass * pass) as u32);
            gap = self.largest_gap();
            if gap <= target && slack <= target {
                return pass;
            }
            self.balance((SWEEP_GAIN * gap).max(0.2 * target));
            if gap <= NEAR_TARGET * target {
                return pass;
            }
        }
        most_passes
    }

    /// Moves flow among the routes that the bushes hold, until their gap is about `gap`.
    pub fn balance(&mut self, gap: f64) {
        let is_large = self.sharing().is_shared();
        let mut bushes = spread(&mut self.bushes, |bush| !bush.cycles.is_empty());
        let cycles: usize = bushes.iter().map(|bush| bush.cycles.len()).sum();
        let is_crowded = is_large && cycles > CROWDED_PER_LINK * self.traffic.flow.len();
        let gap = if is_crowded { CROWDED_GAP * gap } else { gap };
        let least: f64 = self.costs.iter().map(|costs| costs.least).sum();
        let (mut excess, mut moved) = (vec![0.0; self.classes.len()], Vec::new());
        for _ in 0..MOST_SWEEPS {
            let last_gap = excess.iter().sum::<f64>() / least.max(f64::MIN_POSITIVE);
            let negligible = (0.1 * gap).max((SMALL_BESIDE_GAP * last_gap).min(NEVER_SMALL));
            excess.fill(0.0);
            moved.clear();
            for (bush, position) in bushes.iter_mut().zip(0..) {
                for cycle in 0..bush.cycles.len() {
                    let shift = bush.cycles.even_out(
                        cycle,
                        &mut bush.branches,
                        &mut self.traffic,
                        negligible,
                    );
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
            let mut classes = excess.iter().zip(&self.costs);
            if classes.all(|(excess, costs)| *excess <= gap * costs.least) {
                break;
            }
            keep_busiest(&mut moved, BUSY_PER_LINK * self.traffic.flow.len());
            let repeats = BUSY_EFFORT * cycles / moved.len().max(1);
            repeat(&moved, repeats, &mut bushes, &mut self.traffic, 0.1 * gap);
        }
    }

    /// Gives each bush in turn the routes that save more than the share `slack`, and moves flow
    /// onto them. Notes the costs that it found. In a large problem `lenience` sets how many cycles
    /// are kept; more are if passes prove slow.
    fn improve(&mut self, slack: f64, lenience: u32) {
        let (network, sharing) = (Arc::clone(&self.traffic.network), self.sharing());
        let mut bushes = spread(&mut self.bushes, |bush| !bush.trips.is_empty());
        self.costs.fill(Costs::default());
        if !sharing.is_shared() {
            let mut work = Workspace::new(&network);
            for bush in bushes {
                let class = &self.classes[bush.class];
                let cost = class.link_costs(&self.traffic);
                self.costs[bush.class] += bush.improve(class, &network, &cost, slack, &mut work);
                if work.found_shortcuts() {
                    bush.cycles
                        .settle_new(&mut bush.branches, &mut self.traffic, slack, |_, _| true);
                }
            }
            return;
        }
        let mut shortlist = Shortlist::new(self.traffic.flow.len(), lenience);
        for batch in bushes.chunks_mut(BATCH) {
            let link_costs = Vec::from_iter(
                self.classes
                    .iter()
                    .map(|class| class.link_costs(&self.traffic)),
            );
            let outcomes = sharing.map(batch, |_, bushes| {
                let mut work = Workspace::new(&network);
                Vec::from_iter(bushes.iter_mut().map(|bush| {
                    let (class, cost) = (&self.classes[bush.class], &link_costs[bush.class]);
                    (
                        bush.improve(class, &network, cost, slack, &mut work),
                        work.found_shortcuts(),
                    )
                }))
            });
            for (bush, (costs, has_shortcuts)) in
                batch.iter_mut().zip(outcomes.into_iter().flatten())
            {
                self.costs[bush.class] += costs;
                if has_shortcuts {
                    bush.cycles.settle_new(
                        &mut bush.branches,
                        &mut self.traffic,
                        slack,
                        |link, movable| shortlist.accepts(link, movable),
                    );
                }
            }
        }
    }
}

/// The wanted bushes in strides. Neighbours hold much the same cycles, so one after another they
/// would mend the same few links; far apart they mend the whole network early in a pass.
fn spread(bushes: &mut [Bush], wanted: impl Fn(&Bush) -> bool) -> Vec<&mut Bush> {
    let mut waiting: Vec<Option<&mut Bush>> = bushes
        .iter_mut()
        .filter(|bush| wanted(bush))
        .map(Some)
        .collect();
    let (count, stride) = (waiting.len(), waiting.len().div_ceil(BATCH));
    let order = (0..stride).flat_map(|first| (first..count).step_by(stride));
    order
        .filter_map(|position| waiting[position].take())
        .collect()
}
