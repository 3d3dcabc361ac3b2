//! Work that is done on another thread, as the state holds it. Whoever drops it cancels it, and
//! with it goes its channel, so a late result is never taken for that of newer work.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use super::queue::Queue;
use crate::equilibrium::Cancel;
use crate::study::{Control, Error, Progress, Setup, Study};

/// How soon a change must reach the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    None,
    /// Progress, which can wait for the line.
    Paced,
    Now,
}

/// Tells the main thread that some work has something for it.
type Wake<'a> = &'a (dyn Fn() + Sync);
type Work = dyn FnOnce(&Cancel, Wake) + Send;

pub struct Job {
    pub queue: Queue,
    pub cancel: Cancel,
    work: Box<Work>,
}

impl Job {
    pub fn run(self, wake: Wake) {
        (self.work)(&self.cancel, wake);
    }
}

/// The jobs that the state has asked for, and that are yet to be given to a thread.
#[derive(Default)]
pub struct Jobs(Vec<Job>);

pub struct Pending<T> {
    results: Receiver<T>,
    cancel: Cancel,
}

pub struct Running<S: Study> {
    updates: Pending<Update<S>>,
    /// Once cancelled, a study still ends with what it has.
    pub outcome: Option<Result<S::Answer, Error>>,
    /// Without these, the answer may mislead.
    pub warnings: Vec<String>,
}

enum Update<S: Study> {
    Partial(S::Partial),
    Warning(String),
    Ended(Result<S::Answer, Error>),
}

impl Jobs {
    pub fn take(&mut self) -> Vec<Job> {
        std::mem::take(&mut self.0)
    }

    /// For work that has one result.
    pub fn start<T: Send + 'static>(
        &mut self,
        queue: Queue,
        work: impl FnOnce(&Cancel) -> T + Send + 'static,
    ) -> Pending<T> {
        self.add(queue, |cancel, send| {
            if !cancel.is_cancelled() {
                send(work(cancel));
            }
        })
    }

    /// `ask` makes the request, and may read files to do so.
    pub fn study<S: Study>(
        &mut self,
        queue: Queue,
        ask: impl FnOnce() -> Result<(Arc<Setup>, S), Error> + Send + 'static,
    ) -> Running<S> {
        let updates = self.add(queue, |cancel, send| {
            let control = Control {
                cancel,
                on_partial: &|partial| send(Update::Partial(partial)),
                on_progress: &|progress| {
                    if let Progress::Warning(text) = progress {
                        send(Update::Warning(text.into()));
                    }
                },
            };
            let asked = control.check().and_then(|()| ask());
            send(Update::Ended(
                asked.and_then(|(setup, study)| study.run(&setup, control)),
            ));
        });
        Running {
            updates,
            outcome: None,
            warnings: Vec::new(),
        }
    }

    fn add<T: Send + 'static>(
        &mut self,
        queue: Queue,
        work: impl FnOnce(&Cancel, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> Pending<T> {
        let ((sender, results), cancel) = (mpsc::channel(), Cancel::default());
        self.0.push(Job {
            queue,
            cancel: if queue.writes() {
                Cancel::default()
            } else {
                cancel.clone()
            },
            work: Box::new(move |cancel, wake| {
                work(cancel, &|result| {
                    if sender.send(result).is_ok() {
                        wake();
                    }
                });
            }),
        });
        Pending { results, cancel }
    }
}

impl<T> Pending<T> {
    /// The result, if it has come.
    pub fn take(&self) -> Option<T> {
        self.results.try_recv().ok()
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

impl<S: Study> Running<S> {
    /// Takes in what has come. Only the end of the study is urgent.
    pub fn poll(&mut self, mut on_partial: impl FnMut(S::Partial)) -> Urgency {
        let mut urgency = Urgency::None;
        while let Some(update) = self.updates.take() {
            match update {
                Update::Partial(partial) => on_partial(partial),
                Update::Warning(text) => self.warnings.push(text),
                Update::Ended(outcome) => self.outcome = Some(outcome),
            }
            urgency = if self.is_running() {
                Urgency::Paced
            } else {
                Urgency::Now
            };
        }
        urgency
    }

    pub fn is_running(&self) -> bool {
        self.outcome.is_none()
    }

    pub fn answer(&self) -> Option<&S::Answer> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    /// Why there is no answer, unless the user stopped it.
    pub fn refusal(&self) -> Option<&Error> {
        let error = self.outcome.as_ref()?.as_ref().err();
        error.filter(|_| !self.is_stopped())
    }

    pub fn stop(&self) {
        if self.is_running() {
            self.updates.cancel.cancel();
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.updates.cancel.is_cancelled()
    }
}
