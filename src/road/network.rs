//! Nodes and links.

use super::Bpr;
use super::class::Node;

/// Each must fit a [`Node`], with a number to spare for none.
pub const MAX_NODES: usize = 65_000;
const _: () = assert!(MAX_NODES < Node::MAX as usize);

#[derive(Clone, Copy, Debug)]
pub struct NetworkLink {
    pub from: usize,
    pub to: usize,
    /// What classes pay for besides time.
    pub length: f64,
    pub bpr: Bpr,
}

/// Trips start and end at the terminals, which are the first nodes.
#[derive(Debug)]
pub struct Network {
    pub(super) links: Vec<NetworkLink>,
    /// For each node, whether routes may pass through it.
    pub(super) through: Vec<bool>,
    /// For each terminal, the link that carries trips inside it.
    pub(super) own_link: Vec<Option<usize>>,
}

impl Network {
    pub fn new(links: Vec<NetworkLink>, through: Vec<bool>, terminals: usize) -> Self {
        assert!(through.len() <= MAX_NODES, "readers refuse so many nodes");
        let mut own_link = vec![None; terminals];
        for (index, link) in links.iter().enumerate() {
            if link.from == link.to && link.from < terminals {
                own_link[link.from].get_or_insert(index);
            }
        }
        Self {
            links,
            through,
            own_link,
        }
    }

    pub fn nodes(&self) -> usize {
        self.through.len()
    }

    pub fn terminals(&self) -> usize {
        self.own_link.len()
    }
}
