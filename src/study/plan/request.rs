//! What a plan is asked for.

use std::sync::Arc;

use itertools::{Either, Itertools};

use crate::scenario::message::listed;
use crate::scenario::parameters::Setting;
use crate::scenario::{Design, FleetId, Proposal, Scenario};
use crate::search::{Method, Objective, Task};
use crate::study::sensitivity::{DrawRequest, Draws, Observables, Rejection, RuledOut};
use crate::study::{Control, Error, SearchSpec, Setup};

/// Unless told otherwise, a plan tries up to this many times the taxis of the whole scenario.
const MOST_TIMES_ALL_TAXIS: f64 = 10.0;
const LEAST_MAX_SIZE: f64 = 1_000.0;

#[derive(Clone, Debug, Default)]
pub struct PlanRequest {
    /// The fleet to size and, if it is restricted, to give an area; by default the only such.
    pub fleet: Option<String>,
    /// The limits, of which one must be on coverage, and how areas are built. Its start is the
    /// option that the plan changes; by default the scenario's first design.
    pub search: SearchSpec,
    /// The option that the plan is measured against; by default today.
    pub against: Option<String>,
    /// The most licences to try.
    pub max_size: Option<u32>,
    /// Also find the best coverage at a dozen sizes.
    pub curve: bool,
    /// The share of the `draws` in which the limits must hold.
    pub confidence: Option<f64>,
    pub draws: DrawRequest,
}

/// A request that has been checked, in the terms of its scenario.
pub struct Sizing {
    pub fleet: FleetId,
    /// That of placing the fleet alone; for one that works anywhere, of placing none.
    pub task: Task,
    /// Under the settings of the option that the plan changes.
    pub(super) setup: Arc<Setup>,
    settings: Vec<Setting>,
    pub(super) against: Proposal,

    pub(super) notes: Vec<String>,
}

/// Asks that the limits hold in a share of draws of the uncertain parameters.
pub(super) struct Confidence {
    pub share: f64,
    /// The scenario at each draw that could be refitted.
    pub draws: Vec<Scenario>,
    /// How many could not. They explain no observed pick-ups, so they count neither way.
    pub failed: usize,
    pub ruled_out: RuledOut,
    pub observables: Observables,
}

impl PlanRequest {
    /// Finds what is wrong with the request, and solves nothing.
    pub fn resolve(&self, base: &Arc<Setup>) -> Result<Sizing, Error> {
        if self
            .confidence
            .is_some_and(|share| !(share > 0.0 && share <= 1.0))
        {
            return Err(Error::bad_input(
                "the confidence must be a share above 0 and up to 1, such as 0.9",
            ));
        }
        let (from, mut notes) = base.loaded.proposal(self.search.start.as_deref())?;
        let (against, more_notes) = base
            .loaded
            .proposal(self.against.as_deref().or(Some("today")))?;
        notes.extend(more_notes);
        let setup = base.with(&from.settings)?;
        let scenario = setup.scenario();
        if !scenario.has_zones_of(base.with(&against.settings)?.scenario()) {
            return Err(Error::bad_input(format!(
                "the plan and {} would differ in their zones, groups or periods",
                against.name
            )));
        }
        let fleet = match (&self.fleet, scenario.restricted_fleets().exactly_one()) {
            (Some(name), _) => scenario.find_fleet(name)?,
            (None, Ok(only)) => only,
            (None, Err(_)) => {
                let names = listed(scenario.fleets.iter().map(|fleet| &fleet.name));
                return Err(Error::bad_input(format!(
                    "say which fleet to plan; there are {names}"
                ))
                .flagged("--fleet"));
            }
        };
        if self.search.limits.min_coverage.is_empty() {
            return Err(Error::bad_input(
                "a plan needs a limit on coverage, for the city or for a group",
            ));
        }

        let is_placed = scenario.fleet(fleet).rule.is_restricted();
        let mut task = Task {
            method: Method::Best,
            objective: Objective::Welfare,
            trace_front: false,
            fleets: Vec::from_iter(is_placed.then_some(fleet)),
            start: from.design,
            ..self.search.how.clone()
        };
        task.constraints = self.search.limits.resolve(scenario, &task)?;
        task.check_figures(scenario)?;
        let task = if is_placed {
            task.checked(scenario)?
        } else {
            task
        };
        let name = Some(against.name.clone()).filter(|name| !name.is_empty());
        Ok(Sizing {
            fleet,
            task,
            setup,
            settings: from.settings,
            against: Proposal {
                name: name.unwrap_or("the baseline".into()),
                ..against
            },
            notes,
        })
    }
}

impl Sizing {
    /// The plan that gives the fleet so many licences.
    pub fn option(&self, size: u32, design: &Design) -> Proposal {
        let size_key = format!(
            "fleets.{}.size",
            self.setup.scenario().fleet(self.fleet).name
        );
        let design = if size == 0 {
            design.without(self.fleet)
        } else {
            design.clone()
        };
        let mut option = Proposal::new("the plan", design);
        option.settings.extend(
            self.settings
                .iter()
                .filter(|it| it.key() != size_key)
                .cloned(),
        );
        option.settings.push(Setting::new(size_key, size));
        option
    }
}

impl Confidence {
    pub fn new<P>(share: f64, sample: Draws, control: &Control<P>) -> Result<Self, Error> {
        let (draws, rejected): (Vec<_>, Vec<_>) =
            sample.scenarios(control)?.into_iter().partition_result();
        let (failures, broken): (Vec<_>, Vec<_>) =
            rejected.into_iter().partition_map(|why| match why {
                Rejection::Failed(reason) => Either::Left(reason),
                Rejection::RuledOut(facts) => Either::Right(facts),
            });
        let ruled_out = sample.tally(broken.iter().map(Vec::as_slice));
        if draws.is_empty() && failures.is_empty() {
            return Err(ruled_out.all_refuted());
        }
        if let Some(why) = failures.first() {
            control.note(&format!(
                "not every draw could be fitted; in the first such, {why}"
            ));
        }
        if draws.is_empty() {
            return Err(Error::no_answer(
                "none of the draws could be fitted to the observed pick-ups; narrow the ranges",
            ));
        }
        Ok(Self {
            share,
            draws,
            failed: failures.len(),
            ruled_out,
            observables: sample.observables,
        })
    }

    /// The draws in which the limits must hold.
    pub(super) fn needed(&self) -> usize {
        // 0.07 times 100 is just over 7 in floating point.
        ((self.share * self.draws.len() as f64 - 1e-9).ceil() as usize).max(1)
    }
}

/// The licences of all fleets together.
pub(super) fn all_taxis(scenario: &Scenario) -> f64 {
    scenario.fleets.iter().map(|fleet| fleet.size).sum()
}

/// Far more taxis than a regulator would license.
pub(super) fn usual_max_size(scenario: &Scenario) -> u32 {
    (MOST_TIMES_ALL_TAXIS * all_taxis(scenario)).max(LEAST_MAX_SIZE) as u32
}

pub(super) fn with_size(scenario: &Scenario, fleet: FleetId, size: u32) -> Scenario {
    let mut sized = scenario.clone();
    sized.fleets[fleet.index()].size = size.into();
    sized
}
