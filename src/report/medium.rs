//! The forms in which a long run's results are printed, or written as they finish.

use std::io;
use std::path::Path;

#[derive(Clone, Copy)]
pub enum Medium {
    Text,
    Csv,
    Json,
}

impl Medium {
    /// By the file's ending, in any case.
    pub fn of(path: &Path) -> Self {
        match path
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .to_str()
        {
            Some("csv") => Self::Csv,
            Some("json") => Self::Json,
            _ => Self::Text,
        }
    }
}

pub trait Render: Send + 'static {
    fn text(&self) -> String;
    fn csv(&self) -> csv::Result<String>;
    fn json(&self) -> serde_json::Value;

    fn render(&self, medium: Medium) -> io::Result<String> {
        Ok(match medium {
            Medium::Text => self.text() + "\n",
            Medium::Csv => self.csv()?,
            Medium::Json => format!("{:#}\n", self.json()),
        })
    }
}
