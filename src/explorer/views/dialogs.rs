//! What lies over a view.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, Panel, input_line};
use super::{form, help, picker, zone_detail};
use crate::explorer::layout::{Screen, cut_left, cut_right};
use crate::explorer::state::{App, Dialog, Finder, Sheet};
use crate::report::number;

pub fn draw(app: &App, canvas: &mut Canvas, screen: &Screen) {
    match &app.dialog {
        None => {}
        Some(Dialog::Help(line)) => help::draw(
            canvas,
            screen.header.union(screen.message),
            &app.help(),
            *line,
        ),
        Some(Dialog::Sheet(sheet, scrolled)) => {
            let lines = sheet.lines(app);
            let is_cut = lines.len() + 2 > scrolled + usize::from(screen.body.height);
            let panel = Panel::new(sheet.title()).footer(if is_cut { "↓ more" } else { "" });
            let inner = canvas.popup(
                screen.body,
                (Sheet::width(app) + 4, lines.len() as u16 + 2),
                panel,
            );
            canvas.lines(inner, lines.into_iter().skip(*scrolled).map(Line::from));
        }
        Some(Dialog::Zone) => {
            // Beside the map, so that the cursor can still be seen to move.
            let area = app.explore_panels().side;
            canvas.clear(area);
            zone_detail::draw(app, canvas, area);
        }
        Some(Dialog::Find(finder)) => find(canvas, screen.message, finder),
        Some(Dialog::Pick(list)) => picker::draw(canvas, screen.body, list),
        Some(Dialog::FieldList(list, ..)) => picker::draw(canvas, screen.body, list),
        Some(Dialog::Delete(name)) => {
            let inner = canvas.popup(screen.body, (56, 4), Panel::new("Delete"));
            canvas.prose(inner, &format!("Delete {name} for good?"), Style::new());
        }
        Some(Dialog::Form(fields)) => form::draw(canvas, screen.body, fields),
    }
}

fn find(canvas: &mut Canvas, mut area: Rect, finder: &Finder) {
    canvas.clear(area);
    let count = match finder.matches.len() {
        _ if finder.input.value().is_empty() => "a name or an id".into(),
        0 => "no match".into(),
        count => number::counted(count, "zone"),
    };
    canvas.line(cut_right(&mut area, 16), canvas.faint(count));
    canvas.line(
        cut_left(&mut area, 7),
        Span::styled(" Find:", canvas.theme.key()),
    );
    input_line(canvas, area, &finder.input, Style::new());
}
