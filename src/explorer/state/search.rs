//! The Search view: starting, stepping and pausing searches.

use std::sync::Arc;

use super::run::HISTORY;
use super::{App, Curve, Form, Pick, Run};
use crate::explorer::case::{TimeOfDay, Variant};
use crate::explorer::keys::{Action, View};
use crate::explorer::map::Direction;
use crate::explorer::worker::{Goal, Urgency};
use crate::report::number;
use crate::search::{Method, Task};

/// Earlier searches whose curves are laid under the current one.
const EARLIER_CURVES: usize = 4;

#[derive(Default)]
pub struct Searches {
    pub run: Option<Run>,
    earlier: Vec<Curve>,
    /// As it was last filled in.
    pub(super) form: Option<Form>,
}

impl Searches {
    pub(super) fn start(
        &mut self,
        variant: &Arc<Variant>,
        time: TimeOfDay,
        task: Task,
        goal: Goal,
    ) {
        let before = self.run.replace(Run::new(variant, time, task, goal));
        self.earlier.extend(
            before
                .map(|old| old.curve)
                .filter(|curve| !curve.points.is_empty()),
        );
        self.earlier
            .drain(..self.earlier.len().saturating_sub(EARLIER_CURVES));
    }

    /// The earlier searches under the same parameters, at the same time of day.
    pub fn comparable_with<'a>(&'a self, run: &'a Run) -> impl Iterator<Item = &'a Curve> {
        (self.earlier.iter()).filter(|it| it.variant == *run.variant() && it.time == run.curve.time)
    }

    /// The greedy on every restricted fleet, with the objective and limits that were last chosen.
    fn greedy_task(&self, variant: &Variant) -> Task {
        let last = self
            .run
            .as_ref()
            .filter(|run| run.variant().has_fleets_of(variant))
            .map(|run| &run.task);
        Task {
            method: Method::Greedy,
            objective: last.map(|task| task.objective).unwrap_or_default(),
            constraints: (last.map(|task| task.constraints.clone())).unwrap_or_default(),
            ..Task::default()
        }
    }
}

pub fn poll(app: &mut App) -> Urgency {
    let Some(run) = &mut app.searches.run else {
        return Urgency::None;
    };
    let steps = match run.computed() {
        None => return Urgency::None,
        Some(Ok(steps)) => steps,
        Some(Err(why)) => {
            let is_from_form = run.task.method != Method::Greedy;
            app.searches.run = None;
            match app.searches.form.clone().filter(|_| is_from_form) {
                Some(form) => app.object(&form, why),
                None => app.warn(why.to_string()),
            }
            return Urgency::Now;
        }
    };
    for tried in steps
        .events
        .iter()
        .map(|event| &event.tried)
        .filter(|it| !it.estimated)
    {
        app.seen.sample(
            run.variant(),
            run.curve.time,
            &tried.design,
            &tried.measures,
        );
    }
    let was_running = run.is_running();
    run.take(steps);
    if was_running && run.is_running() {
        return Urgency::Paced;
    }
    if was_running && run.ending().is_some() && app.view != View::Search {
        app.tell("The search has finished; 2 shows what it found.");
    }
    Urgency::Now
}

pub fn drive(app: &mut App, action: Action) {
    let was_in_view = std::mem::replace(&mut app.view, View::Search);
    let goal = match action {
        Action::StepBack => return step_back(app),
        Action::PreviousPhase => return jump_back(app, Goal::Phases(1), "phase"),
        Action::PreviousImprovement => return jump_back(app, Goal::Improvement, "improvement"),
        Action::NextImprovement => Goal::Improvement,
        Action::Step => Goal::Step(1),
        Action::FinishPhase => Goal::Phases(1),
        _ => Goal::End,
    };
    let greedy = app.searches.greedy_task(&app.case().variant);
    let (variant, time) = (&app.editor.case().variant, app.time);
    match &mut app.searches.run {
        Some(run) if run.ending().is_none() => match goal {
            Goal::Step(_) => run.step(),
            Goal::Phases(_) => run.finish_phase(),
            Goal::End if run.is_running() => {
                run.pause();
                app.view = was_in_view;
            }
            Goal::End | Goal::Improvement => run.head_for(goal),
        },
        Some(_) if goal == Goal::Improvement => app.tell("The search has ended; < goes back."),
        // The same greedy would find the same, and a held key would wipe out its result.
        Some(run)
            if run.task.method == Method::Greedy
                && (run.variant(), run.curve.time) == (variant, time) =>
        {
            app.tell("The greedy has finished: Enter edits its design, a starts a new search.");
        }
        _ => app.searches.start(variant, time, greedy, goal),
    }
    // There the front grows as the search runs, which is what the user came to see.
    if was_in_view == View::TradeOff && goal == Goal::End {
        app.view = was_in_view;
    }
}

pub fn act(app: &mut App, action: Action) {
    let Some(run) = &mut app.searches.run else {
        return app.tell("No search yet: n takes the greedy's first step.");
    };
    match action {
        Action::Move(Direction::Up) => run.move_pick(-1),
        Action::Move(Direction::Down) => run.move_pick(1),
        Action::Move(Direction::Left) => step_back(app),
        Action::Move(Direction::Right) if run.ending().is_none() => run.step(),
        Action::Jump(rows) => run.move_pick(rows),
        Action::SwitchPane if run.pick == Pick::Best => run.pick = Pick::Trial,
        Action::SwitchPane if run.trial(Pick::Best).is_some() => run.pick = Pick::Best,
        Action::Open => app.open_in_explore(app.on_screen()),
        _ => {}
    }
}

fn step_back(app: &mut App) {
    let Some(run) = &mut app.searches.run else {
        return app.tell("No search yet: n takes the greedy's first step.");
    };
    match run.step_back() {
        true => {}
        false if run.event().is_none_or(|event| event.number == 1) => {
            app.tell("This is the first step.");
        }
        false => {
            let steps = number::count(HISTORY);
            app.tell(format!("Only the last {steps} steps are remembered."));
        }
    }
}

fn jump_back(app: &mut App, goal: Goal, what: &str) {
    if !app
        .searches
        .run
        .as_mut()
        .is_some_and(|run| run.jump_back(goal))
    {
        app.tell(format!("No earlier {what} is among the steps remembered."));
    }
}
