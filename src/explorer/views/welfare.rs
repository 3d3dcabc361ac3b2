//! Whether the design is better than the baseline, and how it got there.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::curves;
use super::differences::{change, label};
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, bars, flow, most_needed, row};
use crate::equilibrium::Measures;
use crate::explorer::layout::{Window, cut_bottom, cut_right, cut_top, padded};
use crate::explorer::state::App;
use crate::report::measures::{self, Measure};
use crate::report::number;

/// The rows that the chart keeps before measures get a row each.
const CHART_ROWS: u16 = 4;

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let mut panel = Panel::new("Welfare").about(format!("vs {}", app.baseline.name));
    let theirs = &app.baseline.case.variant;
    if *theirs != app.case().variant {
        panel = panel.footer(canvas.faint(format!("baseline has {}", theirs.describe_settings())));
    }
    let mut inner = canvas.panel(area, panel);
    if let Some(draft) = app.draft_in_words() {
        let stale = app
            .solutions
            .latest(app.case())
            .map_or("", |_| " The figures shown are from before.");
        let text = format!("{draft} A draft is not solved.{stale}");
        canvas.prose(padded(inner), &text, app.theme.warning());
        return;
    }
    let Some(now) = app.subject().solved.map(|solved| &solved.measures) else {
        return canvas.line(padded(inner), canvas.faint("solving…"));
    };
    let baseline = app.baseline_at(app.time);
    headline(app, canvas, padded(cut_top(&mut inner, 1)), now, baseline);
    let mut others: Vec<_> = measures::shown(app.scenario())
        .filter(|&it| *it != measures::WELFARE)
        .collect();
    others.retain(|&it| app.time.is_none() || *it != measures::LEAST_COVERAGE);
    let room = usize::from(inner.height.saturating_sub(CHART_ROWS));
    if room >= 5 {
        let others = most_needed(others, room, |it| it.priority);
        table(
            app,
            canvas,
            cut_bottom(&mut inner, others.len() as u16),
            &others,
            now,
        );
    } else {
        others.sort_by_key(|measure| measure.priority);
        let rows = if inner.height < 4 { 1 } else { 2 };
        let place = padded(cut_bottom(&mut inner, rows));
        let items = others.iter().map(|measure| in_brief(app, measure, now));
        canvas.lines(place, flow(items, place.width, "  "));
    }
    history(app, canvas, padded(inner), baseline);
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
    let unit = number::per_hour(&app.scenario().currency);
    let mut total = Line::from(vec![
        canvas.faint("total "),
        number::whole(now.welfare).into(),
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
        _ if app.solutions.get(app.case()).is_none() => {
            return Span::styled("solving…", theme.warning());
        }
        _ if !now.converged => return Span::styled("✗ did not converge ", theme.bad().bold()),
        _ if *app.case() == app.baseline.case => return "this is the baseline ".bold(),
        None if app.solutions.get(&app.baseline.case).is_some() => {
            return "baseline unsolved ".into();
        }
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

fn in_brief(app: &App, measure: &Measure, now: &Measures) -> Line<'static> {
    let unit = measure.unit(&app.scenario().currency);
    let gap = if matches!(&*unit, "" | "%") { "" } else { " " };
    let mut line = Line::from(Span::styled(measure.short, app.theme.faint()));
    line.push_span(format!(" {}{gap}{unit}", measure.show(now)));
    let before = app.baseline_at(app.time);
    if before.is_some_and(|before| measure.is_better(now, before).is_some()) {
        line.extend([" ".into(), change(app.theme, measure, now, before)]);
    }
    line
}

fn table(app: &App, canvas: &mut Canvas, area: Rect, rows: &[&Measure], now: &Measures) {
    let listing = Listing {
        columns: vec![
            Column::text("", 20),
            Column::figure("", 9),
            Column::figure("", 7),
        ],
        window: Window::all(rows.len()),
        highlight: Highlight::Bold,
    };
    listing.draw(canvas, area, |index| {
        let measure = rows[index];
        vec![
            label(
                app.theme,
                measure,
                &app.scenario().currency,
                area.width.saturating_sub(22),
            ),
            measure.show(now).into(),
            change(app.theme, measure, now, app.baseline_at(app.time)).into(),
        ]
    });
}

/// A bar for each edit; or, while a search runs, for each design that it has found.
fn history(app: &App, canvas: &mut Canvas, area: Rect, baseline: Option<&Measures>) {
    if let Some(run) = app.searches.run.as_ref().filter(|run| run.is_running()) {
        return curves::improvements(app, canvas, area, run, &measures::WELFARE);
    }
    let Some(baseline) = baseline else { return };
    let changes = Vec::from_iter(
        app.solutions
            .welfare_history(app.time)
            .map(|it| it - baseline.welfare),
    );
    let rest = bars(canvas, area, &changes, 0, true);
    if changes.len() == 1 {
        let foot = row(rest, rest.height.saturating_sub(1));
        canvas.line(foot, canvas.faint("each edit adds a bar"));
    }
}
