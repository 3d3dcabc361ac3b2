//! The Compare view: which designs stand side by side.

use super::{App, Dialog, moved};
use crate::explorer::case::NamedCase;
use crate::explorer::keys::Action;
use crate::report::layers::Layer;

use crate::explorer::design_list::{DesignList, Origin};

const MOST_SHOWN: usize = 4;

/// A design's name in the list, or `None` for the edits that are not kept yet.
pub type Slot = Option<String>;

/// What the table under the maps shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Measures,
    Groups,
    Ranges,
}

impl Page {
    pub fn name(self) -> &'static str {
        match self {
            Self::Measures => "Measures",
            Self::Groups => "Groups",
            Self::Ranges => "How sure?",
        }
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
    /// Starts with the scenario's first designs and the last one kept.
    pub(super) fn new(designs: &DesignList) -> Self {
        let usable = |origin| {
            let entries = designs.entries().iter();
            let entries = entries.filter(move |it| it.case.is_ok() && it.origin == origin);
            entries.map(|entry| Some(entry.name.clone()))
        };
        let last_kept = usable(Origin::Kept).next_back();
        Self {
            shown: usable(Origin::Scenario).take(3).chain(last_kept).collect(),
            row: 0,
            layer: Layer::Areas,
            page: Page::Measures,
        }
    }

    /// Makes room, if need be, by hiding the oldest column after the first.
    pub(super) fn show_newest(&mut self, slot: Slot) {
        self.hide(&None);
        if self.shown.len() == MOST_SHOWN {
            self.shown.remove(1);
        }
        self.shown.push(slot);
    }

    pub(super) fn show_only(&mut self, slots: Vec<Slot>) {
        self.shown = slots;
    }

    pub(super) fn hide(&mut self, slot: &Slot) {
        self.shown.retain(|shown| shown != slot);
    }
}

impl App {
    /// Every design that can be compared.
    pub fn compare_slots(&self) -> Vec<Slot> {
        let entries = self.designs.entries().iter();
        let named = entries.map(|entry| Some(entry.name.clone()));
        named
            .chain(self.has_unkept_edits().then_some(None))
            .collect()
    }

    pub fn compare_row(&self) -> usize {
        moved(self.compare.row, 0, self.compare_slots().len())
    }

    /// The columns, with the baseline first if it is among them.
    pub fn compared(&self) -> Vec<NamedCase> {
        let shown = self.compare.shown.iter();
        let mut columns: Vec<_> = shown.filter_map(|slot| self.in_slot(slot)).collect();
        columns.sort_by_key(|named| named.case != self.baseline.case);
        columns
    }

    pub fn is_compared(&self, slot: &Slot) -> bool {
        self.compare.shown.contains(slot)
    }

    pub fn compare_pages(&self) -> Vec<Page> {
        let groups = (!self.scenario().city.groups().is_empty()).then_some(Page::Groups);
        [Some(Page::Measures), groups, Some(Page::Ranges)]
            .into_iter()
            .flatten()
            .collect()
    }

    pub(super) fn compared_at_cursor(&self) -> Option<NamedCase> {
        match self.compare_slots().get(self.compare_row())? {
            None => Some(self.editor.current().clone()),
            Some(name) => Some(self.designs.get(name)?.case.clone().ok()?.named(name)),
        }
    }

    pub(super) fn point_in_compare(&mut self, name: &str) {
        let slots = self.compare_slots();
        let row = slots.iter().position(|slot| slot.as_deref() == Some(name));
        self.compare.row = row.unwrap_or(self.compare.row);
    }

    pub(super) fn offer_edits_for_comparison(&mut self) {
        if !self.has_unkept_edits() || self.draft.is_some() {
            self.compare.hide(&None);
        } else if !self.is_compared(&None) {
            self.compare.show_newest(None);
        }
    }

    pub(super) fn act_in_compare(&mut self, action: Action) {
        let (slots, row) = (self.compare_slots(), self.compare_row());
        let Some(slot) = slots.get(row) else { return };
        let entry = slot.as_ref().and_then(|name| self.designs.get(name));
        let misfit = entry.and_then(|entry| entry.case.as_ref().err());

        self.compare.row = moved(row, action.rows(), slots.len());
        match (action, misfit) {
            (Action::Remove, _) => match entry.filter(|entry| entry.origin != Origin::Scenario) {
                Some(entry) => self.dialog = Some(Dialog::Delete(entry.name.clone())),
                None => self.warn("Only designs that you kept can be deleted."),
            },
            (Action::Toggle | Action::Open, Some(why)) => {
                self.warn(format!("It does not fit the scenario: {why}"));
            }
            (Action::SwitchPane, _) => {
                let pages = self.compare_pages();
                let now = pages.iter().position(|&it| it == self.compare.page);
                self.compare.page = pages[now.map_or(0, |it| it + 1) % pages.len()];
            }
            (Action::Open, None) => self.open_in_explore(self.on_screen()),
            (Action::Toggle, None) if self.is_compared(slot) => self.compare.hide(slot),
            (Action::Toggle, None) if self.in_slot(slot).is_none() => {
                self.warn(
                    "It is a draft, with an area that is empty or in pieces; Enter edits it.",
                );
            }
            (Action::Toggle, None) if self.compare.shown.len() == MOST_SHOWN => {
                self.warn("Four designs are the most that fit; hide one first.");
            }
            (Action::Toggle, None) => self.compare.shown.push(slot.clone()),
            _ => {}
        }
    }

    fn has_unkept_edits(&self) -> bool {
        self.designs.name_of(self.case()).is_none()
    }

    fn in_slot(&self, slot: &Slot) -> Option<NamedCase> {
        let named = match slot {
            Some(name) => Some(self.designs.get(name)?.case.clone().ok()?.named(name)),
            None => (self.has_unkept_edits()).then(|| self.case().clone().named(self.title())),
        };
        named.filter(|it| it.case.is_whole())
    }
}
