//! Differences as bars from zero: gains upward and losses downward, each a ratatui sparkline.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::symbols::bar;
use ratatui::text::Line;
use ratatui::widgets::{Sparkline, SparklineBar, Widget};

use super::canvas::{Canvas, row};
use crate::explorer::layout::{cut_left, cut_top};
use crate::report::number;

const WIDEST_BAR: usize = 2;
/// For a sparkline that is then turned upside down. Fonts have few blocks that hang from the top.
const HANGING: bar::Set = bar::Set {
    full: "█",
    seven_eighths: "█",
    three_quarters: "█",
    five_eighths: "▀",
    half: "▀",
    three_eighths: "▀",
    one_quarter: "▔",
    one_eighth: "▔",
    empty: " ",
};

/// Shows the last values that fit, with so many decimals, and returns the room left after them.
pub fn bars(
    canvas: &mut Canvas,
    mut area: Rect,
    values: &[f64],
    decimals: usize,
    more_is_better: bool,
) -> Rect {
    let label = |value: f64| number::signed(value, decimals);
    let longest = values.iter().map(|&value| label(value).len()).max();
    let labels = cut_left(&mut area, longest.unwrap_or(0).max(6) as u16);
    cut_left(&mut area, 1);
    let values = &values[values.len().saturating_sub(usize::from(area.width) / 2)..];
    if values.is_empty() || area.is_empty() {
        return area;
    }
    let least = 0.5 / 10_f64.powi(decimals as i32);
    let shown = |value: &f64| if value.abs() < least { 0.0 } else { *value };
    let values: Vec<_> = values.iter().map(shown).collect();
    let high = values.iter().copied().fold(0.0, f64::max);
    let low = values.iter().copied().fold(0.0, f64::min);
    let rows_up = match area.height {
        rows if low == 0.0 => rows,
        _ if high == 0.0 => 0,
        // One row cannot show both, so it shows the side that the latest value is on.
        1 => u16::from(values.last() >= Some(&0.0)),
        rows => ((f64::from(rows) * high / (high - low)).round() as u16).clamp(1, rows - 1),
    };
    // Both sides share a scale, so that equal amounts have bars of equal length.
    let per_row = |extent: f64, rows: u16| {
        if rows > 0 {
            extent / f64::from(rows)
        } else {
            0.0
        }
    };
    let per_eighth = per_row(high, rows_up).max(per_row(-low, area.height - rows_up)) / 8.0;
    let eighths = |value: f64| ((value.abs() / per_eighth).round() as u16).max(1);
    let (top, bottom) = match (high == 0.0, low == 0.0) {
        (true, true) => (rows_up - 1, rows_up - 1),
        (_, is_all_gain) => (
            rows_up.saturating_sub(eighths(high).div_ceil(8)),
            rows_up
                + if is_all_gain {
                    0
                } else {
                    eighths(low).div_ceil(8)
                }
                - 1,
        ),
    };
    let ends = match (top < bottom.min(area.height - 1), rows_up) {
        (true, _) => vec![(high, top), (low, bottom)],
        (false, 0) => vec![(low, 0)],
        (false, _) => vec![(high, top)],
    };
    for (value, index) in ends {
        let figure = Line::from(canvas.faint(label(value))).right_aligned();
        canvas.line(row(labels, index), figure);
    }
    let width = (usize::from(area.width) / values.len() - 1).min(WIDEST_BAR);
    let mut below = cut_left(&mut area, (values.len() * (width + 1)) as u16);
    let above = cut_top(&mut below, rows_up);
    let theme = canvas.theme;
    let sparkline = |rows: u16, is_on_side: &dyn Fn(f64) -> bool| {
        let bar = |&value: &f64| {
            let eighths = if is_on_side(value) {
                u64::from(eighths(value))
            } else {
                0
            };
            let bar = SparklineBar::from(eighths).style(theme.gain(if more_is_better {
                value
            } else {
                -value
            }));
            std::iter::repeat_n(bar, width).chain([SparklineBar::from(0)])
        };
        let data: Vec<_> = values.iter().flat_map(bar).collect();
        Sparkline::default().data(data).max(8 * u64::from(rows))
    };
    let mut upright = Buffer::empty(above.union(below));
    sparkline(above.height, &|value| value >= 0.0).render(above, &mut upright);
    let is_loss = |value: f64| value < 0.0 || (value == 0.0 && rows_up == 0);
    (sparkline(below.height, &is_loss).bar_set(HANGING)).render(below, &mut upright);
    for from in upright
        .area
        .positions()
        .filter(|&at| upright[at].symbol() != " ")
    {
        let y = if below.contains(from) {
            below.bottom() - 1 - (from.y - below.y)
        } else {
            from.y
        };
        canvas.buffer[Position::new(from.x, y)] = upright[from].clone();
    }
    area
}
