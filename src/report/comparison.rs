//! Designs side by side, each against the first.

use serde::Serialize;

use super::changes::{self, MostChanged};
use super::measures::{self, COVERAGE, Measure, TAXIS, WELFARE};
use super::table::Table;
use super::text::{paragraph, safe, sections, truncate};
use super::{fleets, json, names, number};
use crate::equilibrium::Equilibrium;
use crate::formats::Loaded;
use crate::scenario::{Drivers, Scenario};
use crate::study::compare::Compared;

/// The winners, and the losers, that are shown.
const ZONES_SHOWN: usize = 5;
const NAME_CELLS: usize = 16;

/// The report, below a title that the caller gives.
pub fn text(scenario: &Scenario, baseline: &Compared, others: &[Compared]) -> String {
    let columns = Columns {
        scenario,
        baseline,
        others,
    };
    let all = || std::iter::once(baseline).chain(others);
    let areas = all().map(|each| {
        let areas = names::design(scenario, &each.equilibrium.design, usize::MAX);
        paragraph(&format!("{} = {areas}", each.name), 2)
    });
    let taxis = changes::taxis_caveat(all().map(|each| &each.equilibrium));
    let failed = all().filter(|each| !each.equilibrium.measures.converged);
    let failed = failed.map(|each| {
        format!(
            "NOT CONVERGED: do not rely on the figures of {}.",
            safe(&each.name)
        )
    });
    let parts = [
        areas.collect::<Vec<_>>().join("\n"),
        format!(
            "{}\n{}",
            columns.measures(),
            paragraph(&names::coverage_meaning(scenario), 0)
        ),
        paragraph(taxis.unwrap_or_default(), 0),
    ];
    let breakdowns = [
        columns.by_group(),
        columns.by_period(&COVERAGE),
        columns.by_period(&WELFARE),
    ];
    let zones = others
        .iter()
        .map(|other| winners_and_losers(scenario, baseline, other));
    sections(
        parts
            .into_iter()
            .chain(failed)
            .chain(breakdowns)
            .chain(zones),
    )
}

/// Tables with a column for each design, and one for each change from the first.
struct Columns<'a> {
    scenario: &'a Scenario,
    baseline: &'a Compared,
    others: &'a [Compared],
}

impl Columns<'_> {
    fn table(&self, corner: &str) -> Table {
        let short = |each: &Compared| truncate(&each.name, NAME_CELLS, "..");
        let others = (self.others.iter()).flat_map(|other| [short(other), "change".to_owned()]);
        Table::with_figures(corner, [short(self.baseline)].into_iter().chain(others))
    }

    fn row(
        &self,
        label: String,
        show: impl Fn(&Equilibrium) -> String,
        change: impl Fn(&Equilibrium, &Equilibrium) -> String,
    ) -> Vec<String> {
        let base = &self.baseline.equilibrium;
        let others = self.others.iter().map(|other| &other.equilibrium);
        let cells = others.flat_map(|ours| [show(ours), change(ours, base)]);
        [label, show(base)].into_iter().chain(cells).collect()
    }

    /// A row of figures that are read like `measure`.
    fn row_like(
        &self,
        measure: &Measure,
        label: String,
        read: impl Fn(&Equilibrium) -> Option<f64>,
    ) -> Vec<String> {
        let change = |ours: &Equilibrium, base: &Equilibrium| {
            measure.show_stored_change(read(ours), read(base))
        };
        self.row(label, |ours| measure.show_stored(read(ours)), change)
    }

    fn measures(&self) -> String {
        let currency = &self.scenario.currency;
        let mut table = self.table("");
        for measure in measures::shown(self.scenario) {
            table.row(self.row_like(measure, measure.heading(currency), |ours| {
                measure.stored(&ours.measures)
            }));
        }
        for id in self.scenario.fleet_ids() {
            let fleet = self.scenario.fleet(id);
            let name = truncate(&fleet.name, NAME_CELLS, "..");
            if fleet.drivers == Drivers::WhileItPays {
                let label = format!("{name} working, of {}", number::whole(fleet.size));
                table.row(self.row_like(&TAXIS, label, |ours| Some(ours.fleet(id)?.working)));
            }
            let profit = |ours: &Equilibrium| fleets::profit_per_taxi(ours, id);
            table.row(self.row(
                format!("{name} profit {} a taxi", number::per_hour(currency)),
                |ours| number::fixed(profit(ours), 2),
                |ours, base| number::signed(profit(ours) - profit(base), 2),
            ));
        }
        table.fitted()
    }

    fn by_group(&self) -> String {
        let groups = self.scenario.city.groups();
        if groups.is_empty() {
            return String::new();
        }
        let mut table = self.table("Coverage % by group");
        for (index, group) in groups.iter().enumerate() {
            table.row(self.row_like(&COVERAGE, group.name.clone(), |ours| {
                ours.groups[index].coverage
            }));
        }
        table.fitted()
    }

    fn by_period(&self, measure: &Measure) -> String {
        if self.baseline.equilibrium.periods.is_empty() {
            return String::new();
        }
        let mut table = self.table(&format!(
            "{} by period",
            measure.heading(&self.scenario.currency)
        ));
        for (index, period) in self.scenario.periods.iter().enumerate() {
            let read = |ours: &Equilibrium| measure.stored(&ours.periods[index].measures);
            table.row(self.row_like(measure, period.name.clone(), read));
        }
        table.fitted()
    }
}

fn winners_and_losers(scenario: &Scenario, baseline: &Compared, other: &Compared) -> String {
    let most = MostChanged::of(&baseline.equilibrium, &other.equilibrium, ZONES_SHOWN);
    let summary = format!(
        "From {} to {}, travellers {}.",
        baseline.name,
        other.name,
        most.in_words()
    );
    let summary = paragraph(&summary, 0);
    if most.shown.is_empty() {
        return summary;
    }
    let gain = format!("Gain {}", number::per_hour(&scenario.currency));
    let mut table = Table::with_figures(
        "Most changed",
        [&gain, "Wait min", "after", "Coverage %", "after"],
    );
    for change in &most.shown {
        let results = [baseline, other].map(|each| &each.equilibrium.zones[change.zone.index()]);
        let cells = [
            names::zone(&scenario.city, change.zone),
            number::signed(change.gain, 0),
        ];
        let coverage = results.map(|zone| COVERAGE.show_stored(zone.coverage));
        table.row(
            cells
                .into_iter()
                .chain(results.map(names::wait))
                .chain(coverage),
        );
    }
    format!("{summary}\n{}", table.fitted())
}

#[derive(Serialize)]
struct Comparison<'a> {
    scenario: &'a str,
    warnings: Vec<String>,
    designs: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    /// From the first design.
    welfare_change: f64,
    coverage_change: f64,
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
        coverage_change: each.equilibrium.measures.coverage.city
            - baseline.equilibrium.measures.coverage.city,
        solution: json::solution(loaded, &each.equilibrium),
    };
    Comparison {
        scenario: &loaded.scenario.name,
        warnings: loaded.warnings(),
        designs: std::iter::once(baseline).chain(others).map(entry).collect(),
    }
}
