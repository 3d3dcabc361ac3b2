//! The help, over the whole screen.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, Panel};
use crate::explorer::help::{Help, Item, TERM_WIDTH, WIDTH};
use crate::explorer::layout::cut_right;

pub fn draw(canvas: &mut Canvas, over: Rect, help: &Help, scrolled: usize) {
    let scrolled = scrolled.min(help.overflow);
    let more = match scrolled {
        line if line == help.overflow => "",
        line if line < help.glossary_row => "↓ more keys; Tab: what ~, ! and the measures mean",
        _ => "↓ more",
    };
    let inner = canvas.popup(
        over,
        (WIDTH, help.rows.len() as u16 + 2),
        Panel::new("Help").footer(more),
    );
    let key = canvas.theme.key();
    let line = |item: &Item, width: usize| match item {
        Item::Blank => Line::default(),
        Item::Title(title) => Line::from(title.bold()),
        Item::Entry(term, meaning) => Line::from(vec![
            Span::styled(format!("{term:<width$}"), key),
            meaning.clone().into(),
        ]),
    };
    for (mut place, row) in inner.rows().zip(&help.rows[scrolled..]) {
        if let [left, right] = &row[..] {
            canvas.line(cut_right(&mut place, inner.width / 2), line(right, 7));
            cut_right(&mut place, 1);
            canvas.line(place, line(left, 7));
        } else {
            canvas.line(place, line(&row[0], TERM_WIDTH));
        }
    }
}
