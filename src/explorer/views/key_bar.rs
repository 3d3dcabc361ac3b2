//! The last line: the keys that are of most use just now.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, flow};
use crate::explorer::keys::{self, Action, Tool};
use crate::explorer::layout::{SideTable, cut_right, padded};
use crate::explorer::state::{App, Dialog, Form};

type Hint = (&'static str, &'static str);

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let mut area = padded(area);
    let entry = |(key, word): Hint| {
        Line::from(vec![
            Span::styled(key, app.theme.key()),
            " ".into(),
            word.into(),
        ])
    };
    let entries = match &app.dialog {
        None => {
            let always = flow(
                [(":", "more"), ("?", "help"), ("q", "quit")].map(entry),
                area.width,
                "  ",
            );
            canvas.lines(cut_right(&mut area, 22), always);
            cut_right(&mut area, 2);
            keys::bar(app.view, |action| is_of_use(app, action))
        }
        Some(dialog) => dialog_keys(dialog),
    };
    canvas.lines(area, flow(entries.into_iter().map(entry), area.width, "  "));
}

fn is_of_use(app: &App, action: Action) -> bool {
    let scenario = app.scenario();
    match action {
        Action::NextFleet => scenario.restricted_fleets().count() > 1,
        Action::NextClass => !scenario.rider_classes.is_empty(),
        Action::NextPeriod => app.case().variant.has_periods(),
        Action::NextTable => SideTable::all_of(scenario).len() > 1,
        Action::Draw(Tool::GroupAtCursor) => !scenario.city.groups().is_empty(),
        Action::Draw(Tool::Join) => app.draft.as_ref().is_some_and(|it| it.pieces.len() > 1),
        _ => true,
    }
}

fn dialog_keys(dialog: &Dialog) -> Vec<Hint> {
    let list = |verb| {
        vec![
            ("Enter", verb),
            ("↑↓", "choose"),
            ("type", "to narrow"),
            ("Esc", "cancel"),
        ]
    };
    match dialog {
        Dialog::Help(_) => vec![
            ("Esc", "close"),
            ("↑↓", "scroll"),
            ("Tab", "keys or words"),
            ("q", "quit"),
        ],
        Dialog::Sheet(..) => vec![("Esc", "close"), ("↑↓", "scroll"), ("q", "quit")],
        Dialog::Zone => vec![
            ("Esc", "close"),
            ("arrows", "move"),
            ("space", "add/remove"),
        ],
        Dialog::Find(_) => vec![
            ("Enter", "stay there"),
            ("↑↓", "other matches"),
            ("*", "take or drop all"),
            ("Esc", "cancel"),
        ],
        Dialog::Pick(picker) => list(picker.verb),
        Dialog::FieldList(picker, ..) => list(picker.verb),
        Dialog::Delete(_) => vec![("Enter", "delete"), ("Esc", "keep it")],
        Dialog::Form(form) => form_keys(form),
    }
}

fn form_keys(form: &Form) -> Vec<Hint> {
    let mut keys = vec![("Enter", form.verb), ("Esc", "cancel")];
    keys.extend((form.fields.len() > 1).then_some(("↑↓", "field")));
    keys.push(match form.takes_text() {
        true if form.is_fresh => ("type", "to replace"),
        true => ("type", "to edit"),
        false => ("←→", "choose"),
    });
    keys.extend(form.list_key().map(|key| {
        (
            if key == KeyCode::Tab { "Tab" } else { "/" },
            "pick from a list",
        )
    }));
    keys
}
