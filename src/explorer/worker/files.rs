//! Reading and writing, which a slow disk must not hold the keys up for.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::equilibrium::check_memory;
use crate::explorer::case::{Case, NamedCase, Variant};
use crate::explorer::opening::{Opening, Workspace};
use crate::explorer::store::{Record, Store};
use crate::formats::{ScenarioSource, Setting, write_design};

pub enum FileJob {
    SaveDraft(Arc<Store>, Workspace),
    Keep(Arc<Store>, PathBuf, NamedCase),
    Delete(Arc<Store>, PathBuf),
    WriteDesign(PathBuf, Case),
    ChangeSettings(Arc<Variant>, Vec<Setting>),
    Open {
        scenario: PathBuf,
        state_home: Option<PathBuf>,
        /// The key of the scenario that is open.
        leaving: String,
    },
}

pub enum FileReply {
    SavedDraft(Result<(), String>),
    Kept(String, Result<(), String>),
    Deleted(Result<(), String>),
    /// With what to tell the user.
    Wrote(Result<String, String>),
    ChangedSettings(Vec<Setting>, Result<Arc<Variant>, String>),
    /// `None` when that scenario is open already.
    Opened(Result<Option<Box<Opening>>, String>),
}

impl FileJob {
    pub(super) fn run(self) -> FileReply {
        let record =
            |named: &NamedCase| Record::new(named.case.variant.source().key(), named.to_saved());
        match self {
            Self::SaveDraft(store, draft) => {
                let mut record = record(&draft.editing);
                record.baseline = Some(draft.baseline.to_saved());
                record.period = draft
                    .time
                    .map(|it| draft.editing.case.scenario().periods[it].name.clone());
                FileReply::SavedDraft(in_store(&store, store.write_draft(&record)))
            }
            Self::Keep(store, path, named) => {
                let outcome = store.write(&path, &record(&named));
                FileReply::Kept(named.name, in_store(&store, outcome))
            }
            Self::Delete(store, path) => FileReply::Deleted(in_store(&store, store.remove(&path))),
            Self::WriteDesign(path, case) => {
                let settings = case.variant.settings();
                let outcome = write_design(&path, &case.design, case.scenario(), settings);
                let outcome = outcome.map(|()| format!("Wrote {}.", path.display()));
                FileReply::Wrote(outcome.map_err(|error| error.to_string()))
            }
            Self::ChangeSettings(variant, changes) => {
                let fits = |changed: Arc<Variant>| {
                    check_memory(changed.scenario(), None).map(|()| changed)
                };
                let changed = variant
                    .changed(&changes)
                    .and_then(fits)
                    .map_err(|error| error.to_string());
                FileReply::ChangedSettings(changes, changed)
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
                FileReply::Opened(opened.map_err(|error| error.to_string()))
            }
        }
    }
}

fn in_store(store: &Store, outcome: io::Result<()>) -> Result<(), String> {
    outcome.map_err(|error| format!("cannot write in {}: {error}", store.folder().display()))
}
