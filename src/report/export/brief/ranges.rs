//! How far the comparison survives other values of the uncertain parameters.

use super::contents::Contents;
use super::table::{Axis, Cell, Table, change, figure, words};
use crate::report::measures::{COVERAGE, Measure, WELFARE};
use crate::report::number;
use crate::report::sensitivity::{sentence, worth};
use crate::report::sentence::percent;
use crate::scenario::Scenario;
use crate::study::sensitivity::{Change, DesignSummary, Outcome, Spread, Summary};

#[derive(Default)]
pub struct Ranges {
    /// One for each design but the first.
    pub sentences: Vec<String>,
    /// How often a plan meets its limits.
    pub limits_met: Option<String>,
    pub tables: Vec<Table>,
    pub drivers: Table,
    pub failed: Option<String>,
    pub basis: String,
    /// The name of the design whose groups and drivers are shown.
    pub subject: String,
}

/// `subject` is the position of the design whose groups and drivers are shown.
pub fn of(contents: &Contents, summary: &Summary, subject: usize) -> Ranges {
    let currency = &contents.scenario().currency;
    let failed = (summary.failed > 0).then(|| {
        let all = number::counted(summary.solved + summary.failed, "draw");
        format!(
            "{} of {all} could not be fitted or solved, and no figure here includes them.",
            number::count(summary.failed)
        )
    });
    let mut ranges = Ranges {
        failed,
        subject: contents.designs[subject].name.to_owned(),
        basis: format!(
            "Each parameter is drawn evenly and independently, with seed {}. {}",
            summary.seed,
            worth(summary)
        ),
        ..Ranges::default()
    };
    if let (Some(design), [_, others @ ..]) = (summary.designs.get(subject), &summary.designs[..]) {
        ranges.sentences = (1..=others.len())
            .map(|design| sentence(summary, design, currency))
            .collect();
        let welfare = words("Change in welfare").noted(WELFARE.unit(currency));
        ranges.tables = vec![
            changes(welfare, &WELFARE, others, |design| &design.welfare_change),
            changes(
                words("Change in coverage").noted("points"),
                &COVERAGE,
                others,
                |design| &design.coverage_change,
            ),
            groups(contents, design),
            ranks(summary, currency),
        ];
        ranges.drivers = drivers(contents.scenario(), summary, design);
        ranges.limits_met = limits_met(contents, design);
    }
    ranges
}

fn limits_met(contents: &Contents, design: &DesignSummary) -> Option<String> {
    let plan = contents.plan?;
    let limits = Vec::from_iter(
        contents
            .places()
            .filter_map(|group| Some((group, contents.limit_on(group)?))),
    );
    let meets = |outcome: &&Outcome| {
        let is_met = |&(group, limit)| outcome.coverage_of(group, plan.every_period) >= Some(limit);
        limits.iter().all(is_met)
    };
    let (met, all) = (
        design.outcomes.iter().filter(meets).count(),
        design.outcomes.len(),
    );
    // A plan for the scenario's own values only just meets them there.
    let advice = match plan.met && met < all && plan.confidence.is_none() {
        true => "; to be surer of them takes more taxis",
        false => "",
    };
    Some(format!(
        "It meets the limits on coverage in {} of those {}{advice}.",
        number::count(met),
        number::counted(all, "draw")
    ))
}

fn headings(first: Cell) -> [Cell; 4] {
    [
        first.across_two(),
        figure("Lowest"),
        figure("Median"),
        figure("Highest"),
    ]
}

fn changes(
    title: Cell,
    measure: &Measure,
    designs: &[DesignSummary],
    read: fn(&DesignSummary) -> &Change,
) -> Table {
    let spreads = || designs.iter().map(|design| read(design).spread);
    let axis = Axis::around(spreads().flat_map(|spread| [spread.min, spread.max]));
    let mut table = Table::new(headings(title));
    for (
        design,
        Spread {
            min, median, max, ..
        },
    ) in designs.iter().zip(spreads())
    {
        let bar = axis.bar("range", [min, max], [(0.0, "zero"), (median, "median")]);
        let figures = [min, median, max].map(|figure| change(measure, Some(figure), Some(0.0)));
        table.row([words(&design.name), bar].into_iter().chain(figures));
    }
    table
}

