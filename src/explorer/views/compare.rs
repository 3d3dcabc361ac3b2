//! The Compare view: a column for each design, with its map over its measures.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::shading::Shading;
use super::side_by_side::{self, Band, Widths, bands};
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, most_needed};
use super::{map_panel, ranges};
use crate::explorer::case::NamedCase;
use crate::explorer::design_list::Origin;
use crate::explorer::layout::{Window, cut_bottom, cut_left, map_height, padded};
use crate::explorer::map::Map;
use crate::explorer::state::{self, App, Page};
use crate::explorer::story;
use crate::report::layers::{Layer, Subject};
use crate::report::tables::side_by_side::FLEET_PRIORITY;
use crate::report::tables::{self, Side};
use crate::report::{Hours, measures};

/// The rows that the maps keep however long the table is.
const LEAST_MAP_ROWS: u16 = 7;
/// Of those that gain, and of those that lose.
const MOST_ZONES: usize = 4;
/// The least width of the labels, and of a design's column.
const NARROWEST: Widths = Widths {
    label: 16,
    column: 12,
};

pub fn draw(app: &App, canvas: &mut Canvas, mut body: Rect) -> String {
    let all = app.compared().cases;
    let designs = in_view(app, &all, body.width);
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
            solved: app.solutions.at(&named.case, app.time),
            reference: app.solutions.at(&first.case, app.time),
            fleet: app.fleet_in(&named.case),
            class: app.class(),
        })
        .collect();
    let widths = widths(body.width, &subjects);
    let pages = Page::all(app.scenario()).into_iter();
    let panel = Panel::tabs(
        app.theme,
        pages.map(|it| (it.name(), it == app.compare.page)),
    );
    let panel = panel.about(format!("changes from {}", first.name));
    let panel = panel.aside(canvas.faint(match all.len() - designs.len() {
        0 => format!(
            "maps: {}",
            map_panel::layer_title(app, state::Layer::Of(app.compare.layer))
        ),
        hidden => format!("↑↓ {hidden} more"),
    }));
    let panel = panel.footer(map_panel::caveat(app, body));
    let most = body.height - LEAST_MAP_ROWS - 2;
    if app.compare.page == Page::Ranges {
        let parts = ranges::parts(app, body.width - 4, most);
        let inner = canvas.panel(cut_bottom(&mut body, parts.height() + 2), panel);
        parts.draw(canvas, inner);
    } else {
        let rows = rows(app, &designs, widths, most);
        let inner = canvas.panel(cut_bottom(&mut body, rows.len() as u16 + 2), panel);
        side_by_side::draw(canvas, inner, &rows, widths);
    }
    list(app, canvas, cut_left(&mut body, widths.label));
    draw_maps(app, canvas, body, widths.column, &designs, &subjects);
    hint(app)
}

/// The first design, and the page of the others that holds the one at the cursor.
fn in_view(app: &App, all: &[NamedCase], width: u16) -> Vec<NamedCase> {
    let Some((first, others)) = all.split_first() else {
        return Vec::new();
    };
    let (room, at_cursor) = (
        (width - NARROWEST.label) / NARROWEST.column - 1,
        app.on_screen().case,
    );
    let page = Window::page(
        others.len(),
        room,
        others.iter().position(|it| it.case == at_cursor),
    );
    std::iter::once(first)
        .chain(page.rows.iter().map(|&it| &others[it]))
        .cloned()
        .collect()
}

/// Of the labels and of each design's column. Labels give way until the longest figure fits.
fn widths(whole: u16, subjects: &[Subject]) -> Widths {
    let count = subjects.len().max(2) as u16;
    let with_totals = subjects
        .iter()
        .filter(|it| !it.scenario.market().leads_with_coverage);
    let longest = with_totals
        .filter_map(|it| Some(measures::CONSUMER_SURPLUS.show(&it.solved?.measures).len()))
        .max();
    let left = whole.saturating_sub(count * (longest.unwrap_or(0).clamp(7, 30) as u16 + 3));
    let usual = if whole < 110 { 30 } else { 34 };
    let column = (whole - left.clamp(12, usual)) / count;
    Widths {
        label: whole - column * count,
        column,
    }
}

