//! The Explore view: one cursor for map and table, and the edits made at it.

use ratatui::layout::{Position, Rect};

use super::{App, Dialog, Layer, Subject};
use crate::explorer::case::Case;
use crate::explorer::edit::{self, Refusal};
use crate::explorer::keys::Action;
use crate::explorer::layout::{ExplorePanels, map_parts};
use crate::explorer::map::{self, Direction, Viewport};
use crate::report::{names, number};
use crate::scenario::{Area, City, FleetId, ZoneId};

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
}

impl Explore {
    pub(super) fn new(case: &Case) -> Self {
        let scenario = case.scenario();
        let in_market = case.design.areas().map(|(fleet, _)| fleet).next();
        let fleet = in_market.or_else(|| scenario.restricted_fleets().next());
        Self {
            cursor: edit::inviting_zone(&case.design, fleet, scenario),
            fleet,
            layer: Layer::default(),
            viewport: Viewport::default(),
            pane: Pane::Map,
        }
    }
}

impl App {
    pub fn explore_panels(&self) -> ExplorePanels {
        ExplorePanels::new(self.size, &self.atlas, self.scenario())
    }

    /// The design being edited, with the latest figures, which trail it while it is being solved.
    pub fn subject(&self) -> Subject<'_> {
        Subject {
            case: self.case(),
            solved: self.solutions.shown.as_ref().map(|(_, solved)| &**solved),
            reference: self.baseline_solution(),
        }
    }

    pub fn edited_area(&self) -> Option<&Area> {
        self.case().design.area(self.explore.fleet?)
    }

    pub(super) fn act_in_explore(&mut self, action: Action) {
        match action {
            Action::Move(Direction::Up) if self.explore.pane == Pane::Table => self.move_rows(-1),
            Action::Move(Direction::Down) if self.explore.pane == Pane::Table => self.move_rows(1),
            Action::Move(direction) => {
                let cursor = self.explore.cursor;
                self.point_at(self.atlas.beside(cursor, direction).unwrap_or(cursor));
            }
            Action::Jump(rows) => self.move_rows(rows),
            Action::SwitchPane => {
                self.explore.pane = match self.explore.pane {
                    Pane::Map => Pane::Table,
                    Pane::Table => Pane::Map,
                };
            }
            Action::Sort | Action::ReverseSort => self.sort(action == Action::ReverseSort),
            Action::Open => self.dialog = Some(Dialog::Zone),
            Action::Toggle | Action::WholeCity | Action::Remove => match self.explore.fleet {
                Some(fleet) => self.edit(action, fleet),
                None => {
                    self.warn("Every fleet here may work anywhere, so there is no area to edit.")
                }
            },
            _ => {}
        }
    }

    pub(super) fn point_at(&mut self, zone: ZoneId) {
        self.explore.cursor = zone;
        let picture = self.picture();
        self.explore.viewport.follow(&self.atlas, picture, zone);
    }

    pub(super) fn move_viewport(&mut self, action: Action) {
        let picture = self.picture();
        let Explore {
            viewport, cursor, ..
        } = &mut self.explore;
        match action {
            Action::ZoomIn => viewport.zoom_in(&self.atlas, picture, *cursor),
            Action::ZoomOut => viewport.zoom_out(),
            Action::Pan(_) if !viewport.is_zoomed() => {
                self.tell("The whole city is in view; + zooms in.");
            }
            Action::Pan(direction) => viewport.pan(&self.atlas, picture, direction),
            _ => *viewport = Viewport::default(),
        }
    }

    pub(super) fn zone_on_map(&self, position: Position) -> Option<ZoneId> {
        let (city, viewport) = (&self.scenario().city, self.explore.viewport);
        map::zone_at(city, &self.atlas, viewport, self.picture(), position)
    }

    pub(super) fn next_fleet(&mut self) {
        let scenario = self.scenario();
        let later = |fleet: &FleetId| Some(*fleet) > self.explore.fleet;
        let next = scenario.restricted_fleets().find(later);
        let Some(next) = next.or_else(|| scenario.restricted_fleets().next()) else {
            return self.tell("Every fleet here may work anywhere.");
        };
        let name = &scenario.fleet(next).name;
        self.tell(if Some(next) == self.explore.fleet {
            format!("Fleet {name} is the only one with a service area to design.")
        } else {
            format!("Editing the area of fleet {name}.")
        });
        self.explore.fleet = Some(next);
    }

    fn picture(&self) -> Rect {
        map_parts(self.explore_panels().map).0
    }

    fn edit(&mut self, action: Action, fleet: FleetId) {
        let Case { world, design } = self.case().clone();
        let (city, cursor) = (&world.scenario.city, self.explore.cursor);
        let name = &world.scenario.fleet(fleet).name;
        let taxis = number::whole(world.scenario.fleet(fleet).size);
        let zone = zone_in_words(city, cursor);
        let edited = match action {
            Action::Remove => Ok(design.without(fleet)),
            Action::WholeCity => Ok(design.with_area(fleet, Area::all(city))),
            _ => edit::toggle(&design, fleet, cursor, city),
        };
        let edited = match edited {
            Ok(edited) => edited,
            Err(refusal) => return self.warn(self.explain(&refusal)),
        };
        if let Err(error) = edited.check(&world.scenario) {
            return self.warn(format!("Not changed: {error}."));
        }
        self.tell(match (design.area(fleet), edited.area(fleet)) {
            (None, None) => format!("Fleet {name} is not in the market; space starts its area."),
            (None, Some(_)) => format!("Fleet {name} enters the market, which adds {taxis} taxis."),
            (Some(_), None) => format!("Fleet {name} leaves the market with its {taxis} taxis."),
            _ if action == Action::WholeCity => format!("Fleet {name} has the whole city."),
            (_, Some(area)) if area.contains(cursor) => {
                format!("Added {zone} to fleet {name}; u undoes it.")
            }
            _ => format!("Removed {zone} from fleet {name}; u undoes it."),
        });
        self.editor.set_design(edited);
    }

    pub fn explain(&self, refusal: &Refusal) -> String {
        let city = &self.scenario().city;
        let zone = zone_in_words(city, self.explore.cursor);
        match refusal {
            Refusal::Apart => {
                format!("Adding {zone} would split the area: no road joins them both ways.")
            }
            Refusal::CutsOff(zones) => {
                let stranded = match zones[..] {
                    [alone] => names::zone(city, alone),
                    _ => names::area(city, &Area::of(city, zones.iter().copied()), 30),
                };
                format!("Removing {zone} would split the area: it cuts off {stranded}.")
            }
        }
    }
}

/// `Hyde Park`, or `zone 41` where there is no name.
pub fn zone_in_words(city: &City, zone: ZoneId) -> String {
    match &*city.zone(zone).name {
        "" => format!("zone {}", city.zone(zone).id),
        name => name.into(),
    }
}
