//! The words on a map: the names of groups, and where zones are large their names and figures.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;

use super::edges;
use super::paint::Paint;
use super::picture::Picture;
use crate::report::text::{safe, width};
use crate::scenario::ZoneId;

/// A group's name goes on the map itself if the group has this many cells for each of its letters.
const CELLS_PER_LETTER: usize = 7;
/// On a smaller map the names would hide the city.
const LEAST_NAMED_ROWS: u16 = 8;

/// Returns where the pointer is, if it is in view.
pub fn draw(picture: &Picture, buffer: &mut Buffer) -> Option<Position> {
    let map = picture.map;
    let taken = name_groups(picture, buffer);
    let (mut pointed, are_large) = (None, edges::parts_zones(picture));
    for zone in map.city.zone_ids() {
        let Some(anchor) = picture.anchor(zone) else {
            continue;
        };
        let labelled = are_large && label_zone(picture, zone, anchor, &taken, buffer);
        if let Some(pointer) = map.pointer.filter(|pointer| pointer.zone == zone) {
            pointed = Some((anchor, pointer, labelled));
        }
    }
    // Last of all, so that a zone too small for a dot of its own still shows.
    let (anchor, pointer, labelled) = pointed?;
    if !labelled {
        let style = Paint::CURSOR.label_style(map.theme);
        buffer[anchor].reset();
        buffer[anchor].set_char(pointer.mark()).set_style(style);
    }
    Some(anchor)
}

/// On the group where it is large, or else in the water beside it. Returns the places taken.
fn name_groups(picture: &Picture, buffer: &mut Buffer) -> Vec<Rect> {
    let (city, theme) = (picture.map.city, picture.map.theme);
    if picture.area.height < LEAST_NAMED_ROWS {
        return Vec::new();
    }
    let anchors = Vec::from_iter(city.zone_ids().filter_map(|it| picture.anchor(it)));
    let mut cells = vec![Vec::new(); city.groups().len()];
    for (at, zone) in picture.land() {
        if let Some(group) = city.group_of(zone) {
            cells[group.index()].push(at);
        }
    }
    let mut taken: Vec<Rect> = Vec::new();
    for (group, mut cells) in city.group_ids().zip(cells) {
        let name = safe(&city.group(group).name);
        let letters = width(&name).min(200) as u16;
        let mean = |of: fn(&Position) -> u16| {
            (cells.iter().map(|at| usize::from(of(at))).sum::<usize>() / cells.len().max(1)) as u16
        };
        let middle = Position::new(mean(|at| at.x), mean(|at| at.y));
        cells.sort_by_key(|at| at.x.abs_diff(middle.x) + 3 * at.y.abs_diff(middle.y));
        let place = |x: Option<u16>, y| Some(Rect::new(x?, y, letters, 1));
        let is_free = |place: &Rect| {
            let with_margin = Rect::new(place.x.saturating_sub(1), place.y, letters + 2, 1);
            picture.area.intersection(*place) == *place
                && !taken.iter().any(|it| it.intersects(with_margin))
                && !place
                    .positions()
                    .any(|at| edges::is_line(buffer[at].symbol()))
        };
        // How many of a place's cells are the group's own, and how many another's.
        let land = |place: Rect| {
            let zones = place.positions().filter_map(|at| picture.zone(at.x, at.y));
            zones.fold((0, 0), |(own, foreign), zone| {
                match city.group_of(zone) == Some(group) {
                    true => (own + 1, foreign),
                    false => (own, foreign + 1),
                }
            })
        };
        let on_group = |is_good: &dyn Fn(Rect) -> bool| {
            let mut places =
                (cells.iter()).filter_map(|at| place(at.x.checked_sub(letters / 2), at.y));
            places.find(|it| is_free(it) && is_good(*it))
        };
        let is_own = |place| land(place).0 == letters;
        // Where it can, a name keeps clear of the cells that the cursor stops at.
        let inland = || {
            on_group(&|it| is_own(it) && !anchors.iter().any(|&at| it.contains(at)))
                .or_else(|| on_group(&is_own))
        };
        let over_the_coast = || on_group(&|it| land(it).1 == 0 && 3 * land(it).0 >= 2 * letters);
        // A name that ran along another group's coast would pass for that group's.
        let beside = || {
            let sides = |at: &Position| {
                [
                    place(Some(at.x + 1), at.y),
                    place(at.x.checked_sub(letters), at.y),
                ]
            };
            let is_clear =
                |it: Rect| land(it) == (0, 0) && 2 * land(it.outer(Margin::new(1, 1))).1 <= letters;
            cells
                .iter()
                .flat_map(sides)
                .flatten()
                .find(|it| is_free(it) && is_clear(*it))
        };
        let found = match cells.len() / usize::from(letters.max(1)) {
            CELLS_PER_LETTER.. => inland().or_else(beside).or_else(over_the_coast),
            2.. => beside().or_else(inland).or_else(over_the_coast),
            _ => beside(),
        };
        let Some(place) = found else { continue };
        // Each letter keeps the colour of the zone under it, which is data.
        let under = |at: Position| picture.zone(at.x, at.y);
        let styles =
            place
                .positions()
                .map(|at| match under(at).or(place.positions().find_map(under)) {
                    Some(zone) => picture.map.paints[zone.index()].label_style(theme).bold(),
                    None => theme.faint(),
                });
        buffer.set_string(place.x, place.y, &name, Style::reset());
        for (at, style) in place.positions().zip(styles) {
            buffer[at].set_style(style);
        }
        taken.push(place);
    }
    taken
}

