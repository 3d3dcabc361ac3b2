//! Whether the design is better than the baseline, and how it got there.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::curves;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, flow, row, sparkline};
use crate::equilibrium::Measures;
use crate::explorer::layout::{Window, cut_bottom, cut_right, cut_top};
use crate::explorer::state::App;
use crate::explorer::theme::Theme;
use crate::report::measures::{self, Measure};
use crate::report::number;

/// Positions in [`measures::ALL`] with short names, for where the whole list does not fit.
const BRIEF: [(usize, &str, &str); 4] = [
    (5, "wait", " min"),
    (3, "no-taxi zones", ""),
    (6, "longest wait", " min"),
    (4, "wait gap", " min"),
];

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let mut panel = Panel::new("Welfare").about(format!("vs {}", app.baseline.name));
    if app.baseline.case.world != app.case().world {
        let note = format!(
            "baseline has {}",
            app.baseline.case.world.describe_settings()
        );
        panel = panel.footer(canvas.faint(note));
    }
    let mut inner = canvas.panel(area, panel);
    let padded = |area: Rect| area.inner(Margin::new(1, 0));
    let Some(now) = app.subject().solved.map(|solved| &solved.measures) else {
        return canvas.line(padded(inner), canvas.faint("solving…"));
    };
    let baseline = baseline(app);
    headline(app, canvas, padded(cut_top(&mut inner, 1)), now, baseline);
    if inner.height >= 11 {
        all_measures(app, canvas, cut_bottom(&mut inner, 8), now, baseline);
        let gap = u16::from(inner.height > 4);
        cut_bottom(&mut inner, gap);
    } else {
        let place = padded(cut_bottom(&mut inner, if area.height < 8 { 1 } else { 2 }));
        canvas.lines(
            place,
            flow(brief(app.theme, now, baseline), place.width, "  "),
        );
    }
    history(app, canvas, padded(inner), baseline);
}

/// The baseline's measures, once it is solved and if it converged.
pub fn baseline(app: &App) -> Option<&Measures> {
    let solved = app.baseline_solution().map(|solved| &solved.measures);
    solved.filter(|measures| measures.converged)
}

/// A difference, coloured by whether it is for the better.
pub fn change(theme: Theme, measure: &Measure, now: &Measures, before: &Measures) -> Span<'static> {
    let style = match measure.is_better(now, before) {
        _ if !(now.converged && before.converged) => return Span::styled("?", theme.faint()),
        Some(true) => theme.good(),
        Some(false) => theme.bad(),
        None => theme.faint(),
    };
    Span::styled(measure.show_change(now, before), style)
}

/// The verdict, and the welfare in full with as many words as fit beside it.
fn headline(
    app: &App,
    canvas: &mut Canvas,
    mut area: Rect,
    now: &Measures,
    baseline: Option<&Measures>,
) {
    let verdict = verdict(app, now, baseline);
    let room = usize::from(area.width).saturating_sub(verdict.width());
    let (figure, unit) = (
        number::whole(now.welfare),
        number::per_hour(&app.scenario().currency),
    );
    let mut total = Line::from(vec![
        canvas.faint("total "),
        figure.into(),
        format!(" {unit}").into(),
    ]);
    if total.width() > room {
        total.spans.pop();
    }
    if total.width() > room {
        total.spans.remove(0);
    }
    canvas.line(cut_right(&mut area, total.width() as u16), total);
    canvas.line(area, verdict);
}

fn verdict(app: &App, now: &Measures, baseline: Option<&Measures>) -> Span<'static> {
    let theme = app.theme;
    let baseline = match baseline {
        _ if app.is_solving() => return Span::styled("solving…", theme.warning()),
        _ if !now.converged => return Span::styled("✗ did not converge ", theme.bad().bold()),
        _ if *app.case() == app.baseline.case => return "this is the baseline ".bold(),
        None if app.baseline_solution().is_some() => return "baseline unsolved ".into(),
        None => return Span::styled("solving baseline… ", theme.warning()),
        Some(baseline) => baseline,
    };
    let gain = number::signed_money(now.welfare - baseline.welfare, &app.scenario().currency);
    match measures::WELFARE.is_better(now, baseline) {
        Some(true) => Span::styled(format!("▲ {gain} better "), theme.good().bold()),
        Some(false) => Span::styled(format!("▼ {gain} worse "), theme.bad().bold()),
        None => format!("{gain}, the same ").bold(),
    }
}

fn brief(theme: Theme, now: &Measures, baseline: Option<&Measures>) -> [Line<'static>; 4] {
    BRIEF.map(|(index, name, unit)| {
        let measure = &measures::ALL[index];
        let mut line = Line::from(Span::styled(name, theme.faint()));
        line.push_span(format!(" {}{unit}", measure.show(now)));
        if let Some(before) = baseline.filter(|before| measure.is_better(now, before).is_some()) {
            line.extend([" ".into(), change(theme, measure, now, before)]);
        }
        line
    })
}

fn all_measures(
    app: &App,
    canvas: &mut Canvas,
    area: Rect,
    now: &Measures,
    baseline: Option<&Measures>,
) {
    let rows = &measures::ALL[1..];
    let listing = Listing {
        columns: vec![
            Column::text("", 20),
            Column::figure("", 10),
            Column::figure("", 8),
        ],
        window: Window::head(rows.len(), area.height, None),
        highlight: Highlight::Bold,
    };
    listing.draw(canvas, area, |index| {
        let (measure, theme) = (&rows[index], app.theme);
        let change = baseline.map(|before| change(theme, measure, now, before));
        vec![
            label(app, measure),
            measure.show(now).into(),
            change.unwrap_or_default().into(),
        ]
    });
}

pub fn label(app: &App, measure: &Measure) -> Line<'static> {
    let unit = format!(" {}", measure.unit(&app.scenario().currency));
    Line::from(vec![
        measure.label.into(),
        Span::styled(unit, app.theme.faint()),
    ])
}

/// A bar for each edit; or, while a search runs, the best that it has found.
fn history(app: &App, canvas: &mut Canvas, area: Rect, baseline: Option<&Measures>) {
    if let Some(run) = app.searches.run.as_ref().filter(|run| run.is_running()) {
        return curves::brief(app, canvas, area, run);
    }
    let trail = &app.solutions.trail;
    let zero = baseline.map_or(0.0, |baseline| baseline.welfare);
    let bar = |welfare: &f64| (welfare - zero, app.theme.gain((welfare - zero).round()));
    let bars: Vec<_> = trail.iter().map(bar).collect();
    let rest = sparkline(canvas, area, &bars, |gain| number::signed(gain, 0));
    if trail.len() == 1 {
        let foot = row(rest, rest.height.saturating_sub(1));
        canvas.line(foot, canvas.faint("each edit adds a bar"));
    }
}
