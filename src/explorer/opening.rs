//! All that is read from disk before a scenario can be shown.

use std::path::Path;
use std::sync::Arc;

use super::case::{Case, NamedCase, World};
use super::map::Atlas;
use super::shelf::{Entry, Origin, Shelf};
use super::store::{Store, Stored};
use crate::formats::{InputError, ScenarioSource};
use crate::report::layout;

pub struct Opening {
    pub atlas: Atlas,
    pub shelf: Shelf,
    /// `None` when the environment names no place for it.
    pub store: Option<Arc<Store>>,
    /// The design that was asked for, or the scenario's first.
    pub opened: NamedCase,
    pub resumed: Option<Draft>,
    pub problems: Vec<String>,
}

/// What an explorer saves as it goes.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub editing: NamedCase,
    pub baseline: NamedCase,
}

impl Opening {
    /// Without `resume`, the last draft goes on the shelf instead of into the editor.
    pub fn read(opened: NamedCase, resume: bool, state_home: Option<&Path>) -> Self {
        let world = Arc::clone(&opened.case.world);
        let city = &world.scenario.city;
        let mut opening = Self {
            atlas: Atlas::new(layout(city), city.zones().len()),
            shelf: own_designs(&world),
            store: None,
            opened,
            resumed: None,
            problems: Vec::new(),
        };
        if let Some(home) = state_home {
            opening.restore(home, resume);
        }
        opening
    }

    /// Opens a scenario on its first design, or on the draft that was left in it.
    pub fn of(source: ScenarioSource, state_home: Option<&Path>) -> Result<Self, InputError> {
        let loaded = source.load(&[])?;
        let chosen = loaded.design(None)?;
        let opened = NamedCase::chosen(&World::new(source, loaded), &chosen);
        Ok(Self::read(opened, true, state_home))
    }

    fn restore(&mut self, home: &Path, resume: bool) {
        let (mut store, mut found) = Store::open(home, self.opened.case.world.source().key());
        self.problems = found.problems;
        for stored in found.kept {
            self.shelve(stored, Origin::Kept);
        }
        if let Some(last) = found.drafts.last().filter(|_| resume) {
            self.resumed = self.draft_in(last);
            if self.resumed.is_some() {
                store.adopt(&last.path);
                found.drafts.pop();
            }
        }
        for stored in found.drafts {
            self.shelve(stored, Origin::Unfinished);
        }
        let misfits = self.shelf.entries().iter();
        let misfits = misfits.filter(|entry| entry.case.is_err() && entry.file.is_some());
        let names: Vec<&str> = misfits.map(|entry| &*entry.name).collect();
        if !names.is_empty() {
            self.problems.push(format!(
                "The scenario has changed, and these saved designs no longer fit it: {}. \
                 Compare (3) says why.",
                names.join(", ")
            ));
        }
        self.store = Some(Arc::new(store));
    }

    fn draft_in(&self, stored: &Stored) -> Option<Draft> {
        let read = |saved| NamedCase::from_saved(saved, &self.opened.case.world).ok();
        let baseline = stored.record.baseline.as_ref().and_then(read);
        Some(Draft {
            editing: read(&stored.record.saved)?,
            baseline: baseline.unwrap_or_else(|| self.opened.clone()),
        })
    }

    fn shelve(&mut self, stored: Stored, origin: Origin) {
        let saved = stored.record.saved;
        let case = NamedCase::from_saved(&saved, &self.opened.case.world).map(|named| named.case);
        let mut name = saved.name;
        if origin == Origin::Unfinished {
            let resumed = self.resumed.as_ref().map(|draft| &draft.editing.case);
            let is_known = |case| self.shelf.name_of(case).is_some() || resumed == Some(case);
            if case.as_ref().is_ok_and(is_known) {
                return;
            }
            name = "unfinished".into();
        }
        self.shelf.add(Entry {
            name,
            origin,
            case: case.map_err(|error| error.to_string()),
            file: Some(stored.path),
        });
    }
}

fn own_designs(world: &Arc<World>) -> Shelf {
    let mut shelf = Shelf::default();
    for named in &world.scenario.designs {
        let checked = named.design.check(&world.scenario);
        shelf.add(Entry {
            name: named.name.clone(),
            origin: Origin::Scenario,
            case: checked
                .map(|()| Case::new(world, named.design.clone()))
                .map_err(|error| error.to_string()),
            file: None,
        });
    }
    shelf
}
