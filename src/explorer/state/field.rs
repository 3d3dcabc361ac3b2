//! One line of a form: text to type, or options to choose among.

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
    /// Each with what it means. One replaces the text.
    Values(Vec<(String, String)>),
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

    pub fn has_list(&self) -> bool {
        matches!(self.value, Value::Choice { .. }) || !matches!(self.suggestions, Suggestions::None)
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
