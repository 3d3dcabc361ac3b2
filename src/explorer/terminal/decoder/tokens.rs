//! Finds where a character or an escape sequence ends.

use crossterm::event::{Event, KeyEvent};

use super::keys;
use crate::explorer::terminal::TerminalEvent;

pub const ESCAPE: u8 = 0x1b;
pub const CONTROL_C: u8 = 0x03;
pub const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
const BELL: u8 = 0x07;

pub enum Token {
    /// An escape byte that starts no sequence.
    Escape,
    /// `None` for bytes that are not UTF-8.
    Character(Option<KeyEvent>),
    /// `None` for one that means nothing here.
    Sequence(Option<TerminalEvent>),
}

/// The token that `bytes` start with, and its length; `None` until it is whole.
pub fn first(bytes: &[u8]) -> Option<(Token, usize)> {
    let sequence = |meaning, length| Some((Token::Sequence(meaning), length));
    match bytes {
        [] | [ESCAPE] | [ESCAPE, ESCAPE] => None,
        _ if bytes.starts_with(PASTE_START) => paste(&bytes[PASTE_START.len()..]),
        // macOS puts an escape before a key's sequence when Option is held.
        [ESCAPE, ESCAPE, b'[' | b'O', ..] => {
            first(&bytes[1..]).map(|(token, length)| (token, length + 1))
        }
        // Function keys on the Linux console.
        [ESCAPE, b'[', b'[', rest @ ..] => sequence(keys::console_function(*rest.first()?), 4),
        // The oldest form of mouse report, whose three bytes may be anything.
        [ESCAPE, b'[', b'M', rest @ ..] => sequence(keys::old_mouse(*rest.first_chunk()?), 6),
        [ESCAPE, b'[' | b'O', rest @ ..] => {
            let is_parameter = |byte: &u8| (b' '..=b'?').contains(byte);
            // On rxvt `$` ends a shifted key; elsewhere it is followed by the real end.
            let ends = |byte: &u8| !is_parameter(byte) || (*byte == b'$' && rest[0] != b'?');
            let count = rest.iter().position(ends)?;
            match rest[count] {
                last @ b' '..=b'~' => sequence(keys::sequence(&rest[..count], last), count + 3),
                // A control key cuts the sequence short, and still acts.
                _ => sequence(None, count + 2),
            }
        }
        [ESCAPE, b']' | b'P' | b'_', rest @ ..] if let Some(length) = string_length(rest) => {
            sequence(None, length + 2)
        }
        [ESCAPE, ..] => Some((Token::Escape, 1)),
        _ => character(bytes),
    }
}

fn paste(rest: &[u8]) -> Option<(Token, usize)> {
    let length = (rest.windows(PASTE_END.len())).position(|bytes| bytes == PASTE_END)?;
    let text = String::from_utf8_lossy(&rest[..length]).into_owned();
    let token = Token::Sequence(Some(TerminalEvent::Input(Event::Paste(text))));
    Some((token, PASTE_START.len() + length + PASTE_END.len()))
}

/// The length of a terminal's late answer to the shell, such as its colours, with its ending.
fn string_length(rest: &[u8]) -> Option<usize> {
    let length = rest.iter().position(u8::is_ascii_control)?;
    match rest[length..] {
        [BELL, ..] => Some(length + 1),
        [ESCAPE, b'\\', ..] => Some(length + 2),
        _ => None,
    }
}

fn character(bytes: &[u8]) -> Option<(Token, usize)> {
    let start = &bytes[..bytes.len().min(4)];
    match start.utf8_chunks().next()?.valid().chars().next() {
        Some(letter) => Some((
            Token::Character(Some(keys::character(letter))),
            letter.len_utf8(),
        )),
        None => Some((
            Token::Character(None),
            str::from_utf8(start).err()?.error_len()?,
        )),
    }
}
