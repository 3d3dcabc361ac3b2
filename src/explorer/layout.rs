//! Where the panels go. The views draw by it, and the state pans, pages and finds clicks by it.

use ratatui::layout::{Margin, Rect, Size};

use super::keys::View;
use super::map::Atlas;
use crate::scenario::Scenario;

/// Anything smaller shows only a notice.
pub const SMALLEST: Size = Size::new(64, 20);
const LEGEND_ROWS: u16 = 2;
/// Turning a page of a longer table would send more than 2 KB.
const TALLEST_TABLE: usize = 19;

pub struct Screen {
    pub header: Rect,
    pub body: Rect,
    pub message: Rect,
    pub key_bar: Rect,
}

impl Screen {
    pub fn new(size: Size) -> Self {
        let mut body = Rect::new(0, 0, size.width, size.height);
        Self {
            header: cut_top(&mut body, 1),
            key_bar: cut_bottom(&mut body, 1),
            message: cut_bottom(&mut body, 1),
            body,
        }
    }

    /// The scenario's name comes first in the header, then a tab for each view.
    pub fn tabs(&self, name_width: usize) -> (Rect, [Rect; 4]) {
        let mut rest = self.header;
        let longest = usize::from(rest.width / 7);
        let name = cut_left(&mut rest, name_width.min(longest) as u16 + 2);
        let padding = if self.header.width < 80 { 3 } else { 4 };
        let tab = |view: View| cut_left(&mut rest, view.name().len() as u16 + padding);
        (name, View::ALL.map(tab))
    }
}

pub struct ExplorePanels {
    pub map: Rect,
    pub table: Rect,
    pub welfare: Rect,
    pub fleets: Rect,
    /// Empty on a small screen.
    pub zone: Rect,
    /// A second map; empty on all but a large screen.
    pub inset: Rect,
}

impl ExplorePanels {
    pub fn new(size: Size, atlas: &Atlas, scenario: &Scenario) -> Self {
        let mut side = Screen::new(size).body;
        let map = cut_map(&mut side, atlas);
        let fleet_rows = (scenario.fleets.len() as u16).min((side.height / 6).max(2));
        let fleets = cut_bottom(&mut side, fleet_rows + 3);
        let (mut zone, mut inset) = (Rect::ZERO, Rect::ZERO);
        let zone_height = fleet_rows + 7;
        let table_height = match side.height {
            ..28 => side.height.saturating_sub(6),
            height => height.saturating_sub(zone_height + 8),
        };
        let whole_table = (scenario.city.zones().len() + 3).min(TALLEST_TABLE) as u16;
        let table = cut_top(&mut side, table_height.min(whole_table));
        if side.width >= 84 && side.height >= 24 {
            inset = side;
            side = cut_left(&mut inset, 48);
        }
        if side.height >= zone_height + 8 {
            let spare = side.height - zone_height - 8;
            zone = cut_top(&mut side, zone_height + (spare / 3).min(4));
        }
        Self {
            map,
            table,
            welfare: side,
            fleets,
            zone,
            inset,
        }
    }

    /// Where the table's zones are, below its headings.
    pub fn table_rows(&self) -> Rect {
        let mut rows = inside(self.table);
        cut_top(&mut rows, 1);
        rows
    }
}

pub struct SearchPanels {
    pub phases: Rect,
    pub map: Rect,
    pub designs: Rect,
    pub curves: Rect,
    pub sentence: Rect,
}

impl SearchPanels {
    pub fn new(size: Size, atlas: &Atlas) -> Self {
        let mut side = Screen::new(size).body;
        let phases = cut_top(&mut side, 1);
        let sentence_rows = if side.height < 28 { 5 } else { 7 };
        let sentence = cut_bottom(&mut side, sentence_rows);
        let map = cut_map(&mut side, atlas);
        let curve_rows = if side.height < 20 {
            5
        } else {
            side.height * 9 / 20
        };
        Self {
            phases,
            map,
            curves: cut_bottom(&mut side, curve_rows),
            designs: side,
            sentence,
        }
    }
}

pub struct TradeOffPanels {
    pub chart: Rect,
    pub map: Rect,
    pub list: Rect,
}

impl TradeOffPanels {
    pub fn new(mut body: Rect, atlas: &Atlas) -> Self {
        let list_rows = (body.height / 3).clamp(8, 16);
        let list = cut_bottom(&mut body, list_rows);
        let map_width = width_for(body.height, atlas).clamp(26, (body.width / 3).max(26));
        Self {
            map: cut_right(&mut body, map_width),
            chart: body,
            list,
        }
    }
}

/// The width of a map's panel of this height that the city would fill.
fn width_for(panel_height: u16, atlas: &Atlas) -> u16 {
    let (width, height) = atlas.size();
    let rows = panel_height.saturating_sub(2 + LEGEND_ROWS);
    (2.0 * f64::from(rows) * width / height + 4.0) as u16
}

/// Takes the width that the city's shape asks for, and leaves enough for a table.
fn cut_map(body: &mut Rect, atlas: &Atlas) -> Rect {
    let side = match body.width {
        ..76 => 40,
        76..110 => 46,
        110..170 => 58,
        _ => 88,
    };
    let wanted = width_for(body.height, atlas).max(body.width * 17 / 40);
    cut_left(body, wanted.min(body.width.saturating_sub(side)))
}

/// The picture and the legend of a map's panel.
pub fn map_parts(panel: Rect) -> (Rect, Rect) {
    let mut picture = inside(panel);
    let legend = cut_bottom(&mut picture, LEGEND_ROWS);
    (picture, legend)
}

/// What a panel's border leaves.
pub fn inside(panel: Rect) -> Rect {
    panel.inner(Margin::new(1, 1))
}

pub fn cut_top(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    let top = Rect { height, ..*area };
    (area.y, area.height) = (area.y + height, area.height - height);
    top
}

pub fn cut_bottom(area: &mut Rect, rows: u16) -> Rect {
    let top = cut_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, top)
}

pub fn cut_left(area: &mut Rect, columns: u16) -> Rect {
    let width = columns.min(area.width);
    let left = Rect { width, ..*area };
    (area.x, area.width) = (area.x + width, area.width - width);
    left
}

pub fn cut_right(area: &mut Rect, columns: u16) -> Rect {
    let left = cut_left(area, area.width.saturating_sub(columns));
    std::mem::replace(area, left)
}

/// The rows of a list that are on screen.
pub struct Window {
    /// Positions in the list, from the top row down.
    pub rows: Vec<usize>,
    pub cursor: Option<usize>,
}

impl Window {
    /// The page that holds the cursor. Turning whole pages sends fewer bytes than scrolling.
    pub fn page(len: usize, height: u16, cursor: Option<usize>) -> Self {
        let height = usize::from(height);
        let page = cursor.unwrap_or(0) / height.max(1) * height;
        let first = page.min(len.saturating_sub(height));
        let rows = (first..len).take(height).collect();
        Self { rows, cursor }
    }

    /// The head of the list, with the cursor's row last if it lies beyond.
    pub fn head(len: usize, height: u16, cursor: Option<usize>) -> Self {
        let mut window = Self::page(len, height, None);
        if let (Some(last), Some(cursor)) = (window.rows.last_mut(), cursor) {
            *last = cursor.max(*last);
        }
        Self { cursor, ..window }
    }
}
