//! One solved design as a report that a planner can read.

mod zones;

use itertools::Itertools;

use super::table::Table;
use super::text::{paragraph, safe, sections};
use super::{fleets, measures, names, number, tables};
use crate::equilibrium::{Cancel, Equilibrium};
use crate::scenario::{Design, Scenario};
use crate::study::{Solved, benchmark};

pub fn text(solved: &Solved, all_zones: bool) -> String {
    let subject = match &*solved.name {
        "" => "the design given".to_owned(),
        name => format!("design {name}"),
    };
    sections([
        names::title(solved.loaded(), &subject, solved.loaded().warnings()),
        body(solved, all_zones),
    ])
}

/// The report below its title. It solves the design's benchmark too.
pub(super) fn body(solved: &Solved, all_zones: bool) -> String {
    let (scenario, equilibrium) = (solved.scenario(), &*solved.equilibrium);
    let staying_home = fleets::staying_home(scenario, equilibrium);
    let staying_home = staying_home
        .iter()
        .map(|note| format!("\n{}", paragraph(note, 0)))
        .join("");
    sections([
        areas(scenario, &equilibrium.design),
        measures(scenario, equilibrium),
        tables::fleets::table(scenario, equilibrium).fitted() + &staying_home,
        tables::periods::table(scenario, equilibrium, None)
            .without_total()
            .fitted(),
        tables::segments::table(scenario, equilibrium).fitted(),
        zones::table(scenario, equilibrium, all_zones),
        zones::without_taxis(scenario, equilibrium),
        convergence(equilibrium),
    ])
}

fn measures(scenario: &Scenario, equilibrium: &Equilibrium) -> String {
    let benchmark = benchmark::solve(scenario, &equilibrium.design, &Cancel::default());
    let table = Table::of(measures::shown(scenario), |row, measure| {
        row.words("", measure.label)
            .figure("", measure.of(&equilibrium.measures));
        row.words("", measure.unit(&scenario.currency));
        if let Some(benchmark) = &benchmark {
            row.figure(
                "vs benchmark",
                measure.between(&equilibrium.measures, benchmark),
            );
        }
    });
    let key = match benchmark {
        Some(benchmark) => format!(
            "The benchmark is the market in which the unrestricted fleet has all {} taxis. \
             Only differences in welfare and consumer surplus have meaning.",
            number::whole(benchmark.taxis)
        ),
        None => "Only differences in welfare and consumer surplus have meaning; \
                 `taxiscope compare` shows them."
            .to_owned(),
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
