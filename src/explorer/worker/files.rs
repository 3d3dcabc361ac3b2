//! Reading and writing, which a slow disk must not hold the keys up for.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::explorer::case::{Case, NamedCase, World};
use crate::explorer::opening::{Draft, Opening};
use crate::explorer::store::{Record, Store};
use crate::formats::{ScenarioSource, Setting, write_design};

pub enum Chore {
    SaveDraft(Arc<Store>, Draft),
    Keep(Arc<Store>, PathBuf, NamedCase),
    Delete(Arc<Store>, PathBuf),
    Write(PathBuf, Case),
    ChangeParameters(Arc<World>, Vec<Setting>),
    Open {
        scenario: PathBuf,
        state_home: Option<PathBuf>,
        /// The key of the scenario that is open.
        leaving: String,
    },
}

pub enum Done {
    SavedDraft(Result<(), String>),
    Kept(String, Result<(), String>),
    Deleted(Result<(), String>),
    Wrote(PathBuf, Result<(), String>),
    ChangedParameters(Result<Arc<World>, String>),
    /// `None` when that scenario is open already.
    Opened(Result<Option<Box<Opening>>, String>),
}

impl Chore {
    pub(super) fn run(self) -> Done {
        let record = |named: &NamedCase, baseline| {
            Record::new(named.case.world.source().key(), named.to_saved(), baseline)
        };
        match self {
            Self::SaveDraft(store, draft) => {
                let record = record(&draft.editing, Some(draft.baseline.to_saved()));
                Done::SavedDraft(in_store(&store, store.write_draft(&record)))
            }
            Self::Keep(store, path, named) => {
                let outcome = store.write(&path, &record(&named, None));
                Done::Kept(named.name, in_store(&store, outcome))
            }
            Self::Delete(store, path) => Done::Deleted(in_store(&store, store.remove(&path))),
            Self::Write(path, case) => {
                let settings = &case.world.settings;
                let outcome = write_design(&path, &case.design, case.scenario(), settings);
                Done::Wrote(path, outcome.map_err(|error| error.to_string()))
            }
            Self::ChangeParameters(world, changes) => {
                Done::ChangedParameters(world.changed(&changes).map_err(|error| error.to_string()))
            }
            Self::Open {
                scenario,
                state_home,
                leaving,
            } => {
                let opened = ScenarioSource::open(scenario).and_then(|source| {
                    let is_new = source.key() != leaving;
                    let open = || Opening::of(source, state_home.as_deref()).map(Box::new);
                    is_new.then(open).transpose()
                });
                Done::Opened(opened.map_err(|error| error.to_string()))
            }
        }
    }
}

fn in_store(store: &Store, outcome: io::Result<()>) -> Result<(), String> {
    outcome.map_err(|error| format!("cannot write in {}: {error}", store.folder().display()))
}
