//! The measurement to make next, and how to tell the scenario of it.

use serde_json::{Value, json};

use crate::report::number;
use crate::report::tables::facts::figure;
use crate::report::text::{paragraph, safe};
use crate::study::sensitivity::Advice;

pub fn sentence(advice: &Advice) -> String {
    let [low, high] = advice.expected.map(|it| figure(it).text());
    format!(
        "The one measurement that would narrow this most is {}: it goes with about {} of the variance. The draws expect {} of {low} to {high}.",
        advice.fact.name,
        number::percent(advice.explains, 1.0),
        advice.fact.measure.name()
    )
}

/// For the scenario's file, once the two ends are known.
pub fn lines(advice: &Advice) -> Vec<String> {
    let fact = &advice.fact;
    let mut lines = vec![
        "facts:".to_owned(),
        format!("  - name: {}", json!(fact.name)),
        format!("    measure: {}", fact.measure.name()),
    ];
    lines.extend(
        fact.fleet
            .iter()
            .map(|it| format!("    fleet: {}", json!(it))),
    );
    lines.extend(
        fact.zones
            .iter()
            .map(|it| format!("    zones: [{}]", json!(it))),
    );
    lines.extend(
        fact.period
            .iter()
            .map(|it| format!("    period: {}", json!(it))),
    );
    lines.push("    between: [LOW, HIGH]".into());
    lines.iter().map(|line| safe(line).into_owned()).collect()
}

pub fn text(advice: &Advice) -> String {
    let words = format!(
        "{} Once it is known, add to the scenario:",
        sentence(advice)
    );
    format!("{}\n\n{}", paragraph(&words, 0), lines(advice).join("\n"))
}

pub fn json(advice: &Advice) -> Value {
    json!({"name": advice.fact.name, "explains": advice.explains, "expected": advice.expected, "lines": lines(advice)})
}
