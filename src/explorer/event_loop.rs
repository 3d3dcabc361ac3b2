//! The main thread: blocks on one channel, updates the state, and draws only after a change.

use std::io;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crossterm::event::Event;

use super::Ending;
use super::state::{App, Request, Urgency};
use super::terminal::{HANG_UP, Occurrence, Pacer, Session};
use super::views;
use super::worker::{Reply, Workers};

/// How long messages that are already waiting may put off a frame that a key asked for.
const CATCH_UP: Duration = Duration::from_millis(4);

pub enum Message {
    Occurred(Occurrence),
    Replied(Reply),
}

impl From<Occurrence> for Message {
    fn from(occurrence: Occurrence) -> Self {
        Self::Occurred(occurrence)
    }
}

impl From<Reply> for Message {
    fn from(reply: Reply) -> Self {
        Self::Replied(reply)
    }
}

pub struct EventLoop<'a> {
    app: App,
    session: Session,
    workers: &'a mut Workers<Message>,
    pacer: Pacer,
    /// How soon the screen must catch up with the state.
    due: Urgency,
}

impl<'a> EventLoop<'a> {
    pub fn new(app: App, session: Session, workers: &'a mut Workers<Message>) -> Self {
        Self {
            app,
            session,
            workers,
            pacer: Pacer::new(Instant::now()),
            due: Urgency::Now,
        }
    }

    pub fn run(mut self, messages: &Receiver<Message>) -> io::Result<Ending> {
        loop {
            self.dispatch()?;
            let wait = match self.due {
                Urgency::None => Duration::MAX,
                Urgency::Paced => self.pacer.wait(Instant::now()),
                Urgency::Now => Duration::ZERO,
            };
            if wait.is_zero() {
                if self.draw().is_err() {
                    return Ok(Ending::Signal(HANG_UP));
                }
                continue;
            }
            let Ok(first) = messages.recv_timeout(wait) else {
                continue;
            };
            let began = Instant::now();
            for message in std::iter::once(first).chain(messages.try_iter()) {
                if let Some(ending) = self.take(message)? {
                    self.dispatch()?;
                    return Ok(ending);
                }
                if began.elapsed() > CATCH_UP {
                    break;
                }
            }
        }
    }

    fn dispatch(&mut self) -> io::Result<()> {
        (self.app.take_jobs().into_iter()).try_for_each(|job| self.workers.submit(job))
    }

    fn draw(&mut self) -> io::Result<()> {
        let bytes = self.session.show(views::draw(&self.app))?;
        if bytes > 0 {
            self.pacer.sent(bytes, Instant::now());
        }
        self.due = Urgency::None;
        Ok(())
    }

    fn take(&mut self, message: Message) -> io::Result<Option<Ending>> {
        let occurrence = match message {
            Message::Replied(reply) => {
                self.due = self.due.max(self.app.receive(reply));
                return Ok(None);
            }
            Message::Occurred(occurrence) => occurrence,
        };
        self.due = Urgency::Now;
        match occurrence {
            Occurrence::Ended(signal) => return Ok(Some(Ending::Signal(signal))),
            Occurrence::Panicked => return Err(io::Error::other("a thread panicked")),
            #[cfg(unix)]
            Occurrence::Stopped => self.session.stop()?,
            #[cfg(unix)]
            Occurrence::Continued => self.session.resume()?,
            // The terminal may have reflowed its text, even if it is back at the same size.
            Occurrence::Resized => self.session.forget_screen(),
            Occurrence::Input(event) => return self.obey(&event),
        }
        self.app.resize(self.session.size());
        Ok(None)
    }

    fn obey(&mut self, event: &Event) -> io::Result<Option<Ending>> {
        match self.app.handle(event) {
            None => {}
            Some(Request::Quit) => return Ok(Some(Ending::Quit)),
            Some(Request::Interrupt) => return Ok(Some(Ending::Interrupted)),
            Some(Request::Redraw) => self.session.forget_screen(),
            Some(Request::Suspend) => {
                let has_shell = self.session.suspend_job()?;
                if !has_shell {
                    (self.app).warn("There is no shell here to suspend to; q quits.");
                }
            }
        }
        Ok(None)
    }
}
