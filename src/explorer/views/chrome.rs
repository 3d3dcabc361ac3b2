//! What surrounds every view: the header and the message line.

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::widgets::Canvas;
use crate::explorer::keys::View;
use crate::explorer::layout::{Screen, cut_right};
use crate::explorer::state::{App, Tone};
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
    let mut design = Line::from(app.title().bold());
    if app.case().variant.has_periods() {
        let time = Span::styled(
            format!("{} ", app.case().variant.period_name(app.time)),
            theme.accent(),
        );
        design.spans.insert(0, time);
    }
    let status = status(
        app,
        usize::from(rest.width).saturating_sub(design.width() + 1),
    );
    canvas.line(cut_right(&mut rest, status.width() as u16), status);
    cut_right(&mut rest, 1);
    if design.width() + 10 <= rest.width.into() {
        let word = if app.case().variant.has_periods() {
            "· design "
        } else {
            "design "
        };
        design
            .spans
            .insert(design.spans.len() - 1, canvas.faint(word));
        design.push_span(" ");
    }
    canvas.line(rest, design.right_aligned());
}

/// The first reason why the figures may mislead, under the header of every view.
pub fn warning(app: &App, canvas: &mut Canvas, area: Rect) {
    let [first, others @ ..] = &app.warnings()[..] else {
        return;
    };
    let mut place = area.inner(Margin::new(1, 0));
    let more = if others.is_empty() {
        "why".into()
    } else {
        format!("{} more", others.len())
    };
    let key = Line::from(vec![Span::styled("  V ", app.theme.key()), more.into()]);
    canvas.line(cut_right(&mut place, key.width() as u16), key);
    canvas.line(
        place,
        Span::styled(format!("! Weak: {first}."), app.theme.warning()),
    );
}

/// Padded, so that the name beside it holds still. With little room, good news is only its mark.
fn status(app: &App, room: usize) -> Span<'static> {
    let theme = app.theme;
    let width = [15, 9, 1]
        .into_iter()
        .find(|&width| width + 2 * usize::from(width == 15) <= room)
        .unwrap_or(1);
    let running = app.searches.run.as_ref().filter(|run| run.is_running());
    let (text, style) = match app.solutions.get(app.case()) {
        _ if app.draft.is_some() => {
            return Span::styled(format!("{:<width$}", "draft"), theme.warning());
        }
        None if app.estimates.of(app.case(), app.time).is_some() => {
            ("~ estimate".into(), theme.warning())
        }
        None => ("○ solving".into(), theme.warning()),
        Some(solved) if !solved.measures.converged => {
            return Span::styled("✗ not converged", theme.bad());
        }
        Some(_) if running.is_some() => ("▸ searching".into(), theme.accent()),
        Some(_) if app.saving.is_failing() => return Span::styled("! not saved", theme.warning()),
        Some(solved) if width == 15 => (
            format!("● solved {}", number::duration(solved.solve_seconds)),
            theme.good(),
        ),
        Some(_) => ("● solved".into(), theme.good()),
    };
    let text = if width == 1 {
        text.chars().take(1).collect()
    } else {
        text
    };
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
