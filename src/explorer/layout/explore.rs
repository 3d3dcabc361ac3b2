//! The panels of the Explore view, of which a larger screen shows more at once.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::cut::{cut_bottom, cut_top, inside};
use super::frame::{map_and_side, map_height};
use crate::explorer::map::Geometry;
use crate::scenario::{Scenario, Segment};

/// A table's border and headings.
const FRAME: u16 = 3;
/// The welfare panel with every measure and a chart.
const WHOLE_WELFARE: u16 = 19;
/// The least that the table of zones and the welfare panel keep, where there is room for more.
const FULL_TABLE: u16 = 12 + FRAME;
const FULL_WELFARE: u16 = 9;
const LEAST_INSET: u16 = 16;

/// The tables that take turns where there is no room for all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SideTable {
    #[default]
    Zones,
    Groups,
    Day,
}

impl SideTable {
    pub fn name(self) -> &'static str {
        match self {
            Self::Zones => "zones",
            Self::Groups => "groups",
            Self::Day => "day",
        }
    }
    pub fn all_of(scenario: &Scenario) -> Vec<Self> {
        let groups = Segment::parts(scenario).next().map(|_| Self::Groups);
        let day = (scenario.periods.len() > 1).then_some(Self::Day);
        [Some(Self::Zones), groups, day]
            .into_iter()
            .flatten()
            .collect()
    }
}

/// A panel that has no room is empty.
#[derive(Default)]
pub struct ExplorePanels {
    /// The question, or what the last edit did.
    pub story: Rect,
    pub map: Rect,
    pub table: Rect,
    pub groups: Rect,
    pub day: Rect,
    pub welfare: Rect,
    pub fleets: Rect,
    pub zone: Rect,
    /// A second map.
    pub inset: Rect,
    /// All that lies beside the map.
    pub side: Rect,
}

/// The height at which each panel shows all that it has; 0 for one that the scenario lacks.
struct Heights {
    table: u16,
    groups: u16,
    day: u16,
    fleets: u16,
    zone: u16,
}

impl ExplorePanels {
    pub fn new(mut body: Rect, geometry: &Geometry, scenario: &Scenario, front: SideTable) -> Self {
        let rows = if body.height < 42 { 2 } else { 3 };
        let story = cut_top(&mut body, rows);
        let [map, side] = map_and_side(body, geometry);
        let framed = |rows: usize| {
            if rows == 0 {
                0
            } else {
                rows.min(1_000) as u16 + FRAME
            }
        };
        let fleet_rows = scenario.fleets.len().min((side.height / 6).max(2).into());
        let periods = scenario.periods.len();
        let heights = Heights {
            table: framed(scenario.city.zones().len()),
            groups: framed(
                Segment::parts(scenario)
                    .last()
                    .map_or(0, |it| it.index() + 1),
            ),
            day: framed(if periods > 1 { periods + 1 } else { 0 }),
            fleets: framed(fleet_rows),
            zone: framed(fleet_rows) + 6,
        };
        let mut panels = Self {
            story,
            map,
            side,
            ..Self::default()
        };
        let below_map = map.height.saturating_sub(map_height(map.width, geometry));
        if side.height >= 28 && below_map >= heights.zone {
            panels.zone = cut_bottom(&mut panels.map, below_map.min(heights.zone + 6));
        }
        match (side.width, side.height) {
            (_, ..28) => panels.one_table(&heights, front),
            (96.., 40..) => panels.two_columns(&heights),
            _ => panels.one_column(&heights, front),
        }
        panels
    }

    fn one_table(&mut self, heights: &Heights, front: SideTable) {
        let (place, wanted, welfare) = match front {
            SideTable::Zones => (
                &mut self.table,
                heights.table,
                if self.side.height < 24 { 6 } else { 8 },
            ),
            SideTable::Groups => (&mut self.groups, heights.groups, 4),
            SideTable::Day => (&mut self.day, heights.day, 4),
        };
        let room = self.side.height.saturating_sub(heights.fleets + welfare);
        let rows = wanted.min(room.max(7));
        [*place, self.welfare, self.fleets] =
            Layout::vertical([Length(rows), Fill(1), Length(heights.fleets)]).areas(self.side);
    }

    fn one_column(&mut self, heights: &Heights, front: SideTable) {
        let room = self.side.height - heights.fleets;
        let table = heights.table.min(FULL_TABLE);
        let spare = room.saturating_sub(table + FULL_WELFARE);
        let shows_zone =
            heights.groups + heights.day == 0 && self.zone.is_empty() && spare >= heights.zone;
        let middle = match (front, heights.groups.max(heights.day)) {
            _ if shows_zone => heights.zone + ((spare - heights.zone) / 2).min(5),
            (SideTable::Zones, wanted) if spare >= wanted.min(8) => wanted.min(spare),
            (SideTable::Zones, _) => 0,
            // One that the user asks for takes its rows from the table of zones.
            (SideTable::Groups, _) => heights.groups.min(room.saturating_sub(6 + FRAME + 2)),
            (SideTable::Day, _) => heights.day.min(room.saturating_sub(6 + FRAME + 2)),
        };
        let table = heights
            .table
            .min(room.saturating_sub(middle + FULL_WELFARE).max(FRAME + 2));
        let rows = [
            Length(table),
            Length(middle),
            Fill(1),
            Length(heights.fleets),
        ];
        let band;
        [self.table, band, self.welfare, self.fleets] = Layout::vertical(rows).areas(self.side);
        match (heights.groups, heights.day) {
            _ if middle == 0 => {}
            _ if shows_zone => self.zone = band,
            (_, 0) => self.groups = band,
            (0, _) => self.day = band,
            _ if band.width >= 72 => {
                [self.groups, self.day] = Layout::horizontal([Fill(1), Length(36)]).areas(band);
            }
            _ if front == SideTable::Day => self.day = band,
            _ => self.groups = band,
        }
    }

    fn two_columns(&mut self, heights: &Heights) {
        let [mut left, mut right] = Layout::horizontal([Fill(1), Length(48)]).areas(self.side);
        self.fleets = cut_bottom(&mut left, heights.fleets);
        let zone = if self.zone.is_empty() {
            heights.zone + 6
        } else {
            0
        };
        let rows = heights
            .table
            .min(left.height.saturating_sub(zone).max(left.height / 2));
        self.table = cut_top(&mut left, rows);
        if left.height >= zone + LEAST_INSET {
            let rows = left.height - zone;
            self.inset = cut_bottom(&mut left, rows);
        }
        if zone > 0 {
            self.zone = left;
        } else if self.inset.is_empty() {
            self.table = self.table.union(left);
        }
        let room = right.height.saturating_sub(8);
        let day = heights.day.min(room / 2);
        let groups = heights.groups.min(room - day);
        let spare = (right.height).saturating_sub(day + groups + WHOLE_WELFARE);
        if self.inset.is_empty() && spare >= LEAST_INSET {
            self.inset = cut_bottom(&mut right, spare);
        }
        let rows = [Fill(1), Length(groups), Length(day)];
        [self.welfare, self.groups, self.day] = Layout::vertical(rows).areas(right);
    }

    pub fn place_of(&self, table: SideTable) -> Rect {
        match table {
            SideTable::Zones => self.table,
            SideTable::Groups => self.groups,
            SideTable::Day => self.day,
        }
    }

    /// Where the table's zones are, below its headings.
    pub fn table_rows(&self) -> Rect {
        let mut rows = inside(self.table);
        cut_top(&mut rows, 1);
        rows
    }
}
