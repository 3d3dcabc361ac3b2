//! The explorer: a terminal program for designing service areas.
//!
//! One thread takes keys, signals and finished work from one channel. [`state`] turns them into
//! changes and jobs, [`worker`] runs the jobs, and [`views`] draws the state without changing it.

mod case;
mod design_list;
mod edit;
mod event_loop;
mod help;
mod keys;
mod layout;
mod map;
mod opening;
mod question;
mod state;
mod store;
mod story;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod worker;

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, io};

use ratatui::layout::Size;

use case::{NamedCase, Variant};
use event_loop::{EventLoop, Message};
use opening::Opening;
use state::App;
use terminal::{PanicWatch, Session};
pub use theme::{Colours, Theme};
use worker::Workers;

use crate::formats::{Loaded, ScenarioSource, Setting};
use crate::scenario::Proposal;

/// How long the last saves may take.
const SAVING_PATIENCE: Duration = Duration::from_secs(5);

/// What to open, and how to show it.
pub struct Launch {
    pub source: ScenarioSource,
    /// With the design's own settings applied.
    pub loaded: Loaded,
    pub design: Proposal,
    /// The settings that the user gave, which hold for the scenario's own designs too.
    pub given: Vec<Setting>,
    /// The period to show first, by its name in the scenario.
    pub period: Option<String>,
    /// Whether to carry on with the design that was last being edited.
    pub resume: bool,
    pub theme: Theme,
    pub mouse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Quit,
    /// By Ctrl-C.
    Interrupted,
    /// By the signal with this number, or by a hang-up.
    Signal(i32),
}

/// Runs until the user leaves. However it ends, the terminal is as it was found.
pub fn run(launch: Launch) -> io::Result<Ending> {
    let state_home = store::state_home(|name| env::var_os(name).map(PathBuf::from));
    let variant = Variant::new(launch.source, launch.loaded);
    let opened = NamedCase::opened(&variant, launch.design);
    let opening = Opening::read(opened, &launch.given, launch.resume, state_home.as_deref());
    let mut app = App::new(opening, launch.theme, Size::ZERO, state_home);
    if let Some(name) = &launch.period {
        app.time = variant.period_named(name);
    }
    let ending = with_terminal(launch.mouse, |session, workers, messages| {
        app.resize(session.size());
        EventLoop::new(&mut app, session, workers).run(messages)
    });
    for warning in app.saving.finish() {
        // The line may be dead.
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    ending
}

/// Lends out the terminal. A panic on any thread comes back as an error, once it is restored.
fn with_terminal(
    mouse: bool,
    explore: impl FnOnce(Session, &mut Workers, &Receiver<Message>) -> io::Result<Ending>,
) -> io::Result<Ending> {
    let (sender, messages) = mpsc::channel();
    terminal::watch_signals(&sender)?;
    let panics = PanicWatch::install(&sender);
    let waker = sender.clone();
    let mut workers = Workers::new(move || drop(waker.send(Message::Wake)));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        let session = Session::start(mouse)?;
        terminal::watch_keyboard(&sender)?;
        explore(session, &mut workers, &messages)
    }));
    workers.finish(SAVING_PATIENCE);
    match (outcome, panics.report()) {
        (Ok(ending), None) => ending,
        (_, report) => Err(io::Error::other(format!(
            "the explorer stopped on a fault of its own; start it again to carry on\n{}",
            report.unwrap_or_default()
        ))),
    }
}
