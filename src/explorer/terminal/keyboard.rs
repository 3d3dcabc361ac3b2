//! Reads the terminal on a thread of its own, because after a hang-up the read may never return.

use std::sync::mpsc::Sender;
use std::{io, thread};

use super::{HANG_UP, TerminalEvent};

pub fn watch_keyboard<T: From<TerminalEvent> + Send + 'static>(
    sender: &Sender<T>,
) -> io::Result<()> {
    let (sender, terminal_events) = (sender.clone(), terminal_events()?);
    let forward = move || {
        let mut all = terminal_events.chain([TerminalEvent::Ended(HANG_UP)]);
        let _ = all.try_for_each(|happened| sender.send(happened.into()));
    };
    thread::Builder::new()
        .name("keyboard".into())
        .spawn(forward)
        .map(drop)
}

#[cfg(not(unix))]
fn terminal_events() -> io::Result<impl Iterator<Item = TerminalEvent>> {
    let events = std::iter::from_fn(|| crossterm::event::read().ok());
    Ok(events.map(|event| match event {
        crossterm::event::Event::Resize(..) => TerminalEvent::Resized,
        _ => TerminalEvent::Input(event),
    }))
}

#[cfg(unix)]
fn terminal_events() -> io::Result<impl Iterator<Item = TerminalEvent>> {
    use std::time::{Duration, Instant};

    /// Long enough that Esc does not flicker when a sequence comes in two packets back to back.
    const ESCAPE_PAUSE: Duration = Duration::from_millis(10);

    // A second thread, as macOS cannot poll a terminal with a time limit.
    let (sender, pieces) = std::sync::mpsc::channel();
    let read = move || while read_piece().is_some_and(|piece| sender.send(piece).is_ok()) {};
    thread::Builder::new().name("input".into()).spawn(read)?;
    let mut decoder = super::decoder::Decoder::default();
    let batches = std::iter::from_fn(move || {
        let since = Instant::now();
        let piece = match decoder.holds_escape() {
            true => pieces.recv_timeout(ESCAPE_PAUSE).ok(),
            false => Some(pieces.recv().ok()?),
        };
        Some(match piece {
            Some(bytes) => decoder.take(&bytes, since.elapsed()),
            None => decoder.release_escape(),
        })
    });
    Ok(batches.flatten())
}

/// The next bytes to arrive; `None` once the line is dead.
#[cfg(unix)]
fn read_piece() -> Option<Vec<u8>> {
    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::io::Errno;

    let (terminal, mut bytes) = (io::stdin(), [0; 4096]);
    loop {
        match rustix::io::read(&terminal, &mut bytes) {
            Ok(count @ 1..) => return Some(bytes[..count].to_vec()),
            Err(Errno::INTR) => {}
            // An earlier program may have left the terminal in a mode where reads do not wait.
            Err(Errno::AGAIN) => drop(poll(&mut [PollFd::new(&terminal, PollFlags::IN)], None)),
            _ => return None,
        }
    }
}
