//! Runs a study for a command: its notes and progress on standard error, and Ctrl-C.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Outcome, output};
use crate::equilibrium::Cancel;
use crate::report::{number, text};
use crate::study::{Control, Error, Progress, Setup, Study};

/// A report solves its benchmark and the checks of realism.
pub const REPORTING: &str = "checking the answer";
const REDRAW: Duration = Duration::from_millis(200);
/// Without a terminal, as in a cluster's log, a line comes after each of the first of these seconds,
/// and once a run has taken `LONG_RUN` seconds, after each of the second.
const LOGGED_EVERY: [f64; 2] = [1.5, 30.0];
const LONG_RUN: f64 = 300.0;

/// Set by Ctrl-C, or by a scheduler's SIGTERM, so that the command can give what it has. Until this
/// is first used, and where the system refuses a handler, the signal ends the program.
pub static INTERRUPT: LazyLock<Cancel> = LazyLock::new(|| {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        let _ = signal_hook::flag::register(signal, interrupted.clone());
    }
    interrupted.into()
});

pub fn outcome(has_answer: bool) -> Outcome {
    match has_answer {
        _ if INTERRUPT.is_cancelled() => Outcome::Interrupted,
        true => Outcome::Success,
        false => Outcome::NoAnswer,
    }
}

/// Tells each failure, and gives the outcome.
pub fn outcome_of(failures: impl IntoIterator<Item = impl ToString>) -> Outcome {
    let told = failures
        .into_iter()
        .map(|it| output::tell(&format!("error: {}", it.to_string())));
    outcome(told.count() == 0)
}

pub fn run<S: Study>(study: &S, setup: &Arc<Setup>) -> Result<S::Answer, Error> {
    run_showing(study, setup, &drop)
}

pub fn run_showing<S: Study>(
    study: &S,
    setup: &Arc<Setup>,
    on_partial: &(dyn Fn(S::Partial) + Sync),
) -> Result<S::Answer, Error> {
    metered("solving", |meter| {
        let on_progress = &|progress: Progress| meter.hear(progress);
        study.run(
            setup,
            Control {
                cancel: &INTERRUPT,
                on_progress,
                on_partial,
            },
        )
    })
}

/// Does work that is no study, and says that it is `doing` so if that takes long.
pub fn during<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    metered(doing, |_| work())
}

fn metered<T>(doing: &str, work: impl FnOnce(&Meter) -> T) -> T {
    let (meter, (running, ended)) = (Meter::new(doing), mpsc::channel());
    thread::scope(|scope| {
        let (meter, _running) = (&meter, running);
        scope.spawn(move || meter.show_until(&ended));
        work(meter)
    })
}

/// Says a note or a warning, unless this run has said it already.
pub fn say_once(say: fn(&str), text: &str) {
    static SAID: LazyLock<Mutex<HashSet<String>>> = LazyLock::new(Mutex::default);
    if SAID
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .insert(text.to_owned())
    {
        say(text);
    }
}

/// Shows how a study is going, also while the study itself says nothing. A quick one shows nothing.
struct Meter {
    line: Option<ProgressBar>,
    status: Mutex<String>,
    /// The status has been shown, so a newer one is worth making.
    is_stale: AtomicBool,
}

impl Meter {
    fn new(doing: &str) -> Self {
        let style = ProgressStyle::with_template("{wide_msg}").ok();
        let style = style.filter(|_| io::stderr().is_terminal());
        Self {
            line: style.map(|style| ProgressBar::no_length().with_style(style)),
            status: Mutex::new(doing.into()),
            is_stale: AtomicBool::new(true),
        }
    }

    fn hear(&self, progress: Progress) {
        let say = |say, text| match &self.line {
            Some(line) => line.suspend(|| say_once(say, text)),
            None => say_once(say, text),
        };
        match progress {
            Progress::Note(text) => say(output::note, text),
            Progress::Warning(text) => say(output::warning, text),
            Progress::Working(status) if self.is_stale.swap(false, Ordering::Relaxed) => {
                *self.status.lock().unwrap_or_else(PoisonError::into_inner) = status();
            }
            Progress::Working(_) => {}
        }
    }

    fn show_until(&self, ended: &Receiver<()>) {
        let (began, mut log_at) = (Instant::now(), LOGGED_EVERY[0]);
        while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
            let seconds = began.elapsed().as_secs_f64();
            let status = self
                .status
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .clone();
            let status = format!(
                "working: {}, {}",
                number::duration(seconds),
                text::safe(&status)
            );
            self.is_stale.store(true, Ordering::Relaxed);
            match &self.line {
                Some(line) => line.set_message(status),
                None if seconds < log_at => {}
                None => {
                    output::tell(&status);
                    log_at = seconds + LOGGED_EVERY[usize::from(seconds > LONG_RUN)];
                }
            }
        }
        self.line.iter().for_each(ProgressBar::finish_and_clear);
    }
}
