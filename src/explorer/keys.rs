//! The one table of keys. It drives the bindings, the key bar and the help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::map::Direction::{self, Down, Left, Right, Up};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Explore,
    Search,
    Compare,
    TradeOff,
}

impl View {
    pub const ALL: [Self; 4] = [Self::Explore, Self::Search, Self::Compare, Self::TradeOff];

    pub fn name(self) -> &'static str {
        match self {
            Self::Explore => "Explore",
            Self::Search => "Search",
            Self::Compare => "Compare",
            Self::TradeOff => "Trade-off",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Show(View),
    Move(Direction),
    /// Through a list by this many rows.
    Jump(isize),
    Toggle,
    Open,
    Remove,
    SwitchPane,
    WholeCity,
    NextFleet,
    NextLayer,
    PreviousLayer,
    Undo,
    Redo,
    Find,
    Sort,
    ReverseSort,
    ZoomIn,
    ZoomOut,
    ZoomToFit,
    Pan(Direction),
    Step,
    StepBack,
    FinishPhase,
    RunOrPause,
    SetUpSearch,
    SetUpSweep,
    Keep,
    Write,
    PinBaseline,
    EditParameters,
    PickScenario,
    Help,
    Back,
    Redraw,
    Suspend,
    Quit,
    Interrupt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Plain(KeyCode),
    Shift(KeyCode),
    Control(char),
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        let held = |modifier| event.modifiers.contains(modifier);
        match event.code {
            KeyCode::Char(letter) if held(KeyModifiers::CONTROL) => Self::Control(letter),
            KeyCode::Char(_) | KeyCode::BackTab => Self::Plain(event.code),
            code if held(KeyModifiers::SHIFT) => Self::Shift(code),
            code => Self::Plain(code),
        }
    }
}

