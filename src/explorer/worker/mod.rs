//! Runs jobs off the drawing thread, in queues. In those that only compute, the newest job wins.

mod exporting;
mod files;
mod job;
mod planning;
mod queue;
mod ranges;
mod stepping;
mod sweeping;
mod what_if;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{io, thread};

pub use exporting::{ExportJob, Results};
pub use files::{FileJob, FileReply};
pub use job::{Job, Reply};
pub use planning::{PlanJob, Planned};
pub use queue::Queue;
pub use ranges::RangeJob;
pub use stepping::{Goal, SearchHandle, Steps};
pub use sweeping::{SweepJob, SweptValue};
pub use what_if::{EditEffect, Edits};

use crate::equilibrium::Cancel;

struct Worker {
    jobs: Sender<(Job, Cancel)>,
    latest: Cancel,
    /// Disconnects when the thread ends.
    alive: mpsc::Receiver<()>,
}

pub struct Workers<T> {
    replies: Sender<T>,
    queues: HashMap<Queue, Worker>,
}

impl<T: From<Reply> + Send + 'static> Workers<T> {
    pub fn new(replies: Sender<T>) -> Self {
        Self {
            replies,
            queues: HashMap::new(),
        }
    }

    pub fn submit(&mut self, job: Job) -> io::Result<()> {
        let queue = job.queue();
        let worker = match self.queues.entry(queue) {
            Entry::Occupied(started) => started.into_mut(),
            Entry::Vacant(_) if matches!(job, Job::Stop(_)) => return Ok(()),
            Entry::Vacant(unused) => unused.insert(start(queue, self.replies.clone())?),
        };
        if Queue::COMPUTING.contains(&queue) {
            std::mem::take(&mut worker.latest).cancel();
        }
        // A queue is gone only after a panic, which ends the program by another way.
        let _ = worker.jobs.send((job, worker.latest.clone()));
        Ok(())
    }

    /// Cancels all computing, and waits for files to be written unless the disk hangs.
    pub fn finish(mut self, patience: Duration) {
        let writing = [Queue::Disk, Queue::Export].map(|queue| self.queues.remove(&queue));
        (self.queues.values()).for_each(|worker| worker.latest.cancel());
        for Worker { jobs, alive, .. } in writing.into_iter().flatten() {
            drop(jobs);
            let _ = alive.recv_timeout(patience);
        }
    }
}

/// Each queue computes on a pool of its own, so that an edit never queues behind a search.
fn start<T: From<Reply> + Send + 'static>(queue: Queue, replies: Sender<T>) -> io::Result<Worker> {
    let (jobs, waiting) = mpsc::channel::<(Job, Cancel)>();
    let (running, alive) = mpsc::channel();
    let threads = match queue {
        Queue::Disk => 1,
        _ => rayon::current_num_threads(),
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .thread_name(move |_| format!("{queue:?}"))
        .start_handler(move |_| give_way(queue.niceness()))
        .build()
        .map_err(io::Error::other)?;
    thread::Builder::new().spawn(move || {
        let _running = running;
        let reply = |reply: Reply| drop(replies.send(reply.into()));
        for (job, cancel) in waiting.iter().filter(|(_, cancel)| !cancel.is_cancelled()) {
            pool.install(|| job.run(&cancel, &reply));
        }
    })?;
    Ok(Worker {
        jobs,
        latest: Cancel::default(),
        alive,
    })
}

/// Only Linux keeps a priority for each thread. Failing to lower it costs nothing but speed.
fn give_way(niceness: i32) {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(niceness);
    #[cfg(not(target_os = "linux"))]
    let _ = niceness;
}
