//! What `calibrate` prints of a fit to facts.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::report::number;
use crate::report::sentence::and;
use crate::report::table::{Cell, Table};
use crate::report::tables::facts::{claim, figure};
use crate::report::text::{paragraph, sections};
use crate::study::calibrate::FactFit;

pub fn text(fit: &FactFit) -> String {
    let facts = Table::of(&fit.facts, |row, (name, known, [before, after])| {
        row.words("Known fact", &**name)
            .figure("Must be", claim(*known));
        row.figure("Before", figure(*before))
            .figure("After", figure(*after));
    });
    let moved = Table::of(
        fit.parameters.iter().filter(|it| it.after != it.before),
        |row, it| {
            let range = [it.range.low, it.range.high].map(|end| Cell::figure(end, number::plain));
            row.words("Moved", &*it.range.key)
                .figure("Range", Cell::range(range));
            row.figure("Before", number::plain(it.before))
                .figure("After", number::plain(it.after));
        },
    );
    let mut words = match moved.rows.len() {
        0 => "The known facts hold already, so nothing was moved.".to_owned(),
        _ => "These are the nearest values at which the known facts hold; others would do too."
            .to_owned(),
    };
    let free = fit
        .parameters
        .iter()
        .filter(|it| !it.is_tied)
        .map(|it| it.range.key.clone())
        .collect_vec();
    if !free.is_empty() {
        words += &format!(" The facts say nothing about {}.", and(free));
    }
    sections([facts.fitted(), moved.fitted(), paragraph(&words, 0)])
}

pub fn json(fit: &FactFit) -> Value {
    let facts = (fit.facts.iter())
        .map(|(name, _, [before, after])| json!({"name": name, "before": before, "value": after}));
    let moved = fit.parameters.iter().filter(|it| it.after != it.before);
    let free = fit.parameters.iter().filter(|it| !it.is_tied);
    json!({
        "known": Value::from_iter(facts),
        "moved": Value::from_iter(moved.map(|it| json!({"key": it.range.key, "before": it.before, "after": it.after}))),
        "unconstrained": Value::from_iter(free.map(|it| &*it.range.key)),
    })
}
