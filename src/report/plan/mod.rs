//! A plan, as text and as JSON.

mod json;
mod summary;
mod words;

pub use json::json;
pub use summary::PlanSummary;
pub use words::{account, cost, failure, recommendation};

use super::measures::{PRODUCER_SURPLUS, PROFIT_PER_TAXI, TAXIS};
use super::sensitivity::advice;
use super::table::Table;
use super::tables::segments;
use super::text::{paragraph, sections};
use super::{names, number};
use crate::study::Setup;
use crate::study::plan::Plan;

/// `setup` is the scenario as it was asked.
pub fn text(setup: &Setup, plan: &Plan) -> String {
    let (scenario, limits, baseline) = (plan.scenario(), &plan.task.constraints, &plan.baseline);
    let area = plan.after().design.area(plan.fleet);
    let zones = area.filter(|area| !area.is_whole_city()).map(|area| {
        let ids = names::zone_ids(&scenario.city, area.iter());
        paragraph(
            &format!("The area's {}: {ids}", number::counted(area.len(), "zone")),
            2,
        )
    });
    let before = Some((&*baseline.name, &baseline.equilibrium.measures));
    let curve = PlanSummary::from(plan)
        .curve_table(baseline, &plan.solved)
        .fitted();
    sections([
        names::title(
            setup,
            &words::subject(plan),
            plan.solved.loaded().warnings(),
        ),
        paragraph(&recommendation(plan), 0),
        zones.unwrap_or_default(),
        paragraph(&cost(plan).unwrap_or_default(), 0),
        segments::coverage(
            scenario,
            before,
            ("plan", Some(&plan.after().measures)),
            limits,
        )
        .fitted(),
        segments::by_period(scenario, plan.after(), None, limits).fitted(),
        fleets(plan).fitted(),
        if curve.is_empty() {
            curve
        } else {
            format!("The best coverage at each size:\n{curve}")
        },
        paragraph(&format!("{} {}", account(plan), words::work_done(plan)), 0),
        plan.confidence
            .iter()
            .flat_map(|it| &it.advice)
            .map(advice::text)
            .collect(),
    ])
}

fn fleets(plan: &Plan) -> Table {
    let money = number::per_hour(&plan.scenario().currency);
    Table::of(&plan.after().fleets, |row, result| {
        let fleet = plan.scenario().fleet(result.fleet);
        let before = plan
            .baseline
            .fleet_named(&fleet.name)
            .map(|it| it.profit / it.working);
        row.words("Fleet", &*fleet.name)
            .figure("Licences", TAXIS.cell(fleet.size));
        row.figure("Working", TAXIS.cell(result.working));
        row.figure(
            "Profit a taxi",
            PROFIT_PER_TAXI.cell(result.profit / result.working),
        )
        .unit(&money);
        row.figure("Profit before", PROFIT_PER_TAXI.cell(before));
        row.figure("Subsidy", PRODUCER_SURPLUS.cell(result.loss()))
            .unit(&money);
    })
}
