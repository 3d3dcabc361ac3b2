//! Pages of text over the view, in the words that the commands print.

use super::App;
use crate::equilibrium::Residuals;
use crate::report::table::Table;
use crate::report::tables::side_by_side::{Side, every_measure};
use crate::report::{measures, number, sensitivity, text};

/// Of a sheet's text, on a screen that has the room.
const WIDEST: u16 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sheet {
    /// Every measure of the design being edited, and how exact its solve is.
    Figures,
    /// What the scenario's answers are worth.
    Checks,
    /// All that the draws say in words, and what to measure next.
    Advice,
}

impl Sheet {
    pub fn title(self) -> &'static str {
        match self {
            Self::Figures => "All figures",
            Self::Checks => "Can it be trusted?",
            Self::Advice => "How sure?",
        }
    }

    pub fn width(app: &App) -> u16 {
        app.size.width.saturating_sub(4).min(WIDEST)
    }

    pub fn lines(self, app: &App) -> Vec<String> {
        let width = usize::from(Self::width(app));
        let parts = match self {
            Self::Figures => figures(app),
            Self::Checks => checks(app),
            Self::Advice => advice(app),
        };
        let lines = |part: &Part| match part {
            Part::Words(words) => words.lines().flat_map(|it| text::wrap(it, width)).collect(),
            Part::Lines(lines) => lines.clone(),
            Part::Table(table) => {
                Vec::from_iter(table.text_within(width).lines().map(String::from))
            }
        };
        Vec::from_iter(parts.iter().map(lines)).join(&String::new())
    }
}

enum Part {
    Words(String),
    Table(Table),
    Lines(Vec<String>),
}

fn figures(app: &App) -> Vec<Part> {
    let Some(solved) = app.solutions.at(app.case(), app.time) else {
        return vec![Part::Words("This design is not solved yet.".into())];
    };
    let (title, baseline) = (app.title(), &app.baseline);
    let sides = [(&baseline.name, &baseline.case), (&title, app.case())].map(|(name, case)| Side {
        name,
        scenario: case.scenario(),
        result: app.solutions.at(case, app.time),
    });
    let table = every_measure(&sides[usize::from(*app.case() == baseline.case)..]);
    let Residuals {
        road_gap,
        taxi_balance,
        fleet_hours,
        flow_mismatch,
    } = solved.residuals;
    let exactness = format!(
        "Solved in {}. Relative errors: routes {road_gap:.0e}, taxis by zone {taxi_balance:.0e}, fleet hours {fleet_hours:.0e}, flows {flow_mismatch:.0e}; a solve has converged when none is over {:.0e}.",
        number::duration(solved.solve_seconds),
        Residuals::TOLERANCE
    );
    vec![
        Part::Table(table),
        Part::Words(format!("Welfare: {}", measures::WELFARE.help)),
        Part::Words(exactness),
    ]
}

fn checks(app: &App) -> Vec<Part> {
    let warnings = app
        .warnings()
        .into_iter()
        .map(|it| format!("! Weak: {}.", it.trim_end_matches('.')));
    let mut parts = Vec::from_iter(warnings.map(Part::Words));
    match app.checks.validation().and_then(|it| it.outcome.as_ref()) {
        None => parts.push(Part::Words("Measuring the facts and the fleets…".into())),
        Some(Err(why)) => parts.push(Part::Words(format!("! No checks: {why}."))),
        Some(Ok(validation)) => {
            for (table, notes) in validation.parts() {
                parts.push(Part::Table(table));
                parts.push(Part::Words(notes.join("\n")));
            }
        }
    }
    parts.push(Part::Words(app.case().variant.source().about().into()));
    parts
}

fn advice(app: &App) -> Vec<Part> {
    let Some(drawn) = app.ranges.as_ref().and_then(|it| it.drawn.as_ref()) else {
        return Vec::new();
    };
    let words = drawn
        .sentences()
        .into_iter()
        .chain([sensitivity::basis(&drawn.summary)]);
    let mut parts = Vec::from_iter(words.map(Part::Words));
    if let Some(advice) = &drawn.summary.advice {
        parts.push(Part::Words(format!(
            "{} Once it is known, add to the scenario:",
            sensitivity::advice::sentence(advice)
        )));
        parts.push(Part::Lines(sensitivity::advice::lines(advice)));
    }
    parts
}
