//! Options side by side, each against the first.

use itertools::Itertools;
use serde::Serialize;

use super::changes::{self, MostChanged};
use super::measures::{COVERAGE, WELFARE};
use super::tables::{Side, side_by_side, zones};
use super::text::{paragraph, safe, sections};
use super::{json, names};
use crate::formats::Loaded;
use crate::search::Constraints;
use crate::study::Solved;

/// The winners, and the losers, that are shown.
const ZONES_SHOWN: usize = 5;

/// `loaded` has the settings that all the options share.
pub fn text(loaded: &Loaded, solved: &[Solved]) -> String {
    let (scenario, sides) = (&loaded.scenario, Side::all(solved));
    let areas = solved.iter().map(|each| {
        let areas = names::design(each.scenario(), &each.equilibrium.design, usize::MAX);
        paragraph(&format!("{} = {areas}", each.name), 2)
    });
    let failed = solved
        .iter()
        .filter(|each| !each.equilibrium.measures.converged);
    let failed = failed.map(|each| {
        format!(
            "NOT CONVERGED: do not rely on the figures of {}.",
            safe(&each.name)
        )
    });
    let taxis = changes::taxis_caveat(solved.iter().map(|each| &*each.equilibrium));
    let parts = [
        names::title(
            loaded,
            &format!("{} designs", solved.len()),
            warnings(solved),
        ),
        areas.collect_vec().join("\n"),
        side_by_side::policies(&sides).fitted(),
        format!(
            "{}\n{}",
            side_by_side::measures(&sides).fitted(),
            paragraph(&names::coverage_meaning(scenario), 0)
        ),
        paragraph(taxis.unwrap_or_default(), 0),
        failed.collect_vec().join("\n"),
        side_by_side::coverage(&sides, &Constraints::default())
            .without_total()
            .fitted(),
        side_by_side::by_period(&sides, &COVERAGE).fitted(),
        side_by_side::by_period(&sides, &WELFARE).fitted(),
    ];
    let zones = solved[1..]
        .iter()
        .map(|other| winners_and_losers(&solved[0], other));
    sections(parts.into_iter().chain(zones))
}

/// Those of all the options, each once.
pub(super) fn warnings(solved: &[Solved]) -> Vec<String> {
    solved
        .iter()
        .flat_map(|each| each.loaded().warnings())
        .unique()
        .collect()
}

fn winners_and_losers(baseline: &Solved, other: &Solved) -> String {
    let most = MostChanged::of(&baseline.equilibrium, &other.equilibrium, ZONES_SHOWN);
    let summary = format!(
        "From {} to {}, travellers {}.",
        baseline.name,
        other.name,
        most.in_words()
    );
    let table = zones::most_changed(other.scenario(), &most).fitted();
    format!("{}\n{table}", paragraph(&summary, 0))
        .trim_end()
        .to_owned()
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
pub fn json<'a>(loaded: &'a Loaded, solved: &'a [Solved]) -> impl Serialize {
    let first = &solved[0].equilibrium.measures;
    let entry = |each: &'a Solved| Entry {
        name: &each.name,
        welfare_change: each.equilibrium.measures.welfare - first.welfare,
        coverage_change: each.equilibrium.measures.coverage.city - first.coverage.city,
        solution: json::solution(each),
    };
    Comparison {
        scenario: &loaded.scenario.name,
        warnings: warnings(solved),
        designs: solved.iter().map(entry).collect(),
    }
}
