//! The results of the cases on screen: those that are remembered, and those being solved.

use std::collections::VecDeque;
use std::sync::Arc;

use super::seen::SeenDesigns;
use crate::equilibrium::Equilibrium;
use crate::explorer::case::{Case, TimeOfDay, result_at};
use crate::explorer::story::Outcome;
use crate::explorer::worker::{Jobs, Pending, Queue, Urgency};

/// Solutions remembered besides those on screen, so that undo is instant.
const REMEMBERED: usize = 48;
const HISTORY_LENGTH: usize = 200;

type Solving = Option<(Case, Pending<Option<Equilibrium>>)>;

#[derive(Default)]
pub struct Solutions {
    /// The least recently needed first.
    recent: VecDeque<(Case, Arc<Equilibrium>)>,
    edit: Solving,
    other: Solving,
    /// The last edit that was solved, which stays on screen until the next one is.
    shown: Option<(Case, Arc<Equilibrium>)>,
    /// The one that was on screen before it.
    previous: Option<(Case, Arc<Equilibrium>)>,
    /// The welfare of each edit that was shown: over the day, and then in each period.
    history: VecDeque<Vec<f64>>,
}

impl Solutions {
    /// The result for the whole day.
    pub fn get(&self, case: &Case) -> Option<&Arc<Equilibrium>> {
        let found = self.recent.iter().rfind(|(solved, _)| solved == case);
        found.map(|(_, equilibrium)| equilibrium)
    }

    pub fn at(&self, case: &Case, time: TimeOfDay) -> Option<&Equilibrium> {
        Some(result_at(self.get(case)?, time))
    }

    /// The day's result for the latest edit that has one, unless the fleets have changed since.
    pub fn latest(&self, edited: &Case) -> Option<&Arc<Equilibrium>> {
        let (case, solved) = self.shown.as_ref()?;
        case.variant
            .has_fleets_of(&edited.variant)
            .then_some(solved)
    }

    /// The results before and after the last edit that is solved, if both converged.
    pub fn last_edit(&self, time: TimeOfDay) -> Option<[Outcome<'_>; 2]> {
        let both = [self.previous.as_ref()?, self.shown.as_ref()?]
            .map(|(case, day)| (case.scenario(), &**result_at(day, time)));
        both.iter()
            .all(|it| it.1.measures.converged)
            .then_some(both)
    }

    pub fn welfare_history(&self, time: TimeOfDay) -> impl Iterator<Item = f64> {
        let position = time.map_or(0, |period| period + 1);
        self.history
            .iter()
            .filter_map(move |it| it.get(position).copied())
    }

    /// Solves the case being edited, unless it is a draft, and beside it the others in turn.
    pub(super) fn need(&mut self, edited: Option<&Case>, others: &[Case], jobs: &mut Jobs) {
        let needed = || others.iter().chain(edited);
        (self.recent.make_contiguous())
            .sort_by_cached_key(|(case, _)| needed().any(|it| it == case));
        self.recent
            .drain(..self.recent.len().saturating_sub(REMEMBERED + others.len()));
        edited.into_iter().for_each(|case| self.show(case));
        let other = others
            .iter()
            .find(|&it| Some(it) != edited && self.get(it).is_none());
        let edited = edited.filter(|it| self.get(it).is_none());
        turn_to(&mut self.edit, edited, Queue::Edit, jobs);
        turn_to(&mut self.other, other, Queue::Background, jobs);
    }

    pub(super) fn poll(&mut self, seen: &mut SeenDesigns) -> Urgency {
        let mut urgency = Urgency::None;
        for (solving, its_urgency) in [
            (&mut self.other, Urgency::Paced),
            (&mut self.edit, Urgency::Now),
        ] {
            let solved = solving
                .as_ref()
                .and_then(|(_, pending)| pending.take().flatten());
            if let Some(solved) = solved
                && let Some((case, _)) = solving.take()
            {
                seen.note(&case, &solved);
                self.recent.push_back((case, Arc::new(solved)));
                urgency = its_urgency;
            }
        }
        urgency
    }

    fn show(&mut self, case: &Case) {
        let is_shown = self.shown.as_ref().is_some_and(|(shown, _)| shown == case);
        let Some(equilibrium) = self.get(case).filter(|_| !is_shown).cloned() else {
            return;
        };
        if self.history.len() == HISTORY_LENGTH {
            self.history.pop_front();
        }
        if equilibrium.measures.converged {
            let results = std::iter::once(&equilibrium).chain(&equilibrium.periods);
            self.history
                .push_back(results.map(|it| it.measures.welfare).collect());
        }
        self.previous = self.shown.replace((case.clone(), equilibrium));
    }
}

/// Drops what is being solved for `wanted`, unless it is that already.
fn turn_to(solving: &mut Solving, wanted: Option<&Case>, queue: Queue, jobs: &mut Jobs) {
    if solving.as_ref().map(|(case, _)| case) != wanted {
        *solving = wanted.map(|case| {
            let (setup, design) = (case.variant.setup(None), case.design.clone());
            (
                case.clone(),
                jobs.start(queue, move |cancel| {
                    setup.solver().solve_unless(&design, cancel)
                }),
            )
        });
    }
}
