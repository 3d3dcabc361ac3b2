//! Everything that the explorer knows. Input and replies change it and leave jobs to be run; it
//! waits for nothing itself.

mod charts;
mod checks;
mod compare;
mod curve;
mod dialog;
mod drawing;
mod editor;
mod escape;
mod estimates;
mod explore;
mod field;
mod finder;
mod fleets;
mod form;
mod input;
mod keeping;
mod layer;
mod limits;
mod mouse;
mod palette;
mod parameters;
mod periods;
mod picker;
mod plan;
mod ranges;
mod run;
mod save_scenario;
mod saving;
mod scenarios;
mod search;
mod search_form;
mod seen;
mod sheet;
mod solutions;
mod suggestions;
mod sweep;
mod table;
mod trade_off;
mod what_if;
mod words;
mod work;
mod writing;

use std::path::PathBuf;

use ratatui::layout::Size;

pub use compare::Page;
pub use curve::{Curve, CurvePoint};
pub use dialog::{Dialog, Finder};
pub use drawing::{Draft, NO_AREA_TO_EDIT};
pub use escape::BeforeEscape;
pub use explore::Pane;
pub use field::{Field, Value};
pub use form::Form;

pub use layer::Layer;
pub use picker::Picker;
pub use plan::PlanRun;
pub use ranges::Ranges;
pub use run::{Pick, Run};
pub use seen::Point;
pub use sheet::Sheet;
pub use sweep::Sweep;
pub use table::Sort;
pub use trade_off::Chart;
pub use words::zone_in_words;

use super::case::{Case, NamedCase, TimeOfDay};
use super::design_list::DesignList;
use super::keys::View;
use super::layout::Screen;
use super::map::Geometry;
use super::opening::{Opening, Workspace};
use super::theme::Theme;
use super::worker::Jobs;
use crate::scenario::{ClassId, Scenario};
use crate::search::{Constraints, Task};
use crate::study::Limits;

/// What only the owner of the terminal can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Interrupt,
    Suspend,
    Redraw,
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

impl Notice {
    fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            tone: Tone::Plain,
        }
    }

    fn warning(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            tone: Tone::Warning,
        }
    }
}

pub struct App {
    pub theme: Theme,
    pub size: Size,
    pub view: View,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub geometry: Geometry,
    pub designs: DesignList,
    pub editor: editor::Editor,
    /// `None` while every area of the design being edited is whole.
    pub draft: Option<Draft>,
    pub baseline: NamedCase,
    /// The user chose the baseline, so a plan is measured against that and not against `today`.
    pub is_pinned: bool,
    pub today: NamedCase,
    pub estimates: estimates::Estimates,
    checks: checks::Checks,
    pub time: TimeOfDay,
    /// The riders that maps and zones tell of; `None` for all.
    pub class: Option<String>,
    pub solutions: solutions::Solutions,
    pub explore: explore::Explore,
    pub table_order: table::TableOrder,
    pub what_if: Option<what_if::WhatIf>,
    pub searches: search::Searches,
    pub compare: compare::Compare,
    pub seen: seen::SeenDesigns,
    pub trade_off: trade_off::TradeOff,
    pub sweep: Option<Sweep>,
    pub plan: Option<PlanRun>,
    pub ranges: Option<ranges::Ranges>,
    /// Those on coverage, which the forms of plans and searches share.
    limits: Limits,
    /// As it was last filled in.
    brief_form: Option<Form>,
    pub saving: saving::Saving,
    awaited: Vec<work::Awaited>,
    /// The case that `draft` and the selected fleet were worked out for.
    followed: Case,
    jobs: Jobs,
}

