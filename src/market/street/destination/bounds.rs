//! How much each stand matters, and so how far a step may move it.

use super::search::LN_FLOOR;
use super::step::Move;
use super::{DestinationMarket, Stand, Supply};
use crate::numeric::exp;

/// The largest rise and fall in the logarithm of a stand's pick-ups in one step.
const RISE: f64 = 2.0;
const FALL: f64 = 3.0;
/// Under this logarithm of its share of a fleet, a stand moves freely, as nobody notices it.
const LN_UNNOTICED: f64 = -5.0;
/// From this share on, a stand's error has full weight.
const FULL_SHARE: f64 = 1e-3;

/// How far one stand may move from where a step starts, and how much its error counts.
pub(super) struct Bounds {
    ln_taxis: f64,
    above_floor: f64,
    /// Its part of its fleet's pick-ups or hours, whichever is larger.
    pub ln_share: f64,
    /// From 0 to 1, how much its error counts.
    pub weight: f64,
    /// Turns its imbalance into about the change in its taxis that would remove it.
    pub scale: f64,
}

impl DestinationMarket {
    pub(super) fn step_bounds(&self, moves: &[Move]) -> Vec<Bounds> {
        let bounds = |(stand, step): (&Stand, &Move)| {
            Bounds::new(stand, &self.supplies[stand.fleet.index()], step)
        };
        self.stands().zip(moves).map(bounds).collect()
    }

    /// Goes the share `length` of a step from where the bounds were taken, and evaluates there.
    pub(super) fn go(&mut self, moves: &[Move], all_bounds: &[Bounds], length: f64) {
        for ((stand, step), bounds) in self.stands_mut().zip(moves).zip(all_bounds) {
            stand.ln_taxis = bounds.ln_taxis + bounds.limited(step, length * step.change);
        }
        self.evaluate();
    }
}

impl Bounds {
    fn new(stand: &Stand, supply: &Supply, step: &Move) -> Self {
        let ln_share = (stand.ln_pickups - supply.ln_trips).max(stand.ln_taxis - supply.ln_hours);
        let by_pickups = (stand.ln_pickups - LN_FLOOR) / step.elasticity;
        Self {
            ln_taxis: stand.ln_taxis,
            above_floor: (stand.ln_taxis - LN_FLOOR).max(by_pickups).max(0.0),
            ln_share,
            weight: (exp(ln_share) / FULL_SHARE + step.queueing).clamp(1e-8, 1.0)
                * stand.error_weight().powi(2),
            scale: 1.0 / (1.0 + step.queueing),
        }
    }

    /// The change to make in the logarithm of the stand's taxis, for one that the linear model wants.
    fn limited(&self, step: &Move, change: f64) -> f64 {
        let slack = (LN_UNNOTICED - self.ln_share).max(0.0);
        if change <= 0.0 || change.is_nan() {
            let fall = (FALL + slack) / (step.elasticity + step.queueing).min(1.0);
            return change.min(0.0).max(-fall).max(-self.above_floor - FALL);
        }
        // Pick-ups follow the logarithm of the taxis, but queues follow the taxis themselves.
        let weight = step.queueing / step.elasticity;
        let wanted = (1.0 + weight) * change;
        let mut found = change.min((wanted / weight).ln_1p());
        for _ in 0..2 {
            found -=
                (found + weight * found.min(300.0).exp_m1() - wanted) / (1.0 + weight * exp(found));
        }
        found.min((RISE + slack) / step.elasticity)
    }
}
