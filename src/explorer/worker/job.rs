//! What the explorer asks to have done, and what it hears back.

use std::sync::Arc;

use super::{Chore, Done, Engine, Goal, Lane, Prospect, Steps, what_if};
use crate::equilibrium::{Cancel, Equilibrium};
use crate::explorer::case::{Case, World};
use crate::formats::Setting;
use crate::scenario::FleetId;
use crate::search::Task;
use crate::search::sweep::{Study, study};

pub enum Job {
    /// Cancels what the lane is doing.
    Stop(Lane),
    Solve(Lane, Case),
    WhatIf(Case, Arc<Equilibrium>, FleetId),
    /// Takes a search a little way towards the goal; the number tells searches apart.
    Advance(u64, Engine, Goal),
    /// Searches under each list of changes in turn; the number tells sweeps apart.
    Sweep(u64, Arc<World>, Vec<Vec<Setting>>, Box<Task>),
    Files(Chore),
}

pub enum Reply {
    Solved(Case, Arc<Equilibrium>),
    Weighed(Case, FleetId, Box<Prospect>),
    Advanced(u64, Result<Steps, String>),
    Swept(u64, Result<SweepRow, String>),
    Files(Done),
}

pub struct SweepRow {
    pub world: Arc<World>,
    pub study: Study,
}

impl Job {
    pub fn lane(&self) -> Lane {
        match self {
            Self::Stop(lane) | Self::Solve(lane, _) => *lane,
            Self::WhatIf(..) => Lane::WhatIf,
            Self::Advance(..) => Lane::Search,
            Self::Sweep(..) => Lane::Sweep,
            Self::Files(_) => Lane::Disk,
        }
    }

    pub fn run(self, cancel: &Cancel, reply: &(dyn Fn(Reply) + Sync)) {
        match self {
            Self::Stop(_) => {}
            Self::Solve(_, case) => {
                if let Some(solved) = case.world.solver().solve_unless(&case.design, cancel) {
                    reply(Reply::Solved(case, Arc::new(solved)));
                }
            }
            Self::WhatIf(case, solved, fleet) => {
                let found = |found| reply(Reply::Weighed(case.clone(), fleet, Box::new(found)));
                what_if::weigh(&case, &solved, fleet, cancel, &found);
            }
            Self::Advance(id, engine, goal) => {
                reply(Reply::Advanced(id, engine.advance(goal, cancel)));
            }
            Self::Sweep(id, world, changes, task) => {
                let row = |changes: &Vec<Setting>| sweep_row(&world, changes, &task, cancel);
                for outcome in changes.iter().map_while(|changes| row(changes).transpose()) {
                    reply(Reply::Swept(id, outcome));
                }
            }
            Self::Files(chore) => reply(Reply::Files(chore.run())),
        }
    }
}

/// `None` once cancelled.
fn sweep_row(
    world: &Arc<World>,
    changes: &[Setting],
    task: &Task,
    cancel: &Cancel,
) -> Result<Option<SweepRow>, String> {
    let world = world.changed(changes).map_err(|error| error.to_string())?;
    let study = study(&world.scenario, task, cancel).map_err(|error| error.to_string())?;
    Ok(study.map(|study| SweepRow { world, study }))
}
