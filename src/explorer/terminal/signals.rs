//! Turns signals, and a line that drops without one, into messages for the main thread.

use std::sync::mpsc::Sender;
use std::time::Duration;
use std::{io, thread};

use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use super::{HANG_UP, TerminalEvent};

/// How long the main thread may take to end. It cannot while a stalled line blocks its write.
const GRACE: Duration = Duration::from_secs(8);

pub fn watch<T: From<TerminalEvent> + Send + 'static>(sender: &Sender<T>) -> io::Result<()> {
    let signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH])?;
    let (for_signals, for_line) = (sender.clone(), sender.clone());
    let named = |name: &str| thread::Builder::new().name(name.into());
    named("signals").spawn(move || forward(signals, &for_signals))?;
    named("line").spawn(move || {
        if wait_for_hang_up() {
            let _ = for_line.send(TerminalEvent::Ended(HANG_UP).into());
        }
    })?;
    Ok(())
}

fn forward<T: From<TerminalEvent>>(mut signals: Signals, sender: &Sender<T>) {
    for signal in signals.forever() {
        let happened = match signal {
            SIGTSTP => TerminalEvent::Stopped,
            SIGCONT => TerminalEvent::Continued,
            SIGWINCH => TerminalEvent::Resized,
            _ => TerminalEvent::Ended(signal),
        };
        let ends = matches!(happened, TerminalEvent::Ended(_));
        let _ = sender.send(happened.into());
        if ends {
            thread::sleep(GRACE);
            let _ = crossterm::terminal::disable_raw_mode();
            signal_hook::low_level::exit(128 + signal);
        }
    }
}

/// SIGHUP reaches only the session's leader and those it tells, so watch the line itself too.
/// False where the system cannot poll a terminal.
fn wait_for_hang_up() -> bool {
    let terminal = io::stdin();
    let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
    while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
    (watched[0].revents()).intersects(PollFlags::HUP | PollFlags::ERR)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resize_is_seen_before_anything_reads_the_keyboard() {
        let (sender, messages) = std::sync::mpsc::channel::<TerminalEvent>();
        watch(&sender).unwrap();
        signal_hook::low_level::raise(SIGWINCH).unwrap();
        let mut seen = std::iter::from_fn(|| messages.recv_timeout(Duration::from_secs(60)).ok());
        assert!(seen.any(|happened| matches!(happened, TerminalEvent::Resized)));
    }
}
