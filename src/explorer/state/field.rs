//! One line of a form: text to type, or options to choose among.

use std::path::{PathBuf, is_separator};

use tui_input::Input;

#[derive(Clone)]
pub struct Field {
    pub label: String,
    pub value: Value,
    pub suggestions: Suggestions,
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

/// What a text field offers to pick from.
#[derive(Clone)]
pub enum Suggestions {
    None,
    /// Names for a new file, each with what it would hold.
    Files(Vec<(String, String)>),
    /// Each a name and the text that it adds to a list with commas.
    Items(Vec<(String, String)>),
    /// The folders in the one that is typed, and its files with these endings, or with any.
    Paths(&'static [&'static str]),
}

impl Suggestions {
    pub const SCENARIOS: Self = Self::Paths(&[".yaml", ".yml"]);
}

impl Field {
    pub fn text(label: impl Into<String>, text: &str, about: impl Into<String>) -> Self {
        Self::optional(label, "", about).filled(text)
    }

    pub fn optional(label: impl Into<String>, blank: &str, about: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            value: Value::Text {
                input: Input::default(),
                blank: blank.into(),
                about: about.into(),
            },
            suggestions: Suggestions::None,
        }
    }

    pub fn choice(label: &str, options: Vec<(String, String)>, chosen: usize) -> Self {
        Self {
            label: label.into(),
            value: Value::Choice { options, chosen },
            suggestions: Suggestions::None,
        }
    }

    pub fn filled(mut self, text: &str) -> Self {
        self.fill(text);
        self
    }

    pub fn suggesting(mut self, suggestions: Suggestions) -> Self {
        self.suggestions = suggestions;
        self
    }

    /// Sets the text, or chooses the option so named if there is one.
    pub fn fill(&mut self, text: &str) {
        match &mut self.value {
            Value::Text { input, .. } => *input = Input::new(text.into()),
            Value::Choice { options, chosen } => {
                *chosen = options
                    .iter()
                    .position(|it| it.0 == text)
                    .unwrap_or(*chosen);
            }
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

    pub fn words(&self) -> Result<String, String> {
        Ok(self.entry().into())
    }

    /// With `~` for the home folder, as in a shell.
    pub fn path(&self) -> Result<PathBuf, String> {
        path_in(self.entry())
    }

    pub fn positive(&self) -> Result<Option<f64>, String> {
        match self.number()? {
            Some(..=0.0) => Err(format!("{}: give a number above 0", self.label)),
            number => Ok(number),
        }
    }

    /// Typed in per cent. The command line says 0.5 for a half, which must not pass for half a per cent.
    pub fn share(&self) -> Result<Option<f64>, String> {
        let typed = self.entry().trim_end_matches('%').trim();
        match typed.parse::<f64>() {
            _ if typed.is_empty() => Ok(None),
            Ok(percent @ 1.0..=100.0) => Ok(Some(percent / 100.0)),
            _ => Err(format!(
                "{}: give a per cent from 1 to 100, such as 50",
                self.label
            )),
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

/// A typed path, with `~` for the home folder as in a shell.
pub fn path_in(text: &str) -> Result<PathBuf, String> {
    let in_home = text
        .strip_prefix('~')
        .and_then(|rest| rest.strip_prefix(is_separator));
    match (in_home, std::env::home_dir()) {
        _ if text.is_empty() => Err("give a path".into()),
        (Some(rest), Some(home)) => Ok(home.join(rest)),
        _ => Ok(text.into()),
    }
}
