//! A program in a pseudo-terminal, with the screen that a user would see.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::os::fd::AsFd;
use std::path::Path;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_taxiscope");
/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(300);
const TICK: Duration = Duration::from_millis(20);

/// A command with a plain environment, whose state goes to `home`.
pub fn command(program: &str, args: &[&str], home: &Path) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(args);
    command.cwd(home);
    for name in ["NO_COLOR", "COLORTERM", "LC_ALL", "LC_CTYPE", "ENV"] {
        command.env_remove(name);
    }
    command.env("TERM", "xterm-256color");
    command.env("LANG", "C.UTF-8");
    command.env("HOME", home);
    command.env("XDG_STATE_HOME", home);
    command
}

pub struct Terminal {
    /// `None` after a hang-up.
    line: Option<(Box<dyn MasterPty + Send>, std::fs::File)>,
    child: Box<dyn Child + Send + Sync>,
    parser: vt100::Parser,
    /// Everything that the program has sent.
    pub bytes: Vec<u8>,
    /// Whether it answers when asked for its status, and so shows that the line is fast.
    pub answers: bool,
}

impl Terminal {
    pub fn start(command: CommandBuilder, (columns, rows): (u16, u16)) -> Self {
        let pair = native_pty_system()
            .openpty(size(columns, rows))
            .expect("a terminal opens");
        let child = pair
            .slave
            .spawn_command(command)
            .expect("the program starts");
        // The crate's own reader can be neither polled nor closed while a thread is reading it.
        let descriptor = pair.master.as_raw_fd().expect("a Unix terminal");
        #[allow(
            unsafe_code,
            reason = "the master, which owns the descriptor, outlives this borrow"
        )]
        let borrowed = unsafe { std::os::fd::BorrowedFd::borrow_raw(descriptor) };
        let file = borrowed
            .try_clone_to_owned()
            .expect("a descriptor is free")
            .into();
        Self {
            line: Some((pair.master, file)),
            child,
            parser: vt100::Parser::new(cells(rows), cells(columns), 0),
            bytes: Vec::new(),
            answers: false,
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn text(&self) -> String {
        self.screen().contents()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        let (_, file) = self.line.as_mut().expect("the line is up");
        file.write_all(keys.as_bytes()).expect("the keys go");
        self
    }

    /// Takes in what arrives within `time`, and returns how many bytes that was.
    pub fn read(&mut self, time: Duration) -> usize {
        let Some((_, file)) = &mut self.line else {
            std::thread::sleep(time);
            return 0;
        };
        let timeout = Timespec::try_from(time).expect("a short time");
        let descriptor = file.as_fd();
        if poll(
            &mut [PollFd::new(&descriptor, PollFlags::IN)],
            Some(&timeout),
        ) != Ok(1)
        {
            return 0;
        }
        let mut chunk = [0; 1 << 16];
        let count = file.read(&mut chunk).unwrap_or(0);
        self.parser.process(&chunk[..count]);
        self.bytes.extend(&chunk[..count]);
        if self.answers && chunk[..count].windows(4).any(|it| it == b"\x1b[5n") {
            self.press("\x1b[0n");
        }
        count
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let began = Instant::now();
        while !holds(self) {
            assert!(
                began.elapsed() < PATIENCE,
                "never saw {what}:\n{}",
                self.text()
            );
            self.read(TICK);
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(text, |terminal| terminal.text().contains(text))
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        let (master, _) = self.line.as_ref().expect("the line is up");
        self.parser
            .screen_mut()
            .set_size(cells(rows), cells(columns));
        master.resize(size(columns, rows)).expect("it resizes");
        self
    }

    /// Whether the terminal echoes and edits lines, as a shell expects to find it.
    pub fn is_cooked(&self) -> bool {
        let (_, file) = self.line.as_ref().expect("the line is up");
        let modes = rustix::termios::tcgetattr(file)
            .expect("a terminal")
            .local_modes;
        modes.contains(rustix::termios::LocalModes::ECHO | rustix::termios::LocalModes::ICANON)
    }

    pub fn pid(&self) -> u32 {
        self.child.process_id().expect("a process")
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        let pid = Pid::from_raw(self.pid() as i32).expect("a process");
        kill_process(pid, signal).expect("the signal goes");
        self
    }

    pub fn hang_up(&mut self) -> &mut Self {
        self.line = None;
        self
    }

    #[track_caller]
    pub fn status(&mut self) -> u32 {
        self.until("the end", |it| {
            it.child.try_wait().is_ok_and(|status| status.is_some())
        });
        while self.read(TICK) > 0 {}
        self.child.wait().expect("it has ended").exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.signal(Signal::KILL);
            let _ = self.child.wait();
        }
    }
}

/// How often the threads of a process have left a processor; it stands still while they sleep.
#[cfg(target_os = "linux")]
pub fn context_switches(pid: u32) -> u64 {
    let threads = std::fs::read_dir(format!("/proc/{pid}/task")).expect("the process runs");
    let status = |thread: std::fs::DirEntry| std::fs::read_to_string(thread.path().join("status"));
    let text: String = threads.flatten().flat_map(status).collect();
    let lines = text.lines().filter(|line| line.contains("ctxt_switches"));
    (lines.filter_map(|line| line.split_whitespace().last()?.parse::<u64>().ok())).sum()
}

fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).expect("a screen has cells")
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols,
        ..PtySize::default()
    }
}
