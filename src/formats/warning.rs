//! A reader hands back one list of notes, in which those that are warnings carry a mark.

use std::fmt::Display;

const MARK: &str = "WARNING: ";

/// A note on something that is probably wrong.
pub fn warning(problem: impl Display, mend: impl Display) -> String {
    format!("{MARK}{problem}; {mend}")
}

/// The note without its mark, if it is a warning. A file's name may stand before the mark.
pub fn as_warning(note: &str) -> Option<String> {
    let (place, text) = note.split_once(MARK)?;
    Some(format!("{place}{text}"))
}