fn groups(contents: &Contents, design: &DesignSummary) -> Table {
    let mut table = Table::new(headings(
        words(format!("Coverage under {}", design.name)).noted("%"),
    ));
    for group in contents.places() {
        let spread = group.map_or(Some(design.coverage), |group| {
            *design.group_coverage.get(group.index())?
        });
        let Some(Spread {
            min, median, max, ..
        }) = spread
        else {
            continue;
        };
        let limit = contents.limit_on(group);
        let marks = [(median, "median")]
            .into_iter()
            .chain(limit.map(|limit| (limit, "limit")));
        let figures = [min, median, max].map(|share| figure(COVERAGE.show_stored(Some(share))));
        let name = words(contents.place_name(group))
            .noted(limit.map_or(String::new(), |limit| format!("limit {}", percent(limit))));
        let cells = [name, Axis::SHARES.bar("range shares", [min, max], marks)];
        table.row_or_total(cells.into_iter().chain(figures), group.is_none());
    }
    table
}

fn ranks(summary: &Summary, currency: &str) -> Table {
    let mut table = Table::new([
        words("Design"),
        figure("Most welfare").noted("share of draws"),
        figure("Most coverage").noted("share of draws"),
        figure("Largest regret").noted(WELFARE.unit(currency)),
    ]);
    for design in &summary.designs {
        let shares = [design.best_share, design.best_coverage_share]
            .map(|share| figure(number::share_of_draws(share)));
        let regret = figure(number::whole(design.largest_regret));
        table.row(
            [words(&design.name)]
                .into_iter()
                .chain(shares)
                .chain([regret]),
        );
    }
    table
}

/// Every range, the strongest first, with its effects where the draws are enough to tell.
fn drivers(scenario: &Scenario, summary: &Summary, design: &DesignSummary) -> Table {
    let effects = [
        (
            &WELFARE,
            &design.welfare_change.drivers,
            WELFARE.unit(&scenario.currency),
        ),
        (
            &COVERAGE,
            &design.coverage_change.drivers,
            "points".to_owned(),
        ),
    ];
    let effects = Vec::from_iter(
        effects
            .into_iter()
            .filter(|(_, drivers, _)| !drivers.is_empty()),
    );
    let headings = effects
        .iter()
        .map(|(measure, _, unit)| figure(measure.label).noted(unit));
    let mut table = Table::new(
        [words("What was drawn"), figure("Range")]
            .into_iter()
            .chain(headings),
    );
    let influences = |key: &str| {
        let each = effects
            .iter()
            .map(|(_, drivers, _)| drivers.iter().find(|it| it.key == key));
        Vec::from_iter(each)
    };
    let strength = |key: &str| {
        influences(key)
            .into_iter()
            .flatten()
            .map(|it| it.share)
            .fold(0.0, f64::max)
    };
    let mut ranges = Vec::from_iter(&summary.ranges);
    ranges.sort_by(|a, b| strength(&b.key).total_cmp(&strength(&a.key)));
    for range in ranges {
        let name = match scenario.parameters_named(&range.key).as_deref() {
            Ok([one]) if !range.key.contains('*') => {
                words(one.label(scenario)).noted(one.unit(scenario))
            }
            Ok([any, ..]) => {
                words(format!("{}, all alike", any.definition.label)).noted(any.unit(scenario))
            }
            _ => words(&range.key),
        };
        let ends = figure([range.low, range.high].map(number::plain).join(" to "));
        let cells = effects
            .iter()
            .zip(influences(&range.key))
            .map(|((measure, ..), influence)| {
                figure(measure.show_stored_change(influence.map(|it| it.effect), Some(0.0)))
            });
        table.row([name, ends].into_iter().chain(cells));
    }
    table
}
