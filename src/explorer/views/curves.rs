//! The best design so far against the designs tried, for this search and those before it.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::front::EquityScale;
use super::welfare::baseline;
use super::widgets::{Axis, Canvas, Panel, Plot, sparkline};
use crate::equilibrium::Measures;
use crate::explorer::state::{App, Curve, Run};
use crate::report::number;
use crate::search::Objective;

/// The part of a curve that is on screen: designs tried, and the best measures by then.
struct Trace<'a> {
    label: &'a str,
    points: Vec<(u64, &'a Measures)>,
    end: u64,
}

impl<'a> Trace<'a> {
    fn until(curve: &'a Curve, step: u64, end: u64) -> Self {
        let points = curve.points.iter().filter(|point| point.step <= step);
        Self {
            label: &curve.label,
            points: points.map(|it| (it.evaluations, &it.measures)).collect(),
            end,
        }
    }

    /// Stepping back takes the curve back too.
    fn of(run: &'a Run) -> Self {
        let (step, end) = run.event().map_or((0, 0), |it| (it.number, it.evaluations));
        Self::until(&run.curve, step, end)
    }
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, run: &Run) {
    let earlier = app
        .searches
        .earlier
        .iter()
        .filter(|it| it.world == *run.world());
    let mut traces: Vec<_> = earlier
        .map(|it| Trace::until(it, u64::MAX, it.evaluations))
        .collect();
    traces.push(Trace::of(run));
    let all = || traces.iter().flat_map(|it| &it.points).map(|&(_, it)| it);
    let (equity, zero) = (EquityScale::over(all()), zero(app));
    let is_welfare = run.task.objective == Objective::Welfare;
    let height = |it: &Measures| {
        if is_welfare {
            it.welfare - zero
        } else {
            equity.place(it)
        }
    };
    let about = if is_welfare {
        format!("vs {}", app.baseline.name)
    } else {
        equity.title().into()
    };
    let panel = Panel::new("Best so far").about(about);
    if area.height < 7 {
        let inner = canvas.panel(area, panel).inner(Margin::new(1, 0));
        return bars(app, canvas, inner, &Trace::of(run), &height, is_welfare);
    }
    let panel = panel
        .aside(canvas.faint("by designs tried"))
        .footer(key(app, &traces));
    let inner = canvas.panel(area, panel);
    let x = Axis::logarithmic(traces.iter().map(|it| it.end).max().unwrap_or(0));
    let y = match is_welfare {
        true => Axis::over(all().map(height), inner.height / 2, 1.0, number::signed),
        false => equity.axis(all(), inner.height / 2),
    };
    let plot = Plot::new(canvas, inner, x, y);
    let mut ends = Vec::new();
    for (index, trace) in traces.iter().enumerate() {
        let (glyph, style) = app.theme.series(index);
        let held = trace.points.last().map(|&(_, last)| (trace.end, last));
        let place = |(tried, best): (u64, &Measures)| ((tried.max(1) as f64).log10(), height(best));
        let points: Vec<_> = trace
            .points
            .iter()
            .copied()
            .chain(held)
            .map(place)
            .collect();
        plot.steps(canvas, &points, style);
        ends.extend(
            points
                .first()
                .into_iter()
                .chain(points.last())
                .map(|&it| (it, glyph, style)),
        );
    }
    for (end, glyph, style) in ends {
        plot.point(canvas, end, glyph, style);
    }
}

/// The search's welfare as a sparkline, for the Explore view.
pub fn brief(app: &App, canvas: &mut Canvas, area: Rect, run: &Run) {
    bars(
        app,
        canvas,
        area,
        &Trace::of(run),
        &|it| it.welfare - zero(app),
        true,
    );
}

fn zero(app: &App) -> f64 {
    baseline(app).map_or(0.0, |baseline| baseline.welfare)
}

fn bars(
    app: &App,
    canvas: &mut Canvas,
    area: Rect,
    trace: &Trace,
    height: &dyn Fn(&Measures) -> f64,
    is_welfare: bool,
) {
    let columns = u64::from(area.width.saturating_sub(9)).min(trace.end);
    let bar = |column: u64| {
        let tried = trace.end * column / columns;
        let &(_, best) = trace.points.iter().rfind(|&&(since, _)| since <= tried)?;
        Some((height(best), app.theme.accent()))
    };
    let bars: Vec<_> = (1..=columns).filter_map(bar).collect();
    sparkline(canvas, area, &bars, |value| match is_welfare {
        true => number::signed(value, 0),
        false => number::fixed(value, 2),
    });
}

fn key(app: &App, traces: &[Trace]) -> Line<'static> {
    let entry = |(index, trace): (usize, &Trace)| {
        let (glyph, style) = app.theme.series(index);
        let gap = if index > 0 { "  " } else { "" };
        Span::styled(format!("{gap}{glyph} {}", trace.label), style)
    };
    traces.iter().enumerate().map(entry).collect()
}
