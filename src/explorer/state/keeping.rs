//! Keeping and deleting designs, and saving the one being edited as it changes.

use std::path::PathBuf;
use std::sync::Arc;

use super::dialog::Purpose;
use super::{App, Field, Form, Urgency};
use crate::explorer::case::{Case, NamedCase};
use crate::explorer::design_list::{Entry, Origin};
use crate::explorer::opening::Workspace;
use crate::explorer::store::Store;
use crate::explorer::worker::{FileJob, FileReply, Job};

const LONGEST_NAME: usize = 60;
const NOWHERE: &str = "neither XDG_STATE_HOME nor HOME is set";

pub struct Saving {
    pub home: Option<PathBuf>,
    store: Option<Arc<Store>>,
    /// The last draft that was sent to be saved.
    sent: Workspace,
    /// The last save failed.
    pub is_failing: bool,
}

impl Saving {
    pub(super) fn new(store: Option<Arc<Store>>, home: Option<PathBuf>, sent: Workspace) -> Self {
        Self {
            home,
            is_failing: store.is_none(),
            store,
            sent,
        }
    }
}

impl App {
    pub(super) fn schedule_saving(&mut self) {
        let now = Workspace {
            editing: self.editor.current().clone(),
            baseline: self.baseline.clone(),
            time: self.time,
        };
        if let Some(store) = self
            .saving
            .store
            .as_ref()
            .filter(|_| self.saving.sent != now)
        {
            (self.jobs).push(Job::Files(FileJob::SaveDraft(
                Arc::clone(store),
                now.clone(),
            )));
            self.saving.sent = now;
        }
    }

    pub(super) fn pin_baseline(&mut self) {
        let Some(NamedCase { name, case }) = self.whole_on_screen() else {
            return;
        };
        let name = match self.designs.name_of(&case) {
            Some(kept) => kept.into(),
            None if self.designs.get(&name).is_some() => "pinned".into(),
            None => name,
        };
        self.tell(format!(
            "Differences are now taken from this design, {name}."
        ));
        self.baseline = case.named(name);
    }

    pub(super) fn offer_to_keep(&mut self) {
        let Some(named) = self.whole_on_screen() else {
            return;
        };
        let about = "Kept designs are in Compare (3), now and at the next start.";
        let field = Field::text("name", &self.designs.free_name(&named.name), about);
        let form = Form::new("Keep this design", "keep", vec![field]);
        self.open_form(Purpose::Keep(named), form);
    }

    pub(super) fn keep(&mut self, case: &Case, name: &str) -> Result<(), String> {
        if name.is_empty() || name.chars().count() > LONGEST_NAME {
            return Err(format!("give a name of 1 to {LONGEST_NAME} characters"));
        }
        if self.designs.get(name).is_some() {
            let free = self.designs.free_name(name);
            return Err(format!("{name} is taken; {free} is free"));
        }
        self.keep_as(case, name);
        Ok(())
    }

    /// The name must be free.
    pub(super) fn keep_as(&mut self, case: &Case, name: &str) {
        let file = self.saving.store.as_ref().map(|store| {
            let file = store.new_kept_file();
            let job = FileJob::Keep(Arc::clone(store), file.clone(), case.clone().named(name));
            self.jobs.push(Job::Files(job));
            file
        });
        if file.is_none() {
            self.take_file_reply(FileReply::Kept(name.into(), Err(NOWHERE.into())));
        }
        self.designs.add(Entry {
            name: name.into(),
            origin: Origin::Kept,
            case: Ok(case.clone()),
            file,
        });
        if case == self.case() {
            self.editor.rename(name);
        }
        self.compare.show_newest(Some(name.into()));
    }

    pub(super) fn delete(&mut self, name: &str) {
        let file = self.designs.remove(name).and_then(|entry| entry.file);
        if let (Some(file), Some(store)) = (file, &self.saving.store) {
            (self.jobs).push(Job::Files(FileJob::Delete(Arc::clone(store), file)));
        }
        self.compare.hide(&Some(name.into()));
        self.tell(format!("Deleted {name}."));
    }

    pub(super) fn take_file_reply(&mut self, reply: FileReply) -> Urgency {
        match reply {
            FileReply::SavedDraft(outcome) => {
                let was_failing = std::mem::replace(&mut self.saving.is_failing, outcome.is_err());
                match outcome {
                    _ if was_failing == self.saving.is_failing => return Urgency::None,
                    Err(why) => self.warn(format!("Edits are not saved (w writes a file): {why}")),
                    Ok(()) => {}
                }
            }
            FileReply::Kept(name, Ok(())) => self.tell(format!("Kept as {name}; 3 compares it.")),
            FileReply::Kept(name, Err(why)) => {
                self.warn(format!(
                    "{name} is kept only until you quit (w writes a file): {why}"
                ));
            }
            FileReply::Wrote(Ok(what)) => self.tell(what),
            FileReply::Wrote(Err(why)) => self.warn(format!("Not written: {why}")),
            FileReply::Deleted(Ok(())) => return Urgency::None,
            FileReply::Deleted(Err(why)) => self.warn(format!("It will be back next time: {why}")),
            FileReply::ChangedSettings(changes, variant) => self.take_settings(&changes, variant),
            FileReply::Opened(Ok(Some(opening))) => {
                self.schedule_saving();
                self.switch_to(*opening);
            }
            FileReply::Opened(Ok(None)) => self.tell("That scenario is open already."),
            FileReply::Opened(Err(why)) => self.warn(format!("Not opened: {why}")),
        }
        Urgency::Now
    }
}
