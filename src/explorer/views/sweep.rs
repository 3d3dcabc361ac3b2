//! A sweep: at each value, what the areas gain over the same taxis with no areas.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::chart_tabs::{chart_tabs, introduce};
use super::differences::{beside_welfare, column};
use super::map_panel;
use super::widgets::{Axis, Canvas, Column, Highlight, Listing, Panel, Plot};
use crate::explorer::layout::{TradeOffPanels, Window};
use crate::explorer::state::{App, Sweep};
use crate::report::measures::Measure;
use crate::report::{names, number};
use crate::search::Objective;
use crate::study::benchmark::unrestricted_fleet;
use crate::study::sweep::Kind;

const INTRODUCTION: &str = "A sweep asks what would change the best area. It varies one thing, \
    such as demand, fares or the split of taxis between fleets. At each value it searches for the \
    best area, or solves your design, and sets that against the same number of taxis with no \
    areas. Press v to start one.";

pub fn draw(app: &App, canvas: &mut Canvas, body: Rect) -> String {
    let Some(sweep) = &app.sweep else {
        return introduce(app, canvas, body, INTRODUCTION);
    };
    let panels = TradeOffPanels::new(body, &app.geometry, sweep.values.len());
    chart(app, canvas, panels.chart, sweep);
    list(app, canvas, panels.list, sweep);
    let panel = Panel::new(format!("◆ {}", title(sweep.kinds[sweep.series])));
    match sweep.picked_case() {
        Some(picked) => map_panel::preview(app, canvas, panels.map, panel, &picked.case),
        None => drop(canvas.panel(panels.map, panel)),
    }
    let choice = if sweep.kinds.len() > 1 {
        "←→ picks the series."
    } else {
        ""
    };
    let caveat = sweep
        .found(sweep.row, sweep.series)
        .and_then(|it| it.caveats.first());
    match (sweep.study.warnings.first().or(caveat), benchmark(sweep)) {
        _ if sweep.study.is_running() => {
            "Sweeping; x stops it. The other views work meanwhile.".into()
        }
        (Some(note), _) => format!("Note: {note}."),
        (None, Some(fleet)) => {
            format!("Welfare is set against as many taxis, all of fleet {fleet}. {choice}")
        }
        (None, None) => choice.into(),
    }
}

fn title(kind: Kind) -> String {
    match kind {
        Kind::Design => "my design".into(),
        _ => format!("best for {}", kind.name()),
    }
}

/// The fleet that gets all the taxis in the market that areas are set against.
fn benchmark(sweep: &Sweep) -> Option<&str> {
    let scenario = sweep.variant.scenario();
    Some(&scenario.fleet(unrestricted_fleet(scenario)?).name)
}

/// The welfare itself where no fleet is unrestricted, and so nothing to set it against.
fn gain(sweep: &Sweep, row: usize, series: usize) -> Option<f64> {
    let found = sweep.found(row, series)?;
    match benchmark(sweep) {
        Some(_) => found.welfare_vs_benchmark,
        None => Some(found.measures.as_ref()?.welfare),
    }
}

fn heading(sweep: &Sweep) -> &str {
    if benchmark(sweep).is_some() {
        "welfare change"
    } else {
        "welfare"
    }
}

fn chart(app: &App, canvas: &mut Canvas, area: Rect, sweep: &Sweep) {
    let unit = number::per_hour(&app.scenario().currency);
    let panel = chart_tabs(app).aside(format!("↑ {}, {unit}", heading(sweep)));
    let inner = canvas.panel(area, panel.footer(format!("{} →", sweep.parameter)));
    let point = |row: usize, series| Some((sweep.values[row], gain(sweep, row, series)?));
    let line =
        |series| Vec::from_iter((0..sweep.values.len()).filter_map(|row| point(row, series)));
    let lines: Vec<_> = (0..sweep.kinds.len()).map(line).collect();
    let gains = lines.iter().flatten().map(|&(_, gain)| gain);
    let x = Axis::over(
        sweep.values.iter().copied(),
        inner.width / 10,
        1e-6,
        number::fixed,
    );
    let y = Axis::over(
        gains.chain(benchmark(sweep).is_some().then_some(0.0)),
        inner.height / 3,
        1.0,
        number::signed,
    );
    let plot = Plot::new(canvas, inner, x, y);
    if benchmark(sweep).is_some() {
        plot.level(canvas, 0.0);
    }
    for (series, line) in lines.iter().enumerate().rev() {
        let (glyph, style) = app.theme.series(series);
        plot.line(canvas, line, style);
        plot.scatter(canvas, line, glyph, style);
    }
    if let Some(picked) = point(sweep.row, sweep.series) {
        plot.point(canvas, picked, '◆', app.theme.cursor());
    }
    if benchmark(sweep).is_some() {
        plot.name_level(canvas, 0.0, "no areas");
    }
}

