//! What the explorer asks to have done, and what it hears back. A number tells a long job's replies
//! from those of the one before it.

use std::sync::Arc;

use super::exporting::ExportJob;
use super::files::{FileJob, FileReply};
use super::planning::{self, PlanJob, Planned};
use super::queue::Queue;
use super::ranges::RangeJob;
use super::stepping::{Goal, SearchHandle, Steps};
use super::sweeping::{SweepJob, SweptValue};
use super::what_if::{self, EditEffect, Edits};
use crate::equilibrium::{Cancel, Equilibrium};
use crate::explorer::case::Case;
use crate::study::plan::Progress;
use crate::study::sensitivity::Draw;

pub enum Job {
    /// Cancels what the queue is doing.
    Stop(Queue),
    Solve(Queue, Case),
    WhatIf(u64, Edits),
    /// Takes a search a little way towards the goal.
    Advance(u64, SearchHandle, Goal),
    Sweep(u64, Box<SweepJob>),
    Plan(u64, Box<PlanJob>),
    Ranges(u64, Arc<RangeJob>),
    Export(ExportJob),
    Files(FileJob),
}

pub enum Reply {
    Solved(Case, Arc<Equilibrium>),
    Evaluated(u64, Box<EditEffect>),
    Advanced(u64, Result<Steps, String>),
    Swept(u64, Result<SweptValue, String>),
    Planning(u64, Progress),
    Planned(u64, Result<Planned, String>),
    Drawn(u64, Draw),
    Files(FileReply),
}

impl Job {
    pub fn queue(&self) -> Queue {
        match self {
            Self::Stop(queue) | Self::Solve(queue, _) => *queue,
            Self::WhatIf(..) => Queue::WhatIf,
            Self::Advance(..) => Queue::Search,
            Self::Sweep(..) => Queue::Sweep,
            Self::Plan(..) => Queue::Plan,
            Self::Ranges(..) => Queue::Ranges,
            Self::Export(_) => Queue::Export,
            Self::Files(_) => Queue::Disk,
        }
    }

    pub fn run(self, cancel: &Cancel, reply: &(dyn Fn(Reply) + Sync)) {
        match self {
            Self::Stop(_) => {}
            Self::Solve(_, case) => {
                if let Some(solved) = case.variant.solver(None).solve_unless(&case.design, cancel) {
                    reply(Reply::Solved(case, Arc::new(solved)));
                }
            }
            Self::WhatIf(id, edits) => {
                what_if::evaluate(&edits, cancel, &|found| {
                    reply(Reply::Evaluated(id, Box::new(found)))
                });
            }
            Self::Advance(id, handle, goal) => {
                reply(Reply::Advanced(id, handle.advance(goal, cancel)));
            }
            Self::Sweep(id, sweep) => {
                for outcome in
                    (0..sweep.count).map_while(|index| sweep.run_value(index, cancel).transpose())
                {
                    reply(Reply::Swept(id, outcome.map_err(|error| error.to_string())));
                }
            }
            Self::Plan(id, job) => {
                let observe = |progress: &Progress| reply(Reply::Planning(id, progress.clone()));
                reply(Reply::Planned(id, planning::run(*job, cancel, observe)));
            }
            Self::Ranges(id, job) => {
                job.draws.run(&job.alternatives, cancel, &|draw| {
                    reply(Reply::Drawn(id, draw.clone()))
                });
            }
            Self::Export(job) => reply(Reply::Files(FileReply::Wrote(job.run()))),
            Self::Files(job) => reply(Reply::Files(job.run())),
        }
    }
}
