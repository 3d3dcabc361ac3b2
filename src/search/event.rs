//! What one step of a search did. Designs are shared, so an event is cheap to make and to keep.

use std::sync::Arc;

use super::{Reason, Score};
use crate::equilibrium::Measures;
use crate::scenario::{Design, FleetId};

/// A design with its measures.
#[derive(Clone, Debug, PartialEq)]
pub struct Trial {
    /// The areas.
    pub design: Design,
    /// What the market does under them.
    pub measures: Measures,
    /// The rank under the search's objective and constraints.
    pub score: Score,
    /// What the rank takes from welfare for the edges of the areas.
    pub border_charge: f64,
    /// The measures are a quick estimate; solve the design before you report them.
    pub estimated: bool,
}

/// One step of a search: a design weighed against the one that it would replace.
#[derive(Clone, Debug)]
pub struct Event {
    /// Counts from 1.
    pub number: u64,
    /// The fleet whose area is on trial; `None` when the whole design is.
    pub fleet: Option<FleetId>,
    /// The part of the method that the step belongs to.
    pub phase: Phase,
    /// How far that phase has come.
    pub progress: PhaseProgress,
    /// This is the last step of a phase, a generation or a climb.
    pub ends_phase: bool,
    /// How the design on trial came about.
    pub action: Action,
    /// The design on trial.
    pub tried: Arc<Trial>,
    /// The design that it would replace.
    pub rival: Option<Arc<Trial>>,
    /// Kept or dropped, and why.
    pub verdict: Verdict,
    /// Where the measures came from.
    pub source: Source,
    /// The greedy's candidates, the genetic population or the finds of `best`, after this step.
    pub candidates: Arc<Vec<Arc<Trial>>>,
    /// The position in `candidates` of the one that this step worked on.
    pub candidate: Option<usize>,
    /// The best so far among the designs that place the most fleets; never an estimate.
    pub best: Option<Arc<Trial>>,
    /// `best` changed at this step.
    pub is_new_best: bool,
    /// Designs solved or estimated so far.
    pub evaluations: u64,
    /// Running time so far, without pauses.
    pub seconds: f64,
}

/// A part of a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// The greedy makes a candidate of each zone.
    Initialization,
    /// The greedy's candidates take in all their neighbours.
    Expansion,
    /// The greedy's candidates try subsets of their neighbours.
    LocalSearch,
    /// The genetic search draws its first designs.
    Population,
    /// The genetic search breeds a generation.
    Breeding,
    /// Every area is tried in turn.
    Enumeration,
    /// `best` tries designs of many shapes.
    Starts,
    /// `best` improves one of them.
    Climbing,
    /// `best` makes a large change to a good design and climbs again.
    Perturbing,
}

impl Phase {
    /// Its name on screen.
    pub fn name(self) -> &'static str {
        match self {
            Self::Initialization => "initialization",
            Self::Expansion => "expansion",
            Self::LocalSearch => "local search",
            Self::Population => "first population",
            Self::Breeding => "breeding",
            Self::Enumeration => "enumeration",
            Self::Starts => "starts",
            Self::Climbing => "climbing",
            Self::Perturbing => "perturbing",
        }
    }

    /// What happens in it, for someone who has not read the paper.
    pub fn about(self) -> &'static str {
        match self {
            Self::Initialization => "Each zone alone becomes a candidate area.",
            Self::Expansion => "Each candidate takes in all its neighbours, while that helps.",
            Self::LocalSearch => "Each candidate tries subsets of its neighbours; the best wins.",
            Self::Population => "Random designs are drawn, one for each zone.",
            Self::Breeding => "Good designs are crossed and mutated into a new generation.",
            Self::Enumeration => "Every area that is in one piece is tried once.",
            Self::Starts => "Areas of many shapes and places are tried as starting points.",
            Self::Climbing => "A good start adds and drops zones, while that helps.",
            Self::Perturbing => "A good design is changed a lot, and climbs again from there.",
        }
    }
}

/// How far a phase has come, in the unit that it works through: candidates, children or areas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PhaseProgress {
    /// Includes the one under way.
    pub done: u64,
    /// `None` when the phase has no set length.
    pub total: Option<u64>,
}

impl PhaseProgress {
    pub(super) fn of(done: usize, total: usize) -> Self {
        Self {
            done: done as u64,
            total: Some(total as u64),
        }
    }
}

/// How a design on trial came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// One zone alone.
    Seed,
    /// A candidate with all its neighbours.
    Expand,
    /// A candidate with a subset of its neighbours.
    Subset {
        /// Counts from 1.
        number: u64,
        /// The subsets that this candidate tries.
        of: u64,
    },
    /// A candidate with one more neighbour: the cheaper rule.
    OneNeighbour,
    /// A candidate that grew into the same area as an earlier one takes that one's result.
    Duplicate {
        /// The earlier one's position among the candidates.
        of: usize,
    },
    /// The best candidate becomes the fleet's area.
    Choose,
    /// The next area of an enumeration.
    Next,
    /// The next design, where there are so few that all are solved.
    Listed,
    /// A design that the user or the scenario gave.
    Given,
    /// A design drawn at random.
    Draw,
    /// A child of two designs.
    Child {
        /// Counts from 1.
        generation: u64,
        /// It has parts of both parents.
        crossed: bool,
        /// One of its zones was flipped.
        mutated: bool,
        /// It was in pieces, and a random design took its place.
        redrawn: bool,
    },
    /// A small change to the design that is climbing.
    Move,
    /// A large change that begins a new climb.
    Perturb,
    /// A design reached by estimates is solved in full.
    Confirm,
}

/// What became of a design on trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It joins the candidates without a contest.
    Entered,
    /// It beats its rival.
    Kept(Reason),
    /// It does not beat its rival.
    Dropped(Reason),
}

impl Verdict {
    /// Whether the search goes on with the design.
    pub fn is_kept(self) -> bool {
        !matches!(self, Self::Dropped(_))
    }

    pub(super) fn between(tried: &Score, rival: Option<&Score>) -> Self {
        match rival.map(|rival| tried.against(rival)) {
            None => Self::Entered,
            Some((true, reason)) => Self::Kept(reason),
            Some((false, reason)) => Self::Dropped(reason),
        }
    }
}

/// Where a step's measures came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The fixed procedure, for the first time.
    Solved,
    /// An earlier step.
    Remembered,
    /// A warm start with the roads held fixed.
    Estimated,
}
