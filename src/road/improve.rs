//! Finds a root's cheapest routes, adds them to its bush and drops the unused ones.

use std::hint::select_unpredictable;

use super::bush::has_unused;
use super::class::Node;
use super::cycles::Branch;
use super::{Bush, Class, Network, Workspace};

/// Routes whose costs differ by less than this share are equal.
const ROUNDING: f64 = 1e-14;
/// A route that is dearer than the cheapest by this share is a detour.
const DETOUR: f64 = 2e-7;
/// Where routes tie, a rounding's worth of saving at so many nodes spreads in wave after wave,
/// unless the nodes are taken in order of cost.
const MANY_SHORTCUTS: usize = 100;

/// What a bush's trips cost, and what they would cost on the cheapest routes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Costs {
    pub paid: f64,
    pub least: f64,
    /// Whether a route is clearly dearer than the cheapest, however few take it.
    pub has_detour: bool,
}

impl std::ops::AddAssign for Costs {
    fn add_assign(&mut self, other: Self) {
        self.paid += other.paid;
        self.least += other.least;
        self.has_detour |= other.has_detour;
    }
}

impl Bush {
    /// Returns the costs from before the change. `cost` is the class's cost of each link. Routes
    /// that save less than the share `slack` are passed over, which keeps bushes thin.
    pub(super) fn improve(
        &mut self,
        class: &Class,
        network: &Network,
        cost: &[f64],
        slack: f64,
        work: &mut Workspace,
    ) -> Costs {
        let costs = self.appraise(class, network, cost, slack, work);
        let pays_too_much = costs.has_detour || costs.paid >= costs.least * (1.0 + 0.3 * slack);
        if work.found_shortcuts() || (pays_too_much && self.has_stale_cycles()) {
            self.respread(work);
            self.rebuild(cost, work);
            self.trace_cycles(class, work);
        }
        costs
    }

    /// The first half of [`Self::improve`], which changes nothing.
    pub(super) fn appraise(
        &self,
        class: &Class,
        network: &Network,
        cost: &[f64],
        slack: f64,
        work: &mut Workspace,
    ) -> Costs {
        let mut paid = self.label(cost, work);
        match &self.ends {
            Some(ends) => self.find_shortcuts_to(ends, class, network, cost, slack, work),
            None => self.find_shortcuts(class, network, cost, slack, work),
        }
        let (excess, has_detour) = self.excess(cost, slack, work);
        if let (Some(link), Some(load)) = (self.own_link, self.load) {
            paid += load.inside_root * cost[link];
        }
        Costs {
            paid,
            least: (self.load).map_or(0.0, |_| (paid - excess).max(f64::EPSILON * paid)),
            has_detour,
        }
    }

    /// What the flows cost beyond the cheapest routes, which `work` holds, and whether any is a detour.
    fn excess(&self, cost: &[f64], slack: f64, work: &Workspace) -> (f64, bool) {
        let more_than_cheapest = |Branch { edge, .. }: &Branch| {
            let cheapest = work.cheapest[edge.far as usize];
            work.cheapest[edge.near as usize] + cost[edge.link as usize] - cheapest
        };
        let excess_of = |branch: &Branch| branch.flow * more_than_cheapest(branch);
        let is_detour = |branch: &Branch| {
            more_than_cheapest(branch) > DETOUR * work.cheapest[branch.edge.far as usize]
        };
        // The skim takes the first way into a node that has no flow, so that counts too.
        let holds_detour = |group: &[Branch]| {
            let mut used = group.iter().filter(|branch| branch.flow > 0.0);
            is_detour(used.next().unwrap_or(&group[0])) || used.any(is_detour)
        };
        let is_fine = slack < 0.01 * DETOUR;
        // Without shortcuts, only a merge can hold a dearer route.
        if work.found_shortcuts() {
            let mut groups = self.branches.chunk_by(|a, b| a.edge.far == b.edge.far);
            let excess = self.branches.iter().map(excess_of).sum();
            (excess, is_fine && groups.any(holds_detour))
        } else {
            let excess = self.merging().flatten().map(excess_of).sum();
            (excess, is_fine && self.merging().any(holds_detour))
        }
    }

    /// The branches into each merge.
    fn merging(&self) -> impl Iterator<Item = &[Branch]> {
        (self.merges.iter()).map(|&(start, end)| &self.branches[start as usize..end as usize])
    }

    /// Whether a branch has emptied, which can block the cycles through it, or has lost its cycle.
    fn has_stale_cycles(&self) -> bool {
        self.cycles.len() < self.merging().map(|group| group.len() - 1).sum()
            || self.merging().any(has_unused)
    }

    /// Finds the cheapest routes inside the bush; returns what its flows cost.
    // Inlined, its running sum is kept in memory instead of a register.
    #[inline(never)]
    fn label(&self, cost: &[f64], work: &mut Workspace) -> f64 {
        let cheapest = &mut work.cheapest[..];
        let best = &mut work.best[..cheapest.len()];
        cheapest.fill(f64::INFINITY);
        cheapest[self.root] = 0.0;
        let mut paid = 0.0;
        for branch in &self.branches {
            let far = branch.edge.far as usize;
            let cost = cost[branch.edge.link as usize];
            paid += branch.flow * cost;
            let via = cheapest[branch.edge.near as usize] + cost;
            cheapest[far] = if via < cheapest[far] {
                via
            } else {
                cheapest[far]
            };
            best[far] = branch.edge;
        }
        for group in self.merging() {
            for &Branch { edge, .. } in group {
                let far = edge.far as usize;
                let tight =
                    cheapest[edge.near as usize] + cost[edge.link as usize] == cheapest[far];
                best[far] = *select_unpredictable(tight, &edge, &best[far]);
            }
        }
        paid
    }

