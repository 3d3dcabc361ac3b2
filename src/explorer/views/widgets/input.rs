//! A line being typed.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Span;
use tui_input::Input;

use super::canvas::Canvas;
use crate::report::text;

/// The text around the caret, which shows as a reversed cell.
pub fn input_line(canvas: &mut Canvas, place: Rect, input: &Input, style: Style) {
    let mut before: String = input.value().chars().take(input.cursor()).collect();
    let mut after = input.value().chars().skip(input.cursor());
    while !before.is_empty() && text::width(&before) + 2 > place.width.into() {
        before.remove(0);
    }
    let caret = after.next().unwrap_or(' ').to_string().reversed();
    let [before, after] = [before, after.collect()].map(|part| Span::styled(part, style));
    canvas.line(place, vec![before, caret, after]);
}
