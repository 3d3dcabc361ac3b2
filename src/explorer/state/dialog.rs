//! What can lie over a view and take its keys.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::form::type_into;
use super::{App, Field, Form, Request, moved};
use crate::explorer::case::NamedCase;
use crate::explorer::help;
use crate::explorer::keys::{self, Action, View};
use crate::explorer::map::Direction;
use crate::explorer::theme::to_ascii;
use crate::explorer::worker::{Chore, Job};
use crate::formats::ScenarioSource;
use crate::scenario::{City, ZoneId};

#[derive(Clone)]
pub enum Dialog {
    /// With the line that it is scrolled to.
    Help(usize),
    /// The zone at the cursor, in detail.
    Zone,
    Find(Finder),
    Scenarios(Picker),
    /// Asks before deleting the kept design with this name.
    Delete(String),
    Form(Purpose, Form),
}

#[derive(Clone)]
pub enum Purpose {
    Keep(NamedCase),
    /// With the existing file that the user has been warned of.
    Write(NamedCase, Option<PathBuf>),
    Parameters,
    Search,
    Sweep,
    ScenarioPath,
}

#[derive(Clone)]
pub struct Finder {
    pub input: Input,
    /// The best first.
    pub matches: Vec<ZoneId>,
    /// Where Esc puts the cursor back.
    before: ZoneId,
}

#[derive(Clone)]
pub struct Picker {
    /// Each scenario's key and what it is about. One row more stands for a path to type.
    pub scenarios: Vec<(String, String)>,
    pub row: usize,
}

impl App {
    pub(super) fn start_finding(&mut self) {
        self.view = View::Explore;
        self.dialog = Some(Dialog::Find(Finder {
            input: Input::default(),
            matches: Vec::new(),
            before: self.explore.cursor,
        }));
    }

    pub(super) fn pick_scenario(&mut self) {
        let open = self.case().world.source();
        let describe = |source: &ScenarioSource| (source.key().into(), source.about().into());
        let mut scenarios: Vec<(String, String)> =
            ScenarioSource::bundled().iter().map(describe).collect();
        let row = scenarios.iter().position(|(key, _)| key == open.key());
        if row.is_none() {
            scenarios.insert(0, describe(open));
        }
        let row = row.unwrap_or(0);
        self.dialog = Some(Dialog::Scenarios(Picker { scenarios, row }));
    }

    pub(super) fn press_in_dialog(&mut self, dialog: Dialog, key: KeyEvent) -> Option<Request> {
        let action = keys::action(key.into(), View::Explore);
        let rows = match action {
            Some(Action::Move(Direction::Up)) => -1,
            Some(Action::Move(Direction::Down)) => 1,
            Some(Action::Jump(rows)) => rows,
            _ => 0,
        };
        match (dialog, key.code) {
            (Dialog::Find(finder), _) => self.press_in_finder(finder, key),
            (_, KeyCode::Esc) => {}
            (Dialog::Form(purpose, form), KeyCode::Enter) => self.submit(purpose, form),
            (Dialog::Form(purpose, mut form), _) => {
                form.press(key);
                self.dialog = Some(Dialog::Form(purpose, form));
            }
            (Dialog::Delete(name), KeyCode::Enter | KeyCode::Char('y')) => self.delete(&name),
            (Dialog::Help(line), _) if rows != 0 => {
                let positions = help::overflow(self.view, self.size) + 1;
                self.dialog = Some(Dialog::Help(moved(line, rows, positions)));
            }
            (Dialog::Scenarios(picker), KeyCode::Enter) => self.open_picked(&picker),
            (Dialog::Scenarios(mut picker), _) if rows != 0 => {
                picker.row = moved(picker.row, rows, picker.scenarios.len() + 1);
                self.dialog = Some(Dialog::Scenarios(picker));
            }
            (Dialog::Zone, _) if matches!(action, Some(Action::Move(_) | Action::Toggle)) => {
                self.dialog = Some(Dialog::Zone);
                return self.act(action?);
            }
            (Dialog::Delete(_), code) if code != KeyCode::Char('q') => {}
            (_, KeyCode::Enter) | (Dialog::Help(_), KeyCode::Char('?')) => {}
            // Any other key closes the dialog and does what it always does.
            _ => return self.act(keys::action(key.into(), self.view)?),
        }
        None
    }