    /// Corrects the labels over the whole network. The queue is left empty if none changed.
    fn find_shortcuts(
        &self,
        class: &Class,
        network: &Network,
        cost: &[f64],
        slack: f64,
        work: &mut Workspace,
    ) {
        let margin = 1.0 + slack.max(ROUNDING);
        work.queue.clear();
        work.relax(class.edges_from(self.root), cost, margin);
        if !self.branches.is_empty() {
            work.relax(class.through_edges(), cost, margin);
            if work.queue.len() > MANY_SHORTCUTS {
                work.queue_by_cost();
            }
        }
        let mut next = 0;
        while let Some(&node) = work.queue.get(next) {
            next += 1;
            work.marked[node as usize] = false;
            if network.through[node as usize] {
                work.relax(class.edges_from(node as usize), cost, margin);
            }
        }
    }

    /// The same for a bush with a few ends: no route to one passes a node that is dearer than they all are.
    fn find_shortcuts_to(
        &self,
        ends: &[usize],
        class: &Class,
        network: &Network,
        cost: &[f64],
        slack: f64,
        work: &mut Workspace,
    ) {
        let margin = 1.0 + slack.max(ROUNDING);
        let ways_in = || self.branches.chunk_by(|a, b| a.edge.far == b.edge.far);
        work.queue.clear();
        work.queue.extend(ways_in().map(|group| group[0].edge.far));
        work.relax(class.edges_from(self.root), cost, margin);
        let mut next = 0;
        while let Some(node) = work.queue.get(next).map(|&node| node as usize) {
            next += 1;
            work.marked[node] = false;
            if network.through[node]
                && ends
                    .iter()
                    .any(|&end| work.cheapest[end] > work.cheapest[node])
            {
                work.relax(class.edges_from(node), cost, margin);
            }
        }
        let holds_best = |group: &[Branch]| {
            group
                .iter()
                .any(|branch| branch.edge == work.best[branch.edge.far as usize])
        };
        let is_best = !self.branches.is_empty() && ways_in().all(holds_best);
        work.queue.clear();
        work.queue
            .extend(ends.iter().filter(|_| !is_best).map(|&end| end as Node));
    }

    /// Lists the branches anew: those in use, and the cheapest edge into each node.
    fn rebuild(&mut self, cost: &[f64], work: &mut Workspace) {
        work.branches.clear();
        self.merges.clear();
        let mut previous = Node::MAX;
        let mut start = 0;
        work.dearest.fill(0.0);
        for (branch, index) in self.branches.iter().zip(0..) {
            let via = work.dearest[branch.edge.near as usize] + cost[branch.edge.link as usize];
            let via = select_unpredictable(branch.flow > 0.0, via, 0.0);
            let dearest = &mut work.dearest[branch.edge.far as usize];
            *dearest = if via > *dearest { via } else { *dearest };
            start = select_unpredictable(branch.edge.far == previous, start, index);
            previous = branch.edge.far;
            work.old_group[previous as usize] = (start, index + 1);
        }
        work.marked[self.root] = true;
        work.group[self.root] = (0, 0);
        if self.branches.is_empty() {
            for index in 0..work.queue.len() {
                self.list_with_ancestors(work.queue[index], work);
            }
        }
        for index in 0..self.branches.len() {
            self.list_with_ancestors(self.branches[index].edge.far, work);
        }
        self.branches = work.branches.clone();
        work.marked.fill(false);
    }

    #[inline(always)]
    fn list_with_ancestors(&mut self, mut node: Node, work: &mut Workspace) {
        if work.marked[node as usize] {
            return;
        }
        loop {
            match self.try_to_list(node as usize, work) {
                Err(ancestor) => work.stack.push(std::mem::replace(&mut node, ancestor)),
                Ok(()) => match work.stack.pop() {
                    Some(waiting) => node = waiting,
                    None => return,
                },
            }
        }
    }

    /// Appends the node's branches, or names a node that has to be listed before it.
    #[inline(always)]
    fn try_to_list(&mut self, node: usize, work: &mut Workspace) -> Result<(), Node> {
        let start = work.branches.len();
        let best = work.best[node];
        let in_use = work.passing[node] > 0.0;
        let mut has_best = false;
        if in_use {
            let (first, end) = work.old_group[node];
            for branch in &self.branches[first as usize..end as usize] {
                if branch.flow == 0.0 {
                    continue;
                }
                if !work.marked[branch.edge.near as usize] {
                    work.branches.truncate(start);
                    return Err(branch.edge.near);
                }
                has_best |= branch.edge.link == best.link;
                work.branches.push(*branch);
            }
        }
        if !has_best && (!in_use || work.may_join(node, self.root)) {
            if !work.marked[best.near as usize] {
                work.branches.truncate(start);
                return Err(best.near);
            }
            work.branches.push(Branch {
                edge: best,
                flow: 0.0,
            });
        }
        let group = (start as u32, work.branches.len() as u32);
        if group.1 - group.0 > 1 {
            self.merges.push(group);
        }
        work.group[node] = group;
        work.marked[node] = true;
        Ok(())
    }
}
