//! Whether the design is better than the baseline, and how it got there.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::curves;
use super::differences::{change, label, short};
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, flow, most_needed, sparkline};
use crate::equilibrium::Measures;
use crate::explorer::case::NamedCase;
use crate::explorer::layout::{Window, cut_bottom, cut_right, cut_top, padded};
use crate::explorer::state::App;
use crate::report::measures::{self, COVERAGE, Measure, WELFARE};
use crate::report::{names, number};

/// The rows that the sparkline keeps before other measures get any.
const CHART_ROWS: u16 = 4;

/// The figures of the design being edited, and those that they are set against.
#[derive(Clone, Copy)]
struct Figures<'a> {
    now: &'a Measures,
    before: Option<&'a Measures>,
    is_estimate: bool,
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let reference = reference(app);
    let mut panel = Panel::new("Result");
    if reference.case != *app.case() {
        panel = panel.about(format!("against {}", reference.name));
    }
    let footer = match &reference.case.variant {
        theirs if *theirs != app.case().variant => {
            format!("{} has {}", reference.name, theirs.describe_settings())
        }
        _ => "I: all figures".into(),
    };
    let mut inner = canvas.panel(area, panel.footer(canvas.faint(footer)));
    if let Some(draft) = app.draft_in_words() {
        let stale = app
            .subject()
            .solved
            .map_or("", |_| " The figures shown are from before.");
        canvas.prose(
            padded(inner),
            &format!("{draft} A draft is not solved.{stale}"),
            app.theme.warning(),
        );
        return;
    }
    let solved = app
        .solutions
        .at(app.case(), app.time)
        .map(|it| &it.measures);
    let estimate = app
        .estimates
        .of(app.case(), app.time)
        .filter(|_| solved.is_none());
    let Some(now) = estimate.or(app.subject().solved.map(|it| &it.measures)) else {
        return canvas.line(padded(inner), canvas.faint("solving…"));
    };
    let before = app
        .solutions
        .at(&reference.case, app.time)
        .map(|it| &it.measures);
    let figures = Figures {
        now,
        before: before.filter(|it| it.converged && reference.case != *app.case()),
        is_estimate: estimate.is_some(),
    };
    let leads_with_coverage = app.scenario().market().leads_with_coverage;
    if leads_with_coverage {
        coverage(app, canvas, padded(cut_top(&mut inner, 1)), figures);
    }
    let mut line = padded(cut_top(&mut inner, 1));
    let verdict = match solved.or(estimate) {
        None => Span::styled("solving…", app.theme.warning()),
        Some(_) => verdict(app, reference, figures),
    };
    if !leads_with_coverage {
        total(app, canvas, &mut line, verdict.width(), figures);
    }
    canvas.line(line, verdict);
    others(app, canvas, &mut inner, figures);
    history(app, canvas, padded(inner), figures);
}

/// The baseline; but while that is the design on screen, today's market says more.
fn reference(app: &App) -> &NamedCase {
    if *app.case() == app.baseline.case && !app.is_pinned {
        &app.today
    } else {
        &app.baseline
    }
}

impl Figures<'_> {
    fn mark(self) -> &'static str {
        if self.is_estimate { "~" } else { "" }
    }
}

fn coverage(app: &App, canvas: &mut Canvas, area: Rect, figures: Figures) {
    let (share, minutes) = (
        format!("{}{}%", figures.mark(), COVERAGE.show(figures.now)),
        names::minutes(app.scenario().target_wait_h),
    );
    let change = change(app.theme, &COVERAGE, figures.now, figures.before);
    let wordings = [
        (
            "Coverage: ",
            format!(" of trips get a taxi within {minutes} "),
        ),
        ("", format!(" of trips get a taxi within {minutes} ")),
        (
            "",
            format!(" get a taxi within {} ", minutes.replace("minutes", "min")),
        ),
    ];
    let lines = wordings.map(|(lead, rest)| {
        Line::from(vec![
            lead.into(),
            share.clone().bold(),
            rest.into(),
            change.clone(),
        ])
    });
    let fitting = lines.iter().find(|it| it.width() <= area.width.into());
    canvas.line(area, fitting.unwrap_or(&lines[2]).clone());
}

/// The welfare in full, with as many words as fit beside the verdict.
fn total(app: &App, canvas: &mut Canvas, line: &mut Rect, taken: usize, figures: Figures) {
    let (figure, unit) = (
        format!("{}{}", figures.mark(), WELFARE.show(figures.now)),
        number::per_hour(&app.scenario().currency),
    );
    let wordings = [
        format!(" total {figure} {unit}"),
        format!(" total {figure}"),
        format!(" {figure}"),
    ];
    if let Some(total) = wordings
        .into_iter()
        .find(|it| it.chars().count() + taken <= line.width.into())
    {
        canvas.line(
            cut_right(line, total.chars().count() as u16),
            canvas.faint(total),
        );
    }
}

