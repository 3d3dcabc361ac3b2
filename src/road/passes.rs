//! Passes over all bushes: giving them better routes, and moving flow among the routes they hold.

use std::sync::Arc;

use super::improve::Costs;
use super::roads::link_costs;
use super::shortlist::Shortlist;
use super::sweeps::sweep;
use super::tuning::CROWDED;
use super::{Roads, Workspace};
use crate::numeric::Padded;

/// Sweeps end once the gap inside the bushes is this part of the whole gap.
const SWEEP_GAIN: f64 = 0.02;
/// Routes that save less than this part of the present gap are left for a later pass.
const SLACK_PER_GAP: f64 = 0.03;
/// From a gap within this factor of the target, the sweeps of one pass get there.
const NEAR_TARGET: f64 = 30.0;
/// From this pass on, something is holding the sweeps back.
const SLOW_PASSES: usize = 25;
/// A pass stops for some sweeps once it has traced so many cycles for each link, and again each time
/// that the count has grown by that factor. The bushes still to come then find fewer routes cheaper.
const TRACED_PER_LINK: usize = 8;
const SWEEPS_IN_PASS: usize = 3;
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
            if pass >= SLOW_PASSES && self.tuning().follows_drift {
                self.follow_drift(0.2 * target);
            }
            if gap <= NEAR_TARGET * target {
                return pass;
            }
        }
        most_passes
    }

    /// Moves flow among the routes that the bushes hold, until their gap is about `gap`.
    pub fn balance(&mut self, gap: f64) {
        let tuning = self.tuning();
        let (gap, most_sweeps) = (tuning.sweep_gap * gap, tuning.most_sweeps);
        let mut bushes = spread(
            self.bushes
                .iter_mut()
                .filter(|bush| !bush.cycles.is_empty()),
        );
        sweep(
            &mut bushes,
            &mut self.traffic,
            &self.costs,
            gap,
            most_sweeps,
        );
    }

    /// Loads the empty bushes from `first` on a batch at a time, on the routes that are cheapest by
    /// then. Of routes that tie, bushes that were loaded all at once would all pick the same.
    /// `trips` gives a bush's trips by its position, if it has any.
    pub fn load_in_turn(&mut self, first: usize, trips: impl Fn(usize) -> Option<Padded> + Sync) {
        let (network, sharing) = (Arc::clone(&self.traffic.network), self.sharing());
        let mut bushes = spread(self.bushes.iter_mut().enumerate().skip(first));
        for batch in bushes.chunks_mut(BATCH) {
            let link_costs = link_costs(&self.classes, &self.traffic);
            sharing.map(batch, |_, bushes| {
                let mut work = Workspace::new(&network);
                for (position, bush) in bushes {
                    if let Some(trips) = trips(*position) {
                        let (class, cost) = (&self.classes[bush.class], &link_costs[bush.class]);
                        bush.improve(class, &network, cost, 0.0, &mut work);
                        bush.carry(&trips, &mut work);
                    }
                }
            });
            self.traffic
                .add_flows(batch.iter().map(|(_, bush)| &**bush));
        }
    }

    /// Gives each bush in turn the routes that save more than the share `slack`, and moves flow
    /// onto them. Notes the costs that it found. In a large problem `kept_factor` sets how many cycles
    /// are kept; more are if passes prove slow.
    fn improve(&mut self, slack: f64, kept_factor: u32) {
        let (network, sharing) = (Arc::clone(&self.traffic.network), self.sharing());
        let mut bushes = spread(self.bushes.iter_mut().filter(|bush| bush.is_loaded()));
        let last_costs = self.costs.clone();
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
        let mut shortlist = Shortlist::new(self.traffic.links.len(), kept_factor);
        let (mut traced, mut sweeps_due) = (0, TRACED_PER_LINK * self.traffic.links.len());
        for first in (0..bushes.len()).step_by(BATCH) {
            if traced > sweeps_due {
                let gap = CROWDED.sweep_gap * slack;
                sweep(
                    &mut bushes,
                    &mut self.traffic,
                    &last_costs,
                    gap,
                    SWEEPS_IN_PASS,
                );
                sweeps_due *= TRACED_PER_LINK;
            }
            let size = BATCH.min(bushes.len() - first);
            let batch = &mut bushes[first..][..size];
            let link_costs = link_costs(&self.classes, &self.traffic);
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
                    traced += bush.cycles.len();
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

/// The bushes in strides. Neighbours hold much the same cycles, so one after another they
/// would even out the same few links; far apart they reach the whole network early in a pass.
fn spread<T>(bushes: impl Iterator<Item = T>) -> Vec<T> {
    let mut waiting: Vec<Option<T>> = bushes.map(Some).collect();
    let (count, stride) = (waiting.len(), waiting.len().div_ceil(BATCH));
    let order = (0..stride).flat_map(|first| (first..count).step_by(stride));
    order
        .filter_map(|position| waiting[position].take())
        .collect()
}
