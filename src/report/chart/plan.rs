//! What each size of a planned fleet would cover, and cost.

use super::{Chart, Charted, Figure, Series, Style, heading};
use crate::report::measures::COVERAGE;
use crate::report::number;
use crate::report::plan::{PlanSummary, recommendation};
use crate::study::Solved;
use crate::study::plan::Plan;

/// Coverage and welfare by size; nothing for a plan without a curve.
pub fn curve(plan: &PlanSummary, baseline: &Solved, planned: &Solved) -> Vec<Chart> {
    let (points, scenario) = (plan.curve(baseline, planned), planned.scenario());
    if points.is_empty() {
        return Vec::new();
    }
    let coverage = plan.limits.iter().enumerate().map(|(index, limit)| {
        let line = points
            .iter()
            .filter_map(|it| Some((f64::from(it.size), 100.0 * it.limits.get(index)?)));
        Series {
            level: Some(100.0 * limit.share),
            ..Series::new(
                format!("{}, with its limit dashed", limit.label()),
                Style::Line,
                line,
            )
        }
    });
    let welfare = points
        .iter()
        .map(|it| (f64::from(it.size), it.welfare_change));
    let marker = format!(
        "{}: {}",
        if plan.met { "plan" } else { "nearest" },
        number::count(plan.size)
    );
    let chart = |title, series| Chart {
        title,
        x_title: format!("Licences of {}", plan.fleet),
        series,
        marker: Some((plan.size.into(), marker.clone())),
        ..Chart::default()
    };
    let when = if plan.every_period && scenario.periods.len() > 1 {
        ", in the worst period"
    } else {
        ""
    };
    let unit = number::per_hour(&scenario.currency);
    vec![
        chart(heading(&COVERAGE, scenario) + when, coverage.collect()),
        chart(
            format!("Change in welfare from {}, {unit}", baseline.name),
            vec![Series::new("", Style::Line, welfare)],
        ),
    ]
}

impl Charted for Plan {
    fn figure(&self) -> Figure {
        let charts = curve(&self.into(), &self.baseline, &self.solved);
        Figure::new(
            self.solved.loaded(),
            "what each number of licences would do",
            charts,
        )
        .noted("Each point is the area that comes out best against the limits at that size.")
        .noted(recommendation(self))
        .doubting(&self.baseline.setup)
    }
}
