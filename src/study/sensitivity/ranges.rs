//! The ranges to draw from: read, chosen and checked.

use super::base::Base;
use super::sample::latin_hypercube;
use crate::scenario::message::quoted;
use crate::scenario::parameters::Setting;
use crate::scenario::{InputError, Uncertainty};

/// The values of the other ranges with which an end of a range is tried.
const COMPANIONS: usize = 64;

/// Reads `KEY=LOW..HIGH`.
pub fn parse_range(text: &str) -> Result<Uncertainty, InputError> {
    let number = |text: &str| text.trim().parse().ok().filter(|end: &f64| end.is_finite());
    let read = || {
        let (key, ends) = text.rsplit_once('=')?;
        // With three dots it is unclear whether the high end is 5 or .5.
        let (low, high) = ends.split_once("..").filter(|_| !ends.contains("..."))?;
        Some(Uncertainty {
            key: Some(key.trim().to_owned()).filter(|key| !key.is_empty())?,
            low: number(low)?,
            high: number(high)?,
        })
    };
    let problem = "is not KEY=LOW..HIGH; write it like matching=0.08..0.2";
    read().ok_or_else(|| InputError::new(format!("{} {problem}", quoted(text))))
}

/// What a draw changes.
#[derive(Clone, Debug, Default)]
pub(super) struct Ranges {
    pub drawn: Vec<Uncertainty>,
    /// The user's values for some of the parameters that a range with `*` stands for.
    held: Vec<Setting>,
    pub notes: Vec<String>,
}

impl Ranges {
    /// Those `given`, or else the scenario's own. A value that was set is never drawn.
    pub fn choose(base: &Base, given: Vec<Uncertainty>) -> Result<Self, InputError> {
        let are_own = given.is_empty();
        let all = if are_own {
            base.scenario.uncertainty.clone()
        } else {
            given
        };
        let set = Vec::from_iter(base.settings.iter().flat_map(|setting| {
            let keys = base.expand(setting.key()).into_iter();
            keys.map(|key| Setting::new(key, setting.value()))
        }));
        let (mut ranges, mut seen) = (Self::default(), Vec::new());
        for range in all {
            let (key, keys) = (&range.key, base.expand(&range.key));
            let value_of = |key: &String| set.iter().rfind(|it| it.key() == key).cloned();
            let held = Vec::from_iter(keys.iter().filter_map(value_of));
            if !are_own && held.len() == keys.len() {
                let problem = format!("{key} is both set to a value and given a range; keep one");
                return Err(InputError::new(problem));
            }
            let note = |key: &str| format!("{key} is not drawn, since it is set to a value");
            if held.len() == keys.len() {
                ranges.notes.push(note(key));
                continue;
            }
            if are_own && is_of_another_period(base, key) {
                continue;
            }
            if let Some(twice) = keys.iter().find(|&key| seen.contains(key)) {
                return Err(InputError::new(format!("{twice} has two ranges; keep one")));
            }
            seen.extend(keys);
            ranges.notes.extend(held.iter().map(|it| note(it.key())));
            ranges.held.extend(held);
            ranges.drawn.push(range);
        }
        Ok(ranges)
    }

    pub fn settings(&self, values: &[f64]) -> Vec<Setting> {
        let setting = |(range, value): (&Uncertainty, _)| Setting::new(&range.key, value);
        let drawn = self.drawn.iter().zip(values).map(setting);
        drawn.chain(self.held.iter().cloned()).collect()
    }

    /// Refuses a range with an end that no draw could take. Two parameters may also bound each other:
    /// where their ranges merely overlap, the draws that cross the bound fail, and are counted.
    pub fn check(&self, base: &Base) -> Result<(), InputError> {
        if self.drawn.is_empty() {
            return Err(InputError::new(nothing_to_draw(base)).flagged("--vary"));
        }
        for range in &self.drawn {
            check_alone(base, range)?;
        }
        let companions = latin_hypercube(&self.drawn, COMPANIONS, 0);
        for (index, Uncertainty { key, low, high }) in self.drawn.iter().enumerate() {
            for &end in [low, high] {
                let is_valid_with = |values: &Vec<f64>| {
                    let mut values = values.clone();
                    values[index] = end;
                    base.under(&self.settings(&values)).is_ok()
                };
                if let Err(error) = base.under(&[Setting::new(key, end)])
                    && !companions.iter().any(is_valid_with)
                {
                    return Err(InputError::new(format!(
                        "the range of {key}, {low} to {high}, crosses its bounds; {error}"
                    )));
                }
            }
        }
        Ok(())
    }
}

fn check_alone(
    base: &Base,
    Uncertainty { key, low, high }: &Uncertainty,
) -> Result<(), InputError> {
    if !base.shapes_a_table(key) {
        return (base.scenario.check_range(key, *low, *high)).map_err(InputError::new);
    }
    if low > high {
        let problem =
            format!("the range of {key} runs from {low} down to {high}; put the low end first");
        return Err(InputError::new(problem));
    }
    // Not the middle, which may be a whole number by chance.
    let inside = low + (high - low) / std::f64::consts::E;
    let drawn = base.under(&[Setting::new(key, inside)]);
    drawn
        .map(drop)
        .map_err(|error| InputError::new(format!("{key} cannot be drawn: {error}")))
}

/// A range for a period that this run leaves out.
fn is_of_another_period(base: &Base, key: &str) -> bool {
    let Some(rest) = key.strip_prefix("periods.") else {
        return false;
    };
    let mut names = base
        .scenario
        .periods
        .iter()
        .map(|period| &*period.name)
        .chain(["*"]);
    !names.any(|name| {
        rest.strip_prefix(name)
            .is_some_and(|rest| rest.starts_with('.'))
    })
}

fn nothing_to_draw(base: &Base) -> String {
    let scenario = &base.scenario;
    if !scenario.uncertainty.is_empty() {
        return format!(
            "none of the `uncertainty` of {} is left to draw under these settings and in this period; give a range to vary, as KEY=LOW..HIGH",
            scenario.name
        );
    }
    format!(
        "{} has no `uncertainty` to draw from; add it to the scenario, or give ranges to vary, such as matching={}..{}",
        scenario.name,
        scenario.matching / 2.0,
        scenario.matching * 2.0
    )
}
