//! What characters and escape sequences mean, on xterm and its kin, rxvt and the Linux console.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use crate::explorer::terminal::TerminalEvent;

/// Older mouse reports add this to each number, to make it printable.
const MOUSE_OFFSET: u16 = 32;

pub fn character(letter: char) -> KeyEvent {
    match letter {
        '\r' | '\n' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x7f' | '\x08' => KeyCode::Backspace.into(),
        '\0'..='\x1f' => {
            let letter = char::from(letter as u8 + b'@').to_ascii_lowercase();
            KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL)
        }
        _ if letter.is_uppercase() => KeyEvent::new(KeyCode::Char(letter), KeyModifiers::SHIFT),
        _ => KeyCode::Char(letter).into(),
    }
}

/// Whether any key or report has this byte right after `ESC [` or `ESC O`.
pub fn may_follow_introducer(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'<' | b'?' | b'A'..=b'[' | b'a'..=b'd')
}

/// The sequence with these parameters and this last byte.
pub fn sequence(parameters: &[u8], last: u8) -> Option<TerminalEvent> {
    let text = str::from_utf8(parameters).ok()?;
    let (is_mouse, text) = (text.starts_with('<'), text.trim_start_matches('<'));
    let numbers = text.split_terminator(';').map(|part| part.parse().ok());
    let numbers: Vec<u16> = numbers.collect::<Option<_>>()?;
    let held = numbers
        .get(1)
        .map_or(KeyModifiers::NONE, |&it| modifiers(it));
    match (numbers.as_slice(), last) {
        (&[code, x, y], b'M' | b'm') if is_mouse => mouse(code, x, y, last == b'm'),
        (&[code, x, y], b'M') => mouse(code.checked_sub(MOUSE_OFFSET)?, x, y, false),
        ([0], b'n') => Some(TerminalEvent::CaughtUp),
        (&[number, ..], b'~' | b'$' | b'^' | b'@') => key(numbered(number)?, held),
        ([], b'a'..=b'd') => key(lettered(last.to_ascii_uppercase())?, KeyModifiers::SHIFT),
        ([] | [_] | [1, _], _) => key(lettered(last)?, held),
        _ => None,
    }
}

/// The keys of a read that holds nothing but characters with Alt, each sent after an escape byte.
/// As Esc and a letter they would close a form, and then act.
pub fn with_alt(read: &[u8]) -> Option<Vec<TerminalEvent>> {
    let letters = Vec::from_iter(str::from_utf8(read).ok()?.chars());
    let one = |pair: &[char]| match *pair {
        // Shift-Tab on the Linux console.
        ['\x1b', '\t'] => key(KeyCode::BackTab, KeyModifiers::NONE),
        // Option with Left, Right or Backspace on macOS.
        ['\x1b', 'b'] => key(KeyCode::Left, KeyModifiers::CONTROL),
        ['\x1b', 'f'] => key(KeyCode::Right, KeyModifiers::CONTROL),
        ['\x1b', '\x7f'] => key(KeyCode::Char('w'), KeyModifiers::CONTROL),
        // These begin a sequence, or must always get through.
        ['\x1b', '[' | 'O' | '\x1b' | '\x03'] => None,
        ['\x1b', letter] => key(character(letter).code, KeyModifiers::ALT),
        _ => None,
    };
    letters.chunks(2).map(one).collect()
}

pub fn console_function(last: u8) -> Option<TerminalEvent> {
    let number = (b'A'..=b'E').position(|letter| letter == last)?;
    key(KeyCode::F(number as u8 + 1), KeyModifiers::NONE)
}

pub fn old_mouse(bytes: [u8; 3]) -> Option<TerminalEvent> {
    let [code, x, y] = bytes.map(|byte| u16::from(byte).checked_sub(MOUSE_OFFSET));
    mouse(code?, x?, y?, false)
}

fn key(code: KeyCode, held: KeyModifiers) -> Option<TerminalEvent> {
    Some(TerminalEvent::Input(Event::Key(KeyEvent::new(code, held))))
}

/// Alt is left out, as nothing is bound to it.
fn modifiers(parameter: u16) -> KeyModifiers {
    held(parameter.saturating_sub(1))
}

fn held(bits: u16) -> KeyModifiers {
    let mut held = KeyModifiers::NONE;
    held.set(KeyModifiers::SHIFT, bits & 1 != 0);
    held.set(KeyModifiers::CONTROL, bits & 4 != 0);
    held
}

fn lettered(last: u8) -> Option<KeyCode> {
    Some(match last {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'M' => KeyCode::Enter,
        b'P'..=b'S' => KeyCode::F(last - b'O'),
        b'Z' => KeyCode::BackTab,
        _ => return None,
    })
}

fn numbered(number: u16) -> Option<KeyCode> {
    const FUNCTION_KEYS: [u16; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    Some(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => KeyCode::F(FUNCTION_KEYS.iter().position(|&it| it == number)? as u8 + 1),
    })
}

/// The low two bits of `code` are the button, the next three the held keys, then drag and wheel.
fn mouse(code: u16, x: u16, y: u16, is_release: bool) -> Option<TerminalEvent> {
    let buttons = [MouseButton::Left, MouseButton::Middle, MouseButton::Right];
    let kind = match (code >> 5, buttons.get(usize::from(code & 3)).copied()) {
        (0, Some(button)) if !is_release => MouseEventKind::Down(button),
        // Older reports do not say which button came up.
        (0, button) => MouseEventKind::Up(button.unwrap_or(MouseButton::Left)),
        (1, Some(button)) => MouseEventKind::Drag(button),
        (2, Some(MouseButton::Left)) => MouseEventKind::ScrollUp,
        (2, Some(MouseButton::Middle)) => MouseEventKind::ScrollDown,
        _ => return None,
    };
    Some(TerminalEvent::Input(Event::Mouse(MouseEvent {
        kind,
        column: x.saturating_sub(1),
        row: y.saturating_sub(1),
        modifiers: held(code >> 2),
    })))
}
