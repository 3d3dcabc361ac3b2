//! What goes over the line. No test here can fail because the machine is slow or busy.

use std::time::{Duration, Instant};

use crate::terminal::{PROGRAM, Terminal, command};
use crate::{explorer, home};

const REDRAW: &str = "\x0c";
const CLEAR_SCREEN: &str = "\x1b[2J";
const STATUS_REQUEST: &str = "\x1b[5n";
const LARGE: (u16, u16) = (200, 60);

fn positions(terminal: &Terminal, code: &str) -> Vec<usize> {
    let windows = terminal.bytes.windows(code.len()).enumerate();
    windows
        .filter(|(_, bytes)| *bytes == code.as_bytes())
        .map(|(at, _)| at)
        .collect()
}

/// Asks for a whole frame, and returns how many bytes came before it.
fn redraw(terminal: &mut Terminal) -> usize {
    let count = positions(terminal, CLEAR_SCREEN).len();
    terminal.press(REDRAW).until("a whole frame", |it| {
        positions(it, CLEAR_SCREEN).len() > count
    });
    positions(terminal, CLEAR_SCREEN)[count]
}

/// Waits for a second in which nothing is sent and every thread sleeps.
#[cfg(target_os = "linux")]
fn until_idle(terminal: &mut Terminal) {
    let is_asleep = |pid: u32| {
        let threads = std::fs::read_dir(format!("/proc/{pid}/task")).expect("the process runs");
        let mut states = threads
            .flatten()
            .flat_map(|it| std::fs::read_to_string(it.path().join("status")));
        states.all(|status| status.contains("(sleeping)"))
    };
    terminal.until("a second of sleep", |it| {
        let switches = crate::terminal::context_switches(it.pid());
        it.read(Duration::from_secs(1)) == 0
            && is_asleep(it.pid())
            && switches == crate::terminal::context_switches(it.pid())
    });
}

#[test]
#[cfg(target_os = "linux")]
fn idle_sends_nothing_and_wakes_no_thread() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    until_idle(terminal.press("nn").shows("Step 2").press("\x1b"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_cursor_move_takes_under_two_kilobytes() {
    for size in [(80, 24), LARGE] {
        let home = home();
        let mut terminal = Terminal::start(command(PROGRAM, &["chicago"], home.path()), size);
        until_idle(terminal.shows("solved"));
        for key in ["k", "h", "\x1b[H", "\x1b[F"] {
            // Two whole frames in a row give the length of one, and so where the move starts.
            let (first, second) = (redraw(&mut terminal), redraw(&mut terminal));
            let start = second + (second - first);
            let room = STATUS_REQUEST.len();
            terminal
                .press(key)
                .until("a move", |it| it.bytes.len() > start + room);
            let cost = redraw(&mut terminal) - start;
            assert!(cost < 2_000, "{key:?} at {size:?}: {cost} bytes");
        }
    }
}

/// Presses the key as a finger would hold it, on a terminal that never answers. A slow machine only
/// lengthens the time that the bytes are set against.
fn assert_a_slow_line_keeps_up(terminal: &mut Terminal, key: &str) {
    let frame = redraw(terminal).abs_diff(redraw(terminal));
    let (began, sent) = (Instant::now(), redraw(terminal) + frame);
    for _ in 0..90 {
        terminal.press(key);
        std::thread::sleep(Duration::from_millis(30));
        while terminal.read(Duration::ZERO) > 0 {}
    }
    let backlog =
        terminal.bytes.len().saturating_sub(sent) as f64 - 20_000.0 * began.elapsed().as_secs_f64();
    assert!(
        backlog < 20_000.0,
        "a line of 20 KB a second is {backlog} bytes behind"
    );
}

#[test]
fn a_held_key_or_a_search_leaves_a_slow_line_under_a_second_behind() {
    let home = home();
    let mut terminal = Terminal::start(command(PROGRAM, &["chicago"], home.path()), LARGE);
    assert_a_slow_line_keeps_up(terminal.shows("solved"), "m");
    assert_a_slow_line_keeps_up(terminal.press("r").shows("Step "), "");
    terminal.press("?").shows("Help");
    assert!(positions(&terminal, STATUS_REQUEST).len() <= 1);
}

#[test]
fn a_terminal_that_answers_is_asked_again_and_its_answer_is_no_key() {
    let home = home();
    let mut terminal = Terminal::start(command(PROGRAM, &["chicago"], home.path()), LARGE);
    terminal.shows("solved");
    for answers in 0..3 {
        terminal.until("a request", |it| {
            positions(it.press(REDRAW), STATUS_REQUEST).len() > answers
        });
        terminal.press("\x1b[0n");
    }
    // `n` would have started a search.
    assert!(!terminal.press("?").shows("Help").text().contains("Step 1"));
    assert_eq!(terminal.press("q").status(), 0);
    assert!(
        positions(&terminal, "\x1b[6n").is_empty() && positions(&terminal, "\x1b[c").is_empty()
    );
}

#[test]
fn a_key_that_arrives_in_pieces_closes_no_form_and_types_nothing() {
    let home = home();
    let mut terminal = explorer(&["four-zones", "--mouse"], home.path());
    terminal.press("skept-by-me").shows("kept-by-me");
    for (start, rest) in [
        ("\x1b", "[A"),
        ("\x1b", "[B"),
        ("\x1b", "OA"),
        ("\x1b", "[3~"),
        ("\x1b", "[1;2A"),
        ("\x1b\x1b", "[A"),
        ("\x1b", "[<32;9;9M"),
    ] {
        // Esc has acted by the time that the rest is sent.
        terminal
            .press(start)
            .until("the form to close", |it| !it.text().contains("kept-by-me"));
        terminal.press(rest).shows("kept-by-me");
    }
    terminal.press("\r").shows("Kept as kept-by-me");
    // The design and the baseline are still those that were opened.
    assert!(!terminal.text().contains('*'), "{}", terminal.text());
    terminal.press(" ").shows("against centre");
}

#[test]
fn alt_with_a_key_and_the_consoles_shift_tab_leave_a_form_open() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal.press("e\t").shows("▸ fleets.normal.size");
    terminal.press("\x1bx\x1b\t").shows("▸ demand_scale");
    terminal.press("\x1b").shows("3,200 taxis");
}
