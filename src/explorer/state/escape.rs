//! Taking back an Esc that turns out to be the first byte of an arrow key on a slow line.

use super::{App, Dialog, Notice, Pane};
use crate::explorer::keys::View;
use crate::scenario::ZoneId;

/// All that Esc can change. It must never do what cannot be put back from here.
pub struct BeforeEscape {
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    view: View,
    pane: Pane,
    cursor: ZoneId,
}

impl App {
    /// Does what the Esc key does.
    pub fn escape(&mut self) -> BeforeEscape {
        let before = BeforeEscape {
            dialog: self.dialog.clone(),
            notice: self.notice.clone(),
            view: self.view,
            pane: self.explore.pane,
            cursor: self.explore.cursor,
        };
        self.press(crossterm::event::KeyCode::Esc.into());
        before
    }

    pub fn undo_escape(&mut self, before: BeforeEscape) {
        (self.dialog, self.notice, self.view) = (before.dialog, before.notice, before.view);
        self.explore.pane = before.pane;
        self.point_at(before.cursor);
    }
}
