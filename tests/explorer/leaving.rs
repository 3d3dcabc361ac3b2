//! However the program ends or stops, the shell is left as found.

use rustix::process::Signal;
use vt100::MouseProtocolMode;

use crate::terminal::{PROGRAM, Terminal, command};
use crate::{USUAL, explorer, home};

fn is_as_found(terminal: &Terminal) -> bool {
    let screen = terminal.screen();
    !screen.alternate_screen()
        && !screen.hide_cursor()
        && screen.mouse_protocol_mode() == MouseProtocolMode::None
        && terminal.is_cooked()
}

fn shell(home: &std::path::Path) -> Terminal {
    let mut shell = command("sh", &["-i"], home);
    shell.env("PS1", "ready> ");
    shell.env("PROGRAM", PROGRAM);
    let mut terminal = Terminal::start(shell, USUAL);
    terminal.shows("ready>");
    terminal
}

#[test]
fn q_and_ctrl_c_restore_the_terminal_from_anywhere() {
    for (keys, status) in [
        ("q", 0),
        ("?q", 0),
        ("\x03", 130),
        ("s\x03", 130),
        ("r/\x03", 130),
    ] {
        let home = home();
        let mut terminal = explorer(&["grid-6x6", "--mouse"], home.path());
        assert!(!is_as_found(&terminal));
        assert_eq!(terminal.press(keys).status(), status, "{keys:?}");
        assert!(
            is_as_found(&terminal) && !terminal.screen().bracketed_paste(),
            "{keys:?}"
        );
    }
}

#[test]
fn signals_restore_the_terminal() {
    for (signal, status) in [(Signal::TERM, 143), (Signal::INT, 130), (Signal::HUP, 129)] {
        let home = home();
        let mut terminal = explorer(&["grid-6x6"], home.path());
        terminal.press("r").shows("running");
        assert_eq!(terminal.signal(signal).status(), status);
        assert!(is_as_found(&terminal), "{signal:?}");
    }
}

#[test]
fn a_hang_up_ends_the_program_without_an_abort() {
    for keys in ["2", "r"] {
        let home = home();
        let mut terminal = explorer(&["grid-6x6"], home.path());
        terminal.press(keys).shows("initialization");
        assert_eq!(terminal.hang_up().status(), 129);
    }
}

#[test]
fn a_hang_up_that_sends_no_signal_ends_it_too() {
    let home = home();
    // The shell leads the session and ignores the signal, so none reaches the explorer.
    let script = format!("trap '' HUP; '{PROGRAM}' four-zones; exit $?");
    let mut terminal = Terminal::start(command("sh", &["-c", &script], home.path()), USUAL);
    assert_eq!(terminal.shows("q quit").hang_up().status(), 129);
}

#[test]
fn ctrl_z_gives_the_shell_back_and_fg_redraws() {
    let home = home();
    let mut terminal = shell(home.path());
    terminal
        .press("\"$PROGRAM\" four-zones\n")
        .shows("● solved");
    terminal
        .press(" ")
        .shows("centre*")
        .press("\x1a")
        .shows("Stopped");
    assert!(!terminal.screen().alternate_screen() && !terminal.screen().hide_cursor());
    terminal.press("echo $((6 * 7))\n").shows("42");
    terminal.press("fg\n").shows("centre*").shows("q quit");
    terminal.press("u").shows("the baseline").press("q");
    terminal.until("the prompt", |it| {
        is_as_found(it) && it.text().trim_end().ends_with("ready>")
    });
    terminal.press("echo status $?\n").shows("status 0");
}

#[test]
fn a_stop_signal_restores_the_terminal_until_it_is_continued() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal
        .signal(Signal::TSTP)
        .until("the shell's terminal", |it| is_as_found(it));
    // A signal to continue is lost on a process that has not quite stopped yet.
    terminal.until("the explorer", |it| {
        it.signal(Signal::CONT).text().contains("q quit")
    });
    assert_eq!(terminal.press("q").status(), 0);
    assert!(is_as_found(&terminal));
}

#[test]
fn ctrl_z_with_no_shell_to_return_to_does_not_freeze() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal.press("\x1a").shows("no shell");
    assert_eq!(terminal.press("q").status(), 0);
}
