//! How a zone is coloured in. The glyph carries the meaning; the colour makes it quick to see.

use ratatui::style::{Color, Style};
use ratatui::text::Span;

use super::atlas::TONES;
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
    Water(usize),
    Unserved,
    SmallGain,
    Gain,
    SmallLoss,
    Loss,
    Cursor,
}

/// A hue in the 256-colour palette and in the 16-colour one.
struct Swatch {
    /// Close fills that tell neighbouring zones apart.
    fills: [u8; TONES],
    /// For the glyph over a fill.
    texture: u8,
    /// Whether text over a fill must be black rather than white.
    is_light: bool,
    basic: Color,
}

impl Hue {
    fn swatch(self) -> Swatch {
        let (fills, texture, is_light, basic) = match self {
            Self::Land => ([242, 244, 240, 246], 248, false, Color::Reset),
            Self::Fleet(index) => match index % 3 {
                0 => ([32, 33, 26, 39], 117, false, Color::LightBlue),
                1 => ([172, 208, 166, 214], 94, true, Color::Yellow),
                _ => ([37, 30, 44, 36], 23, true, Color::Cyan),
            },
            Self::Green => ([71, 77, 65, 72], 151, true, Color::Green),
            Self::Heat(0) => ([223; TONES], 180, true, Color::Green),
            Self::Heat(1) => ([221; TONES], 220, true, Color::Green),
            Self::Heat(2) => ([214; TONES], 215, true, Color::Yellow),
            Self::Heat(3) => ([202; TONES], 166, true, Color::Yellow),
            Self::Heat(_) => ([124; TONES], 124, false, Color::Red),
            Self::Water(0) => ([152; TONES], 110, true, Color::Cyan),
            Self::Water(1) => ([117; TONES], 116, true, Color::Cyan),
            Self::Water(2) => ([39; TONES], 38, true, Color::Cyan),
            Self::Water(3) => ([26; TONES], 27, false, Color::LightBlue),
            Self::Water(_) => ([19; TONES], 19, false, Color::LightBlue),
            Self::Unserved => ([238, 239, 237, 240], 174, false, Color::Red),
            Self::SmallGain => ([114; TONES], 71, true, Color::Green),
            Self::Gain => ([34; TONES], 157, true, Color::Green),
            Self::SmallLoss => ([217; TONES], 167, true, Color::Red),
            Self::Loss => ([160; TONES], 217, false, Color::Red),
            Self::Cursor => ([200; TONES], 200, false, Color::Magenta),
        };
        Swatch {
            fills,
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

    pub fn fill(self, tone: usize) -> Color {
        Color::Indexed(self.hue.swatch().fills[tone])
    }

    /// The style of the glyph in a cell that the zone fills.
    pub fn style(self, tone: usize, theme: Theme) -> Style {
        let swatch = self.hue.swatch();
        match (theme.fills_maps(), self.glyph) {
            (true, '█') => Style::new().fg(self.fill(tone)).bg(self.fill(tone)),
            (true, _) => Style::new()
                .fg(Color::Indexed(swatch.texture))
                .bg(self.fill(tone)),
            (false, _) => self.ink(theme),
        }
    }

    /// The hue as a colour of text on the terminal's own background.
    pub fn ink(self, theme: Theme) -> Style {
        let swatch = self.hue.swatch();
        match self.hue {
            Hue::Land => theme.faint(),
            Hue::Unserved => theme.bad(),
            _ => theme.coloured(swatch.fills[0], swatch.basic),
        }
    }

    /// The style of text written over the zone.
    pub fn label_style(self, tone: usize, theme: Theme) -> Style {
        if theme.fills_maps() {
            let text = if self.hue.swatch().is_light { 16 } else { 231 };
            Style::new().fg(Color::Indexed(text)).bg(self.fill(tone))
        } else if self.hue == Hue::Cursor {
            theme.cursor().reversed()
        } else {
            Style::new()
        }
    }

    /// A patch for a legend.
    pub fn sample(self, width: usize, theme: Theme) -> Span<'static> {
        Span::styled(self.glyph.to_string().repeat(width), self.style(0, theme))
    }
}
