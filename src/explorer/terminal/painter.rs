//! Turns the difference between two frames into few bytes.
//!
//! Ratatui's own backend sends bytes for an unchanged frame, spells the 16 colours with codes that
//! a 16-colour terminal lacks, and takes about twice the bytes for a map.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

const ATTRIBUTES: [(Modifier, &str); 4] = [
    (Modifier::BOLD, "1"),
    (Modifier::DIM, "2"),
    (Modifier::UNDERLINED, "4"),
    (Modifier::REVERSED, "7"),
];

#[derive(Default)]
pub struct Painter {
    /// What the terminal shows, if that is known.
    shown: Option<Buffer>,
}

impl Painter {
    pub fn paint(&mut self, frame: Buffer) -> String {
        let mut pen = Pen::default();
        let shown = self.shown.take().filter(|shown| shown.area == frame.area);
        let shown = shown.unwrap_or_else(|| {
            pen.bytes.push_str("\x1b[m\x1b[2J");
            Buffer::empty(frame.area)
        });
        for (x, y, cell) in shown.diff_iter(&frame) {
            pen.write_up_to(x, y, &frame);
            pen.move_to(x, y);
            pen.dip(Ink::of(cell));
            pen.write(cell.symbol());
        }
        pen.dip(Ink::default());
        self.shown = Some(frame);
        pen.bytes
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Ink {
    foreground: Color,
    background: Color,
    attributes: Modifier,
}

impl Ink {
    fn of(cell: &Cell) -> Self {
        Self {
            foreground: cell.fg,
            background: cell.bg,
            attributes: cell.modifier,
        }
    }
}

#[derive(Default)]
struct Pen {
    bytes: String,
    /// Column and row, where they are certain.
    at: Option<(u16, u16)>,
    ink: Ink,
}

impl Pen {
    /// Writing a few unchanged letters again takes fewer bytes than stepping over them.
    fn write_up_to(&mut self, x: u16, y: u16, frame: &Buffer) {
        let Some((from, _)) = self.at.filter(|&(from, row)| row == y && from + 4 > x) else {
            return;
        };
        let (cells, ink) = ((from..x).map(|column| &frame[(column, y)]), self.ink);
        if cells
            .clone()
            .all(|cell| cell.symbol().len() == 1 && Ink::of(cell) == ink)
        {
            cells.for_each(|cell| self.write(cell.symbol()));
        }
    }

    fn move_to(&mut self, x: u16, y: u16) {
        let code = match self.at {
            Some(at) if at == (x, y) => String::new(),
            Some((column, row)) if row == y && column < x => format!("\x1b[{}C", x - column),
            _ => format!("\x1b[{};{}H", y + 1, x + 1),
        };
        self.bytes.push_str(&code);
        self.at = Some((x, y));
    }

    fn dip(&mut self, ink: Ink) {
        if ink == self.ink {
            return;
        }
        let mut codes: Vec<String> = Vec::new();
        if ink == Ink::default() || !ink.attributes.contains(self.ink.attributes) {
            codes.push("0".into());
            self.ink = Ink::default();
        }
        let added = ink.attributes - self.ink.attributes;
        let attributes = ATTRIBUTES.iter().filter(|(flag, _)| added.contains(*flag));
        codes.extend(attributes.map(|(_, code)| code.to_string()));
        if ink.foreground != self.ink.foreground {
            codes.push(colour_code(ink.foreground, 30));
        }
        if ink.background != self.ink.background {
            codes.push(colour_code(ink.background, 40));
        }
        self.bytes.push_str(&format!("\x1b[{}m", codes.join(";")));
        self.ink = ink;
    }

    fn write(&mut self, symbol: &str) {
        // The last line of defence: nothing in a name may steer the terminal.
        self.bytes
            .extend((symbol.chars()).map(|c| if c.is_control() { '?' } else { c }));
        // Terminals disagree on the width of rarer characters, so the next cell is addressed anew.
        let mut characters = symbol.chars();
        let is_narrow = matches!(
            (characters.next(), characters.next()),
            (Some(' '..='\u{17f}' | '\u{2500}'..='\u{25fc}'), None)
        );
        self.at = self.at.filter(|_| is_narrow).map(|(x, y)| (x + 1, y));
    }
}

/// `base` is 30 for the foreground and 40 for the background.
fn colour_code(colour: Color, base: u8) -> String {
    let offset = match colour {
        Color::Indexed(index) => return format!("{};5;{index}", base + 8),
        Color::Red => 1,
        Color::Green => 2,
        Color::Yellow => 3,
        Color::Blue => 4,
        Color::Magenta => 5,
        Color::Cyan => 6,
        Color::LightBlue => 64,
        // The theme uses no others: black, white and greys vanish on one background or another.
        _ => 9,
    };
    (base + offset).to_string()
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Rect;
    use ratatui::style::Style;

    use super::*;

    fn frame(parts: &[(u16, u16, &str, Style)]) -> Buffer {
        let mut frame = Buffer::empty(Rect::new(0, 0, 12, 2));
        for &(x, y, text, style) in parts {
            frame.set_string(x, y, text, style);
        }
        frame
    }

    #[test]
    fn an_unchanged_frame_takes_no_bytes() {
        let mut painter = Painter::default();
        let picture = frame(&[(0, 0, "taxi", Style::new().red())]);
        assert!(painter.paint(picture.clone()).contains("\x1b[31mtaxi"));
        assert_eq!(painter.paint(picture), "");
    }

    #[test]
    fn a_terminal_ends_up_showing_each_frame() {
        let (plain, bold) = (Style::new(), Style::new().bold().fg(Color::Indexed(33)));
        let [rows, columns] = [2, 12].map(|cells| cells.try_into().unwrap());
        let (mut painter, mut terminal) =
            (Painter::default(), vt100::Parser::new(rows, columns, 0));
        let mut show = |parts: &[(u16, u16, &str, Style)]| {
            terminal.process(painter.paint(frame(parts)).as_bytes());
            terminal.screen().clone()
        };
        let wide = show(&[(0, 0, "中環 x", bold), (3, 1, "▀▀", plain)]);
        assert_eq!(wide.contents().replace(' ', "_"), "中環_x\n___▀▀");
        let narrow = show(&[(0, 0, "a", bold), (1, 0, "b環", plain), (8, 0, "c", bold)]);
        assert_eq!(narrow.contents().trim_end(), "ab環    c");
        let cell = |x| narrow.cell(0, x).unwrap();
        assert!(cell(0).bold() && !cell(1).bold() && cell(8).bold());
        assert_eq!(cell(1).fgcolor(), vt100::Color::Default);
        assert_eq!(cell(8).fgcolor(), vt100::Color::Idx(33));
    }

    #[test]
    fn control_characters_in_a_cell_are_not_sent() {
        let mut pen = Pen::default();
        pen.write("\x1b\u{9b}\x07");
        assert_eq!(pen.bytes, "???");
    }
}
