//! How options fare over the draws of what is uncertain. Changes are from the first option.

use itertools::Itertools;

use super::segments::{against_limit, label_with_limit, limit_on};
use crate::report::measures::{COVERAGE, Measure, WELFARE};
use crate::report::number;
use crate::report::table::{Axis, Cell, Mark, RowBuilder, Table};
use crate::scenario::{Scenario, Segment, Uncertainty};
use crate::search::Constraints;
use crate::study::sensitivity::{Change, DesignSummary, Spread, Summary};

/// What a reader must be told beside [`welfare`].
pub const REGRET_MEANING: &str =
    "Regret is the most welfare that a design loses to the best one in any draw.";

/// A row for each option: the spread of its change in welfare, how often it has the most, and its
/// regret.
pub fn welfare(summary: &Summary, currency: &str) -> Table {
    let axis = axis(summary, |design| &design.welfare_change);
    Table::of(
        summary.designs.iter().enumerate(),
        |row, (index, design)| {
            row.words("Welfare", &*design.name)
                .unit(&number::per_hour(currency));
            spread(
                row,
                &WELFARE,
                axis,
                (index > 0).then_some(design.welfare_change.spread),
            );
            row.figure("Best in", number::share_of_draws(design.best_share));
            row.figure("Regret", WELFARE.cell(design.largest_regret));
        },
    )
}

/// As [`welfare`], for the city's coverage.
pub fn coverage(summary: &Summary) -> Table {
    let axis = axis(summary, |design| &design.coverage_change);
    Table::of(
        summary.designs.iter().enumerate(),
        |row, (index, design)| {
            row.words("Coverage", &*design.name).unit("points");
            spread(
                row,
                &COVERAGE,
                axis,
                (index > 0).then_some(design.coverage_change.spread),
            );
            row.figure(
                "Best in",
                number::share_of_draws(design.best_coverage_share),
            );
        },
    )
}

fn axis(summary: &Summary, read: fn(&DesignSummary) -> &Change) -> Axis {
    let spreads = summary.designs.iter().map(|design| read(design).spread);
    Axis::around(spreads.flat_map(|spread| [spread.min, spread.max]))
}

/// The first option has no spread, as the others are measured against it.
fn spread(row: &mut RowBuilder, measure: &Measure, axis: Axis, spread: Option<Spread>) {
    let marks = [
        (Some(0.0), Mark::Zero),
        (spread.map(|it| it.median), Mark::Median),
    ];
    let change = |read: fn(Spread) -> f64| spread.map(|spread| measure.gain(read(spread)));
    row.words("", spread.map(|it| axis.bar([it.min, it.max], &marks)))
        .priority(2);
    row.figure("Lowest", change(|it| it.min));
    row.figure("5%", change(|it| it.p05)).priority(3);
    row.figure("Median", change(|it| it.median)).priority(1);
    row.figure("95%", change(|it| it.p95)).priority(3);
    row.figure("Highest", change(|it| it.max));
}

/// A row for each of [`Segment::all`], with the range of its coverage under each option. A single
/// option also has a bar and its median.
pub fn segments(scenario: &Scenario, designs: &[DesignSummary], limits: &Constraints) -> Table {
    Table::of(Segment::all(scenario), |row, segment| {
        row.words("Covered", label_with_limit(scenario, limits, segment))
            .unit("%");
        let spread = |design: &DesignSummary| design.coverage_of(segment);
        if let [only] = designs {
            let (spread, limit) = (spread(only), limit_on(limits, segment));
            let median = spread.map(|it| it.median);
            let marks = [
                (median, Mark::Median),
                (limit.map(|it| it.share), Mark::Limit),
            ];
            let bar = spread.map(|it| Axis::SHARES.bar([it.min, it.max], &marks));
            row.words("0", bar).unit("100%").priority(2);
            row.figure("Median", COVERAGE.cell(median)).priority(1);
        }
        for design in designs {
            let end = |share| against_limit(Some(share), limits, segment);
            let range = spread(design).map(|it| Cell::range([it.min, it.max].map(end)));
            row.figure(&design.name, range.unwrap_or(number::MISSING.into()));
        }
        row.total_if(segment == Segment::CITY);
    })
}

/// Each parameter that was drawn, the most influential first. `name` starts its row. Where the
/// draws are enough to tell, its effects on the option's changes follow, with their shares of the
/// variance.
pub fn influences(
    summary: &Summary,
    design: &DesignSummary,
    currency: &str,
    name: impl Fn(&mut RowBuilder, &Uncertainty),
) -> Table {
    let measured = [
        (
            WELFARE,
            number::per_hour(currency),
            &design.welfare_change.influences,
        ),
        (
            COVERAGE,
            "points".to_owned(),
            &design.coverage_change.influences,
        ),
    ];
    let strength = |range: &Uncertainty| {
        let influences = measured.iter().flat_map(|(.., influences)| *influences);
        let own = influences.filter(|influence| influence.key == range.key);
        own.map(|influence| influence.share).fold(0.0, f64::max)
    };
    let ranked = (summary.ranges.iter()).sorted_by(|a, b| strength(b).total_cmp(&strength(a)));
    Table::of(ranked, |row, range| {
        name(row, range);
        for (measure, unit, influences) in measured.iter().filter(|it| !it.2.is_empty()) {
            let influence = influences.iter().find(|it| it.key == range.key);
            let effect = influence.map(|it| measure.gain(it.effect));
            row.figure(measure.label, effect).unit(unit);
            let share = influence.map(|it| number::percent(it.share, 1.0));
            row.figure("share", share).priority(1);
        }
    })
}
