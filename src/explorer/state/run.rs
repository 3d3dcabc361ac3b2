//! One search as the user walks through it. The step on screen is apart from the last one that was
//! computed, so stepping back and pausing are instant.

use std::collections::VecDeque;
use std::sync::Arc;

use super::curve::Curve;
use super::moved;

use crate::explorer::case::{Case, NamedCase, TimeOfDay, Variant};
use crate::explorer::worker::{Goal, Jobs, Pending, Queue, SearchHandle, Steps};
use crate::search::{Event, Method, Objective, Stop, Task, Trial};
use crate::study::Error;

/// Steps that `b` can go back through.
pub const HISTORY: usize = 5_000;

/// Which design the map shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    Trial,
    Rival,
    Best,
    /// By its rank among the candidates.
    Candidate(usize),
}

pub struct Run {
    pub task: Task,
    pub curve: Curve,
    pub pick: Pick,
    pub caveats: Vec<String>,
    /// Where the step on screen is heading; `None` at rest.
    pub goal: Option<Goal>,
    history: VecDeque<Event>,
    /// The number of the step on screen; 0 before the first.
    shown: u64,
    /// Away while a slice is being computed.
    handle: Option<SearchHandle>,
    slice: Option<Pending<Result<Steps, Error>>>,
    stop: Option<Stop>,
}

impl Run {
    pub(super) fn new(variant: &Arc<Variant>, time: TimeOfDay, task: Task, goal: Goal) -> Self {
        let label = match task.objective {
            Objective::Welfare => task.method.name().into(),
            objective => format!("{}-{}", task.method.name(), objective.name()),
        };
        Self {
            slice: None,
            handle: Some(SearchHandle::Planned(
                variant.setup(time),
                Box::new(task.clone()),
            )),
            task,
            curve: Curve::new(label, variant, time),
            pick: Pick::Trial,
            caveats: Vec::new(),
            goal: Some(goal),
            history: VecDeque::new(),
            shown: 0,
            stop: None,
        }
    }

    pub fn variant(&self) -> &Arc<Variant> {
        &self.curve.variant
    }

    /// The step on screen.
    pub fn event(&self) -> Option<&Event> {
        self.step_numbered(self.shown)
    }

    pub fn step_numbered(&self, number: u64) -> Option<&Event> {
        let oldest = self.history.front()?.number;
        self.history.get(number.checked_sub(oldest)? as usize)
    }

    /// The number of the last step computed.
    pub fn latest(&self) -> u64 {
        self.history.back().map_or(0, |event| event.number)
    }

    /// Why the search ended, once its last step is on screen.
    pub fn ending(&self) -> Option<Stop> {
        self.stop.filter(|_| self.shown == self.latest())
    }

    pub fn is_running(&self) -> bool {
        matches!(
            self.goal,
            Some(Goal::End | Goal::Phases(_) | Goal::Improvement)
        )
    }

    /// The candidates on screen with their positions, the best first.
    pub fn ranking(&self) -> Vec<(usize, &Arc<Trial>)> {
        let candidates = self.event().into_iter().flat_map(|e| e.candidates.iter());
        let mut ranking: Vec<_> = candidates.enumerate().collect();
        ranking.sort_by(|a, b| a.1.score.best_first(&b.1.score));
        ranking
    }

    pub fn trial(&self, pick: Pick) -> Option<&Arc<Trial>> {
        let event = self.event()?;
        match pick {
            Pick::Trial => Some(&event.tried),
            Pick::Rival => event.rival.as_ref(),
            Pick::Best => event.best.as_ref(),
            Pick::Candidate(rank) => self.ranking().get(rank).map(|&(_, trial)| trial),
        }
    }

    /// While trials flash by, none of them can be meant, so it is the best so far.
    pub fn picked_case(&self) -> Option<NamedCase> {
        let is_passing =
            self.is_running() && self.pick == Pick::Trial && self.trial(Pick::Best).is_some();
        let pick = if is_passing { Pick::Best } else { self.pick };
        let design = self.trial(pick)?.design.clone();
        let name = match pick {
            Pick::Best => self.curve.label.clone(),
            _ => format!("{}-step{}", self.curve.label, self.shown),
        };
        Some(Case::new(self.variant(), design).named(name))
    }

