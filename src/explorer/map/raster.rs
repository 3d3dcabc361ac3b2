//! A city drawn from its atlas, two square dots to a text cell.

use std::collections::BTreeSet;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Style};
use unicode_width::UnicodeWidthStr;

use super::{Hue, Map, Paint, Pointer};
use crate::report::text::safe;
use crate::scenario::ZoneId;

/// A zone of more cells keeps its own paint under the cursor, and only its label is highlighted.
const LARGEST_HIGHLIGHT: usize = 40;

/// Borders are drawn once the zones in view have this many cells each.
const LEAST_BORDERED: usize = 30;
const BORDER: Color = Color::Indexed(235);

type Halves = [Option<ZoneId>; 2];

pub fn draw(map: &Map, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let lens = map.viewport.lens(map.atlas, area);
    let halves = |at: Position| lens.halves(map.atlas, at.x - area.x, at.y - area.y);
    let cells: Vec<Halves> = area.positions().map(halves).collect();
    let is_small = |pointer: &Pointer| {
        let covered = cells.iter().filter(|it| it.contains(&Some(pointer.zone)));
        covered.count() <= LARGEST_HIGHLIGHT
    };
    let picture = Picture {
        map,
        area,
        highlighted: map.pointer.filter(is_small),
        cells,
    };
    for (position, &halves) in area.positions().zip(&picture.cells) {
        picture.paint_cell(halves, &mut buffer[position]);
    }
    picture.draw_borders(buffer);
    let locate = |zone| {
        let (column, row) = lens.locate(map.atlas, zone)?;
        Some(Position::new(area.x + column, area.y + row))
    };
    let mut pointed = None;
    for zone in map.city.zone_ids() {
        let Some(anchor) = locate(zone) else { continue };
        let labelled = picture.label(zone, anchor, buffer);
        if let Some(pointer) = map.pointer.filter(|pointer| pointer.zone == zone) {
            pointed = Some((anchor, pointer, labelled));
        }
    }
    // Last of all, so that a zone too small for a dot of its own still shows.
    let (anchor, pointer, labelled) = pointed?;
    if !labelled {
        let style = Paint::CURSOR.label_style(0, map.theme);
        buffer[anchor].reset();
        buffer[anchor].set_char(pointer.mark()).set_style(style);
    }
    Some(anchor)
}

struct Picture<'a> {
    map: &'a Map<'a>,
    area: Rect,
    cells: Vec<Halves>,
    highlighted: Option<Pointer>,
}

