//! A list to pick from, narrowed by typing: commands, scenarios, groups, and names for a form.

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::form::type_into;
use super::moved;
use crate::explorer::keys::{Action, View};
use crate::explorer::theme::to_ascii;
use crate::scenario::GroupId;

/// What picking an entry does.
#[derive(Clone)]
pub enum Choice {
    /// With the view that the action belongs to, if it is only one.
    Command(Action, Option<View>),
    Group(GroupId),
    /// By its key; `None` asks for a path.
    Scenario(Option<String>),
    /// Goes into the form's field.
    Text(String),
}

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    /// A few words beside the name.
    pub note: String,
    /// Shown while the cursor is on the entry.
    pub about: String,
    pub choice: Choice,
}

impl Entry {
    pub fn new(name: impl Into<String>, choice: Choice) -> Self {
        Self {
            name: name.into(),
            note: String::new(),
            about: String::new(),
            choice,
        }
    }

    /// An entry that stands for its own name.
    pub fn text(name: &str) -> Self {
        Self::new(name, Choice::Text(name.into()))
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.note = note.into();
        self
    }

    pub fn about(mut self, about: impl Into<String>) -> Self {
        self.about = about.into();
        self
    }
}

#[derive(Clone)]
pub struct Picker {
    pub title: String,
    /// What Enter does.
    pub verb: &'static str,
    pub entries: Vec<Entry>,
    /// Positions of the entries that fit what is typed, the closest first.
    pub matches: Vec<usize>,
    /// A position in `matches`.
    pub row: usize,
    pub input: Input,
    /// `j` and `k` move until something is typed, as in the views.
    pub moves_by_letter: bool,
}

impl Picker {
    pub fn new(
        title: impl Into<String>,
        verb: &'static str,
        entries: impl IntoIterator<Item = Entry>,
    ) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        Self {
            title: title.into(),
            verb,
            matches: (0..entries.len()).collect(),
            entries,
            row: 0,
            input: Input::default(),
            moves_by_letter: false,
        }
    }

    pub fn picked(&self) -> Option<&Entry> {
        Some(&self.entries[*self.matches.get(self.row)?])
    }

    /// Any key but Enter and Esc.
    pub fn press(&mut self, key: KeyEvent) {
        let letters_move = self.moves_by_letter && self.input.value().is_empty();
        let rows = match key.code {
            KeyCode::Up | KeyCode::BackTab => -1,
            KeyCode::Down | KeyCode::Tab => 1,
            KeyCode::Char('k') if letters_move => -1,
            KeyCode::Char('j') if letters_move => 1,
            KeyCode::PageUp => -10,
            KeyCode::PageDown => 10,
            _ => return self.type_in(key),
        };
        self.row = moved(self.row, rows, self.matches.len());
    }

    /// Every word typed must be in an entry, in any order.
    pub fn type_in(&mut self, key: KeyEvent) {
        type_into(&mut self.input, key);
        let wanted = folded(self.input.value());
        let closeness = |(index, entry): (usize, &Entry)| {
            let name = folded(&entry.name);
            let all = format!("{name} {}", folded(&entry.note));
            let begins_a_word = |part: &str| {
                (name.split(|c: char| !c.is_alphanumeric())).any(|word| word.starts_with(part))
            };
            let tests = [
                wanted.is_empty() || name == wanted,
                name.starts_with(&wanted),
                wanted.split_whitespace().all(begins_a_word),
                wanted.split_whitespace().all(|part| all.contains(part)),
            ];
            Some((tests.iter().position(|&passed| passed)?, index))
        };
        let mut found: Vec<_> = self
            .entries
            .iter()
            .enumerate()
            .filter_map(closeness)
            .collect();
        found.sort_unstable();
        self.matches = found.into_iter().map(|(_, index)| index).collect();
        self.row = 0;
    }
}

/// Without case and accents, for matching what is typed.
pub fn folded(text: &str) -> String {
    let plain = |c| Some(to_ascii(c)).filter(|&plain| plain != '?').unwrap_or(c);
    text.trim().to_lowercase().chars().map(plain).collect()
}
