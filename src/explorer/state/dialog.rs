//! What can lie over a view and take its keys.

use std::rc::Rc;

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::picker::{Choice, Picker};
use super::{App, Form, Request, Sheet, drawing, finder, keeping, moved, scenarios, suggestions};

use crate::explorer::help::Help;
use crate::explorer::keys::{self, Action, View};
use crate::explorer::map::Direction;
use crate::scenario::ZoneId;

#[derive(Clone)]
pub enum Dialog {
    /// With the line that it is scrolled to.
    Help(usize),
    Sheet(Sheet, usize),
    /// The zone at the cursor, in detail.
    Zone,
    Find(Finder),
    Pick(Picker),
    /// Asks before deleting the kept design with this name.
    Delete(String),
    Form(Form),
    /// The list of a form's field, which returns to the form.
    FieldList(Box<Picker>, Form),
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

    pub(super) fn open_form(
        &mut self,
        form: Form,
        submit: impl Fn(&mut App, &Form) -> Result<(), String> + 'static,
    ) {
        self.dialog = Some(Dialog::Form(Form {
            submit: Rc::new(submit),
            ..form
        }));
    }

    /// Shows an objection in the form that it is to, so that nothing typed is lost.
    pub(super) fn object(&mut self, form: &Form, why: impl ToString) {
        let error = Some(why.to_string());
        match self.dialog {
            None => {
                self.dialog = Some(Dialog::Form(Form {
                    error,
                    ..form.clone()
                }))
            }
            Some(_) => self.warn(why.to_string()),
        }
    }
}

pub fn press(app: &mut App, dialog: Dialog, key: KeyEvent) -> Option<Request> {
    let action = keys::action(key.into(), View::Explore);
    let rows = match action {
        Some(Action::Move(Direction::Up)) => -1,
        Some(Action::Move(Direction::Down)) => 1,
        Some(Action::Jump(rows)) => rows,
        _ => 0,
    };
    match (dialog, key.code) {
        (Dialog::Find(finder), _) => finder::press(app, finder, key),
        (Dialog::FieldList(picker, form), _) => press_in_list(app, picker, form, key),
        (_, KeyCode::Esc) => {}
        (Dialog::Form(form), _) => press_in_form(app, form, key),
        (Dialog::Pick(picker), KeyCode::Enter) => return choose(app, picker),
        (Dialog::Pick(mut picker), _) => {
            picker.press(key);
            app.dialog = Some(Dialog::Pick(picker));
        }
        (Dialog::Delete(name), KeyCode::Enter | KeyCode::Char('y')) => keeping::delete(app, &name),
        (Dialog::Help(line), KeyCode::Tab) => {
            let help = app.help();
            let words = help.glossary_row.min(help.overflow);
            app.dialog = Some(Dialog::Help(if line < words { words } else { 0 }));
        }
        (Dialog::Help(line), _) if rows != 0 => {
            app.dialog = Some(Dialog::Help(moved(line, rows, app.help().overflow + 1)));
        }
        (Dialog::Sheet(sheet, line), _) if rows != 0 => {
            let overflow = sheet
                .lines(app)
                .len()
                .saturating_sub(usize::from(app.screen().body.height.saturating_sub(2)));
            app.dialog = Some(Dialog::Sheet(sheet, moved(line, rows, overflow + 1)));
        }
        (Dialog::Zone, _)
            if matches!(
                action,
                Some(Action::Move(_) | Action::Toggle | Action::NextPeriod)
            ) =>
        {
            app.dialog = Some(Dialog::Zone);
            return app.act(action?);
        }
        (Dialog::Delete(_), code) if code != KeyCode::Char('q') => {}
        (_, KeyCode::Enter) | (Dialog::Help(_), KeyCode::Char('?')) => {}
        // Any other key closes the dialog and does what it always does.
        _ => return app.act(keys::action(key.into(), app.view)?),
    }
    None
}

fn press_in_form(app: &mut App, mut form: Form, key: KeyEvent) {
    if key.code == KeyCode::Enter {
        if let Err(why) = (form.submit)(app, &form) {
            app.object(&form, why);
        }
    } else if form.list_key() == Some(key.code) {
        let list = suggestions::list_for(&form.fields[form.row]);
        app.dialog = Some(Dialog::FieldList(Box::new(list), form));
    } else {
        form.press(key);
        app.dialog = Some(Dialog::Form(form));
    }
}

fn press_in_list(app: &mut App, mut picker: Box<Picker>, mut form: Form, key: KeyEvent) {
    match (key.code, picker.picked().map(|entry| &entry.choice)) {
        (KeyCode::Enter, Some(Choice::Text(text))) => suggestions::put(&mut form, text),
        (KeyCode::Enter | KeyCode::Esc, _) => {}
        _ => {
            picker.press(key);
            return app.dialog = Some(Dialog::FieldList(picker, form));
        }
    }
    app.dialog = Some(Dialog::Form(form));
}

fn choose(app: &mut App, picker: Picker) -> Option<Request> {
    match picker.picked().map(|entry| entry.choice.clone()) {
        Some(Choice::Command(action, view)) => {
            app.show(view.unwrap_or(app.view));
            return app.act(action);
        }
        Some(Choice::Group(group)) => drawing::take_or_drop_group(app, group),
        Some(Choice::Scenario(Some(key))) => scenarios::open(app, key.into()),
        Some(Choice::Scenario(None)) => scenarios::ask_for_path(app),
        Some(Choice::Text(_)) | None => app.dialog = Some(Dialog::Pick(picker)),
    }
    None
}
