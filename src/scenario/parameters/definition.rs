//! What a row of the table of parameters holds.

use std::fmt;

use crate::scenario::message::did_you_mean;
use crate::scenario::{ClassId, FleetId, MarketKind, Scenario};

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    /// Within its scope, such as `fare.per_km`.
    pub key: &'static str,
    pub scope: Scope,
    pub label: &'static str,
    /// `$` stands for the scenario's currency.
    pub unit: &'static str,
    pub help: &'static str,
    pub domain: Domain,
    /// `None` if a file must give the value, or it is inherited.
    pub default: Option<Value>,
    /// The key of the scenario's parameter whose value it has until it is given one.
    pub inherits: Option<&'static str>,
    pub role: Role,
    /// The first format of scenario files that has it.
    pub format: u32,
    pub needs: Needs,
    /// `None` while it is inherited, or differs by zone.
    pub(super) get: fn(&Scenario, Owner) -> Option<Value>,
    pub(super) set: fn(&mut Scenario, Owner, Value),
}

/// What there is one value for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Scenario,
    Fleet,
    Period,
    /// A class of rider.
    Class,
    /// A fleet and a class of rider.
    Suits,
}

/// The markets in which a parameter has an effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    Street,
    Cruising,
    NoCruising,
}

impl Needs {
    pub fn is_met_by(self, scenario: &Scenario) -> bool {
        match self {
            Self::Nothing => true,
            Self::Street => scenario.market == MarketKind::Street,
            Self::Cruising => scenario.market().cruises,
            Self::NoCruising => !scenario.market().cruises,
        }
    }
}

/// The fleet, the period and the class, by position, that a value belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Owner {
    pub fleet: Option<FleetId>,
    pub period: Option<usize>,
    pub class: Option<ClassId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A change asks what would happen, and the zone constants still hold.
    Policy,
    /// A change is another belief about people, so the zone constants must be fitted again.
    Behaviour,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Word(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub enum Domain {
    Numbers(Bounds),
    Words(fn() -> Vec<&'static str>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub least: f64,
    pub most: f64,
    pub is_whole: bool,
}

impl Definition {
    /// The value that `text` spells, or the mend.
    pub fn parse(&self, text: &str) -> Result<Value, String> {
        match self.domain {
            Domain::Numbers(bounds) => {
                let number = text.trim().parse().ok().filter(|it: &f64| !it.is_nan());
                let number = number.ok_or("it must be a number")?;
                bounds.check(number, self.help).map(Value::Number)
            }
            Domain::Words(words) => word_among(text, &words()).map(Value::Word),
        }
    }

    /// Whether a file must give it. One whose taxis cruise may leave out what they have no use for.
    pub fn is_required(&self) -> bool {
        self.default.is_none() && self.inherits.is_none()
    }

    /// Whether it is later than `fitted_with`, where its absence therefore means its default.
    pub fn is_recorded_only_if_set(&self) -> bool {
        self.format > 2
    }

    /// Stores a value that [`Self::parse`] gave. [`Scenario::conflict`] is still to be asked.
    pub fn store(&self, scenario: &mut Scenario, owner: Owner, value: Value) {
        (self.set)(scenario, owner, value);
    }
}

/// The word that `text` is but for case and punctuation, or the mend.
pub fn word_among<'a>(text: &str, words: &[&'a str]) -> Result<&'a str, String> {
    let letters = |text: &str| {
        text.to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    let found = words.iter().find(|word| letters(word) == letters(text));
    (found.copied()).ok_or_else(|| did_you_mean(text, words.iter().copied()))
}

impl Bounds {
    pub const fn new(least: f64, most: f64) -> Self {
        Self {
            least,
            most,
            is_whole: false,
        }
    }

    /// The value, or the mend if it is out of range; `help` says what it is.
    pub fn check(self, value: f64, help: &str) -> Result<f64, String> {
        let short = |bound: f64| match (1e-3..=1e4).contains(&bound) {
            true => bound.to_string(),
            false => format!("{bound:e}"),
        };
        let mend = match value {
            _ if self.is_whole && value.fract() != 0.0 => "it must be a whole number".into(),
            _ if (self.least..=self.most).contains(&value) => return Ok(value),
            _ if self == Self::new(0.0, 1.0) => "it must be between 0 and 1".into(),
            _ if value <= 0.0 && self.least > 0.0 => "it must be above zero".into(),
            _ if value < 0.0 && self.least == 0.0 => "it cannot be negative".into(),
            _ if value < self.least => format!("it must be at least {}", short(self.least)),
            _ => format!("it must be at most {}", short(self.most)),
        };
        Err(format!("{mend} ({help})"))
    }
}

impl Value {
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Word(_) => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Word(word) => word.fmt(formatter),
        }
    }
}
