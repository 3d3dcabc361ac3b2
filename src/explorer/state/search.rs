//! The Search view: starting, stepping and pausing searches.

use super::dialog::Purpose;
use super::run::HISTORY;
use super::{App, Curve, Form, Pick, Run, Urgency};
use crate::explorer::keys::{Action, View};
use crate::explorer::map::Direction;
use crate::explorer::worker::{Goal, Job, Queue, Steps};
use crate::report::number;
use crate::search::{Method, Task};

/// Earlier searches whose curves are laid under the current one.
const EARLIER_CURVES: usize = 4;

#[derive(Default)]
pub struct Searches {
    pub run: Option<Run>,
    pub earlier: Vec<Curve>,
    /// As it was last filled in.
    pub(super) form: Option<Form>,
}

impl App {
    pub(super) fn drive_search(&mut self, action: Action) {
        let was_in_view = std::mem::replace(&mut self.view, View::Search);
        let goal = match action {
            Action::StepBack => return self.step_back(),
            Action::PreviousPhase => return self.jump_back(Goal::Phases(1), "phase"),
            Action::PreviousImprovement => return self.jump_back(Goal::Improvement, "improvement"),
            Action::NextImprovement => Goal::Improvement,
            Action::Step => Goal::Step(1),
            Action::FinishPhase => Goal::Phases(1),
            _ => Goal::End,
        };
        let greedy = self.greedy_task();
        let (variant, time) = (&self.editor.case().variant, self.time);
        match &mut self.searches.run {
            Some(run) if run.ending().is_none() => match goal {
                Goal::Step(_) => run.step(),
                Goal::Phases(_) => run.finish_phase(),
                Goal::End if run.is_running() => {
                    run.pause();
                    self.view = was_in_view;
                }
                Goal::End | Goal::Improvement => run.head_for(goal),
            },
            Some(_) if goal == Goal::Improvement => self.tell("The search has ended; < goes back."),
            // The same greedy would find the same, and a held key would wipe out its result.
            Some(run)
                if run.task.method == Method::Greedy
                    && (run.variant(), run.curve.time) == (variant, time) =>
            {
                self.tell(
                    "The greedy has finished: Enter edits its design, a starts a new search.",
                );
            }
            _ => self.start_search(greedy, goal),
        }
        // There the front grows as the search runs, which is what the user came to see.
        if was_in_view == View::TradeOff && goal == Goal::End {
            self.view = was_in_view;
        }
    }

    pub(super) fn start_search(&mut self, task: Task, goal: Goal) {
        let run = Run::new(&self.case().variant, self.time, task, goal);
        let earlier = &mut self.searches.earlier;
        earlier.extend(self.searches.run.replace(run).map(|old| old.curve));
        earlier.retain(|curve| !curve.points.is_empty());
        earlier.drain(..earlier.len().saturating_sub(EARLIER_CURVES));
        self.jobs.push(Job::Stop(Queue::Search));
    }

    pub(super) fn act_in_search(&mut self, action: Action) {
        let Some(run) = &mut self.searches.run else {
            return self.tell("No search yet: n takes the greedy's first step.");
        };
        match action {
            Action::Move(Direction::Up) => run.move_pick(-1),
            Action::Move(Direction::Down) => run.move_pick(1),
            Action::Move(Direction::Left) => self.step_back(),
            Action::Move(Direction::Right) if run.ending().is_none() => run.step(),
            Action::Jump(rows) => run.move_pick(rows),
            Action::SwitchPane if run.pick == Pick::Best => run.pick = Pick::Trial,
            Action::SwitchPane if run.trial(Pick::Best).is_some() => run.pick = Pick::Best,
            Action::Open => self.open_in_explore(self.on_screen()),
            _ => {}
        }
    }

    pub(super) fn schedule_search(&mut self) {
        (self.jobs).extend(self.searches.run.as_mut().and_then(Run::next_job));
    }

    pub(super) fn take_steps(&mut self, id: u64, steps: Result<Steps, String>) -> Urgency {
        let Some(run) = self.searches.run.as_mut().filter(|run| run.id == id) else {
            return Urgency::None;
        };
        let steps = match steps {
            Ok(steps) => steps,
            Err(why) => {
                self.searches.run = None;
                self.reopen_form(|it| matches!(it, Purpose::Search), why);
                return Urgency::Now;
            }
        };
        for event in steps.events.iter().filter(|event| !event.tried.estimated) {
            (self.seen).sample(
                run.variant(),
                run.curve.time,
                &event.tried.design,
                &event.tried.measures,
            );
        }
        self.unconfirmed
            .take_if(|it| matches!(it.0, Purpose::Search));
        let was_running = run.is_running();
        run.take(steps);
        if was_running && run.ending().is_some() && self.view != View::Search {
            self.tell("The search has finished; 2 shows what it found.");
        }
        if was_running && self.searches.run.as_ref().is_some_and(Run::is_running) {
            Urgency::Paced
        } else {
            Urgency::Now
        }
    }

    fn step_back(&mut self) {
        let Some(run) = &mut self.searches.run else {
            return self.tell("No search yet: n takes the greedy's first step.");
        };
        match run.step_back() {
            true => {}
            false if run.event().is_none_or(|event| event.number == 1) => {
                self.tell("This is the first step.");
            }
            false => {
                let steps = number::count(HISTORY);
                self.tell(format!("Only the last {steps} steps are remembered."));
            }
        }
    }

    fn jump_back(&mut self, goal: Goal, what: &str) {
        if !self
            .searches
            .run
            .as_mut()
            .is_some_and(|run| run.jump_back(goal))
        {
            self.tell(format!("No earlier {what} is among the steps remembered."));
        }
    }

    /// The greedy on every restricted fleet, with the objective and limits that were last chosen.
    fn greedy_task(&self) -> Task {
        let last = self.searches.run.as_ref();
        let last = last
            .filter(|run| run.variant().has_fleets_of(&self.case().variant))
            .map(|run| &run.task);
        Task {
            method: Method::Greedy,
            objective: last.map(|task| task.objective).unwrap_or_default(),
            constraints: (last.map(|task| task.constraints.clone())).unwrap_or_default(),
            ..Task::default()
        }
    }
}
