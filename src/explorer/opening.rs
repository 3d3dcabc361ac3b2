//! All that is read from disk before a scenario can be shown.

use std::path::Path;
use std::sync::Arc;

use super::case::{Case, NamedCase, TimeOfDay, Variant};
use super::design_list::{DesignList, Listed, Origin};
use super::map::Geometry;
use super::store::{Store, Stored};
use crate::formats::{ScenarioSource, Setting};
use crate::study::Error;

pub struct Opening {
    pub geometry: Geometry,
    pub designs: DesignList,
    /// `None` when the environment names no place for it.
    pub store: Option<Arc<Store>>,
    /// The design that was asked for, or the scenario's first.
    pub opened: NamedCase,
    /// What is in force, which a plan is measured against.
    pub today: NamedCase,
    pub resumed: Option<Workspace>,
    pub problems: Vec<String>,
}

/// What an explorer saves as it goes.
#[derive(Clone, PartialEq)]
pub struct Workspace {
    pub editing: NamedCase,
    pub baseline: NamedCase,
    pub is_pinned: bool,
    pub time: TimeOfDay,
}

impl Opening {
    /// Without `resume`, the last draft goes in the list instead of into the editor.
    pub fn read(
        opened: NamedCase,
        given: &[Setting],
        resume: bool,
        state_home: Option<&Path>,
    ) -> Self {
        let variant = &opened.case.variant;
        // What was given may speak of a fleet that only the opened design has.
        let plain = variant.under(given).unwrap_or_else(|_| Arc::clone(variant));
        let (mut designs, today) = own_designs(&plain);
        if designs.name_of(&opened.case).is_none() {
            designs.add(Listed {
                name: opened.name.clone(),
                origin: Origin::Opened,
                case: Ok(opened.case.clone()),
                file: None,
            });
        }
        let opened = match designs.named(&opened.name) {
            Some(same) if same == opened => same,
            _ => designs.distinctly_named(opened),
        };
        let mut opening = Self {
            geometry: Geometry::new(&plain.scenario().city),
            designs,
            today: today.unwrap_or_else(|| opened.clone()),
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
    pub fn of(source: ScenarioSource, state_home: Option<&Path>) -> Result<Self, Error> {
        let (loaded, design) = source.load_under(None, &[])?;
        let variant = Variant::new(source, loaded);
        variant.setup(None).check_memory(None)?;
        Ok(Self::read(
            NamedCase::opened(&variant, design),
            &[],
            true,
            state_home,
        ))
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

        Some(Workspace {
            editing: NamedCase::from_draft(&record.saved, variant).ok()?,
            is_pinned: record.pinned && baseline.is_some(),
            baseline: baseline.unwrap_or_else(|| self.opened.clone()),
            time: record
                .period
                .as_ref()
                .and_then(|name| variant.period_named(name)),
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
        self.designs.add(Listed {
            name,
            origin,
            case: case.map_err(|error| error.to_string()),
            file: Some(stored.path),
        });
    }
}

/// The scenario's designs and options, and what is in force today, which may be one of them.
fn own_designs(variant: &Arc<Variant>) -> (DesignList, Option<NamedCase>) {
    let (loaded, mut designs) = (variant.loaded(), DesignList::default());
    let case = |name: &str| {
        let (option, _) = loaded.proposal(Some(name))?;
        Ok::<_, Error>(Case::new(&variant.with(&option.settings)?, option.design))
    };
    let listed = |name: String| Listed {
        case: case(&name).map_err(|error| error.to_string()),
        name,
        origin: Origin::Scenario,
        file: None,
    };
    loaded
        .scenario
        .proposals()
        .for_each(|it| designs.add(listed(it.name)));
    let today = listed(loaded.today().name);
    let Ok(case) = today.case.clone() else {
        return (designs, None);
    };
    let name = match designs.name_of(&case) {
        _ if designs.get(&today.name).is_some() => today.name,
        Some(same) => same.into(),
        None => {
            let name = today.name.clone();
            designs.add(today);
            name
        }
    };
    (designs, Some(case.named(name)))
}