/// The page's rows, in at most `most`. A tall screen has the groups among the measures.
fn rows(app: &App, designs: &[NamedCase], widths: Widths, mut most: u16) -> Vec<Band> {
    let setups = Vec::from_iter(designs.iter().map(|it| it.case.variant.setup(app.time)));
    let sides = Vec::from_iter(designs.iter().zip(&setups).map(|(it, setup)| Side {
        name: &it.name,
        scenario: setup.scenario(),
        result: app.solutions.at(&it.case, app.time),
    }));
    let set = |table| bands(app.theme, &table, widths);
    let (limits, hours) = (app.coverage_limits(), Hours::default());
    let mut rows = match app.compare.page {
        Page::Groups => set(tables::side_by_side::coverage(&sides, &limits)),
        Page::Fleets => set(tables::side_by_side::fleets(&sides, hours)),
        // The maps keep the height that the city's shape asks for, up to half of the view.
        _ => {
            most = most.min(
                (most + LEAST_MAP_ROWS)
                    .saturating_sub(map_height(widths.column, &app.geometry))
                    .max(most * 2 / 3)
                    .max(10),
            );
            set(tables::side_by_side::summary(&sides, hours))
        }
    };
    if app.compare.page == Page::Measures {
        let with_segments = set(tables::side_by_side::summary_by_segment(
            &sides, hours, &limits,
        ));
        if with_segments
            .iter()
            .filter(|it| it.priority <= FLEET_PRIORITY)
            .count()
            + designs.len()
            < most.into()
        {
            rows = with_segments;
        }
        rows.extend(set(tables::winners::side_by_side(&sides, MOST_ZONES)));
        rows.extend(designs[1..].iter().map(|it| {
            Band::note(
                app.theme,
                &it.name,
                story::change(&designs[0].case, &it.case),
            )
        }));
    }
    most_needed(rows, most.into(), |it| it.priority)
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
        let state = match subject.solved {
            None => "solving",
            Some(solved) if !solved.measures.converged => "✗ failed",
            Some(_) => "",
        };
        let picture = canvas.panel(
            cut_left(&mut area, width),
            Panel::new(&named.name).footer(Span::styled(state, app.theme.warning())),
        );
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
    let cursor = app.compare.row(&slots);
    let place = canvas.faint(format!("{}/{}", cursor + 1, slots.len()));
    let inner = canvas.panel(area, Panel::new("Designs").aside(place).focused(true));
    let listing = Listing {
        columns: vec![Column::text("", 8)],
        window: Window::page(slots.len(), inner.height, Some(cursor)),
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        let entry = slots[row].as_ref().and_then(|name| app.designs.get(name));
        let tick = match entry {
            Some(entry) if entry.case.is_err() => Span::styled("[!] ", app.theme.warning()),
            _ if app.compare.is_shown(&slots[row]) => Span::styled("[x] ", app.theme.key()),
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
    let slots = app.compare_slots();
    let slot = slots.get(app.compare.row(&slots)).cloned().flatten();
    let (origin, case) = match slot.and_then(|name| app.designs.get(&name)) {
        None => ("Not kept yet", Ok(app.case())),
        Some(entry) => match entry.origin {
            Origin::Scenario => ("From the scenario", entry.case.as_ref()),
            Origin::Opened => ("Opened", entry.case.as_ref()),
            Origin::Kept => ("Kept", entry.case.as_ref()),
            Origin::Unfinished => ("Left unfinished", entry.case.as_ref()),
        },
    };
    match case {
        Err(_) => "It does not fit the scenario as that now is; Enter says why.".into(),
        Ok(case) if !case.is_whole() => {
            format!("{origin}: a draft, with an area that is empty or in pieces.")
        }
        Ok(case) if *case == app.today.case => {
            format!("{origin}. Other designs are described by what they change from it.")
        }
        Ok(case) => format!(
            "{origin}. Against {}: {}.",
            app.today.name,
            story::change(&app.today.case, case)
        ),
    }
}
