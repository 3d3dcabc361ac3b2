//! A plan's figures, before and after.

use crate::report::number;
use crate::report::sentence::{area_in_words, covered_place};
use crate::report::table::{Align, Table};
use crate::report::text::{PAGE_WIDTH, truncate, width};
use crate::scenario::GroupId;
use crate::study::plan::{CurvePoint, Plan};

const NAME_CELLS: usize = 27;
const HEADING_CELLS: usize = 14;

pub fn coverage(plan: &Plan) -> String {
    let (city, constraints) = (&plan.scenario.city, &plan.task.constraints);
    let by_worst = constraints.every_period && plan.scenario.periods.len() > 1;
    let worst = by_worst.then_some("Worst period");
    let headings = ["Before", "After", "Change"].into_iter().chain(worst);
    let mut table = Table::with_figures("Coverage %", headings.chain(["Limit", ""]));
    let (before, after) = (&plan.before.measures, &plan.after.measures);
    for group in [None].into_iter().chain(city.group_ids().map(Some)) {
        let (Some(was), Some(is)) = (before.coverage.of(group), after.coverage.of(group)) else {
            continue;
        };
        let mut row = vec![
            truncate(&covered_place(city, group), NAME_CELLS, ".."),
            share(was),
            share(is),
            number::signed(100.0 * (is - was), 1),
        ];
        row.extend(
            after
                .least_coverage
                .of(group)
                .filter(|_| by_worst)
                .map(share),
        );
        let limits = constraints
            .min_coverage
            .iter()
            .filter(|limit| limit.segment.group() == group);
        if let Some(limit) = limits.max_by(|a, b| a.share.total_cmp(&b.share)) {
            let is_met = constraints.coverage(limit, after) >= limit.share;
            let verdict = if is_met { "met" } else { "NOT MET" };
            row.extend([share(limit.share), verdict.to_owned()]);
        }
        table.row(row);
    }
    table.fitted()
}

/// Where the limits apply, in each period; `None` unless there are several.
pub fn periods(plan: &Plan) -> Option<String> {
    let places = limited_places(plan);
    let headings = places.iter().map(|&group| heading(plan, group));
    let mut table = Table::with_figures(
        "Coverage % after",
        headings.chain(["Working".to_owned(), "Profit a taxi".to_owned()]),
    );
    for (period, result) in plan.scenario.periods.iter().zip(&plan.after.periods) {
        let (measures, fleet) = (&result.measures, plan.fleet.index());
        let coverage =
            (places.iter()).map(|&group| share(measures.coverage.of(group).unwrap_or(f64::NAN)));
        let mut row = vec![truncate(&period.name, NAME_CELLS, "..")];
        row.extend(coverage);
        row.push(number::whole(measures.working[fleet]));
        row.push(number::fixed(
            measures.profit_per_taxi_hour[fleet].unwrap_or(f64::NAN),
            2,
        ));
        table.row(row);
    }
    (!plan.after.periods.is_empty()).then(|| table.fitted())
}

pub fn fleets(plan: &Plan) -> String {
    let unit = number::per_hour(&plan.scenario.currency);
    let [profit, subsidy] = ["Profit a taxi", "Subsidy"].map(|label| format!("{label} {unit}"));
    let headings = ["Licences", "Working", &profit, "before", &subsidy];
    let mut table = Table::with_figures("Fleet", headings);
    for result in &plan.after.fleets {
        let fleet = plan.scenario.fleet(result.fleet);
        let [after, before] = [&plan.after, &plan.before].map(|market| {
            let each = market.measures.profit_per_taxi_hour[result.fleet.index()];
            number::fixed(each.unwrap_or(f64::NAN), 2)
        });
        table.row([
            truncate(&fleet.name, 18, ".."),
            number::whole(fleet.size),
            number::whole(result.working),
            after,
            before,
            number::whole(plan.subsidy(result.fleet)),
        ]);
    }
    table.fitted()
}

pub fn curve(plan: &Plan) -> Option<String> {
    let limits = &plan.task.constraints.min_coverage;
    let welfare = format!("Welfare {}", number::per_hour(&plan.scenario.currency));
    let mut headings = vec!["Licences".to_owned(), "Working".to_owned()];
    headings.extend(
        limits
            .iter()
            .map(|limit| heading(plan, limit.segment.group())),
    );
    headings.push(welfare);
    let used: usize = headings
        .iter()
        .map(|heading| width(heading).max(5) + 2)
        .sum();
    let room = PAGE_WIDTH.saturating_sub(used).max(HEADING_CELLS);
    let figures = headings
        .iter()
        .map(|heading| (heading.as_str(), Align::Right));
    let mut table = Table::new(figures.chain([("Area", Align::Left)]));
    let area = |point: &CurvePoint| {
        let area = point.trial.design.area(plan.fleet)?;
        let words = area_in_words(&plan.scenario.city, area);
        let count = number::counted(area.len(), "zone");
        Some(if width(&words) <= room {
            words
        } else {
            truncate(&format!("{count}: {words}"), room, "..")
        })
    };
    for point in &plan.curve {
        let working = point.trial.measures.working[plan.fleet.index()];
        let mut row = vec![number::count(point.size), number::whole(working)];
        row.extend(point.coverage.iter().copied().map(share));
        row.push(number::signed(point.welfare_change, 0));
        row.extend(area(point));
        table.row(row);
    }
    (!plan.curve.is_empty()).then(|| format!("The best coverage at each size, %:\n{table}"))
}

fn limited_places(plan: &Plan) -> Vec<Option<GroupId>> {
    let limits = plan.task.constraints.min_coverage.iter();
    let mut places: Vec<_> = limits.map(|limit| limit.segment.group()).collect();
    places.sort_unstable();
    places.dedup();
    places
}

fn heading(plan: &Plan, group: Option<GroupId>) -> String {
    truncate(
        &covered_place(&plan.scenario.city, group),
        HEADING_CELLS,
        "..",
    )
}

fn share(share: f64) -> String {
    number::fixed(100.0 * share, 1)
}
