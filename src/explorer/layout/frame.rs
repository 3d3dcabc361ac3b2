//! What all views share: the lines above and below them, and the size of a map.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};

use super::cut::{cut_bottom, cut_left, inside};
use crate::explorer::keys::View;
use crate::explorer::map::Geometry;

/// Anything smaller shows only a notice.
pub const SMALLEST: Size = Size::new(64, 20);
const LEGEND_ROWS: u16 = 2;

pub struct Screen {
    pub header: Rect,
    /// Empty unless the answers are weak.
    pub warning: Rect,
    pub body: Rect,
    pub message: Rect,
    pub key_bar: Rect,
}

impl Screen {
    pub fn new(size: Size, warns: bool) -> Self {
        let rows = [
            Length(1),
            Length(warns.into()),
            Fill(1),
            Length(1),
            Length(1),
        ];
        let [header, warning, body, message, key_bar] =
            Layout::vertical(rows).areas(Rect::new(0, 0, size.width, size.height));
        Self {
            header,
            warning,
            body,
            message,
            key_bar,
        }
    }

    /// The scenario's name comes first in the header, then a tab for each view.
    pub fn tabs(&self, name_width: usize) -> (Rect, [Rect; 4]) {
        let mut rest = self.header;
        let name_width = name_width.min(usize::from(rest.width / 5)) as u16;
        let name = cut_left(&mut rest, name_width + 2);
        let padding = if rest.width < 68 { 3 } else { 4 };
        let tab = |view: View| cut_left(&mut rest, view.name().len() as u16 + padding);
        (name, View::ALL.map(tab))
    }
}

/// The width of a map's panel of this height that the city would fill.
pub fn map_width(panel_height: u16, geometry: &Geometry) -> u16 {
    let (width, height) = geometry.size();
    let rows = panel_height.saturating_sub(2 + LEGEND_ROWS);
    (2.0 * f64::from(rows) * width / height + 4.0) as u16
}

/// The height of a map's panel of this width that the city would fill.
pub fn map_height(panel_width: u16, geometry: &Geometry) -> u16 {
    let (width, height) = geometry.size();
    let rows = f64::from(panel_width.saturating_sub(2)) * height / width / 2.0;
    (rows.ceil() as u16).saturating_add(2 + LEGEND_ROWS)
}

/// The map takes the width that the city's shape asks for, and leaves enough for tables.
pub fn map_and_side(body: Rect, geometry: &Geometry) -> [Rect; 2] {
    let side = match body.width {
        ..76 => 40,
        76..110 => 46,
        110..170 => 58,
        _ => 106,
    };
    let wanted = map_width(body.height, geometry).max(body.width * 17 / 40);
    let width = wanted.min(body.width.saturating_sub(side));
    Layout::horizontal([Length(width), Fill(1)]).areas(body)
}

/// The picture and the legend of a map's panel.
pub fn map_parts(panel: Rect) -> (Rect, Rect) {
    let mut picture = inside(panel);
    let legend = cut_bottom(&mut picture, LEGEND_ROWS);
    (picture, legend)
}
