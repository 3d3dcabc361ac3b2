//! What lies over a view.

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use super::{form, zone_detail};
use crate::explorer::help::{self, Item};
use crate::explorer::layout::{Screen, Window, cut_bottom, cut_left, cut_right};
use crate::explorer::state::{App, Dialog, Finder, Picker};
use crate::report::number;

pub fn draw(app: &App, canvas: &mut Canvas, screen: &Screen) {
    match &app.dialog {
        None => {}
        Some(Dialog::Help(line)) => show_help(app, canvas, screen, *line),
        Some(Dialog::Zone) => {
            // Beside the map, so that the cursor can still be seen to move.
            let panels = app.explore_panels();
            let area = panels.table.union(panels.welfare);
            canvas.clear(area);
            zone_detail::draw(app, canvas, area);
        }
        Some(Dialog::Find(finder)) => find(canvas, screen.message, finder),
        Some(Dialog::Scenarios(picker)) => scenarios(canvas, screen.body, picker),
        Some(Dialog::Delete(name)) => {
            let inner = popup(canvas, screen.body, (56, 4), Panel::new("Delete"));
            canvas.prose(inner, &format!("Delete {name} for good?"), Style::new());
        }
        Some(Dialog::Form(_, fields)) => form::draw(canvas, screen.body, fields),
    }
}

/// A panel in the middle of `over`. Returns the room inside it, less a margin at the sides.
pub fn popup(canvas: &mut Canvas, over: Rect, (width, height): (u16, u16), panel: Panel) -> Rect {
    // Slivers of the view at its sides would only be clutter.
    let width = if width + 12 > over.width {
        over.width
    } else {
        width
    };
    let height = height.min(over.height);
    let x = over.x + (over.width - width) / 2;
    let area = Rect::new(x, over.y + (over.height - height) / 2, width, height);
    canvas.clear(area.outer(Margin::new(1, 0)).intersection(over));
    canvas
        .panel(area, panel.focused(true))
        .inner(Margin::new(1, 0))
}

fn show_help(app: &App, canvas: &mut Canvas, screen: &Screen, scrolled: usize) {
    let over = screen.header.union(screen.message);
    let keys = help::key_rows(app.view)
        .into_iter()
        .map(|[left, right]| (left, Some(right)));
    let rows: Vec<_> = keys
        .chain(help::GLOSSARY.map(|item| (item, None)))
        .collect();
    let overflow = help::overflow(app.view, app.size);
    let more = if scrolled < overflow {
        "↓ what the words mean"
    } else {
        ""
    };
    let panel = Panel::new("Help").footer(more);
    let inner = popup(canvas, over, (82, rows.len() as u16 + 2), panel);
    let line = |item, width: usize| match item {
        Item::Blank => Line::default(),
        Item::Title(title) => Line::from(title.bold()),
        Item::Entry(key, meaning) => {
            let key = Span::styled(format!("{key:<width$}"), app.theme.key());
            Line::from(vec![key, meaning.into()])
        }
    };
    for (mut place, &(left, right)) in inner.rows().zip(&rows[scrolled.min(overflow)..]) {
        if let Some(right) = right {
            canvas.line(cut_right(&mut place, inner.width / 2), line(right, 8));
        }
        canvas.line(place, line(left, if right.is_some() { 7 } else { 10 }));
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
    form::input_line(canvas, area, &finder.input, Style::new());
}

fn scenarios(canvas: &mut Canvas, over: Rect, picker: &Picker) {
    let rows = picker.scenarios.len() + 1;
    let mut inner = popup(
        canvas,
        over,
        (72, rows as u16 + 8),
        Panel::new("Open a scenario"),
    );
    let about = cut_bottom(&mut inner, 5);
    let picked = picker.scenarios.get(picker.row);
    let prose = picked.map_or("A scenario of your own, by its path.", |(_, about)| about);
    canvas.prose(about, prose, canvas.theme.faint());
    let listing = Listing {
        columns: vec![Column::text("", 10)],
        window: Window::page(rows, inner.height, Some(picker.row)),
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        let key = picker.scenarios.get(row).map(|(key, _)| key.as_str());
        vec![key.unwrap_or("another…").into()]
    });
}
