//! Steps that balance every open stand and use every fleet's hours.

use super::stepper::Stepper;
use super::{Origin, PaperMarket, Settled};
use crate::market::Stop;

/// The steps of the first try at settling, and of each stage of a gradual approach.
const STEPS: usize = 300;
/// The steps of each try after a remedy.
const RETRY_STEPS: [usize; 4] = [STEPS, 2 * STEPS, 4 * STEPS, 1];
/// A gradual approach starts from this share of the search's dispersion. The first has this many
/// stages, and each later one three times as many.
const FLATTEST: f64 = 1e-3;
const STAGES: usize = 10;
const MOST_FAILED_STAGES: usize = 3;
/// Errors under which the market is near enough to a balance to tell whether it is stable.
const NEARLY_BALANCED: f64 = 1e-3;
/// The factor on an unstable stand's taxis that sends it towards its stable balance.
const NUDGE: f64 = 1.5;

impl PaperMarket {
    /// Steps until all errors are within `tolerance`, closing stands that drain on the way.
    pub(super) fn balance(&mut self, tolerance: f64, stop: Stop) -> Settled {
        if self.take_steps(STEPS, tolerance, stop) == Settled::Yes {
            return Settled::Yes;
        }
        let mut stages = STAGES;
        for steps in RETRY_STEPS.into_iter().take_while(|_| !stop()) {
            let mut remedy = "closing the slowest draining stand";
            if !self.close_slowest_draining(tolerance) {
                remedy = "sharpening the search";
                self.sharpen_gradually(stages, stop);
                stages *= 3;
            }
            if self.take_steps(steps, tolerance, stop) == Settled::Yes {
                self.fallbacks.note(remedy);
                return Settled::Yes;
            }
        }
        Settled::No
    }

    /// Raises the search dispersions from [`FLATTEST`] in equal ratios, balancing roughly at each stage.
    fn sharpen_gradually(&mut self, stages: usize, stop: Stop) {
        let sharp: Vec<f64> = self
            .supplies
            .iter()
            .map(|supply| supply.dispersion)
            .collect();
        let mut failures = 0;
        for left in (0..=stages).rev() {
            for (supply, sharp) in self.supplies.iter_mut().zip(&sharp) {
                supply.dispersion = sharp * FLATTEST.powf(left as f64 / stages as f64);
            }
            self.forget_factors();
            if failures < MOST_FAILED_STAGES {
                let settled = self.take_steps(STEPS, NEARLY_BALANCED, stop);
                failures += usize::from(settled == Settled::No);
            }
        }
    }

    fn take_steps(&mut self, most: usize, tolerance: f64, stop: Stop) -> Settled {
        let mut stepper = Stepper::new();
        self.evaluate();
        for _ in 0..most {
            while self.close_drained() {
                stepper.start_afresh();
                self.evaluate();
            }
            let (balance, hours) = self.errors();
            let error = balance.max(hours);
            if error <= tolerance.max(NEARLY_BALANCED) && self.nudge_unstable() {
                stepper.start_afresh();
                self.evaluate();
            } else if error <= tolerance {
                if let Some(name) = stepper.tactic() {
                    self.fallbacks.note(name);
                }
                return Settled::Yes;
            }
            if stop() {
                break;
            }
            stepper.advance(self, tolerance);
        }
        Settled::No
    }

    /// A zone that can keep taxis balances at two waits, and the longer one would not last: one
    /// taxi fewer and it drains. Gives such stands more taxis; true if there were any.
    fn nudge_unstable(&mut self) -> bool {
        let mut nudged = false;
        for stand in self.origins.iter_mut().flat_map(Origin::open_stands_mut) {
            if stand.unstable && !stand.nudged && self.supplies[stand.fleet.index()].open_stands > 1
            {
                stand.standing_taxis *= NUDGE;
                (stand.unstable, stand.nudged) = (false, true);
                nudged = true;
            }
        }
        nudged
    }
}
