//! From keys, clicks and pasted text to actions.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Size};
use unicode_width::UnicodeWidthStr;

use super::{App, Dialog, Layer, Pane};
use crate::explorer::keys::{self, Action, View};
use crate::explorer::layout::Screen;

/// What only the owner of the terminal can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Interrupt,
    Suspend,
    Redraw,
}

impl App {
    pub fn resize(&mut self, size: Size) {
        self.size = size;
        self.point_at(self.explore.cursor);
    }

    pub fn handle(&mut self, event: &Event) -> Option<Request> {
        match event {
            // Windows also reports releases.
            Event::Key(key) if key.kind != KeyEventKind::Release => return self.press(*key),
            Event::Mouse(mouse) if self.dialog.is_none() => self.point(*mouse),
            Event::Paste(text) => self.paste(text),
            _ => {}
        }
        None
    }

    pub(super) fn press(&mut self, mut key: KeyEvent) -> Option<Request> {
        // A slow line delivers Esc and the next key together, which reads as Alt and that key.
        if key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT {
            self.press(KeyCode::Esc.into());
            key.modifiers -= KeyModifiers::ALT;
        }
        // A line feed reads as Ctrl-J, and the backspace of some terminals as Ctrl-H.
        key = match (key.code, key.modifiers) {
            (KeyCode::Char('j'), KeyModifiers::CONTROL) => KeyCode::Enter.into(),
            (KeyCode::Char('h'), KeyModifiers::CONTROL) => KeyCode::Backspace.into(),
            _ => key,
        };
        let action = keys::action(key.into(), self.view);
        if let Some(action @ (Action::Interrupt | Action::Suspend | Action::Redraw)) = action {
            return self.act(action);
        }
        self.notice = None;
        match self.dialog.take() {
            Some(dialog) => self.press_in_dialog(dialog, key),
            None => self.act(action?),
        }
    }

    pub(super) fn act(&mut self, action: Action) -> Option<Request> {
        match action {
            Action::Quit => return Some(Request::Quit),
            Action::Interrupt => return Some(Request::Interrupt),
            Action::Suspend => return Some(Request::Suspend),
            Action::Redraw => return Some(Request::Redraw),
            Action::Show(view) => self.show(view),
            Action::Help => self.dialog = Some(Dialog::Help(0)),
            Action::Back => self.back_out(),
            Action::Find => self.start_finding(),
            Action::PickScenario => self.pick_scenario(),
            Action::EditParameters => self.edit_parameters(),
            Action::SetUpSearch => self.set_up_search(),
            Action::SetUpSweep => self.set_up_sweep(),
            Action::Keep => self.offer_to_keep(),
            Action::Write => self.offer_to_write(),
            Action::PinBaseline => self.pin_baseline(),
            Action::NextFleet => self.next_fleet(),
            Action::NextLayer => self.next_layer(false),
            Action::PreviousLayer => self.next_layer(true),
            Action::Undo | Action::Redo => self.retrace(action == Action::Undo),
            Action::ZoomIn | Action::ZoomOut | Action::ZoomToFit | Action::Pan(_) => {
                self.move_viewport(action);
            }
            Action::Step | Action::StepBack | Action::FinishPhase | Action::RunOrPause => {
                self.drive_search(action);
            }
            _ => match self.view {
                View::Explore => self.act_in_explore(action),
                View::Search => self.act_in_search(action),
                View::Compare => self.act_in_compare(action),
                View::TradeOff => self.act_in_trade_off(action),
            },
        }
        None
    }

    fn show(&mut self, view: View) {
        if view == View::Compare && self.view != view {
            self.offer_edits_for_comparison();
        }
        self.view = view;
    }

    fn back_out(&mut self) {
        if self.view != View::Explore {
            self.view = View::Explore;
        } else if self.explore.pane == Pane::Table {
            self.explore.pane = Pane::Map;
        }
    }

    fn retrace(&mut self, backwards: bool) {
        match backwards {
            true if !self.editor.undo() => self.tell("Nothing to undo."),
            false if !self.editor.redo() => self.tell("Nothing to redo."),
            _ => self.view = View::Explore,
        }
    }

    fn next_layer(&mut self, backwards: bool) {
        let layer = if self.view == View::Compare {
            let without_what_if = &Layer::ALL[..Layer::ALL.len() - 1];
            self.compare.layer = self.compare.layer.next_of(without_what_if, backwards);
            self.compare.layer
        } else {
            self.view = View::Explore;
            self.explore.layer = self.explore.layer.next_of(&Layer::ALL, backwards);
            self.table.follow(self.explore.layer);
            self.explore.layer
        };
        self.tell(format!("Layer {}: {}.", layer.name(), layer.about()));
    }

    /// Pasted text goes into a field or nowhere; it never acts as keys.
    fn paste(&mut self, text: &str) {
        let takes_text = match &self.dialog {
            Some(Dialog::Form(_, form)) => form.takes_text(),
            dialog => matches!(dialog, Some(Dialog::Find(_))),
        };
        let characters = text.chars().filter(|c| takes_text && !c.is_control());
        for character in characters.take(1_000) {
            self.press(KeyCode::Char(character).into());
        }
    }

    fn point(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        let on_map = self.view == View::Explore && self.explore_panels().map.contains(position);
        match mouse.kind {
            MouseEventKind::Down(button) => self.click(position, button),
            MouseEventKind::ScrollUp if on_map => self.move_viewport(Action::ZoomIn),
            MouseEventKind::ScrollDown if on_map => self.move_viewport(Action::ZoomOut),
            MouseEventKind::ScrollUp => drop(self.act(Action::Jump(-1))),
            MouseEventKind::ScrollDown => drop(self.act(Action::Jump(1))),
            _ => {}
        }
    }

    /// A click picks a view or a zone; with the right button it also adds or removes the zone.
    fn click(&mut self, position: Position, button: MouseButton) {
        self.notice = None;
        let (_, tabs) = Screen::new(self.size).tabs(self.scenario().name.width());
        if let Some(index) = tabs.iter().position(|tab| tab.contains(position)) {
            return self.show(View::ALL[index]);
        }
        let rows = self.explore_panels().table_rows();
        let zone = if rows.contains(position) {
            let order = self.table_order();
            let shown = self.table_window(&order).rows;
            (shown.get(usize::from(position.y - rows.y))).map(|&row| order[row])
        } else {
            self.zone_on_map(position)
        };
        if let Some(zone) = zone.filter(|_| self.view == View::Explore) {
            self.point_at(zone);
            if button == MouseButton::Right {
                self.act_in_explore(Action::Toggle);
            }
        }
    }
}
