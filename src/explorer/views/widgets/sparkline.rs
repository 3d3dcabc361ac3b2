//! Bars over a labelled range. Welfare is large and negative, so they cannot start from zero.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::{Canvas, row};
use crate::explorer::layout::cut_left;

const EIGHTHS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const WIDEST_BAR: usize = 3;

/// Shows the last values that fit, each in its style, and returns the room left after them.
pub fn sparkline(
    canvas: &mut Canvas,
    mut area: Rect,
    bars: &[(f64, Style)],
    label: impl Fn(f64) -> String,
) -> Rect {
    let longest = bars.iter().map(|&(value, _)| label(value).len()).max();
    let labels = cut_left(&mut area, longest.unwrap_or(0).max(6) as u16);
    cut_left(&mut area, 1);
    let bars = &bars[bars.len().saturating_sub(area.width.into())..];
    let values = || bars.iter().map(|&(value, _)| value);
    let (Some(low), Some(high)) = (values().reduce(f64::min), values().reduce(f64::max)) else {
        return area;
    };
    let is_flat = label(low) == label(high);
    let bottom = area.height.saturating_sub(1);
    for (value, index) in [(low, bottom), (high, if is_flat { bottom } else { 0 })] {
        let figure = Line::from(canvas.faint(label(value))).right_aligned();
        canvas.line(row(labels, index), figure);
    }
    let width = (usize::from(area.width) / bars.len()).min(WIDEST_BAR) as u16;
    for &(value, style) in bars {
        let share = if is_flat {
            0.0
        } else {
            (value - low) / (high - low)
        };
        let eighths = 2 + (share * (8.0 * f64::from(area.height) - 2.0)).round() as usize;
        let mut bar = cut_left(&mut area, width);
        bar.width -= u16::from(width == WIDEST_BAR as u16);
        for Position { x, y } in bar.positions() {
            let below = 8 * usize::from(bar.bottom() - 1 - y);
            if let Some(part) = eighths.checked_sub(below + 1) {
                canvas.mark(Position { x, y }, EIGHTHS[part.min(7)], style);
            }
        }
    }
    area
}
