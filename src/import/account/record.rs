//! What an import collects while it reads.

use std::fmt::Display;

use serde::Serialize;

use super::figures::Figures;
use crate::formats::as_warning;

#[derive(Clone, Debug, Default)]
pub struct Account {
    pub files: Vec<FileAccount>,
    /// What the counts were divided by: "7 days, 08:00 to 09:00, 280 trips, so 40 an hour".
    pub time_covered: Vec<String>,
    /// Further rows for the account, each with its label, such as `Periods`.
    pub lines: Vec<(String, String)>,
    /// Filled in by [`Account::check`].
    pub figures: Figures,
    /// How the files were read.
    pub notes: Vec<String>,
    /// What is probably wrong, each with its likely cause and its mend.
    pub warnings: Vec<String>,
}

/// What became of a file's rows.
#[derive(Clone, Debug, Default, Serialize)]
pub struct FileAccount {
    pub file: String,
    pub rows: u64,
    pub used: u64,
    pub dropped: Vec<Dropped>,
    /// The share of its wanted trips that could not be used; rows filtered out do not count.
    pub share_lost: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Dropped {
    pub reason: String,
    pub rows: u64,
}

impl Account {
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    pub fn warn(&mut self, problem: impl Display, mend: impl Display) {
        self.warnings.push(format!("{problem}; {mend}"));
    }

    /// Takes a reader's notes, and sets its warnings apart.
    pub fn add_notes(&mut self, notes: impl IntoIterator<Item = String>) {
        for note in notes {
            let (list, text) = match as_warning(&note) {
                Some(text) => (&mut self.warnings, text),
                None => (&mut self.notes, note),
            };
            if !list.contains(&text) {
                list.push(text);
            }
        }
    }
}

impl FileAccount {
    /// A file of which every row is used so far.
    pub fn new(file: impl Into<String>, rows: usize) -> Self {
        Self {
            file: file.into(),
            rows: rows as u64,
            used: rows as u64,
            ..Self::default()
        }
    }

    pub fn drop_rows(&mut self, rows: usize, reason: impl Into<String>) {
        if rows > 0 {
            let (reason, rows) = (reason.into(), rows as u64);
            self.used = self.used.saturating_sub(rows);
            self.dropped.push(Dropped { reason, rows });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::warning;

    #[test]
    fn a_readers_warnings_are_set_apart_once() {
        let mut account = Account::default();
        let doubt = format!("a.csv: {}", warning("it is short", "copy it again"));
        account.add_notes(["read as a matrix".to_owned(), doubt.clone(), doubt]);
        assert_eq!(account.notes, ["read as a matrix"]);
        assert_eq!(account.warnings, ["a.csv: it is short; copy it again"]);
    }
}