/// False if nothing fits.
fn label_zone(
    picture: &Picture,
    zone: ZoneId,
    anchor: Position,
    taken: &[Rect],
    buffer: &mut Buffer,
) -> bool {
    let (map, record) = (picture.map, picture.map.city.zone(zone));
    let pointer = map.pointer.filter(|pointer| pointer.zone == zone);
    let mark = pointer
        .map(|pointer| pointer.mark().to_string())
        .unwrap_or_default();
    let mut write = |text: &str, rows_down: u16| {
        let at = Position::new(anchor.x, anchor.y + rows_down);
        let Some(x) = room_for(picture, zone, at, width(text)) else {
            return false;
        };
        let place = Rect::new(x - 1, at.y, width(text) as u16 + 2, 1);
        let breaks_a_line = place
            .positions()
            .any(|at| edges::is_line(buffer[at].symbol()));
        if breaks_a_line || taken.iter().any(|it| it.intersects(place)) {
            return false;
        }
        let paint = if pointer.is_some() {
            Paint::CURSOR
        } else {
            picture.paint(zone)
        };
        let style = Style::reset().patch(paint.label_style(map.theme));
        if map.theme.fills_maps() {
            buffer.set_string(x, at.y, text, style);
        } else {
            buffer.set_string(x - 1, at.y, format!(" {text} "), style);
        }
        true
    };
    // An id stands only for a zone that has no name.
    let name = safe(if record.name.is_empty() {
        &record.id
    } else {
        &record.name
    });
    let figure = map.figure(zone);
    // Among figures, a bare id would pass for one.
    if (figure.is_empty() || !record.name.is_empty()) && write(&format!("{mark}{name}"), 0) {
        write(figure, 1);
        return true;
    }
    write(&format!("{mark}{figure}"), 0)
}

/// The column from which text of `width` lies inside the zone, with a margin, around `at`.
fn room_for(picture: &Picture, zone: ZoneId, at: Position, width: usize) -> Option<u16> {
    let inside = |x, y| picture.halves(x, y) == [Some(zone); 2];
    let first = (0..=at.x).rev().take_while(|&x| inside(x, at.y)).last()?;
    let last = (at.x..).take_while(|&x| inside(x, at.y)).last()?;
    let spare = usize::from(last - first + 1).checked_sub(width)?;
    // Where glyphs alone show the zone's class, a label must leave enough of them.
    let margin = if picture.map.theme.fills_maps() { 2 } else { 5 };
    let is_deep = inside(at.x, at.y + 1) || inside(at.x, at.y.wrapping_sub(1));
    (width > 0 && spare >= margin && is_deep).then_some(first + (spare / 2) as u16)
}
