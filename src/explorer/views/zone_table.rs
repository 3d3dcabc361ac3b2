//! The table of zones.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::differences::zone_wait;
use super::shading::fleet_paint;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, without_remark};

use crate::explorer::state::{App, Layer, Pane, Sort};
use crate::report::layers::Layer as Shared;
use crate::report::{number, text};
use crate::scenario::ZoneId;

/// `others` names the tables that are out of sight.
pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, others: Span<'static>) {
    let order = app.table_order();
    let window = app.table_window(&order);
    let focused = app.explore.pane == Pane::Table;
    let place = window.cursor.map_or(0, |row| row + 1);
    let panel = Panel::new(
        app.class
            .as_ref()
            .map_or("Zones".into(), |it| format!("Zones, {it}")),
    )
    .about(order_in_words(app))
    .lit(app.theme, focused);
    let panel = panel.aside(match others.width() {
        1.. if !focused && app.dialog.is_none() => others,
        _ => canvas.faint(format!("{place} of {}", order.len())),
    });
    let inner = canvas.panel(area, panel.footer(canvas.faint(change_in_words(app))));
    let listing = Listing {
        columns: columns(app),
        window,
        highlight: if focused {
            Highlight::Bar
        } else {
            Highlight::Cursor
        },
    };
    let last = app.last_column();
    // Where nearly every name ends with its district in brackets, none needs it.
    let zones = app.scenario().city.zones();
    let are_bare = 2 * zones
        .iter()
        .filter(|it| without_remark(&it.name) != it.name)
        .count()
        > zones.len();
    listing.draw(canvas, inner, |row| {
        let zone = order[row];
        let record = app.scenario().city.zone(zone);
        let mut cells = vec![
            Line::raw(&record.id),
            match &*record.name {
                "" if app.scenario().city.is_junction(zone) => {
                    Line::styled("junction", app.theme.faint())
                }
                name => Line::raw(if are_bare { without_remark(name) } else { name }),
            },
            areas(app, zone),
        ];
        cells.extend(results(app, zone).map(Line::from));
        cells.push(last_cell(app, zone, last[zone.index()]).into());
        cells
    });
}

fn order_in_words(app: &App) -> &'static str {
    let words = match app.table_order.sort {
        Sort::Wait => ["longest wait first", "shortest wait first"],

        Sort::Last => match app.explore.layer {
            Layer::WhatIf => ["best edit first", "worst edit first"],

            Layer::Of(Shared::Congestion) => ["slowest roads first", "fastest roads first"],
            layer
                if layer == Layer::Of(Shared::Gain) || layer.tells_of_coverage(app.scenario()) =>
            {
                ["largest gain first", "largest loss first"]
            }
            _ => ["largest rise in wait first", "largest fall in wait first"],
        },
        Sort::Coverage => ["worst served first", "best served first"],
        Sort::Id => ["by id", "by id, backwards"],
        Sort::Name => ["by name", "by name, backwards"],
        Sort::Area => ["the area first", "the area last"],
        Sort::Demand => ["most trips first", "fewest trips first"],
        Sort::TaxiShare => ["highest taxi share first", "lowest taxi share first"],
    };
    words[usize::from(app.table_order.reversed)]
}

/// What the last column holds.
fn change_in_words(app: &App) -> String {
    let (money, baseline) = (
        number::per_hour(&app.scenario().currency),
        &app.baseline.name,
    );
    match app.explore.layer {
        Layer::WhatIf => format!("welfare, {money}, if it is added or dropped"),
        Layer::Of(Shared::Congestion) => "slower than on empty roads".into(),
        _ if *app.case() == app.baseline.case => String::new(),
        Layer::Of(Shared::Gain) => format!("riders' gain, {money}, against {baseline}"),
        layer if layer.tells_of_coverage(app.scenario()) => {
            format!("change: points, against {baseline}")
        }
        _ => format!("change: minutes, against {baseline}"),
    }
}

