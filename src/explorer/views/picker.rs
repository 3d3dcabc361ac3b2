//! A list to pick from, under the line that narrows it.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, Column, Highlight, Listing, Panel, input_line};
use crate::explorer::layout::{Window, cut_bottom, cut_left, cut_top};
use crate::explorer::state::Picker;

const WIDTH: u16 = 66;
const MOST_ROWS: usize = 15;

pub fn draw(canvas: &mut Canvas, over: Rect, picker: &Picker) {
    let longest = picker.entries.iter().map(|entry| entry.about.len()).max();
    let about_rows = longest
        .unwrap_or(0)
        .div_ceil(usize::from(WIDTH) - 10)
        .min(6) as u16;
    let height = picker.entries.len().clamp(1, MOST_ROWS) as u16 + about_rows + 3;
    let count = canvas.faint(format!(
        "{} of {}",
        picker.matches.len(),
        picker.entries.len()
    ));
    let mut inner = canvas.popup(
        over,
        (WIDTH, height),
        Panel::new(&picker.title).aside(count),
    );
    let mut typed = cut_top(&mut inner, 1);
    canvas.line(
        cut_left(&mut typed, 2),
        Span::styled("›", canvas.theme.key()),
    );
    input_line(canvas, typed, &picker.input, Style::new().bold());
    let about = cut_bottom(&mut inner, about_rows);
    let Some(picked) = picker.picked() else {
        return canvas.line(
            inner,
            canvas.faint("Nothing fits; Backspace takes a letter away."),
        );
    };
    canvas.prose(about, &picked.about, canvas.theme.faint());
    let listing = Listing {
        columns: vec![Column::text("", 24), Column::figure("", 1).optional()],
        window: Window::page(picker.matches.len(), inner.height, Some(picker.row)),
        highlight: Highlight::Bar,
    };
    let key = canvas.theme.accent();
    listing.draw(canvas, inner, |row| {
        let entry = &picker.entries[picker.matches[row]];
        vec![Line::raw(&entry.name), Line::styled(&entry.note, key)]
    });
}
