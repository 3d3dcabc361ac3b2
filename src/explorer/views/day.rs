//! The day at a glance: a row for each period, and one for them all.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::differences::{change, column};
use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use crate::explorer::case::result_at;
use crate::explorer::layout::Window;
use crate::explorer::state::App;
use crate::report::measures::{COVERAGE, MEAN_WAIT, TAXIS, WELFARE};
use crate::report::number;

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, panel: Panel) {
    let periods = &app.scenario().periods;
    let unit = number::per_hour(&app.scenario().currency);
    let units = format!("gain: {unit}; wait: min");
    let inner = canvas.panel(area, panel.footer(canvas.faint(units)));
    let times = app.times_of_day();
    let listing = Listing {
        columns: vec![
            Column::names("period", periods.iter().map(|it| &*it.name)),
            column(&COVERAGE),
            Column::figure("gain", 6),
            Column::figure("wait", 4).optional(),
            Column::figure("taxis", 5).optional(),
            Column::figure("hours", 5).optional(),
        ],
        window: Window::head(
            times.len(),
            inner.height.saturating_sub(1),
            times.iter().position(|&it| it == app.time),
        ),
        highlight: Highlight::Cursor,
    };
    listing.draw(canvas, inner, |row| {
        let (time, name) = (times[row], app.time_in_words(times[row]));
        let name = Line::from(if time.is_none() {
            name.bold()
        } else {
            name.into()
        });
        let Some(now) = app.shown_day().map(|day| &result_at(day, time).measures) else {
            return vec![name, "…".into()];
        };
        let hours = time.map_or(periods.iter().map(|it| it.hours()).sum(), |it| {
            periods[it].hours()
        });
        vec![
            name,
            COVERAGE.show(now).into(),
            change(app.theme, &WELFARE, now, app.baseline_at(time)).into(),
            MEAN_WAIT.show(now).into(),
            TAXIS.show(now).into(),
            number::plain(hours).into(),
        ]
    });
}
