//! A search's progress, and its front of welfare against fairness.

use itertools::Itertools;

use super::{Chart, Series, Style, heading};
use crate::equilibrium::Measures;
use crate::report::measures::{COVERAGE, Measure, WAIT_GAP, WELFARE, ZONES_WITHOUT_TAXIS};
use crate::report::number;

use crate::scenario::Scenario;
use crate::search::Objective;
use crate::study::Best;

/// Equity is first a matter of zones with no taxi, so the gap is drawn only where those are level.
fn measure_of<'a>(objective: Objective, results: impl Iterator<Item = &'a Measures>) -> Measure {
    match objective {
        Objective::Welfare => WELFARE,
        Objective::Coverage => COVERAGE,
        Objective::Equity if results.map(|it| it.zones_without_taxis).all_equal() => WAIT_GAP,
        Objective::Equity => ZONES_WITHOUT_TAXIS,
    }
}

/// The best design so far in each search, which comes with its name and all the designs that it
/// tried. Another fleet adds taxis and their cost, so each number of fleets has a chart of its own.
pub fn progress(
    scenario: &Scenario,
    objective: Objective,
    searches: &[(&str, &[Best], u64)],
) -> Vec<Chart> {
    let all = || searches.iter().flat_map(|search| search.1);
    let stages = all().map(|it| it.fleets).sorted().dedup().collect_vec();
    let chart = |&fleets: &usize| {
        let results = || {
            all()
                .filter(|it| it.fleets == fleets)
                .map(|it| &it.measures)
        };
        let measure = measure_of(objective, results());
        let zero = results()
            .next()
            .filter(|_| measure == WELFARE)
            .map(|it| it.welfare);
        let series = searches.iter().map(|&(name, bests, tried)| {
            let end = bests
                .iter()
                .find(|it| it.fleets > fleets)
                .map_or(tried, |it| it.evaluations);
            let own = bests.iter().filter(|it| it.fleets == fleets);
            let mut points = own
                .map(|it| {
                    (
                        it.evaluations as f64,
                        measure.value(&it.measures) - zero.unwrap_or(0.0),
                    )
                })
                .collect_vec();
            points.extend(points.last().map(|last| (end as f64, last.1)));
            Series::new(name, Style::Steps, points)
        });
        let with = if stages.len() > 1 {
            format!(" (best with {})", number::counted(fleets, "area"))
        } else {
            String::new()
        };
        Chart {
            title: match zero {
                Some(_) => format!(
                    "Welfare over the first design, {}{with}",
                    number::per_hour(&scenario.currency)
                ),
                None => heading(&measure, scenario) + &with,
            },
            x_title: "Designs tried".into(),
            series: series.collect(),
            ..Chart::default()
        }
    };
    stages.iter().map(chart).collect()
}

/// Each design comes with a name to write beside it, or an empty one, and with whether it is on the front.
pub fn front(scenario: &Scenario, designs: &[(&str, &Measures, bool)]) -> Chart {
    let across = measure_of(Objective::fairness(scenario), designs.iter().map(|it| it.1));
    let most = designs
        .iter()
        .map(|it| it.1.welfare)
        .fold(f64::NEG_INFINITY, f64::max);
    let place = |measures: &Measures| (across.value(measures), measures.welfare - most);
    let those = |on_front| {
        designs
            .iter()
            .filter(move |it| it.2 == on_front)
            .map(|it| place(it.1))
    };
    let mut series = vec![Series::new(
        "No design beats these on both",
        Style::Line,
        those(true).sorted_by(|a, b| a.1.total_cmp(&b.1)),
    )];
    series.extend(
        those(false)
            .next()
            .map(|_| Series::new("Others", Style::Points, those(false))),
    );
    let named = designs.iter().filter(|it| !it.0.is_empty());
    Chart {
        title: format!(
            "Welfare against the most found, {}",
            number::per_hour(&scenario.currency)
        ),
        x_title: heading(&across, scenario),
        series,
        labels: named.map(|it| (place(it.1), it.0.to_owned())).collect(),
        ..Chart::default()
    }
}
