//! The explorer without a terminal or threads: keys go in, jobs run at once, frames come out.

mod asking;
mod comparing;
mod drawing;
mod editing;
mod looks;
mod maps;
#[cfg(unix)]
mod panics;
mod picture;
mod random_keys;
mod screens;
mod searching;
mod telling;
mod town;

use std::collections::VecDeque;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Size;

use super::opening::Opening;
use super::state::{App, Dialog};
use super::theme::{Colours, Theme};
use super::views;
use super::worker::{Job, Queue};
use crate::formats::ScenarioSource;
use crate::report::text;

const PLAIN: Theme = Theme {
    colours: Colours::None,
    ascii: false,
};

struct Driver {
    app: App,
    waiting: VecDeque<Job>,
    /// Of its saved state.
    home: tempfile::TempDir,
    folder: Option<tempfile::TempDir>,
    /// They take a dozen solves, so only the tests of them do.
    runs_checks: bool,
}

impl Driver {
    fn open(scenario: &str) -> Self {
        let mut driver = Self::unsolved(scenario);
        driver.settle();
        driver
    }

    fn town() -> Self {
        let (folder, path) = town::written(&town::scenario());
        let mut driver = Self::open(path.to_str().unwrap());
        driver.folder = Some(folder);
        driver
    }

    /// A file in the town's folder.
    fn path(&self, name: &str) -> String {
        self.folder
            .as_ref()
            .unwrap()
            .path()
            .join(name)
            .display()
            .to_string()
    }

    fn unsolved(scenario: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let opening =
            Opening::of(ScenarioSource::open(scenario).unwrap(), Some(home.path())).unwrap();
        let app = App::new(opening, PLAIN, Size::new(80, 24), Some(home.path().into()));
        Self {
            app,
            waiting: VecDeque::new(),
            home,
            folder: None,
            runs_checks: false,
        }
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

    /// Moves down the open form to the field with this label.
    fn go_to(&mut self, label: &str) -> &mut Self {
        let Some(Dialog::Form(form)) = &self.app.dialog else {
            panic!("no form is open")
        };
        let row = form.fields.iter().position(|it| it.label == label).unwrap();
        (form.row..row).for_each(|_| self.press_only('↓'));
        self
    }

    fn waits_for_a_solve(&self) -> bool {
        self.waiting.iter().any(|job| job.queue == Queue::Edit)
    }

    fn settle(&mut self) {
        while self.run_one_job() {}
    }

    fn run_one_job(&mut self) -> bool {
        self.waiting.extend(self.app.take_jobs());
        let Some(job) = self.waiting.pop_front() else {
            return false;
        };
        if job.queue != Queue::Checks || self.runs_checks {
            job.run(&|| {});
        }
        self.app.receive();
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

    /// However the text is wrapped.
    #[track_caller]
    fn shows_in_words(&mut self, text: &str) -> &mut Self {
        let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "");
        let screen = self.screen();
        assert!(
            letters(&screen).contains(&letters(text)),
            "no {text:?} in\n{screen}"
        );
        self
    }

    #[track_caller]
    fn cuts_no_number(&self) {
        let screen = self.screen();
        let is_cut = |word: &str| {
            let before = word
                .split_once('…')
                .map(|it| it.0.trim_start_matches(['│', '▸']));
            before.is_some_and(|it| {
                it.contains(char::is_numeric) && it.chars().all(|c| "0123456789,.+-~".contains(c))
            })
        };
        assert!(!screen.split_whitespace().any(is_cut), "{screen}");
    }

    /// The ids of the selected fleet's zones, as `1, 4-9`.
    fn area(&self) -> String {
        let zones = self
            .app
            .edited_area()
            .into_iter()
            .flat_map(|area| area.iter());
        crate::report::names::zone_ids(&self.app.scenario().city, zones)
    }

    /// The design being edited, as `A: zones 1, 2`.
    fn design(&self) -> String {
        crate::report::names::design(self.app.scenario(), &self.app.case().design, 99)
    }
}
