//! A plan as it runs and when it has ended: the area, coverage at each size, and the answer in words.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::chart_tabs::{chart_tabs, introduce};
use super::map_panel;
use super::shading::Shading;
use super::tables::Groups;
use super::widgets::{Axis, Canvas, Panel, Plot, flow};
use crate::explorer::layout::{PlanPanels, cut_top, padded};
use crate::explorer::state::{App, PlanRun};
use crate::report::{names, number, plan, sentence};
use crate::scenario::Segment;
use crate::search::{CoverageLimit, Trial};

const INTRODUCTION: &str = "A plan finds the fewest taxis of a fleet, and the area for them, that \
    meet your limits: say, that half the trips from a district get a taxi in time. It also says \
    what that costs, and whether drivers would take the licences. Press P to start one.";

pub fn draw(app: &App, canvas: &mut Canvas, body: Rect) -> String {
    let Some(run) = &app.plan else {
        return introduce(app, canvas, body, INTRODUCTION);
    };
    let (scenario, fleet) = (run.start().scenario(), run.fleet);
    let panels = PlanPanels::new(body, &app.geometry, Segment::parts(scenario).count());
    let picked = run
        .picked
        .and_then(|size| Some((size, &**run.sizes.get(&size)?)));
    let design = picked.map_or(&run.start().design, |(_, trial)| &trial.design);
    let title = picked.map_or("Map".into(), |(size, _)| {
        format!("◆ {}", number::counted(size, "licence"))
    });
    map_panel::draw(
        app,
        canvas,
        panels.map,
        Panel::new(title),
        &Shading::areas(scenario, design, Some(fleet)),
    );
    chart(app, canvas, panels.chart, run);
    if !panels.groups.is_empty() {
        let groups = Groups {
            scenario,
            now: picked.map(|(_, trial)| &trial.measures),
            before: run
                .study
                .answer()
                .map(|it| &it.baseline.equilibrium.measures),
            limits: &run.limits,
            cursor: None,
        };
        let is_estimate = picked.is_some_and(|(_, trial)| trial.estimated);
        let about = if is_estimate {
            "~ estimate".into()
        } else {
            format!("against {}", run.baseline().name)
        };
        groups.draw(canvas, panels.groups, Panel::new("Groups").about(about));
    }
    words(app, canvas, panels.words, run, picked);
    match &run.study.outcome {
        None => "Planning; x stops it. The other views work meanwhile.".into(),
        Some(Ok(_)) => {
            "Enter edits it, U asks how sure, W writes the brief; ←→ other sizes.".into()
        }
        Some(Err(_)) => "P starts another plan.".into(),
    }
}

fn chart(app: &App, canvas: &mut Canvas, area: Rect, run: &PlanRun) {
    let (limits, scenario) = (&run.limits, run.start().scenario());
    let name = |(index, limit): (usize, &CoverageLimit)| {
        let (glyph, style) = app.theme.series(index);
        Line::from(Span::styled(
            format!("{glyph} {}", names::segment_label(scenario, limit.segment)),
            style,
        ))
    };
    let names = limits.min_coverage.iter().enumerate().map(name);
    let key = flow(names, area.width.saturating_sub(16), "  ")
        .into_iter()
        .next();
    let mut key = key.unwrap_or_default();
    key.push_span("  licences →");
    let inner = canvas.panel(area, chart_tabs(app).aside("↑ coverage %").footer(key));
    if run.sizes.is_empty() {
        return;
    }
    let line = |limit| {
        let point = |(&size, trial): (&u32, &std::sync::Arc<Trial>)| {
            (
                f64::from(size),
                100.0 * limits.coverage(limit, &trial.measures),
            )
        };
        Vec::from_iter(run.sizes.iter().map(point))
    };
    let lines: Vec<_> = limits.min_coverage.iter().map(line).collect();
    let levels = limits.min_coverage.iter().map(|limit| 100.0 * limit.share);
    let sizes = run.sizes.keys().map(|&size| f64::from(size));
    let x = Axis::over(sizes, inner.width / 9, 1.0, number::fixed);
    let y = Axis::over(
        lines.iter().flatten().map(|it| it.1).chain(levels.clone()),
        inner.height / 2,
        1.0,
        number::fixed,
    );
    let plot = Plot::new(canvas, inner, x, y);
    levels.clone().for_each(|level| plot.level(canvas, level));
    for (index, line) in lines.iter().enumerate() {
        let (glyph, style) = app.theme.series(index);
        plot.line(canvas, line, style);
        plot.scatter(canvas, line, glyph, style);
    }
    for &point in lines
        .iter()
        .flatten()
        .filter(|it| Some(it.0) == run.picked.map(f64::from))
    {
        plot.point(canvas, point, '◆', app.theme.cursor());
    }
    let mut levels = Vec::from_iter(levels);
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    for level in levels {
        plot.name_level(canvas, level, &number::typed_share(level / 100.0));
    }
}