fn verdict(app: &App, reference: &NamedCase, figures: Figures) -> Span<'static> {
    let (theme, now) = (app.theme, figures.now);
    let before = match figures.before {
        _ if !now.converged => return Span::styled("✗ did not converge", theme.bad().bold()),
        _ if *app.case() == reference.case => return "This is the baseline.".bold(),
        None if app.solutions.get(&reference.case).is_some() => {
            return format!("{} did not converge", reference.name).into();
        }
        None => return Span::styled(format!("solving {}…", reference.name), theme.warning()),
        Some(before) => before,
    };
    let gain = format!(
        "{}{}",
        figures.mark(),
        number::signed_money(now.welfare - before.welfare, &app.scenario().currency)
    );
    match WELFARE.is_better(now, before) {
        Some(true) => Span::styled(format!("▲ welfare {gain}"), theme.good().bold()),
        Some(false) => Span::styled(format!("▼ welfare {gain}"), theme.bad().bold()),
        None => format!("welfare {gain}, the same").bold(),
    }
}

/// The other measures, at the foot of the panel: a row each, or a line of the most needed.
fn others(app: &App, canvas: &mut Canvas, area: &mut Rect, figures: Figures) {
    use measures::{CONSUMER_SURPLUS, LEAST_COVERAGE, WAIT_GAP, ZONES_WITHOUT_TAXIS};
    // These are above, or among all the figures.
    let told: &[Measure] = match app.scenario().market().leads_with_coverage {
        true => &[
            WELFARE,
            COVERAGE,
            CONSUMER_SURPLUS,
            WAIT_GAP,
            ZONES_WITHOUT_TAXIS,
        ],
        false => &[WELFARE],
    };
    let is_left =
        |it: &&Measure| !told.contains(it) && (app.time.is_none() || **it != LEAST_COVERAGE);
    let mut rows = Vec::from_iter(measures::shown(app.scenario()).filter(is_left));
    let room = usize::from(area.height.saturating_sub(CHART_ROWS));
    if room >= 5 {
        let rows = most_needed(rows, room, |it| it.priority);
        table(
            app,
            canvas,
            cut_bottom(area, rows.len() as u16),
            &rows,
            figures,
        );
    } else if area.height > 2 {
        rows.sort_by_key(|measure| measure.priority);
        let place = padded(cut_bottom(area, room.clamp(1, 2) as u16));
        canvas.lines(
            place,
            flow(
                rows.iter().map(|it| in_brief(app, it, figures)),
                place.width,
                "  ",
            ),
        );
    }
}

fn in_brief(app: &App, measure: &Measure, figures: Figures) -> Line<'static> {
    let (unit, Figures { now, before, .. }) = (measure.unit(&app.scenario().currency), figures);
    let gap = if matches!(&*unit, "" | "%") { "" } else { " " };
    let mut line = Line::from(Span::styled(
        short(measure, app.scenario()),
        app.theme.faint(),
    ));
    line.push_span(format!(
        " {}{}{gap}{unit}",
        figures.mark(),
        measure.show(now)
    ));
    if before.is_some_and(|before| measure.is_better(now, before).is_some()) {
        line.extend([" ".into(), change(app.theme, measure, now, before)]);
    }
    line
}

fn table(app: &App, canvas: &mut Canvas, area: Rect, rows: &[&Measure], figures: Figures) {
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
                app.scenario(),
                area.width.saturating_sub(22),
            ),
            format!("{}{}", figures.mark(), measure.show(figures.now)).into(),
            change(app.theme, measure, figures.now, figures.before).into(),
        ]
    });
}

/// The welfare of today's market and then of each edit; or, while a search runs, of each step.
fn history(app: &App, canvas: &mut Canvas, area: Rect, figures: Figures) {
    if let Some(run) = app.searches.run.as_ref().filter(|run| run.is_running()) {
        return curves::steps(app, canvas, area, run);
    }
    let today = app
        .solutions
        .at(&app.today.case, app.time)
        .map(|it| &it.measures);
    let today = today.filter(|it| it.converged && reference(app).case == app.today.case);
    let estimate = figures.is_estimate.then_some(figures.now.welfare);
    let mut welfare = Vec::from_iter(today.map(|it| it.welfare));
    welfare.extend(app.solutions.welfare_history(app.time).chain(estimate));
    welfare.dedup();
    let zero = figures.before.unwrap_or(figures.now).welfare;
    sparkline(
        canvas,
        area,
        &Vec::from_iter(welfare.iter().map(|it| it - zero)),
    );
}
