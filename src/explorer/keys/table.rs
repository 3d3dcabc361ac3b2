//! The table of keys. None may be `[`, which after Esc begins an escape sequence.

use crossterm::event::KeyCode;

use super::action::{Action, Tool, View};
use crate::explorer::map::Direction::{Down, Left, Right, Up};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Plain(KeyCode),
    Shift(KeyCode),
    Control(char),
}

/// One row of the help.
pub struct Binding {
    pub label: &'static str,
    pub help: &'static str,
    pub(super) keys: &'static [(Key, Action)],
    /// The views whose key bar names it: how early, and by what word.
    pub(super) bar: &'static [(View, u8, &'static str)],
}

impl Binding {
    /// What the command palette offers under this row's words, if its keys all do one thing.
    pub fn only_action(&self) -> Option<Action> {
        let (_, first) = *self.keys.first()?;
        self.keys.iter().all(|it| it.1 == first).then_some(first)
    }
}

pub struct Section {
    pub title: &'static str,
    /// `None` for keys that work in every view.
    pub view: Option<View>,
    pub bindings: &'static [Binding],
}

const fn bind(
    label: &'static str,
    help: &'static str,
    keys: &'static [(Key, Action)],
    bar: &'static [(View, u8, &'static str)],
) -> Binding {
    Binding {
        label,
        help,
        keys,
        bar,
    }
}

const fn key(character: char) -> Key {
    Key::Plain(KeyCode::Char(character))
}

const ENTER: Key = Key::Plain(KeyCode::Enter);
const TAB: Key = Key::Plain(KeyCode::Tab);
const PAGE: isize = 10;

use {Action as A, Key::*, View::*};

