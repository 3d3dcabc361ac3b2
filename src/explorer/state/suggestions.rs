//! The list that a form's field offers, and putting the pick back into the field.

use std::path::{MAIN_SEPARATOR, is_separator};

use super::field::{Field, Suggestions, Value, path_in};
use super::form::Form;
use super::picker::{Choice, Entry, Picker};

const MOST_FILES: usize = 2_000;

pub fn list_for(field: &Field) -> Picker {
    let explained = |(name, about): &(String, String)| Entry::text(name).about(about);
    let entries: Vec<_> = match (&field.value, &field.suggestions) {
        (Value::Choice { options, .. }, _) | (_, Suggestions::Files(options)) => {
            options.iter().map(explained).collect()
        }
        (_, Suggestions::Items(items)) => (items.iter())
            .map(|(name, text)| Entry::new(name, Choice::Text(text.clone())))
            .collect(),
        (_, Suggestions::Paths(endings)) => files_beside(field.entry(), endings),
        (_, Suggestions::None) => Vec::new(),
    };
    let mut picker = Picker::new(&field.label, "take it", entries);
    picker.row = (picker
        .entries
        .iter()
        .position(|it| it.name == field.entry()))
    .unwrap_or(0);
    picker
}

pub fn put(form: &mut Form, text: &str) {
    let field = &mut form.fields[form.row];
    let before = field.entry().trim_end_matches(',');
    match field.suggestions {
        Suggestions::Items(_) if !before.is_empty() => field.fill(&format!("{before}, {text}")),
        _ => field.fill(text),
    }
    (form.is_fresh, form.error) = (false, None);
}

/// The folders and files whose paths begin with the text.
fn files_beside(typed: &str, endings: &[&str]) -> Vec<Entry> {
    let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |slash| slash + 1));
    let listed = std::fs::read_dir(path_in(folder).unwrap_or_else(|_| ".".into()));
    let name = |file: std::fs::DirEntry| {
        let name = file.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && !start.starts_with('.');
        match file.path().is_dir() {
            _ if is_hidden || !name.starts_with(start) => None,
            true => Some(format!("{folder}{name}{MAIN_SEPARATOR}")),
            false => (endings.is_empty() || endings.iter().any(|it| name.ends_with(it)))
                .then(|| format!("{folder}{name}")),
        }
    };
    let files = listed.into_iter().flatten().flatten().take(MOST_FILES);
    let mut names: Vec<_> = files.filter_map(name).collect();
    names.sort();
    names.iter().map(|name| Entry::text(name)).collect()
}