fn words(app: &App, canvas: &mut Canvas, area: Rect, run: &PlanRun, picked: Option<(u32, &Trial)>) {
    let (theme, scenario) = (app.theme, run.start().scenario());
    let mut panel = Panel::new("Plan").about(format!("fleet {}", scenario.fleet(run.fleet).name));
    if app.case().variant.has_periods() {
        panel = panel.about(app.case().variant.period_name(run.asked.time));
    }
    let (state, lead, rest) = match &run.study.outcome {
        None => (
            Span::styled("▸ running", theme.accent().bold()),
            so_far(run),
            String::new(),
        ),
        Some(Err(why)) => (
            Span::styled("✗ no plan", theme.bad().bold()),
            format!("No answer: {why}."),
            String::new(),
        ),
        Some(Ok(found)) => {
            let state = match found.is_met() {
                _ if found.interrupted => {
                    Span::styled("stopped: the best so far", theme.warning().bold())
                }
                true => Span::styled("✓ limits met", theme.good().bold()),
                false => Span::styled("! limits not met", theme.warning().bold()),
            };
            let other = picked
                .filter(|&(size, _)| size != found.size)
                .map(|(size, trial)| {
                    let gain = number::signed_money(
                        trial.measures.welfare - found.baseline.equilibrium.measures.welfare,
                        &scenario.currency,
                    );
                    let area = sentence::design_in_words(scenario, &trial.design);
                    format!(
                        "On the map: {}, {area}; welfare changes by {gain}.",
                        number::counted(size, "licence")
                    )
                });
            let notes = found.notes.iter().map(|note| format!("Note: {note}."));
            let rest = other
                .or_else(|| plan::cost(found))
                .into_iter()
                .chain(notes)
                .chain([plan::account(found)]);
            (
                state,
                plan::recommendation(found),
                rest.collect::<Vec<_>>().join(" "),
            )
        }
    };
    let mut inner = padded(canvas.panel(area, panel.aside(state).focused(true)));
    let used = canvas.prose(inner, &lead, Style::new().bold());
    cut_top(&mut inner, used);
    canvas.prose(inner, &rest, Style::new());
}

fn so_far(run: &PlanRun) -> String {
    let Some(progress) = &run.progress else {
        return "Solving the market as it is…".into();
    };
    let fewest = match &progress.answer {
        Some((size, trial)) => {
            let area = sentence::design_in_words(run.start().scenario(), &trial.design);
            format!(
                "The fewest so far that meet the limits: {}, {area}.",
                number::count(*size)
            )
        }
        None => "No size has met the limits yet.".into(),
    };
    let (size, markets) = (
        number::counted(progress.size, "licence"),
        number::counted(progress.evaluations, "market"),
    );
    format!(
        "Now {}, at {size}; {markets} tried. {fewest}",
        progress.stage.name()
    )
}
