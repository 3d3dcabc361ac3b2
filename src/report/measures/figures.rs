//! Every measure of a design as files hold it: by id, and in full precision.

use serde::Serialize;
use serde_json::{Map, Value};

use super::measure::{Measure, Unit};
use crate::equilibrium::Measures;

/// Null stands where there is no figure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Figures(Map<String, Value>);

impl From<&Measures> for Figures {
    fn from(measures: &Measures) -> Self {
        let entry = |measure: &Measure| {
            let value = match (measure.stored(measures), measure.unit) {
                (Some(count), Unit::Zones) => Value::from(count as u64),
                (figure, _) => Value::from(figure),
            };
            (measure.id.to_owned(), value)
        };
        Self(super::ALL.iter().map(entry).collect())
    }
}

impl Figures {
    /// Each id with its figure, in the table's order.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        let figure = |id| self.0.get(id).unwrap_or(&Value::Null);
        (super::ALL.iter()).map(move |measure| (measure.id, figure(measure.id)))
    }
}
