//! Which nodes lead to which. An extract of a map has dead ends and islands at its edges.

use super::raw::Network;

/// The core is looked for from this many of the best-linked nodes that are not yet in a part.
const SEEDS: usize = 20;

pub struct Reach {
    onward: Vec<Vec<usize>>,
    through: Vec<bool>,
    /// The core is the largest part in which every node leads to every other.
    to_core: Vec<bool>,
    from_core: Vec<bool>,
    /// The last origin that needed a search of its own, and where it leads.
    searched: Option<(usize, Vec<bool>)>,
}

impl Reach {
    pub fn of(network: &Network) -> Self {
        let count = network.nodes.len();
        let (mut onward, mut back) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for link in &network.links {
            onward[link.from].push(link.to);
            back[link.to].push(link.from);
        }
        let mut through: Vec<_> = network.nodes.iter().map(|node| node.through).collect();
        if !through.contains(&true) {
            through.fill(true);
        }
        let mut seeds: Vec<_> = (0..count).filter(|&node| through[node]).collect();
        seeds.sort_by_key(|&node| onward[node].len().min(back[node].len()));
        let (mut most, mut to_core, mut from_core) = (0, vec![false; count], vec![false; count]);
        for _ in 0..SEEDS {
            let Some(seed) = seeds.pop() else { break };
            let (to, from) = (
                spread(&back, &through, seed),
                spread(&onward, &through, seed),
            );
            seeds.retain(|&node| !(to[node] && from[node]));
            let size = (0..count).filter(|&node| to[node] && from[node]).count();
            if size > most {
                (most, to_core, from_core) = (size, to, from);
            }
        }
        Self {
            onward,
            through,
            to_core,
            from_core,
            searched: None,
        }
    }

    /// Whether one can drive from the core to the node and back.
    pub fn is_connected(&self, node: usize) -> bool {
        self.to_core[node] && self.from_core[node]
    }

    /// Quickest when pairs of one origin are asked in a row.
    pub fn has_route(&mut self, origin: usize, destination: usize) -> bool {
        if self.to_core[origin] && self.from_core[destination] {
            return true;
        }
        self.searched.take_if(|(searched, _)| *searched != origin);
        let search = || (origin, spread(&self.onward, &self.through, origin));
        self.searched.get_or_insert_with(search).1[destination]
    }
}

fn spread(next: &[Vec<usize>], through: &[bool], start: usize) -> Vec<bool> {
    let mut seen = vec![false; next.len()];
    seen[start] = true;
    let mut open = vec![start];
    while let Some(node) = open.pop() {
        for &other in &next[node] {
            if !std::mem::replace(&mut seen[other], true) && through[other] {
                open.push(other);
            }
        }
    }
    seen
}
