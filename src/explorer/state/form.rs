//! A list of fields to fill in: the one kind of dialog behind names, parameters and searches.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use super::moved;

/// The most characters that a field takes.
const LONGEST: usize = 1_000;

#[derive(Clone)]
pub struct Form {
    pub title: String,
    /// What Enter does.
    pub verb: &'static str,
    pub fields: Vec<Field>,
    pub row: usize,
    /// Typing replaces the text that the field came with, until a key edits that text.
    pub is_fresh: bool,
    pub error: Option<String>,
}

#[derive(Clone)]
pub struct Field {
    pub label: String,
    pub value: Value,
}

#[derive(Clone)]
pub enum Value {
    Text {
        input: Input,
        /// What an empty field means.
        blank: String,
        about: String,
    },
    Choice {
        /// Each with what it means.
        options: Vec<(String, String)>,
        chosen: usize,
    },
}

impl Field {
    pub fn text(label: impl Into<String>, text: &str, about: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            value: Value::Text {
                input: Input::new(text.into()),
                blank: String::new(),
                about: about.into(),
            },
        }
    }

    pub fn optional(label: impl Into<String>, blank: &str, about: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            value: Value::Text {
                input: Input::default(),
                blank: blank.into(),
                about: about.into(),
            },
        }
    }

    pub fn choice<A: Into<String>, B: Into<String>>(
        label: &str,
        options: impl IntoIterator<Item = (A, B)>,
        chosen: usize,
    ) -> Self {
        let options = options.into_iter().map(|(a, b)| (a.into(), b.into()));
        Self {
            label: label.into(),
            value: Value::Choice {
                options: options.collect(),
                chosen,
            },
        }
    }

    pub fn entry(&self) -> &str {
        match &self.value {
            Value::Text { input, .. } => input.value().trim(),
            Value::Choice { options, chosen } => &options[*chosen].0,
        }
    }

    pub fn about(&self) -> &str {
        match &self.value {
            Value::Text { about, .. } => about,
            Value::Choice { options, chosen } => &options[*chosen].1,
        }
    }

    /// The position of the chosen option.
    pub fn chosen(&self) -> usize {
        match self.value {
            Value::Choice { chosen, .. } => chosen,
            Value::Text { .. } => 0,
        }
    }

    /// `None` if the field is empty.
    pub fn number<T: std::str::FromStr>(&self) -> Result<Option<T>, String> {
        let text = self.entry();
        let is_finite = text.parse::<f64>().is_ok_and(f64::is_finite);
        match text.parse() {
            _ if text.is_empty() => Ok(None),
            Ok(number) if is_finite => Ok(Some(number)),
            _ if is_finite => Err(format!("{}: give a whole number, 0 or more", self.label)),
            _ => Err(format!(
                "{}: \"{text}\" is not a number; write it like 1500 or 2.5",
                self.label
            )),
        }
    }
}

impl Form {
    pub fn new(title: impl Into<String>, verb: &'static str, fields: Vec<Field>) -> Self {
        Self {
            title: title.into(),
            verb,
            fields,
            row: 0,
            is_fresh: true,
            error: None,
        }
    }

    /// Any key but Enter and Esc.
    pub fn press(&mut self, key: KeyEvent) {
        self.error = None;
        let rows = match key.code {
            KeyCode::Up | KeyCode::BackTab => -1,
            KeyCode::Down | KeyCode::Tab => 1,
            KeyCode::PageUp => -10,
            KeyCode::PageDown => 10,
            _ => return self.edit(key),
        };
        self.row = moved(self.row, rows, self.fields.len());
        self.is_fresh = true;
    }

    fn edit(&mut self, key: KeyEvent) {
        match &mut self.fields[self.row].value {
            Value::Text { input, .. } => {
                let request = to_input_request(&Event::Key(key));
                if self.is_fresh && matches!(request, Some(InputRequest::InsertChar(_))) {
                    input.reset();
                }
                self.is_fresh &= request.is_none();
                type_into(input, key);
            }
            Value::Choice { options, chosen } => match key.code {
                KeyCode::Left | KeyCode::Char('h') => {
                    *chosen = (*chosen + options.len() - 1) % options.len();
                }
                KeyCode::Right | KeyCode::Char('l' | ' ') => {
                    *chosen = (*chosen + 1) % options.len()
                }
                KeyCode::Char('j') => self.press(KeyCode::Down.into()),
                KeyCode::Char('k') => self.press(KeyCode::Up.into()),
                _ => {}
            },
        }
    }

    pub fn takes_text(&self) -> bool {
        matches!(self.fields[self.row].value, Value::Text { .. })
    }
}

pub fn type_into(input: &mut Input, key: KeyEvent) {
    match to_input_request(&Event::Key(key)) {
        Some(InputRequest::InsertChar(c)) if c.is_control() || input.value().len() >= LONGEST => {}
        Some(request) => drop(input.handle(request)),
        None => {}
    }
}
