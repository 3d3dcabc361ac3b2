//! Sentences about one design, for the recommendation.

use super::contents::Contents;
use crate::report::measures::COVERAGE;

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

pub fn losses(design: &Solved) -> Vec<String> {
    let (scenario, result) = (design.scenario(), &*design.equilibrium);
    let losing = result.fleets.iter().filter(|fleet| fleet.profit <= -0.5).map(|fleet| {
        format!(
            "Fleet {} would lose {} ({} a taxi-hour), so its drivers may not stay without a subsidy.",
            scenario.fleet(fleet.fleet).name,
            number::money(-fleet.profit, &scenario.currency),
            number::fixed(-fleets::profit_per_taxi(result, fleet.fleet), 2)
        )
    });
    losing
        .chain(fleets::staying_home(scenario, result))
        .collect()
}
