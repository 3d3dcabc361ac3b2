//! The few figures that stand under the recommendation.

use super::contents::Contents;
use crate::report::measures::{COVERAGE, MEAN_WAIT, Measure, TAXI_TRIPS, TAXIS, WELFARE};
use crate::report::number;
use crate::report::table::Align;
use crate::report::tables::segments::limit_on;
use crate::scenario::Segment;
use crate::study::Solved;

pub struct Tile {
    pub label: String,
    pub figure: String,
    pub unit: String,
    pub note: String,
    pub class: String,
}

pub fn of(contents: &Contents, design: &Solved) -> Vec<Tile> {
    let currency = &design.scenario().currency;
    let after = &design.equilibrium.measures;
    let before = (contents.designs.len() > 1).then(|| &contents.baseline().equilibrium.measures);
    let tile = |measure: &Measure, label: &str, is: Option<f64>, was: Option<Option<f64>>| Tile {
        label: label.to_owned(),
        figure: measure.show_stored(is),
        unit: measure.unit(currency),
        note: was.map_or(String::new(), |was| {
            format!("from {}", measure.show_stored(was))
        }),
        class: super::class_of(&measure.change(is, was.flatten()), Align::Right),
    };
    let whole = |measure: &Measure| {
        tile(
            measure,
            measure.label,
            measure.stored(after),
            before.map(|before| measure.stored(before)),
        )
    };
    let covered = |group: Segment| {
        let label = format!("Coverage, {}", contents.name_of(group));
        tile(
            &COVERAGE,
            &label,
            after.coverage.of(group),
            before.map(|before| before.coverage.of(group)),
        )
    };
    let group = telling_group(contents, design).map(covered);
    let welfare = before.map(|before| Tile {
        figure: WELFARE.show_change(after, before),
        note: format!("against {}", contents.baseline().name),
        ..whole(&WELFARE)
    });
    let second = [covered(Segment::CITY)]
        .into_iter()
        .chain(group.is_none().then(|| whole(&MEAN_WAIT)));
    let last = [welfare.unwrap_or_else(|| whole(&TAXI_TRIPS))];
    let is_day = design.scenario().periods.len() > 1;
    let when = if is_day { " in the mean hour" } else { "" };
    let first = match contents.plan {
        Some(plan) => Tile {
            label: format!("Licences, {}", plan.fleet),
            figure: number::count(plan.size),
            unit: String::new(),
            note: design
                .scenario()
                .fleet_named(&plan.fleet)
                .map_or(String::new(), |fleet| {
                    format!(
                        "{} working{when}",
                        number::whole(after.working[fleet.index()])
                    )
                }),
            class: "same".into(),
        },
        None => whole(&TAXIS),
    };
    [first]
        .into_iter()
        .chain(group)
        .chain(second)
        .chain(last)
        .collect()
}

/// The first that a plan limits; else the one that changes most; else the worst covered.
fn telling_group(contents: &Contents, design: &Solved) -> Option<Segment> {
    let coverage = |solved: &Solved, group| {
        solved
            .equilibrium
            .measures
            .coverage
            .of(group)
            .unwrap_or(0.0)
    };
    let interest = |&group: &Segment| match contents.designs.len() {
        1 => -coverage(design, group),
        _ => (coverage(design, group) - coverage(contents.baseline(), group)).abs(),
    };
    let limited = contents
        .parts()
        .find(|&group| limit_on(&contents.limits, group).is_some());
    limited.or_else(|| {
        contents
            .parts()
            .max_by(|a, b| interest(a).total_cmp(&interest(b)))
    })
}
