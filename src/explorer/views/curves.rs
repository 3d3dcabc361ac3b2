//! The best design so far against the designs tried, for this search and those before it.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::differences::{charted, least_step};
use super::widgets::{Axis, Canvas, Panel, Plot, sparkline};
use crate::explorer::layout::{cut_top, padded};
use crate::explorer::state::{App, Curve, CurvePoint, Run};
use crate::report::measures;
use crate::report::number;

/// The rows of the sparkline's panel, and the least that leave room for the chart below it.
const STEP_ROWS: u16 = 4;
const LEAST_CHART: u16 = 8;

/// The part of a curve that is on screen.
struct Trace<'a> {
    label: &'a str,
    points: &'a [CurvePoint],
    /// Designs tried by its end.
    end: u64,
}

impl<'a> Trace<'a> {
    fn until(curve: &'a Curve, step: u64, end: u64) -> Self {
        Self {
            label: &curve.label,
            points: curve.until(step),
            end,
        }
    }

    /// Stepping back takes the curve back too.
    fn of(run: &'a Run) -> Self {
        let (step, end) = run.event().map_or((0, 0), |it| (it.number, it.evaluations));
        Self::until(&run.curve, step, end)
    }

    /// Designs tried since the last fleet was brought in, which is where the trace begins.
    fn tried_by(&self, evaluations: u64) -> u64 {
        evaluations + 1
            - self
                .points
                .first()
                .map_or(1, |it| it.evaluations)
                .min(evaluations)
    }

    fn fleets(&self) -> Option<usize> {
        self.points.first().map(|point| point.fleets)
    }
}

pub fn draw(app: &App, canvas: &mut Canvas, mut area: Rect, run: &Run) {
    let rows = if area.height < LEAST_CHART + STEP_ROWS {
        area.height
    } else {
        STEP_ROWS
    };
    let panel = Panel::new("Welfare of each step").about(format!("against {}", app.baseline.name));
    let inner = padded(canvas.panel(cut_top(&mut area, rows), panel));
    steps(app, canvas, inner, run);
    if area.is_empty() {
        return;
    }
    let own = Trace::of(run);
    let earlier = app.searches.comparable_with(run);
    let earlier = earlier.map(|it| Trace::until(it, u64::MAX, it.evaluations));
    let mut traces: Vec<_> = earlier.filter(|it| it.fleets() == own.fleets()).collect();
    let restricted = run.variant().scenario().restricted_fleets().count();
    let mut panel = Panel::new("Best so far");
    if let Some(fleets) = own.fleets().filter(|_| restricted > 1) {
        panel = panel.about(format!("with {}", number::counted(fleets, "area")));
    }
    traces.push(own);
    let all = || {
        traces
            .iter()
            .flat_map(|it| it.points)
            .map(|it| &it.measures)
    };
    let measure = charted(run.task.objective, all());

    let is_welfare = measure == measures::WELFARE;
    let before = app.baseline_at(run.curve.time).filter(|_| is_welfare);
    let zero = before.map_or(0.0, |it| it.welfare);
    let heading = match before {
        Some(_) => format!("↑ welfare against {}", app.baseline.name),
        None => format!(
            "↑ {}",
            measure.heading(&app.scenario().currency).to_lowercase()
        ),
    };
    let inner = canvas.panel(
        area,
        panel.aside(canvas.faint(heading)).footer(key(app, &traces)),
    );
    let x = Axis::logarithmic(
        traces
            .iter()
            .map(|it| it.tried_by(it.end))
            .max()
            .unwrap_or(0),
    );
    let label = if is_welfare {
        number::signed
    } else {
        number::fixed
    };
    let y = Axis::over(
        all().map(|it| measure.value(it) - zero),
        inner.height / 2,
        least_step(&measure),
        label,
    );
    let plot = Plot::new(canvas, inner, x, y);
    let mut ends = Vec::new();
    for (index, trace) in traces.iter().enumerate() {
        let place = |tried: u64, best: &CurvePoint| {
            (
                (trace.tried_by(tried) as f64).log10(),
                measure.value(&best.measures) - zero,
            )
        };
        let mut points: Vec<_> = trace
            .points
            .iter()
            .map(|it| place(it.evaluations, it))
            .collect();
        points.extend(trace.points.last().map(|last| place(trace.end, last)));
        plot.steps(canvas, &points, app.theme.series(index).1);
        ends.extend(
            [points.first(), points.last()]
                .into_iter()
                .flatten()
                .map(|&it| (it, index)),
        );
    }
    for (end, index) in ends {
        let (glyph, style) = app.theme.series(index);
        plot.point(canvas, end, glyph, style);
    }
}

/// The welfare of the design on trial at each step, up to the one on screen.
pub fn steps(app: &App, canvas: &mut Canvas, area: Rect, run: &Run) {
    let (Some(before), Some(last)) = (app.baseline_at(run.curve.time), run.event()) else {
        return;
    };
    let numbers = last.number.saturating_sub(area.width.into())..=last.number;
    let tried = numbers
        .filter_map(|it| Some(&run.step_numbered(it)?.tried.measures))
        .filter(|it| it.converged);
    sparkline(
        canvas,
        area,
        &Vec::from_iter(tried.map(|it| it.welfare - before.welfare)),
    );
}

fn key(app: &App, traces: &[Trace]) -> Line<'static> {
    let entry = |(index, trace): (usize, &Trace)| {
        let (glyph, style) = app.theme.series(index);
        Span::styled(format!("{glyph} {}  ", trace.label), style)
    };
    let tried = Span::styled("designs tried →", app.theme.faint());
    traces
        .iter()
        .enumerate()
        .map(entry)
        .chain([tried])
        .collect()
}
