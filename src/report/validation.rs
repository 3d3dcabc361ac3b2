//! What `validate` prints.

use itertools::Itertools;
use serde_json::{Value, json};

use super::names;
use super::table::Table;
use super::tables::facts;
use super::text::{paragraph, sections};
use crate::formats::Loaded;
use crate::scenario::Claim;
use crate::study::validate::{Measured, USUAL, Validation};

const NO_FACTS: &str = "The scenario states no facts, so nothing holds its guesses to this city. Add what you know under `facts`.";

impl Validation {
    /// Each table that has rows, with what a reader must know of it.
    pub fn parts(&self) -> Vec<(Table, Vec<String>)> {
        let source = |it: &Measured| {
            let why_not = it
                .figure
                .as_ref()
                .err()
                .map(|why| format!(" The model has no figure: {why}."));
            let about = format!("{}{}", it.fact.source, why_not.unwrap_or_default());
            (!about.is_empty()).then(|| format!("{}: {}", it.fact.name, about.trim()))
        };
        let notes = |are_known: bool, meaning: &str| {
            let own = self
                .facts
                .iter()
                .filter(|it| it.holds().is_some() == are_known);
            std::iter::once(meaning.to_owned())
                .chain(own.filter_map(source))
                .collect_vec()
        };
        let by_source = USUAL.iter().chunk_by(|it| it.source);
        let usual = by_source
            .into_iter()
            .map(|(source, each)| format!("{}: {source}.", each.map(|it| it.name).join("; ")));
        let checks = "An elasticity is the per cent by which a fleet's trips change for each per cent of its own fare or size. The usual ranges:";
        let parts = [
            (
                facts::known(self),
                notes(
                    true,
                    "Known facts constrain the parameters, so meeting them is no evidence for the model.",
                ),
            ),
            (facts::tests(self), notes(false, "No fit uses a test.")),
            (
                facts::checks(self),
                std::iter::once(checks.to_owned()).chain(usual).collect(),
            ),
        ];
        parts
            .into_iter()
            .filter(|(table, _)| !table.rows.is_empty())
            .collect()
    }

    pub fn text(&self, loaded: &Loaded) -> String {
        let warnings = loaded.warnings().into_iter().chain(self.wrong_signs());
        let title = names::heading(
            loaded,
            "the model beside the facts",
            warnings.map(|it| format!("WARNING: {it}")),
        );
        let parts = self.parts().into_iter().map(|(table, notes)| {
            let sources = notes[1..]
                .iter()
                .map(|note| format!("\n{}", paragraph(&format!("- {note}"), 2)));
            format!(
                "{}\n{}{}",
                table.fitted(),
                paragraph(&notes[0], 0),
                sources.format("")
            )
        });
        let none = paragraph(if self.facts.is_empty() { NO_FACTS } else { "" }, 0);
        sections([title, none].into_iter().chain(parts))
    }

    pub fn json(&self, loaded: &Loaded) -> Value {
        let ends = |it: &Measured| match it.fact.claim {
            Claim::Between(low, high) => (Some([low, high]), None),
            Claim::Observed(value) => (None, Some(value)),
        };
        let facts = self.facts.iter().map(|it| {
            json!({
                "name": it.fact.name,
                "value": it.value(),
                "between": ends(it).0,
                "holds": it.holds(),
                "observed": ends(it).1,
                "error": it.error(),
                "source": it.fact.source,
            })
        });
        let checks = self.checks.iter().map(|it| {
            json!({
                "name": it.fact.name,
                "fleet": it.fact.fleet,
                "value": it.value(),
                "usual": ends(it).0,
                "holds": it.holds(),
                "source": it.fact.source,
            })
        });
        json!({
            "scenario": loaded.scenario.name,
            "settings": loaded.settings,
            "period": loaded.period,
            "warnings": Value::from_iter(loaded.warnings().into_iter().chain(self.wrong_signs())),
            "facts": Value::from_iter(facts),
            "checks": Value::from_iter(checks),
        })
    }
}
