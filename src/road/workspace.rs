//! Room for the work on one bush.

use super::Network;
use super::class::{Edge, Node};
use super::cycles::{Branch, Cycles};
use crate::numeric::Padded;

const NO_EDGE: Edge = Edge {
    near: Node::MAX,
    far: Node::MAX,
    link: u32::MAX,
};

/// Figures by node, reused from one bush to the next.
pub struct Workspace {
    pub(super) terminals: usize,
    pub(super) passing: Vec<f64>,
    pub(super) means: Vec<[f64; 2]>,
    /// The last edge of the cheapest route.
    pub(super) best: Vec<Edge>,
    /// The node's group among the branches.
    pub(super) group: Vec<(u32, u32)>,
    pub(super) cheapest: Vec<f64>,
    /// The cost of the dearest route in use. It rises along every branch, which rules out cycles.
    pub(super) dearest: Vec<f64>,
    pub(super) marked: Vec<bool>,
    pub(super) queue: Vec<Node>,
    pub(super) stack: Vec<Node>,
    pub(super) old_group: Vec<(u32, u32)>,
    /// A bush's new parts are made here and then copied, so that they hold no spare room.
    pub(super) branches: Vec<Branch>,
    pub(super) cycles: Cycles,
}

impl Workspace {
    pub fn new(network: &Network) -> Self {
        let nodes = network.nodes();
        Self {
            terminals: network.terminals(),
            passing: vec![0.0; Padded::length_for(nodes)],
            means: vec![[0.0; 2]; nodes],
            best: vec![NO_EDGE; nodes],
            group: vec![(0, 0); nodes],
            cheapest: vec![0.0; nodes],
            dearest: vec![0.0; nodes],
            marked: vec![false; nodes],
            queue: Vec::new(),
            stack: Vec::new(),
            old_group: vec![(0, 0); nodes],
            branches: Vec::new(),
            cycles: Cycles::default(),
        }
    }

    /// Whether the bush last improved has a route to the node.
    pub(super) fn reached(&self, node: usize) -> bool {
        self.cheapest[node].is_finite()
    }

    pub(super) fn found_shortcuts(&self) -> bool {
        !self.queue.is_empty()
    }

    /// Queues all reached nodes, about in order of their cost.
    pub(super) fn queue_by_cost(&mut self) {
        let reached = || (self.cheapest.iter().zip(0..)).filter(|(cost, _)| cost.is_finite());
        let dearest = reached().fold(f64::MIN_POSITIVE, |most, (cost, _)| most.max(*cost));
        let last = self.cheapest.len() - 1;
        let per_cost = last as f64 / dearest;
        let bucket = |cost: &f64| ((cost * per_cost) as usize).min(last);
        let mut starts = vec![0; last + 2];
        reached().for_each(|(cost, _)| starts[bucket(cost) + 1] += 1);
        for next in 1..starts.len() {
            starts[next] += starts[next - 1];
        }
        self.queue.resize(starts[last + 1], 0);
        for (cost, node) in reached() {
            let place = &mut starts[bucket(cost)];
            self.queue[*place] = node;
            *place += 1;
            self.marked[node as usize] = true;
        }
    }

    /// Takes any of `edges` that gives a cheaper route, and queues its far node.
    #[inline(always)]
    pub(super) fn relax(&mut self, edges: &[Edge], cost: &[f64], margin: f64) {
        let cheapest = &mut self.cheapest[..];
        for edge in edges {
            let far = edge.far as usize;
            let via = cheapest[edge.near as usize] + cost[edge.link as usize];
            if via * margin < cheapest[far] {
                cheapest[far] = via;
                self.best[far] = *edge;
                if !std::mem::replace(&mut self.marked[far], true) {
                    self.queue.push(edge.far);
                }
            }
        }
    }

    /// Whether the cheapest route can join the bush at a node in use without closing a cycle.
    pub(super) fn may_join(&self, node: usize, root: usize) -> bool {
        let mut fork = self.best[node].near as usize;
        while fork != root && self.passing[fork] == 0.0 {
            fork = self.best[fork].near as usize;
        }
        fork == root || self.dearest[fork] < self.dearest[node]
    }
}
