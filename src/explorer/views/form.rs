//! A form in a popup: its fields, and a line on the one being filled in.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, Panel, input_line};
use crate::explorer::layout::{Window, cut_bottom, cut_left};
use crate::explorer::state::{Field, Form, Value};
use crate::report::text;

const WIDTH: u16 = 74;

pub fn draw(canvas: &mut Canvas, over: Rect, form: &Form) {
    let count = form.fields.len();
    let height = (count as u16 + 5).min(over.height);
    let mut panel = Panel::new(&form.title);
    if usize::from(height) < count + 5 {
        panel = panel.aside(canvas.faint(format!("{} of {count}", form.row + 1)));
    }
    let mut inner = canvas.popup(over, (WIDTH, height), panel);
    let note = cut_bottom(&mut inner, 2);
    cut_bottom(&mut inner, 1);
    match &form.error {
        Some(error) => canvas.prose(note, &format!("! {error}"), canvas.theme.warning().bold()),
        None => canvas.prose(note, form.fields[form.row].about(), canvas.theme.faint()),
    };
    let longest = form.fields.iter().map(|it| text::width(&it.label)).max();
    let label_width = longest.unwrap_or(0).min(usize::from(inner.width) * 2 / 3) as u16;
    let window = Window::page(count, inner.height, Some(form.row));
    for (mut place, index) in inner.rows().zip(window.rows) {
        let (field, is_current) = (&form.fields[index], index == form.row);
        let (mark, style) = match is_current {
            true => ('▸', canvas.theme.key()),
            false => (' ', Style::new()),
        };
        let label = Span::styled(format!("{mark} {}", field.label), style);
        canvas.line(cut_left(&mut place, label_width + 2), label);
        cut_left(&mut place, 2);
        value(canvas, place, field, is_current.then_some(form.is_fresh));
    }
}

/// `fresh` is `None` unless the field is the one being filled in.
fn value(canvas: &mut Canvas, mut place: Rect, field: &Field, fresh: Option<bool>) {
    let theme = canvas.theme;
    match (&field.value, fresh) {
        (Value::Text { input, blank, .. }, _) if input.value().is_empty() => {
            if fresh.is_some() {
                input_line(canvas, cut_left(&mut place, 1), input, Style::new());
            }
            canvas.line(place, canvas.faint(blank));
        }
        (Value::Text { input, .. }, Some(fresh)) => {
            let style = if fresh {
                theme.selected()
            } else {
                Style::new().bold()
            };
            input_line(canvas, place, input, style);
        }
        (Value::Choice { options, chosen }, Some(_)) => {
            let option = |(index, (name, _)): (usize, &(String, String))| match index == *chosen {
                true => Span::styled(format!("‹{name}›"), theme.selected()),
                false => Span::raw(format!(" {name} ")),
            };
            let mut all = Line::from_iter(options.iter().enumerate().map(option));
            if all.width() > place.width.into() {
                let position = format!("  {} of {}", chosen + 1, options.len());
                all = Line::from(vec![all.spans.swap_remove(*chosen), canvas.faint(position)]);
            }
            canvas.line(place, all);
        }
        (_, None) => canvas.line(place, field.entry().bold()),
    }
}
