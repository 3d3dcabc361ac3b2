//! The explorer without a terminal or threads: keys go in, jobs run at once, frames come out.

mod comparing;
mod editing;
mod maps;
#[cfg(unix)]
mod panics;
mod random_keys;
mod screens;
mod searching;

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Size;

use super::opening::Opening;
use super::state::App;
use super::theme::{Colours, Theme};
use super::views;
use super::worker::{Job, Reply};
use crate::equilibrium::Cancel;
use crate::formats::ScenarioSource;
use crate::report::text;

const PLAIN: Theme = Theme {
    colours: Colours::None,
    ascii: false,
};

struct Driver {
    app: App,
    waiting: VecDeque<Job>,
}

impl Driver {
    fn open(scenario: &str) -> Self {
        let mut driver = Self::unsolved(scenario);
        driver.settle();
        driver
    }

    fn unsolved(scenario: &str) -> Self {
        let opening = Opening::of(ScenarioSource::open(scenario).unwrap(), None).unwrap();
        let mut app = App::new(opening, PLAIN, Size::new(80, 24), None);
        app.saving.is_failing = false;
        let waiting = VecDeque::new();
        Self { app, waiting }
    }

    fn sized(mut self, width: u16, height: u16) -> Self {
        self.app.resize(Size::new(width, height));
        self
    }

    /// Each key, and then all the work that it asks for.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.press_only(key);
            self.settle();
        }
        self
    }

    fn press_only(&mut self, key: char) {
        let code = match key {
            '\r' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            '\x1b' => KeyCode::Esc,
            '←' => KeyCode::Left,
            '→' => KeyCode::Right,
            '↑' => KeyCode::Up,
            '↓' => KeyCode::Down,
            _ => KeyCode::Char(key),
        };
        self.app.handle(&Event::Key(match key {
            '\x12' => KeyEvent::new(KeyCode::Char('r'), KeyModifiers::CONTROL),
            _ => code.into(),
        }));
        self.waiting.extend(self.app.take_jobs());
    }

    fn settle(&mut self) {
        while self.run_one_job() {}
    }

    fn run_one_job(&mut self) -> bool {
        self.waiting.extend(self.app.take_jobs());
        let Some(job) = self.waiting.pop_front() else {
            return false;
        };
        let replies = Mutex::new(Vec::new());
        job.run(&Cancel::default(), &|reply| {
            replies.lock().unwrap().push(reply)
        });
        for reply in replies.into_inner().unwrap() {
            self.app.receive(untimed(reply));
        }
        self.waiting.extend(self.app.take_jobs());
        true
    }

    fn screen(&self) -> String {
        let frame = views::draw(&self.app);
        let mut screen = String::new();
        for row in frame.area.rows() {
            let mut line = String::new();
            for cell in row.positions() {
                if text::width(&line) <= cell.x.into() {
                    line.push_str(frame[cell].symbol());
                }
            }
            screen.extend([line.trim_end(), "\n"]);
        }
        screen
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    /// The design being edited, as `A: zones 1, 2`.
    fn design(&self) -> String {
        crate::report::names::design(self.app.scenario(), &self.app.case().design, 99)
    }
}

fn untimed(mut reply: Reply) -> Reply {
    match &mut reply {
        Reply::Solved(_, solved) => Arc::make_mut(solved).solve_seconds = 0.001,
        Reply::Advanced(_, Ok(steps)) => steps.events.iter_mut().for_each(|it| it.seconds = 0.001),
        _ => {}
    }
    reply
}
