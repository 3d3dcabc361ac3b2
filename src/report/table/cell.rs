//! One cell of a table: what it holds, and whether that is good or bad.

use serde_json::Value;

use super::Bar;
use crate::equilibrium::{Equilibrium, Measures};
use crate::report::measures::{LONGEST_WAIT, MEAN_WAIT, Measure, ZONES_WITHOUT_TAXIS};
use crate::report::{names, waits};
use crate::scenario::Scenario;

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub content: Content,
    /// Follows the content in small type, such as a unit.
    pub note: String,
    pub tone: Tone,
    pub note_tone: Tone,
    /// The colour behind it in a brief.
    pub fill: Option<&'static str>,
}

/// Figures are in the unit of files. One that is missing reads as a dash.
#[derive(Clone, Debug, Default)]
pub enum Content {
    /// Nothing belongs here, or it is not solved yet.
    #[default]
    Blank,
    Text(String),
    /// A number that is no measure, and how it reads.
    Figure(f64, fn(f64) -> String),
    Value(Measure, Option<f64>),
    Change(Measure, Option<f64>),
    Range(Box<[Cell; 2]>),
    /// Plain text leaves out a column of these.
    Bar(Bar),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    /// A change that is too small to show, or neither good nor bad.
    Same,
    Better,
    Worse,
    /// It meets a limit.
    Met,
    /// It is under a limit.
    Short,
}

impl Cell {
    pub fn figure(value: f64, show: fn(f64) -> String) -> Self {
        Content::Figure(value, show).into()
    }

    pub fn range(ends: [Self; 2]) -> Self {
        Content::Range(Box::new(ends)).into()
    }

    pub fn noted(self, note: impl Into<String>) -> Self {
        let note = note.into();
        Self { note, ..self }
    }

    pub fn toned(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    /// A question mark in place of a change between results that did not both converge.
    pub fn if_converged(self, after: &Measures, before: &Measures) -> Self {
        match after.converged && before.converged {
            true => self,
            false => Self::from("?").toned(Tone::Same),
        }
    }

    /// The content as people read it, without the note.
    pub fn text(&self) -> String {
        match &self.content {
            Content::Blank | Content::Bar(_) => String::new(),
            Content::Text(text) => text.clone(),
            Content::Figure(value, show) => show(*value),
            Content::Value(measure, value) => measure.show_stored(*value),
            Content::Change(measure, change) => measure.show_stored_change(*change, Some(0.0)),
            Content::Range(ends) => format!("{} to {}", ends[0].text(), ends[1].text()),
        }
    }

    pub fn bar(&self) -> Option<&Bar> {
        match &self.content {
            Content::Bar(bar) => Some(bar),
            _ => None,
        }
    }

    /// The content as files hold it.
    pub(super) fn value(&self) -> Value {
        match &self.content {
            Content::Blank | Content::Bar(_) => Value::Null,
            Content::Text(_) | Content::Range(_) => self.text().into(),
            Content::Figure(value, _) => (*value).into(),
            Content::Value(_, value) | Content::Change(_, value) => (*value).into(),
        }
    }
}

impl Measure {
    pub fn of(&self, measures: &Measures) -> Cell {
        self.cell(self.stored(measures))
    }

    /// The change from one result to another, which is unknown unless both converged.
    pub fn between(&self, after: &Measures, before: &Measures) -> Cell {
        let change = self.change(self.stored(after), self.stored(before));
        change.if_converged(after, before)
    }

    /// For a figure in the unit of files, such as a group's coverage.
    pub fn cell(&self, figure: impl Into<Option<f64>>) -> Cell {
        Content::Value(*self, figure.into()).into()
    }

    /// As [`Self::cell`], with words for a wait at the cap. The wait of those who ride has none where taxis cruise.
    pub fn cell_in(&self, scenario: &Scenario, figure: Option<f64>) -> Cell {
        let has_cap = *self == LONGEST_WAIT || (*self == MEAN_WAIT && !scenario.market().cruises);
        match figure {
            Some(hours) if has_cap && waits::is_capped(scenario, hours) => {
                names::unserved(scenario).into()
            }
            _ => self.cell(figure),
        }
    }

    /// As [`Self::stored`], but zones count as unserved wherever their wait is shown so.
    pub fn stored_in(&self, scenario: &Scenario, result: &Equilibrium) -> Option<f64> {
        match *self == ZONES_WITHOUT_TAXIS {
            true => Some(waits::unserved_zones(scenario, result) as f64),
            false => self.stored(&result.measures),
        }
    }

    /// The difference between two such figures, with its tone.
    pub fn change(&self, after: Option<f64>, before: Option<f64>) -> Cell {
        let change = after.zip(before).map(|(after, before)| after - before);
        let tone = match self.is_stored_better(after, before) {
            Some(true) => Tone::Better,
            Some(false) => Tone::Worse,
            None => Tone::Same,
        };
        Cell::from(Content::Change(*self, change)).toned(tone)
    }

    /// As [`Self::change`], for a figure that is a difference already.
    pub fn gain(&self, change: f64) -> Cell {
        self.change(Some(change), Some(0.0))
    }
}

impl From<Content> for Cell {
    fn from(content: Content) -> Self {
        Self {
            content,
            ..Self::default()
        }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Content::Text(text).into()
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// `None` is a blank.
impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(content: Option<T>) -> Self {
        content.map(Into::into).unwrap_or_default()
    }
}
