//! Works out from the state which jobs it needs, and takes in what they have done.

use super::{App, Dialog, Sheet, plan, search, sweep, what_if};
use crate::explorer::case::Case;
use crate::explorer::keys::View;
use crate::explorer::opening::Workspace;
use crate::explorer::worker::{Job, Queue, Urgency};

/// Looks whether a job has ended; if so, acts on its result and returns true.
pub type Awaited = Box<dyn FnMut(&mut App) -> bool>;

impl App {
    /// The jobs to start now. Call it after every change, and before drawing.
    pub fn take_jobs(&mut self) -> Vec<Job> {
        let (edited, others) = (
            self.draft.is_none().then(|| self.editor.case()),
            other_cases(self),
        );
        if let Some(case) = edited {
            self.estimates
                .need(case, self.time, &self.solutions, &mut self.jobs);
        }
        self.solutions.need(edited, &others, &mut self.jobs);
        let in_full = matches!(self.dialog, Some(Dialog::Sheet(Sheet::Checks, _)));
        // The design on screen is solved first.
        if in_full || self.solutions.get(self.editor.case()).is_some() {
            self.checks
                .need(&self.editor.case().variant, in_full, &mut self.jobs);
        }
        what_if::schedule(self);
        if let Some(run) = &mut self.searches.run {
            run.schedule(&mut self.jobs);
        }
        self.save_workspace();
        self.jobs.take()
    }

    /// Takes in whatever the jobs have sent.
    pub fn receive(&mut self) -> Urgency {
        let (mut awaited, was_failing) =
            (std::mem::take(&mut self.awaited), self.saving.is_failing());
        let has_ended = awaited.extract_if(.., |is_done| is_done(self)).count() > 0;
        self.awaited.extend(awaited);
        let notice = self.saving.poll();
        let is_news = has_ended || notice.is_some() || was_failing != self.saving.is_failing();
        self.notice = notice.or(self.notice.take());
        self.follow_editor();
        let urgencies = [
            is_news.then_some(Urgency::Now),
            Some(self.solutions.poll(&mut self.seen)),
            self.what_if.as_mut().map(|it| it.poll(&mut self.seen)),
            self.ranges.as_mut().map(|it| it.poll()),
            Some(self.estimates.poll()),
            Some(self.checks.poll()),
            Some(search::poll(self)),
            Some(sweep::poll(self)),
            Some(plan::poll(self)),
        ];
        urgencies
            .into_iter()
            .flatten()
            .max()
            .unwrap_or(Urgency::None)
    }

    /// Does `work` on another thread, and `then` on this one.
    pub(super) fn when_done<T: Send + 'static>(
        &mut self,
        queue: Queue,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + 'static,
    ) {
        let (pending, mut then) = (self.jobs.start(queue, |_| work()), Some(then));
        self.awaited.push(Box::new(move |app| {
            if let Some(result) = pending.take()
                && let Some(then) = then.take()
            {
                then(app, result);
            }
            then.is_none()
        }));
    }

    pub(super) fn save_workspace(&mut self) {
        let now = Workspace {
            editing: self.editor.current().clone(),
            baseline: self.baseline.clone(),
            is_pinned: self.is_pinned,
            time: self.time,
        };
        self.saving.save_draft(now, &mut self.jobs);
    }
}

/// The cases besides the edited one that the view in front shows, the most needed first.
fn other_cases(app: &App) -> Vec<Case> {
    let mut cases = vec![app.baseline.case.clone()];
    match app.view {
        View::Compare => cases.extend(app.compared().cases.into_iter().map(|named| named.case)),
        View::TradeOff => {
            let named = app.designs.entries().iter().flat_map(|entry| &entry.case);
            let unseen =
                named.filter(|case| case.variant == app.case().variant && !app.seen.has(case));
            cases.extend(unseen.filter(|case| case.is_whole()).cloned());
        }
        View::Explore => cases.push(app.today.case.clone()),
        View::Search => {}
    }
    cases
}
