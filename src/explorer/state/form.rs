//! A list of fields to fill in: the one kind of dialog behind names, parameters and searches.

use std::rc::Rc;

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use super::field::{Field, Suggestions, Value};
use super::{App, moved};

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
    pub(super) submit: Submit,
}

/// What Enter does. An error keeps the form open, and is shown in it.
type Submit = Rc<dyn Fn(&mut App, &Form) -> Result<(), String>>;

/// Reads the value of a field, or of several, from the form that they were added to.
pub struct Handle<T>(Box<Read<T>>);

type Read<T> = dyn Fn(&Form) -> Result<T, String>;

impl<T: 'static> Handle<T> {
    pub fn new(read: impl Fn(&Form) -> Result<T, String> + 'static) -> Self {
        Self(Box::new(read))
    }

    /// For a field that this scenario has no use for.
    pub fn fixed(value: T) -> Self
    where
        T: Clone,
    {
        Self::new(move |_| Ok(value.clone()))
    }
}

impl Form {
    pub fn new(title: impl Into<String>, verb: &'static str) -> Self {
        Self {
            title: title.into(),
            verb,
            fields: Vec::new(),
            row: 0,
            is_fresh: true,
            error: None,
            submit: Rc::new(|_, _| Ok(())),
        }
    }

    /// `read` is one of the field's readers, such as [`Field::share`].
    pub fn add<T: 'static>(
        &mut self,
        field: Field,
        read: impl Fn(&Field) -> Result<T, String> + 'static,
    ) -> Handle<T> {
        let row = self.fields.len();
        self.fields.push(field);
        Handle::new(move |form| read(&form.fields[row]))
    }

    /// Each option is a value, its name, and what it means. `usual` is chosen, or else the first.
    pub fn choice<T: Clone + PartialEq + 'static>(
        &mut self,
        label: &str,
        options: impl IntoIterator<Item = (T, impl Into<String>, impl Into<String>)>,
        usual: &T,
    ) -> Handle<T> {
        let options = options
            .into_iter()
            .map(|(value, name, about)| (value, (name.into(), about.into())));
        let (values, words): (Vec<T>, _) = options.unzip();
        let chosen = values.iter().position(|it| it == usual).unwrap_or(0);
        self.add(Field::choice(label, words, chosen), move |field| {
            Ok(values[field.chosen()].clone())
        })
    }

    pub fn read<T>(&self, handle: &Handle<T>) -> Result<T, String> {
        (handle.0)(self)
    }

    /// Takes over what was entered in the fields that an earlier form had too.
    pub fn recall(&mut self, earlier: Option<&Self>) {
        for old in earlier.iter().flat_map(|form| &form.fields) {
            self.fields
                .iter_mut()
                .filter(|it| it.label == old.label)
                .for_each(|it| it.fill(old.entry()));
        }
    }

    /// Refuses once with the warning, which any key but Enter takes off the form.
    pub fn confirm(&self, warning: String) -> Result<(), String> {
        match self.error.as_ref() == Some(&warning) {
            true => Ok(()),
            false => Err(warning),
        }
    }

    /// The key that lists what the current field can take. A file's name may have `/` in it.
    pub fn list_key(&self) -> Option<KeyCode> {
        let field = &self.fields[self.row];
        match (&field.value, &field.suggestions) {
            (Value::Choice { .. }, _) | (_, Suggestions::Items(_)) => Some(KeyCode::Char('/')),
            (_, Suggestions::Paths(_) | Suggestions::Files(_)) => Some(KeyCode::Tab),
            (_, Suggestions::None) => None,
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
