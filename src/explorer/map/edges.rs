//! Lines on a map: thin ones between zones or groups, and a heavy one round a service area. They are
//! glyphs, so they show with any number of colours.

use itertools::Itertools;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::picture::Picture;
use crate::scenario::ZoneId;

/// Lines part zones, or else groups, once those in view have this many cells each. Among smaller
/// ones they would hide the city.
const LEAST_PARTED: usize = 36;

/// By their arms: 1 up, 2 down, 4 left and 8 right.
const THIN: &str = " │││─╯╮┤─╰╭├─┴┬┼";
const HEAVY: &str = " ┃┃┃━┛┓┫━┗┏┣━┻┳╋";

pub fn parts_zones(picture: &Picture) -> bool {
    has_room(picture, |zone| zone)
}

fn has_room<T: Clone + Eq + std::hash::Hash>(
    picture: &Picture,
    part: impl Fn(ZoneId) -> T,
) -> bool {
    let parts = picture.land().map(|(_, zone)| part(zone)).unique().count();
    picture.land().count() >= LEAST_PARTED * parts
}

pub fn draw_borders(picture: &Picture, buffer: &mut Buffer) {
    let (theme, group) = (picture.map.theme, |zone| picture.map.city.group_of(zone));
    let style = if theme.fills_maps() {
        Style::new().fg(Color::Indexed(238))
    } else {
        theme.faint()
    };
    if parts_zones(picture) {
        trace(picture, buffer, THIN, style, |zone| zone);
    } else if theme.fills_maps() && has_room(picture, group) {
        // Without fills, a line takes the place of the glyphs that are a small zone's data.
        trace(picture, buffer, THIN, style, group);
    }
}

pub fn draw_outline(picture: &Picture, buffer: &mut Buffer) {
    if let Some(area) = picture.map.outline {
        trace(picture, buffer, HEAVY, Style::new().bold(), |zone| {
            area.contains(zone)
        });
    }
}

/// Draws a line between cells that differ in `part`. Each cell shows the corner at its lower right,
/// so the lines join up. A coast needs none.
fn trace<T: PartialEq>(
    picture: &Picture,
    buffer: &mut Buffer,
    glyphs: &str,
    style: Style,
    part: impl Fn(ZoneId) -> T,
) {
    for (at, zone) in picture.land() {
        let [here, east, south, across] = &[(0, 0), (1, 0), (0, 1), (1, 1)]
            .map(|(x, y)| picture.zone(at.x + x, at.y + y).map(&part));
        let [up, down, left, right] =
            [(here, east), (south, across), (here, south), (east, across)]
                .map(|(a, b)| usize::from(a.is_some() && b.is_some() && a != b));
        if let Some(glyph) = glyphs
            .chars()
            .nth(up + 2 * down + 4 * left + 8 * right)
            .filter(|&it| it != ' ')
        {
            let under = Style::reset().patch(picture.paint(zone).label_style(picture.map.theme));
            buffer[at].set_char(glyph).set_style(under.patch(style));
        }
    }
}

/// Whether a cell holds a piece of a line, which words must not break.
pub fn is_line(symbol: &str) -> bool {
    symbol != " " && (THIN.contains(symbol) || HEAVY.contains(symbol))
}