/// One row of the help.
pub struct Binding {
    pub label: &'static str,
    pub help: &'static str,
    keys: &'static [(Key, Action)],
    /// The views whose key bar names the first key: how early, and by what word.
    bar: &'static [(View, u8, &'static str)],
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
        bind("1-4", "switch view", &[
            (key('1'), A::Show(Explore)), (key('2'), A::Show(Search)),
            (key('3'), A::Show(Compare)), (key('4'), A::Show(TradeOff))], &[]),
        bind("arrows", "move (hjkl too)", &[
            (Plain(KeyCode::Left), A::Move(Left)), (key('h'), A::Move(Left)),
            (Plain(KeyCode::Down), A::Move(Down)), (key('j'), A::Move(Down)),
            (Plain(KeyCode::Up), A::Move(Up)), (key('k'), A::Move(Up)),
            (Plain(KeyCode::Right), A::Move(Right)), (key('l'), A::Move(Right))],
            &[(Explore, 9, "move"), (Search, 8, "candidates"), (Compare, 7, "move"), (TradeOff, 1, "pick")]),
        bind("PgUp/Dn", "page a list (Home, End)", &[
            (Plain(KeyCode::PageUp), A::Jump(-PAGE)), (Plain(KeyCode::PageDown), A::Jump(PAGE)),
            (Plain(KeyCode::Home), A::Jump(isize::MIN)), (Plain(KeyCode::End), A::Jump(isize::MAX))], &[]),
        bind("/", "find a zone by name or id", &[(key('/'), A::Find)], &[(Explore, 8, "find")]),
        bind("c", "open another scenario", &[(key('c'), A::PickScenario)], &[(Explore, 16, "scenario")]),
        bind("e", "edit fleets, fares, demand", &[(key('e'), A::EditParameters)], &[(Explore, 14, "parameters")]),
        bind("?", "help", &[(key('?'), A::Help), (Plain(KeyCode::F(1)), A::Help)], &[]),
        bind("Esc", "back out", &[(Plain(KeyCode::Esc), A::Back)], &[]),
        bind("q", "quit (Ctrl-C always does)", &[(key('q'), A::Quit), (Control('c'), A::Interrupt)], &[]),
        bind("Ctrl-Z", "suspend; Ctrl-L redraws", &[(Control('z'), A::Suspend), (Control('l'), A::Redraw)], &[]),
    ] },
    Section { title: "Searching", view: None, bindings: &[
        bind("n", "one step; starts the greedy", &[(key('n'), A::Step)], &[(Explore, 2, "step"), (Search, 0, "step")]),
        bind("b", "one step back", &[(key('b'), A::StepBack)], &[(Search, 1, "back")]),
        bind("p", "run to the end of the phase", &[(key('p'), A::FinishPhase)], &[(Search, 2, "phase")]),
        bind("r", "run or pause", &[(key('r'), A::RunOrPause)],
            &[(Explore, 3, "run"), (Search, 3, "run"), (TradeOff, 5, "search")]),
        bind("a", "method, objective, limits", &[(key('a'), A::SetUpSearch)],
            &[(Search, 4, "method"), (TradeOff, 7, "method")]),
        bind("v", "sweep: vary one parameter", &[(key('v'), A::SetUpSweep)], &[(TradeOff, 2, "sweep")]),
    ] },
    Section { title: "The design on screen", view: None, bindings: &[
        bind("s", "keep it under a name", &[(key('s'), A::Keep)],
            &[(Explore, 4, "keep"), (Search, 6, "keep"), (TradeOff, 4, "keep")]),
        bind("w", "write it to a file", &[(key('w'), A::Write)],
            &[(Explore, 17, "write"), (Search, 9, "write"), (Compare, 6, "write"), (TradeOff, 8, "write")]),
        bind("B", "pin it as the baseline", &[(key('B'), A::PinBaseline)],
            &[(Explore, 15, "baseline"), (Compare, 3, "baseline")]),
        bind("u", "undo (Ctrl-R redoes)", &[(key('u'), A::Undo), (Control('r'), A::Redo)], &[(Explore, 6, "undo")]),
    ] },
    Section { title: "Maps", view: None, bindings: &[
        bind("m", "next layer (M: previous)", &[(key('m'), A::NextLayer), (key('M'), A::PreviousLayer)],
            &[(Explore, 1, "layer"), (Compare, 2, "layer")]),
        bind("f", "next fleet", &[(key('f'), A::NextFleet)], &[(Explore, 5, "fleet"), (Compare, 5, "fleet")]),
        bind("+/-", "zoom in, out (0: all)", &[
            (key('+'), A::ZoomIn), (key('='), A::ZoomIn), (key('-'), A::ZoomOut), (key('0'), A::ZoomToFit)],
            &[(Explore, 12, "zoom")]),
        bind("HJKL", "pan (Shift-arrows too)", &[
            (key('H'), A::Pan(Left)), (Shift(KeyCode::Left), A::Pan(Left)),
            (key('J'), A::Pan(Down)), (Shift(KeyCode::Down), A::Pan(Down)),
            (key('K'), A::Pan(Up)), (Shift(KeyCode::Up), A::Pan(Up)),
            (key('L'), A::Pan(Right)), (Shift(KeyCode::Right), A::Pan(Right))], &[]),
    ] },
    Section { title: "In Explore", view: Some(Explore), bindings: &[
        bind("space", "add or remove the zone", &[(key(' '), A::Toggle)], &[(Explore, 0, "add/remove")]),
        bind("Enter", "the zone in detail", &[(ENTER, A::Open)], &[(Explore, 10, "detail")]),
        bind("Tab", "move on map or in table", &[(TAB, A::SwitchPane)], &[(Explore, 11, "table")]),
        bind("o", "sort the table (O: reverse)", &[(key('o'), A::Sort), (key('O'), A::ReverseSort)], &[(Explore, 13, "sort")]),
        bind("A", "the whole city as the area", &[(key('A'), A::WholeCity)], &[]),
        bind("x", "leave the fleet out", &[(key('x'), A::Remove)], &[]),
    ] },
    Section { title: "In Search", view: Some(Search), bindings: &[
        bind("Enter", "edit the design on screen", &[(ENTER, A::Open)], &[(Search, 5, "edit")]),
        bind("Tab", "trial or best so far", &[(TAB, A::SwitchPane)], &[(Search, 7, "best")]),
    ] },
    Section { title: "In Compare", view: Some(Compare), bindings: &[
        bind("space", "show or hide the design", &[(key(' '), A::Toggle)], &[(Compare, 0, "show/hide")]),
        bind("Enter", "edit the design", &[(ENTER, A::Open)], &[(Compare, 1, "edit")]),
        bind("x", "delete a kept design", &[(key('x'), A::Remove), (Plain(KeyCode::Delete), A::Remove)], &[(Compare, 4, "delete")]),
    ] },
    Section { title: "In Trade-off", view: Some(TradeOff), bindings: &[
        bind("Enter", "open the point in Explore", &[(ENTER, A::Open)], &[(TradeOff, 0, "open")]),
        bind("Tab", "the front or the sweep", &[(TAB, A::SwitchPane)], &[(TradeOff, 3, "front/sweep")]),
        bind("x", "stop the sweep", &[(key('x'), A::Remove)], &[]),
    ] },
];

fn bindings(view: View) -> impl Iterator<Item = &'static Binding> {
    (SECTIONS.iter())
        .filter(move |section| section.view.is_none_or(|only| only == view))
        .flat_map(|section| section.bindings)
}

pub fn action(key: Key, view: View) -> Option<Action> {
    let mut pairs = bindings(view).flat_map(|binding| binding.keys);
    pairs.find(|pair| pair.0 == key).map(|pair| pair.1)
}

/// The keys for a view's bar with their words, the most useful first.
pub fn bar(view: View, is_of_use: impl Fn(Action) -> bool) -> Vec<(&'static str, &'static str)> {
    let mut entries: Vec<_> = bindings(view)
        .filter(|binding| binding.keys.iter().any(|&(_, action)| is_of_use(action)))
        .filter_map(|binding| {
            let &(_, rank, word) = binding.bar.iter().find(|entry| entry.0 == view)?;
            Some((rank, binding.label, word))
        })
        .collect();
    entries.sort_unstable();
    (entries.into_iter().map(|(_, label, word)| (label, word))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_in_a_view() {
        for view in View::ALL {
            for &(key, meaning) in bindings(view).flat_map(|binding| binding.keys) {
                assert_eq!(action(key, view), Some(meaning), "{key:?} in {view:?}");
            }
        }
    }
}
