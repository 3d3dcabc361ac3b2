//! Results go to standard output; everything else goes to standard error.

use std::io::{self, IsTerminal, Write};

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use crate::report::text::PAGE_WIDTH;

/// Prints a result, ending it with a newline if it has none.
pub fn print(text: &str) -> Result<()> {
    let ending = if text.ends_with('\n') { "" } else { "\n" };
    let mut out = io::stdout().lock();
    write!(out, "{text}{ending}")
        .and_then(|()| out.flush())
        .wrap_err("cannot write to standard output")
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(&serde_json::to_string_pretty(value)?)
}

/// The columns that a table may take: those of a wide terminal, or else the usual page.
pub fn width() -> usize {
    let size = crossterm::terminal::size()
        .ok()
        .filter(|_| io::stdout().is_terminal());
    size.map_or(0, |(columns, _)| usize::from(columns))
        .max(PAGE_WIDTH)
}

pub fn note(text: &str) {
    tell(&format!("note: {text}"));
}

pub fn warning(text: &str) {
    tell(&format!("warning: {text}"));
}

/// Prints to standard error. Messages quote users' text, so control characters are replaced.
pub fn tell(text: &str) {
    let harmless = text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr().lock(), "{harmless}");
}
