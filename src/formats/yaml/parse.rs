//! Runs the YAML parser, and puts its errors in a user's words.

use std::cell::Cell;

use saphyr_parser::{Parser, ScanError};

use super::tree::{Tree, too_deep};
use super::{Node, Place};
use crate::formats::folder::Input;
use crate::formats::text::decode_with_note;
use crate::formats::{InputError, Result};

const MAX_MEGABYTES: usize = 16;
/// The parser holds all of a bracketed value that might yet prove to be a key, at some 200 bytes
/// of memory for each byte of text. So it may read only this far without yielding an event.
const MAX_LOOKAHEAD_KB: usize = 256;

/// A file's text, and a note if its encoding was guessed.
pub fn read_text(input: Input) -> Result<(String, Option<String>)> {
    let name = input.name.clone();
    let (text, note) = decode_with_note(&input.read(MAX_MEGABYTES)?);
    if text.contains('\0') {
        return Err(InputError::at(name, "this is not a YAML text file"));
    }
    Ok((text, note.map(|note| format!("{name}: {note}"))))
}

pub fn parse(text: &str, file: &str) -> Result<Node> {
    let text = without_paste_marks(text);
    build(&text, Place::Line).map_err(|Fault { line, problem }| {
        // The parser blames the line before a tab as often as the line itself.
        let nearby = text.lines().zip(1..).skip(line.saturating_sub(1)).take(2);
        let mut tabbed = nearby.filter(|(text, _)| text.trim_start_matches(' ').starts_with('\t'));
        let (line, problem) = match tabbed.next().filter(|_| problem.contains("not valid YAML")) {
            Some((_, line)) => (
                line,
                "the line is indented with a tab; YAML needs spaces".into(),
            ),
            None => (line, problem),
        };
        InputError::at(format!("{file} line {line}"), problem)
    })
}

/// Parses the value of the command-line argument at `position`.
pub fn parse_argument(text: &str, position: usize) -> std::result::Result<Node, String> {
    // People leave out the space after a colon, as JSON lets them.
    let spaced = |text: String, value| text.replace(&format!(":{value}"), &format!(": {value}"));
    let text = match text.contains(['"', '\'']) {
        true => text.to_owned(),
        false => ["[", "{", "all"].into_iter().fold(text.to_owned(), spaced),
    };
    build(&text, |_| Place::Argument(position as u32)).map_err(|fault| fault.problem)
}

/// Mends what copying from a web page leaves: no-break spaces and a code fence.
fn without_paste_marks(text: &str) -> std::borrow::Cow<'_, str> {
    if !text.contains('\u{a0}') && !text.trim_start().starts_with("```") {
        return text.into();
    }
    let lines = text.split_inclusive('\n');
    let unfenced = lines.map(|line| if line.starts_with("```") { "\n" } else { line });
    unfenced.collect::<String>().replace('\u{a0}', " ").into()
}

struct Fault {
    line: usize,
    problem: String,
}

impl From<ScanError> for Fault {
    fn from(error: ScanError) -> Self {
        let problem = if error.info().contains("recursion limit") {
            too_deep()
        } else {
            let cause = error.info();
            format!("this is not valid YAML ({cause}); check the indentation, brackets and quotes")
        };
        let line = error.marker().line();
        Self { line, problem }
    }
}

fn build(text: &str, place: impl Fn(u32) -> Place) -> std::result::Result<Node, Fault> {
    // After `---` a bracket cannot start a key, so a whole file of JSON needs no looking ahead.
    let (blank_start, body) = text.split_at(text.len() - text.trim_start().len());
    let pieces = match body.starts_with(['{', '[']) {
        true => [
            &blank_start[..blank_start.rfind('\n').map_or(0, |end| end + 1)],
            "--- ",
            body,
        ],
        false => ["", "", text],
    };
    let lookahead = Cell::new(0);
    let is_overdrawn = || lookahead.get() > MAX_LOOKAHEAD_KB << 10;
    let lines = pieces
        .into_iter()
        .flat_map(|piece| piece.split_inclusive('\n'));
    let letters = lines.flat_map(|line| {
        let is_comment = line.trim_start().starts_with('#') && !line.contains(['"', '\'']);
        line.chars()
            .map(move |letter| (letter, usize::from(!is_comment)))
    });
    let mut parser = Parser::new_from_iter(letters.map_while(|(letter, cost)| {
        lookahead.set(lookahead.get() + cost);
        (!is_overdrawn()).then_some(letter)
    }));
    let mut tree = Tree::default();
    let mut line = 1;
    while let Some(event) = parser.next_event() {
        if is_overdrawn() {
            let problem = format!(
                "the value that starts here is over the limit of {MAX_LOOKAHEAD_KB} KB; keep a large table in a CSV file, or open its bracket on the line of its key"
            );
            return Err(Fault { line, problem });
        }
        lookahead.set(0);
        let (event, span) = event?;
        line = span.start.line();
        (tree.take(event, place(line as u32))).map_err(|problem| Fault { line, problem })?;
    }
    Ok(tree.root.unwrap_or_else(|| Node::text("", place(1))))
}
