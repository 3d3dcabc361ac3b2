//! A sensitivity run as tables for a terminal.

use super::{Sensitivity, basis};
use crate::report::number;
use crate::report::table::Table;
use crate::report::text::{paragraph, truncate};
use crate::study::sensitivity::{DesignSummary, Influence, Spread};

const NAME_CELLS: usize = 16;
const KEY_CELLS: usize = 38;
const DRIVERS_SHOWN: usize = 5;
const FAILURES_SHOWN: usize = 3;
const DESIGNS_ACROSS: usize = 3;
const PLACES: [&str; 5] = ["Lowest", "5%", "Median", "95%", "Highest"];

impl Sensitivity<'_> {
    /// The report, below a title that the caller gives.
    pub fn text(&self) -> String {
        let mut sections = Vec::from_iter(self.sentences().iter().map(|each| paragraph(each, 2)));
        if let [first, others @ ..] = self.summary.designs.as_slice() {
            sections.extend([self.welfare(first), self.coverage(first)]);
            sections.extend(
                self.summary
                    .designs
                    .chunks(DESIGNS_ACROSS)
                    .filter_map(|some| self.groups(some)),
            );
            sections.extend(others.iter().filter_map(|design| self.drivers(design)));
        }
        sections.extend(self.failed());
        sections.push(paragraph(&basis(&self.summary), 0));
        sections.join("\n\n")
    }

    fn money(&self) -> String {
        number::per_hour(&self.draws.base().currency)
    }

    fn welfare(&self, first: &DesignSummary) -> String {
        let mut table = Table::with_figures("", PLACES.iter().chain(&["Best in", "Regret"]));
        for (index, design) in self.summary.designs.iter().enumerate() {
            let changes = places(design.welfare_change.spread, index, |change| {
                number::signed(change, 0)
            });
            let rest = [
                number::share_of_draws(design.best_share),
                number::whole(design.largest_regret),
            ];
            table.row([name(design)].into_iter().chain(changes).chain(rest));
        }
        let heading = format!(
            "Welfare in {} against {}. Regret is the most that a design loses to the best one in any draw.",
            self.money(),
            first.name
        );
        format!("{}\n{table}", paragraph(&heading, 0))
    }

    fn coverage(&self, first: &DesignSummary) -> String {
        let mut table = Table::with_figures("", PLACES.iter().chain(&["Best in", "Covered %"]));
        for (index, design) in self.summary.designs.iter().enumerate() {
            let changes = places(design.coverage_change.spread, index, points);
            let rest = [
                number::share_of_draws(design.best_coverage_share),
                percents(design.coverage),
            ];
            table.row([name(design)].into_iter().chain(changes).chain(rest));
        }
        let heading = format!("Coverage in points against {}.", first.name);
        format!("{}\n{table}", paragraph(&heading, 0))
    }

    fn groups(&self, designs: &[DesignSummary]) -> Option<String> {
        let groups = self.draws.base().city.groups();
        let mut table = Table::with_figures("Covered % by group", designs.iter().map(name));
        for (index, group) in groups.iter().enumerate() {
            let cell = |design: &DesignSummary| {
                let spread = design.group_coverage.get(index).copied().flatten();
                spread.map_or(number::MISSING.to_owned(), percents)
            };
            table.row(
                [truncate(&group.name, 24, "..")]
                    .into_iter()
                    .chain(designs.iter().map(cell)),
            );
        }
        (!groups.is_empty()).then(|| table.to_string())
    }

    fn drivers(&self, design: &DesignSummary) -> Option<String> {
        let (welfare, coverage) = (
            &design.welfare_change.drivers,
            &design.coverage_change.drivers,
        );
        let of = |all: &[Influence], key: &str| all.iter().find(|each| each.key == key).cloned();
        let mut rows = Vec::from_iter(self.summary.ranges.iter().map(|range| {
            (
                &range.key,
                [of(welfare, &range.key), of(coverage, &range.key)],
            )
        }));
        let strongest = |both: &[Option<Influence>; 2]| {
            both.iter()
                .flatten()
                .map(|each| each.share)
                .fold(0.0, f64::max)
        };
        rows.retain(|(_, both)| strongest(both) > 0.0);
        rows.sort_by(|a, b| strongest(&b.1).total_cmp(&strongest(&a.1)));
        let headings = [
            &*format!("Welfare {}", self.money()),
            "share",
            "Coverage",
            "share",
        ]
        .map(str::to_owned);
        let mut table = Table::with_figures("", headings);
        for (key, [welfare, coverage]) in rows.iter().take(DRIVERS_SHOWN) {
            let cells = |influence: &Option<Influence>, show: fn(f64) -> String| match influence {
                Some(it) => [show(it.effect), number::percent(it.share, 1.0)],
                None => Default::default(),
            };
            let figures = [
                cells(welfare, |effect| number::signed(effect, 0)),
                cells(coverage, points),
            ];
            table.row(
                [truncate(key, KEY_CELLS, "..")]
                    .into_iter()
                    .chain(figures.into_iter().flatten()),
            );
        }
        let heading = format!(
            "What drives the difference that {} makes: the effect of going from the low end of a range to its high end, and that parameter's share of the variance.",
            design.name
        );
        (!rows.is_empty()).then(|| format!("{}\n{table}", paragraph(&heading, 0)))
    }

    fn failed(&self) -> Option<String> {
        let failed = Some(self.summary.failed).filter(|&failed| failed > 0)?;
        let mut lines = vec![paragraph(
            &format!(
                "FAILED: {} of {}, which no figure here includes.{}",
                number::count(failed),
                number::counted(self.finished.len(), "draw"),
                self.where_draws_fail().unwrap_or_default()
            ),
            0,
        )];
        for (draw, reason) in self.failures().take(FAILURES_SHOWN) {
            let values = self.summary.ranges.iter().zip(&draw.values);
            let values = values.map(|(range, &value)| format!("{}={}", range.key, short(value)));
            let line = format!(
                "Draw {} ({}): {reason}",
                draw.index + 1,
                Vec::from_iter(values).join(", ")
            );
            lines.push(paragraph(&line, 2));
        }
        if failed > FAILURES_SHOWN {
            lines.push(format!(
                "--json and --csv list all {}.",
                number::count(failed)
            ));
        }
        Some(lines.join("\n"))
    }

    /// Names the range in which the failures lie closest together, if that is hardly chance.
    fn where_draws_fail(&self) -> Option<String> {
        let spans = self
            .summary
            .ranges
            .iter()
            .enumerate()
            .filter(|(_, range)| range.high > range.low);
        let spans = spans.map(|(index, range)| {
            let values = || self.failures().map(|(draw, _)| draw.values[index]);
            let (low, high) = (
                values().fold(range.high, f64::min),
                values().fold(range.low, f64::max),
            );
            (
                (high - low) / (range.high - range.low),
                &range.key,
                low,
                high,
            )
        });
        let (width, key, low, high) = spans.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let failed = self.summary.failed as f64;
        let chance = failed * width.powf(failed - 1.0);
        (chance < 0.05).then(|| format!(" All have {key} from {} to {}.", short(low), short(high)))
    }
}

fn name(design: &DesignSummary) -> String {
    truncate(&design.name, NAME_CELLS, "..")
}

/// The first design is the one that the others are measured against, so its cells are blank.
fn places(spread: Spread, design: usize, show: fn(f64) -> String) -> [String; 5] {
    match design {
        0 => Default::default(),
        _ => [
            spread.min,
            spread.p05,
            spread.median,
            spread.p95,
            spread.max,
        ]
        .map(show),
    }
}

fn points(change: f64) -> String {
    number::signed(100.0 * change, 1)
}

fn percents(spread: Spread) -> String {
    let [low, high] = [spread.min, spread.max].map(|share| number::fixed(100.0 * share, 1));
    format!("{low} to {high}")
}

fn short(value: f64) -> f64 {
    crate::formats::significant(value, 3)
}
