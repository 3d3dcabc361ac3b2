//! Small, old and plain terminals, and names that are not plain.

use vt100::{Color, MouseProtocolMode};

use crate::terminal::{PROGRAM, Terminal, command};
use crate::{USUAL, explorer, home};

/// Visits every view and dialog of four-zones, and returns all that was sent.
fn tour(args: &[&str], variable: (&str, &str)) -> Vec<u8> {
    let home = home();
    let mut command = command(PROGRAM, &[&["four-zones"], args].concat(), home.path());
    command.env(variable.0, variable.1);
    let mut terminal = Terminal::start(command, (120, 40));
    terminal.shows(" solved").press(" m").shows("customer wait");
    for (key, sign) in [
        ("r", "finished"),
        ("3", "Gains most"),
        ("4", "on the front"),
        ("?", "Help"),
        ("a", "New search"),
    ] {
        terminal.press(key).shows(sign);
    }
    terminal.press("\x03").status();
    std::mem::take(&mut terminal.bytes)
}

/// The numbers in every sequence that sets a style.
fn style_codes(bytes: &[u8]) -> Vec<u32> {
    let text = String::from_utf8_lossy(bytes);
    let sequences = text.split("\x1b[").filter_map(|sequence| {
        let end = sequence.find(|c: char| c != ';' && !c.is_ascii_digit())?;
        sequence[end..].starts_with('m').then_some(&sequence[..end])
    });
    (sequences
        .flat_map(|codes| codes.split(';'))
        .flat_map(str::parse))
    .collect()
}

#[test]
fn no_color_sends_no_colour_but_keeps_bold_and_the_selection() {
    let codes = style_codes(&tour(&[], ("NO_COLOR", "1")));
    assert!(codes.iter().all(|&code| code <= 7), "{codes:?}");
    assert!(codes.contains(&1) && codes.contains(&7));
}

#[test]
fn a_sixteen_colour_terminal_gets_only_its_own_codes() {
    let codes = style_codes(&tour(&[], ("TERM", "xterm")));
    assert!(codes.contains(&32) && !codes.contains(&38) && !codes.contains(&48));
}

#[test]
fn ascii_is_ascii_by_flag_or_by_locale() {
    assert!(tour(&["--ascii"], ("LANG", "C.UTF-8")).is_ascii());
    assert!(tour(&[], ("LC_ALL", "C")).is_ascii());
}

#[test]
fn text_keeps_the_terminals_own_colours_so_a_light_background_works() {
    let home = home();
    let terminal = explorer(&["four-zones"], home.path());
    let name = terminal.screen().cell(0, 1).unwrap();
    assert_eq!((name.contents(), name.fgcolor()), ("f", Color::Default));
    let beside_the_map = (1..24).flat_map(|row| (40..80).map(move |column| (row, column)));
    for (row, column) in beside_the_map {
        assert_eq!(
            terminal.screen().cell(row, column).unwrap().bgcolor(),
            Color::Default
        );
    }
}

#[test]
fn a_tiny_terminal_gets_a_notice_and_recovers() {
    let home = home();
    let mut terminal = Terminal::start(command(PROGRAM, &["four-zones"], home.path()), (30, 6));
    terminal.shows("Too small").resize(1, 1);
    terminal.until("one letter", |it| it.text().trim() == "T");
    terminal
        .resize(USUAL.0, USUAL.1)
        .shows("Harbour")
        .shows("q quit");
}

#[test]
fn wide_names_line_up_and_control_characters_never_arrive() {
    let home = home();
    let scenario = include_str!("../../scenarios/four-zones/scenario.yaml")
        .replace("name: Centre", "name: 中環及半山區中環及半山區")
        .replace("name: Harbour", r#"name: "a\e]0;owned\a\x9b2J\nb""#)
        .replace("name: four-zones", r#"name: "\e[5mtown""#);
    std::fs::write(home.path().join("town.yaml"), scenario).unwrap();
    let mut terminal = explorer(&["town.yaml"], home.path());
    terminal.shows("中環");
    for row in 4..21 {
        let edge = terminal.screen().cell(row, 79).unwrap().contents();
        assert!(
            "│╮╯".contains(edge) && !edge.is_empty(),
            "{}",
            terminal.text()
        );
    }
    terminal
        .press("/owned\r\r")
        .shows("its riders wait")
        .press("q")
        .status();
    let sent = String::from_utf8_lossy(&terminal.bytes);
    assert!(
        !sent.contains(['\x07', '\u{9b}']) && !sent.contains("\x1b]") && !sent.contains("\x1b[5m")
    );
}

#[test]
fn the_mouse_is_captured_only_on_request() {
    let home = home();
    let plain = explorer(&["grid-4x4"], home.path());
    assert_eq!(
        plain.screen().mouse_protocol_mode(),
        MouseProtocolMode::None
    );
    let mut terminal = explorer(&["grid-4x4", "--mouse"], home.path());
    let is_16 = |&(row, column): &(u16, u16)| {
        terminal
            .screen()
            .contents_between(row, column, row, column + 2)
            == "16"
    };
    let mut on_the_map = (2..20).flat_map(|row| (1..32).map(move |column| (row, column)));
    let (row, column) = on_the_map.find(is_16).unwrap();
    terminal
        .press(&format!("\x1b[<0;{};{}M", column + 1, row + 1))
        .shows("zone 16");
}
