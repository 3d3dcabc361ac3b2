//! A plain description of how one trip file is read. Guessing proposes it, the user may correct
//! it, and the reader follows it.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::import::city::time::DateOrder;

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[schemars(
    description = "a file with its columns, such as {file: trips.csv, columns: {origin: from}}"
)]
pub struct Description {
    /// the file's path
    pub file: String,
    /// The member of an archive, the sheet or the matrix.
    #[serde(default)]
    pub part: String,
    /// Files of one service are averaged, and services are added. Blank is a service of its own.
    #[serde(default)]
    pub service: String,
    /// a mapping of roles to headings, such as {origin: from, start: [date, time]}
    #[serde(default)]
    pub columns: IndexMap<String, Texts>,
    /// a mapping of headings to values, such as {status: Completed, fare: not negative}
    #[serde(default)]
    pub keep: IndexMap<String, Texts>,
    /// the hours that the kept rows add up
    #[serde(default)]
    #[schemars(with = "f64", range(min = 1e-3, max = 1e9))]
    pub hours_covered: Option<f64>,
    /// the hours that one count stands for
    #[serde(default)]
    #[schemars(with = "f64", range(min = 1, max = 1e9))]
    pub hours_per_count: Option<f64>,
    #[serde(default)]
    #[schemars(with = "DateOrder")]
    pub date_order: Option<DateOrder>,
    /// Of the times that do not state their own.
    #[serde(default)]
    #[schemars(with = "Clock")]
    pub clock: Option<Clock>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Clock {
    City,
    Utc,
}

#[derive(Clone, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(description = "one value, or a list of them")]
pub enum Texts {
    One(String),
    Several(Vec<String>),
}

impl Texts {
    pub fn as_slice(&self) -> &[String] {
        match self {
            Self::One(text) => std::slice::from_ref(text),
            Self::Several(texts) => texts,
        }
    }
}

impl<T: Into<String>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(texts: I) -> Self {
        Self::Several(texts.into_iter().map(Into::into).collect())
    }
}
