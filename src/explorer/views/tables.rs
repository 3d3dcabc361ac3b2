//! The panels of groups, of the day and of the fleets.

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::widgets::{Canvas, Panel, report_table};
use crate::equilibrium::Measures;
use crate::explorer::layout::padded;
use crate::explorer::state::App;
use crate::report::{fleets, number, tables};
use crate::scenario::{Scenario, Segment};
use crate::search::Constraints;

pub struct Groups<'a> {
    pub scenario: &'a Scenario,
    pub now: Option<&'a Measures>,
    pub before: Option<&'a Measures>,
    pub limits: &'a Constraints,
    pub cursor: Option<Segment>,
}

impl Groups<'_> {
    /// Segments with a limit come first and, where not all fit, then the worst served.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, mut panel: Panel) {
        let before = self.before.map(|it| ("Was", it));
        let mut table =
            tables::segments::coverage(self.scenario, before, ("Now", self.now), self.limits);
        let (mut order, room) = (
            Segment::all(self.scenario).collect_vec(),
            area.height.saturating_sub(3),
        );
        if order.len() > room.into() {
            let coverage =
                |it: &Segment| self.now.and_then(|now| now.coverage.of(*it)).unwrap_or(1.0);
            order[1..].sort_by(|a, b| coverage(a).total_cmp(&coverage(b)));
            panel =
                panel.footer(canvas.faint(format!("{room} of {}, the worst first", order.len())));
        }
        order.sort_by_key(|&it| tables::segments::limit_on(self.limits, it).is_none());
        table.rows = order
            .iter()
            .map(|it| table.rows[it.index()].clone())
            .collect();
        let inner = canvas.panel(area, panel);
        report_table(
            canvas,
            inner,
            &table,
            order.iter().position(|&it| Some(it) == self.cursor),
        );
    }
}

pub fn day(app: &App, canvas: &mut Canvas, area: Rect, panel: Panel) {
    let inner = canvas.panel(area, panel);
    let Some(day) = app.solutions.latest(app.case()) else {
        return canvas.line(padded(inner), canvas.faint("solving…"));
    };
    let baseline = app.solutions.at(&app.baseline.case, None);
    let table = tables::periods::table(app.scenario(), day, baseline);
    report_table(canvas, inner, &table, app.time.or(Some(day.periods.len())));
}

pub fn fleets(app: &App, canvas: &mut Canvas, area: Rect) {
    let (case, scenario) = (app.case(), app.scenario());
    let mut panel = Panel::new("Fleets").about(total(app));
    let out = scenario
        .restricted_fleets()
        .filter(|&it| case.design.area(it).is_none());
    let out = out.map(|it| format!("{} is left out", scenario.fleet(it).name));
    let settings = case
        .variant
        .settings()
        .iter()
        .map(|it| it.to_string().replace("fleets.", ""));
    panel = panel.footer(Span::styled(
        out.chain(settings).join(", "),
        app.theme.warning(),
    ));
    let inner = canvas.panel(area, panel);
    let Some(solved) = app.subject().solved else {
        return canvas.line(padded(inner), canvas.faint("solving…"));
    };
    let table = tables::fleets::table(case.variant.setup(app.time).scenario(), solved);
    let selected = solved
        .fleets
        .iter()
        .position(|it| Some(it.fleet) == app.explore.fleet);
    report_table(canvas, inner, &table, selected);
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