fn columns(app: &App) -> Vec<Column> {
    let (scenario, sort) = (app.scenario(), app.table_order.sort);
    let (city, zones) = (&scenario.city, scenario.city.zones());
    let id_width = zones.iter().map(|zone| text::width(&zone.id)).max();
    let names = city.zone_ids().map(|it| match &*city.zone(it).name {
        "" if city.is_junction(it) => "junction",
        name => name,
    });
    let fleets = scenario.restricted_fleets().count() as u16;
    let last = match app.explore.layer {
        Layer::WhatIf => Column::figure("what if", 7),
        Layer::Of(Shared::Congestion) => Column::figure("slower", 6),
        _ => Column::figure("change", 6).only_if(*app.case() != app.baseline.case),
    };
    // Whatever else goes, the column that the table is sorted by stays.
    let figure = |title, width, by: Sort, priority| {
        Column::figure(title, width).priority(if sort == by { 0 } else { priority })
    };
    let of_coverage = app.explore.layer.tells_of_coverage(scenario);
    let mut service = [
        figure("wait", 7, Sort::Wait, u8::from(of_coverage)),
        figure(
            "coverage",
            8,
            Sort::Coverage,
            if of_coverage { 0 } else { 4 },
        ),
    ];
    // The change stands beside the figure that it is of.
    service.rotate_left(usize::from(!of_coverage));
    let needs_ids = zones.iter().any(|zone| zone.name.is_empty());
    let mut columns = vec![
        figure(
            "id",
            id_width.unwrap_or(0).min(12) as u16,
            Sort::Id,
            if needs_ids { 0 } else { 3 },
        ),
        Column::names("zone", names),
        Column::figure("area", fleets).only_if(fleets > 0),
        figure("trips/h", 7, Sort::Demand, 2),
        figure("by taxi", 7, Sort::TaxiShare, 5),
    ];
    columns.extend(service.into_iter().chain([last]));
    columns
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

/// Trips, taxi share, and wait and coverage in the order of their columns.
fn results(app: &App, zone: ZoneId) -> [Span<'static>; 4] {
    let scenario = app.scenario();
    let result = app
        .subject()
        .solved
        .map(|it| it.zones[zone.index()].of_class(app.class()));
    let Some(result) = result else {
        return [(); 4].map(|()| "…".into());
    };
    let trips = number::visible(result.demand).into();

    let coverage = result
        .coverage
        .map_or(number::MISSING.into(), |it| number::percent(it, 1.0));
    let mut cells = [
        trips,
        number::percent(result.pickups, result.demand).into(),
        zone_wait(app.theme, scenario, result),
        coverage.into(),
    ];
    cells[2..].rotate_left(usize::from(!app.explore.layer.tells_of_coverage(scenario)));
    cells
}

fn last_cell(app: &App, zone: ZoneId, figure: Option<f64>) -> Span<'static> {
    let (theme, layer) = (app.theme, app.explore.layer);
    match (layer, figure) {
        (Layer::WhatIf, Some(gain)) => {
            let words = app
                .what_if
                .as_ref()
                .and_then(|it| it.gain(zone))
                .map(|it| it.in_words());
            Span::styled(words.unwrap_or_default(), theme.gain(gain.round()))
        }
        (Layer::Of(Shared::Gain), Some(gain)) => {
            Span::styled(number::signed(gain, 0), theme.gain(gain.round()))
        }
        (Layer::Of(Shared::Congestion), Some(delay)) => format!("{}%", number::whole(delay)).into(),
        (Layer::WhatIf | Layer::Of(Shared::Gain | Shared::Congestion), None) => Span::default(),
        (_, Some(change)) if change.abs() < 0.05 => Span::default(),
        (_, Some(change)) => {
            let gain = if layer.tells_of_coverage(app.scenario()) {
                change
            } else {
                -change
            };
            Span::styled(
                number::signed(change, usize::from(change.abs() < 99.0)),
                theme.gain(gain),
            )
        }
        (_, None) => {
            let subject = app.subject();
            let lacks = [subject.reference, subject.solved];
            match lacks
                .map(|it| it.map(|it| it.zones[zone.index()].of_class(subject.class).is_unserved()))
            {
                [Some(true), Some(false)] => Span::styled("new", theme.good()),
                [Some(false), Some(true)] => Span::styled("lost", theme.bad()),
                _ => Span::default(),
            }
        }
    }
}