fn list(app: &App, canvas: &mut Canvas, area: Rect, sweep: &Sweep) {
    let (done, all) = (
        sweep.swept.as_ref().map_or(0, |it| it.done.len()),
        sweep.values.len(),
    );
    let progress = match sweep.study.is_running() {
        true => Span::styled(format!("▸ {done} of {all} done"), app.theme.warning()),
        false => canvas.faint(format!("{done} of {all} done")),
    };
    let mut panel = Panel::new(&sweep.parameter).aside(progress).focused(true);
    if app.case().variant.has_periods() {
        panel = panel.about(app.case().variant.period_name(sweep.time));
    }
    let inner = canvas.panel(area, panel);
    // Every series gets the same columns, so they are counted here and not left to be dropped.
    let room = inner.width.saturating_sub(8) / sweep.kinds.len() as u16;
    let others = beside_welfare(Objective::fairness(app.scenario()));
    let others = &others[..usize::from(room.saturating_sub(35) / 14).min(others.len())];
    let mut columns = vec![Column::figure("value", 6)];
    for (series, &kind) in sweep.kinds.iter().enumerate() {
        columns.push(Column::text(
            format!("{} {}", app.theme.series(series).0, title(kind)),
            19,
        ));
        columns.push(Column::figure(
            if room < 40 { "welfare" } else { heading(sweep) },
            6,
        ));
        columns.extend(others.iter().map(|it| column(it, app.scenario())));
    }
    let listing = Listing {
        columns,
        window: Window::page(all, inner.height.saturating_sub(1), Some(sweep.row)),
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        let mut cells = vec![number::plain(sweep.values[row]).into()];
        match sweep.found(row, 0) {
            Some(_) => cells.extend(
                (0..sweep.kinds.len()).flat_map(|it| found(app, sweep, (row, it), others, room)),
            ),
            None if sweep.study.is_running() => {
                cells.push(if row == done { "working…" } else { "" }.into())
            }
            None => cells.push("stopped".into()),
        }
        cells
    });
}

fn found(
    app: &App,
    sweep: &Sweep,
    (row, series): (usize, usize),
    others: &[Measure],
    room: u16,
) -> Vec<Line<'static>> {
    let (scenario, found) = (sweep.variant.scenario(), sweep.found(row, series));
    let Some((design, measures)) = found.and_then(|it| {
        Some((
            it.design.resolve_draft(scenario).ok()?,
            it.measures.as_ref()?,
        ))
    }) else {
        let mut cells = vec![Line::styled("  failed", app.theme.bad())];
        cells.resize(2 + others.len(), Line::default());
        return cells;
    };
    let cells = usize::from(room / 4) / design.areas().count().max(1);
    let design = match design.areas().collect::<Vec<_>>()[..] {
        [(_, area)] => names::area(&scenario.city, area, cells),
        _ => names::design(scenario, &design, cells),
    };
    let mark = if (row, series) == (sweep.row, sweep.series) {
        '◆'
    } else {
        ' '
    };
    let gain = gain(sweep, row, series).unwrap_or(f64::NAN);
    let lead = [
        format!("{mark} {design}").into(),
        Line::styled(number::signed(gain, 0), app.theme.gain(gain)),
    ];
    lead.into_iter()
        .chain(others.iter().map(|it| it.show(measures).into()))
        .collect()
}
