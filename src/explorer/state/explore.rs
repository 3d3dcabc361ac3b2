//! The Explore view: one cursor for map and table.

use ratatui::layout::{Position, Rect};

use super::drawing::{NO_AREA_TO_EDIT, Pen};
use super::{App, Dialog, Layer, drawing, table};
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
            self.screen().body,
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
            solved: self
                .solutions
                .latest(self.case())
                .map(|day| &**result_at(day, self.time)),
            reference: self.solutions.at(&self.baseline.case, self.time),
            fleet: self.explore.fleet,
            class: self.class(),
        }
    }

    pub fn edited_area(&self) -> Option<&Area> {
        self.case().design.area(self.explore.fleet?)
    }
}

pub fn act(app: &mut App, action: Action) {
    let is_in_table = app.explore.pane == Pane::Table;
    match action {
        Action::Move(Direction::Up) if is_in_table => table::move_rows(app, -1),
        Action::Move(Direction::Down) if is_in_table => table::move_rows(app, 1),
        Action::Move(direction) => {
            let cursor = app.explore.cursor;
            point_at(
                app,
                app.geometry.beside(cursor, direction).unwrap_or(cursor),
            );
        }
        Action::Jump(rows) => table::move_rows(app, rows),
        Action::SwitchPane => {
            app.explore.pane = if is_in_table { Pane::Map } else { Pane::Table };
            app.explore.side_table = SideTable::Zones;
        }
        Action::NextTable => next_side_table(app),
        Action::Sort | Action::ReverseSort => table::sort(app, action == Action::ReverseSort),
        Action::Open => app.dialog = Some(Dialog::Zone),
        Action::Toggle if app.explore.fleet.is_none() => app.warn(NO_AREA_TO_EDIT),
        Action::Toggle => drawing::take_or_drop(app, &[app.explore.cursor], None),
        Action::Remove => drawing::leave_fleet_out(app),
        Action::Draw(tool) => drawing::use_tool(app, tool),
        _ => {}
    }
    if matches!(action, Action::Move(_) | Action::Jump(_)) {
        drawing::follow_pen(app);
    }
}

pub fn point_at(app: &mut App, zone: ZoneId) {
    app.explore.cursor = zone;
    let picture = picture(app);
    app.explore.viewport.follow(&app.geometry, picture, zone);
}

pub fn move_viewport(app: &mut App, action: Action) {
    let picture = picture(app);
    let Explore {
        viewport, cursor, ..
    } = &mut app.explore;
    match action {
        Action::ZoomIn => viewport.zoom_in(&app.geometry, picture, *cursor),
        Action::ZoomOut => viewport.zoom_out(),
        Action::Pan(_) if !viewport.is_zoomed() => {
            app.tell("The whole city is in view; + zooms in.");
        }
        Action::Pan(direction) => viewport.pan(&app.geometry, picture, direction),
        _ => *viewport = Viewport::default(),
    }
}

pub fn zone_on_map(app: &App, position: Position) -> Option<ZoneId> {
    let (city, viewport) = (&app.scenario().city, app.explore.viewport);
    map::zone_at(city, &app.geometry, viewport, picture(app), position)
}

/// Brings forward the next table that is not on screen.
fn next_side_table(app: &mut App) {
    let (mut tables, panels) = (SideTable::all_of(app.scenario()), app.explore_panels());
    let now = tables.iter().position(|&it| it == app.explore.side_table);
    tables.rotate_left(now.unwrap_or(0));
    match tables.iter().find(|&&it| panels.place_of(it).is_empty()) {
        Some(&hidden) => (app.explore.side_table, app.explore.pane) = (hidden, Pane::Map),
        None if tables.len() == 1 => app.tell("This scenario has neither groups nor periods."),
        None => app.tell("Every table is on screen."),
    }
}

fn picture(app: &App) -> Rect {
    map_parts(app.explore_panels().map).0
}
