//! Options side by side, each against the first.

use itertools::Itertools;
use serde::Serialize;

use super::changes::{self, MostChanged};
use super::measures::{COVERAGE, Figures, WELFARE};
use super::table::Table;
use super::tables::{Side, side_by_side, zones};
use super::text::{paragraph, safe, sections};
use super::{Hours, json, names};
use crate::formats::Loaded;
use crate::scenario::{InputError, Proposal, Segment};
use crate::search::Constraints;
use crate::study::{Setup, Solved};

/// The winners, and the losers, that are shown.
const ZONES_SHOWN: usize = 5;

/// Today, and then every other design and option that the scenario names.
pub fn every_option(loaded: &Loaded) -> Result<Vec<Proposal>, InputError> {
    let today = loaded.today();
    let others = loaded
        .scenario
        .proposals()
        .filter(|it| it.name != today.name);
    let others = others.map(|it| Ok(loaded.proposal(Some(&it.name))?.0));
    [Ok(today.clone())].into_iter().chain(others).collect()
}

/// `setup` has the settings that all the options share. `details` adds every measure, the periods
/// and the zones that change most. `page` is the width that tables may take.
pub fn text(setup: &Setup, solved: &[Solved], hours: Hours, details: bool, page: usize) -> String {
    let (scenario, sides, baseline) = (setup.scenario(), Side::all(solved), &solved[0]);
    let options = solved.iter().enumerate().map(|(index, each)| {
        let words = match index {
            0 => format!("the baseline. {}", changes::description(each)),
            _ => format!(
                "{}. {}",
                changes::policy(baseline, each),
                losses(baseline, each).unwrap_or_default()
            ),
        };
        paragraph(&format!("{}: {words}", each.name), 2)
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
    let key = format!(
        "{} Changes are from {}. {} {}",
        names::coverage_meaning(scenario),
        baseline.name,
        hours.in_words(scenario),
        taxis.unwrap_or_default()
    );
    let mut parts = vec![
        names::title(
            setup,
            &format!("{} options", solved.len()),
            warnings(solved),
        ),
        failed.collect_vec().join("\n"),
        options.collect_vec().join("\n"),
        side_by_side::summary_by_segment(&sides, hours, &Constraints::default()).across_pages(page),
        paragraph(&key, 0),
        side_by_side::by_period(&sides, &COVERAGE).across_pages(page),
    ];
    if details {
        parts.push(side_by_side::every_measure(&sides).across_pages(page));
        parts.push(side_by_side::by_period(&sides, &WELFARE).across_pages(page));
    }
    if details || solved.len() == 2 {
        parts.extend(
            solved[1..]
                .iter()
                .map(|other| winners_and_losers(baseline, other)),
        );
    }
    sections(parts)
}

fn losses(baseline: &Solved, other: &Solved) -> Option<String> {
    changes::heavy_losses(
        other.scenario(),
        &baseline.equilibrium.measures,
        &other.equilibrium.measures,
    )
}

/// A row for each option.
pub fn csv(solved: &[Solved], hours: Hours) -> csv::Result<String> {
    let (scenario, first) = (solved[0].scenario(), &solved[0].equilibrium.measures);
    let (shift, year) = (hours.of_shift(), hours.of_year(scenario));
    let fleets = solved.iter().flat_map(|each| &each.scenario().fleets);
    let fleets = fleets.map(|fleet| &fleet.name).unique().collect_vec();
    let table = Table::of(solved, |row, each| {
        let measures = &each.equilibrium.measures;
        let gain = measures.welfare - first.welfare;
        row.field("option", &*each.name)
            .field("changes", changes::policy(&solved[0], each));
        row.field("converged", measures.converged)
            .field("shift_hours", shift)
            .field("year_hours", year);
        row.field("welfare_change", gain)
            .field("welfare_change_a_year", year * gain);
        for (id, figure) in Figures::from(measures).iter() {
            row.field(id, figure.clone());
        }
        for name in Segment::parts(scenario).filter_map(|it| it.name(scenario)) {
            let own = Segment::named(each.scenario(), &name).ok();
            row.field(
                &format!("coverage.{name}"),
                own.and_then(|it| measures.coverage.of(it)),
            );
        }
        for name in &fleets {
            let figures = each
                .fleet_named(name)
                .map(|it| [it.working, it.trips, it.fares, it.profit]);
            let [working, trips, fares, profit] = figures.unwrap_or_default();
            let a_shift = |money: f64| (working > 0.0).then(|| shift * money / working);
            for (id, figure) in [
                ("working", Some(working)),
                ("trips", Some(trips)),
                ("fares", Some(fares)),
                ("profit", Some(profit)),
                ("fares_a_shift", a_shift(fares)),
                ("profit_a_shift", a_shift(profit)),
                ("profit_a_year", Some(year * profit)),
            ] {
                row.field(&format!("{id}.{name}"), figure);
            }
        }
    });
    table.csv(&warnings(solved))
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
    /// From the first design, in words and in figures.
    changes: String,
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
        changes: changes::policy(&solved[0], each),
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
