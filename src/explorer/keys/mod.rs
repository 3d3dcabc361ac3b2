//! Keys and what they do. One table drives the bindings, the key bar, the help and the palette.

mod action;
mod table;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub use action::{Action, Tool, View};
pub use table::{Binding, Key, SECTIONS, Section};

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        let held = |modifier| event.modifiers.contains(modifier);
        match event.code {
            KeyCode::Char(letter) if held(KeyModifiers::CONTROL) => Self::Control(letter),
            KeyCode::Char(_) | KeyCode::BackTab => Self::Plain(event.code),
            code if held(KeyModifiers::SHIFT) => Self::Shift(code),
            code => Self::Plain(code),
        }
    }
}

/// `None` for a key with Alt, to which nothing is bound. Windows reports AltGr as Ctrl and Alt
/// together, with the character that it gives.
pub fn as_typed(mut key: KeyEvent) -> Option<KeyEvent> {
    const ALT_GR: KeyModifiers = KeyModifiers::CONTROL.union(KeyModifiers::ALT);
    if key.modifiers.contains(ALT_GR)
        && matches!(key.code, KeyCode::Char(it) if !it.is_ascii_alphanumeric())
    {
        key.modifiers -= ALT_GR;
    }
    (!key.modifiers.contains(KeyModifiers::ALT)).then_some(key)
}

fn bindings(view: View) -> impl Iterator<Item = &'static Binding> {
    (SECTIONS.iter())
        .filter(move |section| section.view.is_none_or(|only| only == view))
        .flat_map(|section| section.bindings)
}

pub fn action(key: Key, view: View) -> Option<Action> {
    let mut pairs = bindings(view).flat_map(|binding| binding.keys);
    pairs.find(|pair| pair.0 == key).map(|pair| pair.1)
}

/// The keys for a view's bar with their words, the most useful first.
pub fn bar(view: View, is_of_use: impl Fn(Action) -> bool) -> Vec<(&'static str, &'static str)> {
    let mut entries: Vec<_> = bindings(view)
        .filter(|binding| binding.keys.iter().any(|&(_, action)| is_of_use(action)))
        .filter_map(|binding| {
            let &(_, rank, word) = binding.bar.iter().find(|entry| entry.0 == view)?;
            Some((rank, binding.label, word))
        })
        .collect();
    entries.sort_unstable();
    (entries.into_iter().map(|(_, label, word)| (label, word))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_in_a_view() {
        for view in View::ALL {
            for &(key, meaning) in bindings(view).flat_map(|binding| binding.keys) {
                assert_eq!(action(key, view), Some(meaning), "{key:?} in {view:?}");
            }
        }
    }
}
