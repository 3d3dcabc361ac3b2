//! Coverage and waits by segment: of the whole city, and of each group and class of rider.

use crate::equilibrium::{Equilibrium, Measures};
use crate::report::measures::{COVERAGE, MEAN_WAIT};
use crate::report::names::segment_label as label;
use crate::report::number;
use crate::report::table::{Axis, Cell, Mark, Table, Tone};
use crate::scenario::{Scenario, Segment};
use crate::search::{Constraints, CoverageLimit};

/// The trips, waits and coverage of each segment but the city.
pub fn table(scenario: &Scenario, day: &Equilibrium) -> Table {
    Table::of(Segment::parts(scenario), |row, segment| {
        let result = day.segment(segment);
        let coverage = |result: &Equilibrium| result.measures.coverage.of(segment);
        let group = segment.group().map(|it| scenario.city.group(it));
        row.words("Group", label(scenario, segment))
            .field("group", group.map(|it| &*it.name));
        row.field("zones", group.map(|it| it.zones.len()));
        super::trips(row, result.demand, result.pickups);
        row.figure(
            "Riders' wait",
            MEAN_WAIT.cell_in(scenario, result.ride_wait_h),
        )
        .unit("min");
        row.field("customer_wait_min", super::in_minutes(result.mean_wait_h));
        row.field("consumer_surplus", result.consumer_surplus);
        super::coverage(row, scenario, day, coverage);
        row.field("ride_wait_min", super::in_minutes(result.ride_wait_h));
        if !scenario.rider_classes.is_empty() {
            row.field("class", segment.class().map(|it| &*scenario.class(it).name));
        }
        if !day.periods.is_empty() {
            let lowest = (scenario.periods.iter().zip(&day.periods))
                .filter_map(|(period, result)| Some((&*period.name, coverage(result)?)))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let cell = COVERAGE.cell(lowest.map(|it| it.1));
            row.figure("Worst period", cell.noted(lowest.map_or("", |it| it.0)))
                .unit("%");
        }
    })
}

/// A row for each of [`Segment::all`]: its coverage before and after, each under the name given,
/// and against its limit. `after` has no measures while it is being solved.
pub fn coverage(
    scenario: &Scenario,
    before: Option<(&str, &Measures)>,
    (name, after): (&str, Option<&Measures>),
    limits: &Constraints,
) -> Table {
    Table::of(Segment::all(scenario), |row, segment| {
        let is = after.and_then(|after| after.coverage.of(segment));
        let was = before.and_then(|(_, before)| before.coverage.of(segment));
        let (change, limit) = (COVERAGE.change(is, was), limit_on(limits, segment));
        let marks = [
            (was, Mark::Before),
            (is, Mark::After),
            (limit.map(|limit| limit.share), Mark::Limit),
        ];
        let bar = Axis::SHARES.bar([was, is].map(Option::unwrap_or_default), &marks);
        row.words("Coverage", label(scenario, segment)).unit("%");
        row.words("0", bar.toned(change.tone))
            .unit("100%")
            .priority(3);
        if let Some((name, _)) = before {
            row.figure(name, COVERAGE.cell(was)).priority(2);
        }
        row.figure(name, COVERAGE.cell(is));
        if before.is_some() {
            row.figure("Change", change);
        }
        if limits.every_period && scenario.periods.len() > 1 {
            let worst = after.and_then(|after| after.least_coverage.of(segment));
            row.figure("Worst period", COVERAGE.cell(worst)).priority(1);
        }
        if !limits.min_coverage.is_empty() {
            row.words("Limit", limit.map(|limit| verdict(limits, limit, after)));
        }
        row.total_if(segment == Segment::CITY);
    })
}

/// The limit, and whether it is met once that is known.
fn verdict(limits: &Constraints, limit: &CoverageLimit, measures: Option<&Measures>) -> Cell {
    let share = Cell::figure(limit.share, number::typed_share);
    match measures.map(|measures| limits.coverage(limit, measures) >= limit.share) {
        None => share,
        Some(true) => share.noted("met").toned(Tone::Met),
        Some(false) => share.noted("NOT MET").toned(Tone::Short),
    }
}

/// A row for each of [`Segment::all`] and a column for each period, with any change in small type.
pub fn by_period(
    scenario: &Scenario,
    day: &Equilibrium,
    before: Option<&Equilibrium>,
    limits: &Constraints,
) -> Table {
    let segments = Segment::all(scenario).filter(|_| !day.periods.is_empty());
    Table::of(segments, |row, segment| {
        row.words("By period", label(scenario, segment)).unit("%");
        for (index, period) in scenario.periods.iter().enumerate() {
            let coverage = |day: &Equilibrium| day.periods[index].measures.coverage.of(segment);
            let change = before.map(|before| COVERAGE.change(coverage(day), coverage(before)));
            let cell = against_limit(coverage(day), limits, segment);
            row.figure(&period.name, cell.noted(Cell::from(change).text()))
                .unit(&format!("{} h", number::plain(period.hours())));
        }
        row.total_if(segment == Segment::CITY);
    })
}

/// The highest limit on the segment's coverage.
pub fn limit_on(limits: &Constraints, segment: Segment) -> Option<&CoverageLimit> {
    (limits.min_coverage.iter())
        .filter(|limit| limit.segment == segment)
        .max_by(|a, b| a.share.total_cmp(&b.share))
}

/// A segment's coverage, which stands out if it is under the limit.
pub(super) fn against_limit(coverage: Option<f64>, limits: &Constraints, segment: Segment) -> Cell {
    match coverage.zip(limit_on(limits, segment)) {
        Some((share, limit)) if share < limit.share => COVERAGE.cell(share).toned(Tone::Short),
        _ => COVERAGE.cell(coverage),
    }
}

/// The segment's name, with its limit in small type.
pub(super) fn label_with_limit(
    scenario: &Scenario,
    limits: &Constraints,
    segment: Segment,
) -> Cell {
    let limit =
        limit_on(limits, segment).map(|it| format!("limit {}", number::typed_share(it.share)));
    Cell::from(label(scenario, segment)).noted(limit.unwrap_or_default())
}
