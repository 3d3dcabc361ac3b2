//! Works out from the state which jobs it needs, and takes in their results.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use super::{App, Urgency};
use crate::equilibrium::Equilibrium;
use crate::explorer::case::{Case, TimeOfDay};
use crate::explorer::keys::View;
use crate::explorer::worker::{Job, Queue, Reply};

/// Solutions remembered, so that undo is instant.
const REMEMBERED: usize = 48;
const HISTORY_LENGTH: usize = 200;

#[derive(Default)]
pub struct Solutions {
    /// The least recently needed first.
    recent: VecDeque<(Case, Arc<Equilibrium>)>,
    asked: HashMap<Queue, Case>,
    /// The last edit that was solved, which stays on screen until the next one is.
    shown: Option<(Case, Arc<Equilibrium>)>,
    /// The welfare of each edit that was shown: over the day, and then in each period.
    history: VecDeque<Vec<f64>>,
}

impl Solutions {
    pub fn get(&self, case: &Case) -> Option<&Arc<Equilibrium>> {
        let found = self.recent.iter().rfind(|(solved, _)| solved == case);
        found.map(|(_, equilibrium)| equilibrium)
    }

    pub fn welfare_history(&self, time: TimeOfDay) -> impl Iterator<Item = f64> {
        let position = time.map_or(0, |period| period + 1);
        self.history
            .iter()
            .filter_map(move |it| it.get(position).copied())
    }

    fn insert(&mut self, case: Case, equilibrium: Arc<Equilibrium>) {
        self.recent.retain(|(solved, _)| *solved != case);
        if self.recent.len() == REMEMBERED {
            self.recent.pop_front();
        }
        self.recent.push_back((case, equilibrium));
    }

    /// Whether the case is solved; if so it is the last to be forgotten.
    fn touch(&mut self, case: &Case) -> bool {
        let found = self.get(case).cloned();
        (found.map(|equilibrium| self.insert(case.clone(), equilibrium))).is_some()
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
        self.shown = Some((case.clone(), equilibrium));
    }

    /// The job that turns the queue to `wanted`, unless it is on that already.
    fn ask(&mut self, queue: Queue, wanted: Option<Case>) -> Option<Job> {
        if self.asked.get(&queue) == wanted.as_ref() {
            return None;
        }
        self.asked.remove(&queue);
        let Some(case) = wanted else {
            return Some(Job::Stop(queue));
        };
        self.asked.insert(queue, case.clone());
        Some(Job::Solve(queue, case))
    }
}

impl App {
    /// The jobs to start now. Call it after every change, and before drawing.
    pub fn take_jobs(&mut self) -> Vec<Job> {
        self.schedule_solves();
        self.schedule_what_if();
        self.schedule_search();
        self.schedule_saving();
        std::mem::take(&mut self.jobs)
    }

    pub fn receive(&mut self, reply: Reply) -> Urgency {
        let urgency = self.take_reply(reply);
        self.follow_editor();
        urgency
    }

    fn take_reply(&mut self, reply: Reply) -> Urgency {
        match reply {
            Reply::Solved(case, equilibrium) => {
                let is_awaited = case == *self.case();
                self.seen.note(&case, &equilibrium);
                self.solutions.asked.retain(|_, asked| *asked != case);
                self.solutions.insert(case, equilibrium);
                if is_awaited {
                    Urgency::Now
                } else {
                    Urgency::Paced
                }
            }
            Reply::Evaluated(id, effect) => self.take_edit_effect(id, *effect),
            Reply::Advanced(id, steps) => self.take_steps(id, steps),
            Reply::Swept(id, swept) => self.take_swept_value(id, swept),
            Reply::Planning(id, progress) => self.take_plan_progress(id, progress),
            Reply::Planned(id, outcome) => self.take_plan(id, outcome),
            Reply::Drawn(id, draw) => self.take_draw(id, draw),
            Reply::Files(done) => self.take_file_reply(done),
        }
    }

    pub fn is_solving(&self) -> bool {
        self.draft.is_none() && self.solutions.get(self.case()).is_none()
    }

    /// The day's result for the latest edit that has one, unless the fleets have changed since.
    pub fn shown_day(&self) -> Option<&Arc<Equilibrium>> {
        let (case, solved) = self.solutions.shown.as_ref()?;
        case.variant
            .has_fleets_of(&self.case().variant)
            .then_some(solved)
    }

    fn schedule_solves(&mut self) {
        let edited = self.case().clone();
        let mut others = vec![self.baseline.case.clone()];
        if self.view == View::Compare {
            others.extend(self.compared().into_iter().map(|named| named.case));
        }
        others.retain(|case| !self.solutions.touch(case));
        if self.view == View::TradeOff {
            let named = self.designs.entries().iter().flat_map(|entry| &entry.case);
            let unseen =
                named.filter(|case| case.variant == edited.variant && !self.seen.has(case));
            others.extend(unseen.filter(|case| case.is_whole()).cloned());
        }
        let other = others.into_iter().find(|case| *case != edited);
        self.solutions.show(&edited);
        let edited = (self.draft.is_none() && !self.solutions.touch(&edited)).then_some(edited);
        self.jobs.extend(self.solutions.ask(Queue::Edit, edited));
        self.jobs
            .extend(self.solutions.ask(Queue::Background, other));
    }
}
