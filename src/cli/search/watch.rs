//! While a search runs: a line of progress, and Ctrl-C.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::cli::output;
use crate::equilibrium::Cancel;
use crate::report::{number, text};
use crate::scenario::Scenario;
use crate::search::{Event, Phase};

const REDRAW: Duration = Duration::from_millis(200);
/// Without a terminal, as in a cluster's log.
const LOG: Duration = Duration::from_secs(30);

const MANY_AREAS: u64 = 200_000;

/// Set by Ctrl-C, or by a scheduler's SIGTERM, so that the command can give what it has.
pub fn cancel_on_interrupt() -> io::Result<Cancel> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        flag::register(signal, interrupted.clone())?;
    }
    Ok(interrupted.into())
}

/// Shows on standard error how a search is going. A quick search shows nothing.
pub struct Meter {
    prefix: String,
    line: Option<ProgressBar>,
    shown: Instant,
}

impl Meter {
    pub fn new(prefix: String) -> Self {
        let line = io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{wide_msg}");
            ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        });
        Self {
            prefix,
            line,
            shown: Instant::now(),
        }
    }

    pub fn show(&mut self, event: &Event, scenario: &Scenario) {
        if let (Phase::Enumeration, 1, Some(areas @ MANY_AREAS..)) =
            (event.phase, event.number, event.progress.total)
        {
            output::note(&format!(
                "there are {} areas to solve for a fleet, which may take hours; the method `best` takes seconds",
                number::count(areas)
            ));
        }
        self.tell(|| status(event, scenario));
    }

    /// Asks for the status only if it is time to show one.
    pub fn tell(&mut self, status: impl FnOnce() -> String) {
        if self.shown.elapsed() < if self.line.is_some() { REDRAW } else { LOG } {
            return;
        }
        self.shown = Instant::now();
        let status = text::safe(&format!("{}{}", self.prefix, status())).into_owned();
        match &self.line {
            Some(line) => line.set_message(status),
            None => output::tell(&status),
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(line) = &self.line {
            line.finish_and_clear();
        }
    }
}

fn status(event: &Event, scenario: &Scenario) -> String {
    let mut parts = vec![
        number::duration(event.seconds.max(1.0)),
        number::counted(event.evaluations, "design"),
    ];
    parts.extend(event.best.as_ref().map(|best| {
        format!(
            "best {}",
            number::money(best.measures.welfare, &scenario.currency)
        )
    }));
    let mut phase = event.phase.name().to_owned();
    if let Some(total) = event.progress.total {
        phase += &format!(
            " {} of {}",
            number::count(event.progress.done),
            number::count(total)
        );
    }
    if let Some(fleet) = event
        .fleet
        .filter(|_| !matches!(event.phase, Phase::Climbing | Phase::Perturbing))
    {
        phase = format!("{}: {phase}", scenario.fleet(fleet).name);
    }
    parts.push(phase);
    parts.join(", ")
}
