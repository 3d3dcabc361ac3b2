//! Solves a sparse system with two unknowns at each node of a graph (LU, without pivoting).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub type Pair = [f64; 2];
/// The effects of one node's unknowns on another's equations, an equation to a row.
pub type Block = [Pair; 2];

/// Where the factors are not zero. Nodes are eliminated by their least number of neighbours.
#[derive(Default)]
pub struct Pattern {
    /// The nodes in the order of elimination, and each node's place in that order.
    order: Vec<usize>,
    rank: Vec<usize>,
    /// By rank: where its row starts, and where its diagonal is.
    starts: Vec<usize>,
    diagonals: Vec<usize>,
    /// The ranks of the columns, rising within each row.
    columns: Vec<u32>,
}

impl Pattern {
    /// An edge counts in both directions.
    pub fn new(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut neighbours = vec![Vec::new(); nodes];
        for (a, b) in edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let mut waiting =
            BinaryHeap::from_iter((0..nodes).map(|node| Reverse((neighbours[node].len(), node))));
        let (mut order, mut rank) = (Vec::new(), vec![usize::MAX; nodes]);
        // Marks the neighbours that a node has already.
        let mut known_to = vec![usize::MAX; nodes];
        while let Some(Reverse((count, node))) = waiting.pop() {
            if rank[node] != usize::MAX || count != neighbours[node].len() {
                continue;
            }
            rank[node] = order.len();
            order.push(node);
            // Its neighbours become each other's.
            let joined = std::mem::take(&mut neighbours[node]);
            for &other in &joined {
                let list = &mut neighbours[other];
                list.retain(|&known| known != node);
                list.iter().for_each(|&known| known_to[known] = other);
                list.extend(
                    joined
                        .iter()
                        .filter(|&&new| new != other && known_to[new] != other),
                );
                waiting.push(Reverse((list.len(), other)));
            }
            neighbours[node] = joined;
        }
        let mut rows = vec![Vec::new(); nodes];
        let mut pattern = Self {
            starts: vec![0],
            ..Self::default()
        };
        for (at, &node) in order.iter().enumerate() {
            let mut later =
                Vec::from_iter(neighbours[node].iter().map(|&other| rank[other] as u32));
            later.sort_unstable();
            later
                .iter()
                .for_each(|&row| rows[row as usize].push(at as u32));
            pattern.columns.append(&mut rows[at]);
            pattern.diagonals.push(pattern.columns.len());
            pattern.columns.push(at as u32);
            pattern.columns.extend(later);
            pattern.starts.push(pattern.columns.len());
        }
        Self {
            order,
            rank,
            ..pattern
        }
    }

    pub fn zeros(&self) -> Vec<Block> {
        vec![Block::default(); self.columns.len()]
    }

    /// The position of the block for the effects of `by` on `on`, which is the same node or a neighbour.
    pub fn slot(&self, on: usize, by: usize) -> usize {
        let (start, end) = (self.starts[self.rank[on]], self.starts[self.rank[on] + 1]);
        start
            + self.columns[start..end].partition_point(|&column| (column as usize) < self.rank[by])
    }

    /// Replaces a matrix by its factors, with the inverses of the pivots on the diagonal.
    pub fn factor(&self, blocks: &mut [Block]) {
        let mut row = vec![Block::default(); self.order.len()];
        for (at, &diagonal) in self.diagonals.iter().enumerate() {
            let slots = self.starts[at]..self.starts[at + 1];
            slots
                .clone()
                .for_each(|slot| row[self.columns[slot] as usize] = blocks[slot]);
            for earlier in self.columns[slots.start..diagonal]
                .iter()
                .map(|&column| column as usize)
            {
                let (pivot, end) = (self.diagonals[earlier], self.starts[earlier + 1]);
                let factor = row[earlier].map(|equation| combine(equation, &blocks[pivot]));
                row[earlier] = factor;
                for (&column, block) in self.columns[pivot + 1..end]
                    .iter()
                    .zip(&blocks[pivot + 1..end])
                {
                    for (equation, weights) in row[column as usize].iter_mut().zip(factor) {
                        *equation = less(*equation, combine(weights, block));
                    }
                }
            }
            row[at] = inverse(row[at]);
            slots.for_each(|slot| blocks[slot] = row[self.columns[slot] as usize]);
        }
    }

    /// Replaces the right-hand side, a pair for each node, by the solution.
    pub fn solve(&self, factors: &[Block], values: &mut [Pair]) {
        let mut ranked = Vec::from_iter(self.order.iter().map(|&node| values[node]));
        let reduced = |ranked: &[Pair], at: usize, slots: std::ops::Range<usize>| {
            let terms = self.columns[slots.clone()].iter().zip(&factors[slots]);
            terms.fold(ranked[at], |rest, (&column, block)| {
                less(rest, apply(block, ranked[column as usize]))
            })
        };
        for (at, &diagonal) in self.diagonals.iter().enumerate() {
            ranked[at] = reduced(&ranked, at, self.starts[at]..diagonal);
        }
        for (at, &diagonal) in self.diagonals.iter().enumerate().rev() {
            ranked[at] = apply(
                &factors[diagonal],
                reduced(&ranked, at, diagonal + 1..self.starts[at + 1]),
            );
            values[self.order[at]] = ranked[at];
        }
    }
}

#[inline(always)]
pub fn apply(block: &Block, [x, y]: Pair) -> Pair {
    [
        block[0][0] * x + block[0][1] * y,
        block[1][0] * x + block[1][1] * y,
    ]
}

pub fn inverse([[a, b], [c, d]]: Block) -> Block {
    let scale = 1.0 / (a * d - b * c);
    [[d * scale, -b * scale], [-c * scale, a * scale]]
}

/// The sum of a block's rows with these weights.
#[inline(always)]
fn combine([x, y]: Pair, block: &Block) -> Pair {
    [
        x * block[0][0] + y * block[1][0],
        x * block[0][1] + y * block[1][1],
    ]
}

#[inline(always)]
fn less(a: Pair, b: Pair) -> Pair {
    [a[0] - b[0], a[1] - b[1]]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_system_on_a_graph_that_fills_in() {
        const NODES: usize = 30;
        let edges = (0..NODES).flat_map(|node| [1, 7].map(|step| (node, (node + step) % NODES)));
        let pattern = Pattern::new(NODES, edges.clone());
        let answer = Vec::from_iter((0..NODES).map(|node| [node as f64, (node as f64).sin()]));
        let (mut blocks, mut values) = (pattern.zeros(), vec![[0.0; 2]; NODES]);
        for (on, by) in edges.chain((0..NODES).map(|node| (node, node))) {
            let (own, other) = (9.0 * f64::from(on == by), ((3 * on + by) as f64).cos());
            let block = [[other, own + 1.0], [own - other, 0.5]];
            blocks[pattern.slot(on, by)] = block;
            values[on] = less(values[on], apply(&block, answer[by].map(|it| -it)));
        }
        pattern.factor(&mut blocks);
        pattern.solve(&blocks, &mut values);
        for (found, expected) in values.as_flattened().iter().zip(answer.as_flattened()) {
            assert!((found - expected).abs() < 1e-11);
        }
    }
}
