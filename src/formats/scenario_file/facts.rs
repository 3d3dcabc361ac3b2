//! The `facts`, to and from a file.

use super::file::{FactFile, Range, ScenarioFile};
use super::loaded::Loaded;
use super::parameters::check_names;
use crate::formats::areas::ZoneList;
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::{Field, Scalar};
use crate::formats::{AreaReader, Result};
use crate::scenario::{Claim, Fact, FactMeasure, Proposal, Scenario};

/// A fact that settings may have broken is left out, not fatal.
pub fn read(
    file: &ScenarioFile,
    root: &Field,
    reader: &mut AreaReader,
    loaded: &mut Loaded,
) -> Result<()> {
    check_names(root, "facts", "fact", str::to_owned)?;
    let list = root.filled("facts");
    let is_reshaped = !loaded
        .settings
        .iter()
        .all(|it| it.key().starts_with("facts"));
    for (written, field) in file.facts.iter().zip(list.iter().flat_map(Field::items)) {
        let fact = fact(written, &field)?;
        match unknown_name(&fact, &loaded.scenario, reader) {
            None => loaded.scenario.facts.push(fact),
            Some((_, problem)) if is_reshaped && !field.is_argument() => {
                loaded.notes.push(format!(
                    "the fact {} does not fit the scenario as it is set: {problem}",
                    quoted(&fact.name)
                ))
            }
            Some((key, problem)) => {
                return Err(field.error_at(key, format!("in {}, {problem}", field.key_of(key))));
            }
        }
    }
    Ok(())
}

fn fact(fact: &FactFile, field: &Field) -> Result<Fact> {
    let claim = match (&fact.between, fact.observed) {
        (&Some(Range([low, high])), None) if low > high => {
            let key = field.key_of("between");
            return Err(field.error_at("between", format!("{key} runs from {low} down to {high}; put the low end first")));
        }
        (&Some(Range([low, high])), None) => Claim::Between(low, high),
        (None, Some(value)) => Claim::Observed(value),
        _ => return Err(field.error(format!(
            "{} needs just one of `between: [low, high]`, if it is known, and `observed: VALUE`, if it is a test",
            field.key
        ))),
    };
    let zones = fact.zones.as_ref().map(ZoneList::items);
    if zones.as_ref().is_some_and(Vec::is_empty) {
        return Err(field
            .required("zones", "")?
            .wrong("name a zone, or leave the key out"));
    }
    let text = |name: &Option<Scalar>| name.as_ref().map(Scalar::to_string);
    Ok(Fact {
        name: fact.name.to_string(),
        source: fact.source.clone(),
        measure: FactMeasure::ALL
            .into_iter()
            .find(|it| it.name() == fact.measure)
            .unwrap_or_default(),
        fleet: text(&fact.fleet),
        zones: zones.unwrap_or_default(),
        period: text(&fact.period),
        class: text(&fact.class),
        option: text(&fact.option),
        against: text(&fact.against),
        claim,
    })
}

/// The key of the first name that stands for nothing, and what to say of it.
fn unknown_name(
    fact: &Fact,
    scenario: &Scenario,
    reader: &mut AreaReader,
) -> Option<(&'static str, String)> {
    let mut options = Vec::from_iter(scenario.proposals());
    options.push(Proposal {
        name: "today".into(),
        ..scenario.today()
    });
    let named = |name: &String| options.iter().find(|it| it.name == *name);
    for (key, name) in [("option", &fact.option), ("against", &fact.against)] {
        if let Some(name) = name.as_ref().filter(|name| named(name).is_none()) {
            let mend = did_you_mean(name, options.iter().map(|it| it.name.as_str()));
            return Some((
                key,
                format!("there is no design or option {}; {mend}", quoted(name)),
            ));
        }
    }
    // An option can add the fleet.
    let lacks_fleet = |name: &str| {
        let problem = scenario.find_fleet(name).err()?;
        let own = fact
            .option
            .as_ref()
            .and_then(|it| named(it)?.apply(scenario).ok());
        own.is_none_or(|own| own.find_fleet(name).is_err())
            .then(|| problem.to_string())
    };
    let problems = [
        ("fleet", fact.fleet.as_deref().and_then(lacks_fleet)),
        (
            "period",
            fact.period
                .as_ref()
                .and_then(|it| scenario.period_named(it).err()),
        ),
        (
            "class",
            fact.class
                .as_ref()
                .and_then(|it| Some(scenario.find_class(it).err()?.to_string())),
        ),
        (
            "zones",
            reader
                .read(&fact.zones, None)
                .err()
                .map(|(_, problem)| problem),
        ),
    ];
    problems
        .into_iter()
        .find_map(|(key, problem)| Some((key, problem?)))
}

impl From<&Fact> for FactFile {
    fn from(fact: &Fact) -> Self {
        let text = |name: &Option<String>| name.clone().map(Scalar::Text);
        let (between, observed) = match fact.claim {
            Claim::Between(low, high) => (Some(Range([low, high])), None),
            Claim::Observed(value) => (None, Some(value)),
        };
        let zones = Vec::from_iter(fact.zones.iter().cloned().map(Scalar::Text));
        Self {
            name: Scalar::Text(fact.name.clone()),
            measure: fact.measure.name().into(),
            fleet: text(&fact.fleet),
            zones: (!zones.is_empty()).then_some(ZoneList::Ids(zones)),
            period: text(&fact.period),
            class: text(&fact.class),
            option: text(&fact.option),
            against: text(&fact.against),
            between,
            observed,
            source: fact.source.clone(),
        }
    }
}
