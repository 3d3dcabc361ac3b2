//! Taking back an Esc that turns out to be the first byte of an arrow key on a slow line.

use super::drawing::Pen;
use super::{App, Dialog, Notice, Pane};
use crate::explorer::keys::View;
use crate::explorer::layout::SideTable;
use crate::explorer::map::Viewport;
use crate::scenario::ZoneId;

/// All that Esc can change. It must never do what cannot be put back from here.
pub struct BeforeEscape {
    /// The scenario that was open, which a reply may replace in the meantime.
    scenario: String,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    view: View,
    pane: Pane,
    side_table: SideTable,
    cursor: ZoneId,
    viewport: Viewport,
    pen: Option<Pen>,
}

impl App {
    /// Does what the Esc key does.
    pub fn escape(&mut self) -> BeforeEscape {
        let before = BeforeEscape {
            scenario: self.case().variant.source().key().into(),
            dialog: self.dialog.clone(),
            notice: self.notice.clone(),
            view: self.view,
            pane: self.explore.pane,
            side_table: self.explore.side_table,
            cursor: self.explore.cursor,
            viewport: self.explore.viewport,
            pen: self.explore.pen,
        };
        self.press(crossterm::event::KeyCode::Esc.into());
        before
    }

    pub fn undo_escape(&mut self, before: BeforeEscape) {
        if before.scenario != self.case().variant.source().key() {
            return;
        }
        // A form that a worker has sent back since then stays.
        self.dialog = before.dialog.or(self.dialog.take());
        self.notice = self.notice.take().or(before.notice);
        self.view = before.view;
        let explore = &mut self.explore;
        (explore.pane, explore.side_table) = (before.pane, before.side_table);
        (explore.cursor, explore.viewport, explore.pen) =
            (before.cursor, before.viewport, before.pen);
    }
}

pub fn back_out(app: &mut App) {
    if app.view != View::Explore {
        app.view = View::Explore;
    } else if app.explore.pen.take().is_none() {
        (app.explore.pane, app.explore.side_table) = (Pane::Map, SideTable::Zones);
    }
}
