//! Shares a loop among threads in a way that the number of threads cannot affect.

use rayon::prelude::*;

/// A shared loop is always cut into this many blocks.
const BLOCKS: usize = 8;
/// Below this many numbers, waking another thread costs more than it saves.
const WORTH_SHARING: usize = 120_000;

/// Whether a problem's loops are cut into blocks. Only the problem's size decides.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sharing {
    shared: bool,
}

impl Sharing {
    pub fn for_size(numbers: usize) -> Self {
        Self {
            shared: numbers >= WORTH_SHARING,
        }
    }

    pub fn is_shared(self) -> bool {
        self.shared
    }

    /// Runs `work`, which has many shared loops, on a thread of the pool. From any other thread each
    /// loop would begin by waking the pool and end by being woken.
    pub fn enter<R: Send>(self, work: impl FnOnce() -> R + Send) -> R {
        if self.shared && rayon::current_num_threads() > 1 {
            rayon::scope(|_| work())
        } else {
            work()
        }
    }

    /// Runs `work` on each block of `items`, given with its offset; the results are in order.
    pub fn map<T: Send, R: Send>(
        self,
        items: &mut [T],
        work: impl Fn(usize, &mut [T]) -> R + Sync,
    ) -> Vec<R> {
        if !self.shared || items.is_empty() {
            return vec![work(0, items)];
        }
        let size = items.len().div_ceil(BLOCKS);
        let run = |(block, items): (usize, &mut [T])| work(block * size, items);
        if rayon::current_num_threads() == 1 {
            return items.chunks_mut(size).enumerate().map(run).collect();
        }
        items.par_chunks_mut(size).enumerate().map(run).collect()
    }

    pub fn for_each<T: Send>(self, items: &mut [T], work: impl Fn(&mut T) + Sync) {
        self.map(items, |_, block| block.iter_mut().for_each(&work));
    }

    /// Sets `total` to the sum of what `work` adds to it for each block of `items`.
    pub fn sum<T: Send>(
        self,
        items: &mut [T],
        total: &mut [f64],
        work: impl Fn(&mut [T], &mut [f64]) + Sync,
    ) {
        total.fill(0.0);
        if !self.shared {
            return work(items, total);
        }
        let len = total.len();
        let parts = self.map(items, |_, block| {
            let mut part = super::Row::zeros(len);
            work(block, &mut part[..len]);
            part
        });
        for part in parts {
            super::add_scaled(total, 1.0, &part);
        }
    }
}
