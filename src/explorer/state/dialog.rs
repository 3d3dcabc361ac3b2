//! What can lie over a view and take its keys.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::picker::{Choice, Picker};
use super::{App, Form, Request, moved, suggestions};
use crate::explorer::case::{Case, NamedCase};
use crate::explorer::help::Help;
use crate::explorer::keys::{self, Action, View};
use crate::explorer::map::Direction;
use crate::scenario::ZoneId;

#[derive(Clone)]
pub enum Dialog {
    /// With the line that it is scrolled to.
    Help(usize),
    /// The zone at the cursor, in detail.
    Zone,
    Find(Finder),
    Pick(Picker),
    /// Asks before deleting the kept design with this name.
    Delete(String),
    Form(Purpose, Form),
    /// The list of a form's field, which returns to the form.
    FieldList(Box<Picker>, Purpose, Form),
}

/// What a form is for. One that writes has the existing path that the user has been warned of.
#[derive(Clone)]
pub enum Purpose {
    Keep(NamedCase),
    Write(NamedCase, Option<PathBuf>),
    /// For the GeoJSON at this path.
    Boundaries(NamedCase, PathBuf),
    SaveScenario(Option<PathBuf>),
    Parameters,
    AddFleet,
    RenameFleet,
    RemoveFleet,
    Search,
    /// With the design that was on screen.
    Sweep(Case),
    Plan,
    ScenarioPath,
}

#[derive(Clone)]
pub struct Finder {
    pub input: Input,
    /// The best first.
    pub matches: Vec<ZoneId>,
    /// Where Esc puts the cursor back.
    pub(super) before: ZoneId,
}

impl App {
    pub fn help(&self) -> Help {
        Help::new(self.view, self.scenario(), self.size)
    }

    pub(super) fn open_form(&mut self, purpose: Purpose, form: Form) {
        self.dialog = Some(Dialog::Form(purpose, form));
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
            (Dialog::FieldList(picker, purpose, form), _) => {
                self.press_in_list(picker, purpose, form, key)
            }
            (_, KeyCode::Esc) => {}
            (Dialog::Form(purpose, form), _) => self.press_in_form(purpose, form, key),
            (Dialog::Pick(picker), KeyCode::Enter) => return self.choose(picker),
            (Dialog::Pick(mut picker), _) => {
                picker.press(key);
                self.dialog = Some(Dialog::Pick(picker));
            }
            (Dialog::Delete(name), KeyCode::Enter | KeyCode::Char('y')) => self.delete(&name),
            (Dialog::Help(line), KeyCode::Tab) => {
                let help = self.help();
                let words = help.glossary_row.min(help.overflow);
                self.dialog = Some(Dialog::Help(if line < words { words } else { 0 }));
            }
            (Dialog::Help(line), _) if rows != 0 => {
                self.dialog = Some(Dialog::Help(moved(line, rows, self.help().overflow + 1)));
            }
            (Dialog::Zone, _)
                if matches!(
                    action,
                    Some(Action::Move(_) | Action::Toggle | Action::NextPeriod)
                ) =>
            {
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

    fn press_in_form(&mut self, purpose: Purpose, mut form: Form, key: KeyEvent) {
        if key.code == KeyCode::Enter {
            self.submit(purpose, form);
        } else if form.list_key() == Some(key.code) {
            let list = suggestions::list_for(&form.fields[form.row]);
            self.dialog = Some(Dialog::FieldList(Box::new(list), purpose, form));
        } else {
            form.press(key);
            self.open_form(purpose, form);
        }
    }

    fn press_in_list(
        &mut self,
        mut picker: Box<Picker>,
        purpose: Purpose,
        mut form: Form,
        key: KeyEvent,
    ) {
        match (key.code, picker.picked().map(|entry| &entry.choice)) {
            (KeyCode::Enter, Some(Choice::Text(text))) => suggestions::put(&mut form, text),
            (KeyCode::Enter | KeyCode::Esc, _) => {}
            _ => {
                picker.press(key);
                return self.dialog = Some(Dialog::FieldList(picker, purpose, form));
            }
        }
        self.open_form(purpose, form);
    }

    fn choose(&mut self, picker: Picker) -> Option<Request> {
        match picker.picked().map(|entry| entry.choice.clone()) {
            Some(Choice::Command(action, view)) => {
                self.show(view.unwrap_or(self.view));
                return self.act(action);
            }
            Some(Choice::Group(group)) => self.take_or_drop_group(group),
            Some(Choice::Scenario(Some(key))) => self.open_scenario(key.into()),
            Some(Choice::Scenario(None)) => self.ask_for_scenario_path(),
            Some(Choice::Text(_)) | None => self.dialog = Some(Dialog::Pick(picker)),
        }
        None
    }

    fn submit(&mut self, mut purpose: Purpose, mut form: Form) {
        let (entry, queued) = (form.fields[0].entry(), self.jobs.len());
        let outcome = match &mut purpose {
            Purpose::Keep(named) => self.keep(&named.case, entry),
            Purpose::Write(named, warned) => self.write(named, entry, warned),
            Purpose::Boundaries(named, path) => self.write_with_boundaries(named, path, entry),
            Purpose::SaveScenario(warned) => self.save_scenario(entry, warned),
            Purpose::Parameters => self.change_parameters(&form),
            Purpose::AddFleet => self.add_fleet(&form),
            Purpose::RenameFleet => self.rename_fleet(&form),
            Purpose::RemoveFleet => self.remove_fleet(&form),
            Purpose::Search => self.start_search_from(&form),
            Purpose::Sweep(case) => self.start_sweep_from(&form, case),
            Purpose::Plan => self.start_plan_from(&form),
            Purpose::ScenarioPath => {
                suggestions::path_in(entry).map(|path| self.open_scenario(path))
            }
        };
        match outcome {
            Ok(()) if self.jobs.len() > queued => self.unconfirmed = Some((purpose, form)),
            Ok(()) => {}
            Err(error) => {
                form.error = Some(error);
                self.open_form(purpose, form);
            }
        }
    }

    /// Shows a worker's objection in the form that it came from, so that nothing typed is lost.
    pub(super) fn reopen_form(&mut self, is_source: fn(&Purpose) -> bool, error: String) {
        match self.unconfirmed.take_if(|(purpose, _)| is_source(purpose)) {
            Some((purpose, mut form)) if self.dialog.is_none() => {
                form.error = Some(error);
                self.open_form(purpose, form);
            }
            _ => self.warn(error),
        }
    }
}
