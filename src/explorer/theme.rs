//! Colours and glyphs, for whatever the terminal can show.
//!
//! Text keeps the terminal's own foreground and background, and every colour here can be read on
//! both black and white.

use ratatui::style::{Color, Style};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    None,
    Sixteen,
    Many,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    pub colours: Colours,
    pub ascii: bool,
}

impl Theme {
    /// What the environment says of the terminal; `variable` looks one up.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let set = |name: &str| variable(name).filter(|value| !value.is_empty());
        let term = set("TERM").unwrap_or_default();
        let rich = ["256", "direct", "kitty", "alacritty", "ghostty", "foot"];
        let colours = if set("NO_COLOR").is_some() || term.starts_with("vt") {
            Colours::None
        } else if cfg!(windows)
            || set("COLORTERM").is_some()
            || rich.iter().any(|name| term.contains(name))
        {
            Colours::Many
        } else {
            Colours::Sixteen
        };
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set);
        let is_utf8 = |name: String| name.to_lowercase().replace('-', "").contains("utf8");
        Self {
            colours,
            ascii: !locale.map_or(cfg!(windows), is_utf8),
        }
    }

    /// Whether maps are filled with colour in square cells, rather than shaded with glyphs.
    pub fn fills_maps(self) -> bool {
        self.colours == Colours::Many && !self.ascii
    }

    pub fn coloured(self, many: u8, sixteen: Color) -> Style {
        match self.colours {
            Colours::None => Style::new(),
            Colours::Sixteen => Style::new().fg(sixteen),
            Colours::Many => Style::new().fg(Color::Indexed(many)),
        }
    }

    pub fn accent(self) -> Style {
        self.coloured(32, Color::LightBlue)
    }

    pub fn good(self) -> Style {
        self.coloured(35, Color::Green)
    }

    pub fn bad(self) -> Style {
        self.coloured(167, Color::Red)
    }

    pub fn warning(self) -> Style {
        self.coloured(172, Color::Magenta)
    }

    pub fn cursor(self) -> Style {
        self.coloured(200, Color::Magenta).bold()
    }

    pub fn faint(self) -> Style {
        match self.colours {
            Colours::Many => Style::new().fg(Color::Indexed(244)),
            _ => Style::new().dim(),
        }
    }

    /// For the grid of a chart, which must not compete with its data.
    pub fn grid(self) -> Style {
        self.faint().dim()
    }

    pub fn key(self) -> Style {
        self.accent().bold()
    }

    pub fn selected(self) -> Style {
        self.accent().reversed().bold()
    }

    /// For a change where more is better.
    pub fn gain(self, change: f64) -> Style {
        if change > 0.0 {
            self.good()
        } else if change < 0.0 {
            self.bad()
        } else {
            self.faint()
        }
    }

    /// The glyph and style of the nth curve in a chart.
    pub fn series(self, index: usize) -> (char, Style) {
        let (glyph, many, sixteen) = [
            ('●', 32, Color::LightBlue),
            ('▲', 172, Color::Yellow),
            ('■', 35, Color::Green),
            ('+', 134, Color::Magenta),
            ('×', 167, Color::Red),
        ][index % 5];
        (glyph, self.coloured(many, sixteen))
    }
}

/// The nearest ASCII character. Frames are drawn once, in Unicode, and then put through this.
pub fn to_ascii(character: char) -> char {
    const GROUPS: [(&str, char); 48] = [
        ("─━–—−", '-'),
        ("│┃", '|'),
        ("╭╮╰╯┌┐└┘┏┓┗┛├┤┬┴┼┣┫┳┻╋", '+'),
        ("▒∘", 'o'),
        ("█■▇", '#'),
        ("▓", '%'),
        ("░┊", ':'),
        ("·…┈", '.'),
        ("▁▂", '_'),
        ("▃▄▅▆▀", '='),
        ("×✗", 'x'),
        ("◆", '@'),
        ("◇○", 'O'),
        ("●•", '*'),
        ("▸→›≥", '>'),
        ("◂←‹≤", '<'),
        ("▴▲↑", '^'),
        ("▾↓✓", 'v'),
        ("▼", 'V'),
        ("≈", '~'),
        ("²", '2'),
        ("‘’", '\''),
        ("“”", '"'),
        ("\u{a0}", ' '),
        ("àáâãäåāąă", 'a'),
        ("çćč", 'c'),
        ("èéêëēęě", 'e'),
        ("ìíîïīı", 'i'),
        ("ł", 'l'),
        ("ñńň", 'n'),
        ("òóôõöøōő", 'o'),
        ("ř", 'r'),
        ("ßśšşș", 's'),
        ("ùúûüūůű", 'u'),
        ("ýÿ", 'y'),
        ("źżž", 'z'),
        ("ÀÁÂÃÄÅ", 'A'),
        ("ÇĆČ", 'C'),
        ("ÈÉÊË€", 'E'),
        ("ÌÍÎÏİ", 'I'),
        ("Ł£", 'L'),
        ("Ñ", 'N'),
        ("ÒÓÔÕÖØ", 'O'),
        ("₹", 'R'),
        ("ŚŠŞ", 'S'),
        ("ÙÚÛÜ", 'U'),
        ("¥", 'Y'),
        ("ŹŻŽ", 'Z'),
    ];
    if character.is_ascii() {
        return character;
    }
    let group = GROUPS.iter().find(|(group, _)| group.contains(character));
    group.map_or('?', |&(_, plain)| plain)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn theme(variables: &[(&str, &str)]) -> Theme {
        let find = |name: &str| variables.iter().find(|(key, _)| *key == name);
        Theme::detect(|name| find(name).map(|(_, value)| value.to_string()))
    }

    #[test]
    fn the_first_locale_variable_that_is_set_decides_on_ascii() {
        assert!(!theme(&[("LANG", "en_GB.UTF-8")]).ascii);
        assert!(!theme(&[("LC_ALL", ""), ("LC_CTYPE", "C.utf8")]).ascii);
        assert!(theme(&[("LC_ALL", "C"), ("LANG", "en_GB.UTF-8")]).ascii);
        assert!(theme(&[("LANG", "de_DE.ISO-8859-1")]).ascii);
        assert!(theme(&[]).ascii);
    }

    #[test]
    fn colours_follow_the_terminal_unless_no_color_has_a_value() {
        let rich = ("TERM", "xterm-256color");
        assert_eq!(theme(&[rich]).colours, Colours::Many);
        assert_eq!(theme(&[rich, ("NO_COLOR", "")]).colours, Colours::Many);
        assert_eq!(theme(&[rich, ("NO_COLOR", "1")]).colours, Colours::None);
        assert_eq!(theme(&[("TERM", "linux")]).colours, Colours::Sixteen);
    }
}
