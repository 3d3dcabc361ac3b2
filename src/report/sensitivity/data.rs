//! A sensitivity run as JSON and CSV. Scripts rely on these names; numbers keep full precision.

use serde_json::{Value, json};

use super::Sensitivity;
use crate::formats::Loaded;
use crate::report::csv::csv_text;
use crate::study::sensitivity::{Alternative, Constants, Draw, Outcome};

impl Sensitivity<'_> {
    pub fn json(&self, loaded: &Loaded) -> Value {
        let summary = &self.summary;
        let solved = self.finished.iter().filter_map(|draw| {
            let outcomes = draw.outcomes.as_ref().ok()?;
            Some(json!({
                "draw": draw.index + 1,
                "set": self.draws.settings(draw.index),
                "welfare": Value::from_iter(outcomes.iter().map(|outcome| outcome.welfare)),
                "coverage": Value::from_iter(outcomes.iter().map(|outcome| outcome.coverage)),
            }))
        });
        let failed = self.failures().map(|(draw, reason)| {
            json!({"draw": draw.index + 1, "set": self.draws.settings(draw.index), "reason": reason})
        });
        let ranges = summary
            .ranges
            .iter()
            .map(|range| (&range.key, json!([range.low, range.high])));
        json!({
            "scenario": loaded.scenario.name,
            "settings": loaded.settings,
            "period": loaded.period,
            "warnings": self.draws.warning().as_slice(),
            "notes": self.draws.notes(),
            "seed": summary.seed,
            "ranges": Value::from_iter(ranges),
            "refitted": summary.constants == Constants::Refitted,
            "complete": summary.is_complete(),
            "sentences": self.sentences(),
            "designs": Value::from_iter(self.alternatives.iter().enumerate().map(|each| self.design(each))),
            "draws": Value::from_iter(solved),
            "failed": Value::from_iter(failed),
        })
    }

    fn design(&self, (index, alternative): (usize, &Alternative)) -> Value {
        let scenario = self.draws.base();
        let mut fields = json!({"name": alternative.name, "best_share": null});
        if let Some(design) = self.summary.designs.get(index) {
            let groups = scenario.city.groups().iter().zip(&design.group_coverage);
            fields = json!(design);
            fields["groups"] = (groups
                .map(|(group, spread)| json!({"name": group.name, "coverage": spread})))
            .collect();
        }
        fields["design"] = crate::report::json::design(scenario, &alternative.design).into();
        fields["settings"] = json!(alternative.settings);
        fields
    }

    /// A row for each draw.
    pub fn csv(&self) -> csv::Result<String> {
        let keys = self.summary.ranges.iter().map(|range| range.key.clone());
        let groups = self.draws.base().city.groups();
        let of_each = ["welfare".to_owned(), "coverage".to_owned()].into_iter();
        let of_each = Vec::from_iter(
            of_each.chain(
                groups
                    .iter()
                    .map(|group| format!("coverage/{}", group.name)),
            ),
        );
        let figures = (self.alternatives.iter()).flat_map(|each| {
            of_each
                .iter()
                .map(|figure| format!("{}/{figure}", each.name))
        });
        let headings = ["draw".to_owned()]
            .into_iter()
            .chain(keys)
            .chain(figures)
            .chain(["failed".to_owned()]);
        let row = |draw: &&Draw| {
            let mut cells = vec![json!(draw.index + 1)];
            cells.extend(draw.values.iter().map(|value| json!(value)));
            let figures = |outcome: &Outcome| {
                let city = [Some(outcome.welfare), Some(outcome.coverage)];
                [&city[..], &outcome.group_coverage]
                    .concat()
                    .into_iter()
                    .map(Value::from)
            };
            match &draw.outcomes {
                Ok(outcomes) => cells.extend(outcomes.iter().flat_map(figures)),
                Err(_) => cells.resize(
                    cells.len() + of_each.len() * self.alternatives.len(),
                    Value::Null,
                ),
            }
            cells.push(json!(draw.outcomes.as_ref().err()));
            cells
        };
        csv_text(
            headings,
            self.finished.iter().map(row),
            self.draws.warning().as_slice(),
        )
    }
}
