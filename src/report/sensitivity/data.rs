//! A sensitivity run as JSON and CSV. Scripts rely on these names; numbers keep full precision.

use serde_json::{Value, json};

use crate::report::table::Table;
use crate::scenario::{Proposal, Segment};
use crate::study::sensitivity::{Constants, Drawn};

pub fn json(drawn: &Drawn) -> Value {
    let Drawn {
        draws,
        summary,
        setup,
        ..
    } = drawn;
    let solved = drawn.finished.iter().filter_map(|draw| {
        let outcomes = draw.outcomes.as_ref().ok()?;
        Some(json!({
            "draw": draw.index + 1,
            "set": draws.settings(draw.index),
            "welfare": Value::from_iter(outcomes.iter().map(|outcome| outcome.welfare)),
            "coverage": Value::from_iter(outcomes.iter().map(|outcome| outcome.coverage.city)),
        }))
    });
    let failed = drawn.failures().map(|(draw, reason)| {
        json!({"draw": draw.index + 1, "set": draws.settings(draw.index), "reason": reason})
    });
    let ranges = (summary.ranges.iter()).map(|range| (&range.key, json!([range.low, range.high])));
    json!({
        "scenario": setup.scenario().name,
        "settings": setup.loaded.settings,
        "period": setup.loaded.period,
        "warnings": draws.warning().as_slice(),
        "notes": draws.notes(),
        "seed": summary.seed,
        "ranges": Value::from_iter(ranges),
        "refitted": summary.constants == Constants::Refitted,
        "complete": summary.is_complete(),
        "sentences": drawn.sentences(),
        "designs": Value::from_iter(drawn.options.iter().enumerate().map(|each| design(drawn, each))),
        "draws": Value::from_iter(solved),
        "failed": Value::from_iter(failed),
        "ruled_out": summary.ruled_out.draws,
        "ruled_out_by": Value::from_iter(summary.ruled_out.by_fact.iter().cloned()),
        "next_measurement": summary.advice.as_ref().map(super::advice::json),
    })
}

fn design(drawn: &Drawn, (index, option): (usize, &Proposal)) -> Value {
    let scenario = drawn.draws.base();
    let mut fields = json!({"name": option.name, "best_share": null});
    if let Some(design) = drawn.summary.designs.get(index) {
        let segment = |it: Segment| json!({"coverage": design.coverage_of(it)});
        fields = json!(design);
        crate::report::json::add_segments(&mut fields, scenario, &segment);
    }
    let own = option.apply(scenario).ok();
    fields["design"] = json!(own.map(|own| crate::report::json::design(&own, &option.design)));
    fields["settings"] = json!(option.settings);
    fields
}

/// A row for each draw.
pub fn table(drawn: &Drawn) -> Table {
    let scenario = drawn.draws.base();
    Table::of(&drawn.finished, |row, draw| {
        row.field("draw", draw.index + 1);
        for (range, &value) in drawn.summary.ranges.iter().zip(&draw.values) {
            row.field(&range.key, value);
        }
        for (index, Proposal { name, .. }) in drawn.options.iter().enumerate() {
            let outcome = draw.outcomes.as_ref().ok().map(|all| &all[index]);
            row.field(&format!("{name}/welfare"), outcome.map(|it| it.welfare));
            for segment in Segment::all(scenario) {
                let part = segment
                    .name(scenario)
                    .map_or(String::new(), |it| format!("/{it}"));
                row.field(
                    &format!("{name}/coverage{part}"),
                    outcome.and_then(|it| it.coverage.of(segment)),
                );
            }
        }
        row.field("failed", draw.outcomes.clone().err());
    })
}