impl Picture<'_> {
    fn paint(&self, zone: ZoneId) -> Paint {
        let paint = self.map.paints[zone.index()];
        match self.highlighted.filter(|pointer| pointer.zone == zone) {
            Some(_) if self.map.theme.fills_maps() => Paint::new(paint.glyph, Hue::Cursor),
            Some(pointer) => Paint::new(pointer.mark(), Hue::Cursor),
            None => paint,
        }
    }

    fn paint_cell(&self, halves: Halves, cell: &mut Cell) {
        let theme = self.map.theme;
        let look = |zone| (self.paint(zone), self.map.atlas.tone(zone));
        let whole = |(paint, tone): (Paint, usize)| (paint.glyph, paint.style(tone, theme));
        let half = |glyph, (paint, tone): (Paint, usize)| match (theme.fills_maps(), paint.glyph) {
            (true, _) => (glyph, Style::new().fg(paint.fill(tone))),
            (false, '█') if !theme.ascii => (glyph, paint.ink(theme)),
            (false, _) => whole((paint, tone)),
        };
        let (glyph, style) = match halves.map(|zone| zone.map(look)) {
            [None, None] => return,
            [Some(upper), None] => half('▀', upper),
            [None, Some(lower)] => half('▄', lower),
            [Some(upper), Some(lower)] if upper.0 == lower.0 => whole(upper),
            [Some(upper), Some(lower)] => {
                // The more telling half is the block, so that the picture survives as plain text.
                let (glyph, front, back) = if upper.0.hue == Hue::Land || lower.0.hue == Hue::Cursor
                {
                    ('▄', lower, upper)
                } else {
                    ('▀', upper, lower)
                };
                match half(glyph, front) {
                    (glyph, style) if theme.fills_maps() => (glyph, style.bg(back.0.fill(back.1))),
                    _ if back.0.hue != Hue::Land => whole(front),
                    shaded => shaded,
                }
            }
        };
        cell.set_char(glyph).set_style(style);
    }

    /// Parts neighbours that look alike, where zones are large enough to spare their edge.
    fn draw_borders(&self, buffer: &mut Buffer) {
        let (map, land) = (self.map, self.cells.iter().filter_map(|halves| halves[0]));
        if land.clone().count() < LEAST_BORDERED * land.collect::<BTreeSet<_>>().len() {
            return;
        }
        let look = |zone: ZoneId| {
            let paint = map.paints[zone.index()];
            (
                paint,
                map.theme
                    .fills_maps()
                    .then(|| paint.fill(map.atlas.tone(zone))),
            )
        };
        for (at, halves) in self.area.positions().zip(&self.cells) {
            let [Some(zone), Some(lower)] = *halves else {
                continue;
            };
            let borders =
                |x, y| self.halves(x, y)[0].is_some_and(|it| it != zone && look(it) == look(zone));
            let glyph = match (borders(at.x + 1, at.y), borders(at.x, at.y + 1)) {
                _ if self.paint(zone) != self.paint(lower) => continue,
                (false, false) => continue,
                _ if !map.theme.fills_maps() => ' ',
                (_, true) => '▁',
                (true, _) => '▕',
            };
            buffer[at].set_char(glyph);
            if map.theme.fills_maps() {
                buffer[at].set_fg(BORDER);
            }
        }
    }

    fn halves(&self, x: u16, y: u16) -> Halves {
        if !self.area.contains(Position::new(x, y)) {
            return [None; 2];
        }
        let row = usize::from(y - self.area.y) * usize::from(self.area.width);
        self.cells[row + usize::from(x - self.area.x)]
    }

    /// Writes as much as fits of the zone's name, figure and id. False if nothing does.
    fn label(&self, zone: ZoneId, anchor: Position, buffer: &mut Buffer) -> bool {
        let record = self.map.city.zone(zone);
        let pointer = self.map.pointer.filter(|pointer| pointer.zone == zone);
        let mark = pointer.map(|pointer| pointer.mark().to_string());
        let (mark, id, name) = (
            mark.unwrap_or_default(),
            safe(&record.id),
            safe(&record.name),
        );
        let mut write = |text: &str, rows_down: u16| {
            let at = Position::new(anchor.x, anchor.y + rows_down);
            let Some(x) = self.room_for(zone, at, text.width()) else {
                return false;
            };
            let style = match pointer {
                Some(_) => Paint::CURSOR.label_style(0, self.map.theme),
                None => (self.paint(zone)).label_style(self.map.atlas.tone(zone), self.map.theme),
            };
            let style = Style::reset().patch(style);
            if self.map.theme.fills_maps() {
                buffer.set_string(x, at.y, text, style);
            } else {
                buffer.set_string(x - 1, at.y, format!(" {text} "), style);
            }
            true
        };
        let figure = self.map.figure(zone);
        if !name.is_empty() && write(&format!("{mark}{id} {name}"), 0) {
            write(figure, 1);
            return true;
        }
        // Among figures, a bare id would pass for one.
        let brief = if self.map.figures.is_empty() {
            &id
        } else {
            figure
        };
        write(&format!("{mark}{brief}"), 0)
    }

    /// The column from which text of `width` lies inside the zone, with a margin, around `at`.
    fn room_for(&self, zone: ZoneId, at: Position, width: usize) -> Option<u16> {
        let inside = |x, y| self.halves(x, y) == [Some(zone); 2];
        let first = (0..=at.x).rev().take_while(|&x| inside(x, at.y)).last()?;
        let last = (at.x..).take_while(|&x| inside(x, at.y)).last()?;
        let spare = usize::from(last - first + 1).checked_sub(width)?;
        // Where glyphs alone show the zone's class, a label must leave enough of them.
        let margin = if self.map.theme.fills_maps() { 2 } else { 5 };
        let is_deep = inside(at.x, at.y + 1) || inside(at.x, at.y.wrapping_sub(1));
        (width > 0 && spare >= margin && is_deep).then_some(first + (spare / 2) as u16)
    }
}
