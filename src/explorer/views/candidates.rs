//! The designs of a search's step: the one on trial, its rival, the best, and the candidates.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::differences::{beside_welfare, change, column, welfare_columns};
use super::widgets::{Canvas, Column, Highlight, Listing, Panel, row};
use crate::explorer::layout::Window;
use crate::explorer::state::{App, Pick, Run, zone_in_words};
use crate::report::{measures, names, number};
use crate::search::{Objective, Trial};

const LEADS: [(Pick, &str); 3] = [
    (Pick::Trial, "on trial"),
    (Pick::Rival, "against"),
    (Pick::Best, "best yet"),
];
/// The row of the first candidate, after the leads and a rule. One table holds them all, so that
/// their columns line up.
const FIRST: usize = LEADS.len() + 1;

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, run: &Run) {
    let ranking = run.ranking();
    let panel = Panel::new("Designs").about(format!("against {}", app.baseline.name));
    let unit = canvas.faint(number::per_hour(&app.scenario().currency));
    let inner = canvas.panel(area, panel.aside(unit).focused(true));
    let worked_on = run.event().and_then(|event| event.candidate);
    let room = inner.height.saturating_sub(FIRST as u16 + 1);
    let (ranks, cursor) = match run.pick {
        Pick::Candidate(rank) => (
            Window::page(ranking.len(), room, Some(rank)),
            Some(FIRST + rank),
        ),
        pick => {
            let rank = ranking
                .iter()
                .position(|&(index, _)| Some(index) == worked_on);
            (
                Window::head(ranking.len(), room, rank),
                LEADS.iter().position(|it| it.0 == pick),
            )
        }
    };
    let rows = (0..FIRST)
        .chain(ranks.rows.iter().map(|rank| FIRST + rank))
        .collect();
    let listing = Listing {
        columns: columns(run),
        window: Window { rows, cursor },
        highlight: Highlight::Bar,
    };
    listing.draw(canvas, inner, |row| {
        match (LEADS.get(row), row.checked_sub(FIRST)) {
            (Some(&(pick, name)), _) => cells(
                app,
                run,
                name.bold(),
                run.trial(pick).map(|it| &**it),
                area.width,
            ),
            (_, None) => Vec::new(),
            (_, Some(rank)) => {
                let (index, trial) = ranking[rank];
                let name = match Some(index) == worked_on {
                    true => Span::styled(format!("#{} ●", index + 1), app.theme.key()),
                    false => format!("#{}", index + 1).into(),
                };
                cells(app, run, name, Some(trial), area.width)
            }
        }
    });
    if !ranking.is_empty() {
        let count = number::counted(ranking.len(), "candidate");
        let rule = format!(
            "─ {count}, the best first {}",
            "─".repeat(area.width.into())
        );
        let rule: String = rule.chars().take(inner.width.into()).collect();
        canvas.line(row(inner, FIRST as u16), canvas.faint(rule));
    }
}

/// Of welfare, its difference and three other measures, those that the objective ranks by come first.
fn in_order<T>(run: &Run, mut figures: Vec<T>) -> Vec<T> {
    match run.task.objective {
        Objective::Welfare => {}
        Objective::Coverage => figures[..3].rotate_right(1),
        Objective::Equity => figures[..4].rotate_right(2),
    }
    figures
}

fn columns(run: &Run) -> Vec<Column> {
    let mut figures = Vec::from(welfare_columns(run.variant().scenario()));
    figures.extend(
        beside_welfare(run.task.objective)
            .iter()
            .map(|it| column(it, run.variant().scenario())),
    );
    let figures = in_order(run, figures).into_iter().enumerate();
    let figures = figures.map(|(index, column)| if index < 2 { column } else { column.optional() });
    [Column::label(8), Column::text("area", 9)]
        .into_iter()
        .chain(figures)
        .collect()
}

fn cells(
    app: &App,
    run: &Run,
    name: Span<'static>,
    trial: Option<&Trial>,
    width: u16,
) -> Vec<Line<'static>> {
    let Some(trial) = trial else {
        return vec![name.into(), Line::styled("nothing", app.theme.faint())];
    };
    let now = &trial.measures;
    let mark = if trial.estimated { "~" } else { "" };
    let change = change(
        app.theme,
        &measures::WELFARE,
        now,
        app.baseline_at(run.curve.time),
    );
    let mut figures: Vec<Line> = vec![
        format!("{mark}{}", measures::WELFARE.show(now)).into(),
        vec![mark.into(), change].into(),
    ];
    figures.extend(beside_welfare(run.task.objective).map(|it| it.show(now).into()));
    let mut area = Line::from(area_in_words(
        run,
        trial,
        usize::from(width.saturating_sub(70)).max(3),
    ));
    if !now.converged {
        area = Line::styled("unsolved", app.theme.bad());
    } else if !trial.score.is_feasible() {
        area.spans
            .insert(0, Span::styled("! ", app.theme.warning()));
    }
    [name.into(), area]
        .into_iter()
        .chain(in_order(run, figures))
        .collect()
}

fn area_in_words(run: &Run, trial: &Trial, cells: usize) -> String {
    let city = &run.variant().scenario().city;
    let fleet = run.event().and_then(|event| event.fleet);
    let areas: Vec<_> = match fleet.and_then(|fleet| trial.design.area(fleet)) {
        Some(area) => vec![area],
        None if fleet.is_some() => return "not placed".into(),
        None => trial.design.areas().map(|(_, area)| area).collect(),
    };
    match areas[..] {
        [] => "none".into(),
        [area] if area.len() == city.zones().len() => "all zones".into(),
        [area] if area.len() == 1 => area.iter().map(|it| zone_in_words(city, it)).collect(),
        [area] => names::area(city, area, cells),
        _ => {
            let sizes: Vec<_> = areas.iter().map(|area| area.len().to_string()).collect();
            format!("{} zones", sizes.join("+"))
        }
    }
}
