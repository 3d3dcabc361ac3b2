//! What each size of a planned fleet would cover, and cost.

use super::chart::{Chart, Series};
use super::table::{Table, change, figure, words};
use crate::report::export::plan::{CurvePoint, PlanSummary};
use crate::report::measures::{COVERAGE, WELFARE};
use crate::report::number;
use crate::scenario::Scenario;

pub struct Curve {
    pub charts: [Chart; 2],
    pub table: Table,
}

pub fn of(plan: &PlanSummary, scenario: &Scenario) -> Option<Curve> {
    let points = plan.curve.as_deref().filter(|points| !points.is_empty())?;
    let places: Vec<_> = (plan.limits.iter())
        .map(|limit| limit.group.as_deref().unwrap_or("Whole city"))
        .collect();
    let line = |read: &dyn Fn(&CurvePoint) -> Option<f64>| {
        (points
            .iter()
            .filter_map(|point| Some((f64::from(point.size), read(point)?))))
        .collect()
    };
    let coverage = plan.limits.iter().enumerate().map(|(index, limit)| Series {
        name: places[index].to_owned(),
        points: line(&|point| Some(100.0 * point.limits.get(index)?)),
        level: Some(100.0 * limit.share),
    });
    let welfare = Series {
        name: String::new(),
        points: line(&|point| Some(point.welfare_change)),
        level: None,
    };
    let unit = number::per_hour(&scenario.currency);
    let chart = |title, series| {
        let marker = format!(
            "{}: {}",
            if plan.met { "plan" } else { "nearest" },
            number::count(plan.size)
        );
        Chart::new(
            title,
            format!("Licences of {}", plan.fleet),
            series,
            (plan.size.into(), marker),
        )
    };
    let when = if plan.every_period && scenario.periods.len() > 1 {
        " in the worst period"
    } else {
        ""
    };
    let headings = places.iter().map(|&place| figure(place).noted("%"));
    let headings = [words("Licences"), figure("Working")]
        .into_iter()
        .chain(headings);
    let mut table = Table::new(headings.chain([figure("Welfare").noted(&unit)]));
    for point in points {
        let taxis = [
            words(number::count(point.size)),
            figure(number::whole(point.working)),
        ];
        let coverage = point
            .limits
            .iter()
            .map(|&share| figure(COVERAGE.show_stored(Some(share))));
        let welfare = change(&WELFARE, Some(point.welfare_change), Some(0.0));
        table.row_or_total(
            taxis.into_iter().chain(coverage).chain([welfare]),
            point.size == plan.size,
        );
    }
    let charts = [
        chart(format!("Coverage{when}, %"), coverage.collect()),
        chart(format!("Change in welfare, {unit}"), vec![welfare]),
    ];
    Some(Curve { charts, table })
}
