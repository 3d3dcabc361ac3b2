//! All that is read from disk before a scenario can be shown.

use std::path::Path;
use std::sync::Arc;

use super::case::{Case, NamedCase, TimeOfDay, Variant};
use super::design_list::{DesignList, Entry, Origin};
use super::map::Geometry;
use super::store::{Store, Stored};
use crate::equilibrium::check_memory;
use crate::formats::{InputError, ScenarioSource};

pub struct Opening {
    pub geometry: Geometry,
    pub designs: DesignList,
    /// `None` when the environment names no place for it.
    pub store: Option<Arc<Store>>,
    /// The design that was asked for, or the scenario's first.
    pub opened: NamedCase,
    pub resumed: Option<Workspace>,
    pub problems: Vec<String>,
}

/// What an explorer saves as it goes.
#[derive(Clone, PartialEq)]
pub struct Workspace {
    pub editing: NamedCase,
    pub baseline: NamedCase,
    pub time: TimeOfDay,
}

impl Opening {
    /// Without `resume`, the last draft goes in the list instead of into the editor.
    pub fn read(opened: NamedCase, resume: bool, state_home: Option<&Path>) -> Self {
        let variant = Arc::clone(&opened.case.variant);
        let city = &variant.scenario().city;
        let mut opening = Self {
            geometry: Geometry::new(city),
            designs: own_designs(&variant),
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
        check_memory(&loaded.scenario, None)?;
        let chosen = loaded.design(None)?;
        let opened = NamedCase::chosen(&Variant::new(source, loaded), &chosen);
        Ok(Self::read(opened, true, state_home))
    }

    fn restore(&mut self, home: &Path, resume: bool) {
        let (mut store, mut found) = Store::open(home, self.opened.case.variant.source().key());
        self.problems = found.problems;
        for stored in found.kept {
            self.list(stored, Origin::Kept);
        }
        if let Some(last) = found.drafts.last().filter(|_| resume) {
            self.resumed = self.draft_in(last);
            if self.resumed.is_some() {
                store.adopt(&last.path);
                found.drafts.pop();
            }
        }
        for stored in found.drafts {
            self.list(stored, Origin::Unfinished);
        }
        let misfits = self.designs.entries().iter();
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

    fn draft_in(&self, stored: &Stored) -> Option<Workspace> {
        let (variant, record) = (&self.opened.case.variant, &stored.record);
        let baseline =
            (record.baseline.as_ref()).and_then(|it| NamedCase::from_saved(it, variant).ok());
        let periods = &variant.scenario().periods;
        let time = periods
            .iter()
            .position(|it| Some(&it.name) == record.period.as_ref());
        Some(Workspace {
            editing: NamedCase::from_draft(&record.saved, variant).ok()?,
            baseline: baseline.unwrap_or_else(|| self.opened.clone()),
            time: time.filter(|_| periods.len() > 1),
        })
    }

    fn list(&mut self, stored: Stored, origin: Origin) {
        let saved = stored.record.saved;
        let read = match origin {
            Origin::Unfinished => NamedCase::from_draft,
            _ => NamedCase::from_saved,
        };
        let case = read(&saved, &self.opened.case.variant).map(|named| named.case);
        let mut name = saved.name;
        if origin == Origin::Unfinished {
            let resumed = self.resumed.as_ref().map(|draft| &draft.editing.case);
            let is_known = |case| self.designs.name_of(case).is_some() || resumed == Some(case);
            if case.as_ref().is_ok_and(is_known) {
                return;
            }
            name = "unfinished".into();
        }
        self.designs.add(Entry {
            name,
            origin,
            case: case.map_err(|error| error.to_string()),
            file: Some(stored.path),
        });
    }
}

fn own_designs(variant: &Arc<Variant>) -> DesignList {
    let mut designs = DesignList::default();
    for named in &variant.scenario().designs {
        let checked = named.design.check(variant.scenario());
        designs.add(Entry {
            name: named.name.clone(),
            origin: Origin::Scenario,
            case: checked
                .map(|()| Case::new(variant, named.design.clone()))
                .map_err(|error| error.to_string()),
            file: None,
        });
    }
    designs
}
