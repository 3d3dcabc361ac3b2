//! What goes over the line. These count bytes; times are the benchmark's business.

use std::time::{Duration, Instant};

use crate::terminal::{PROGRAM, Terminal, command};
use crate::{explorer, home};

const QUIET: Duration = Duration::from_millis(300);

#[test]
fn idle_sends_nothing_and_wakes_no_thread() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal.press("nn").shows("Step 2").settle(QUIET);
    let sent = terminal.bytes.len();
    #[cfg(target_os = "linux")]
    terminal.until("a second of sleep", |terminal| {
        let switches = crate::terminal::context_switches(terminal.pid());
        terminal.read(Duration::from_secs(1));
        switches == crate::terminal::context_switches(terminal.pid())
    });
    // A key that changes nothing draws the same frame again.
    terminal.press("Z").read(QUIET);
    assert_eq!(terminal.bytes.len(), sent);
}

#[test]
fn a_cursor_move_takes_under_two_kilobytes() {
    for size in [(80, 24), (120, 40), (200, 60)] {
        let home = home();
        let mut terminal = Terminal::start(command(PROGRAM, &[], home.path()), size);
        terminal.shows("● solved").settle(QUIET);
        for key in ["k", "h", "j", "l", "\x1b[H", "\x1b[F"] {
            let (before, sent) = (terminal.text(), terminal.bytes.len());
            terminal
                .press(key)
                .until("a move", |it| it.text() != before);
            let cost = terminal.settle(QUIET / 6).bytes.len() - sent;
            assert!(cost < 2_000, "{key:?} at {size:?}: {cost} bytes");
        }
    }
}

#[test]
fn a_search_sends_at_most_twenty_kilobytes_a_second_and_keys_still_work() {
    let home = home();
    let mut terminal = Terminal::start(command(PROGRAM, &["hong-kong"], home.path()), (200, 60));
    terminal.shows("q quit").press("r").shows("Step ");
    let (began, sent) = (Instant::now(), terminal.bytes.len());
    terminal.until("three seconds", |_| {
        began.elapsed() > Duration::from_secs(3)
    });
    let rate = (terminal.bytes.len() - sent) as f64 / began.elapsed().as_secs_f64();
    assert!(rate < 20_000.0, "{rate} bytes a second");
    terminal
        .shows("running")
        .press("1 ")
        .shows("in-force*")
        .shows("▸ searching");
}

#[test]
fn the_terminal_is_never_asked_anything() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal
        .resize(100, 30)
        .press("\x0c?")
        .shows("Help")
        .press("q")
        .status();
    let sent = String::from_utf8_lossy(&terminal.bytes);
    assert!(!sent.contains("\x1b[6n") && !sent.contains("\x1b[c"));
}
