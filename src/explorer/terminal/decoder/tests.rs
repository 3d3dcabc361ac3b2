use crossterm::event::{KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;

use super::*;

const SLOW: Duration = Duration::from_millis(300);
const MUCH_LATER: Duration = Duration::from_secs(60);

/// What has acted, and not been taken back, once the pieces have come with `silence` between them.
fn events(pieces: &[&[u8]], silence: Duration) -> Vec<Event> {
    let (mut decoder, mut events) = (Decoder::default(), Vec::new());
    for piece in pieces {
        for happened in [decoder.take(piece, silence), decoder.release_escape()].concat() {
            match happened {
                TerminalEvent::Input(event) => events.push(event),
                TerminalEvent::Escape => events.push(key(KeyCode::Esc)),
                TerminalEvent::EscapeTakenBack => assert_eq!(events.pop(), Some(key(KeyCode::Esc))),
                _ => {}
            }
        }
    }
    events
}

fn key(code: KeyCode) -> Event {
    Event::Key(code.into())
}

fn letter(letter: char) -> Event {
    Event::Key(keys::character(letter))
}

fn sequences() -> Vec<(&'static [u8], Option<Event>)> {
    let shifted = |code| Some(Event::Key(KeyEvent::new(code, KeyModifiers::SHIFT)));
    let mouse = |kind| {
        let (column, row, modifiers) = (32, 80, KeyModifiers::NONE);
        Some(Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers,
        }))
    };
    vec![
        (b"\x1b[A", Some(key(KeyCode::Up))),
        (b"\x1b[B", Some(key(KeyCode::Down))),
        (b"\x1bOA", Some(key(KeyCode::Up))),
        (b"\x1bOP", Some(key(KeyCode::F(1)))),
        (b"\x1b[[A", Some(key(KeyCode::F(1)))),
        (b"\x1b[24~", Some(key(KeyCode::F(12)))),
        (b"\x1b[3~", Some(key(KeyCode::Delete))),
        (b"\x1b[3$", Some(key(KeyCode::Delete))),
        (b"\x1b[Z", Some(key(KeyCode::BackTab))),
        (b"\x1b[1;2A", shifted(KeyCode::Up)),
        (b"\x1b[a", shifted(KeyCode::Up)),
        (b"\x1b[1;3B", Some(key(KeyCode::Down))),
        (
            b"\x1b[<0;33;81M",
            mouse(MouseEventKind::Down(MouseButton::Left)),
        ),
        (
            b"\x1b[<34;33;81M",
            mouse(MouseEventKind::Drag(MouseButton::Right)),
        ),
        (
            b"\x1b[<0;33;81m",
            mouse(MouseEventKind::Up(MouseButton::Left)),
        ),
        (b"\x1b[<65;33;81M", mouse(MouseEventKind::ScrollDown)),
        (b"\x1b[M@Aq", mouse(MouseEventKind::Drag(MouseButton::Left))),
        (
            b"\x1b[200~q\x1b[A\x1b[201~",
            Some(Event::Paste("q\x1b[A".into())),
        ),
        ("環".as_bytes(), Some(letter('環'))),
        (b"\x1b[<35;33;81M", None),
        (b"\x1b[?1;2c", None),
        (b"\x1b[I", None),
        (b"\x1b[0n", None),
    ]
}

#[test]
fn a_sequence_cut_anywhere_is_one_event_and_the_next_key_still_acts() {
    for (bytes, meaning) in sequences() {
        let expected: Vec<_> = meaning.into_iter().chain([letter('j')]).collect();
        for cuts in 0..1_u32 << (bytes.len() - 1).min(12) {
            let mut at = 0;
            let mut pieces: Vec<_> = (bytes.split_inclusive(|_| {
                at += 1;
                cuts >> ((at - 1) % 12) & 1 == 1
            }))
            .collect();
            pieces.push(b"j");
            assert_eq!(events(&pieces, SLOW), expected, "{pieces:?}");
        }
    }
}

