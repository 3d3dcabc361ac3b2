//! The routes and flows of one class between one root and all terminals.

use super::class::{Edge, Node};
use super::cycles::{Branch, Cycles};
use super::{Direction, Network, Traffic, Workspace};
use crate::numeric::Row;

/// Trips below this are dropped, so that no flow underflows on its way through a bush.
const NEGLIGIBLE_TRIPS: f64 = 1e-100;
/// A share below this is what rounding left of an emptied branch.
const NEGLIGIBLE_SHARE: f64 = 1e-14;

/// The mean time and length between a root and each terminal.
#[derive(Clone, Debug, Default)]
pub struct Skim {
    pub time: Row,
    pub length: Row,
}

#[derive(Clone, Debug)]
pub struct Bush {
    /// The class's position in [`super::Roads`].
    pub(super) class: usize,
    pub(super) root: usize,
    /// The link for trips inside the root.
    pub(super) own_link: Option<usize>,
    /// A padded row, by terminal; empty while the bush carries nothing.
    pub(super) trips: Vec<f64>,
    /// Grouped by far node; a node's group comes before every branch that leaves it.
    pub(super) branches: Vec<Branch>,
    /// The groups of more than one branch.
    pub(super) merges: Vec<(u32, u32)>,
    pub(super) cycles: Cycles,
}

impl Bush {
    pub(super) fn new(class: usize, root: usize, direction: Direction, network: &Network) -> Self {
        Self {
            class,
            root,
            own_link: network.own_link[root].filter(|_| direction == Direction::FromRoot),
            trips: Vec::new(),
            branches: Vec::new(),
            merges: Vec::new(),
            cycles: Cycles::default(),
        }
    }

    pub fn class(&self) -> usize {
        self.class
    }

    /// A padded row by terminal; empty if it carries nothing.
    pub fn trips(&self) -> &[f64] {
        &self.trips
    }

    /// Puts a padded row of trips in place of those carried, keeping the routes' shares.
    pub fn carry(&mut self, trips: &[f64], work: &mut Workspace) {
        self.trips.clear();
        let kept = |&trips: &f64| if trips > NEGLIGIBLE_TRIPS { trips } else { 0.0 };
        self.trips.extend(trips.iter().map(kept));
        self.update_shares();
        self.spread_trips(&mut work.passing);
    }

    pub fn carry_nothing(&mut self) {
        self.trips.clear();
        self.cycles.clear();
    }

    /// Averages over the routes in use, by their flows [20]-[21].
    pub fn skim(&mut self, traffic: &Traffic, work: &mut Workspace, skim: &mut Skim) {
        self.update_shares();
        if skim.time.is_empty() {
            *skim = Skim::new(traffic.network.terminals());
        }
        let links = &traffic.network.links;
        let means = &mut work.means[..];
        means.fill([Skim::NO_ROUTE; 2]);
        means[self.root] = [0.0; 2];
        let (mut node, mut sum) = (Node::MAX, [0.0; 2]);
        for branch in &self.branches {
            let Edge { near, far, link } = branch.edge;
            let [time, length] = means[near as usize];
            let kept = f64::from(far == node);
            sum = [
                kept * sum[0] + branch.share * (time + traffic.time[link as usize]),
                kept * sum[1] + branch.share * (length + links[link as usize].length),
            ];
            node = far;
            means[far as usize] = sum;
        }
        if let Some(link) = self.own_link {
            means[self.root] = [traffic.time[link], links[link].length];
        }
        let terminals = &means[..traffic.network.terminals()];
        for ((time, length), mean) in (skim.time.iter_mut().zip(&mut *skim.length)).zip(terminals) {
            [*time, *length] = *mean;
        }
    }

    /// Calls `visit` with each link in use and the bush's flow on it.
    pub fn for_each_flow(&self, mut visit: impl FnMut(usize, f64)) {
        if self.trips.is_empty() {
            return;
        }
        for branch in &self.branches {
            visit(branch.edge.link as usize, branch.flow);
        }
        if let Some(link) = self.own_link {
            visit(link, self.trips[self.root]);
        }
    }

    /// Adds to `flows` those of a padded row of trips that takes the bush's routes in their shares.
    pub fn add_flows_of(&self, trips: &[f64], work: &mut Workspace, flows: &mut [f64]) {
        let (terminals, junctions) = work.passing.split_at_mut(trips.len());
        terminals.copy_from_slice(trips);
        junctions.fill(0.0);
        for Branch { edge, share, .. } in self.branches.iter().rev() {
            let flow = share * work.passing[edge.far as usize];
            work.passing[edge.near as usize] += flow;
            flows[edge.link as usize] += flow;
        }
        if let Some(link) = self.own_link {
            flows[link] += trips[self.root];
        }
    }

    /// Brings the shares up to date after flow has moved round cycles.
    pub(super) fn update_shares(&mut self) {
        for &(start, end) in &self.merges {
            let group = &mut self.branches[start as usize..end as usize];
            let floor = NEGLIGIBLE_SHARE * group.iter().map(|branch| branch.flow).sum::<f64>();
            let used = |branch: &Branch| {
                if branch.flow > floor {
                    branch.flow
                } else {
                    0.0
                }
            };
            let total: f64 = group.iter().map(used).sum();
            if total > 0.0 {
                for branch in group {
                    branch.share = used(branch) / total;
                }
            }
        }
    }

    /// Sets the flows from the trips and shares, leaving in `passing` the flow at each node.
    pub(super) fn spread_trips(&mut self, passing: &mut [f64]) {
        let (terminals, junctions) = passing.split_at_mut(self.trips.len());
        terminals.copy_from_slice(&self.trips);
        junctions.fill(0.0);
        for branch in self.branches.iter_mut().rev() {
            branch.flow = branch.share * passing[branch.edge.far as usize];
            passing[branch.edge.near as usize] += branch.flow;
        }
    }
}

impl Skim {
    /// Stands for both figures where there is no route. It is finite, so that no trips times it is 0.
    pub const NO_ROUTE: f64 = 1e100;

    fn new(terminals: usize) -> Self {
        Self {
            time: Row::zeros(terminals),
            length: Row::zeros(terminals),
        }
    }
}
