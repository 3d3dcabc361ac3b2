//! What `sensitivity` prints.

pub mod advice;
mod data;
mod text;
mod words;

pub use words::{basis, ruled_out, sentence, worth};

use super::Render;
use crate::study::sensitivity::Drawn;

impl Render for Drawn {
    fn text(&self) -> String {
        text::text(self)
    }

    fn csv(&self) -> csv::Result<String> {
        data::table(self).csv(self.draws.warning().as_slice())
    }

    fn json(&self) -> serde_json::Value {
        data::json(self)
    }
}

impl Drawn {
    /// One for each option but the first.
    pub fn sentences(&self) -> Vec<String> {
        let currency = &self.draws.base().currency;
        let others = 1..self.summary.designs.len();
        others
            .map(|design| sentence(&self.summary, design, currency))
            .collect()
    }
}
