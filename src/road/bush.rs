//! The routes and flows of one class between one root and all terminals.

use std::ops::Range;
use std::sync::Arc;

use super::class::Edge;
use super::cycles::{Branch, Cycles};
use super::{Direction, Network, Workspace};
use crate::numeric::Padded;

/// Trips below this are dropped, so that no flow underflows on its way through a bush.
const NEGLIGIBLE_TRIPS: f64 = 1e-100;
/// A share below this, of a node's flow or a bush's, is what rounding left of an emptied branch.
const NEGLIGIBLE_SHARE: f64 = 1e-14;

/// The mean time and length between a root and each terminal.
#[derive(Clone, Debug, Default)]
pub struct Skim {
    pub time: Padded,
    pub length: Padded,
}

#[derive(Clone, Debug)]
pub struct Bush {
    /// The class's position in [`super::Roads`].
    pub(super) class: usize,
    pub(super) root: usize,
    /// The only terminals that it serves, if not all. It then keeps near its root, and its skim has
    /// just these, in this order.
    pub(super) ends: Option<Arc<[usize]>>,
    /// The link for trips inside the root.
    pub(super) own_link: Option<usize>,
    /// `None` while the bush carries nothing.
    pub(super) load: Option<Load>,
    /// Grouped by far node; a node's group comes before every branch that leaves it.
    pub(super) branches: Vec<Branch>,
    /// The groups of more than one branch.
    pub(super) merges: Vec<(u32, u32)>,
    pub(super) cycles: Cycles,
}

/// The trips to each terminal are not kept, as they follow from the flows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    pub inside_root: f64,
    leaving_root: f64,
}

impl Bush {
    pub(super) fn new(class: usize, root: usize, direction: Direction, network: &Network) -> Self {
        Self {
            class,
            root,
            ends: None,
            own_link: network.own_link[root].filter(|_| direction == Direction::FromRoot),
            load: None,
            branches: Vec::new(),
            merges: Vec::new(),
            cycles: Cycles::default(),
        }
    }

    pub fn class(&self) -> usize {
        self.class
    }

    pub fn is_loaded(&self) -> bool {
        self.load.is_some()
    }

    /// What it carries, as a padded row by terminal.
    pub fn trips<'a>(&self, work: &'a mut Workspace) -> &'a [f64] {
        let trips = &mut work.passing[..];
        trips.fill(0.0);
        if let Some(load) = self.load {
            for &Branch { edge, flow } in &self.branches {
                trips[edge.far as usize] += flow;
                trips[edge.near as usize] -= flow;
            }
            let (terminals, junctions) = trips.split_at_mut(work.terminals);
            let floor = NEGLIGIBLE_SHARE * load.leaving_root;
            (terminals.iter_mut()).for_each(|trips| *trips = above(floor, *trips));
            junctions.fill(0.0);
            trips[self.root] = load.inside_root;
        }
        &trips[..Padded::length_for(work.terminals)]
    }

    /// Puts a padded row of trips in place of those carried, keeping the routes' shares.
    pub fn carry(&mut self, trips: &[f64], work: &mut Workspace) {
        let passing = start_passing(&mut work.passing, trips);
        (passing.iter_mut()).for_each(|trips| *trips = above(NEGLIGIBLE_TRIPS, *trips));
        let inside_root = std::mem::take(&mut passing[self.root]);
        self.spread(passing);
        self.load = Some(Load {
            inside_root,
            leaving_root: passing[self.root],
        });
    }

    pub fn carry_nothing(&mut self) {
        self.load = None;
        self.cycles.clear();
    }

    /// Averages over the routes in use, by their flows [20]-[21]. `links` holds each link's time
    /// and length.
    pub fn skim(&self, links: &[[f64; 2]], work: &mut Workspace, skim: &mut Skim) {
        if skim.time.is_empty() {
            *skim = Skim::new(self.ends.as_ref().map_or(work.terminals, |ends| ends.len()));
        }
        let means = &mut work.means[..];
        means.fill([Skim::NO_ROUTE; 2]);
        means[self.root] = [0.0; 2];
        let via = |means: &[[f64; 2]], Edge { near, link, .. }: Edge| {
            let (before, link) = (means[near as usize], links[link as usize]);
            [before[0] + link[0], before[1] + link[1]]
        };
        for (singles, merge) in stretches(&self.merges, self.branches.len()) {
            for &Branch { edge, .. } in &self.branches[singles] {
                means[edge.far as usize] = via(means, edge);
            }
            let group = &self.branches[merge];
            let Some(first) = group.first() else { break };
            let (split, mut mean) = (Split::at(group), [0.0; 2]);
            for (position, branch) in group.iter().enumerate() {
                let (share, via) = (split.share(position, branch), via(means, branch.edge));
                mean = [mean[0] + share * via[0], mean[1] + share * via[1]];
            }
            means[first.edge.far as usize] = mean;
        }
        if let Some(ends) = &self.ends {
            for (position, &end) in ends.iter().enumerate() {
                [skim.time[position], skim.length[position]] = means[end];
            }
            return;
        }
        if let Some(link) = self.own_link {
            means[self.root] = links[link];
        }
        let terminals = &means[..work.terminals];
        for ((time, length), mean) in (skim.time.iter_mut().zip(&mut *skim.length)).zip(terminals) {
            [*time, *length] = *mean;
        }
    }

    /// Calls `visit` with each link in use and the bush's flow on it.
    pub fn for_each_flow(&self, mut visit: impl FnMut(usize, f64)) {
        let Some(load) = self.load else { return };
        for branch in &self.branches {
            visit(branch.edge.link as usize, branch.flow);
        }
        if let Some(link) = self.own_link {
            visit(link, load.inside_root);
        }
    }

    /// Adds to `flows` those of a padded row of trips that takes the bush's routes in their shares.
    pub fn add_flows_of(&self, trips: &[f64], work: &mut Workspace, flows: &mut [f64]) {
        let passing = start_passing(&mut work.passing, trips);
        for (singles, merge) in stretches(&self.merges, self.branches.len()).rev() {
            let group = &self.branches[merge];
            let split = Split::at(group);
            for (position, branch) in group.iter().enumerate().rev() {
                flows[branch.edge.link as usize] +=
                    pass(branch.edge, split.share(position, branch), passing);
            }
            for branch in self.branches[singles].iter().rev() {
                flows[branch.edge.link as usize] += pass(branch.edge, 1.0, passing);
            }
        }
        if let Some(link) = self.own_link {
            flows[link] += trips[self.root];
        }
    }

    /// Sets the flows afresh, free of what rounding has left, and in `work.passing` that at each node.
    pub(super) fn respread(&mut self, work: &mut Workspace) {
        self.trips(work);
        self.spread(&mut work.passing);
    }

    /// Sets the flows, in the shares that they had, from the trips in `passing`. That is left with
    /// the flow at each node.
    fn spread(&mut self, passing: &mut [f64]) {
        for (singles, merge) in stretches(&self.merges, self.branches.len()).rev() {
            let group = &mut self.branches[merge];
            let split = Split::at(group);
            for (position, branch) in group.iter_mut().enumerate().rev() {
                branch.flow = pass(branch.edge, split.share(position, branch), passing);
            }
            for branch in self.branches[singles].iter_mut().rev() {
                branch.flow = pass(branch.edge, 1.0, passing);
            }
        }
    }
}

