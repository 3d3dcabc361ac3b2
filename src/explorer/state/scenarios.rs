//! Opening another scenario without leaving.

use std::path::PathBuf;

use super::field::Suggestions;
use super::picker::{Choice, Entry, Picker};
use super::{App, Dialog, Field, Form};
use crate::explorer::opening::Opening;
use crate::explorer::worker::Queue;
use crate::formats::ScenarioSource;

pub fn pick(app: &mut App) {
    let open = app.case().variant.source();
    let entry = |source: &ScenarioSource| {
        Entry::new(source.key(), Choice::Scenario(Some(source.key().into())))
            .about(source.about())
            .note(
                source
                    .successor()
                    .map(|it| format!("older; see {it}"))
                    .unwrap_or_default(),
            )
    };
    let mut entries: Vec<_> = ScenarioSource::bundled().iter().map(entry).collect();
    let row = entries.iter().position(|entry| entry.name == open.key());
    if row.is_none() {
        entries.insert(0, entry(open));
    }
    entries.push(
        Entry::new("another…", Choice::Scenario(None))
            .about("A scenario of your own, by its path."),
    );
    let mut picker = Picker::new("Open a scenario", "open", entries);
    (picker.row, picker.moves_by_letter) = (row.unwrap_or(0), true);
    app.dialog = Some(Dialog::Pick(picker));
}

pub fn ask_for_path(app: &mut App) {
    let mut form = Form::new("Open a scenario", "open");
    let field = Field::text("path", "", "a YAML file, or a folder with scenario.yaml");
    let path = form.add(field.suggesting(Suggestions::SCENARIOS), Field::path);
    app.open_form(form, move |app, form| {
        form.read(&path).map(|path| open(app, path))
    });
}

pub fn open(app: &mut App, scenario: PathBuf) {
    app.tell(format!("Opening {}…", scenario.display()));
    // The last edit must be in the disk's queue before the scenario goes.
    app.save_workspace();
    let (home, leaving) = (
        app.saving.home.clone(),
        app.case().variant.source().key().to_owned(),
    );
    let read = move || {
        let source = ScenarioSource::open(scenario)?;
        (source.key() != leaving)
            .then(|| Opening::of(source, home.as_deref()))
            .transpose()
    };
    app.when_done(Queue::Disk, read, |app, opened| match opened {
        Ok(Some(opening)) => app.switch_to(opening),
        Ok(None) => app.tell("That scenario is open already."),
        Err(why) => app.warn(format!("Not opened: {why}")),
    });
}
