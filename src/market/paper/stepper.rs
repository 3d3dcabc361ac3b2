//! Chooses how bold each step of the market is.
//!
//! Far from the answer a step follows the taxis: a stand that gets more arrivals than it has
//! pick-ups grows, and one that gets fewer shrinks. Near it the steps become Newton's. When the
//! error stops falling they turn careful, and then try one tactic after another.

use super::step::{Step, StepLimits};
use super::{PaperMarket, Supply, worst};
use crate::numeric::{Gmres, Stall};

/// The largest change in the logarithm of a stand's taxis in one step.
pub(super) const FULL_REACH: f64 = 0.7;
/// Steps without progress after which steps turn careful, and after which the tactic changes.
const PATIENCE: usize = 6;
const TURN: usize = 40;
/// Inertia for each unit of error. A stand that hardly trades taxis would otherwise take any step.
const INERTIA_PER_ERROR: f64 = 0.3;
const MOST_INERTIA: f64 = 10.0;

struct Tactic {
    name: &'static str,
    /// Whether steps against the taxis are turned round. If not, they seek any balance.
    follows_taxis: bool,
    /// How far fleet hours give way for each unit of imbalance. Out of balance, vacant driving can
    /// answer a step the wrong way round.
    hours_slack: f64,
    /// How far a step's outcome may be from what was expected before it is taken back.
    model_error: f64,
}

#[rustfmt::skip]
const TACTICS: [Tactic; 5] = [
    Tactic { name: "careful steps", follows_taxis: true, hours_slack: 0.0, model_error: 0.3 },
    Tactic { name: "careful steps: loose hours", follows_taxis: true, hours_slack: 10.0, model_error: 0.15 },
    Tactic { name: "careful steps: towards any balance", follows_taxis: false, hours_slack: 0.0, model_error: 0.15 },
    Tactic { name: "careful steps: slack hours", follows_taxis: true, hours_slack: 100.0, model_error: 0.05 },
    Tactic { name: "careful steps: short, towards any balance", follows_taxis: false, hours_slack: 10.0, model_error: 0.05 },
];

pub(super) struct Stepper {
    gmres: Gmres,
    reach: f64,
    inertia: f64,
    stall: Stall,
    careful: bool,
    tactic: usize,
    last_change: Vec<f64>,
}

impl Stepper {
    pub fn new() -> Self {
        Self {
            gmres: Gmres::default(),
            reach: FULL_REACH,
            inertia: 0.0,
            stall: Stall::new(),
            careful: false,
            tactic: 0,
            last_change: Vec::new(),
        }
    }

    /// For when the market has been changed by something other than a step.
    pub fn start_afresh(&mut self) {
        (self.stall, self.inertia) = (Stall::new(), 0.0);
        self.last_change.clear();
    }

    /// The name of the tactic in use, once the steps have turned careful.
    pub fn tactic(&self) -> Option<&'static str> {
        (self.careful).then_some(TACTICS[self.tactic % TACTICS.len()].name)
    }

    pub fn advance(&mut self, market: &mut PaperMarket, tolerance: f64) {
        let error = softened_error(market);
        self.watch_progress(error);
        let tactic = &TACTICS[self.tactic % TACTICS.len()];
        let (balance, hours) = market.errors();
        let limits = StepLimits {
            reach: self.reach,
            inertia: self.inertia + INERTIA_PER_ERROR * error * error.min(1.0) / self.reach,
            hours_slack: tactic.hours_slack * balance.min(1.0),
            careful: self.careful,
        };
        let roughest = if self.careful { 0.01 } else { 0.1 };
        let accuracy = error.max(0.3 * tolerance / error).min(roughest);
        let step = market.newton_step(limits, accuracy, &mut self.gmres);
        // Where a balance has just ceased to exist, Newton's steps bounce around the place where
        // it was. Enough inertia turns them the way that the taxis go, and carries them past it.
        let against = step.drift < 0.0 && hours < balance.min(0.01);
        if against && tactic.follows_taxis && self.inertia < MOST_INERTIA {
            self.inertia = (2.0 * self.inertia).max(self.inertia - 2.0 * step.drift);
            return;
        }
        self.inertia *= 0.5;
        market.apply(&step);
        if self.careful {
            self.judge(market, step, tactic.model_error);
        }
    }

    fn watch_progress(&mut self, error: f64) {
        if let Some(share) = self.stall.note(error) {
            self.inertia *= share;
            return;
        }
        self.careful |= self.stall.steps() >= PATIENCE;
        if self.stall.steps() > TURN * (1 + self.tactic / TACTICS.len()) {
            self.tactic += 1;
            self.start_afresh();
        }
    }

    /// Takes back a step that did not do what was expected, and sets the reach of the next.
    fn judge(&mut self, market: &mut PaperMarket, step: Step, allowed: f64) {
        let outcomes = market.open_stands().zip(&step.expected);
        let model_error =
            worst(outcomes.map(|(stand, &expected)| soften(stand.imbalance) - soften(expected)));
        let taken = worst(step.change.iter().map(|change| change.ln_1p()));
        if model_error > allowed {
            for (stand, change) in market.open_stands_mut().zip(&step.change) {
                stand.standing_taxis /= 1.0 + change;
            }
            market.evaluate();
            self.reach = (0.4 * taken).max(1e-9);
            return;
        }
        let onward: f64 = step
            .change
            .iter()
            .zip(&self.last_change)
            .map(|(a, b)| a * b)
            .sum();
        // Steps that turn back without progress are bouncing across the balance.
        if onward < 0.0 && (taken > 0.99 * self.reach || self.stall.steps() > PATIENCE) {
            self.reach = (0.5 * taken).max(1e-9);
        } else if model_error < 0.3 * allowed {
            self.reach = (1.5 * self.reach).min(FULL_REACH);
        }
        self.last_change = step.change;
    }
}

/// A norm of the errors in which no single stand counts for more than 1.
fn softened_error(market: &PaperMarket) -> f64 {
    let balances = market.open_stands().map(|stand| stand.imbalance);
    let errors = balances.chain(market.supplies.iter().map(Supply::excess_hours));
    errors
        .map(|error| soften(error).powi(2))
        .sum::<f64>()
        .sqrt()
}

fn soften(error: f64) -> f64 {
    error / (1.0 + error.abs())
}
