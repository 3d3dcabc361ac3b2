//! Advances a search in short slices. The next slice is asked for only when the last has been
//! taken in, so events never pile up behind a slow screen.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::equilibrium::Cancel;
use crate::search::{Event, Search, Step, Stop, Task};
use crate::study::{Error, Setup};

const SLICE_TIME: Duration = Duration::from_millis(40);
const SLICE_STEPS: usize = 500;

/// How far the user wants the search to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// As far as the step with this number.
    Step(u64),
    /// To the end of this many phases, counting the one under way.
    Phases(u64),
    /// To the next step that betters the best design.
    Improvement,
    End,
}

impl Goal {
    pub fn is_reached_at(self, event: &Event) -> bool {
        match self {
            Self::Step(number) => event.number >= number,
            Self::Phases(_) => event.ends_phase,
            Self::Improvement => event.is_new_best,
            Self::End => false,
        }
    }
}

/// A search, which travels to the worker and back with each slice.
pub enum SearchHandle {
    Planned(Arc<Setup>, Box<Task>),
    Started(Box<Search>),
}

pub struct Steps {
    pub handle: SearchHandle,
    pub events: Vec<Event>,
    pub stop: Option<Stop>,
    pub caveats: Vec<String>,
}

impl SearchHandle {
    pub fn advance(self, goal: Goal, cancel: &Cancel) -> Result<Steps, Error> {
        let mut search = match self {
            Self::Started(search) => search,
            Self::Planned(setup, task) => Box::new(setup.search(*task)?),
        };
        let began = Instant::now();
        let (mut events, mut stop) = (Vec::<Event>::new(), None);
        while events.len() < SLICE_STEPS && began.elapsed() < SLICE_TIME {
            match search.step(cancel) {
                Step::Event(event) => events.push(event),
                Step::Paused => break,
                Step::Stopped(reason) => stop = Some(reason),
            }
            if stop.is_some() || events.last().is_some_and(|last| goal.is_reached_at(last)) {
                break;
            }
        }
        Ok(Steps {
            caveats: search.caveats(),
            handle: Self::Started(search),
            events,
            stop,
        })
    }
}
