//! What a plan gives.

use std::sync::Arc;

use super::PlanRequest;
use crate::equilibrium::{Equilibrium, FleetResult};
use crate::scenario::{FleetId, Scenario};
use crate::search::{Breach, Task, Trial};
use crate::study::Solved;
use crate::study::sensitivity::{Advice, RuledOut};

/// The fewest taxis of a fleet that meet the limits, with their area; or else the nearest.
pub struct Plan {
    pub request: PlanRequest,
    pub fleet: FleetId,
    /// Licences, before `on_duty`. Zero if the limits hold without the fleet.
    pub size: u32,
    pub verdict: Verdict,

    /// Holds the constraints, and what areas were built from.
    pub task: Task,
    /// What it is measured against: today, unless another option was named.
    pub baseline: Solved,
    /// The market without the fleet, from which sizes are counted up.
    pub without: Arc<Equilibrium>,
    /// The plan as an option, with the size among its settings.
    pub solved: Solved,
    /// The areas that were weighed.
    pub areas: usize,
    /// They were all the areas that the task allows.
    pub every_area: bool,
    /// By rising size; empty unless asked for.
    pub curve: Vec<CurvePoint>,
    pub confidence: Option<DrawsMet>,
    /// It was cancelled, and fewer taxis may do.
    pub interrupted: bool,
    /// What the user must be told beside the result.
    pub notes: Vec<String>,
    /// Markets solved or estimated, and those of them solved in full.
    pub evaluations: u64,
    pub solves: u64,
    pub seconds: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Met,
    /// No size up to this one meets the limits.
    NotMet {
        max_size: u32,
    },
    /// Drivers stay home before the limits are met, in every area tried.
    NoLicencesEnough,
}

/// The area that comes out best against the limits on coverage at one size.
#[derive(Clone, Debug)]
pub struct CurvePoint {
    pub size: u32,
    /// Solved in full.
    pub trial: Arc<Trial>,
    /// For each limit, in their order.
    pub coverage: Vec<f64>,
    /// By how much it clears the nearest limit; negative where it fails one.
    pub margin: f64,
    /// From the market without the fleet.
    pub welfare_change: f64,
}

/// How the plan fares in the draws.
#[derive(Clone, Debug, PartialEq)]
pub struct DrawsMet {
    /// The share that was asked for.
    pub asked: f64,
    pub met: usize,
    /// Those that could be refitted.
    pub draws: usize,
    pub failed: usize,
    pub ruled_out: RuledOut,
    pub advice: Option<Advice>,
    /// The size that the scenario's own values call for, if any does.
    pub central_size: Option<u32>,
}

impl Plan {
    /// With the fleet at the plan's size.
    pub fn scenario(&self) -> &Scenario {
        self.solved.scenario()
    }

    /// The market under the plan, with its design.
    pub fn after(&self) -> &Equilibrium {
        &self.solved.equilibrium
    }

    pub fn is_met(&self) -> bool {
        self.verdict == Verdict::Met
    }

    /// From the market without the fleet, per hour.
    pub fn welfare_change(&self) -> f64 {
        self.after().measures.welfare - self.without.measures.welfare
    }

    /// The money an hour that would cover a fleet's loss under the plan.
    pub fn subsidy(&self, fleet: FleetId) -> f64 {
        self.after().fleet(fleet).map_or(0.0, FleetResult::loss)
    }

    /// The fleet's taxis on the road in the mean hour.
    pub fn working(&self) -> f64 {
        self.after().measures.working[self.fleet.index()]
    }

    /// The constraints that it fails at the scenario's own values.
    pub fn breaches(&self) -> Vec<Breach> {
        (self.task.constraints).breaches(&self.after().design, &self.after().measures)
    }
}
