//! One solved design as a report that a planner can read.

mod zones;

use itertools::Itertools;

use super::table::Table;
use super::text::{paragraph, safe, sections};
use super::{changes, fleets, measures, names, number, tables};
use crate::equilibrium::{Cancel, Equilibrium};
use crate::scenario::{Design, Scenario};
use crate::study::{Solved, benchmark};

/// What a report holds beyond the usual.
#[derive(Clone, Copy, Default)]
pub struct Extras<'a> {
    /// What changes are told from.
    pub today: Option<&'a Solved>,
    pub all_zones: bool,
    /// Every measure, the benchmark, the areas' ids and the residuals. The paper's market always has them.
    pub details: bool,
}

pub fn text(solved: &Solved, extras: Extras) -> String {
    let subject = match &*solved.name {
        "" => "the design given".to_owned(),
        name => format!("design {name}"),
    };
    sections([
        names::title(&solved.setup, &subject, solved.loaded().warnings()),
        body(solved, extras),
    ])
}

/// The report below its title. With details, it solves the design's benchmark too.
pub(super) fn body(solved: &Solved, extras: Extras) -> String {
    let (scenario, equilibrium) = (solved.scenario(), &*solved.equilibrium);
    let leads_with_coverage = scenario.market().leads_with_coverage;
    let details = extras.details || !leads_with_coverage;
    let staying_home = fleets::staying_home(scenario, equilibrium);
    let staying_home = staying_home
        .iter()
        .map(|note| format!("\n{}", paragraph(note, 0)))
        .join("");
    let only_if =
        |is_wanted: bool, part: &dyn Fn() -> String| if is_wanted { part() } else { String::new() };
    sections([
        only_if(leads_with_coverage, &|| lead(solved, extras.today)),
        only_if(details, &|| areas(scenario, &equilibrium.design)),
        measures(scenario, equilibrium, details),
        tables::fleets::table(scenario, equilibrium).fitted() + &staying_home,
        tables::periods::table(scenario, equilibrium, None)
            .without_total()
            .fitted(),
        tables::segments::table(scenario, equilibrium).fitted(),
        zones::table(scenario, equilibrium, extras.all_zones),
        zones::without_taxis(scenario, equilibrium),
        only_if(details || !equilibrium.measures.converged, &|| {
            convergence(equilibrium)
        }),
    ])
}

/// Coverage, and what the design changes from today.
fn lead(solved: &Solved, today: Option<&Solved>) -> String {
    let (scenario, after) = (solved.scenario(), &solved.equilibrium.measures);
    let covered = format!(
        "{} of trips would get a taxi within {}",
        number::share(after.coverage.city),
        names::minutes(scenario.target_wait_h)
    );
    let Some(today) = today else {
        return paragraph(&format!("{covered}. {}", changes::description(solved)), 0);
    };
    let before = number::share(today.equilibrium.measures.coverage.city);
    let figures = format!(
        "{covered}, against {before} under {}. {}",
        today.name,
        changes::cost(today, solved)
    );
    let policy = format!("What changes: {}.", changes::policy(today, solved));
    [figures, policy].map(|it| paragraph(&it, 0)).join("\n")
}

fn measures(scenario: &Scenario, equilibrium: &Equilibrium, details: bool) -> String {
    let benchmark = details
        .then(|| benchmark::solve(scenario, &equilibrium.design, &Cancel::default()))
        .flatten();
    let shown = match details {
        true => measures::shown(scenario).collect_vec(),
        false => measures::leading(scenario).collect(),
    };
    let table = Table::of(shown, |row, measure| {
        row.words("", measure.label_in(scenario)).figure(
            "",
            measure.cell_in(scenario, measure.stored_in(scenario, equilibrium)),
        );
        row.words("", measure.unit(&scenario.currency));
        if let Some(benchmark) = &benchmark {
            row.figure(
                "Change from no areas",
                measure.between(&equilibrium.measures, benchmark),
            );
        }
    });
    let totals = "Only differences in welfare and consumer surplus have meaning";
    let key = match benchmark {
        Some(benchmark) => format!(
            "With no areas (the benchmark), the unrestricted fleet has all {} taxis. {totals}.",
            number::whole(benchmark.taxis)
        ),
        None if details => format!("{totals}; `taxiscope compare` shows them."),
        None => String::new(),
    };
    format!(
        "{table}\n{}",
        paragraph(&format!("{key} {}", names::coverage_meaning(scenario)), 0)
    )
}

/// Each restricted fleet's area in full, a paragraph each.
fn areas(scenario: &Scenario, design: &Design) -> String {
    let lines = scenario.restricted_fleets().map(|id| {
        let (name, rule) = (
            safe(&scenario.fleet(id).name),
            scenario.fleet(id).rule.name(),
        );
        let text = match design.area(id) {
            None => format!("Fleet {name} is left out of the market."),
            Some(area) if area.is_whole_city() => format!("Area of {name} ({rule}): every zone"),
            Some(area) => format!(
                "Area of {name} ({rule}, {}): {}",
                number::counted(area.len(), "zone"),
                names::zone_ids(&scenario.city, area.iter())
            ),
        };
        paragraph(&text, 2)
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn convergence(equilibrium: &Equilibrium) -> String {
    let residuals = &equilibrium.residuals;
    let time = number::duration(equilibrium.solve_seconds);
    let verdict = if equilibrium.measures.converged {
        format!("Solved in {time}.")
    } else {
        format!(
            "NOT CONVERGED after {time}, because {}: do not rely on these figures.",
            equilibrium.termination.reason()
        )
    };
    let text = format!(
        "{verdict} Residuals: roads {:.0e}, taxi balance {:.0e}, fleet hours {:.0e}.",
        residuals.road_gap, residuals.taxi_balance, residuals.fleet_hours
    );
    paragraph(&text, 0)
}