/// A bush is mostly a tree. This gives each run of branches that are the only way into their nodes,
/// with the merge that follows it; the last run has none.
#[inline(always)]
fn stretches(
    merges: &[(u32, u32)],
    branches: usize,
) -> impl DoubleEndedIterator<Item = (Range<usize>, Range<usize>)> {
    (0..merges.len() + 1).map(move |next| {
        let first = next
            .checked_sub(1)
            .map_or(0, |last| merges[last].1 as usize);
        let (start, end) = (merges.get(next)).map_or((branches, branches), |&(start, end)| {
            (start as usize, end as usize)
        });
        (first..start, start..end)
    })
}

fn start_passing<'a>(passing: &'a mut [f64], trips: &[f64]) -> &'a mut [f64] {
    let (terminals, junctions) = passing.split_at_mut(trips.len());
    terminals.copy_from_slice(trips);
    junctions.fill(0.0);
    passing
}

/// Sends a share of the flow at an edge's far node along it, and returns that flow.
#[inline(always)]
fn pass(edge: Edge, share: f64, passing: &mut [f64]) -> f64 {
    let flow = share * passing[edge.far as usize];
    passing[edge.near as usize] += flow;
    flow
}

/// How the flow at a merge divides among its branches. Where there is none, the first takes all.
#[derive(Clone, Copy)]
struct Split {
    floor: f64,
    total: f64,
}

impl Split {
    #[inline(always)]
    fn at(group: &[Branch]) -> Self {
        let flows = group.iter().map(|branch| branch.flow);
        let floor = NEGLIGIBLE_SHARE * flows.clone().sum::<f64>();
        Self {
            floor,
            total: flows.map(|flow| above(floor, flow)).sum(),
        }
    }

    #[inline(always)]
    fn share(self, position: usize, branch: &Branch) -> f64 {
        if self.total > 0.0 {
            above(self.floor, branch.flow) / self.total
        } else {
            f64::from(position == 0)
        }
    }
}

/// Whether a branch of a merge has emptied.
pub(super) fn has_unused(group: &[Branch]) -> bool {
    let floor = Split::at(group).floor;
    group.iter().any(|branch| branch.flow <= floor)
}

#[inline(always)]
fn above(floor: f64, flow: f64) -> f64 {
    if flow > floor { flow } else { 0.0 }
}

impl Skim {
    /// Stands for both figures where there is no route. It is finite, so that no trips times it is 0.
    pub const NO_ROUTE: f64 = 1e100;

    fn new(terminals: usize) -> Self {
        Self {
            time: Padded::zeros(terminals),
            length: Padded::zeros(terminals),
        }
    }
}
