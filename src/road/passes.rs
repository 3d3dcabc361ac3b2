//! Passes over all bushes: giving them better routes, and moving flow among the routes they hold.

use std::sync::Arc;

use super::improve::Costs;
use super::roads::link_costs;
use super::shortlist::Shortlist;
use super::sweeps::sweep;
use super::{Bush, Roads, Workspace};

const MOST_SWEEPS: usize = 40;
/// Sweeps end once the gap inside the bushes is this part of the whole gap.
const SWEEP_GAIN: f64 = 0.02;
/// Routes that save less than this part of the present gap are left for a later pass.
const SLACK_PER_GAP: f64 = 0.03;
/// From a gap within this factor of the target, the sweeps of one pass get there.
const NEAR_TARGET: f64 = 30.0;
/// From this pass on, something is holding the sweeps back.
const SLOW_PASSES: usize = 25;
/// Where many routes tie, a large problem has this many cycles for each link. There a new route
/// costs more than many sweeps, so they go on to this part of the gap, after which few look cheaper.
const CROWDED_PER_LINK: usize = 4;
const CROWDED_GAP: f64 = 0.01;
/// Later sweeps gain little there, as the routes that they would need are not held.
const CROWDED_SWEEPS: usize = 5;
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
            if pass >= SLOW_PASSES && !self.is_crowded() {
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
        let (gap, most_sweeps) = if self.is_crowded() {
            (CROWDED_GAP * gap, CROWDED_SWEEPS)
        } else {
            (gap, MOST_SWEEPS)
        };
        let mut bushes = spread(&mut self.bushes, |bush| !bush.cycles.is_empty());
        sweep(
            &mut bushes,
            &mut self.traffic,
            &self.costs,
            gap,
            most_sweeps,
        );
    }

    /// Whether the problem is large, and so many of its routes tie that they take most of the work.
    pub fn is_crowded(&self) -> bool {
        let cycles = || self.bushes.iter().map(|bush| bush.cycles.len());
        self.sharing().is_shared()
            && cycles().sum::<usize>() > CROWDED_PER_LINK * self.traffic.links.len()
    }

    /// Takes the trips of the bushes from `first` on off the roads, and puts them back a batch at a
    /// time on the routes that are cheapest by then. Of routes that tie, bushes that were loaded all
    /// at once have all picked the same.
    pub fn reload_in_turn(&mut self, first: usize) {
        let (network, sharing) = (Arc::clone(&self.traffic.network), self.sharing());
        let mut bushes = spread(&mut self.bushes[first..], |bush| bush.load.is_some());
        self.traffic.add_flows(&bushes, -1.0);
        for batch in bushes.chunks_mut(BATCH) {
            let link_costs = link_costs(&self.classes, &self.traffic);
            sharing.map(batch, |_, bushes| {
                let mut work = Workspace::new(&network);
                for bush in bushes {
                    let (class, cost) = (&self.classes[bush.class], &link_costs[bush.class]);
                    let trips = bush.trips(&mut work).to_vec();
                    bush.carry_nothing();
                    bush.improve(class, &network, cost, 0.0, &mut work);
                    bush.carry(&trips, &mut work);
                }
            });
            self.traffic.add_flows(batch, 1.0);
        }
    }

    /// Gives each bush in turn the routes that save more than the share `slack`, and moves flow
    /// onto them. Notes the costs that it found. In a large problem `lenience` sets how many cycles
    /// are kept; more are if passes prove slow.
    fn improve(&mut self, slack: f64, lenience: u32) {
        let (network, sharing) = (Arc::clone(&self.traffic.network), self.sharing());
        let mut bushes = spread(&mut self.bushes, |bush| bush.load.is_some());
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
        let mut shortlist = Shortlist::new(self.traffic.links.len(), lenience);
        let (mut traced, mut sweeps_due) = (0, TRACED_PER_LINK * self.traffic.links.len());
        for first in (0..bushes.len()).step_by(BATCH) {
            if traced > sweeps_due {
                let gap = CROWDED_GAP * slack;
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
