//! Where the panels go. The views draw by it, and the state pans, pages and finds clicks by it.

mod cut;
mod explore;
mod frame;
mod window;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

pub use cut::{cut_bottom, cut_left, cut_right, cut_top, inside, padded};
pub use explore::{ExplorePanels, SideTable};
pub use frame::{SMALLEST, Screen, map_height, map_parts};
pub use window::Window;

use super::map::Geometry;

pub struct SearchPanels {
    pub phases: Rect,
    pub map: Rect,
    pub designs: Rect,
    pub curves: Rect,
    pub sentence: Rect,
}

impl SearchPanels {
    pub fn new(body: Rect, geometry: &Geometry) -> Self {
        let sentence_rows = match body.height {
            ..29 => 5,
            29..45 => 7,
            _ => 11,
        };
        let [phases, middle, sentence] =
            Layout::vertical([Length(1), Fill(1), Length(sentence_rows)]).areas(body);
        let [map, side] = frame::map_and_side(middle, geometry);
        let curve_rows = if side.height < 22 {
            5
        } else {
            (side.height / 2).max(13)
        };
        let [designs, curves] = Layout::vertical([Fill(1), Length(curve_rows)]).areas(side);
        Self {
            phases,
            map,
            designs,
            curves,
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
    /// The list gets the rows that it needs for so many entries, within reason.
    pub fn new(body: Rect, geometry: &Geometry, entries: usize) -> Self {
        let most = (body.height / 3).max(8);
        let list_rows = (entries.min(100) as u16 + 3).clamp(6, most);
        let [top, list] = Layout::vertical([Fill(1), Length(list_rows)]).areas(body);
        let map_width =
            frame::map_width(top.height, geometry).clamp(26, (top.width * 2 / 5).max(26));
        let [chart, map] = Layout::horizontal([Fill(1), Length(map_width)]).areas(top);
        Self { chart, map, list }
    }
}

pub struct PlanPanels {
    pub map: Rect,
    pub chart: Rect,
    /// Empty for a city without groups.
    pub groups: Rect,
    pub words: Rect,
}

impl PlanPanels {
    pub fn new(body: Rect, geometry: &Geometry, groups: usize) -> Self {
        let word_rows = if body.height < 20 { 5 } else { 7 };
        let [top, words] = Layout::vertical([Fill(1), Length(word_rows)]).areas(body);
        let [map, side] = frame::map_and_side(top, geometry);
        let group_rows = match groups {
            0 => 0,
            _ => (groups.min(100) as u16 + 4)
                .min(side.height.saturating_sub(9).max(4))
                .min(side.height / 2),
        };
        let [chart, groups] = Layout::vertical([Fill(1), Length(group_rows)]).areas(side);
        Self {
            map,
            chart,
            groups,
            words,
        }
    }
}
