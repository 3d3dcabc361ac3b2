//! From keys and pasted text to actions.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind};
use ratatui::layout::Size;

use super::{App, Dialog, Layer, Request};
use crate::explorer::keys::{self, Action, Tool, View};
use crate::explorer::layout::SideTable;

impl App {
    pub fn resize(&mut self, size: Size) {
        self.size = size;
        self.point_at(self.explore.cursor);
    }

    pub fn handle(&mut self, event: &Event) -> Option<Request> {
        let mut request = None;
        match event {
            // Windows also reports releases.
            Event::Key(key) if key.kind != KeyEventKind::Release => request = self.press(*key),
            Event::Mouse(mouse) if self.dialog.is_none() => self.use_mouse(*mouse),
            Event::Paste(text) => self.paste(text),
            _ => {}
        }
        self.follow_editor();
        request
    }

    pub(super) fn press(&mut self, key: KeyEvent) -> Option<Request> {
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
        if lifts_pen(action) {
            self.explore.pen = None;
        }
        match action {
            Action::Quit => return Some(Request::Quit),
            Action::Interrupt => return Some(Request::Interrupt),
            Action::Suspend => return Some(Request::Suspend),
            Action::Redraw => return Some(Request::Redraw),
            Action::Show(view) => self.show(view),
            Action::Palette => self.open_palette(),
            Action::Help => self.dialog = Some(Dialog::Help(0)),
            Action::Glossary => self.dialog = Some(Dialog::Help(self.help().glossary_row)),
            Action::Back => self.back_out(),
            Action::Find => self.start_finding(),
            Action::PickScenario => self.pick_scenario(),
            Action::EditParameters => self.edit_parameters(),
            Action::EditFleets => self.open_fleet_menu(),
            Action::AddFleet => self.offer_to_add_fleet(),
            Action::RenameFleet => self.offer_to_rename_fleet(),
            Action::RemoveFleet => self.offer_to_remove_fleet(),
            Action::SaveScenario => self.offer_to_save_scenario(),
            Action::SetUpSearch => self.set_up_search(),
            Action::SetUpSweep => self.set_up_sweep(),
            Action::SetUpPlan => self.set_up_plan(),
            Action::HowSure => self.ask_how_sure(),
            Action::Keep => self.offer_to_keep(),
            Action::Write | Action::WriteBrief => self.offer_to_write(action == Action::WriteBrief),
            Action::PinBaseline => self.pin_baseline(),
            Action::NextFleet => self.next_fleet(),
            Action::NextLayer | Action::PreviousLayer => {
                self.next_layer(action == Action::PreviousLayer)
            }
            Action::ShowLayer(index) => self.show_layer(Layer::all(self.scenario())[index]),
            Action::NextPeriod | Action::PreviousPeriod => {
                self.next_period(action == Action::PreviousPeriod)
            }
            Action::ShowPeriod(time) => self.show_period(time),
            Action::Undo | Action::Redo => self.retrace(action == Action::Undo),
            Action::ZoomIn | Action::ZoomOut | Action::ZoomToFit | Action::Pan(_) => {
                self.move_viewport(action);
            }
            Action::Step
            | Action::StepBack
            | Action::FinishPhase
            | Action::PreviousPhase
            | Action::NextImprovement
            | Action::PreviousImprovement
            | Action::RunOrPause => self.drive_search(action),
            _ => match self.view {
                View::Explore => self.act_in_explore(action),
                View::Search => self.act_in_search(action),
                View::Compare => self.act_in_compare(action),
                View::TradeOff => self.act_in_trade_off(action),
            },
        }
        None
    }

    pub(super) fn show(&mut self, view: View) {
        if view == View::Compare && self.view != view {
            self.offer_edits_for_comparison();
        }
        self.view = view;
    }

    fn retrace(&mut self, backwards: bool) {
        match backwards {
            true if !self.editor.undo() => self.tell("Nothing to undo."),
            false if !self.editor.redo() => self.tell("Nothing to redo."),
            _ => self.view = View::Explore,
        }
    }

    fn next_layer(&mut self, backwards: bool) {
        let mut layers = Layer::all(self.scenario());
        let mut now = self.explore.layer;
        if self.view == View::Compare {
            layers.retain(|&layer| layer != Layer::WhatIf);
            now = Layer::Of(self.compare.layer);
        }
        self.show_layer(now.next_of(&layers, backwards));
    }

    fn show_layer(&mut self, layer: Layer) {
        match (self.view, layer) {
            (View::Compare, Layer::Of(layer)) => self.compare.layer = layer,
            _ => {
                (self.view, self.explore.layer) = (View::Explore, layer);
                self.table_order.follow(layer);
                if !layer.is_coverage() || self.explore.side_table == SideTable::Day {
                    self.explore.side_table = SideTable::Zones;
                }
            }
        }
        let words = format!("{}: {}.", layer.name(), layer.about());
        let has_room = words.len() + 8 <= self.size.width.into();
        self.tell(if has_room {
            format!("Layer {words}")
        } else {
            words
        });
    }

    /// Pasted text goes into a field or nowhere; it never acts as keys.
    fn paste(&mut self, text: &str) {
        let characters = text.chars().filter(|c| !c.is_control()).take(1_000);
        for key in characters.map(|c| KeyEvent::from(KeyCode::Char(c))) {
            match &mut self.dialog {
                Some(Dialog::Form(_, form)) if form.takes_text() => form.press(key),
                Some(Dialog::Pick(picker)) => picker.type_in(key),
                Some(Dialog::FieldList(picker, ..)) => picker.type_in(key),
                Some(Dialog::Find(_)) if key.code != KeyCode::Char('*') => drop(self.press(key)),
                _ => {}
            }
        }
    }
}

/// The pen stays down while the user moves and looks about.
fn lifts_pen(action: Action) -> bool {
    use Action::*;
    let moves = matches!(
        action,
        Move(_) | Jump(_) | Pan(_) | ZoomIn | ZoomOut | ZoomToFit
    );
    let looks = matches!(
        action,
        NextLayer | PreviousLayer | NextPeriod | PreviousPeriod | NextTable | Redraw
    );
    !(moves || looks || matches!(action, Back | Draw(Tool::Pen | Tool::Eraser)))
}
