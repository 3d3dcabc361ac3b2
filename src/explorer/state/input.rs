//! From keys and pasted text to actions.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind};
use ratatui::layout::Size;

use super::{
    App, Dialog, Layer, Request, Sheet, charts, compare, dialog, escape, explore, finder, fleets,
    keeping, mouse, palette, parameters, periods, plan, ranges, save_scenario, scenarios, search,
    search_form, sweep, trade_off, writing,
};
use crate::explorer::keys::{self, Action, Tool, View};
use crate::explorer::layout::SideTable;

impl App {
    pub fn resize(&mut self, size: Size) {
        self.size = size;
        explore::point_at(self, self.explore.cursor);
    }

    pub fn handle(&mut self, event: &Event) -> Option<Request> {
        let mut request = None;
        match event {
            // Windows also reports releases.
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                request = keys::as_typed(*key).and_then(|key| self.press(key))
            }
            Event::Mouse(mouse) if self.dialog.is_none() => mouse::act(self, *mouse),
            Event::Paste(text) => paste(self, text),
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
        self.saving.retry(&mut self.jobs);
        match self.dialog.take() {
            Some(dialog) => dialog::press(self, dialog, key),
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
            Action::Palette => palette::open(self),
            Action::Help => self.dialog = Some(Dialog::Help(0)),
            Action::Glossary => self.dialog = Some(Dialog::Help(self.help().glossary_row)),
            Action::ShowFigures if charts::ranges_in_front(self).is_some() => {
                self.dialog = Some(Dialog::Sheet(Sheet::Advice, 0))
            }
            Action::ShowFigures => self.dialog = Some(Dialog::Sheet(Sheet::Figures, 0)),
            Action::ShowChecks => self.dialog = Some(Dialog::Sheet(Sheet::Checks, 0)),
            Action::Back => escape::back_out(self),
            Action::Find => finder::open(self),
            Action::PickScenario => scenarios::pick(self),
            Action::EditParameters => parameters::edit(self),
            Action::EditFleets => fleets::open_menu(self),
            Action::AddFleet => fleets::offer_to_add(self),
            Action::RenameFleet => fleets::offer_to_rename(self),
            Action::RemoveFleet => fleets::offer_to_remove(self),
            Action::SaveScenario => save_scenario::offer(self),
            Action::SetUpSearch => search_form::open(self),
            Action::SetUpSweep => sweep::open_form(self),
            Action::SetUpPlan => plan::open_form(self),
            Action::HowSure => ranges::ask(self),
            Action::Keep => keeping::offer(self),
            Action::Write => writing::offer(self),
            Action::WriteBrief => writing::offer_brief(self),
            Action::PinBaseline => keeping::pin_baseline(self),
            Action::NextClass => next_class(self),
            Action::NextFleet => fleets::select_next(self),
            Action::NextLayer | Action::PreviousLayer => {
                next_layer(self, action == Action::PreviousLayer)
            }
            Action::ShowLayer(index) => show_layer(self, Layer::all(self.scenario())[index]),
            Action::NextPeriod | Action::PreviousPeriod => {
                periods::next(self, action == Action::PreviousPeriod)
            }
            Action::ShowPeriod(time) => periods::show(self, time),
            Action::Undo | Action::Redo => retrace(self, action == Action::Undo),
            Action::ZoomIn | Action::ZoomOut | Action::ZoomToFit | Action::Pan(_) => {
                explore::move_viewport(self, action);
            }
            Action::Step
            | Action::StepBack
            | Action::FinishPhase
            | Action::PreviousPhase
            | Action::NextImprovement
            | Action::PreviousImprovement
            | Action::RunOrPause => search::drive(self, action),
            _ => match self.view {
                View::Explore => explore::act(self, action),
                View::Search => search::act(self, action),
                View::Compare => compare::act(self, action),
                View::TradeOff => trade_off::act(self, action),
            },
        }
        None
    }

    pub(super) fn show(&mut self, view: View) {
        if view == View::Compare && self.view != view {
            compare::offer_edits(self);
        }
        self.view = view;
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
        NextClass | NextLayer | PreviousLayer | NextPeriod | PreviousPeriod | NextTable | Redraw
    );
    !(moves || looks || matches!(action, Back | Draw(Tool::Pen | Tool::Eraser)))
}

fn retrace(app: &mut App, backwards: bool) {
    match backwards {
        true if !app.editor.undo() => app.tell("Nothing to undo."),
        false if !app.editor.redo() => app.tell("Nothing to redo."),
        _ => app.view = View::Explore,
    }
}

/// All riders, and then each class.
fn next_class(app: &mut App) {
    let (scenario, now) = (app.editor.case().scenario(), app.class());
    let next = scenario.class_ids().find(|&it| Some(it) > now);
    app.class = next.map(|it| scenario.class(it).name.clone());
    app.tell(match &app.class {
        Some(name) => format!("Maps and the table of zones now show {name} riders alone."),
        None if now.is_none() => "This scenario has no classes of rider.".into(),
        None => "Maps and the table of zones show all riders.".into(),
    });
}

fn next_layer(app: &mut App, backwards: bool) {
    let mut layers = Layer::all(app.scenario());
    let mut now = app.explore.layer;
    if app.view == View::Compare {
        layers.retain(|&layer| layer != Layer::WhatIf);
        now = Layer::Of(app.compare.layer);
    }
    show_layer(app, now.next_of(&layers, backwards));
}

fn show_layer(app: &mut App, layer: Layer) {
    match (app.view, layer) {
        (View::Compare, Layer::Of(layer)) => app.compare.layer = layer,
        _ => {
            (app.view, app.explore.layer) = (View::Explore, layer);
            app.table_order.follow(layer, app.editor.case().scenario());
            if !layer.is_coverage() || app.explore.side_table == SideTable::Day {
                app.explore.side_table = SideTable::Zones;
            }
        }
    }
    let words = format!("{}: {}.", layer.name(), layer.about());
    let has_room = words.len() + 8 <= app.size.width.into();
    app.tell(if has_room {
        format!("Layer {words}")
    } else {
        words
    });
}

/// Pasted text goes into a field or nowhere; it never acts as keys.
fn paste(app: &mut App, text: &str) {
    let characters = text.chars().filter(|c| !c.is_control()).take(1_000);
    for key in characters.map(|c| KeyEvent::from(KeyCode::Char(c))) {
        match &mut app.dialog {
            Some(Dialog::Form(form)) if form.takes_text() => form.press(key),
            Some(Dialog::Pick(picker)) => picker.type_in(key),
            Some(Dialog::FieldList(picker, ..)) => picker.type_in(key),
            Some(Dialog::Find(_)) if key.code != KeyCode::Char('*') => drop(app.press(key)),
            _ => {}
        }
    }
}
