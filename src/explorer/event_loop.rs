//! The main thread: blocks on one channel, updates the state, and draws only after a change.

use std::io;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crossterm::event::Event;

use super::Ending;
use super::state::{App, BeforeEscape, Request};
use super::terminal::{HANG_UP, Pacer, Session, TerminalEvent};
use super::views;
use super::worker::{Urgency, Workers};

/// How long messages that are already waiting may put off a frame that a key asked for.
const CATCH_UP: Duration = Duration::from_millis(4);

pub enum Message {
    Terminal(TerminalEvent),
    /// Some job has something for the state.
    Wake,
}

impl From<TerminalEvent> for Message {
    fn from(happened: TerminalEvent) -> Self {
        Self::Terminal(happened)
    }
}

/// A way of giving the terminal back. It waits for any answer that the terminal still owes.
#[derive(Clone, Copy)]
enum Leaving {
    End(Ending),
    Suspend,
    #[cfg(unix)]
    Stop,
}

pub struct EventLoop<'a> {
    app: &'a mut App,
    session: Session,
    workers: &'a mut Workers,
    pacer: Pacer,
    /// How soon the screen must catch up with the state.
    due: Urgency,
    /// What each Esc since the last other key changed, in case it was the start of a sequence.
    escapes: Vec<BeforeEscape>,
    leaving: Option<Leaving>,
}

impl<'a> EventLoop<'a> {
    pub fn new(app: &'a mut App, session: Session, workers: &'a mut Workers) -> Self {
        Self {
            app,
            session,
            workers,
            pacer: Pacer::new(Instant::now()),
            due: Urgency::Now,
            escapes: Vec::new(),
            leaving: None,
        }
    }

    pub fn run(mut self, messages: &Receiver<Message>) -> io::Result<Ending> {
        loop {
            (self.app.take_jobs().into_iter()).try_for_each(|job| self.workers.submit(job))?;
            let Ok(wait) = self.draw_if_due() else {
                return Ok(Ending::Signal(HANG_UP));
            };
            match self.leaving.take_if(|_| wait.is_zero()) {
                Some(Leaving::End(ending)) => return Ok(ending),
                Some(Leaving::Suspend) => self.suspend()?,
                #[cfg(unix)]
                Some(Leaving::Stop) => self.session.stop()?,
                None => self.take_messages(messages, wait)?,
            }
        }
    }

    /// Returns how long the loop may then sleep.
    fn draw_if_due(&mut self) -> io::Result<Duration> {
        let now = Instant::now();
        let wait = match (self.leaving, self.due) {
            (Some(Leaving::End(Ending::Signal(HANG_UP))), _) => return Ok(Duration::ZERO),
            (Some(_), _) => return Ok(self.pacer.wait_for_answer(now)),
            (None, Urgency::None) => return Ok(Duration::MAX),
            (None, Urgency::Paced) => self.pacer.wait_for_progress(now),
            (None, Urgency::Now) => self.pacer.wait_for_key(now),
        };
        if !wait.is_zero() {
            if self.due == Urgency::Now && self.session.may_be_asked() && self.pacer.ask(now) {
                self.session.ask_for_status()?;
            }
            return Ok(wait);
        }
        let bytes = self.session.show(views::draw(self.app))?;
        if bytes > 0 {
            self.pacer.sent(bytes, Instant::now());
        }
        self.due = Urgency::None;
        Ok(Duration::MAX)
    }

    fn take_messages(&mut self, messages: &Receiver<Message>, wait: Duration) -> io::Result<()> {
        let first = messages.recv_timeout(wait).ok();
        let began = Instant::now();
        for message in first.into_iter().chain(messages.try_iter()) {
            match message {
                Message::Wake => self.due = self.due.max(self.app.receive()),
                Message::Terminal(happened) => self.take(happened)?,
            }
            if self.leaving.is_some() || began.elapsed() > CATCH_UP {
                break;
            }
        }
        Ok(())
    }

    fn take(&mut self, happened: TerminalEvent) -> io::Result<()> {
        match happened {
            TerminalEvent::CaughtUp => {
                self.pacer.answered(Instant::now());
                return Ok(());
            }
            TerminalEvent::Ended(signal) => {
                self.leaving = Some(Leaving::End(Ending::Signal(signal)))
            }
            TerminalEvent::Panicked => return Err(io::Error::other("a thread panicked")),
            _ if matches!(self.leaving, Some(Leaving::End(_))) => {}
            TerminalEvent::Input(event) => self.obey(&event),
            TerminalEvent::Escape => self.escapes.push(self.app.escape()),
            TerminalEvent::EscapeTakenBack => {
                (self.escapes.pop().into_iter()).for_each(|before| self.app.undo_escape(before));
            }
            #[cfg(unix)]
            TerminalEvent::Stopped => self.leaving = Some(Leaving::Stop),
            #[cfg(unix)]
            TerminalEvent::Continued => {
                self.session.resume()?;
                self.app.resize(self.session.size());
            }
            TerminalEvent::Resized => {
                // The terminal may have reflowed its text, even if it is back at the same size.
                self.session.forget_screen();
                self.app.resize(self.session.size());
            }
        }
        self.due = Urgency::Now;
        Ok(())
    }

    fn obey(&mut self, event: &Event) {
        self.escapes.clear();
        match self.app.handle(event) {
            None => {}
            Some(Request::Quit) => self.leaving = Some(Leaving::End(Ending::Quit)),
            Some(Request::Interrupt) => self.leaving = Some(Leaving::End(Ending::Interrupted)),
            Some(Request::Redraw) => self.session.forget_screen(),
            Some(Request::Suspend) => self.leaving = Some(Leaving::Suspend),
        }
    }

    fn suspend(&mut self) -> io::Result<()> {
        if !self.session.suspend_job()? {
            (self.app).warn("There is no shell here to suspend to; q quits.");
        }
        Ok(())
    }
}
