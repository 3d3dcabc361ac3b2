//! What surrounds every view: the header, the message line and the key bar.

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, flow};
use crate::explorer::keys::{self, Action, View};
use crate::explorer::layout::{Screen, cut_right};
use crate::explorer::state::{App, Dialog, Tone};
use crate::report::{number, text};

const TALLEST_NOTICE: usize = 8;

pub fn header(app: &App, canvas: &mut Canvas, screen: &Screen) {
    let (theme, name) = (app.theme, &app.scenario().name);
    let (place, tabs) = screen.tabs(text::width(name));
    canvas.line(place.inner(Margin::new(1, 0)), name.as_str().bold());
    for ((view, tab), digit) in View::ALL.into_iter().zip(tabs).zip(1..) {
        let gap = if usize::from(tab.width) > view.name().len() + 3 {
            " "
        } else {
            ""
        };
        let (digit, name) = (format!("{gap}{digit} "), format!("{} ", view.name()));
        let line = if view == app.view {
            Line::styled(digit + &name, theme.selected())
        } else {
            Line::from(vec![Span::styled(digit, theme.key()), name.into()])
        };
        canvas.line(tab, line);
    }
    let mut rest = Rect {
        x: tabs[3].right(),
        width: screen.header.width.saturating_sub(tabs[3].right() + 1),
        ..screen.header
    };
    let status = status(
        app,
        usize::from(rest.width) >= text::width(&app.title()) + 17,
    );
    let status_place = cut_right(&mut rest, status.width() as u16);
    canvas.line(status_place, status);
    cut_right(&mut rest, 1);
    let mut design = Line::from(app.title().bold());
    if design.width() + 10 <= rest.width.into() {
        design.spans.insert(0, canvas.faint("design "));
        design.push_span(" ");
    }
    canvas.line(rest, design.right_aligned());
}

/// Padded, so that the name beside them holds still.
fn status(app: &App, with_time: bool) -> Span<'static> {
    let theme = app.theme;
    let running = app.searches.run.as_ref().filter(|run| run.is_running());
    let (text, style) = match app.solutions.get(app.case()) {
        None => ("○ solving".into(), theme.warning()),
        Some(solved) if !solved.measures.converged => ("✗ not converged".into(), theme.bad()),
        Some(_) if running.is_some() => ("▸ searching".into(), theme.accent()),
        Some(_) if app.saving.is_failing => ("! not saved".into(), theme.warning()),
        Some(solved) if with_time => (
            format!("● solved {}", number::duration(solved.solve_seconds)),
            theme.good(),
        ),
        Some(_) => ("● solved".into(), theme.good()),
    };
    let width = if with_time { 14 } else { 9 };
    Span::styled(format!("{text:<width$}"), style)
}

/// A notice that needs more than the one line rises over the foot of the view.
pub fn message(app: &App, canvas: &mut Canvas, area: Rect, hint: &str) {
    let inner = |area: Rect| area.inner(Margin::new(1, 0));
    let Some(notice) = &app.notice else {
        return canvas.line(inner(area), canvas.faint(hint));
    };
    let (mark, style) = match notice.tone {
        Tone::Plain => ("", Style::new()),
        Tone::Warning => ("! ", app.theme.warning().bold()),
    };
    let width = usize::from(inner(area).width);
    let paragraphs = notice.text.lines().map(|it| format!("{mark}{it}"));
    let lines = paragraphs.flat_map(|it| text::wrap(&it, width));
    let lines: Vec<_> = lines
        .flat_map(|it| break_word(&it, width))
        .take(TALLEST_NOTICE)
        .collect();
    let height = lines.len() as u16;
    let area = Rect::new(area.x, area.bottom() - height, area.width, height);
    canvas.clear(area);
    canvas.lines(
        inner(area),
        lines.into_iter().map(|it| Line::styled(it, style)),
    );
}

/// A path may be longer than a line, and must still be read whole.
fn break_word(mut word: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while !word.is_empty() && lines.len() < TALLEST_NOTICE {
        let line = text::truncate(word, width, "");
        word = &word[line.len()..];
        lines.push(line);
    }
    lines
}

pub fn key_bar(app: &App, canvas: &mut Canvas, area: Rect) {
    let mut area = area.inner(Margin::new(1, 0));
    let entry = |(key, word): (&'static str, &'static str)| {
        Line::from(vec![
            Span::styled(key, app.theme.key()),
            " ".into(),
            word.into(),
        ])
    };
    let entries = match &app.dialog {
        None => {
            let always = flow([("?", "help"), ("q", "quit")].map(entry), area.width, "  ");
            canvas.lines(cut_right(&mut area, 14), always);
            cut_right(&mut area, 2);
            let has_choice = app.scenario().restricted_fleets().count() > 1;
            keys::bar(app.view, |action| action != Action::NextFleet || has_choice)
        }
        Some(dialog) => dialog_keys(dialog),
    };
    canvas.lines(area, flow(entries.into_iter().map(entry), area.width, "  "));
}

fn dialog_keys(dialog: &Dialog) -> Vec<(&'static str, &'static str)> {
    match dialog {
        Dialog::Help(_) => vec![("Esc", "close"), ("↑↓", "scroll"), ("q", "quit")],
        Dialog::Zone => vec![
            ("Esc", "close"),
            ("arrows", "move"),
            ("space", "add/remove"),
        ],
        Dialog::Find(_) => vec![
            ("Enter", "stay there"),
            ("↑↓", "other matches"),
            ("Esc", "cancel"),
        ],
        Dialog::Scenarios(_) => vec![("Enter", "open"), ("↑↓", "choose"), ("Esc", "cancel")],
        Dialog::Delete(_) => vec![("Enter", "delete"), ("Esc", "keep it")],
        Dialog::Form(_, form) => {
            let mut keys = vec![("Enter", form.verb), ("Esc", "cancel")];
            keys.extend((form.fields.len() > 1).then_some(("↑↓", "field")));
            keys.push(match form.takes_text() {
                true if form.is_fresh => ("type", "to replace"),
                true => ("type", "to edit"),
                false => ("←→", "choose"),
            });
            keys
        }
    }
}
