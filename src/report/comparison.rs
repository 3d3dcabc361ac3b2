//! Designs side by side, each against the first.

use serde::Serialize;

use super::changes::{ZoneChange, zone_changes};
use super::table::Table;
use super::text::{paragraph, safe, truncate};
use super::{json, measures, names, number};
use crate::equilibrium::Equilibrium;
use crate::formats::Loaded;
use crate::scenario::{FleetId, Scenario};

/// The winners, and the losers, that are shown.
const ZONES_SHOWN: usize = 5;
const NAME_CELLS: usize = 30;

pub struct Compared {
    pub name: String,
    pub equilibrium: Equilibrium,
}

/// The report, below a title that the caller gives.
pub fn text(scenario: &Scenario, baseline: &Compared, others: &[Compared]) -> String {
    let all = || std::iter::once(baseline).chain(others);
    let areas = all().map(|each| {
        let areas = names::design(scenario, &each.equilibrium.design, usize::MAX);
        paragraph(&format!("{} = {areas}", each.name), 2)
    });
    let mut sections = vec![
        areas.collect::<Vec<_>>().join("\n"),
        figures(scenario, baseline, others),
    ];
    if others
        .iter()
        .any(|other| other.equilibrium.measures.taxis != baseline.equilibrium.measures.taxis)
    {
        let warning = "The designs differ in their number of taxis, so the changes come from the \
                       added taxis and their cost as well as from the areas.";
        sections.push(paragraph(warning, 0));
    }
    for each in all().filter(|each| !each.equilibrium.measures.converged) {
        sections.push(format!(
            "NOT CONVERGED: do not rely on the figures of {}.",
            safe(&each.name)
        ));
    }
    sections.extend(
        others
            .iter()
            .map(|other| winners_and_losers(scenario, baseline, other)),
    );
    sections.join("\n\n")
}

fn figures(scenario: &Scenario, baseline: &Compared, others: &[Compared]) -> String {
    let short = |each: &Compared| truncate(&each.name, NAME_CELLS, "..");
    let headings = others
        .iter()
        .flat_map(|other| [short(other), "change".to_owned()]);
    let mut table = Table::with_figures("", std::iter::once(short(baseline)).chain(headings));
    let base = &baseline.equilibrium.measures;
    for measure in measures::ALL {
        let label = format!("{} {}", measure.label, measure.unit(&scenario.currency));
        let cells = others.iter().map(|other| &other.equilibrium.measures);
        let cells = cells.flat_map(|ours| [measure.show(ours), measure.show_change(ours, base)]);
        table.row([label, measure.show(base)].into_iter().chain(cells));
    }
    for fleet in scenario.fleet_ids() {
        let profit = |each: &Compared| profit_per_taxi(each, fleet);
        let name = truncate(&scenario.fleet(fleet).name, NAME_CELLS, "..");
        let label = format!(
            "{name} profit {} a taxi",
            number::per_hour(&scenario.currency)
        );
        let cells = others.iter().map(profit);
        let cells = cells.flat_map(|ours| {
            [
                number::fixed(ours, 2),
                number::signed(ours - profit(baseline), 2),
            ]
        });
        table.row(
            [label, number::fixed(profit(baseline), 2)]
                .into_iter()
                .chain(cells),
        );
    }
    table.to_string()
}

fn profit_per_taxi(each: &Compared, fleet: FleetId) -> f64 {
    each.equilibrium.measures.profit_per_taxi_hour[fleet.index()].unwrap_or(f64::NAN)
}

fn winners_and_losers(scenario: &Scenario, baseline: &Compared, other: &Compared) -> String {
    let changes = zone_changes(&baseline.equilibrium, &other.equilibrium);
    let winners: Vec<_> = changes.iter().filter(|change| change.gain >= 0.5).collect();
    let losers: Vec<_> = changes
        .iter()
        .filter(|change| change.gain <= -0.5)
        .collect();
    let summary = format!(
        "From {} to {}, travellers gain in {} and lose in {}.",
        baseline.name,
        other.name,
        number::counted(winners.len(), "zone"),
        number::count(losers.len())
    );
    let gain = format!("Gain {}", number::per_hour(&scenario.currency));
    let mut table = Table::with_figures("Most changed", [&gain, "Wait min before", "after"]);
    let worst = &losers[losers.len().saturating_sub(ZONES_SHOWN)..];
    let shown: Vec<&&ZoneChange> = winners.iter().take(ZONES_SHOWN).chain(worst).collect();
    for change in &shown {
        let wait = |hours: Option<f64>| hours.map_or_else(|| "no taxi".to_owned(), number::minutes);
        table.row([
            truncate(&names::zone(&scenario.city, change.zone), NAME_CELLS, ".."),
            number::signed(change.gain, 0),
            wait(change.wait_before_h),
            wait(change.wait_after_h),
        ]);
    }
    let summary = paragraph(&summary, 0);
    if shown.is_empty() {
        summary
    } else {
        format!("{summary}\n{table}")
    }
}

#[derive(Serialize)]
struct Comparison<'a> {
    scenario: &'a str,
    designs: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    /// From the first design.
    welfare_change: f64,
    #[serde(flatten)]
    solution: json::Solution<'a>,
}

/// What `compare --json` prints.
pub fn json<'a>(
    loaded: &'a Loaded,
    baseline: &'a Compared,
    others: &'a [Compared],
) -> impl Serialize {
    let entry = |each: &'a Compared| Entry {
        name: &each.name,
        welfare_change: each.equilibrium.measures.welfare - baseline.equilibrium.measures.welfare,
        solution: json::solution(loaded, &each.equilibrium),
    };
    Comparison {
        scenario: &loaded.scenario.name,
        designs: std::iter::once(baseline).chain(others).map(entry).collect(),
    }
}
