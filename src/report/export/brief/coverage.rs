//! Coverage by group and by period, before and after.

use std::sync::Arc;

use super::contents::Contents;
use super::table::{Axis, Cell, Table, change, figure, tone, words};
use crate::equilibrium::Equilibrium;
use crate::report::choropleth::coverage_shade;
use crate::report::export::map::fill;
use crate::report::export::solved::Solved;
use crate::report::measures::COVERAGE;
use crate::report::number;
use crate::report::sentence::percent;
use crate::scenario::{GroupId, Period};

/// One design's coverage, against the baseline's where there is one.
pub struct Breakdown {
    pub name: String,
    pub by_group: Table,
    pub by_period: Option<Table>,
    /// Some period of a place is under the plan's limit for that place.
    pub has_shortfall: bool,
}

pub fn breakdowns(contents: &Contents) -> Vec<Breakdown> {
    let baseline = contents.baseline();
    let breakdown = |design: &Solved, before: Option<&Equilibrium>| {
        let by_period = by_period(contents, design.equilibrium, before);
        let cells = by_period
            .iter()
            .flat_map(|table| &table.rows)
            .flat_map(|row| &row.cells);
        Breakdown {
            name: design.name.to_owned(),
            by_group: by_group(contents, design, before),
            has_shortfall: cells
                .into_iter()
                .any(|cell| cell.class.ends_with(UNDER_LIMIT)),
            by_period,
        }
    };
    match contents.designs {
        [only] => vec![breakdown(only, None)],
        _ => (contents
            .alternatives()
            .map(|design| breakdown(design, Some(baseline.equilibrium))))
        .collect(),
    }
}

const UNDER_LIMIT: &str = "shaded under";

fn coverage(result: &Equilibrium, group: Option<GroupId>) -> Option<f64> {
    result.measures.coverage.of(group)
}

fn by_group(contents: &Contents, design: &Solved, before: Option<&Equilibrium>) -> Table {
    let mut headings = vec![words("Coverage"), words("0").noted("100%").in_class("axis")];
    headings.extend(before.map(|_| figure(contents.baseline().name).noted("%")));
    headings.push(figure(design.name).noted("%"));
    headings.extend(before.map(|_| figure("Change").noted("points")));
    let mut table = Table::new(headings);
    for group in contents.places() {
        let is = coverage(design.equilibrium, group);
        let was = before.map(|before| coverage(before, group));
        let marks = [
            (was.flatten(), "before"),
            (is, "after"),
            (contents.limit_on(group), "limit"),
        ];
        let marks = marks
            .into_iter()
            .filter_map(|(share, class)| Some((share?, class)));
        let ends = [was.flatten(), is].map(Option::unwrap_or_default);
        let class = was.map_or("same", |was| tone(&COVERAGE, is, was));
        let limit = contents
            .limit_on(group)
            .map(|limit| format!("limit {}", percent(limit)));
        let name = words(contents.place_name(group)).noted(limit.unwrap_or_default());
        let mut row = vec![name, Axis::SHARES.bar(class, ends, marks)];
        row.extend(was.map(|was| figure(COVERAGE.show_stored(was))));
        row.push(figure(COVERAGE.show_stored(is)));
        row.extend(was.map(|was| change(&COVERAGE, is, was)));
        table.row_or_total(row, group.is_none());
    }
    table
}

fn by_period(
    contents: &Contents,
    day: &Equilibrium,
    before: Option<&Equilibrium>,
) -> Option<Table> {
    let scenario = contents.scenario();
    let heading = |period: &Period| {
        figure(&period.name)
            .noted(format!("{} h", number::plain(period.hours())))
            .in_class("centred")
    };
    let mut table = Table::new(
        [words("By period").noted("%")]
            .into_iter()
            .chain(scenario.periods.iter().map(heading)),
    );
    for group in contents.places() {
        let cell = |(index, result): (usize, &Arc<Equilibrium>)| {
            let is = coverage(result, group);
            let change = before.map(|before| {
                COVERAGE.show_stored_change(is, coverage(&before.periods[index], group))
            });
            let is_under = is
                .zip(contents.limit_on(group))
                .is_some_and(|(is, limit)| is < limit);
            Cell {
                fill: is.map(|share| fill(scenario, coverage_shade(share))),
                ..figure(COVERAGE.show_stored(is))
                    .noted(change.unwrap_or_default())
                    .in_class(if is_under { UNDER_LIMIT } else { "shaded" })
            }
        };
        let cells = day.periods.iter().enumerate().map(cell);
        table.row_or_total(
            [words(contents.place_name(group))].into_iter().chain(cells),
            group.is_none(),
        );
    }
    (!day.periods.is_empty()).then_some(table)
}
