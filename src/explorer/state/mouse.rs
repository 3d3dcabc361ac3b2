//! Clicks, drags and the wheel.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::drawing::Pen;
use super::{App, drawing, explore};
use crate::explorer::keys::{Action, View};

use crate::report::text;
use crate::scenario::ZoneId;

pub fn act(app: &mut App, mouse: MouseEvent) {
    let position = Position::new(mouse.column, mouse.row);
    let on_map = app.view == View::Explore && app.explore_panels().map.contains(position);
    match mouse.kind {
        MouseEventKind::Down(button) => click(app, position, button, on_map),
        MouseEventKind::Drag(_) if app.view == View::Explore => drag(app, position),
        MouseEventKind::Up(_) => {
            app.explore.dragged_from = None;
            app.explore.pen.take_if(|pen| pen.is_dragged);
        }
        MouseEventKind::ScrollUp if on_map => explore::move_viewport(app, Action::ZoomIn),
        MouseEventKind::ScrollDown if on_map => explore::move_viewport(app, Action::ZoomOut),
        MouseEventKind::ScrollUp => drop(app.act(Action::Jump(-1))),
        MouseEventKind::ScrollDown => drop(app.act(Action::Jump(1))),
        _ => {}
    }
}

/// A click picks a view or a zone. The right button also adds or removes the zone, and goes on
/// doing the same if it is dragged.
fn click(app: &mut App, position: Position, button: MouseButton, on_map: bool) {
    app.notice = None;
    app.explore.dragged_from = on_map.then_some(position);
    app.explore.pen.take_if(|pen| pen.is_dragged);
    let (_, tabs) = app.screen().tabs(text::width(&app.scenario().name));
    if let Some(index) = tabs.iter().position(|tab| tab.contains(position)) {
        app.act(Action::Show(View::ALL[index]));
        return;
    }
    let Some(zone) = zone_on_screen(app, position) else {
        return;
    };
    explore::point_at(app, zone);
    if button == MouseButton::Right && app.explore.fleet.is_some() {
        let erases = app.edited_area().is_some_and(|area| area.contains(zone));
        app.explore.pen = Some(Pen::new(erases, true));
    }
    drawing::follow_pen(app);
}

/// Paints every zone on the way, since a quick hand skips cells.
fn drag(app: &mut App, to: Position) {
    let Some(from) = app
        .explore
        .dragged_from
        .filter(|_| app.explore.fleet.is_some())
    else {
        return;
    };
    app.explore.dragged_from = Some(to);
    app.explore.pen.get_or_insert(Pen::new(false, true));
    let steps = from.x.abs_diff(to.x).max(from.y.abs_diff(to.y));
    for step in 0..=steps {
        let share = f64::from(step) / f64::from(steps.max(1));
        let between = |from: u16, to: u16| {
            (f64::from(from) + share * (f64::from(to) - f64::from(from))).round() as u16
        };
        if let Some(zone) = explore::zone_on_map(
            app,
            Position::new(between(from.x, to.x), between(from.y, to.y)),
        ) {
            // The view does not follow, or the map would move under the hand.
            app.explore.cursor = zone;
            drawing::follow_pen(app);
        }
    }
}

fn zone_on_screen(app: &App, position: Position) -> Option<ZoneId> {
    let rows = app.explore_panels().table_rows();
    if app.view != View::Explore {
        None
    } else if rows.contains(position) {
        let order = app.table_order();
        let shown = app.table_window(&order).rows;
        (shown.get(usize::from(position.y - rows.y))).map(|&row| order[row])
    } else {
        explore::zone_on_map(app, position)
    }
}
