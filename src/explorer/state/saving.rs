//! Saved state as it is written. What the disk refuses is tried again at each key, and at the end.

use std::path::PathBuf;
use std::sync::Arc;

use super::Notice;
use crate::explorer::case::NamedCase;
use crate::explorer::opening::Workspace;
use crate::explorer::store::{Record, Store};
use crate::explorer::worker::{Jobs, Pending, Queue};
use crate::report::export::command_line;
use crate::report::text::safe;

const NOWHERE: &str = "neither XDG_STATE_HOME nor HOME is set";

pub struct Saving {
    pub home: Option<PathBuf>,
    store: Option<Arc<Store>>,
    /// The last draft that was sent to be saved.
    sent: Workspace,
    unsaved: Vec<Unsaved>,
}

#[derive(Clone)]
enum Change {
    Draft(Box<Workspace>),
    Keep(PathBuf, NamedCase),
    Delete(PathBuf),
}

/// A change that is not known to be on the disk.
struct Unsaved {
    change: Change,
    store: Option<Arc<Store>>,
    attempt: Option<Pending<Result<(), String>>>,
    has_failed: bool,
}

impl Saving {
    pub(super) fn new(store: Option<Arc<Store>>, home: Option<PathBuf>, sent: Workspace) -> Self {
        Self {
            home,
            store,
            sent,
            unsaved: Vec::new(),
        }
    }

    /// Takes on what was not yet saved of the scenario that was open before.
    pub(super) fn succeed(&mut self, earlier: Self) {
        self.unsaved = earlier.unsaved;
    }

    pub fn is_failing(&self) -> bool {
        self.unsaved.iter().any(|it| it.has_failed)
    }

    pub(super) fn save_draft(&mut self, now: Workspace, jobs: &mut Jobs) {
        if self.sent != now {
            self.sent = now.clone();
            self.send(Change::Draft(Box::new(now)), jobs);
        }
    }

    /// Returns the design's file.
    pub(super) fn keep(&mut self, named: NamedCase, jobs: &mut Jobs) -> PathBuf {
        let file = (self.store.as_ref())
            .map_or_else(|| PathBuf::from(&named.name), |store| store.new_kept_file());
        self.send(Change::Keep(file.clone(), named), jobs);
        file
    }

    pub(super) fn delete(&mut self, file: PathBuf, jobs: &mut Jobs) {
        self.send(Change::Delete(file), jobs);
    }

    fn send(&mut self, change: Change, jobs: &mut Jobs) {
        let store = self.store.clone();
        let is_outdated = |old: &mut Unsaved| {
            old.store.as_ref().map(Arc::as_ptr) == store.as_ref().map(Arc::as_ptr)
                && old.change.file() == change.file()
        };
        let has_failed = self
            .unsaved
            .extract_if(.., is_outdated)
            .any(|it| it.has_failed);
        let mut unsaved = Unsaved {
            change,
            store,
            attempt: None,
            has_failed,
        };
        unsaved.try_again(jobs);
        self.unsaved.push(unsaved);
    }

    pub(super) fn retry(&mut self, jobs: &mut Jobs) {
        let failed = self
            .unsaved
            .iter_mut()
            .filter(|it| it.attempt.is_none() && it.store.is_some());
        failed.for_each(|it| it.try_again(jobs));
    }

    /// Takes in what the disk has answered. A failure is told only the first time.
    pub(super) fn poll(&mut self) -> Option<Notice> {
        let mut notice = None;
        self.unsaved.retain_mut(|unsaved| {
            let Some(outcome) = unsaved.attempt.as_ref().and_then(Pending::take) else {
                return true;
            };
            notice = unsaved.notice(&outcome).or(notice.take());
            (unsaved.attempt, unsaved.has_failed) = (None, true);
            outcome.is_err()
        });
        notice
    }

    /// Tries once more. For each design that is still not saved, says how to get it back.
    pub fn finish(&mut self) -> Vec<String> {
        self.poll();
        let warning = |unsaved: &Unsaved| {
            let why = unsaved.change.write(unsaved.store.as_deref()).err()?;
            let (what, named) = match &unsaved.change {
                Change::Draft(draft) => ("your last edit of", &draft.editing),
                Change::Keep(_, named) => ("the kept design", named),
                Change::Delete(_) => return None,
            };
            let (scenario, design) = (
                &named.case.variant.loaded().argument,
                named.to_saved().to_string(),
            );
            let command = command_line([scenario, "--design", &design]);
            let warning = format!(
                "{what} {} is not saved: {why}. This opens it again:",
                named.name
            );
            Some(format!("{}\n  {}", safe(&warning), safe(&command)))
        };
        self.unsaved
            .iter()
            .filter(|it| it.attempt.is_none())
            .filter_map(warning)
            .collect()
    }
}

impl Unsaved {
    fn try_again(&mut self, jobs: &mut Jobs) {
        let (change, store) = (self.change.clone(), self.store.clone());
        self.attempt = Some(jobs.start(Queue::Disk, move |_| change.write(store.as_deref())));
    }

    fn notice(&self, outcome: &Result<(), String>) -> Option<Notice> {
        Some(match (&self.change, outcome, self.has_failed) {
            (Change::Keep(_, it), Ok(()), false) => {
                Notice::plain(format!("Kept as {}; 3 compares it.", it.name))
            }
            (_, Ok(()), true) => Notice::plain("Saving works again, and has caught up."),
            (_, Ok(()), false) | (_, Err(_), true) => return None,
            (Change::Draft(_), Err(why), _) => {
                Notice::warning(format!("Edits are not saved (w writes a file): {why}"))
            }
            (Change::Keep(_, it), Err(why), _) => Notice::warning(format!(
                "{} is not saved yet; each key tries again, and w writes a file: {why}",
                it.name
            )),
            (Change::Delete(_), Err(why), _) => {
                Notice::warning(format!("It may be back next time: {why}"))
            }
        })
    }
}

impl Change {
    /// `None` for the draft's, which the store knows.
    fn file(&self) -> Option<&PathBuf> {
        match self {
            Self::Draft(_) => None,
            Self::Keep(file, _) | Self::Delete(file) => Some(file),
        }
    }

    fn write(&self, store: Option<&Store>) -> Result<(), String> {
        let store = store.ok_or(NOWHERE)?;
        let record = |it: &NamedCase| Record::new(it.case.variant.source().key(), it.to_saved());
        let outcome = match self {
            Self::Draft(draft) => {
                let mut record = record(&draft.editing);
                (record.baseline, record.pinned) =
                    (Some(draft.baseline.to_saved()), draft.is_pinned);
                record.period = draft
                    .editing
                    .case
                    .variant
                    .setup(draft.time)
                    .loaded
                    .period
                    .clone();
                store.write_draft(&record)
            }
            Self::Keep(file, named) => store.write(file, &record(named)),
            Self::Delete(file) => store.remove(file),
        };
        outcome.map_err(|error| format!("cannot write in {}: {error}", store.folder().display()))
    }
}
