//! Large solves run side by side only as far as the memory allows.

use std::panic::resume_unwind;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use super::allowance;

/// The solves under way may take this part of the allowance; their callers hold memory too.
const SHARED_PART: f64 = 0.5;

static ROOM: Room = Room::new();

/// Does `work`, which takes about `bytes`, once there is room for it or nothing else is under way.
pub fn in_turn<R: Send>(bytes: f64, work: impl Fn() -> R + Sync) -> R {
    let Some(allowance) = allowance::for_need(bytes) else {
        return work();
    };
    let _turn = ROOM.take(bytes as u64, (SHARED_PART * allowance.usable()) as u64);
    // A pool's thread that waits for a part of one solve picks up another, and would then wait for
    // room that it holds itself. So the work has a pool of its own, and this thread only sleeps.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
    let Ok(pool) = pool.build() else {
        return work();
    };
    thread::scope(|scope| {
        match thread::Builder::new().spawn_scoped(scope, || pool.install(&work)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

struct Room {
    taken: Mutex<u64>,
    freed: Condvar,
}

struct Turn<'a> {
    room: &'a Room,
    bytes: u64,
}

impl Room {
    const fn new() -> Self {
        Self {
            taken: Mutex::new(0),
            freed: Condvar::new(),
        }
    }

    fn take(&self, bytes: u64, most: u64) -> Turn<'_> {
        let taken = self.taken.lock().unwrap_or_else(PoisonError::into_inner);
        let is_full = |taken: &mut u64| *taken > 0 && *taken + bytes > most;
        *(self.freed.wait_while(taken, is_full)).unwrap_or_else(PoisonError::into_inner) += bytes;
        Turn { room: self, bytes }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        *(self.room.taken.lock()).unwrap_or_else(PoisonError::into_inner) -= self.bytes;
        self.room.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    #[test]
    fn work_overlaps_only_as_far_as_it_fits_and_the_largest_runs_alone() {
        let (room, in_use) = (&Room::new(), &AtomicU64::new(0));
        thread::scope(|scope| {
            for bytes in [40, 40, 40, 70, 250] {
                scope.spawn(move || {
                    for _ in 0..50 {
                        let _turn = room.take(bytes, 100);
                        let before = in_use.fetch_add(bytes, SeqCst);
                        thread::yield_now();
                        in_use.fetch_sub(bytes, SeqCst);
                        assert!(before == 0 || before + bytes <= 100, "{before} and {bytes}");
                    }
                });
            }
        });
        let _both = (room.take(40, 100), room.take(60, 100));
    }
}
