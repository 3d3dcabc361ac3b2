//! Lines on a map: thin ones between zones, and a heavy one round a service area. They are glyphs,
//! so they show with any number of colours.

use std::collections::BTreeSet;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::picture::Picture;
use crate::scenario::ZoneId;

/// Zones are parted once those in view have this many cells each; until then, only groups are.
const LEAST_PARTED: usize = 7;
/// Where a line takes the place of a glyph that carries data, zones must be larger still.
const LEAST_OVERDRAWN: usize = 24;
const BORDER: Color = Color::Indexed(238);

/// Parts neighbours that look alike.
pub fn draw_borders(picture: &Picture, buffer: &mut Buffer) {
    let (map, theme) = (picture.map, picture.map.theme);
    let zones: BTreeSet<_> = picture.land().map(|(_, zone)| zone).collect();
    let cells_each = picture.land().count() / zones.len().max(1);
    // Among small zones, thin lines would only hide the heavy one.
    if map.outline.is_some() && cells_each < LEAST_OVERDRAWN {
        return;
    }
    let are_parted = |a: ZoneId, b: ZoneId| match cells_each {
        LEAST_OVERDRAWN.. => a != b,
        LEAST_PARTED.. if theme.fills_maps() || map.paints[a.index()].glyph == '█' => a != b,
        _ => map.city.group_of(a) != map.city.group_of(b),
    };
    for (at, zone) in picture.land() {
        let paint = map.paints[zone.index()];
        let is_whole = |half: &Option<ZoneId>| half.is_some_and(|it| picture.paint(it) == paint);
        if !picture.halves(at.x, at.y).iter().all(is_whole) {
            continue;
        }
        let borders = |x, y| {
            let other = picture.halves(x, y)[0];
            other.is_some_and(|it| are_parted(zone, it) && map.paints[it.index()] == paint)
        };
        let is_on_top = borders(at.x, at.y.wrapping_sub(1));
        if !is_on_top && !borders(at.x + 1, at.y) {
            continue;
        }
        let cell = &mut buffer[at];
        let (line, notched) = if is_on_top {
            ('▔', '▇')
        } else {
            ('▕', '▉')
        };
        match (paint.glyph, theme.fills_maps()) {
            ('█', true) => cell.set_char(notched).set_bg(BORDER),
            ('█', false) if !theme.ascii => cell.set_char(notched),
            (_, true) => cell.set_char(line).set_fg(BORDER),
            _ if cells_each >= LEAST_OVERDRAWN => cell.set_char(line),

            _ => cell,
        };
    }
}

/// Each cell shows the corner at its lower right. A coast needs no line.
pub fn draw_outline(picture: &Picture, buffer: &mut Buffer) {
    const BY_ARMS: [char; 16] = [
        ' ', '┃', '┃', '┃', '━', '┛', '┓', '┫', '━', '┗', '┏', '┣', '━', '┻', '┳', '╋',
    ];
    let Some(area) = picture.map.outline else {
        return;
    };
    for (at, zone) in picture.land() {
        let [here, east, south, across] = [(0, 0), (1, 0), (0, 1), (1, 1)]
            .map(|(x, y)| picture.zone(at.x + x, at.y + y).map(|it| area.contains(it)));
        let [up, down, left, right] =
            [(here, east), (south, across), (here, south), (east, across)]
                .map(|(a, b)| usize::from(a.zip(b).is_some_and(|(a, b)| a != b)));
        let arms = up + 2 * down + 4 * left + 8 * right;
        if arms > 0 {
            let style = Style::reset().patch(picture.paint(zone).label_style(picture.map.theme));
            buffer[at].set_char(BY_ARMS[arms]).set_style(style.bold());
        }
    }
}
