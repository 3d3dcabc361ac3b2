//! The fleets: their areas, trips, busy share and profit.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use crate::explorer::layout::Window;
use crate::explorer::state::App;
use crate::report::number;
use crate::scenario::{FleetId, ZoneId};

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let scenario = app.scenario();
    let mut panel = Panel::new("Fleets").about(total(app));
    if !app.case().world.settings.is_empty() {
        let settings = app.case().world.describe_settings();
        panel = panel.footer(Span::styled(settings, app.theme.warning()));
    }
    let unit = format!("profit: {} a taxi", number::per_hour(&scenario.currency));
    let inner = canvas.panel(area, panel.aside(canvas.faint(unit)));
    let selected = app.explore.fleet.map(FleetId::index);
    let listing = Listing {
        columns: vec![
            Column::text("fleet", 9),
            Column::figure("taxis", 6),
            Column::figure("trips/h", 7),
            Column::figure("busy", 4),
            Column::figure("profit", 6),
            Column::figure("zones", 5).optional(),
            Column::figure("unserved", 8).optional(),
        ],
        window: Window::head(
            scenario.fleets.len(),
            inner.height.saturating_sub(1),
            selected,
        ),
        highlight: Highlight::Bold,
    };
    listing.draw(canvas, inner, |row| cells(app, FleetId::new(row)));
}

/// Adding a fleet adds taxis, so the total is set against the baseline's.
fn total(app: &App) -> String {
    let [taxis, before] = [app.case(), &app.baseline.case].map(|case| {
        let fleets = case.design.fleets_in_market(case.scenario());
        fleets.map(|it| case.scenario().fleet(it).size).sum::<f64>()
    });
    match number::signed(taxis - before, 0) {
        change if change == "0" => format!("{} taxis", number::whole(taxis)),
        change => format!("{} taxis ({change})", number::whole(taxis)),
    }
}

fn cells(app: &App, id: FleetId) -> Vec<Line<'_>> {
    let (fleet, area) = (app.scenario().fleet(id), app.case().design.area(id));
    let mut cells = vec![Line::raw(&fleet.name), number::whole(fleet.size).into()];
    if fleet.rule.is_restricted() && area.is_none() {
        cells.push(Line::styled("out", app.theme.faint()));
        return cells;
    }
    let Some((solved, result)) = app
        .subject()
        .solved
        .and_then(|it| Some((it, it.fleet(id)?)))
    else {
        cells.push("…".into());
        return cells;
    };
    let profit = solved.measures.profit_per_taxi_hour[id.index()].unwrap_or(f64::NAN);
    let is_unserved = |zone: &ZoneId| {
        solved
            .design
            .area(id)
            .is_none_or(|area| area.contains(*zone))
            && solved.zones[zone.index()].demand > 0.0
            && result.service[zone.index()].is_none()
    };
    let unserved = app.scenario().city.zone_ids().filter(is_unserved).count();
    let hours = result.occupied_hours + result.vacant_driving_hours + result.standing_hours;
    cells.extend([
        number::whole(result.trips).into(),
        number::percent(result.occupied_hours, hours).into(),
        Line::styled(
            number::signed(profit, usize::from(profit.abs() < 100.0)),
            app.theme.gain(profit),
        ),
        area.map_or("all".into(), |area| number::count(area.len()))
            .into(),
        number::count(unserved).into(),
    ]);
    cells
}