    fn press_in_finder(&mut self, mut finder: Finder, key: KeyEvent) {
        let mut rows = 0;
        match key.code {
            KeyCode::Enter if finder.matches.is_empty() && !finder.input.value().is_empty() => {
                self.point_at(finder.before);
                return self.warn(format!("No zone matches \"{}\".", finder.input.value()));
            }
            KeyCode::Enter => return,
            KeyCode::Esc => return self.point_at(finder.before),
            KeyCode::Up | KeyCode::BackTab => rows = -1,
            KeyCode::Down | KeyCode::Tab => rows = 1,
            _ => {
                type_into(&mut finder.input, key);
                finder.matches = matches(&self.scenario().city, finder.input.value());
                self.point_at(finder.matches.first().copied().unwrap_or(finder.before));
            }
        }
        self.dialog = Some(Dialog::Find(finder));
        self.move_rows(rows);
    }

    fn submit(&mut self, mut purpose: Purpose, mut form: Form) {
        let entry = form.fields[0].entry();
        let outcome = match &mut purpose {
            Purpose::Keep(named) => self.keep(&named.case, entry),
            Purpose::Write(named, warned) => self.write(&named.case, entry, warned),
            Purpose::Parameters => self.change_parameters(&form),
            Purpose::Search => self.start_search_from(&form),
            Purpose::Sweep => self.start_sweep_from(&form),
            Purpose::ScenarioPath => path_in(entry).map(|path| self.open_scenario(path)),
        };
        if let Err(error) = outcome {
            form.error = Some(error);
            self.dialog = Some(Dialog::Form(purpose, form));
        }
    }

    fn open_picked(&mut self, picker: &Picker) {
        if let Some((key, _)) = picker.scenarios.get(picker.row) {
            return self.open_scenario(key.into());
        }
        let field = Field::text("path", "", "a YAML file, or a folder with scenario.yaml");
        let form = Form::new("Open a scenario", "open", vec![field]);
        self.dialog = Some(Dialog::Form(Purpose::ScenarioPath, form));
    }

    fn open_scenario(&mut self, scenario: PathBuf) {
        self.tell(format!("Opening {}…", scenario.display()));
        // The last edit must be in the disk's queue before the scenario goes.
        self.plan_saving();
        self.jobs.push(Job::Files(Chore::Open {
            scenario,
            state_home: self.saving.home.clone(),
            leaving: self.case().world.source().key().into(),
        }));
    }
}

/// A typed path, with `~` for the home folder as in a shell.
pub fn path_in(text: &str) -> Result<PathBuf, String> {
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        _ if text.is_empty() => Err("give a path".into()),
        (Some(rest), Some(home)) => Ok(home.join(rest)),
        _ => Ok(text.into()),
    }
}

/// The zones whose id or name holds the text, whatever its case and accents; closest first.
pub fn matches(city: &City, text: &str) -> Vec<ZoneId> {
    let fold = |text: &str| -> String {
        let plain = |c| Some(to_ascii(c)).filter(|&plain| plain != '?').unwrap_or(c);
        text.trim().to_lowercase().chars().map(plain).collect()
    };
    let wanted = fold(text);
    let closeness = |zone: ZoneId| {
        let (id, name) = (fold(&city.zone(zone).id), fold(&city.zone(zone).name));
        let tests = [
            id == wanted,
            name == wanted,
            name.starts_with(&wanted),
            id.starts_with(&wanted),
            name.contains(&wanted) || id.contains(&wanted),
        ];
        Some((tests.iter().position(|&passed| passed)?, zone))
    };
    let zones = city.zone_ids().filter(|_| !wanted.is_empty());
    let mut found: Vec<_> = zones.filter_map(closeness).collect();
    found.sort_unstable();
    found.into_iter().map(|(_, zone)| zone).collect()
}
