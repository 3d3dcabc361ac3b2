//! Holds a panic's report back until the main thread has restored the terminal.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic;
use std::sync::mpsc::Sender;
use std::sync::{Arc, OnceLock};

use super::TerminalEvent;

pub struct PanicWatch(Arc<OnceLock<String>>);

impl PanicWatch {
    /// A hook that restored the screen itself would leave the main thread drawing over the shell.
    pub fn install<T: From<TerminalEvent> + Send + 'static>(sender: &Sender<T>) -> Self {
        let first = Arc::new(OnceLock::new());
        let (record, sender) = (Arc::clone(&first), sender.clone());
        panic::set_hook(Box::new(move |info| {
            if crate::formats::panic_is_guarded() {
                return;
            }
            let backtrace = Backtrace::capture();
            record.get_or_init(|| match backtrace.status() {
                BacktraceStatus::Captured => format!("{info}\n{backtrace}"),
                _ => info.to_string(),
            });
            let _ = sender.send(TerminalEvent::Panicked.into());
        }));
        Self(first)
    }

    /// The report of the first panic on any thread.
    pub fn report(&self) -> Option<&str> {
        self.0.get().map(String::as_str)
    }
}