#[test]
fn the_rest_of_a_sequence_is_known_however_late() {
    for (bytes, meaning) in sequences() {
        for cut in 1..bytes.len() {
            let pieces = [&bytes[..cut], &bytes[cut..]];
            assert_eq!(
                events(&pieces, MUCH_LATER),
                meaning.as_slice(),
                "{pieces:?}"
            );
        }
    }
}

#[test]
fn option_and_an_arrow_is_the_arrow() {
    let bytes = b"\x1b\x1b[A";
    for cut in 2..=bytes.len() {
        assert_eq!(
            events(&[&bytes[..cut], &bytes[cut..]], SLOW),
            [key(KeyCode::Up)]
        );
    }
}

#[test]
fn option_left_is_no_escape_and_a_late_bracket_is_no_key() {
    let word_back = Event::Key(KeyEvent::new(KeyCode::Left, KeyModifiers::CONTROL));
    assert_eq!(events(&[b"\x1bb"], SLOW), [word_back]);
    assert_eq!(
        events(&[b"\x1b", b"b"], SLOW),
        [key(KeyCode::Esc), letter('b')]
    );
    assert_eq!(
        events(&[b"\x1b", b"[", b"A"], MUCH_LATER),
        [key(KeyCode::Up)]
    );
}

#[test]
fn alt_with_a_key_and_the_consoles_shift_tab_are_no_escape() {
    let alt = |letter| Event::Key(KeyEvent::new(KeyCode::Char(letter), KeyModifiers::ALT));
    assert_eq!(
        events(&["\x1bx\x1bé".as_bytes()], SLOW),
        [alt('x'), alt('é')]
    );
    assert_eq!(events(&[b"\x1b\t"], SLOW), [key(KeyCode::BackTab)]);
    assert_eq!(
        events(&[b"\x1b", b"\x1bx"], SLOW),
        [key(KeyCode::Esc), alt('x')]
    );
}

#[test]
fn escape_acts_at_once_and_stays_when_keys_follow() {
    let (escape, up) = (|| key(KeyCode::Esc), key(KeyCode::Up));
    assert_eq!(events(&[b"\x1b"], SLOW), [escape()]);
    assert_eq!(events(&[b"\x1b", b"\x1b"], SLOW), [escape(), escape()]);
    assert_eq!(
        events(&[b"\x1b\x1b\x1bq"], SLOW),
        [escape(), escape(), escape(), letter('q')]
    );
    assert_eq!(events(&[b"\x1b", b"q"], SLOW), [escape(), letter('q')]);
    assert_eq!(events(&[b"\x1b", b"\x1b[A"], SLOW), [escape(), up]);
    assert_eq!(
        events(&[b"\x1b", b"O"], MUCH_LATER),
        [escape(), letter('O')]
    );
    assert_eq!(
        events(&[b"\x1b", b"O", b"q"], SLOW),
        [escape(), letter('O'), letter('q')]
    );
}

#[test]
fn ctrl_c_gets_through_whatever_is_unfinished() {
    for start in [
        &b"\x1b["[..],
        b"\x1b[1;",
        b"\x1bO",
        b"\x1b[M",
        b"\x1b[200~lost",
        b"\xe7",
    ] {
        assert_eq!(
            events(&[start, b"\x03"], SLOW),
            [letter('\x03')],
            "{start:?}"
        );
    }
}

#[test]
fn an_answer_meant_for_the_shell_is_passed_over() {
    let answers = b"\x1b]11;rgb:00/00/00\x07\x1bP>|xterm\x1b\\j";
    assert_eq!(events(&[answers], SLOW), [letter('j')]);
}

proptest! {
    #[test]
    fn only_an_escape_that_acted_is_taken_back(
        pieces in prop::collection::vec(r"[\x1b\x1b\[OMA<12;~$\x03é]{1,4}", 0..12),
    ) {
        let mut pieces: Vec<_> = pieces.iter().map(String::as_bytes).collect();
        pieces.push(b"\x03");
        prop_assert_eq!(events(&pieces, SLOW).pop(), Some(letter('\x03')));
    }
}
