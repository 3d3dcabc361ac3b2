//! Results go to standard output; everything else goes to standard error.

use std::io::{self, Write};

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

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
