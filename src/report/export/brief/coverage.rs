//! Coverage by group and by period, before and after.

use super::contents::Contents;
use crate::report::choropleth::coverage_shade;
use crate::report::export::map::fill;
use crate::report::table::{Content, Table, Tone};
use crate::report::tables::segments;
use crate::study::Solved;

/// One design's coverage, against the baseline's where there is one.
pub struct Breakdown {
    pub name: String,
    pub by_group: Table,
    pub by_period: Option<Table>,
    /// Some period of a place is under the plan's limit for that place.
    pub has_shortfall: bool,
}

pub fn breakdowns(contents: &Contents) -> Vec<Breakdown> {
    match contents.designs {
        [only] => vec![breakdown(contents, only, None)],
        // The table of the options has each group; only a day has more to show.
        [_, _, _, ..] if contents.scenario().periods.len() == 1 => Vec::new(),
        _ => (contents
            .alternatives()
            .map(|it| breakdown(contents, it, Some(contents.baseline()))))
        .collect(),
    }
}

fn breakdown(contents: &Contents, design: &Solved, baseline: Option<&Solved>) -> Breakdown {
    let (scenario, after, limits) = (contents.scenario(), &*design.equilibrium, &contents.limits);
    let mut by_period =
        segments::by_period(scenario, after, baseline.map(|it| &*it.equilibrium), limits);
    let mut has_shortfall = false;
    for cell in by_period.rows.iter_mut().flat_map(|row| &mut row.cells) {
        if let Content::Value(_, Some(share)) = cell.content {
            cell.fill = Some(fill(scenario, coverage_shade(share)));
        }
        has_shortfall |= cell.tone == Tone::Short;
    }
    let before = baseline.map(|it| (&*it.name, &it.equilibrium.measures));
    Breakdown {
        name: design.name.clone(),
        by_group: segments::coverage(
            scenario,
            before,
            (&design.name, Some(&after.measures)),
            limits,
        ),
        by_period: (!by_period.rows.is_empty()).then_some(by_period),
        has_shortfall,
    }
}
