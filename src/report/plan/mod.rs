//! A plan, as text and as JSON.

mod json;
mod tables;
mod words;

pub use json::json;
pub use words::{account, cost, failure, recommendation, subject};

use super::text::paragraph;
use super::{names, number};
use crate::study::plan::Plan;

/// The report, below a title that the caller gives.
pub fn text(plan: &Plan) -> String {
    let area = plan.after.design.area(plan.fleet);
    let zones = area.filter(|area| !area.is_whole_city()).map(|area| {
        let ids = names::zone_ids(&plan.scenario.city, area.iter());
        paragraph(
            &format!("The area's {}: {ids}", number::counted(area.len(), "zone")),
            2,
        )
    });
    let sections = [
        Some(paragraph(&recommendation(plan), 0)),
        zones,
        cost(plan).map(|cost| paragraph(&cost, 0)),
        Some(tables::coverage(plan)),
        tables::periods(plan),
        Some(tables::fleets(plan)),
        tables::curve(plan),
        Some(paragraph(
            &format!("{} {}", account(plan), words::work_done(plan)),
            0,
        )),
    ];
    super::text::sections(sections.into_iter().flatten())
}
