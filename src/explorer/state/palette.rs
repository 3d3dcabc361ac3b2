//! The command palette: every action by name, with the key that would have done it.

use super::picker::{Choice, Entry, Picker};
use super::{App, Dialog, Layer};
use crate::explorer::keys::{Action, SECTIONS, View};

pub fn fleet_commands() -> [Entry; 3] {
    [
        ("add a fleet", Action::AddFleet),
        ("rename a fleet", Action::RenameFleet),
        ("remove a fleet", Action::RemoveFleet),
    ]
    .map(|(name, action)| Entry::new(name, Choice::Command(action, None)))
}

pub fn open(app: &mut App) {
    let mut sections = Vec::from_iter(SECTIONS);
    // Getting around is the least likely to be looked for.
    sections.rotate_left(1);
    sections.sort_by_key(|section| match section.view {
        Some(view) if view == app.view => 0,
        None => 1,
        Some(_) => 2,
    });
    let mut entries = Vec::new();
    for section in sections {
        for binding in section.bindings {
            let Some(action) = binding.only_action().filter(|&it| it != Action::Palette) else {
                continue;
            };
            let note = match section.view.filter(|&view| view != app.view) {
                Some(view) => format!("{} in {}", binding.label, view.name()),
                None => binding.label.into(),
            };
            entries
                .push(Entry::new(binding.help, Choice::Command(action, section.view)).note(note));
        }
    }
    let command = |name: String, action| Entry::new(name, Choice::Command(action, None));
    for (view, key) in View::ALL.into_iter().zip(1..) {
        entries.push(
            command(format!("view: {}", view.name()), Action::Show(view)).note(key.to_string()),
        );
    }
    for (index, layer) in Layer::all(app.scenario()).into_iter().enumerate() {
        entries.push(
            command(format!("layer: {}", layer.name()), Action::ShowLayer(index))
                .about(layer.about()),
        );
    }
    for time in app
        .case()
        .variant
        .times_of_day()
        .into_iter()
        .filter(|_| app.case().variant.has_periods())
    {
        entries.push(command(
            format!("period: {}", app.case().variant.period_name(time)),
            Action::ShowPeriod(time),
        ));
    }
    entries.extend(fleet_commands());
    entries.push(command(
        "what the measures and marks mean".into(),
        Action::Glossary,
    ));
    app.dialog = Some(Dialog::Pick(Picker::new("Commands", "do it", entries)));
}
