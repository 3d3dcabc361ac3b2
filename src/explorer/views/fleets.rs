//! The fleets: their areas, trips, busy share and profit.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use crate::explorer::layout::Window;
use crate::explorer::state::App;
use crate::report::{fleets, number};
use crate::scenario::FleetId;

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let scenario = app.scenario();
    let mut panel = Panel::new("Fleets").about(total(app));
    if !app.case().variant.settings().is_empty() {
        let settings = app
            .case()
            .variant
            .describe_settings()
            .replace("fleets.", "");
        panel = panel.footer(Span::styled(settings, app.theme.warning()));
    }
    let unit = format!("profit: {} a taxi", number::per_hour(&scenario.currency));
    let inner = canvas.panel(area, panel.aside(canvas.faint(unit)));
    let all_work = fleets::all_licences_work(scenario);
    let selected = app.explore.fleet.map(FleetId::index);
    let listing = Listing {
        columns: vec![
            Column::names("fleet", scenario.fleets.iter().map(|it| &*it.name)),
            Column::figure(if all_work { "taxis" } else { "licences" }, 5),
            Column::figure("working", 7).only_if(!all_work),
            Column::figure("profit", 6),
            Column::figure("busy", 4).optional(),
            Column::figure("trips/h", 7).optional(),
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
    let noun = if fleets::all_licences_work(app.scenario()) {
        "taxis"
    } else {
        "licences"
    };
    match number::signed(taxis - before, 0) {
        change if change == "0" => format!("{} {noun}", number::whole(taxis)),
        change => format!("{} {noun} ({change})", number::whole(taxis)),
    }
}

fn cells(app: &App, id: FleetId) -> Vec<Line<'_>> {
    let (fleet, area) = (app.scenario().fleet(id), app.case().design.area(id));
    let mut cells = vec![Line::raw(&fleet.name), number::whole(fleet.size).into()];
    let solved = app.subject().solved;
    let Some((solved, result)) = solved
        .and_then(|it| Some((it, it.fleet(id)?)))
        .filter(|_| area.is_some() || !fleet.rule.is_restricted())
    else {
        let is_out = fleet.rule.is_restricted() && area.is_none();
        cells.extend([
            Line::default(),
            Line::styled(if is_out { "out" } else { "…" }, app.theme.faint()),
        ]);
        return cells;
    };
    let profit = fleets::profit_per_taxi(solved, id);
    let (served, open) = fleets::zones_served(solved, result);
    let hours = result.occupied_hours + result.vacant_driving_hours + result.standing_hours;
    cells.extend([
        number::whole(result.working).into(),
        Line::styled(
            number::signed(profit, usize::from(profit.abs() < 100.0)),
            app.theme.gain(profit),
        ),
        number::percent(result.occupied_hours, hours).into(),
        number::whole(result.trips).into(),
        area.map_or("all".into(), |area| number::count(area.len()))
            .into(),
        number::count(open.saturating_sub(served)).into(),
    ]);
    cells
}
