//! The Compare view: which designs stand side by side.

use super::{App, Dialog, Layer, moved};
use crate::explorer::case::NamedCase;
use crate::explorer::keys::Action;
use crate::explorer::map::Direction;
use crate::explorer::shelf::{Origin, Shelf};

const MOST_SHOWN: usize = 4;

/// A design's name on the shelf, or `None` for the edits that are not kept yet.
pub type Slot = Option<String>;

pub struct Compare {
    /// In the order of the columns. Differences are taken from the first.
    shown: Vec<Slot>,
    row: usize,
    pub layer: Layer,
}

impl Compare {
    /// Starts with the scenario's first designs and the last one kept.
    pub(super) fn new(shelf: &Shelf) -> Self {
        let usable = |origin| {
            let entries = shelf.entries().iter();
            let entries = entries.filter(move |it| it.case.is_ok() && it.origin == origin);
            entries.map(|entry| Some(entry.name.clone()))
        };
        let last_kept = usable(Origin::Kept).next_back();
        Self {
            shown: usable(Origin::Scenario).take(3).chain(last_kept).collect(),
            row: 0,
            layer: Layer::Areas,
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

    pub(super) fn hide(&mut self, slot: &Slot) {
        self.shown.retain(|shown| shown != slot);
    }
}

impl App {
    /// Every design that can be compared.
    pub fn compare_slots(&self) -> Vec<Slot> {
        let entries = self.shelf.entries().iter();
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

    pub(super) fn compared_at_cursor(&self) -> Option<NamedCase> {
        match self.compare_slots().get(self.compare_row())? {
            None => Some(self.editor.current().clone()),
            slot => self.in_slot(slot),
        }
    }

    pub(super) fn offer_edits_for_comparison(&mut self) {
        if !self.has_unkept_edits() {
            self.compare.hide(&None);
        } else if !self.is_compared(&None) {
            self.compare.show_newest(None);
        }
    }

    pub(super) fn act_in_compare(&mut self, action: Action) {
        let (slots, row) = (self.compare_slots(), self.compare_row());
        let Some(slot) = slots.get(row) else { return };
        let entry = slot.as_ref().and_then(|name| self.shelf.get(name));
        let misfit = entry.and_then(|entry| entry.case.as_ref().err());
        let rows = match action {
            Action::Move(Direction::Up | Direction::Left) => -1,
            Action::Move(_) => 1,
            Action::Jump(rows) => rows,
            _ => 0,
        };
        self.compare.row = moved(row, rows, slots.len());
        match (action, misfit) {
            (Action::Remove, _) => match entry.filter(|entry| entry.origin != Origin::Scenario) {
                Some(entry) => self.dialog = Some(Dialog::Delete(entry.name.clone())),
                None => self.warn("Only designs that you kept can be deleted."),
            },
            (Action::Toggle | Action::Open, Some(why)) => {
                self.warn(format!("It does not fit the scenario: {why}"));
            }
            (Action::Open, None) => self.open_in_explore(self.on_screen()),
            (Action::Toggle, None) if self.is_compared(slot) => self.compare.hide(slot),
            (Action::Toggle, None) if self.compare.shown.len() == MOST_SHOWN => {
                self.warn("Four designs are the most that fit; hide one first.");
            }
            (Action::Toggle, None) => self.compare.shown.push(slot.clone()),
            _ => {}
        }
    }

    fn has_unkept_edits(&self) -> bool {
        self.shelf.name_of(self.case()).is_none()
    }

    fn in_slot(&self, slot: &Slot) -> Option<NamedCase> {
        match slot {
            Some(name) => Some(self.shelf.get(name)?.case.clone().ok()?.named(name)),
            None => (self.has_unkept_edits()).then(|| self.case().clone().named(self.title())),
        }
    }
}
