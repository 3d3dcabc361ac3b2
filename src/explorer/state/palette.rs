//! The command palette: every action by name, with the key that would have done it.

use super::picker::{Choice, Entry, Picker};
use super::{App, Dialog, Layer};
use crate::explorer::keys::{Action, SECTIONS, View};

impl App {
    pub(super) fn open_palette(&mut self) {
        let mut sections = Vec::from_iter(SECTIONS);
        // Getting around is the least likely to be looked for.
        sections.rotate_left(1);
        sections.sort_by_key(|section| match section.view {
            Some(view) if view == self.view => 0,
            None => 1,
            Some(_) => 2,
        });
        let mut entries = Vec::new();
        for section in sections {
            for binding in section.bindings {
                let Some(action) = binding.only_action().filter(|&it| it != Action::Palette) else {
                    continue;
                };
                let note = match section.view.filter(|&view| view != self.view) {
                    Some(view) => format!("{} in {}", binding.label, view.name()),
                    None => binding.label.into(),
                };
                entries.push(
                    Entry::new(binding.help, Choice::Command(action, section.view)).note(note),
                );
            }
        }
        let command = |name: String, action| Entry::new(name, Choice::Command(action, None));
        for (view, key) in View::ALL.into_iter().zip(1..) {
            entries.push(
                command(format!("view: {}", view.name()), Action::Show(view)).note(key.to_string()),
            );
        }
        for (index, layer) in Layer::all(self.scenario()).into_iter().enumerate() {
            entries.push(
                command(format!("layer: {}", layer.name()), Action::ShowLayer(index))
                    .about(layer.about()),
            );
        }
        for time in self
            .times_of_day()
            .into_iter()
            .filter(|_| self.has_periods())
        {
            entries.push(command(
                format!("period: {}", self.time_in_words(time)),
                Action::ShowPeriod(time),
            ));
        }
        entries.extend(fleet_commands());
        entries.push(command(
            "what the measures and marks mean".into(),
            Action::Glossary,
        ));
        self.dialog = Some(Dialog::Pick(Picker::new("Commands", "do it", entries)));
    }
}

pub fn fleet_commands() -> [Entry; 3] {
    [
        ("add a fleet", Action::AddFleet),
        ("rename a fleet", Action::RenameFleet),
        ("remove a fleet", Action::RemoveFleet),
    ]
    .map(|(name, action)| Entry::new(name, Choice::Command(action, None)))
}