    /// It stops at whichever trial was passing, so the best so far is what it then shows.
    pub(super) fn pause(&mut self) {
        self.goal = None;
        if self.pick == Pick::Trial && self.trial(Pick::Best).is_some() {
            self.pick = Pick::Best;
        }
    }

    /// Goes back to the last earlier step that would end the goal. False if none is remembered.
    pub(super) fn jump_back(&mut self, goal: Goal) -> bool {
        (self.goal, self.pick) = (None, Pick::Trial);
        let is_wanted = |event: &&Event| event.number < self.shown && goal.is_reached_at(event);
        let found = self
            .history
            .iter()
            .rfind(is_wanted)
            .map(|event| event.number);
        self.shown = found.unwrap_or(self.shown);
        found.is_some()
    }

    pub(super) fn move_pick(&mut self, rows: isize) {
        let mut picks = vec![Pick::Trial, Pick::Rival, Pick::Best];
        picks.retain(|&pick| self.trial(pick).is_some());
        picks.extend((0..self.ranking().len()).map(Pick::Candidate));
        let row = picks.iter().position(|&pick| pick == self.pick);
        let row = moved(row.unwrap_or(0), rows, picks.len());
        self.pick = picks.get(row).copied().unwrap_or(Pick::Trial);
    }

    /// Keys that come faster than steps add up.
    pub(super) fn step(&mut self) {
        self.head_for(Goal::Step(match self.goal {
            Some(Goal::Step(number)) => number + 1,
            _ => self.shown + 1,
        }));
    }

    pub(super) fn finish_phase(&mut self) {
        match self.goal {
            Some(Goal::Phases(count)) => self.goal = Some(Goal::Phases(count + 1)),
            _ => self.head_for(Goal::Phases(1)),
        }
    }

    /// False at the oldest step that is remembered.
    pub(super) fn step_back(&mut self) -> bool {
        self.pick = Pick::Trial;
        if let Some(Goal::Step(number @ 2..)) = self.goal.take() {
            self.goal = (number > self.shown + 1).then_some(Goal::Step(number - 1));
            return true;
        }
        let can = (self.history.front()).is_some_and(|oldest| oldest.number < self.shown);
        self.shown -= u64::from(can);
        can
    }

    pub(super) fn head_for(&mut self, goal: Goal) {
        if goal != Goal::End || self.pick != Pick::Best {
            self.pick = Pick::Trial;
        }
        self.goal = Some(goal);
        self.advance();
    }

    pub fn take(&mut self, steps: Steps) {
        self.handle = Some(steps.handle);
        (self.stop, self.caveats) = (steps.stop, steps.caveats);
        for event in steps.events {
            self.curve.extend(&event);
            self.history.push_back(event);
        }
        self.advance();
        let forgotten = self.history.len().saturating_sub(HISTORY);
        self.history.drain(..forgotten);
        if let Some(oldest) = self.history.front().filter(|_| forgotten > 0) {
            self.shown = self.shown.max(oldest.number);
        }
    }

    /// Asks for the next slice, if the goal lies beyond what is computed and none is under way.
    pub(super) fn schedule(&mut self, jobs: &mut Jobs) {
        if let Some(goal) = self.goal
            && let Some(handle) = self.handle.take()
        {
            self.slice =
                Some(jobs.start(Queue::Search, move |cancel| handle.advance(goal, cancel)));
        }
    }

    /// The slice, if it has come.
    pub fn computed(&self) -> Option<Result<Steps, Error>> {
        self.slice.as_ref()?.take()
    }

    /// Moves the step on screen towards the goal, as far as steps are computed.
    fn advance(&mut self) {
        while let Some(goal) = self.goal.filter(|_| self.shown < self.latest()) {
            self.shown += 1;
            if self.event().is_some_and(|event| goal.is_reached_at(event)) {
                self.goal = match goal {
                    Goal::Phases(count @ 2..) => Some(Goal::Phases(count - 1)),
                    _ => None,
                };
                // Only the greedy's phases end on a step that is worth a look.
                if goal == Goal::Phases(1) && self.task.method != Method::Greedy {
                    self.pause();
                }
            }
        }
        if self.ending().is_some() {
            (self.goal, self.pick) = (None, Pick::Best);
        }
        if self.trial(self.pick).is_none() {
            self.pick = Pick::Trial;
        }
    }
}
