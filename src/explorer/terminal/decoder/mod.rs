//! Turns a terminal's bytes into keys, however the line has cut them up.
//!
//! Crossterm takes an escape byte at the end of a read for the Esc key, and so the rest of an
//! arrow key for letters. No wait is both short enough for Esc and long enough for every line, so
//! here Esc acts at once and is taken back if the rest of a sequence follows.

mod keys;
#[cfg(test)]
mod tests;
mod tokens;

use std::time::Duration;

use crossterm::event::{Event, KeyCode};

use super::TerminalEvent;
use tokens::{CONTROL_C, ESCAPE, PASTE_START, Token};

/// After this long, bytes carry on an unfinished sequence only if nobody could have typed them.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Decoder {
    /// The start of something whose end has not come.
    held: Vec<u8>,
    /// How many escape bytes at the start of `held` have acted as the Esc key.
    acted: usize,
}

impl Decoder {
    /// Takes the bytes of one read, which came after `silence`.
    pub fn take(&mut self, bytes: &[u8], silence: Duration) -> Vec<TerminalEvent> {
        let mut found = Vec::new();
        if !self.is_continued_by(bytes, silence) {
            *self = Self::default();
        } else if self.was_typed(bytes) {
            self.held.drain(..std::mem::take(&mut self.acted));
        }
        if let Some(keys) = keys::with_alt(bytes).filter(|_| self.held.is_empty()) {
            return keys;
        }
        self.held.extend(bytes);
        let mut used = 0;
        while let Some((token, length)) = tokens::first(&self.held[used..]) {
            used += length;
            match token {
                Token::Escape if self.acted > 0 => self.acted -= 1,
                Token::Escape => found.push(TerminalEvent::Input(Event::Key(KeyCode::Esc.into()))),
                Token::Character(key) => {
                    found.extend(key.map(Event::Key).map(TerminalEvent::Input))
                }
                Token::Sequence(meaning) => {
                    let acted = std::mem::take(&mut self.acted);
                    found.extend(std::iter::repeat_n(TerminalEvent::EscapeTakenBack, acted));
                    found.extend(meaning);
                }
            }
        }
        self.held.drain(..used);
        found
    }

    /// Whether all that is held may be the Esc key, which has yet to act.
    pub fn holds_escape(&self) -> bool {
        self.held.len() > self.acted && self.held.iter().all(|&byte| byte == ESCAPE)
    }

    /// Lets the Esc key act, as nothing more has come.
    pub fn release_escape(&mut self) -> Vec<TerminalEvent> {
        if !self.holds_escape() {
            return Vec::new();
        }
        let count = self.held.len() - std::mem::replace(&mut self.acted, self.held.len());
        vec![TerminalEvent::Escape; count]
    }

    fn is_continued_by(&self, bytes: &[u8], silence: Duration) -> bool {
        match (self.held.last(), bytes) {
            // A paste or a report whose end was lost must not lock the user in.
            (_, [CONTROL_C]) => false,
            _ if self.held.starts_with(PASTE_START) => true,
            // Esc and then an arrow is far likelier than Option-arrow cut after its first byte.
            (Some(&ESCAPE), [ESCAPE, ..]) => self.acted == 0,
            (Some(&ESCAPE), [byte]) => silence < PATIENCE || *byte == b'[',
            (_, [byte]) if self.held.starts_with(&[ESCAPE]) => {
                silence < PATIENCE || keys::may_follow_introducer(*byte) || self.held.len() > 2
            }
            _ => true,
        }
    }

    /// Whether Esc, `O` or `[`, and then this byte were three keys: no terminal sends the like.
    fn was_typed(&self, bytes: &[u8]) -> bool {
        self.acted > 0
            && self.held.len() == self.acted + 1
            && self.held.last() != Some(&ESCAPE)
            && bytes
                .first()
                .is_some_and(|&byte| !keys::may_follow_introducer(byte))
    }
}
