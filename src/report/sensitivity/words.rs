//! A sensitivity run in plain sentences.

use crate::report::number;
use crate::report::text::safe;
use crate::study::sensitivity::{Change, Constants, RuledOut, Summary};

/// How a design stands against the first: "south-side raises coverage in all 200 draws, by 3.1 to
/// 4.0 points; it costs 150 to 420 $/h against today."
pub fn sentence(summary: &Summary, design: usize, currency: &str) -> String {
    let (first, design) = (&summary.designs[0], &summary.designs[design]);
    let mut draws = number::counted(summary.solved, "draw");
    if summary.failed > 0 {
        draws += &format!(" solved ({} failed)", number::count(summary.failed));
    } else if !summary.is_complete() {
        draws += " so far";
    }
    format!(
        "{} {}; {}.",
        safe(&design.name),
        coverage(&design.coverage_change, summary.solved, &draws),
        welfare(
            &design.welfare_change,
            &number::per_hour(currency),
            &safe(&first.name)
        )
    )
}

fn coverage(change: &Change, solved: usize, draws: &str) -> String {
    let all = if solved == 1 { "the" } else { "all" };
    let (low, high) = (100.0 * change.spread.min, 100.0 * change.spread.max);
    match (change.rises, change.falls) {
        (0, 0) => format!("leaves coverage as it is in {all} {draws}"),
        (rises, _) if rises == solved => format!(
            "raises coverage in {all} {draws}, by {} points",
            span(low, high, 1)
        ),
        (_, falls) if falls == solved => format!(
            "lowers coverage in {all} {draws}, by {} points",
            span(-high, -low, 1)
        ),
        (rises, falls) => format!(
            "raises coverage in {} and lowers it in {} of {draws}",
            number::count(rises),
            number::count(falls)
        ),
    }
}

fn welfare(change: &Change, unit: &str, first: &str) -> String {
    let (low, high) = (change.spread.min, change.spread.max);
    match (change.rises, change.falls) {
        (0, 0) => format!("welfare is the same as under {first}"),
        (_, 0) => format!("it gains {} {unit} against {first}", span(low, high, 0)),
        (0, _) => format!("it costs {} {unit} against {first}", span(-high, -low, 0)),
        (rises, falls) => format!(
            "against {first} it gains up to {} {unit} in {}, and costs up to {} {unit} in {}",
            size(high, 0),
            number::counted(rises, "draw"),
            size(-low, 0),
            number::count(falls)
        ),
    }
}

fn size(value: f64, decimals: usize) -> String {
    number::fixed(value, number::decimals_to_show(value, decimals))
}

fn span(low: f64, high: f64, decimals: usize) -> String {
    match [low, high].map(|end| size(end, decimals)) {
        [low, high] if low == high => low,
        [low, high] => format!("{low} to {high}"),
    }
}

/// What was drawn, and what the ranges are worth.
pub fn basis(summary: &Summary) -> String {
    let ranges = summary.ranges.iter().map(|range| {
        let [low, high] = [range.low, range.high].map(number::plain);
        format!("{} from {low} to {high}", safe(&range.key))
    });
    format!(
        "Drawn evenly and independently, with seed {}: {}. {}",
        summary.seed,
        Vec::from_iter(ranges).join("; "),
        worth(summary)
    )
}

/// What the draws explain, and what they leave out.
pub fn worth(summary: &Summary) -> String {
    let constants = match summary.constants {
        Constants::Refitted => "Every draw is fitted to the observed pick-ups.",
        Constants::Held => {
            "The scenario has no observed pick-ups to refit its zone constants to, so they are held, and a draw need not explain today's pick-ups."
        }
        Constants::Absent => "Nothing is refitted, so a draw need not explain today's pick-ups.",
    };
    let refuted = ruled_out(&summary.ruled_out)
        .map(|it| format!(" {it}"))
        .unwrap_or_default();
    format!(
        "{constants}{refuted} The figures cover these ranges only, and not errors of the model itself."
    )
}

/// `None` if the facts rule out no draw.
pub fn ruled_out(refuted: &RuledOut) -> Option<String> {
    (refuted.draws > 0).then(|| {
        let draws = number::counted(refuted.draws, "more draw");
        safe(&format!(
            "Known facts ruled out {draws}: {}.",
            refuted.facts_in_words()
        ))
        .into_owned()
    })
}
