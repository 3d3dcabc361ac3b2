//! The terminal while the explorer has it. Dropping the session gives it back.

use std::io::{self, Write};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::style::{Print, ResetColor};
use crossterm::terminal::{
    self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute};
use ratatui::buffer::Buffer;
use ratatui::layout::Size;

use super::painter::Painter;

/// Taken where the terminal does not know its size, as on a serial line.
const USUAL_SIZE: Size = Size::new(80, 24);
const LARGEST_SIZE: Size = Size::new(1000, 300);

pub struct Session {
    painter: Painter,
    mouse: bool,
    /// False while the shell has the terminal.
    is_ours: bool,
}

impl Session {
    pub fn start(mouse: bool) -> io::Result<Self> {
        let mut session = Self {
            painter: Painter::default(),
            mouse,
            is_ours: false,
        };
        session.enter()?;
        Ok(session)
    }

    pub fn size(&self) -> Size {
        match terminal::size() {
            Ok((width @ 1.., height @ 1..)) => Size::new(
                width.min(LARGEST_SIZE.width),
                height.min(LARGEST_SIZE.height),
            ),
            _ => USUAL_SIZE,
        }
    }

    /// Sends what differs from the last frame, and returns how many bytes that took.
    pub fn show(&mut self, frame: Buffer) -> io::Result<usize> {
        if !self.is_ours {
            return Ok(0);
        }
        let bytes = self.painter.paint(frame);
        let mut out = io::stdout().lock();
        out.write_all(bytes.as_bytes())?;
        out.flush()?;
        Ok(bytes.len())
    }

    /// Whether an answer to [`Self::ask_for_status`] would come to us, and be understood.
    pub fn may_be_asked(&self) -> bool {
        cfg!(unix) && self.is_ours
    }

    /// Asks in a way that every terminal since the VT100 knows, and does not wait for the answer.
    pub fn ask_for_status(&mut self) -> io::Result<()> {
        execute!(io::stdout(), Print("\x1b[5n"))
    }

    /// Makes the next frame a whole one, for when something else may have written to the screen.
    pub fn forget_screen(&mut self) {
        self.painter = Painter::default();
    }

    /// Takes the terminal again after the program was stopped, by whatever means.
    #[cfg(unix)]
    pub fn resume(&mut self) -> io::Result<()> {
        self.leave();
        self.enter()
    }

    /// Gives the terminal back and stops this process. Nothing is drawn until [`Self::resume`].
    #[cfg(unix)]
    pub fn stop(&mut self) -> io::Result<()> {
        self.leave();
        signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)
    }

    /// Ctrl-Z: stops the whole job, as the terminal would. False if no shell could continue it,
    /// as under `ssh -t host taxiscope`.
    pub fn suspend_job(&mut self) -> io::Result<bool> {
        #[cfg(unix)]
        if rustix::process::getsid(None).is_ok_and(|it| it != rustix::process::getpgrp()) {
            self.leave();
            rustix::process::kill_current_process_group(rustix::process::Signal::STOP)?;
            return Ok(true);
        }
        Ok(false)
    }

    fn enter(&mut self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        self.is_ours = true;
        self.forget_screen();
        let mut out = io::stdout();
        execute!(out, EnterAlternateScreen, DisableLineWrap, cursor::Hide)?;
        // Without it, pasted text would act as keys. Older Windows consoles refuse it.
        let _ = execute!(out, EnableBracketedPaste);
        if self.mouse {
            execute!(out, EnableMouseCapture)?;
            // Clicks and drags only: a report of every movement would crowd a slow line.
            #[cfg(unix)]
            execute!(out, Print("\x1b[?1003l\x1b[?1002h"))?;
        }
        Ok(())
    }

    /// Each part is tried whatever became of the others: the terminal may be dead.
    fn leave(&mut self) {
        if !std::mem::take(&mut self.is_ours) {
            return;
        }
        let mut out = io::stdout();
        if self.mouse {
            let _ = execute!(out, DisableMouseCapture);
        }
        let _ = execute!(out, DisableBracketedPaste);
        let _ = execute!(
            out,
            ResetColor,
            EnableLineWrap,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.leave();
    }
}
