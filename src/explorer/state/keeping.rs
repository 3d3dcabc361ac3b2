//! Keeping, writing and deleting designs, and saving the one being edited as it changes.

use std::path::PathBuf;
use std::sync::Arc;

use super::dialog::{Purpose, path_in};
use super::{App, Dialog, Field, Form, Urgency};
use crate::explorer::case::{Case, NamedCase};
use crate::explorer::opening::Draft;
use crate::explorer::shelf::{Entry, Origin};
use crate::explorer::store::Store;
use crate::explorer::worker::{Chore, Done, Job};

const LONGEST_NAME: usize = 60;
const NOWHERE: &str = "neither XDG_STATE_HOME nor HOME is set";

pub struct Saving {
    pub home: Option<PathBuf>,
    store: Option<Arc<Store>>,
    /// The last draft that was sent to be saved.
    sent: Draft,
    /// The last save failed.
    pub is_failing: bool,
}

impl Saving {
    pub(super) fn new(
        store: Option<Arc<Store>>,
        home: Option<PathBuf>,
        editing: &NamedCase,
        baseline: &NamedCase,
    ) -> Self {
        Self {
            home,
            is_failing: store.is_none(),
            store,
            sent: Draft {
                editing: editing.clone(),
                baseline: baseline.clone(),
            },
        }
    }
}

impl App {
    pub(super) fn plan_saving(&mut self) {
        let Saving { store, sent, .. } = &mut self.saving;
        if let Some(store) = store
            && (&sent.editing, &sent.baseline) != (self.editor.current(), &self.baseline)
        {
            sent.editing = self.editor.current().clone();
            sent.baseline = self.baseline.clone();
            let chore = Chore::SaveDraft(Arc::clone(store), sent.clone());
            self.jobs.push(Job::Files(chore));
        }
    }

    pub(super) fn pin_baseline(&mut self) {
        let NamedCase { name, case } = self.on_screen();
        let name = match self.shelf.name_of(&case) {
            Some(kept) => kept.into(),
            None if self.shelf.get(&name).is_some() => "pinned".into(),
            None => name,
        };
        self.tell(format!(
            "Differences are now taken from this design, {name}."
        ));
        self.baseline = case.named(name);
    }

    pub(super) fn offer_to_keep(&mut self) {
        let named = self.on_screen();
        let about = "Kept designs are in Compare (3), now and at the next start.";
        let field = Field::text("name", &self.shelf.free_name(&named.name), about);
        let form = Form::new("Keep this design", "keep", vec![field]);
        self.dialog = Some(Dialog::Form(Purpose::Keep(named), form));
    }

    pub(super) fn keep(&mut self, case: &Case, name: &str) -> Result<(), String> {
        if name.is_empty() || name.chars().count() > LONGEST_NAME {
            return Err(format!("give a name of 1 to {LONGEST_NAME} characters"));
        }
        if self.shelf.get(name).is_some() {
            let free = self.shelf.free_name(name);
            return Err(format!("{name} is taken; {free} is free"));
        }
        let file = self.saving.store.as_ref().map(|store| {
            let file = store.new_kept_file();
            let chore = Chore::Keep(Arc::clone(store), file.clone(), case.clone().named(name));
            self.jobs.push(Job::Files(chore));
            file
        });
        if file.is_none() {
            self.take_done(Done::Kept(name.into(), Err(NOWHERE.into())));
        }
        self.shelf.add(Entry {
            name: name.into(),
            origin: Origin::Kept,
            case: Ok(case.clone()),
            file,
        });
        if case == self.case() {
            self.editor.rename(name);
        }
        self.compare.show_newest(Some(name.into()));
        Ok(())
    }

    pub(super) fn delete(&mut self, name: &str) {
        let file = self.shelf.remove(name).and_then(|entry| entry.file);
        if let (Some(file), Some(store)) = (file, &self.saving.store) {
            (self.jobs).push(Job::Files(Chore::Delete(Arc::clone(store), file)));
        }
        self.compare.hide(&Some(name.into()));
        self.tell(format!("Deleted {name}."));
    }

    pub(super) fn offer_to_write(&mut self) {
        let named = self.on_screen();
        let name = match self.shelf.name_of(&named.case) {
            Some(kept) => kept.into(),
            None => self.shelf.free_name(&named.name),
        };
        let stem = name.replace(|c: char| !c.is_alphanumeric(), "-");
        let about = "A design file, for --design of solve, export and the explorer.";
        let field = Field::text("file", &format!("{stem}.yaml"), about);
        let form = Form::new("Write this design", "write", vec![field]);
        self.dialog = Some(Dialog::Form(Purpose::Write(named, None), form));
    }

    pub(super) fn write(
        &mut self,
        case: &Case,
        typed: &str,
        warned: &mut Option<PathBuf>,
    ) -> Result<(), String> {
        let path = path_in(typed)?;
        if path.is_dir() {
            return Err(format!("{typed} is a folder; add a file's name"));
        }
        if path.exists() && warned.replace(path.clone()).as_ref() != Some(&path) {
            return Err(format!("{typed} exists; Enter again replaces it"));
        }
        self.jobs.push(Job::Files(Chore::Write(path, case.clone())));
        Ok(())
    }

    pub(super) fn take_done(&mut self, done: Done) -> Urgency {
        match done {
            Done::SavedDraft(outcome) => {
                let was_failing = std::mem::replace(&mut self.saving.is_failing, outcome.is_err());
                match outcome {
                    _ if was_failing == self.saving.is_failing => return Urgency::None,
                    Err(why) => self.warn(format!("Edits are not saved (w writes a file): {why}")),
                    Ok(()) => {}
                }
            }
            Done::Kept(name, Ok(())) => self.tell(format!("Kept as {name}; 3 compares it.")),
            Done::Kept(name, Err(why)) => {
                self.warn(format!(
                    "{name} is kept only until you quit (w writes a file): {why}"
                ));
            }
            Done::Wrote(path, Ok(())) => self.tell(format!("Wrote {}.", path.display())),
            Done::Wrote(_, Err(why)) => self.warn(format!("Not written: {why}")),
            Done::Deleted(Ok(())) => return Urgency::None,
            Done::Deleted(Err(why)) => self.warn(format!("It will be back next time: {why}")),
            Done::ChangedParameters(world) => self.take_parameters(world),
            Done::Opened(Ok(Some(opening))) => {
                self.plan_saving();
                self.switch_to(*opening);
            }
            Done::Opened(Ok(None)) => self.tell("That scenario is open already."),
            Done::Opened(Err(why)) => self.warn(format!("Not opened: {why}")),
        }
        Urgency::Now
    }
}
