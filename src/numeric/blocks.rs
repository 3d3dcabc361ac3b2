//! Shares a loop among threads in a way that the number of threads cannot affect.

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
        let mut results: [Option<R>; BLOCKS] = Default::default();
        let (work, blocks) = (&work, items.chunks_mut(size).zip(&mut results).enumerate());
        let mut jobs = Vec::from_iter(
            blocks
                .map(|(block, (items, result))| move || *result = Some(work(block * size, items))),
        );
        run_jobs(jobs.iter_mut().map(|job| job as Job).collect());
        drop(jobs);
        results.into_iter().flatten().collect()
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
        self.gather(items, total, 0.0, work, |total, part| total + part);
    }

    /// Sets `tops` to the largest that `work` raises it to for any block of `items`.
    pub fn largest<T: Send>(
        self,
        items: &mut [T],
        tops: &mut [f64],
        work: impl Fn(&mut [T], &mut [f64]) + Sync,
    ) {
        self.gather(items, tops, f64::MIN, work, f64::max);
    }

    fn gather<T: Send>(
        self,
        items: &mut [T],
        all: &mut [f64],
        start: f64,
        work: impl Fn(&mut [T], &mut [f64]) + Sync,
        join: impl Fn(f64, f64) -> f64,
    ) {
        all.fill(start);
        if !self.shared {
            return work(items, all);
        }
        let len = all.len();
        let parts = self.map(items, |_, block| {
            let mut part = super::Padded::zeros(len);
            part.fill(start);
            work(block, &mut part[..len]);
            part
        });
        for part in parts {
            (all.iter_mut().zip(&*part)).for_each(|(all, &part)| *all = join(*all, part));
        }
    }
}

type Job<'a> = &'a mut (dyn FnMut() + Send);

/// Dealing the jobs out in turn evens the threads' work, as the busiest zones come first. This is
/// not generic, so that it is compiled once for all loops.
fn run_jobs(jobs: Vec<Job>) {
    if jobs.len() == 1 || rayon::current_num_threads() == 1 {
        return jobs.into_iter().for_each(|job| job());
    }
    let mut hands = [Vec::new(), Vec::new()];
    for (position, job) in jobs.into_iter().enumerate() {
        hands[position % 2].push(job);
    }
    let [first, second] = hands;
    rayon::join(|| run_jobs(first), || run_jobs(second));
}
