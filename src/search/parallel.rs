//! Work on all cores that is taken up in order, so that what is needed first is done first.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// The results are in the order of `items`. A thread stops at the first item that `work` gives up on.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(usize, &T) -> Option<R> + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        Some((index, work(index, items.get(index)?)?))
    };
    let mut results: Vec<_> = (0..rayon::current_num_threads().min(items.len()))
        .into_par_iter()
        .flat_map_iter(|_| std::iter::from_fn(take))
        .collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
