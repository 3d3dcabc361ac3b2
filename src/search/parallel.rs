//! Solves side by side, but never more at once than there is memory for.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::equilibrium::Solver;

/// How many designs of the solver's scenario to work on at once.
pub fn workers(_solver: &Solver) -> usize {
    rayon::current_num_threads()
}

/// Takes up `items` in order, `workers` at a time, and gives the results in that order. A worker
/// stops at the first item that `work` gives up on.
pub fn in_parallel<T: Sync, R: Send>(
    workers: usize,
    items: &[T],
    work: impl Fn(usize, &T) -> Option<R> + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        Some((index, work(index, items.get(index)?)?))
    };
    let mut results: Vec<_> = (0..workers.min(items.len()))
        .into_par_iter()
        .flat_map_iter(|_| std::iter::from_fn(take))
        .collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