impl App {
    pub fn new(opening: Opening, theme: Theme, size: Size, state_home: Option<PathBuf>) -> Self {
        let mut editor = editor::Editor::new(opening.opened.clone());
        let mut baseline = opening.opened;
        let (mut welcome, mut time, mut is_pinned) = (None, None, false);
        if let Some(draft) = opening.resumed {
            if draft.editing.case != baseline.case {
                let first = &baseline.name;
                welcome = Some(format!("Back where you left off; u returns to {first}."));
            }
            editor.replace(draft.editing);
            (baseline, time, is_pinned) = (draft.baseline, draft.time, draft.is_pinned);
        }
        let workspace = Workspace {
            editing: editor.current().clone(),
            baseline: baseline.clone(),
            is_pinned,
            time,
        };
        let mut app = Self {
            theme,
            size,
            view: View::Explore,
            dialog: None,
            notice: None,
            explore: explore::Explore::new(editor.case()),
            table_order: table::TableOrder::new(editor.case().scenario()),
            time,
            draft: Draft::of(editor.case(), None),
            followed: editor.case().clone(),
            saving: saving::Saving::new(opening.store, state_home, workspace),
            compare: compare::Compare::new(&opening.designs, &baseline, &opening.today),
            geometry: opening.geometry,
            designs: opening.designs,
            editor,
            baseline,
            solutions: solutions::Solutions::default(),
            what_if: None,
            checks: checks::Checks::default(),
            estimates: estimates::Estimates::default(),
            searches: search::Searches::default(),
            seen: seen::SeenDesigns::default(),
            trade_off: trade_off::TradeOff::default(),
            sweep: None,
            plan: None,
            ranges: None,
            limits: Limits::default(),
            brief_form: None,
            class: None,
            awaited: Vec::new(),
            jobs: Jobs::default(),
            is_pinned,
            today: opening.today,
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
        let is_intact =
            (self.designs.get(name)).is_some_and(|entry| entry.case.as_ref() == Ok(case));
        if is_intact || *self.editor.current() == self.baseline {
            return name.clone();
        }
        (self.designs.name_of(case)).map_or_else(|| format!("{name}*"), String::from)
    }

    /// The design that the view in front is showing, which `s`, `w`, `B` and Enter act on.
    pub fn on_screen(&self) -> NamedCase {
        let shown = match self.view {
            View::Explore => None,
            View::Search => self.searches.run.as_ref().and_then(Run::picked_case),
            View::Compare => compare::at_cursor(self),
            View::TradeOff => trade_off::picked(self),
        };
        shown.unwrap_or_else(|| self.editor.current().clone())
    }

    /// The same, unless it is a draft; then the user is told what it lacks.
    fn whole_on_screen(&mut self) -> Option<NamedCase> {
        if plan::is_awaited(self) {
            return None;
        }
        let named = self.on_screen();
        if named.case.is_whole() {
            return Some(named);
        }
        let fault = self.draft_in_words().filter(|_| named.case == *self.case());
        self.warn(
            fault.unwrap_or_else(|| "That is a draft; Enter opens it, to be finished.".into()),
        );
        None
    }

    /// Brings up to date what depends on the design being edited.
    fn follow_editor(&mut self) {
        if self.followed == *self.case() {
            return;
        }
        let now = self.case().clone();
        let before = std::mem::replace(&mut self.followed, now);
        if before.variant != self.case().variant {
            self.explore.pen = None;
            fleets::follow(self, before.scenario());
        }
        self.draft = Draft::of(self.case(), self.explore.fleet);
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::plain(text));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::warning(text));
    }

    fn switch_to(&mut self, opening: Opening) {
        self.save_workspace();
        let fresh = Self::new(opening, self.theme, self.size, self.saving.home.take());
        let earlier = std::mem::replace(self, fresh);
        (self.jobs, self.awaited) = (earlier.jobs, earlier.awaited);
        self.saving.succeed(earlier.saving);
    }

    pub fn screen(&self) -> Screen {
        Screen::new(self.size, !self.warnings().is_empty())
    }

    pub fn class(&self) -> Option<ClassId> {
        self.scenario().find_class(self.class.as_ref()?).ok()
    }

    /// Why the figures on screen may mislead.
    pub fn warnings(&self) -> Vec<&String> {
        Vec::from_iter(
            self.case()
                .variant
                .warnings()
                .iter()
                .chain(self.checks.doubts()),
        )
    }

    /// The limits that tables mark.
    pub fn coverage_limits(&self) -> Constraints {
        self.limits
            .resolve(self.scenario(), &Task::default())
            .unwrap_or_default()
    }

    fn chart_in_front(&self) -> Option<Chart> {
        (self.view == View::TradeOff).then_some(self.trade_off.chart)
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
