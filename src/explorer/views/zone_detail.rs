//! The zone at the cursor: each fleet's business there, and where its riders go.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use super::differences::zone_wait;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, flow};
use crate::equilibrium::{Equilibrium, ZoneResult};

use crate::explorer::layout::{Window, cut_top, padded};
use crate::explorer::state::{App, Dialog, zone_in_words};
use crate::report::{names, number};
use crate::scenario::{FleetId, ZoneId};

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (city, zone) = (&app.scenario().city, app.explore.cursor);
    let (kind, size) = match city.is_junction(zone) {
        true if city.zone(zone).name.is_empty() => ("Junction", String::new()),
        _ => (
            "Zone",
            format!("{} km²", number::fixed(city.zone(zone).area_km2, 1)),
        ),
    };
    let panel = Panel::new(format!("{kind} {}", names::zone(city, zone))).aside(canvas.faint(size));
    let panel = panel.footer(canvas.faint(&city.zone(zone).group));
    let mut inner = canvas.panel(
        area,
        panel.focused(matches!(app.dialog, Some(Dialog::Zone))),
    );

    let Some(solved) = app.subject().solved else {
        return canvas.line(padded(inner), canvas.faint("solving…"));
    };
    let result = &solved.zones[zone.index()];
    canvas.line(padded(cut_top(&mut inner, 1)), summary(result));
    if result.demand > 0.0 {
        let line = vec![
            "Wait for anyone who wants a taxi: ".into(),
            zone_wait(app.theme, app.scenario(), result).bold(),
        ];
        canvas.line(padded(cut_top(&mut inner, 1)), line);
    }
    if let Some(share) = result.coverage {
        let minutes = names::minutes(app.scenario().target_wait_h);
        let line = vec![
            number::percent(share, 1.0).bold(),
            format!(" would get a taxi within {minutes}").into(),
        ];
        canvas.line(padded(cut_top(&mut inner, 1)), line);
    }
    for class in app.scenario().class_ids() {
        let own = result.of_class(Some(class));
        let line = own.coverage.map(|share| {
            vec![
                format!("{}: ", app.scenario().class(class).name).into(),
                number::percent(share, 1.0).bold(),
                ", wait ".into(),
                zone_wait(app.theme, app.scenario(), own),
            ]
        });
        line.into_iter()
            .for_each(|it| canvas.line(padded(cut_top(&mut inner, 1)), it));
    }
    let fleets = app.scenario().fleets.len();
    let is_roomy = usize::from(inner.height) >= fleets + 9;
    cut_top(&mut inner, is_roomy.into());
    let rows = (fleets as u16).min(inner.height.saturating_sub(1));
    let listing = Listing {
        columns: vec![
            Column::names("fleet", app.scenario().fleets.iter().map(|it| &*it.name)),
            Column::figure("rides/h", 7),
            Column::figure("its riders wait", 11),
            Column::figure("its taxis wait", 10).optional(),
        ],
        window: Window::head(fleets, rows, None),
        highlight: Highlight::Bold,
    };
    let place = cut_top(&mut inner, rows + 1);
    listing.draw(canvas, place, |row| {
        fleet_row(app, solved, FleetId::new(row), zone)
    });
    cut_top(&mut inner, is_roomy.into());
    destinations(app, canvas, inner, result);
}

fn summary(result: &ZoneResult) -> Line<'static> {
    if result.demand == 0.0 {
        return "No trip starts here.".into();
    }
    let trips = number::fixed(result.demand, number::decimals_to_show(result.demand, 0));
    let mut line = Line::from(vec![trips.bold(), " trips/h, ".into()]);
    line.extend([
        number::percent(result.pickups, result.demand).bold(),
        " of them by taxi".into(),
    ]);
    line
}

fn fleet_row<'a>(
    app: &'a App,
    solved: &Equilibrium,
    fleet: FleetId,
    zone: ZoneId,
) -> Vec<Line<'a>> {
    let (name, theme) = (Line::raw(&app.scenario().fleet(fleet).name), app.theme);
    let minutes = |hours| format!("{} min", number::minutes(hours)).into();
    let is_outside = solved
        .design
        .area(fleet)
        .is_some_and(|it| !it.contains(zone));
    let (why_not, style) = match solved.fleet(fleet).map(|it| it.service[zone.index()]) {
        Some(Some(service)) => {
            let rides = number::fixed(service.pickups, usize::from(service.pickups < 10.0));
            let waits = [service.customer_wait_h, service.taxi_wait_h].map(minutes);
            return [name, rides.into()].into_iter().chain(waits).collect();
        }
        None => ("left out", theme.faint()),
        Some(None) if is_outside => ("not in area", theme.faint()),
        Some(None) if solved.zones[zone.index()].demand == 0.0 => ("", Style::new()),
        Some(None) => ("unserved", theme.warning()),
    };
    vec![name, number::MISSING.into(), Line::styled(why_not, style)]
}

fn destinations(app: &App, canvas: &mut Canvas, area: Rect, result: &ZoneResult) {
    let places = &result.main_destinations;
    let name = |row: usize| zone_in_words(&app.scenario().city, places[row].0);
    let share = |row: usize| number::percent(places[row].1, result.pickups);
    if places.is_empty() {
        return;
    }
    if area.height < 4 {
        let area = padded(area);
        let place = |row| Line::from(vec![name(row).into(), " ".into(), share(row).bold()]);
        let items = [canvas.faint("riders go to").into()]
            .into_iter()
            .chain((0..places.len()).map(place));
        return canvas.lines(area, flow(items, area.width, "  "));
    }
    let listing = Listing {
        columns: vec![
            Column::text("taxi riders go to", 16),
            Column::figure("share", 5),
        ],
        window: Window::head(places.len(), area.height - 1, None),
        highlight: Highlight::Bold,
    };
    listing.draw(canvas, area, |row| {
        vec![name(row).into(), share(row).into()]
    });
}
