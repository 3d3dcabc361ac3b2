//! Runs jobs off the drawing thread, in queues.

mod queue;
mod running;
mod stepping;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{io, thread};

pub use queue::Queue;
pub use running::{Job, Jobs, Pending, Running, Urgency};
pub use stepping::{Goal, SearchHandle, Steps};

use crate::equilibrium::Cancel;

struct Worker {
    jobs: Sender<Job>,
    latest: Cancel,
    /// Disconnects when the thread ends.
    alive: mpsc::Receiver<()>,
}

pub struct Workers {
    wake: Arc<dyn Fn() + Send + Sync>,
    queues: HashMap<Queue, Worker>,
}

impl Workers {
    /// `wake` is called from any thread, whenever a job has something for the state.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            wake: Arc::new(wake),
            queues: HashMap::new(),
        }
    }

    pub fn submit(&mut self, job: Job) -> io::Result<()> {
        let worker = match self.queues.entry(job.queue) {
            Entry::Occupied(started) => started.into_mut(),
            Entry::Vacant(unused) => unused.insert(start(job.queue, Arc::clone(&self.wake))?),
        };
        worker.latest = job.cancel.clone();
        // A queue is gone only after a panic, which ends the program by another way.
        let _ = worker.jobs.send(job);
        Ok(())
    }

    /// Cancels all computing, and waits for files to be written unless the disk hangs.
    pub fn finish(self, patience: Duration) {
        let (writing, computing): (Vec<_>, Vec<_>) =
            self.queues.into_iter().partition(|it| it.0.writes());
        computing
            .iter()
            .for_each(|(_, worker)| worker.latest.cancel());
        for (_, Worker { jobs, alive, .. }) in writing {
            drop(jobs);
            let _ = alive.recv_timeout(patience);
        }
    }
}

/// Each queue computes on a pool of its own, so that an edit never queues behind a search.
fn start(queue: Queue, wake: Arc<dyn Fn() + Send + Sync>) -> io::Result<Worker> {
    let (jobs, waiting) = mpsc::channel::<Job>();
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
        for job in waiting {
            pool.install(|| job.run(&*wake));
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
