//! A sensitivity run as tables for a terminal.

use super::{advice, basis};
use crate::report::tables::ranges;
use crate::report::text::{paragraph, sections};
use crate::report::{names, number};
use crate::search::Constraints;
use crate::study::sensitivity::{DesignSummary, Drawn};

const INFLUENCES_SHOWN: usize = 5;
const FAILURES_SHOWN: usize = 3;
const DESIGNS_ACROSS: usize = 3;

pub fn text(drawn: &Drawn) -> String {
    let (summary, scenario) = (&drawn.summary, drawn.draws.base());
    let mut draws = number::counted(summary.planned, "draw");
    if drawn.finished.len() < summary.planned {
        draws = format!("{} of {draws}", number::count(drawn.finished.len()));
    }
    let subject = format!("{} designs over {draws}", drawn.options.len());
    let mut parts = vec![names::title(&drawn.setup, &subject, drawn.draws.warning())];
    parts.extend(drawn.sentences().iter().map(|each| paragraph(each, 2)));
    if let [first, others @ ..] = summary.designs.as_slice() {
        let heading = format!(
            "Changes are against {}. {}",
            first.name,
            ranges::REGRET_MEANING
        );
        let welfare = ranges::welfare(summary, &scenario.currency);
        parts.push(format!("{}\n{}", paragraph(&heading, 0), welfare.fitted()));
        parts.push(ranges::coverage(summary).fitted());
        let segments = |some| ranges::segments(scenario, some, &Constraints::default()).fitted();
        parts.extend(summary.designs.chunks(DESIGNS_ACROSS).map(segments));
        parts.extend(others.iter().filter_map(|design| influences(drawn, design)));
    }
    parts.extend(failed(drawn));
    parts.push(paragraph(&basis(summary), 0));
    parts.extend(summary.advice.as_ref().map(advice::text));
    sections(parts)
}

fn influences(drawn: &Drawn, design: &DesignSummary) -> Option<String> {
    let mut table = ranges::influences(
        &drawn.summary,
        design,
        &drawn.draws.base().currency,
        |row, range| {
            row.words("", &*range.key);
        },
    );
    table.rows.truncate(INFLUENCES_SHOWN);
    let heading = format!(
        "What drives the difference that {} makes: the effect of going from the low end of a range to its high end, and that parameter's share of the variance.",
        design.name
    );
    (table.columns.len() > 1).then(|| format!("{}\n{}", paragraph(&heading, 0), table.fitted()))
}

fn failed(drawn: &Drawn) -> Option<String> {
    let failed = Some(drawn.summary.failed).filter(|&failed| failed > 0)?;
    let mut lines = vec![paragraph(
        &format!(
            "FAILED: {} of {}, which no figure here includes.{}",
            number::count(failed),
            number::counted(drawn.finished.len(), "draw"),
            where_draws_fail(drawn).unwrap_or_default()
        ),
        0,
    )];
    for (draw, reason) in drawn.failures().take(FAILURES_SHOWN) {
        let values = drawn.summary.ranges.iter().zip(&draw.values);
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
            "The JSON and the CSV list all {}.",
            number::count(failed)
        ));
    }
    Some(lines.join("\n"))
}

/// Names the range in which the failures lie closest together, if that is hardly chance.
fn where_draws_fail(drawn: &Drawn) -> Option<String> {
    let spans = drawn
        .summary
        .ranges
        .iter()
        .enumerate()
        .filter(|(_, range)| range.high > range.low);
    let spans = spans.map(|(index, range)| {
        let values = || drawn.failures().map(|(draw, _)| draw.values[index]);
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
    let failed = drawn.summary.failed as f64;
    let chance = failed * width.powf(failed - 1.0);
    (chance < 0.05).then(|| format!(" All have {key} from {} to {}.", short(low), short(high)))
}

fn short(value: f64) -> f64 {
    crate::formats::significant(value, 3)
}
