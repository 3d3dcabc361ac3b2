//! How far the comparison survives other values of the uncertain parameters.

use super::contents::Contents;
use super::table::{Axis, Cell, Table, change, figure, words};
use crate::report::measures::{COVERAGE, Measure, WELFARE};
use crate::report::number;
use crate::report::sensitivity::{basis, sentence};
use crate::report::sentence::percent;
use crate::study::sensitivity::{Change, DesignSummary, Spread, Summary};

/// A parameter with a smaller share of the variance is not listed.
const LEAST_SHARE: f64 = 0.02;

#[derive(Default)]
pub struct Ranges {
    /// One for each design but the first.
    pub sentences: Vec<String>,
    pub tables: Vec<Table>,
    pub drivers: Table,
    pub failed: Option<String>,
    pub basis: String,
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
        basis: basis(summary),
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
        ranges.drivers = drivers(design, currency);
    }
    ranges
}

fn headings(first: Cell) -> [Cell; 5] {
    [
        first,
        words(""),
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
            .map(|share| figure(number::percent(share, 1.0)));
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

fn drivers(design: &DesignSummary, currency: &str) -> Table {
    let (welfare, coverage) = (
        &design.welfare_change.drivers,
        &design.coverage_change.drivers,
    );
    let mut table = Table::new([
        words(format!("What moves the result of {}", design.name)),
        figure("Welfare").noted(WELFARE.unit(currency)),
        figure("Coverage").noted("points"),
    ]);
    let mut keys: Vec<&str> = Vec::new();
    for driver in welfare
        .iter()
        .chain(coverage)
        .filter(|driver| driver.share >= LEAST_SHARE)
    {
        if !keys.contains(&&*driver.key) {
            keys.push(&driver.key);
        }
    }
    for key in keys {
        let effects = [(&WELFARE, welfare), (&COVERAGE, coverage)].map(|(measure, drivers)| {
            let effect = drivers
                .iter()
                .find(|driver| driver.key == key)
                .map(|driver| driver.effect);
            figure(measure.show_stored_change(effect, Some(0.0)))
        });
        table.row([words(key)].into_iter().chain(effects));
    }
    table
}
