//! What each size of a planned fleet would cover, and cost.

use super::chart::{Chart, Series};
use super::contents::Contents;
use crate::report::number;
use crate::report::plan::{PlanSummary, SizeTried};
use crate::report::table::Table;

pub struct Curve {
    pub charts: [Chart; 2],
    pub table: Table,
}

pub fn of(plan: &PlanSummary, contents: &Contents) -> Option<Curve> {
    let (baseline, planned) = (contents.baseline(), contents.designs.last()?);
    let points = Some(plan.curve(baseline, planned)).filter(|points| !points.is_empty())?;
    let scenario = planned.scenario();
    let line = |read: &dyn Fn(&SizeTried) -> Option<f64>| {
        (points
            .iter()
            .filter_map(|point| Some((f64::from(point.size), read(point)?))))
        .collect()
    };
    let coverage = plan.limits.iter().enumerate().map(|(index, limit)| Series {
        name: limit.label().to_owned(),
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
    let table = plan.curve_table(baseline, planned);
    let charts = [
        chart(format!("Coverage{when}, %"), coverage.collect()),
        chart(
            format!("Welfare against {}, {unit}", baseline.name),
            vec![welfare],
        ),
    ];
    Some(Curve { charts, table })
}
