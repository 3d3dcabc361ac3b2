//! The Compare view: a column for each design, with its map over its measures.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::compare_rows::{self, Row};
use super::map_panel;
use super::shading::Shading;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use crate::explorer::case::NamedCase;
use crate::explorer::layout::{Window, cut_bottom, cut_left, cut_right};
use crate::explorer::shelf::Origin;
use crate::explorer::state::{App, Subject};
use crate::report::names;

pub fn draw(app: &App, canvas: &mut Canvas, mut body: Rect) -> String {
    let designs = app.compared();
    let label_width = match body.width {
        ..110 if designs.len() > 3 => 20,
        ..110 => 23,
        _ => 28,
    };
    let Some(first) = designs.first() else {
        list(app, canvas, cut_left(&mut body, label_width));
        let inner = canvas.panel(body, Panel::new("Compare"));
        canvas.line(inner, " Space shows the design at the cursor.");
        return hint(app);
    };
    let solved = |named: &NamedCase| app.solutions.get(&named.case).map(|it| &**it);
    let subjects: Vec<Subject> = (designs.iter())
        .map(|named| Subject {
            case: &named.case,
            solved: solved(named),
            reference: solved(first),
        })
        .collect();
    let column_width = (body.width - label_width) / designs.len().max(2) as u16;
    let room = (body.height / 2).saturating_sub(2).max(8);
    let rows = compare_rows::rows(app, &subjects, column_width.saturating_sub(2), room);
    let table = cut_bottom(&mut body, rows.len() as u16 + 2);
    list(app, canvas, cut_left(&mut body, label_width));
    let legend = cut_bottom(&mut body, 1);
    let mut entries = Vec::new();
    for (named, &subject) in designs.iter().zip(&subjects) {
        let shading = Shading::of(app.compare.layer, subject, app.explore.fleet, &subjects);
        let picture = canvas.panel(cut_left(&mut body, column_width), Panel::new(&named.name));
        map_panel::map(app, &shading).draw(picture, &mut canvas.buffer);
        let new = shading
            .legend
            .into_iter()
            .filter(|entry| !entries.contains(entry));
        entries.extend(new.collect::<Vec<_>>());
    }
    if designs.len() == 1 {
        let inner = canvas.panel(body, Panel::default());
        let advice = " Space shows another design here; s keeps one for later.";
        canvas.prose(inner, advice, app.theme.faint());
    }
    map_panel::legend(canvas, legend, &entries);
    let panel = Panel::new("Measures").about(format!("differences from {}", first.name));
    let panel = panel.aside(canvas.faint(format!("maps: {}", app.compare.layer.name())));
    let inner = canvas.panel(table, panel);
    measures(canvas, inner, rows, label_width, column_width);
    hint(app)
}

fn measures(canvas: &mut Canvas, area: Rect, rows: Vec<Row>, label_width: u16, column_width: u16) {
    for (mut place, row) in area.rows().zip(rows) {
        cut_left(&mut place, 1);
        canvas.line(cut_left(&mut place, label_width - 2), row.label);
        for cell in row.cells {
            let mut column = cut_left(&mut place, column_width);
            cut_right(&mut column, 2);
            // In a very wide column the figures stay under the middle of their map.
            let excess = column.width.saturating_sub(compare_rows::WIDEST);
            cut_left(&mut column, excess / 2);
            cut_right(&mut column, excess / 2);
            canvas.line(column, cell.right_aligned());
        }
    }
}

fn list(app: &App, canvas: &mut Canvas, area: Rect) {
    let slots = app.compare_slots();
    let place = canvas.faint(format!("{}/{}", app.compare_row() + 1, slots.len()));
    let inner = canvas.panel(area, Panel::new("Designs").aside(place).focused(true));
    let listing = Listing {
        columns: vec![Column::text("", 8)],
        window: Window::page(slots.len(), inner.height, Some(app.compare_row())),
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        let entry = slots[row].as_ref().and_then(|name| app.shelf.get(name));
        let tick = match entry {
            Some(entry) if entry.case.is_err() => Span::styled("[!] ", app.theme.warning()),
            _ if app.is_compared(&slots[row]) => Span::styled("[x] ", app.theme.key()),
            _ => Span::styled("[ ] ", app.theme.faint()),
        };
        vec![Line::from(vec![
            tick,
            slots[row].clone().unwrap_or_else(|| app.title()).into(),
        ])]
    });
}

/// Where the design at the cursor is from, and what it is.
fn hint(app: &App) -> String {
    let slot = app
        .compare_slots()
        .into_iter()
        .nth(app.compare_row())
        .flatten();
    let (origin, case) = match slot.and_then(|name| app.shelf.get(&name)) {
        None => ("Not kept yet", Ok(app.case())),
        Some(entry) => match entry.origin {
            Origin::Scenario => ("From the scenario", entry.case.as_ref()),
            Origin::Kept => ("Kept", entry.case.as_ref()),
            Origin::Unfinished => ("Left unfinished", entry.case.as_ref()),
        },
    };
    match case {
        Err(_) => "It does not fit the scenario as that now is; Enter says why.".into(),
        Ok(case) if case.world.settings.is_empty() => {
            format!(
                "{origin}. {}",
                names::design(case.scenario(), &case.design, 24)
            )
        }
        Ok(case) => format!("{origin}, with {}", case.world.describe_settings()),
    }
}
