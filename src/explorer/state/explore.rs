//! The Explore view: one cursor for map and table.

use ratatui::layout::{Position, Rect};

use super::drawing::{NO_AREA_TO_EDIT, Pen};
use super::{App, Dialog, Layer};
use crate::explorer::case::{Case, result_at};
use crate::explorer::edit;
use crate::explorer::keys::Action;
use crate::explorer::layout::{ExplorePanels, SideTable, map_parts};
use crate::explorer::map::{self, Direction, Viewport};
use crate::report::layers::Subject;
use crate::scenario::{Area, FleetId, ZoneId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Map,
    Table,
}

pub struct Explore {
    pub cursor: ZoneId,
    /// The restricted fleet whose area is edited; `None` if the scenario has none.
    pub fleet: Option<FleetId>,
    pub layer: Layer,
    pub viewport: Viewport,
    /// Where the up and down keys move.
    pub pane: Pane,
    pub side_table: SideTable,
    pub pen: Option<Pen>,
    /// Where the mouse last was, while a button is held on the map.
    pub(super) dragged_from: Option<Position>,
    /// The zones that `/` found last.
    pub(super) matches: Vec<ZoneId>,
}

impl Explore {
    pub(super) fn new(case: &Case) -> Self {
        let scenario = case.scenario();
        let in_market = case.design.areas().map(|(fleet, _)| fleet).next();
        let fleet = in_market.or_else(|| scenario.restricted_fleets().next());
        Self {
            cursor: edit::first_cursor(&case.design, fleet, scenario),
            fleet,
            layer: Layer::AREAS,
            viewport: Viewport::default(),
            pane: Pane::Map,
            side_table: SideTable::Zones,
            pen: None,
            dragged_from: None,
            matches: Vec::new(),
        }
    }
}

impl App {
    pub fn explore_panels(&self) -> ExplorePanels {
        ExplorePanels::new(
            self.size,
            &self.geometry,
            self.scenario(),
            self.explore.side_table,
        )
    }

    /// The design being edited, with the latest figures, which trail it until it is solved.
    pub fn subject(&self) -> Subject<'_> {
        Subject {
            scenario: self.scenario(),
            design: &self.case().design,
            solved: self.shown_day().map(|day| &**result_at(day, self.time)),
            reference: self.solution_at(&self.baseline.case, self.time),
            fleet: self.explore.fleet,
        }
    }

    pub fn edited_area(&self) -> Option<&Area> {
        self.case().design.area(self.explore.fleet?)
    }

    pub(super) fn act_in_explore(&mut self, action: Action) {
        let is_in_table = self.explore.pane == Pane::Table;
        match action {
            Action::Move(Direction::Up) if is_in_table => self.move_rows(-1),
            Action::Move(Direction::Down) if is_in_table => self.move_rows(1),
            Action::Move(direction) => {
                let cursor = self.explore.cursor;
                self.point_at(self.geometry.beside(cursor, direction).unwrap_or(cursor));
            }
            Action::Jump(rows) => self.move_rows(rows),
            Action::SwitchPane => {
                self.explore.pane = if is_in_table { Pane::Map } else { Pane::Table };
                self.explore.side_table = SideTable::Zones;
            }
            Action::NextTable => self.next_side_table(),
            Action::Sort | Action::ReverseSort => self.sort(action == Action::ReverseSort),
            Action::Open => self.dialog = Some(Dialog::Zone),
            Action::Toggle if self.explore.fleet.is_none() => self.warn(NO_AREA_TO_EDIT),
            Action::Toggle => self.take_or_drop(&[self.explore.cursor], None),
            Action::Remove => self.leave_fleet_out(),
            Action::Draw(tool) => self.use_tool(tool),
            _ => {}
        }
        if matches!(action, Action::Move(_) | Action::Jump(_)) {
            self.follow_pen();
        }
    }

    pub(super) fn point_at(&mut self, zone: ZoneId) {
        self.explore.cursor = zone;
        let picture = self.picture();
        self.explore.viewport.follow(&self.geometry, picture, zone);
    }

    pub(super) fn move_viewport(&mut self, action: Action) {
        let picture = self.picture();
        let Explore {
            viewport, cursor, ..
        } = &mut self.explore;
        match action {
            Action::ZoomIn => viewport.zoom_in(&self.geometry, picture, *cursor),
            Action::ZoomOut => viewport.zoom_out(),
            Action::Pan(_) if !viewport.is_zoomed() => {
                self.tell("The whole city is in view; + zooms in.");
            }
            Action::Pan(direction) => viewport.pan(&self.geometry, picture, direction),
            _ => *viewport = Viewport::default(),
        }
    }

    pub(super) fn zone_on_map(&self, position: Position) -> Option<ZoneId> {
        let (city, viewport) = (&self.scenario().city, self.explore.viewport);
        map::zone_at(city, &self.geometry, viewport, self.picture(), position)
    }

    /// Brings forward the next table that is not on screen.
    fn next_side_table(&mut self) {
        let (mut tables, panels) = (SideTable::all_of(self.scenario()), self.explore_panels());
        let now = tables.iter().position(|&it| it == self.explore.side_table);
        tables.rotate_left(now.unwrap_or(0));
        match tables.iter().find(|&&it| panels.place_of(it).is_empty()) {
            Some(&hidden) => (self.explore.side_table, self.explore.pane) = (hidden, Pane::Map),
            None if tables.len() == 1 => self.tell("This scenario has neither groups nor periods."),
            None => self.tell("Every table is on screen."),
        }
    }

    fn picture(&self) -> Rect {
        map_parts(self.explore_panels().map).0
    }
}
