//! The Compare view: a column for each design, with its map over its measures.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::compare_rows::Columns;
use super::compare_table::{self, Row};
use super::shading::Shading;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use super::{map_panel, ranges};
use crate::explorer::case::NamedCase;
use crate::explorer::design_list::Origin;
use crate::explorer::layout::{Window, cut_bottom, cut_left, padded};
use crate::explorer::map::Map;
use crate::explorer::state::{App, Page};
use crate::report::layers::{Layer, Subject};
use crate::report::{measures, names, sentence};
use crate::scenario::Zone;

/// The rows that the maps keep however long the table is.
const LEAST_MAP_ROWS: u16 = 7;

pub fn draw(app: &App, canvas: &mut Canvas, mut body: Rect) -> String {
    let designs = app.compared();
    let Some(first) = designs.first() else {
        list(app, canvas, cut_left(&mut body, 28));
        let inner = canvas.panel(body, Panel::new("Compare"));
        canvas.line(inner, " Space shows the design at the cursor.");
        return hint(app);
    };
    let subjects: Vec<Subject> = (designs.iter())
        .map(|named| Subject {
            scenario: named.case.scenario(),
            design: &named.case.design,
            solved: app.solution_at(&named.case, app.time),
            reference: app.solution_at(&first.case, app.time),
            fleet: app.fleet_in(&named.case),
        })
        .collect();
    let (label_width, width) = widths(body.width, &subjects);
    let columns = Columns {
        app,
        designs: &designs,
        subjects: &subjects,
        label_width: label_width - 2,
        width: width.saturating_sub(2),
    };
    let (rows, words) = rows(&columns, body);
    let table_rows = (rows.len() + words.len()) as u16 + 2;
    let [top, table] = Layout::vertical([Fill(1), Length(table_rows)]).areas(body);
    let [side, maps] = Layout::horizontal([Length(label_width), Fill(1)]).areas(top);
    list(app, canvas, side);
    draw_maps(app, canvas, maps, width, &designs, &subjects);
    let panel = Panel::tabs(
        app.theme,
        app.compare_pages()
            .into_iter()
            .map(|it| (it.name(), it == app.compare.page)),
    );
    let panel = panel.about(format!("differences from {}", first.name));
    let panel = panel.aside(canvas.faint(format!("maps: {}", app.compare.layer.name())));
    let mut inner = canvas.panel(table, panel.footer(map_panel::caveat(app, table)));
    canvas.lines(padded(cut_bottom(&mut inner, words.len() as u16)), words);
    compare_table::draw(canvas, inner, &rows, label_width, width);
    hint(app)
}

/// Of the labels and of each design's column. Labels give way until the longest figure fits.
fn widths(whole: u16, subjects: &[Subject]) -> (u16, u16) {
    let count = subjects.len().max(2) as u16;
    let solved = subjects.iter().filter_map(|it| it.solved);
    let longest = solved
        .map(|it| measures::CONSUMER_SURPLUS.show(&it.measures).len())
        .max();
    let usual = match whole {
        ..110 if count > 3 => 20,
        ..110 => 23,
        _ => 28,
    };
    let left = whole.saturating_sub(count * (longest.unwrap_or(0).min(30) as u16 + 3));
    let width = (whole - usual.min(left).max(12)) / count;
    (whole - width * count, width)
}

/// The page's rows, and the sentences under them. A tall screen has all pages at once.
fn rows(columns: &Columns, body: Rect) -> (Vec<Row>, Vec<Line<'static>>) {
    let app = columns.app;
    let most = usize::from(body.height - LEAST_MAP_ROWS - 2);
    match app.compare.page {
        Page::Measures => {
            let room = usize::from(body.height / 2).saturating_sub(2).max(8);
            let (mut rows, groups) = (columns.measures(), columns.groups(most));
            if rows.iter().filter(|it| it.priority <= 6).count() + groups.len() <= room {
                rows.extend(groups);
            }
            (compare_table::most_needed(rows, room), Vec::new())
        }
        Page::Groups => (columns.groups(most), Vec::new()),
        Page::Ranges => {
            let words = ranges::sentences(app, body.width - 4, most / 2);
            (
                compare_table::most_needed(ranges::rows(columns), most - words.len()),
                words,
            )
        }
    }
}

fn draw_maps(
    app: &App,
    canvas: &mut Canvas,
    mut area: Rect,
    width: u16,
    designs: &[NamedCase],
    subjects: &[Subject],
) {
    let (layer, legend) = (app.compare.layer, cut_bottom(&mut area, 1));
    let (mut entries, mut outline) = (Vec::new(), None);
    for (named, &subject) in designs.iter().zip(subjects) {
        let shading = Shading::of(layer, subject, subjects);
        let picture = canvas.panel(cut_left(&mut area, width), Panel::new(&named.name));
        let map = Map {
            outline: subject
                .fleet
                .and_then(|it| subject.design.area(it))
                .filter(|_| layer != Layer::Areas && picture.height >= 12),
            ..map_panel::map(app, &shading)
        };
        map.draw(picture, &mut canvas.buffer);
        outline = outline.or(map.outline.map(|_| map.outline_sample(picture)));
        let new = shading
            .legend
            .into_iter()
            .filter(|entry| !entries.contains(entry));
        entries.extend(new.collect::<Vec<_>>());
    }
    if designs.len() == 1 {
        let inner = canvas.panel(area, Panel::default());
        let advice = "Space shows another design here; s keeps one for later.";
        canvas.prose(padded(inner), advice, app.theme.faint());
    }
    map_panel::legend(canvas, legend, &entries, outline);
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
        let entry = slots[row].as_ref().and_then(|name| app.designs.get(name));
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
    let (origin, case) = match slot.and_then(|name| app.designs.get(&name)) {
        None => ("Not kept yet", Ok(app.case())),
        Some(entry) => match entry.origin {
            Origin::Scenario => ("From the scenario", entry.case.as_ref()),
            Origin::Kept => ("Kept", entry.case.as_ref()),
            Origin::Unfinished => ("Left unfinished", entry.case.as_ref()),
        },
    };
    match case {
        Err(_) => "It does not fit the scenario as that now is; Enter says why.".into(),
        Ok(case) if !case.is_whole() => {
            format!("{origin}: a draft, with an area that is empty or in pieces.")
        }
        Ok(case) if case.variant.settings().is_empty() => {
            let (scenario, design) = (case.scenario(), &case.design);
            let is_named = |zone: &Zone| !(zone.name.is_empty() && zone.group.is_empty());
            match scenario.city.zones().iter().any(is_named) {
                true => format!("{origin}: {}", sentence::design_in_words(scenario, design)),
                false => format!("{origin}. {}", names::design(scenario, design, 30)),
            }
        }
        Ok(case) => format!("{origin}, with {}", case.variant.describe_settings()),
    }
}
