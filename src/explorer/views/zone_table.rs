//! The table of zones.

use ratatui::text::{Line, Span};

use super::shading::fleet_paint;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use crate::explorer::layout::ExplorePanels;
use crate::explorer::state::{App, Layer, Pane, Sort, zone_in_words};
use crate::report::{number, text};
use crate::scenario::ZoneId;

pub fn draw(app: &App, canvas: &mut Canvas, panels: &ExplorePanels) {
    let order = app.table_order();
    let window = app.table_window(&order);
    let focused = app.explore.pane == Pane::Table;
    let place = window.cursor.map_or(0, |row| row + 1);
    let panel = Panel::new("Zones")
        .about(order_in_words(app))
        .lit(app.theme, focused);
    let panel = panel.aside(canvas.faint(format!("{place} of {}", order.len())));
    let inner = canvas.panel(panels.table, panel.footer(without_taxis(app)));
    let listing = Listing {
        columns: columns(app, inner.width),
        window,
        highlight: if focused {
            Highlight::Bar
        } else {
            Highlight::Cursor
        },
    };
    let last = app.last_column();
    listing.draw(canvas, inner, |row| {
        let zone = order[row];
        let record = app.scenario().city.zone(zone);
        let mut cells = vec![
            Line::raw(&record.id),
            Line::raw(&record.name),
            areas(app, zone),
        ];
        cells.extend(results(app, zone).map(Line::from));
        cells.push(last_cell(app, zone, last[zone.index()]).into());
        cells
    });
}

/// They wait longest of all, but listed first they would fill the table.
fn without_taxis(app: &App) -> Span<'static> {
    let (city, solved) = (&app.scenario().city, app.subject().solved);
    let is_unserved = |zone: &ZoneId| solved.is_some_and(|it| it.zones[zone.index()].is_unserved());
    let mut zones: Vec<_> = city.zone_ids().filter(is_unserved).collect();
    let demand = app.scenario().demand();
    zones.sort_by(|&a, &b| demand.trips_from(b).total_cmp(&demand.trips_from(a)));
    let names: Vec<_> = (zones.iter().take(12))
        .map(|&zone| zone_in_words(city, zone))
        .collect();
    let text = match zones.len() {
        0 => return Span::default(),
        count => format!(
            "No taxi in {}: {}",
            number::counted(count, "zone"),
            names.join(", ")
        ),
    };
    Span::styled(text, app.theme.bad())
}

fn order_in_words(app: &App) -> &'static str {
    let words = match app.table.sort {
        Sort::Wait => ["longest wait first", "shortest wait first"],
        Sort::NoTaxi => ["no taxi first", "no taxi last"],
        Sort::Last => match app.explore.layer {
            Layer::WhatIf => ["best edit first", "worst edit first"],
            Layer::Gain => ["largest gain first", "largest loss first"],
            Layer::Congestion => ["slowest roads first", "fastest roads first"],
            _ => ["largest rise in wait first", "largest fall in wait first"],
        },
        Sort::Id => ["by id", "by id, backwards"],
        Sort::Name => ["by name", "by name, backwards"],
        Sort::Area => ["the area first", "the area last"],
        Sort::Demand => ["most trips first", "fewest trips first"],
        Sort::TaxiShare => ["highest taxi share first", "lowest taxi share first"],
    };
    words[usize::from(app.table.reversed)]
}

fn columns(app: &App, width: u16) -> Vec<Column> {
    let (scenario, is_wide) = (app.scenario(), width >= 54);
    let zones = scenario.city.zones();
    let id_width = zones.iter().map(|zone| text::width(&zone.id)).max();
    let has_names = zones.iter().any(|zone| !zone.name.is_empty());
    let fleets = scenario.restricted_fleets().count() as u16;
    let last = match app.explore.layer {
        Layer::WhatIf => "what if",
        Layer::Congestion => "slower",
        Layer::Gain => "gain",
        _ => "vs",
    };
    vec![
        Column::figure("id", id_width.unwrap_or(0).min(10) as u16),
        match has_names {
            true => Column::text("zone", 12),
            false => Column::figure("", 0),
        },
        Column::figure(if is_wide || !has_names { "area" } else { "in" }, fleets),
        match app.table.sort {
            // Where only one of the two fits, it is the one that the table is sorted by.
            Sort::TaxiShare if has_names && !is_wide => Column::figure("", 0),
            _ => Column::figure("trips/h", 7).optional(),
        },
        Column::figure("taxi", 4).optional(),
        Column::figure("wait", 8),
        Column::figure(last, if last == "vs" { 5 } else { 7 }),
    ]
}

/// A mark for each restricted fleet whose area holds the zone.
fn areas(app: &App, zone: ZoneId) -> Line<'static> {
    let (scenario, selected) = (app.scenario(), app.explore.fleet);
    let mark = |fleet| match app.case().design.area(fleet) {
        Some(area) if area.contains(zone) => {
            let glyph = if Some(fleet) == selected {
                "■"
            } else {
                "○"
            };
            Span::styled(glyph, fleet_paint(scenario, fleet, selected).ink(app.theme))
        }
        _ => Span::raw("·"),
    };
    scenario.restricted_fleets().map(mark).collect()
}

/// Trips, taxi share and wait.
fn results(app: &App, zone: ZoneId) -> [Span<'static>; 3] {
    let scenario = app.scenario();
    let trips = scenario.demand().trips_from(zone) * scenario.demand_scale;
    let trips = number::fixed(trips, usize::from(trips > 0.0 && trips < 0.5)).into();
    let Some(result) = app.subject().solved.map(|it| &it.zones[zone.index()]) else {
        return [trips, "…".into(), "…".into()];
    };
    let wait = match result.mean_wait_h {
        Some(hours @ ..1.6) => format!("{} min", number::minutes(hours)).into(),
        Some(hours) => format!("{} min", number::whole(60.0 * hours)).into(),
        None if result.is_unserved() => Span::styled("no taxi", app.theme.bad()),
        None => number::MISSING.into(),
    };
    [
        trips,
        number::percent(result.pickups, result.demand).into(),
        wait,
    ]
}

fn last_cell(app: &App, zone: ZoneId, figure: Option<f64>) -> Span<'static> {
    let theme = app.theme;
    match (app.explore.layer, figure) {
        (Layer::WhatIf | Layer::Gain, Some(gain)) => {
            let is_estimate = app.explore.layer == Layer::WhatIf
                && app.what_if_gain(zone).is_some_and(|gain| gain.is_estimate);
            let mark = if is_estimate { "~" } else { "" };
            Span::styled(
                format!("{mark}{}", number::signed(gain, 0)),
                theme.gain(gain.round()),
            )
        }
        (Layer::Congestion, Some(delay)) => format!("{}%", number::whole(delay)).into(),
        (Layer::WhatIf | Layer::Gain | Layer::Congestion, None) => Span::default(),
        (_, Some(change)) if change.abs() < 0.05 => Span::default(),
        (_, Some(change)) => {
            let decimals = usize::from(change.abs() < 99.0);
            Span::styled(number::signed(change, decimals), theme.gain(-change))
        }
        (_, None) => {
            let subject = app.subject();
            let lacks = [subject.reference, subject.solved];
            match lacks.map(|it| it.map(|it| it.zones[zone.index()].is_unserved())) {
                [Some(true), Some(false)] => Span::styled("new", theme.good()),
                [Some(false), Some(true)] => Span::styled("lost", theme.bad()),
                _ => Span::default(),
            }
        }
    }
}
