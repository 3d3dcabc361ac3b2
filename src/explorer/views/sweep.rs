//! A sweep: at each value, what the best areas gain over the same taxis with no areas.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::front::chart_tabs;
use super::map_panel;
use super::widgets::{Axis, Canvas, Column, Highlight, Listing, Panel, Plot};
use crate::explorer::layout::{TradeOffPanels, Window};
use crate::explorer::state::{App, Sweep};
use crate::report::{measures, names, number};

const INTRODUCTION: &str = "A sweep asks what would change the best area. It varies one thing, \
    such as demand, fares or the split of taxis between fleets. At each value it searches for the \
    best area for welfare and for equity, and sets them against the same number of normal taxis. \
    Press v to start one.";

pub fn draw(app: &App, canvas: &mut Canvas, body: Rect) -> String {
    let Some(sweep) = &app.sweep else {
        let inner = canvas.panel(body, chart_tabs(app).focused(true));
        let margin = Margin::new(inner.width.saturating_sub(56) / 2, inner.height / 3);
        canvas.prose(inner.inner(margin), INTRODUCTION, Style::new());
        return "Tab goes back to the front.".into();
    };
    let panels = TradeOffPanels::new(body, &app.atlas);
    chart(app, canvas, panels.chart, sweep);
    list(app, canvas, panels.list, sweep);
    let panel = Panel::new(format!("◆ {}", Sweep::SERIES[sweep.series]));
    match sweep.picked_case() {
        Some(picked) => map_panel::preview(app, canvas, panels.map, panel, &picked.case),
        None => drop(canvas.panel(panels.map, panel)),
    }
    match sweep.rows.get(sweep.row) {
        Some(Err(why)) => format!("This value failed: {why}"),
        _ if sweep.is_running() => "Sweeping; x stops it. The other views work meanwhile.".into(),
        _ if !sweep.has_benchmark => "←→ picks welfare or equity.".into(),
        _ => "Gain is over the same number of normal taxis. ←→ picks welfare or equity.".into(),
    }
}

/// The welfare itself where no fleet is unrestricted, and so nothing to set it against.
fn gain(sweep: &Sweep, row: usize, series: usize) -> Option<f64> {
    let welfare = |series| {
        let measures = &sweep.trial(row, series)?.measures;
        measures.converged.then_some(measures.welfare)
    };
    Some(
        welfare(series)?
            - if sweep.has_benchmark {
                welfare(2)?
            } else {
                0.0
            },
    )
}

fn heading(sweep: &Sweep) -> &str {
    if sweep.has_benchmark {
        "gain"
    } else {
        "welfare"
    }
}

fn chart(app: &App, canvas: &mut Canvas, area: Rect, sweep: &Sweep) {
    let unit = number::per_hour(&app.scenario().currency);
    let panel = chart_tabs(app).aside(format!("↑ {}, {unit}", heading(sweep)));
    let inner = canvas.panel(area, panel.footer(format!("{} →", sweep.parameter)));
    let point = |row: usize, series| Some((sweep.values[row], gain(sweep, row, series)?));
    let lines = [0, 1]
        .map(|series| Vec::from_iter((0..sweep.rows.len()).filter_map(|row| point(row, series))));
    let gains = lines
        .iter()
        .flatten()
        .map(|&(_, gain)| gain)
        .chain(sweep.has_benchmark.then_some(0.0));
    let x = Axis::over(
        sweep.values.iter().copied(),
        inner.width / 10,
        1e-6,
        number::fixed,
    );
    let y = Axis::over(gains, inner.height / 3, 1.0, number::signed);
    let plot = Plot::new(canvas, inner, x, y);
    if sweep.has_benchmark {
        plot.steps(
            canvas,
            &[(f64::MIN, 0.0), (f64::MAX, 0.0)],
            app.theme.faint(),
        );
    }
    for (series, line) in lines.iter().enumerate().rev() {
        let (glyph, style) = app.theme.series(series);
        (line.windows(2)).for_each(|pair| plot.join(canvas, pair[0], pair[1], style));
        (line.iter()).for_each(|&at| plot.point(canvas, at, glyph, style));
    }
    if let Some(picked) = point(sweep.row, sweep.series) {
        plot.point(canvas, picked, '◆', app.theme.cursor());
    }
    let last = sweep.values[sweep.values.len() - 1];
    if sweep.has_benchmark {
        plot.label(canvas, (last, 0.0), canvas.faint(Sweep::SERIES[2]));
    }
}

fn list(app: &App, canvas: &mut Canvas, area: Rect, sweep: &Sweep) {
    let (done, all) = (sweep.rows.len(), sweep.values.len());
    let progress = match sweep.is_running() {
        true => Span::styled(format!("▸ {done} of {all} done"), app.theme.warning()),
        false => canvas.faint(format!("{} searches", sweep.effort)),
    };
    let inner = canvas.panel(
        area,
        Panel::new(&sweep.parameter).aside(progress).focused(true),
    );
    let mut columns = vec![Column::figure("value", 6)];
    for series in 0..2 {
        columns.extend([
            Column::text(
                format!("{} {}", app.theme.series(series).0, Sweep::SERIES[series]),
                18,
            ),
            Column::figure(heading(sweep), if sweep.has_benchmark { 8 } else { 10 }),
            Column::figure("no taxi", 7).optional(),
            Column::figure("gap min", 7).optional(),
        ]);
    }
    if inner.width < 110 {
        for index in [3, 4, 7, 8] {
            columns[index] = Column::figure("", 0);
        }
    }
    let listing = Listing {
        columns,
        window: Window::page(all, inner.height.saturating_sub(1), Some(sweep.row)),
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        let mut cells = vec![number::plain(sweep.values[row]).into()];
        match sweep.rows.get(row) {
            Some(Ok(_)) => {
                cells.extend((0..2).flat_map(|series| found(app, sweep, row, series, inner.width)))
            }
            Some(Err(_)) => cells.push(Line::styled("failed", app.theme.bad())),
            None if sweep.is_stopped => cells.push("stopped".into()),
            None => cells.push(if row == done { "searching…" } else { "" }.into()),
        }
        cells
    });
}

fn found(app: &App, sweep: &Sweep, row: usize, series: usize, width: u16) -> [Line<'static>; 4] {
    let Some(trial) = sweep.trial(row, series) else {
        return Default::default();
    };
    let areas = trial.design.areas().count().max(1);
    let cells = usize::from(width / 5) / areas;
    let mut design = names::design(app.scenario(), &trial.design, cells);
    if let [(_, area)] = trial.design.areas().collect::<Vec<_>>()[..] {
        design = names::area(&app.scenario().city, area, cells);
    }
    let mark = if (row, series) == (sweep.row, sweep.series) {
        '◆'
    } else {
        ' '
    };
    let gain = gain(sweep, row, series).unwrap_or(f64::NAN);
    [
        format!("{mark} {design}").into(),
        Line::styled(number::signed(gain, 0), app.theme.gain(gain)),
        measures::ZONES_WITHOUT_TAXIS.show(&trial.measures).into(),
        measures::WAIT_GAP.show(&trial.measures).into(),
    ]
}
