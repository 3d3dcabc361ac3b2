//! Welfare against fairness, for the designs seen so far.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::chart_tabs::chart_tabs;
use super::differences::{beside_welfare, change, charted, column, least_step, welfare_columns};
use super::map_panel;
use super::widgets::{Axis, Canvas, Column, Highlight, Listing, Panel, Plot};
use crate::explorer::case::Case;
use crate::explorer::layout::{TradeOffPanels, Window};
use crate::explorer::state::{App, Point};
use crate::report::{measures, names, number};
use crate::search::Objective;

/// The designs that have names: each one's row, name, and the letter that marks it on the chart.
type Named = Vec<(usize, String, char)>;

pub fn draw(app: &App, canvas: &mut Canvas, body: Rect) -> String {
    let points = app.points();
    let panels = TradeOffPanels::new(body, &app.geometry, points.len());
    let (picked, named) = (app.trade_off.picked_row(&points), named(app, &points));
    chart(app, canvas, panels.chart, &points, picked, &named);
    list(app, canvas, panels.list, &points, picked, &named);
    map_panel::preview(
        app,
        canvas,
        panels.map,
        Panel::new("◆ Picked"),
        &app.on_screen().case,
    );
    if points.len() < 12 {
        "Edits and searches add designs; r runs one, v sweeps and P plans.".into()
    } else {
        let fairness = Objective::fairness(app.scenario()).name();
        format!("No design seen beats one on the front in both welfare and {fairness}.")
    }
}

fn named(app: &App, points: &[Point]) -> Named {
    let name = |point: &Point| {
        let case = Case::new(&app.case().variant, point.design.clone());
        let kept = app.designs.name_of(&case).map(String::from);
        kept.or_else(|| (case == *app.case()).then(|| app.title()))
    };
    let named = points
        .iter()
        .enumerate()
        .filter_map(|(row, it)| Some((row, name(it)?)));
    let letters = ('A'..='Z').chain(std::iter::repeat('○'));
    named
        .zip(letters)
        .map(|((row, name), letter)| (row, name, letter))
        .collect()
}

fn chart(
    app: &App,
    canvas: &mut Canvas,
    area: Rect,
    points: &[Point],
    picked: usize,
    named: &Named,
) {
    let (theme, currency) = (app.theme, &app.scenario().currency);
    let all = || points.iter().map(|point| point.measures);
    let across = charted(Objective::fairness(app.scenario()), all());
    let baseline = app.baseline_at(app.time);
    let zero = baseline.map_or(0.0, |baseline| baseline.welfare);
    let up = format!(
        "↑ welfare{}, {}",
        if baseline.is_some() { " change" } else { "" },
        number::per_hour(currency)
    );
    let heading = across.heading(currency).to_lowercase();
    let footer = if across == measures::COVERAGE {
        format!("{heading} →")
    } else {
        format!("← fairer: {heading}")
    };
    let inner = canvas.panel(area, chart_tabs(app).aside(up).footer(footer));
    let x = Axis::over(
        all().map(|it| across.value(it)),
        inner.width / 10,
        least_step(&across),
        number::fixed,
    );
    let y = Axis::over(
        all().map(|it| it.welfare - zero),
        inner.height / 3,
        1.0,
        number::signed,
    );
    let plot = Plot::new(canvas, inner, x, y);
    let place = |point: &Point| (across.value(point.measures), point.measures.welfare - zero);
    let those = |on_front| {
        Vec::from_iter(
            points
                .iter()
                .filter(|it| it.on_front == on_front)
                .map(place),
        )
    };
    plot.line(canvas, &those(true), theme.accent());
    plot.scatter(canvas, &those(false), '∘', theme.faint());
    plot.scatter(canvas, &those(true), '●', theme.key());
    // Each cell shows one design, and only that one is labelled there.
    let mut shown: Vec<_> = points
        .get(picked)
        .map(|it| (picked, place(it), '◆'))
        .into_iter()
        .collect();
    for &(row, _, letter) in named {
        let at = place(&points[row]);
        if shown
            .iter()
            .all(|other| plot.cell(other.1) != plot.cell(at))
        {
            shown.push((row, at, letter));
        }
    }
    for &(row, at, glyph) in &shown {
        let style = if points[row].on_front {
            theme.key()
        } else {
            Style::new().bold()
        };
        plot.point(
            canvas,
            at,
            glyph,
            if row == picked { theme.cursor() } else { style },
        );
    }
    for (row, at, _) in shown {
        if let Some((_, name, _)) = named.iter().find(|it| it.0 == row) {
            plot.label(canvas, at, name.clone().into());
        }
    }
}

fn list(
    app: &App,
    canvas: &mut Canvas,
    area: Rect,
    points: &[Point],
    picked: usize,
    named: &Named,
) {
    let on_front = points.iter().filter(|point| point.on_front).count();
    let panel = Panel::new("Designs seen").about(format!("against {}", app.baseline.name));
    let tally = canvas.faint(format!(
        "● {on_front} on the front, of {} shown",
        points.len()
    ));
    let inner = canvas.panel(area, panel.aside(tally).focused(true));
    let others = beside_welfare(Objective::fairness(app.scenario()));
    let [level, difference] = welfare_columns(app.scenario());
    let listing = Listing {
        columns: vec![
            Column::label(3),
            Column::text("design", 16),
            level,
            difference,
            column(&others[0], app.scenario()),
            column(&others[1], app.scenario()).optional(),
            column(&others[2], app.scenario()).optional(),
            Column::figure("taxis", 6).optional(),
        ],
        window: Window::page(points.len(), inner.height.saturating_sub(1), Some(picked)),
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        let (point, now) = (&points[row], points[row].measures);
        let cells =
            usize::from(inner.width.saturating_sub(80)) / point.design.areas().count().max(1);
        let (design, letter) = match named.iter().find(|it| it.0 == row) {
            Some((_, name, letter)) => (name.clone(), *letter),
            None => (names::design(app.scenario(), point.design, cells), ' '),
        };
        let mut cells = vec![
            Line::styled(
                format!("{} {letter}", if point.on_front { '●' } else { ' ' }),
                app.theme.key(),
            ),
            design.into(),
            measures::WELFARE.show(now).into(),
            change(
                app.theme,
                &measures::WELFARE,
                now,
                app.baseline_at(app.time),
            )
            .into(),
        ];
        cells.extend(
            others
                .iter()
                .chain([&measures::TAXIS])
                .map(|it| it.show(now).into()),
        );
        cells
    });
}
