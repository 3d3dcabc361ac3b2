//! The designs of a search's step: the one on trial, its rival, the best, and the candidates.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::welfare::{baseline, change};
use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use crate::explorer::layout::{Window, cut_top};
use crate::explorer::state::{App, Pick, Run, zone_in_words};
use crate::report::{measures, names, number};
use crate::search::{Objective, Trial};

const LEADS: [(Pick, &str); 3] = [
    (Pick::Trial, "on trial"),
    (Pick::Rival, "against"),
    (Pick::Best, "best yet"),
];

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, run: &Run) {
    let ranking = run.ranking();
    let panel = Panel::new("Designs").about(format!("vs {}", app.baseline.name));
    let unit = canvas.faint(number::per_hour(&app.scenario().currency));
    let mut inner = canvas.panel(area, panel.aside(unit).focused(true));
    let lead = LEADS.iter().position(|&(pick, _)| pick == run.pick);
    let leads = Listing {
        columns: columns(run, true),
        window: Window::head(LEADS.len(), 3, lead),
        highlight: Highlight::Bar,
    };
    leads.draw(canvas, cut_top(&mut inner, 4), |row| {
        let (pick, name) = LEADS[row];
        cells(
            app,
            run,
            name.bold(),
            run.trial(pick).map(|it| &**it),
            area.width,
        )
    });
    if ranking.is_empty() {
        return;
    }
    let count = number::counted(ranking.len(), "candidate");
    let rule = format!(
        "─ {count}, the best first {}",
        "─".repeat(area.width.into())
    );
    let rule: String = rule.chars().take(inner.width.into()).collect();
    canvas.line(cut_top(&mut inner, 1), canvas.faint(rule));
    let worked_on = run.event().and_then(|event| event.candidate);
    let window = match run.pick {
        Pick::Candidate(rank) => Window::page(ranking.len(), inner.height, Some(rank)),
        _ => {
            let rank = ranking
                .iter()
                .position(|&(index, _)| Some(index) == worked_on);
            let rows = Window::head(ranking.len(), inner.height, rank).rows;
            Window { rows, cursor: None }
        }
    };
    let candidates = Listing {
        columns: columns(run, false),
        window,
        highlight: Highlight::Bar,
    };
    candidates.draw(canvas, inner, |rank| {
        let (index, trial) = ranking[rank];
        let name = match Some(index) == worked_on {
            true => Span::styled(format!("#{} ●", index + 1), app.theme.key()),
            false => format!("#{}", index + 1).into(),
        };
        cells(app, run, name, Some(trial), area.width)
    });
}

/// The figures that the objective ranks by come first.
fn columns(run: &Run, titled: bool) -> Vec<Column> {
    let title = |title| if titled { title } else { "" };
    let mut figures = [("welfare", 10), ("vs", 8), ("no taxi", 7), ("gap", 6)]
        .map(|(name, width)| Column::figure(title(name), width));
    if run.task.objective == Objective::Equity {
        figures.rotate_left(2);
    }
    let [first, second, third, fourth] = figures;
    let area = Column::text(title("area"), 12);
    vec![
        Column::label(9),
        area,
        first,
        second,
        third.optional(),
        fourth.optional(),
    ]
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
    let gain = baseline(app).map(|before| change(app.theme, &measures::WELFARE, now, before));
    let mut figures: [Line; 4] = [
        format!("{mark}{}", measures::WELFARE.show(now)).into(),
        gain.unwrap_or_default().into(),
        measures::ZONES_WITHOUT_TAXIS.show(now).into(),
        measures::WAIT_GAP.show(now).into(),
    ];
    if run.task.objective == Objective::Equity {
        figures.rotate_left(2);
    }
    let mut area = Line::from(area_in_words(
        run,
        trial,
        usize::from(width.saturating_sub(66)).max(7),
    ));
    if !now.converged {
        area = Line::styled("not converged", app.theme.bad());
    } else if !trial.score.is_feasible() {
        area.spans
            .insert(0, Span::styled("! ", app.theme.warning()));
    }
    [name.into(), area].into_iter().chain(figures).collect()
}

fn area_in_words(run: &Run, trial: &Trial, cells: usize) -> String {
    let city = &run.world().scenario.city;
    let fleet = run.event().and_then(|event| event.fleet);
    let areas: Vec<_> = match fleet.and_then(|fleet| trial.design.area(fleet)) {
        Some(area) => vec![area],
        None if fleet.is_some() => return "not placed".into(),
        None => trial.design.areas().map(|(_, area)| area).collect(),
    };
    match areas[..] {
        [] => "none".into(),
        [area] if area.len() == 1 => area.iter().map(|it| zone_in_words(city, it)).collect(),
        [area] => names::area(city, area, cells),
        _ => {
            let sizes: Vec<_> = areas.iter().map(|area| area.len().to_string()).collect();
            format!("{} zones", sizes.join("+"))
        }
    }
}
