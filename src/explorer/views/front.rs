//! Welfare against equity, for the designs met so far.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::map_panel;
use super::welfare::{baseline, change};
use super::widgets::{Axis, Canvas, Column, Highlight, Listing, Panel, Plot};
use crate::equilibrium::Measures;
use crate::explorer::case::Case;
use crate::explorer::layout::{TradeOffPanels, Window};
use crate::explorer::state::{App, Chart, Point};
use crate::report::{measures, names, number};

/// Equity as one figure, less being fairer: the zones with no taxi, and within each count the
/// wait gap; or the gap alone where all designs leave the same number.
pub struct EquityScale {
    /// The least and the largest gap, if counts differ.
    gaps: Option<(f64, f64)>,
}

impl EquityScale {
    pub fn over<'a>(all: impl Iterator<Item = &'a Measures>) -> Self {
        let all: Vec<_> = all.collect();
        let differ =
            (all.windows(2)).any(|it| it[0].zones_without_taxis != it[1].zones_without_taxis);
        let gaps = all.iter().map(|it| (it.wait_gap_h, it.wait_gap_h));
        Self {
            gaps: gaps
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
                .filter(|_| differ),
        }
    }

    pub fn place(&self, measures: &Measures) -> f64 {
        match self.gaps {
            None => measures.wait_gap_minutes_per_pair(),
            Some((least, largest)) => {
                let within = (measures.wait_gap_h - least) / (largest - least).max(1e-12);
                measures.zones_without_taxis as f64 + 0.8 * within
            }
        }
    }

    pub fn axis<'a>(&self, all: impl Iterator<Item = &'a Measures>, ticks: u16) -> Axis {
        let least_step = if self.gaps.is_some() { 1.0 } else { 0.01 };
        Axis::over(
            all.map(|it| self.place(it)),
            ticks,
            least_step,
            number::fixed,
        )
    }

    pub fn title(&self) -> &'static str {
        match self.gaps {
            Some(_) => "zones with no taxi, then wait gap",
            None => "wait gap, min",
        }
    }
}

/// The title that both charts of the view share.
pub fn chart_tabs(app: &App) -> Panel {
    let tab = |chart, name| match chart == app.trade_off.chart {
        true => Span::styled(format!("[{name}]"), app.theme.key()),
        false => Span::styled(format!(" {name} "), app.theme.faint()),
    };
    Panel::titled(Line::from(vec![
        tab(Chart::Front, "Front"),
        tab(Chart::Sweep, "Sweep"),
    ]))
}

pub fn draw(app: &App, canvas: &mut Canvas, body: Rect) -> String {
    let panels = TradeOffPanels::new(body, &app.atlas);
    let points = app.points();
    let picked = app.picked_row(&points);
    chart(app, canvas, panels.chart, &points, picked);
    list(app, canvas, panels.list, &points, picked);
    let shown = app.on_screen();
    map_panel::preview(app, canvas, panels.map, Panel::new("◆ Picked"), &shown.case);
    if points.len() < 12 {
        "Edits and searches add designs; r runs one now, and v sweeps a parameter.".into()
    } else {
        "No design met beats one on the front in both welfare and equity.".into()
    }
}

fn name(app: &App, point: &Point) -> Option<String> {
    let case = Case::new(&app.case().world, point.design.clone());
    let kept = app.shelf.name_of(&case).map(String::from);
    kept.or_else(|| (case == *app.case()).then(|| app.title()))
}

fn chart(app: &App, canvas: &mut Canvas, area: Rect, points: &[Point], picked: usize) {
    let theme = app.theme;
    let all = || points.iter().map(|point| point.measures);
    let equity = EquityScale::over(all());
    let unit = number::per_hour(&app.scenario().currency);
    let zero = baseline(app).map_or(0.0, |baseline| baseline.welfare);
    let panel = chart_tabs(app).aside(format!("↑ welfare gain, {unit}"));
    let inner = canvas.panel(area, panel.footer(format!("← fairer: {}", equity.title())));
    let y = Axis::over(
        all().map(|it| it.welfare - zero),
        inner.height / 3,
        1.0,
        number::signed,
    );
    let plot = Plot::new(canvas, inner, equity.axis(all(), inner.width / 10), y);
    let place = |point: &Point| (equity.place(point.measures), point.measures.welfare - zero);
    for point in points.iter().filter(|point| !point.on_front) {
        plot.point(canvas, place(point), '·', theme.faint());
    }
    let front: Vec<_> = points
        .iter()
        .rev()
        .filter(|it| it.on_front)
        .map(place)
        .collect();
    plot.steps(canvas, &front, theme.accent());
    let named: Vec<_> = points
        .iter()
        .filter_map(|it| Some((place(it), name(app, it)?)))
        .collect();
    (named.iter()).for_each(|(at, _)| plot.point(canvas, *at, '○', Style::new().bold()));
    (front.iter()).for_each(|&at| plot.point(canvas, at, '●', theme.key()));
    if let Some(point) = points.get(picked) {
        plot.point(canvas, place(point), '◆', theme.cursor());
    }
    for (at, name) in named {
        plot.label(canvas, at, name.into());
    }
}

fn list(app: &App, canvas: &mut Canvas, area: Rect, points: &[Point], picked: usize) {
    let on_front = points.iter().filter(|point| point.on_front).count();
    let panel = Panel::new("Designs met").about(format!("vs {}", app.baseline.name));
    let tally = canvas.faint(format!(
        "● {on_front} on the front, of {} shown",
        points.len()
    ));
    let inner = canvas.panel(area, panel.aside(tally).focused(true));
    let listing = Listing {
        columns: vec![
            Column::figure("", 1),
            Column::text("design", 18),
            Column::figure("welfare", 10),
            Column::figure("vs", 8),
            Column::figure("no taxi", 7),
            Column::figure("gap min", 7),
            Column::figure("taxis", 6).optional(),
        ],
        window: Window::page(points.len(), inner.height.saturating_sub(1), Some(picked)),
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        let (point, now) = (&points[row], points[row].measures);
        let cells =
            usize::from(inner.width.saturating_sub(70)) / point.design.areas().count().max(1);
        let design =
            name(app, point).unwrap_or_else(|| names::design(app.scenario(), point.design, cells));
        let gain = baseline(app).map(|before| change(app.theme, &measures::WELFARE, now, before));
        vec![
            Line::styled(if point.on_front { "●" } else { "" }, app.theme.key()),
            design.into(),
            measures::WELFARE.show(now).into(),
            gain.unwrap_or_default().into(),
            measures::ZONES_WITHOUT_TAXIS.show(now).into(),
            measures::WAIT_GAP.show(now).into(),
            number::whole(now.taxis).into(),
        ]
    });
}