#[rustfmt::skip]
pub const SECTIONS: &[Section] = &[
    Section { title: "Getting around", view: None, bindings: &[
        bind(":", "find any action by name", &[(key(':'), A::Palette), (Control('p'), A::Palette)], &[]),
        bind("1-4", "switch view", &[
            (key('1'), A::Show(Explore)), (key('2'), A::Show(Search)),
            (key('3'), A::Show(Compare)), (key('4'), A::Show(TradeOff))], &[]),
        bind("arrows", "move (hjkl too)", &[
            (Plain(KeyCode::Left), A::Move(Left)), (key('h'), A::Move(Left)),
            (Plain(KeyCode::Down), A::Move(Down)), (key('j'), A::Move(Down)),
            (Plain(KeyCode::Up), A::Move(Up)), (key('k'), A::Move(Up)),
            (Plain(KeyCode::Right), A::Move(Right)), (key('l'), A::Move(Right))],
            &[(Explore, 30, "move"), (Search, 10, "candidates"), (Compare, 9, "move"), (TradeOff, 8, "pick")]),
        bind("PgUp", "page (PgDn, Home, End)", &[
            (Plain(KeyCode::PageUp), A::Jump(-PAGE)), (Plain(KeyCode::PageDown), A::Jump(PAGE)),
            (Plain(KeyCode::Home), A::Jump(isize::MIN)), (Plain(KeyCode::End), A::Jump(isize::MAX))], &[]),
        bind("/", "find a zone by name or id", &[(key('/'), A::Find)], &[(Explore, 12, "find")]),
        bind("t", "next period of the day", &[(key('t'), A::NextPeriod)],
            &[(Explore, 4, "time"), (Compare, 6, "time"), (TradeOff, 10, "time")]),
        bind("T", "previous period", &[(key('T'), A::PreviousPeriod)], &[]),
        bind("?", "help", &[(key('?'), A::Help), (Plain(KeyCode::F(1)), A::Help)], &[]),
        bind("Esc", "back out", &[(Plain(KeyCode::Esc), A::Back)], &[]),
        bind("q", "quit", &[(key('q'), A::Quit)], &[]),
        bind("Ctrl-C", "quit from anywhere", &[(Control('c'), A::Interrupt)], &[]),
        bind("Ctrl-Z", "suspend", &[(Control('z'), A::Suspend)], &[]),
        bind("Ctrl-L", "redraw the screen", &[(Control('l'), A::Redraw)], &[]),
    ] },
    Section { title: "Asking", view: None, bindings: &[
        bind("P", "plan: how many taxis, where", &[(key('P'), A::SetUpPlan)], &[(Explore, 6, "plan"), (TradeOff, 3, "plan")]),
        bind("U", "how sure? (uncertainty)", &[(key('U'), A::HowSure)], &[(Compare, 2, "how sure?")]),
        bind("V", "validate: can it be trusted?", &[(key('V'), A::ShowChecks)], &[]),
        bind("n", "one search step", &[(key('n'), A::Step)], &[(Explore, 5, "step"), (Search, 0, "step")]),
        bind("b", "one search step back", &[(key('b'), A::StepBack)], &[(Search, 1, "back")]),
        bind("p", "run to the end of the phase", &[(key('p'), A::FinishPhase)], &[(Search, 2, "phase")]),
        bind("r", "run or pause the search", &[(key('r'), A::RunOrPause)],
            &[(Explore, 7, "run"), (Search, 3, "run"), (TradeOff, 7, "search")]),
        bind("a", "new search: method, limits", &[(key('a'), A::SetUpSearch)],
            &[(Search, 4, "method"), (TradeOff, 9, "method")]),
        bind("v", "sweep: vary one parameter", &[(key('v'), A::SetUpSweep)], &[(TradeOff, 2, "sweep")]),
    ] },
    Section { title: "The scenario", view: None, bindings: &[
        bind("e", "edit sizes, fares, demand", &[(key('e'), A::EditParameters)], &[(Explore, 18, "parameters")]),
        bind("F", "fleets: add, rename, remove", &[(key('F'), A::EditFleets)], &[(Explore, 19, "fleets")]),
        bind("S", "save the changed scenario", &[(key('S'), A::SaveScenario)], &[]),
        bind("c", "open another scenario", &[(key('c'), A::PickScenario)], &[(Explore, 21, "scenario")]),
    ] },
    Section { title: "The design on screen", view: None, bindings: &[
        bind("s", "keep the design, by name", &[(key('s'), A::Keep)],
            &[(Explore, 8, "keep"), (Search, 5, "keep"), (TradeOff, 4, "keep")]),
        bind("w", "write it, results or a chart", &[(key('w'), A::Write)],
            &[(Explore, 22, "write"), (Search, 11, "write"), (Compare, 10, "write"), (TradeOff, 11, "write")]),
        bind("W", "write the brief (HTML report)", &[(key('W'), A::WriteBrief)], &[(Compare, 3, "brief"), (TradeOff, 5, "brief")]),
        bind("I", "all its figures, with totals", &[(key('I'), A::ShowFigures)], &[]),
        bind("B", "pin it as the baseline", &[(key('B'), A::PinBaseline)],
            &[(Explore, 20, "baseline"), (Compare, 5, "baseline")]),
        bind("u", "undo", &[(key('u'), A::Undo)], &[(Explore, 10, "undo")]),
        bind("Ctrl-R", "redo", &[(Control('r'), A::Redo)], &[]),
    ] },
    Section { title: "Maps", view: None, bindings: &[
        bind("m", "next map layer", &[(key('m'), A::NextLayer)], &[(Explore, 3, "layer"), (Compare, 4, "layer")]),
        bind("M", "previous map layer", &[(key('M'), A::PreviousLayer)], &[]),
        bind("R", "next class of rider", &[(key('R'), A::NextClass)], &[(Explore, 4, "riders"), (Compare, 6, "riders")]),
        bind("f", "next fleet", &[(key('f'), A::NextFleet)], &[(Explore, 9, "fleet"), (Compare, 8, "fleet")]),
        bind("+", "zoom in", &[(key('+'), A::ZoomIn), (key('='), A::ZoomIn)], &[(Explore, 16, "zoom")]),
        bind("-", "zoom out", &[(key('-'), A::ZoomOut)], &[]),
        bind("0", "zoom to the whole city", &[(key('0'), A::ZoomToFit)], &[]),
        bind("HJKL", "pan (Shift-arrows too)", &[
            (key('H'), A::Pan(Left)), (Shift(KeyCode::Left), A::Pan(Left)),
            (key('J'), A::Pan(Down)), (Shift(KeyCode::Down), A::Pan(Down)),
            (key('K'), A::Pan(Up)), (Shift(KeyCode::Up), A::Pan(Up)),
            (key('L'), A::Pan(Right)), (Shift(KeyCode::Right), A::Pan(Right))], &[]),
    ] },
    Section { title: "Drawing an area", view: Some(Explore), bindings: &[
        bind("space", "add or remove the zone", &[(key(' '), A::Toggle)], &[(Explore, 1, "add/drop")]),
        bind("d", "pen: paint as you move", &[(key('d'), A::Draw(Tool::Pen))], &[(Explore, 2, "pen")]),
        bind("D", "eraser: erase as you move", &[(key('D'), A::Draw(Tool::Eraser))], &[]),
        bind(">", "grow the area by a ring", &[(key('>'), A::Draw(Tool::Grow))], &[]),
        bind("<", "shrink the area by a ring", &[(key('<'), A::Draw(Tool::Shrink))], &[]),
        bind("g", "take or drop the zone's group", &[(key('g'), A::Draw(Tool::GroupAtCursor))], &[(Explore, 11, "group")]),
        bind("G", "take or drop a group by name", &[(key('G'), A::Draw(Tool::PickGroup))], &[]),
        bind("*", "take or drop all matches of /", &[(key('*'), A::Draw(Tool::Matches))], &[]),
        bind("C", "join the area's pieces", &[(key('C'), A::Draw(Tool::Join))], &[(Explore, 0, "join")]),
        bind("A", "take the whole city", &[(key('A'), A::Draw(Tool::WholeCity))], &[]),
        bind("X", "clear the area", &[(key('X'), A::Draw(Tool::Clear))], &[]),
        bind("x", "leave the fleet out", &[(key('x'), A::Remove)], &[]),
    ] },
    Section { title: "In Explore", view: Some(Explore), bindings: &[
        bind("Enter", "the zone in detail", &[(ENTER, A::Open)], &[(Explore, 14, "detail")]),
        bind("Tab", "move on map or in table", &[(TAB, A::SwitchPane)], &[(Explore, 15, "table")]),
        bind("i", "show zones, groups or the day", &[(key('i'), A::NextTable)], &[(Explore, 13, "groups/day")]),
        bind("o", "sort the table", &[(key('o'), A::Sort)], &[(Explore, 17, "sort")]),
        bind("O", "reverse the table's order", &[(key('O'), A::ReverseSort)], &[]),
    ] },
    Section { title: "In Search", view: Some(Search), bindings: &[
        bind(">", "jump to the next improvement", &[(key('>'), A::NextImprovement)], &[(Search, 6, "improvement")]),
        bind("<", "previous improvement", &[(key('<'), A::PreviousImprovement)], &[]),
        bind("}", "jump to the end of the phase", &[(key('}'), A::FinishPhase)], &[]),
        bind("{", "previous phase", &[(key('{'), A::PreviousPhase)], &[]),
        bind("Enter", "edit the design on the map", &[(ENTER, A::Open)], &[(Search, 7, "edit")]),
        bind("Tab", "show the trial or the best", &[(TAB, A::SwitchPane)], &[(Search, 8, "best")]),
    ] },
    Section { title: "In Compare", view: Some(Compare), bindings: &[
        bind("space", "show or hide the design", &[(key(' '), A::Toggle)], &[(Compare, 0, "show/hide")]),
        bind("A", "show all designs, or only this", &[(key('A'), A::ShowAll)], &[(Compare, 1, "all")]),
        bind("Enter", "edit the compared design", &[(ENTER, A::Open)], &[(Compare, 1, "edit")]),
        bind("Tab", "measures, groups or ranges", &[(TAB, A::SwitchPane)], &[(Compare, 7, "groups/ranges")]),
        bind("x", "delete a kept design", &[(key('x'), A::Remove), (Plain(KeyCode::Delete), A::Remove)], &[(Compare, 11, "delete")]),
    ] },
    Section { title: "In Trade-off", view: Some(TradeOff), bindings: &[
        bind("Enter", "open the point in Explore", &[(ENTER, A::Open)], &[(TradeOff, 0, "open")]),
        bind("Tab", "the front, sweep or plan", &[(TAB, A::SwitchPane)], &[(TradeOff, 1, "chart")]),
        bind("x", "stop the sweep or the plan", &[(key('x'), A::Remove)], &[]),
    ] },
];
