//! Runs jobs off the drawing thread, in lanes. In each lane but the disk's, the newest job wins.

mod files;
mod job;
mod stepping;
mod what_if;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{io, thread};

pub use files::{Chore, Done};
pub use job::{Job, Reply, SweepRow};
pub use stepping::{Engine, Goal, Steps};
pub use what_if::Prospect;

use crate::equilibrium::Cancel;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lane {
    /// The design being edited.
    Edit,
    /// The baseline, and the other designs on screen.
    Backlog,
    WhatIf,
    Search,
    Sweep,
    /// Does every job, in order.
    Disk,
}

impl Lane {
    pub const COMPUTING: [Self; 5] = [
        Self::Edit,
        Self::Backlog,
        Self::WhatIf,
        Self::Search,
        Self::Sweep,
    ];

    /// How readily its threads give way to others, as a Unix nice value.
    fn niceness(self) -> i32 {
        match self {
            Self::Disk => 0,
            Self::Edit => 3,
            Self::Backlog => 8,
            Self::WhatIf | Self::Search | Self::Sweep => 19,
        }
    }
}

struct Worker {
    jobs: Sender<(Job, Cancel)>,
    latest: Cancel,
    /// Disconnects when the thread ends.
    alive: mpsc::Receiver<()>,
}

pub struct Workers<T> {
    replies: Sender<T>,
    lanes: HashMap<Lane, Worker>,
}

impl<T: From<Reply> + Send + 'static> Workers<T> {
    pub fn new(replies: Sender<T>) -> Self {
        Self {
            replies,
            lanes: HashMap::new(),
        }
    }

    pub fn submit(&mut self, job: Job) -> io::Result<()> {
        let lane = job.lane();
        let worker = match self.lanes.entry(lane) {
            Entry::Occupied(started) => started.into_mut(),
            Entry::Vacant(_) if matches!(job, Job::Stop(_)) => return Ok(()),
            Entry::Vacant(unused) => unused.insert(start(lane, self.replies.clone())?),
        };
        if lane != Lane::Disk {
            std::mem::take(&mut worker.latest).cancel();
        }
        // A lane is gone only after a panic, which ends the program by another way.
        let _ = worker.jobs.send((job, worker.latest.clone()));
        Ok(())
    }

    /// Cancels all computing, and waits for files to be written unless the disk hangs.
    pub fn finish(mut self, patience: Duration) {
        let disk = self.lanes.remove(&Lane::Disk);
        (self.lanes.values()).for_each(|worker| worker.latest.cancel());
        if let Some(Worker { jobs, alive, .. }) = disk {
            drop(jobs);
            let _ = alive.recv_timeout(patience);
        }
    }
}

/// Each lane computes on a pool of its own, so that an edit never queues behind a search.
fn start<T: From<Reply> + Send + 'static>(lane: Lane, replies: Sender<T>) -> io::Result<Worker> {
    let (jobs, queue) = mpsc::channel::<(Job, Cancel)>();
    let (running, alive) = mpsc::channel();
    let threads = match lane {
        Lane::Disk => 1,
        _ => rayon::current_num_threads(),
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .thread_name(move |_| format!("{lane:?}"))
        .start_handler(move |_| give_way(lane.niceness()))
        .build()
        .map_err(io::Error::other)?;
    thread::Builder::new().spawn(move || {
        let _running = running;
        let reply = |reply: Reply| drop(replies.send(reply.into()));
        for (job, cancel) in queue.iter().filter(|(_, cancel)| !cancel.is_cancelled()) {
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
