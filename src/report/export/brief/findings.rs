//! Sentences about one design, for the recommendation.

use super::contents::Contents;
use crate::report::measures::COVERAGE;
use crate::report::sentence::and;

use crate::report::{fleets, names, number};
use crate::scenario::Segment;
use crate::study::Solved;

/// A smaller change in a group's coverage is not worth a sentence.
const NOTABLE: f64 = 0.005;

pub fn coverage_change(contents: &Contents, design: &Solved) -> String {
    let [before, after] =
        [contents.baseline(), design].map(|solved| &solved.equilibrium.measures.coverage);
    let from_to = |group| {
        format!(
            "from {}% to {}%",
            COVERAGE.show_stored(before.of(group)),
            COVERAGE.show_stored(after.of(group))
        )
    };
    let most = |sign: f64, verb: &str| {
        let change = |group: Segment| Some((group, sign * (after.of(group)? - before.of(group)?)));
        let changes = contents
            .parts()
            .filter_map(change)
            .filter(|change| change.1 >= NOTABLE);
        let (group, _) = changes.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(format!(
            "{verb} most {} ({})",
            names::whose(contents.scenario(), group),
            from_to(group)
        ))
    };
    let groups: Vec<_> = most(1.0, "rises")
        .into_iter()
        // Heavy losses have a sentence of their own.
        .chain(most(-1.0, "falls").filter(|_| contents.heavy_losses(design).is_none()))
        .collect();
    format!(
        "In the whole city, the share of trips that would get a taxi within {} goes {}{}{}.",
        names::minutes(design.scenario().target_wait_h),
        from_to(Segment::CITY),
        if groups.is_empty() { "" } else { "; it " },
        groups.join(" and ")
    )
}

/// Each fleet that loses money under `design`, what it made before, and the options under which it would pay.
pub fn losses(contents: &Contents, design: &Solved) -> Vec<String> {
    let (scenario, result) = (design.scenario(), &*design.equilibrium);
    let losing = result.fleets.iter().filter(|fleet| fleet.profit <= -0.5).map(|fleet| {
        let name = &scenario.fleet(fleet.fleet).name;
        let a_taxi = |solved: &Solved| solved.fleet_named(name).map(|it| it.profit / it.working).filter(|it| it.is_finite());
        let baseline = contents.baseline();
        let before = a_taxi(baseline).filter(|_| !std::ptr::eq(baseline, design)).map(|it| {
            format!(", against a {} of {} under “{}”", if it < 0.0 { "loss" } else { "profit" }, number::fixed(it.abs(), 2), baseline.name)
        });
        let paying = contents.alternatives().filter(|it| a_taxi(it) >= Some(0.0));
        let paying = Vec::from_iter(paying.map(|it| format!("“{}”", it.name)));
        let paying = (!paying.is_empty()).then(|| format!(" It would pay its way under {}.", and(paying)));
        format!(
            "Fleet {name} would lose {} ({} a taxi-hour{}), so its drivers may not stay without a subsidy.{}",
            number::money(-fleet.profit, &scenario.currency),
            number::fixed(-fleet.profit / fleet.working, 2),
            before.unwrap_or_default(),
            paying.unwrap_or_default()
        )
    });
    losing
        .chain(fleets::staying_home(scenario, result))
        .collect()
}
