//! How far the comparison survives other values of the uncertain parameters.

use super::contents::Contents;
use crate::report::number;
use crate::report::sensitivity::{advice, ruled_out, sentence, worth};
use crate::report::table::{Cell, RowBuilder, Table};
use crate::report::tables::ranges as tables;
use crate::scenario::{Scenario, Uncertainty};
use crate::study::sensitivity::{DesignSummary, Outcome, Summary};

#[derive(Default)]
pub struct Ranges {
    /// One for each design but the first.
    pub sentences: Vec<String>,
    /// How often a plan meets its limits.
    pub limits_met: Option<String>,
    pub tables: Vec<Table>,
    pub influences: Table,
    pub failed: Option<String>,
    pub basis: String,
    /// The measurement that would narrow the ranges most.
    pub advice: Option<String>,
    /// The name of the design whose groups and influences are shown.
    pub subject: String,
}

/// `subject` is the position of the design whose groups and influences are shown.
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
            "Each parameter is drawn evenly and independently, with seed {}. {} {}",
            summary.seed,
            worth(summary),
            ruled_out(&summary.ruled_out).unwrap_or_default()
        ),
        advice: summary.advice.as_ref().map(advice::sentence),
        ..Ranges::default()
    };
    if let (Some(design), [_, others @ ..]) = (summary.designs.get(subject), &summary.designs[..]) {
        ranges.sentences = (1..=others.len())
            .map(|design| sentence(summary, design, currency))
            .collect();
        ranges.tables = vec![
            tables::welfare(summary, currency).up_to_priority(2),
            tables::coverage(summary).up_to_priority(2),
            tables::segments(
                contents.scenario(),
                std::slice::from_ref(design),
                &contents.limits,
            ),
        ];
        let name = |row: &mut RowBuilder, range: &Uncertainty| {
            what_was_drawn(row, range, contents.scenario())
        };
        ranges.influences = tables::influences(summary, design, currency, name).up_to_priority(0);
        ranges.limits_met = limits_met(contents, design);
    }
    ranges
}

fn limits_met(contents: &Contents, design: &DesignSummary) -> Option<String> {
    let plan = contents.plan?;
    let meets = |outcome: &&Outcome| {
        let coverage = if plan.every_period {
            &outcome.least_coverage
        } else {
            &outcome.coverage
        };
        (contents.limits.min_coverage.iter()).all(|it| coverage.of(it.segment) >= Some(it.share))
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

fn what_was_drawn(row: &mut RowBuilder, range: &Uncertainty, scenario: &Scenario) {
    let name = match scenario.parameters_named(&range.key).as_deref() {
        Ok([one]) if !range.key.contains('*') => {
            Cell::from(one.label(scenario)).noted(one.unit(scenario))
        }
        Ok([any, ..]) => {
            Cell::from(format!("{}, all alike", any.definition.label)).noted(any.unit(scenario))
        }
        _ => Cell::from(&*range.key),
    };
    let ends = [range.low, range.high].map(|end| Cell::figure(end, number::plain));
    row.words("What was drawn", name)
        .figure("Range", Cell::range(ends));
}
