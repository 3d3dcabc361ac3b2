//! What all TNTP files share: `<KEY> value` metadata, `~` comments and rows of numbers.

use std::fmt::Display;
use std::path::Path;

use crate::formats::container::Content;
use crate::formats::folder::Input;
use crate::formats::message::quoted;
use crate::formats::number::{self, DecimalMark};
use crate::formats::table::heading_key;
use crate::formats::{InputError, Result, decode, normal_id};

const MAX_MEGABYTES: usize = 512;
/// Far above any real figure, and far enough below overflow for the solver's powers.
const LARGEST: f64 = 1e15;

pub struct File {
    pub name: String,
    text: String,
    mark: DecimalMark,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
    file: &'a File,
}

impl File {
    pub fn read(path: &Path) -> Result<Self> {
        Self::of(Content::open(path, None)?.input)
    }

    pub fn of(input: Input) -> Result<Self> {
        let name = input.name.clone();
        let text = decode(&input.read(MAX_MEGABYTES)?);
        if text.trim().is_empty() {
            return Err(InputError::at(name, "the file is empty"));
        }
        if text.contains('\0') {
            return Err(InputError::at(name, "this is not a TNTP text file"));
        }
        let mut file = Self {
            name,
            text,
            mark: DecimalMark::Point,
        };
        let shown = file
            .data()
            .take(2000)
            .flat_map(Line::cells)
            .find_map(number::mark_shown_by);
        file.mark = shown.unwrap_or(DecimalMark::Point);
        Ok(file)
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.text.lines().zip(1..);
        lines.map(|(text, number)| Line {
            number,
            text: text.trim(),
            file: self,
        })
    }

    /// The lines that are not blank, metadata or comments, each without its own comment.
    pub fn data(&self) -> impl Iterator<Item = Line<'_>> {
        let uncommented = self.lines().map(|line| Line {
            text: without_comment(line.text),
            ..line
        });
        uncommented.filter(|line| {
            !line.text.trim_matches([';', '\x1a']).is_empty() && !line.text.starts_with(['<', '`'])
        })
    }

    /// The number after `<KEY>`.
    pub fn figure(&self, key: &str) -> Result<Option<f64>> {
        let first_row = self.data().next().map_or(usize::MAX, |line| line.number);
        for line in self
            .lines()
            .take_while(|line| line.number < first_row.max(100))
        {
            let entry = line
                .text
                .strip_prefix('<')
                .and_then(|rest| rest.split_once('>'));
            if let Some((_, value)) =
                entry.filter(|(found, _)| heading_key(found) == heading_key(key))
            {
                let value = value.split(['~', ';']).next().unwrap_or_default().trim();
                return line.amount(&format!("<{key}>"), value).map(Some);
            }
        }
        Ok(None)
    }
}

/// Old Windows programs write infinity as `1.#INF`.
fn without_comment(text: &str) -> &str {
    let mut marks = text.match_indices(['~', '#']).map(|(at, _)| at);
    text[..marks
        .find(|&at| !text[..at].ends_with("1.") || text[at..].starts_with('~'))
        .unwrap_or(text.len())]
        .trim_end()
}

impl<'a> Line<'a> {
    pub fn cells(self) -> Vec<&'a str> {
        let is_separator = |c: char| c.is_ascii_whitespace() || c == ';' || c == ':';
        self.text
            .split(is_separator)
            .filter(|cell| !cell.is_empty())
            .collect()
    }

    pub fn signed(self, name: &str, text: &str) -> Result<f64> {
        number::parse(text, self.file.mark).map_err(|fault| self.wrong(name, text, fault))
    }

    /// A number that is not negative.
    pub fn amount(self, name: &str, text: &str) -> Result<f64> {
        match self.signed(name, text)? {
            value if value < 0.0 => Err(self.wrong(name, text, "it cannot be negative")),
            value if value > LARGEST => {
                Err(self.wrong(name, text, format!("it must be at most {LARGEST:e}")))
            }
            value => Ok(value),
        }
    }

    pub fn node(self, name: &str, text: &str) -> Result<u64> {
        (normal_id(text).parse()).map_err(|_| self.wrong(name, text, "it must be a node's number"))
    }

    pub fn wrong(self, name: &str, text: &str, mend: impl Display) -> InputError {
        let value = if text.is_empty() {
            "blank".into()
        } else {
            quoted(text)
        };
        self.error(format!("{name} is {value}; {mend}"))
    }

    pub fn error(self, problem: impl Display) -> InputError {
        InputError::at(format!("{} line {}", self.file.name, self.number), problem)
    }
}
