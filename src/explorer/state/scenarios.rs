//! Opening another scenario without leaving.

use std::path::PathBuf;

use super::dialog::Purpose;
use super::field::Suggestions;
use super::picker::{Choice, Entry, Picker};
use super::{App, Dialog, Field, Form};
use crate::explorer::worker::{FileJob, Job};
use crate::formats::ScenarioSource;

impl App {
    pub(super) fn pick_scenario(&mut self) {
        let open = self.case().variant.source();
        let entry = |source: &ScenarioSource| {
            Entry::new(source.key(), Choice::Scenario(Some(source.key().into())))
                .about(source.about())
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
        self.dialog = Some(Dialog::Pick(picker));
    }

    pub(super) fn ask_for_scenario_path(&mut self) {
        let field = Field::text("path", "", "a YAML file, or a folder with scenario.yaml");
        let form = Form::new(
            "Open a scenario",
            "open",
            vec![field.suggesting(Suggestions::SCENARIOS)],
        );
        self.open_form(Purpose::ScenarioPath, form);
    }

    pub(super) fn open_scenario(&mut self, scenario: PathBuf) {
        self.tell(format!("Opening {}…", scenario.display()));
        // The last edit must be in the disk's queue before the scenario goes.
        self.schedule_saving();
        self.jobs.push(Job::Files(FileJob::Open {
            scenario,
            state_home: self.saving.home.clone(),
            leaving: self.case().variant.source().key().into(),
        }));
    }
}
