//! Changes from a baseline as a ratatui sparkline, which takes whole numbers from zero. So the
//! values are shifted and scaled, and their range is labelled.

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Sparkline, SparklineBar, Widget};

use super::canvas::{Canvas, row};
use crate::explorer::layout::cut_left;
use crate::report::number;

/// The last values that fit are spread over the whole width, and joined by slopes.
pub fn sparkline(canvas: &mut Canvas, mut area: Rect, values: &[f64]) {
    let longest = values
        .iter()
        .map(|&value| number::signed(value, 0).len())
        .max();
    let labels = cut_left(&mut area, longest.unwrap_or(0).max(4) as u16);
    cut_left(&mut area, 1);
    let width = usize::from(area.width);
    let values = &values[values.len().saturating_sub(width)..];
    let Some((low, high)) = values
        .iter()
        .copied()
        .minmax()
        .into_option()
        .filter(|_| !area.is_empty())
    else {
        return;
    };
    let is_flat = high - low < 0.5;
    for (value, index) in [(low, area.height - 1), (high, 0)]
        .into_iter()
        .take(if is_flat { 1 } else { 2 })
    {
        canvas.clear(row(labels, index));
        canvas.line(
            row(labels, index),
            Line::from(canvas.faint(number::signed(value, 0))).right_aligned(),
        );
    }
    let eighths = 8 * u64::from(area.height);
    let bar = |value: f64| {
        let share = if is_flat {
            0.0
        } else {
            (value - low) / (high - low)
        };
        SparklineBar::from(1 + (share * (eighths - 1) as f64).round() as u64)
            .style(canvas.theme.gain(value.round()))
    };
    let bars = Vec::from_iter(spread(values, width).map(bar));
    Sparkline::default()
        .data(bars)
        .max(eighths)
        .render(area, &mut canvas.buffer);
}

/// A figure for each column. Every value has a column of its own, with slopes in between.
fn spread(values: &[f64], width: usize) -> impl Iterator<Item = f64> {
    let column = move |index: usize| index * (width - 1) / (values.len() - 1);
    let slopes = values
        .windows(2)
        .enumerate()
        .flat_map(move |(index, ends)| {
            let columns = column(index + 1) - column(index);
            (0..columns).map(move |it| ends[0] + (ends[1] - ends[0]) * it as f64 / columns as f64)
        });
    slopes
        .chain(values.last().into_iter().cycle().copied())
        .take(width)
}
