//! Clicks, drags and the wheel.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::App;
use super::drawing::Pen;
use crate::explorer::keys::{Action, View};
use crate::explorer::layout::Screen;
use crate::report::text;
use crate::scenario::ZoneId;

impl App {
    pub(super) fn use_mouse(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        let on_map = self.view == View::Explore && self.explore_panels().map.contains(position);
        match mouse.kind {
            MouseEventKind::Down(button) => self.click(position, button, on_map),
            MouseEventKind::Drag(_) if self.view == View::Explore => self.drag(position),
            MouseEventKind::Up(_) => {
                self.explore.dragged_from = None;
                self.explore.pen.take_if(|pen| pen.is_dragged);
            }
            MouseEventKind::ScrollUp if on_map => self.move_viewport(Action::ZoomIn),
            MouseEventKind::ScrollDown if on_map => self.move_viewport(Action::ZoomOut),
            MouseEventKind::ScrollUp => drop(self.act(Action::Jump(-1))),
            MouseEventKind::ScrollDown => drop(self.act(Action::Jump(1))),
            _ => {}
        }
    }

    /// A click picks a view or a zone. The right button also adds or removes the zone, and goes on
    /// doing the same if it is dragged.
    fn click(&mut self, position: Position, button: MouseButton, on_map: bool) {
        self.notice = None;
        self.explore.dragged_from = on_map.then_some(position);
        self.explore.pen.take_if(|pen| pen.is_dragged);
        let (_, tabs) = Screen::new(self.size).tabs(text::width(&self.scenario().name));
        if let Some(index) = tabs.iter().position(|tab| tab.contains(position)) {
            self.act(Action::Show(View::ALL[index]));
            return;
        }
        let Some(zone) = self.zone_on_screen(position) else {
            return;
        };
        self.point_at(zone);
        if button == MouseButton::Right && self.explore.fleet.is_some() {
            let erases = self.edited_area().is_some_and(|area| area.contains(zone));
            self.explore.pen = Some(Pen::new(erases, true));
        }
        self.follow_pen();
    }

    /// Paints every zone on the way, since a quick hand skips cells.
    fn drag(&mut self, to: Position) {
        let Some(from) = self
            .explore
            .dragged_from
            .filter(|_| self.explore.fleet.is_some())
        else {
            return;
        };
        self.explore.dragged_from = Some(to);
        self.explore.pen.get_or_insert(Pen::new(false, true));
        let steps = from.x.abs_diff(to.x).max(from.y.abs_diff(to.y));
        for step in 0..=steps {
            let share = f64::from(step) / f64::from(steps.max(1));
            let between = |from: u16, to: u16| {
                (f64::from(from) + share * (f64::from(to) - f64::from(from))).round() as u16
            };
            if let Some(zone) =
                self.zone_on_map(Position::new(between(from.x, to.x), between(from.y, to.y)))
            {
                // The view does not follow, or the map would move under the hand.
                self.explore.cursor = zone;
                self.follow_pen();
            }
        }
    }

    fn zone_on_screen(&self, position: Position) -> Option<ZoneId> {
        let rows = self.explore_panels().table_rows();
        if self.view != View::Explore {
            None
        } else if rows.contains(position) {
            let order = self.table_order();
            let shown = self.table_window(&order).rows;
            (shown.get(usize::from(position.y - rows.y))).map(|&row| order[row])
        } else {
            self.zone_on_map(position)
        }
    }
}
