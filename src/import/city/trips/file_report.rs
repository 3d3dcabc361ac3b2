//! How one trip file was read.

use serde::Serialize;

use super::description::Description;
use super::dropped::RowCounts;
use crate::formats::message::{counted, grouped};
use crate::import::account::{Account, Dropped, FileAccount};

#[derive(Debug, Default, Serialize)]
pub struct FileReport {
    pub file: String,
    /// The columns that were used.
    pub read_as: String,
    #[serde(flatten)]
    pub counts: RowCounts,
    /// What its counts were divided by, in words.
    pub period: String,
    pub notes: Vec<String>,
    /// As it was followed, with all that reading the file has settled.
    #[serde(skip)]
    pub description: Description,
    /// For each heading under `keep`, the values that the file has.
    #[serde(skip)]
    pub kinds: Vec<(String, String)>,
}

impl FileReport {
    /// Keeps a table reader's notes, and hands its warnings on.
    pub(super) fn add_notes(&mut self, notes: Vec<String>, account: &mut Account) {
        let mut sorted = Account::default();
        sorted.add_notes(notes);
        self.notes.extend(sorted.notes);
        account.warnings.extend(sorted.warnings);
    }

    /// What became of every row.
    pub fn in_words(&self) -> String {
        let counts = &self.counts;
        let kept = format!(
            "kept {} of {}, with {} over {}",
            grouped(counts.rows_kept as usize),
            counted(counts.rows as usize, "row"),
            counted(counts.trips_kept.round() as usize, "trip"),
            self.period
        );
        let dropped = counts
            .explanations()
            .map(|reason| format!("dropped {reason}"));
        let lines = [format!("{}: {}", self.file, self.read_as), kept].into_iter();
        Vec::from_iter(lines.chain(dropped).chain(self.notes.iter().cloned())).join("\n  ")
    }

    pub(super) fn for_account(&self) -> FileAccount {
        let dropped = self.counts.dropped.iter().map(|(reason, dropped)| Dropped {
            reason: reason.about().into(),
            rows: dropped.rows,
        });
        FileAccount {
            file: self.file.clone(),
            rows: self.counts.rows,
            used: self.counts.rows_kept,
            dropped: dropped.collect(),
            share_lost: self.counts.share_lost(),
        }
    }
}
