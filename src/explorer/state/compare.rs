//! The Compare view: which designs stand side by side.

use super::{App, Dialog, moved};
use crate::explorer::case::NamedCase;
use crate::explorer::design_list::{DesignList, Origin};
use crate::explorer::keys::Action;
use crate::explorer::question::Question;
use crate::report::layers::Layer;
use crate::scenario::{Scenario, Segment};

/// How many of the scenario's own designs are shown at first.
const SHOWN_AT_FIRST: usize = 3;

/// A design's name in the list, or `None` for the edits that are not kept yet.
pub type Slot = Option<String>;

/// What the table under the maps shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Measures,
    Fleets,
    Groups,
    Ranges,
}

impl Page {
    pub fn name(self) -> &'static str {
        match self {
            Self::Measures => "Measures",
            Self::Fleets => "Fleets",
            Self::Groups => "Groups",
            Self::Ranges => "How sure?",
        }
    }

    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let groups = Segment::parts(scenario).next().map(|_| Self::Groups);
        [
            Some(Self::Measures),
            groups,
            Some(Self::Fleets),
            Some(Self::Ranges),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

pub struct Compare {
    /// In the order of the columns. Differences are taken from the first.
    shown: Vec<Slot>,
    row: usize,
    pub layer: Layer,
    pub page: Page,
}

impl Compare {
    /// Starts with the baseline, today, the scenario's options or else its first designs, and the last
    /// design that was kept.
    pub(super) fn new(designs: &DesignList, baseline: &NamedCase, today: &NamedCase) -> Self {
        let usable = |origin| {
            let entries = designs.entries().iter();
            entries
                .filter(move |it| it.case.is_ok() && it.origin == origin)
                .map(|it| &*it.name)
        };
        let options = &today.case.scenario().options;
        let own = usable(Origin::Scenario)
            .enumerate()
            .filter(|&(place, name)| match options.is_empty() {
                true => place < SHOWN_AT_FIRST,
                false => options.iter().any(|it| it.name == name),
            });
        let names = [baseline, today]
            .into_iter()
            .filter_map(|it| designs.name_of(&it.case));
        let names = names
            .chain(own.map(|it| it.1))
            .chain(usable(Origin::Kept).next_back());
        let mut compare = Self {
            shown: Vec::new(),
            row: 0,
            layer: Layer::Areas,
            page: Page::Measures,
        };
        names.for_each(|name| compare.show(Some(name.into())));
        compare
    }

    pub fn is_shown(&self, slot: &Slot) -> bool {
        self.shown.contains(slot)
    }

    /// The cursor's position among the slots.
    pub fn row(&self, slots: &[Slot]) -> usize {
        moved(self.row, 0, slots.len())
    }

    /// In place of the edits that it was.
    pub(super) fn show_kept(&mut self, name: &str) {
        self.hide(&None);
        self.show(Some(name.into()));
    }

    /// With the cursor on the last.
    pub(super) fn show_only(&mut self, cases: &[NamedCase], designs: &DesignList) {
        self.shown = cases.iter().map(|it| Some(it.name.clone())).collect();
        let row = |last: &NamedCase| designs.entries().iter().position(|it| it.name == last.name);
        self.row = cases.last().and_then(row).unwrap_or(self.row);
    }

    pub(super) fn hide(&mut self, slot: &Slot) {
        self.shown.retain(|shown| shown != slot);
    }

    fn show(&mut self, slot: Slot) {
        if !self.is_shown(&slot) {
            self.shown.push(slot);
        }
    }
}

impl App {
    /// Every design that can be compared.
    pub fn compare_slots(&self) -> Vec<Slot> {
        let named = self
            .designs
            .entries()
            .iter()
            .map(|entry| Some(entry.name.clone()));
        named
            .chain(has_unkept_edits(self).then_some(None))
            .collect()
    }

    /// The columns, with the baseline first if it is among them.
    pub fn compared(&self) -> Question {
        let mut cases = Vec::from_iter(
            self.compare
                .shown
                .iter()
                .filter_map(|slot| in_slot(self, slot)),
        );
        cases.sort_by_key(|named| named.case != self.baseline.case);
        Question {
            cases,
            time: self.time,
        }
    }
}

pub fn at_cursor(app: &App) -> Option<NamedCase> {
    let slots = app.compare_slots();
    match slots.get(app.compare.row(&slots))? {
        None => Some(app.editor.current().clone()),
        Some(name) => app.designs.named(name),
    }
}

/// On entering the view.
pub fn offer_edits(app: &mut App) {
    match in_slot(app, &None) {
        Some(_) => app.compare.show(None),
        None => app.compare.hide(&None),
    }
}

pub fn act(app: &mut App, action: Action) {
    let slots = app.compare_slots();
    let row = app.compare.row(&slots);
    let Some(slot) = slots.get(row) else { return };
    let entry = slot.as_ref().and_then(|name| app.designs.get(name));
    let misfit = entry.and_then(|entry| entry.case.as_ref().err());
    app.compare.row = moved(row, action.rows(), slots.len());
    match (action, misfit) {
        (Action::Remove, _) => match entry.filter(|entry| entry.file.is_some()) {
            Some(entry) => app.dialog = Some(Dialog::Delete(entry.name.clone())),
            None => app.warn("Only designs that you kept can be deleted."),
        },
        (Action::ShowAll, _) => {
            let usable = Vec::from_iter(
                slots
                    .iter()
                    .filter(|it| in_slot(app, it).is_some())
                    .cloned(),
            );
            match usable.iter().all(|it| app.compare.is_shown(it)) {
                true => {
                    app.compare.shown = Vec::from_iter(usable.into_iter().filter(|it| it == slot))
                }
                false => usable.into_iter().for_each(|it| app.compare.show(it)),
            }
        }
        (Action::Toggle | Action::Open, Some(why)) => {
            app.warn(format!("It does not fit the scenario: {why}"))
        }
        (Action::SwitchPane, _) => {
            let pages = Page::all(app.scenario());
            let now = pages.iter().position(|&it| it == app.compare.page);
            app.compare.page = pages[now.map_or(0, |it| it + 1) % pages.len()];
        }
        (Action::Open, None) => app.open_in_explore(app.on_screen()),
        (Action::Toggle, None) if app.compare.is_shown(slot) => app.compare.hide(slot),
        (Action::Toggle, None) if in_slot(app, slot).is_none() => {
            app.warn("It is a draft, with an area that is empty or in pieces; Enter edits it.")
        }
        (Action::Toggle, None) => app.compare.show(slot.clone()),
        _ => {}
    }
}

fn has_unkept_edits(app: &App) -> bool {
    app.designs.name_of(app.case()).is_none()
}

fn in_slot(app: &App, slot: &Slot) -> Option<NamedCase> {
    let named = match slot {
        Some(name) => app.designs.named(name),
        None => has_unkept_edits(app).then(|| app.case().clone().named(app.title())),
    };
    named.filter(|it| it.case.is_whole())
}
