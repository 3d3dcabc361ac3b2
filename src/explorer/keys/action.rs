//! All that a key or the command palette can ask for.

use crate::explorer::map::Direction;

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
    ShowAll,
    Open,
    Remove,
    SwitchPane,
    NextTable,
    Draw(Tool),
    NextFleet,
    EditFleets,
    AddFleet,
    RenameFleet,
    RemoveFleet,
    NextClass,
    NextLayer,
    PreviousLayer,
    /// By its position among the map's layers.
    ShowLayer(usize),
    NextPeriod,
    PreviousPeriod,
    ShowPeriod(Option<usize>),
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
    PreviousPhase,
    NextImprovement,
    PreviousImprovement,
    RunOrPause,
    SetUpSearch,
    SetUpSweep,
    SetUpPlan,
    HowSure,
    Keep,
    Write,
    WriteBrief,
    SaveScenario,
    PinBaseline,
    EditParameters,
    PickScenario,
    Palette,
    Help,
    Glossary,
    ShowFigures,
    ShowChecks,
    Back,
    Redraw,
    Suspend,
    Quit,
    Interrupt,
}

impl Action {
    /// How far it moves through a list in which left is as up, and right as down.
    pub fn rows(self) -> isize {
        match self {
            Self::Move(Direction::Up | Direction::Left) => -1,
            Self::Move(_) => 1,
            Self::Jump(rows) => rows,
            _ => 0,
        }
    }
}

/// A way to change the selected fleet's area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Pen,
    Eraser,
    Grow,
    Shrink,
    Clear,
    WholeCity,
    GroupAtCursor,
    PickGroup,
    Matches,
    Join,
}
