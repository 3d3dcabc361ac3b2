//! The table of zones.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::differences::capped_wait;
use super::shading::fleet_paint;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, without_remark};

use crate::explorer::state::{App, Layer, Pane, Sort, zone_in_words};
use crate::report::layers::Layer as Shared;
use crate::report::{number, text};
use crate::scenario::ZoneId;

/// `others` names the tables that are out of sight.
pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, others: Span<'static>) {
    let order = app.table_order();
    let window = app.table_window(&order);
    let focused = app.explore.pane == Pane::Table;
    let place = window.cursor.map_or(0, |row| row + 1);
    let panel = Panel::new("Zones")
        .about(order_in_words(app))
        .lit(app.theme, focused);
    let panel = panel.aside(match others.width() {
        1.. if !focused && app.dialog.is_none() => others,
        _ => canvas.faint(format!("{place} of {}", order.len())),
    });
    let inner = canvas.panel(area, panel.footer(without_taxis(app)));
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

/// They wait longest of all, but listed first they would fill the table.
fn without_taxis(app: &App) -> Span<'static> {
    let (city, solved) = (&app.scenario().city, app.subject().solved);
    let is_unserved = |zone: &ZoneId| solved.is_some_and(|it| it.zones[zone.index()].is_unserved());
    let mut zones: Vec<_> = city.zone_ids().filter(is_unserved).collect();
    let demand = app.scenario().demand();
    zones.sort_by(|&a, &b| demand.trips_from(b).total_cmp(&demand.trips_from(a)));
    let names: Vec<_> = (zones.iter().take(12))
        .map(|&zone| without_remark(&zone_in_words(city, zone)).to_owned())
        .collect();
    let text = match zones.len() {
        0 => return Span::default(),
        count => {
            let lack = match app.scenario().market().caps_waits {
                false => "No taxi".into(),
                true => capped_wait(app.scenario()),
            };
            format!(
                "{lack} in {}: {}",
                number::counted(count, "zone"),
                names.join(", ")
            )
        }
    };
    Span::styled(text, app.theme.bad())
}

fn order_in_words(app: &App) -> &'static str {
    let words = match app.table_order.sort {
        Sort::Wait => ["longest wait first", "shortest wait first"],
        Sort::NoTaxi => ["no taxi first", "no taxi last"],
        Sort::Last => match app.explore.layer {
            Layer::WhatIf => ["best edit first", "worst edit first"],
            Layer::Of(Shared::Gain | Shared::Coverage | Shared::CoverageChange) => {
                ["largest gain first", "largest loss first"]
            }
            Layer::Of(Shared::Congestion) => ["slowest roads first", "fastest roads first"],
            _ => ["largest rise in wait first", "largest fall in wait first"],
        },
        Sort::Coverage => ["least coverage first", "most coverage first"],
        Sort::Id => ["by id", "by id, backwards"],
        Sort::Name => ["by name", "by name, backwards"],
        Sort::Area => ["the area first", "the area last"],
        Sort::Demand => ["most trips first", "fewest trips first"],
        Sort::TaxiShare => ["highest taxi share first", "lowest taxi share first"],
    };
    words[usize::from(app.table_order.reversed)]
}

fn columns(app: &App, width: u16) -> Vec<Column> {
    let (scenario, sort) = (app.scenario(), app.table_order.sort);
    let (city, zones) = (&scenario.city, scenario.city.zones());
    let id_width = zones.iter().map(|zone| text::width(&zone.id)).max();
    let names = city.zone_ids().map(|it| match &*city.zone(it).name {
        "" if city.is_junction(it) => "junction",
        name => name,
    });
    let fleets = scenario.restricted_fleets().count() as u16;
    let last = match app.explore.layer {
        Layer::WhatIf => "what if",
        Layer::Of(Shared::Congestion) => "slower",
        Layer::Of(Shared::Gain) => "gain",
        _ => "vs",
    };
    // Whatever else goes, the column that the table is sorted by stays.
    let figure = |title, width, is_needed: bool| match is_needed {
        true => Column::figure(title, width),
        false => Column::figure(title, width).optional(),
    };
    let is_coverage = app.explore.layer.is_coverage() || sort == Sort::Coverage;
    let is_by_demand = matches!(sort, Sort::Demand | Sort::TaxiShare);
    let cover = figure(
        "cover",
        5,
        is_coverage || (scenario.market().leads_with_coverage && !is_by_demand),
    );
    vec![
        Column::figure("id", id_width.unwrap_or(0).min(12) as u16),
        Column::names("zone", names),
        Column::figure(if width >= 54 { "area" } else { "in" }, fleets).only_if(fleets > 0),
        figure("trips/h", 7, sort == Sort::Demand),
        figure("taxi", 4, sort == Sort::TaxiShare),
        cover,
        figure("wait", 7, !is_coverage),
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

/// Trips, taxi share, coverage and wait.
fn results(app: &App, zone: ZoneId) -> [Span<'static>; 4] {
    let scenario = app.scenario();
    let demand = app
        .time
        .map_or(scenario.demand(), |it| scenario.periods[it].demand());
    let trips = demand.trips_from(zone) * scenario.demand_scale;
    let trips = number::fixed(trips, usize::from(trips > 0.0 && trips < 0.5)).into();
    let Some(result) = app.subject().solved.map(|it| &it.zones[zone.index()]) else {
        return [trips, "…".into(), "…".into(), "…".into()];
    };
    let wait = match result.mean_wait_h {
        Some(hours @ ..0.165) => format!("{} min", number::minutes(hours)).into(),
        Some(hours) => format!("{} min", number::whole(60.0 * hours)).into(),
        None if result.is_unserved() && result.pickups > 0.0 => {
            Span::styled(capped_wait(scenario), app.theme.bad())
        }
        None if result.is_unserved() => Span::styled("no taxi", app.theme.bad()),
        None => number::MISSING.into(),
    };
    let coverage = result
        .coverage
        .map_or(number::MISSING.into(), |it| number::percent(it, 1.0));
    [
        trips,
        number::percent(result.pickups, result.demand).into(),
        coverage.into(),
        wait,
    ]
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
            let gain = if layer.is_coverage() { change } else { -change };
            Span::styled(
                number::signed(change, usize::from(change.abs() < 99.0)),
                theme.gain(gain),
            )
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
