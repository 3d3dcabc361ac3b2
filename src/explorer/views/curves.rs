//! The best design so far against the designs tried, for this search and those before it.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::differences::{charted, least_step};
use super::widgets::{Axis, Canvas, Panel, Plot, bars};
use crate::explorer::layout::padded;
use crate::explorer::state::{App, Curve, CurvePoint, Run};
use crate::report::measures::{self, Measure};
use crate::report::number;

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

    fn fleets(&self) -> Option<usize> {
        self.points.first().map(|point| point.fleets)
    }
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, run: &Run) {
    let own = Trace::of(run);
    let is_alike = |it: &&Curve| it.variant == *run.variant() && it.time == run.curve.time;
    let earlier = app.searches.earlier.iter().filter(is_alike);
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
    if area.height < 7 {
        let panel =
            panel.footer(canvas.faint(format!("{} vs {}", measure.short, app.baseline.name)));
        let inner = padded(canvas.panel(area, panel));
        return improvements(app, canvas, inner, run, &measure);
    }
    let is_welfare = measure == measures::WELFARE;
    let before = app.baseline_at(run.curve.time).filter(|_| is_welfare);
    let zero = before.map_or(0.0, |it| it.welfare);
    let heading = match before {
        Some(_) => format!("↑ welfare vs {}", app.baseline.name),
        None => format!(
            "↑ {}",
            measure.heading(&app.scenario().currency).to_lowercase()
        ),
    };
    let inner = canvas.panel(
        area,
        panel.aside(canvas.faint(heading)).footer(key(app, &traces)),
    );
    let x = Axis::logarithmic(traces.iter().map(|it| it.end).max().unwrap_or(0));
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
                (tried.max(1) as f64).log10(),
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

/// A bar for each time that the search bettered its best, as a difference from the baseline.
pub fn improvements(app: &App, canvas: &mut Canvas, area: Rect, run: &Run, measure: &Measure) {
    let Some(before) = app.baseline_at(run.curve.time) else {
        return;
    };
    let change = |point: &CurvePoint| measure.value(&point.measures) - measure.value(before);
    let changes: Vec<_> = Trace::of(run).points.iter().map(change).collect();
    let more_is_better = *measure == measures::WELFARE || *measure == measures::COVERAGE;
    bars(
        canvas,
        area,
        &changes,
        (-least_step(measure).log10()).round() as usize,
        more_is_better,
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
