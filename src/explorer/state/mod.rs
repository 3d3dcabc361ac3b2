//! Everything that the explorer knows. Input and replies change it and leave jobs to be run; it
//! waits for nothing itself.

mod compare;
mod dialog;
mod editor;
mod escape;
mod explore;
mod form;
mod input;
mod keeping;
mod layer;
mod met;
mod parameters;
mod plan;
mod run;
mod search;
mod search_form;
mod sweep;
mod table;
mod trade_off;
mod what_if;

use std::path::PathBuf;

use ratatui::layout::Size;

use compare::Compare;
pub use dialog::{Dialog, Finder, Picker};
pub use escape::BeforeEscape;
pub use explore::{Pane, zone_in_words};
pub use form::{Field, Form, Value};
pub use input::Request;
pub use layer::{Layer, Subject};
pub use met::Point;
pub use run::{Curve, Pick, Run};
pub use sweep::Sweep;
pub use table::Sort;
pub use trade_off::Chart;

use super::case::{Case, NamedCase};
use super::keys::View;
use super::map::Atlas;
use super::opening::Opening;
use super::shelf::Shelf;
use super::theme::Theme;
use super::worker::{Job, Lane};
use crate::scenario::Scenario;

/// How soon a change must reach the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    None,
    /// Progress, which can wait for the line.
    Paced,
    Now,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Warning,
}

/// Stays until the next key.
#[derive(Clone)]
pub struct Notice {
    pub text: String,
    pub tone: Tone,
}

pub struct App {
    pub theme: Theme,
    pub size: Size,
    pub view: View,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub atlas: Atlas,
    pub shelf: Shelf,
    pub editor: editor::Editor,
    pub baseline: NamedCase,
    pub solutions: plan::Solutions,
    pub explore: explore::Explore,
    pub table: table::Table,
    pub what_if: Option<what_if::WhatIf>,
    pub searches: search::Searches,
    pub compare: Compare,
    pub met: met::Met,
    pub trade_off: trade_off::TradeOff,
    pub sweep: Option<Sweep>,
    pub saving: keeping::Saving,
    /// The last form that was sent off, in case a worker objects to it.
    unconfirmed: Option<Dialog>,
    jobs: Vec<Job>,
}

impl App {
    pub fn new(opening: Opening, theme: Theme, size: Size, state_home: Option<PathBuf>) -> Self {
        let mut editor = editor::Editor::new(opening.opened.clone());
        let mut baseline = opening.opened;
        let mut welcome = None;
        if let Some(draft) = opening.resumed {
            if draft.editing.case != baseline.case {
                let first = &baseline.name;
                welcome = Some(format!("Back where you left off; u returns to {first}."));
            }
            editor.replace(draft.editing);
            baseline = draft.baseline;
        }
        let mut app = Self {
            theme,
            size,
            view: View::Explore,
            dialog: None,
            notice: None,
            explore: explore::Explore::new(editor.case()),
            table: table::Table::default(),
            saving: keeping::Saving::new(opening.store, state_home, editor.current(), &baseline),
            compare: Compare::new(&opening.shelf),
            atlas: opening.atlas,
            shelf: opening.shelf,
            editor,
            baseline,
            solutions: plan::Solutions::default(),
            what_if: None,
            searches: search::Searches::default(),
            met: met::Met::default(),
            trade_off: trade_off::TradeOff::default(),
            sweep: None,
            unconfirmed: None,
            jobs: Vec::new(),
        };
        match (opening.problems.as_slice(), welcome) {
            ([], None) => {}
            ([], Some(welcome)) => app.tell(welcome),
            (problems, _) => app.warn(problems.join("\n")),
        }
        app
    }

    /// The case being edited.
    pub fn case(&self) -> &Case {
        self.editor.case()
    }

    pub fn scenario(&self) -> &Scenario {
        self.case().scenario()
    }

    /// The name of the design being edited, with a star if it has been changed and not kept.
    pub fn title(&self) -> String {
        let NamedCase { name, case } = self.editor.current();
        let is_intact = (self.shelf.get(name)).is_some_and(|entry| entry.case.as_ref() == Ok(case));
        if is_intact || *self.editor.current() == self.baseline {
            return name.clone();
        }
        (self.shelf.name_of(case)).map_or_else(|| format!("{name}*"), String::from)
    }

    /// The design that the view in front is showing, which `s`, `w`, `B` and Enter act on.
    pub fn on_screen(&self) -> NamedCase {
        let shown = match self.view {
            View::Explore => None,
            View::Search => self.searches.run.as_ref().and_then(Run::picked_case),
            View::Compare => self.compared_at_cursor(),
            View::TradeOff => self.picked_point(),
        };
        shown.unwrap_or_else(|| self.editor.current().clone())
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            tone: Tone::Plain,
        });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            tone: Tone::Warning,
        });
    }

    fn switch_to(&mut self, opening: Opening) {
        let fresh = Self::new(opening, self.theme, self.size, self.saving.home.take());
        self.jobs = std::mem::replace(self, fresh).jobs;
        self.jobs.extend(Lane::COMPUTING.map(Job::Stop));
    }

    fn open_in_explore(&mut self, named: NamedCase) {
        if named.case != *self.case() {
            let name = &named.name;
            self.tell(format!("Editing {name}; u goes back to {}.", self.title()));
            self.editor.replace(named);
        }
        self.view = View::Explore;
    }
}

/// A position in a list of `len`, moved by `rows` and kept inside it.
fn moved(position: usize, rows: isize, len: usize) -> usize {
    (position.saturating_add_signed(rows)).min(len.saturating_sub(1))
}

/// Tells one search or sweep from those before it, whose replies may still be on their way.
fn next_id() -> u64 {
    static NEXT: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
    NEXT.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}
