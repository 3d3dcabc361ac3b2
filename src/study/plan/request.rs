//! What a plan is asked for.

use crate::scenario::{FleetId, Scenario};
use crate::search::{Method, Objective, SearchError, Task};

/// Unless told otherwise, a plan tries up to this many times the taxis of the whole scenario.
const MOST_TIMES_ALL_TAXIS: f64 = 10.0;
const LEAST_MAX_SIZE: f64 = 1_000.0;

#[derive(Clone, Debug)]
pub struct Request {
    /// The fleet to size. If it is restricted, the plan also draws its area.
    pub fleet: FleetId,
    /// The constraints, which must limit coverage, and how areas are built. The other fleets keep
    /// the areas that they have in `start`. The method, objective and fleets are not used.
    pub task: Task,
    /// The most licences to try.
    pub max_size: Option<u32>,
    /// Also find the best coverage at a dozen sizes.
    pub curve: bool,
    pub confidence: Option<Confidence>,
}

/// Asks that the limits hold in a share of draws of the uncertain parameters.
#[derive(Clone, Debug)]
pub struct Confidence {
    pub share: f64,
    /// The scenario at each draw that could be refitted.
    pub draws: Vec<Scenario>,
    /// How many could not. They explain no observed pick-ups, so they count neither way.
    pub failed: usize,
}

/// Why there is no plan, not even a nearest one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlanError {
    #[error(transparent)]
    Task(#[from] SearchError),
    #[error("a plan needs a limit on coverage, for the city or for a group")]
    NoLimit,
    #[error("the confidence must be a share above 0 and up to 1, such as 0.9")]
    Confidence,
    #[error("none of the draws could be fitted to the observed pick-ups; narrow the ranges")]
    NoDraws,
    #[error("the market without fleet {0} did not converge, so nothing can be compared with it")]
    NotConverged(String),
    #[error("the plan was interrupted before it found a size that meets the limits")]
    Cancelled,
}

impl Request {
    /// Without a curve or a confidence, and up to the usual size.
    pub fn new(fleet: FleetId, task: Task) -> Self {
        Self {
            fleet,
            task,
            max_size: None,
            curve: false,
            confidence: None,
        }
    }

    /// Finds what is wrong with the request before any long work.
    pub fn check(&self, scenario: &Scenario) -> Result<(), PlanError> {
        self.checked_task(scenario).map(drop)
    }

    /// The task of placing the fleet alone; for one that works anywhere, of placing none.
    pub(super) fn checked_task(&self, scenario: &Scenario) -> Result<Task, PlanError> {
        if self.task.constraints.min_coverage.is_empty() {
            return Err(PlanError::NoLimit);
        }
        match &self.confidence {
            Some(asked) if !(asked.share > 0.0 && asked.share <= 1.0) => {
                return Err(PlanError::Confidence);
            }
            Some(asked) if asked.draws.is_empty() => return Err(PlanError::NoDraws),
            _ => {}
        }
        let mut task = Task {
            method: Method::Best,
            objective: Objective::Welfare,
            trace_front: false,
            fleets: vec![self.fleet],
            ..self.task.clone()
        };
        if scenario.fleet(self.fleet).rule.is_restricted() {
            return Ok(task.checked(scenario)?);
        }
        task.check_figures(scenario)?;
        task.fleets.clear();
        Ok(task)
    }
}

impl Confidence {
    /// From each draw's refitted scenario, or the reason why it has none.
    pub fn new<E>(share: f64, drawn: Vec<Result<Scenario, E>>) -> Self {
        Self {
            share,
            failed: drawn.iter().filter(|draw| draw.is_err()).count(),
            draws: drawn.into_iter().flatten().collect(),
        }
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
