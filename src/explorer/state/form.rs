//! A list of fields to fill in: the one kind of dialog behind names, parameters and searches.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use super::field::{Field, Value};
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

    /// Takes over what was entered in the fields that an earlier form had too.
    pub fn recalling(mut self, earlier: Option<&Self>) -> Self {
        for field in &mut self.fields {
            if let Some(old) = earlier.and_then(|form| form.field(&field.label)) {
                field.fill(old.entry());
            }
        }
        self
    }

    pub fn field(&self, label: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.label == label)
    }

    /// Empty if the form has no such field.
    pub fn entry(&self, label: &str) -> &str {
        self.field(label).map_or("", Field::entry)
    }

    /// The position of the chosen option.
    pub fn chosen(&self, label: &str) -> usize {
        match self.field(label).map(|field| &field.value) {
            Some(Value::Choice { chosen, .. }) => *chosen,
            _ => 0,
        }
    }

    pub fn number<T: std::str::FromStr>(&self, label: &str) -> Result<Option<T>, String> {
        self.field(label).map_or(Ok(None), Field::number)
    }

    pub fn positive(&self, label: &str) -> Result<Option<f64>, String> {
        match self.number(label)? {
            Some(..=0.0) => Err(format!("{label}: give a number above 0")),
            number => Ok(number),
        }
    }

    /// Typed in per cent. The command line says 0.5 for a half, which must not pass for half a per cent.
    pub fn share(&self, label: &str) -> Result<Option<f64>, String> {
        let typed = self.entry(label).trim_end_matches('%').trim();
        match typed.parse::<f64>() {
            _ if typed.is_empty() => Ok(None),
            Ok(percent @ 1.0..=100.0) => Ok(Some(percent / 100.0)),
            _ => Err(format!(
                "{label}: give a per cent from 1 to 100, such as 50"
            )),
        }
    }

    /// The key that lists what the current field can take. A lone field may be a path, with `/` in it.
    pub fn list_key(&self) -> Option<KeyCode> {
        let key = if self.fields.len() == 1 {
            KeyCode::Tab
        } else {
            KeyCode::Char('/')
        };
        self.fields[self.row].has_list().then_some(key)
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
