//! A class of vehicles: what it pays for a link, and which links it may use.

use super::{Network, Traffic};

/// Whether a bush's routes leave its root or lead to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// A trip inside the root takes the root's own link, if it has one.
    FromRoot,
    /// A vehicle that is already at the root uses no link.
    ToRoot,
}

/// Bushes fill most of a large solve's memory, so a node's number is kept short.
pub(super) type Node = u16;

/// A link as a bush meets it, with `near` on the side of the root.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    pub near: Node,
    pub far: Node,
    pub link: u32,
}

/// Costs are in units of time, which makes all classes together one convex problem.
#[derive(Debug, PartialEq)]
pub struct Class {
    pub(super) direction: Direction,
    /// For each link, the cost that flow does not change.
    pub(super) fixed_cost: Vec<f64>,
    /// Grouped by `near`, with nodes that routes may pass through first.
    edges: Vec<Edge>,
    through_edges: usize,
    ranges: Vec<(u32, u32)>,
}

impl Class {
    /// A class that keeps to the nodes that `may_enter` allows.
    pub fn new(
        network: &Network,
        direction: Direction,
        time_per_length: f64,
        may_enter: impl Fn(usize) -> bool,
    ) -> Self {
        let mut edges: Vec<Edge> = (network.links.iter().zip(0..))
            .filter(|(link, _)| link.from != link.to && may_enter(link.from) && may_enter(link.to))
            .map(|(link, index)| {
                let (near, far) = match direction {
                    Direction::FromRoot => (link.from, link.to),
                    Direction::ToRoot => (link.to, link.from),
                };
                Edge {
                    near: near as Node,
                    far: far as Node,
                    link: index,
                }
            })
            .collect();
        let is_through = |edge: &Edge| network.through[edge.near as usize];
        edges.sort_by_key(|edge| (!is_through(edge), edge.near));
        let mut ranges = vec![(0, 0); network.nodes()];
        let mut start = 0;
        for group in edges.chunk_by(|a, b| a.near == b.near) {
            let end = start + group.len() as u32;
            ranges[group[0].near as usize] = (start, end);
            start = end;
        }
        Self {
            direction,
            fixed_cost: (network.links.iter())
                .map(|link| link.length * time_per_length)
                .collect(),
            through_edges: edges.partition_point(is_through),
            edges,
            ranges,
        }
    }

    pub(super) fn link_costs(&self, traffic: &Traffic) -> Vec<f64> {
        let costs = traffic.times().zip(&self.fixed_cost);
        costs.map(|(time, fixed)| time + fixed).collect()
    }

    pub(super) fn edges_from(&self, node: usize) -> &[Edge] {
        let (start, end) = self.ranges[node];
        &self.edges[start as usize..end as usize]
    }

    /// The edges out of nodes that routes may pass through.
    pub(super) fn through_edges(&self) -> &[Edge] {
        &self.edges[..self.through_edges]
    }
}
