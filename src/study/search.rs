//! The best design that a search finds.

use std::sync::Arc;

use super::{Control, Error, Limits, Setup, Solved, Study};
use crate::equilibrium::Measures;
use crate::formats::Loaded;
use crate::scenario::message::{counted, grouped};
use crate::scenario::{InputError, Scenario};
use crate::search::{Breach, Event, Phase, Search, Stop, Task, Trial};

/// An enumeration of so many areas is worth a word of warning.
const MANY_AREAS: u64 = 200_000;

/// A search by the names that a user gives. Sweeps and plans take one too.
#[derive(Clone, Debug, Default)]
pub struct SearchSpec {
    /// The fleets to place, in this order; empty for all restricted fleets.
    pub fleets: Vec<String>,
    /// A design as a user would type it.
    pub start: Option<String>,
    pub limits: Limits,
    /// The rest. Its fleets, start and constraints give way to the three above.
    pub how: Task,
}

impl SearchSpec {
    pub fn task(&self, loaded: &Loaded) -> Result<Task, InputError> {
        let scenario = &loaded.scenario;
        let fleets = self.fleets.iter().map(|name| scenario.find_fleet(name));
        let mut task = Task {
            fleets: fleets.collect::<Result<_, _>>()?,
            ..self.how.clone()
        };
        if task.fleets.is_empty() {
            task.fleets.extend(scenario.restricted_fleets());
        }
        if let Some(start) = &self.start {
            task.start = loaded.proposal(Some(start))?.0.design;
        }
        task.constraints = self.limits.resolve(scenario, &task)?;
        Ok(task)
    }
}

pub struct SearchRequest {
    pub search: SearchSpec,
    /// Where a tidy area is asked for, also finds what that gives up.
    pub prices_tidiness: bool,
}

/// The end of a search.
pub struct Found {
    pub search: Search,
    /// The best design; the nearest, if none meets the constraints.
    pub solved: Solved,
    pub stop: Stop,
    /// Each design that was the best so far.
    pub history: Vec<Best>,
    /// Where a tidy area was asked for, the best design found without that rule.
    pub untidy: Option<Arc<Trial>>,
}

/// The best design at some step of a search.
#[derive(Clone, Debug)]
pub struct Best {
    /// The designs tried by then.
    pub evaluations: u64,
    /// The restricted fleets that it places.
    pub fleets: usize,
    pub measures: Measures,
}

impl Found {
    pub fn breaches(&self) -> Vec<Breach> {
        let best = &self.solved.equilibrium;
        self.search
            .task()
            .constraints
            .breaches(&best.design, &best.measures)
    }
}

impl Study for SearchRequest {
    type Partial = ();
    type Answer = Found;

    fn run(&self, setup: &Arc<Setup>, control: Control<()>) -> Result<Found, Error> {
        let mut search = setup.search(self.search.task(&setup.loaded)?)?;
        let (stop, history) = run_watched(&mut search, "", setup.scenario(), &control);
        search.caveats().iter().for_each(|it| control.note(it));
        let Some(best) = search.best_equilibrium() else {
            control.check()?;
            return Err(Error::no_answer(format!(
                "the search {} before any solve converged",
                stop.about()
            )));
        };
        let untidy = search
            .without_tidiness()
            .filter(|_| self.prices_tidiness && stop != Stop::Interrupted);
        let untidy = untidy.and_then(|mut untidy| {
            run_watched(
                &mut untidy,
                "what tidiness costs: ",
                setup.scenario(),
                &control,
            );
            untidy.best().cloned()
        });
        Ok(Found {
            solved: Solved::plain(setup, Arc::clone(best)),
            search,
            stop,
            history,
            untidy,
        })
    }
}

/// Runs a search to its end, and says how it goes after `prefix`.
pub(super) fn run_watched<P>(
    search: &mut Search,
    prefix: &str,
    scenario: &Scenario,
    control: &Control<P>,
) -> (Stop, Vec<Best>) {
    let mut history = Vec::new();
    let stop = search.run(control.cancel, |event| {
let best = event.best.iter().filter(|it| event.is_new_best && it.measures.converged);
history.extend(best.map(|best| Best { evaluations: event.evaluations, fleets: best.design.areas().count(), measures: best.measures.clone() }));
        if let (Phase::Enumeration, 1, Some(areas @ MANY_AREAS..)) = (event.phase, event.number, event.progress.total) {
            control.note(&format!(
                "there are {} areas to solve for a fleet, which may take hours; the method `best` takes seconds",
                grouped(areas as usize)
            ));
        }
        control.working(|| format!("{prefix}{}", status(event, scenario))); });
    (stop, history)
}

fn status(event: &Event, scenario: &Scenario) -> String {
    let mut status = counted(event.evaluations as usize, "design") + ", ";
    let moves_all_fleets = matches!(event.phase, Phase::Climbing | Phase::Perturbing);
    if let Some(fleet) = event.fleet.filter(|_| !moves_all_fleets) {
        status += &format!("{}: ", scenario.fleet(fleet).name);
    }
    status += event.phase.name();
    if let Some(total) = event.progress.total {
        let [done, total] = [event.progress.done, total].map(|it| grouped(it as usize));
        status += &format!(" {done} of {total}");
    }
    status
}
