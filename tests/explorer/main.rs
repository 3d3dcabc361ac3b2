//! The real program in a pseudo-terminal: what it promises to someone logged in over SSH.
#![cfg(unix)]

mod any_terminal;
#[path = "../common/mod.rs"]
mod common;
mod leaving;
mod line;
mod repeating;
mod saved_state;
mod terminal;
mod tour;
#[path = "../../src/explorer/tests/town.rs"]
mod town;
mod using;

use std::path::Path;

use tempfile::TempDir;
use terminal::{PROGRAM, Terminal, command};

const USUAL: (u16, u16) = (80, 24);

fn home() -> TempDir {
    tempfile::tempdir().expect("a scratch folder")
}

/// The explorer, once its first design is solved.
fn explorer(args: &[&str], home: &Path) -> Terminal {
    let mut terminal = Terminal::start(command(PROGRAM, args, home), USUAL);
    terminal
        .until("a solve", |it| {
            it.text()
                .lines()
                .next()
                .is_some_and(|header| header.contains('●'))
        })
        .shows("q quit");
    terminal
}
