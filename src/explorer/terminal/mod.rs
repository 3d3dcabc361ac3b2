//! Everything that touches the real terminal: its modes, its input and the bytes sent to it.

#[cfg(unix)]
mod decoder;
mod keyboard;
mod pacer;
mod painter;
mod panics;
mod session;
#[cfg(unix)]
mod signals;

use std::sync::mpsc::Sender;

pub use keyboard::watch_keyboard;
pub use pacer::Pacer;
pub use panics::PanicWatch;
pub use session::Session;

/// Something that happened outside the program.
#[derive(Clone, Debug)]
pub enum TerminalEvent {
    Input(crossterm::event::Event),
    /// The Esc key, unless it proves to be the start of a sequence.
    Escape,
    /// It did: the latest `Escape` was no key.
    EscapeTakenBack,
    /// The terminal has answered a request for its status, so it has all that was sent before.
    CaughtUp,
    Resized,
    /// A signal or a dead line ends the program; the number is the signal's.
    Ended(i32),
    #[cfg(unix)]
    Stopped,
    #[cfg(unix)]
    Continued,
    /// Another thread panicked.
    Panicked,
}

/// The number of SIGHUP, which also stands for a terminal that can no longer be read or written.
pub const HANG_UP: i32 = 1;

/// Takes over the signals. Comes before the terminal's modes change, so that none can strand them.
pub fn watch_signals<T: From<TerminalEvent> + Send + 'static>(
    sender: &Sender<T>,
) -> std::io::Result<()> {
    #[cfg(unix)]
    signals::watch(sender)?;
    #[cfg(not(unix))]
    let _ = sender;
    Ok(())
}
