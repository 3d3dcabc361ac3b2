//! A frame being drawn. All text goes through here, where it is made safe and cut to fit.

use ratatui::buffer::Buffer;
use ratatui::layout::{Alignment, Margin, Position, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::fit::fit_line;
use crate::explorer::layout::{cut_left, cut_right, inside, padded};
use crate::explorer::theme::Theme;
use crate::report::text;

pub struct Canvas {
    pub buffer: Buffer,
    pub theme: Theme,
}

/// A border with words in it.
#[derive(Default)]
pub struct Panel {
    title: Line<'static>,
    /// At the right of the title, if there is room.
    aside: Line<'static>,
    footer: Line<'static>,
    focused: bool,
}

impl Panel {
    pub fn new(title: impl Into<String>) -> Self {
        Self::titled(Line::from(title.into().bold()))
    }

    fn titled(title: Line<'static>) -> Self {
        Self {
            title,
            ..Self::default()
        }
    }

    /// For a panel with several pages, each with whether it is the one in front.
    pub fn tabs(theme: Theme, pages: impl IntoIterator<Item = (&'static str, bool)>) -> Self {
        let tab = |(name, is_front)| match is_front {
            true => Span::styled(format!("[{name}]"), theme.key()),
            false => Span::styled(format!(" {name} "), theme.faint()),
        };
        Self::titled(pages.into_iter().map(tab).collect())
    }

    /// Adds to the title, in lighter type.
    pub fn about(mut self, detail: impl AsRef<str>) -> Self {
        self.title.push_span(format!(" · {}", detail.as_ref()));
        self
    }

    pub fn aside(mut self, aside: impl Into<Line<'static>>) -> Self {
        self.aside = aside.into();
        self
    }

    pub fn footer(mut self, footer: impl Into<Line<'static>>) -> Self {
        self.footer = footer.into();
        self
    }

    /// Shows which of two panels has the keys. Recolouring their borders would take kilobytes.
    pub fn lit(mut self, theme: Theme, is_lit: bool) -> Self {
        if let Some(title) = self.title.spans.first_mut().filter(|_| is_lit) {
            title.style = theme.key().underlined();
        }
        self
    }

    pub fn focused(mut self, focused: bool) -> Self {
        self.focused = focused;
        self
    }
}

impl Canvas {
    pub fn new(area: Rect, theme: Theme) -> Self {
        Self {
            buffer: Buffer::empty(area),
            theme,
        }
    }

    pub fn faint(&self, text: impl Into<String>) -> Span<'static> {
        Span::styled(text.into(), self.theme.faint())
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, &mut self.buffer);
        // Half of a wide character just outside would cover the area's first column.
        for y in area.top()..area.bottom() {
            let before = self.buffer.cell_mut((area.x.wrapping_sub(1), y));
            if let Some(cell) = before.filter(|cell| text::width(cell.symbol()) > 1) {
                cell.set_char(' ');
            }
        }
    }

    /// Draws the border and returns the room inside it.
    pub fn panel(&mut self, area: Rect, panel: Panel) -> Rect {
        let border = if panel.focused {
            self.theme.accent()
        } else {
            self.theme.faint()
        };
        let block = Block::bordered().border_type(BorderType::Rounded);
        block.border_style(border).render(area, &mut self.buffer);
        let span = Rect {
            y: area.y,
            height: area.height,
            ..inside(area)
        };
        let mut top = row(span, 0);
        self.caption(&mut top, panel.title, cut_left);
        if panel.aside.width() + 2 <= top.width.into() {
            self.caption(&mut top, panel.aside, cut_right);
        }
        let mut bottom = row(span, area.height.saturating_sub(1));
        self.caption(&mut bottom, panel.footer, cut_right);
        inside(area)
    }

    /// A panel in the middle of `over`. Returns the room inside it, less a margin at the sides.
    pub fn popup(&mut self, over: Rect, (width, height): (u16, u16), panel: Panel) -> Rect {
        // Slivers of the view around it would only be clutter, and halves of figures.
        let width = if width + 16 > over.width {
            over.width
        } else {
            width
        };
        let height = if height + 3 >= over.height {
            over.height
        } else {
            height
        };
        let x = over.x + (over.width - width) / 2;
        let area = Rect::new(x, over.y + (over.height - height) / 2, width, height);
        self.clear(area.outer(Margin::new(1, 0)).intersection(over));
        padded(self.panel(area, panel.focused(true)))
    }

    fn caption(&mut self, border: &mut Rect, line: Line, cut: fn(&mut Rect, u16) -> Rect) {
        if line.width() > 0 {
            let mut place = cut(border, line.width().min(1_000) as u16 + 2);
            self.clear(place);
            cut_left(&mut place, 1);
            cut_right(&mut place, 1);
            self.line(place, line);
        }
    }

    /// Writes on the first row of `area`, by the line's alignment.
    pub fn line<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        let area = area.intersection(self.buffer.area);
        if area.is_empty() {
            return;
        }
        let line = fit_line(&line.into(), area.width.into());
        let spare = usize::from(area.width).saturating_sub(line.width()) as u16;
        let indent = match line.alignment {
            Some(Alignment::Right) => spare,
            Some(Alignment::Center) => spare / 2,
            _ => 0,
        };
        self.buffer
            .set_line(area.x + indent, area.y, &line, area.width - indent);
    }

    pub fn lines<'a>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
        for (place, line) in area.rows().zip(lines) {
            self.line(place, line);
        }
    }

    /// Wrapped text, of which the last row takes what is left. Returns the rows used.
    pub fn prose(&mut self, area: Rect, prose: &str, style: Style) -> u16 {
        let mut lines = text::wrap(prose, area.width.into());
        if lines.len() > area.height.into() {
            let rest = lines.split_off(area.height.saturating_sub(1).into());
            lines.push(rest.join(" "));
        }
        let used = (lines.len() as u16).min(area.height);
        self.lines(area, lines.into_iter().map(|it| Line::styled(it, style)));
        used
    }

    pub fn mark(&mut self, position: Position, glyph: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut(position) {
            cell.reset();
            cell.set_char(glyph).set_style(style);
        }
    }
}

/// One row of an area; empty if there is no such row.
pub fn row(area: Rect, index: u16) -> Rect {
    Rect {
        y: area.y + index,
        height: u16::from(index < area.height),
        ..area
    }
}

/// Lays items out in lines of at most `width`, with `gap` between them.
pub fn flow<'a>(
    items: impl IntoIterator<Item = Line<'a>>,
    width: u16,
    gap: &'a str,
) -> Vec<Line<'a>> {
    let mut lines: Vec<Line> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.width() + text::width(gap) + item.width() <= width.into() => {
                line.push_span(gap);
                line.extend(item.spans);
            }
            _ => lines.push(item),
        }
    }
    lines
}
