//! How a zone is coloured in. The glyph carries the meaning; the colour makes it quick to see.

use ratatui::style::{Color, Style};
use ratatui::text::Span;

use crate::explorer::theme::Theme;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paint {
    pub glyph: char,
    pub hue: Hue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hue {
    Land,
    /// The nth restricted fleet.
    Fleet(usize),
    Green,
    /// From 0 to 4, for what is worse when higher.
    Heat(usize),
    /// From 0 to 4, for amounts.
    Amount(usize),
    /// From 0 to 4, for coverage: warm where it is poor, and quiet where it is good.
    Service(usize),
    Unserved,
    SmallGain,
    Gain,
    SmallLoss,
    Loss,
    Cursor,
}

/// A hue in the 256-colour palette and in the 16-colour one. It has one fill only, so that every
/// difference of shade on a map is a difference in the data.
struct Swatch {
    fill: u8,
    /// For the glyph over the fill.
    texture: u8,
    /// Whether text over the fill must be black rather than white.
    is_light: bool,
    basic: Color,
}

impl Hue {
    fn swatch(self) -> Swatch {
        let (fill, texture, is_light, basic) = match self {
            Self::Land => (245, 248, true, Color::Reset),
            Self::Fleet(index) => match index % 3 {
                0 => (68, 117, true, Color::LightBlue),
                1 => (179, 94, true, Color::Yellow),
                _ => (37, 23, true, Color::Cyan),
            },
            Self::Green => (71, 151, true, Color::Green),
            Self::Heat(0) | Self::Amount(0) => (188, 188, true, Color::Reset),
            Self::Heat(1) | Self::Service(2) => (187, 187, true, Color::Reset),
            Self::Heat(2) | Self::Service(1) => (180, 180, true, Color::Yellow),
            Self::Heat(3) => (173, 173, true, Color::Yellow),
            Self::Heat(_) | Self::Service(0) => (131, 131, true, Color::Red),
            Self::Amount(1) => (152, 152, true, Color::Cyan),
            Self::Amount(2) | Self::Service(3) => (110, 110, true, Color::Cyan),
            Self::Amount(3) | Self::Service(_) => (67, 67, true, Color::LightBlue),
            Self::Amount(_) => (24, 24, false, Color::LightBlue),
            Self::Unserved => (238, 174, false, Color::Red),
            Self::SmallGain => (114, 71, true, Color::Green),
            Self::Gain => (34, 157, true, Color::Green),
            Self::SmallLoss => (217, 167, true, Color::Red),
            Self::Loss => (160, 217, false, Color::Red),
            Self::Cursor => (200, 200, false, Color::Magenta),
        };
        Swatch {
            fill,
            texture,
            is_light,
            basic,
        }
    }
}

impl Paint {
    pub const LAND: Self = Self::new('·', Hue::Land);
    pub const CURSOR: Self = Self::new(' ', Hue::Cursor);

    pub const fn new(glyph: char, hue: Hue) -> Self {
        Self { glyph, hue }
    }

    pub fn fill(self) -> Color {
        Color::Indexed(self.hue.swatch().fill)
    }

    /// Over a fill, a shading glyph would mix a second colour, which looks like data. Areas, which
    /// have no order of lightness to tell them apart, get a light mark in its place.
    pub fn mark(self, theme: Theme) -> char {
        let is_area = matches!(self.hue, Hue::Fleet(_) | Hue::Green);
        match self.glyph {
            '░' if is_area && theme.fills_maps() => ':',
            '▒' if is_area && theme.fills_maps() => '*',
            '▓' if is_area && theme.fills_maps() => '+',
            glyph => glyph,
        }
    }

    /// The style of the mark in a cell that the zone fills.
    pub fn style(self, theme: Theme) -> Style {
        let texture = Color::Indexed(self.hue.swatch().texture);
        match (theme.fills_maps(), self.mark(theme)) {
            (true, '·' | '░' | '▒' | '▓' | '█') => {
                Style::new().fg(self.fill()).bg(self.fill())
            }
            (true, _) => Style::new().fg(texture).bg(self.fill()),
            (false, _) => self.ink(theme),
        }
    }

    /// The hue as a colour of text on the terminal's own background.
    pub fn ink(self, theme: Theme) -> Style {
        let swatch = self.hue.swatch();
        match self.hue {
            Hue::Land => theme.faint(),
            Hue::Unserved => theme.bad(),
            _ => theme.coloured(swatch.fill, swatch.basic),
        }
    }

    /// The style of text written over the zone.
    pub fn label_style(self, theme: Theme) -> Style {
        if theme.fills_maps() {
            let text = if self.hue.swatch().is_light { 16 } else { 231 };
            Style::new().fg(Color::Indexed(text)).bg(self.fill())
        } else if self.hue == Hue::Cursor {
            theme.cursor().reversed()
        } else {
            Style::new()
        }
    }

    /// A patch for a legend.
    pub fn sample(self, width: usize, theme: Theme) -> Span<'static> {
        Span::styled(
            self.mark(theme).to_string().repeat(width),
            self.style(theme),
        )
    }
}
