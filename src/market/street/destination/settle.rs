//! Steps that balance every stand and use every fleet's hours.

use super::DestinationMarket;
use super::bounds::Bounds;
use super::step::{Damping, Move};
use crate::market::{Settled, Stop};
use crate::numeric::{Gmres, ln_sum_exp};

/// The share of a fleet that the first guess has standing.
const FIRST_STANDING_SHARE: f64 = 0.35;
const MOST_STEPS: usize = 50;
/// For each unit of error. A part of the city that hardly trades taxis would take any step without.
const DAMPING: f64 = 0.03;
/// The share of its error that a step's linear system may be left with.
const ROUGHEST: f64 = 0.1;
/// A step that more than doubles the error is cut to this part, up to so many times.
const SHORTENING: f64 = 0.4;
const MOST_SHORTENINGS: usize = 6;

impl DestinationMarket {
    /// Spreads the taxis as the rides would be if nobody waited.
    pub(super) fn guess(&mut self) {
        self.riders.choose_modes();
        for fleet in 0..self.supplies.len() {
            let stands = self.stands().filter(|stand| stand.fleet.index() == fleet);
            let ln_all = ln_sum_exp(stands.map(|stand| stand.ln_potential));
            let ln_standing = (FIRST_STANDING_SHARE * self.supplies[fleet].fleet.size).ln();
            for stand in self
                .stands_mut()
                .filter(|stand| stand.fleet.index() == fleet)
            {
                stand.ln_taxis = ln_standing + stand.ln_potential - ln_all;
            }
        }
    }

    /// Newton's steps nearly always do; relaxation is slower and surer.
    pub(super) fn balance(&mut self, tolerance: f64, stop: Stop) -> Settled {
        let start: Vec<f64> = self.stands().map(|stand| stand.ln_taxis).collect();
        if self.take_newton_steps(tolerance, stop) == Settled::Yes {
            return Settled::Yes;
        }
        self.stands_mut()
            .zip(start)
            .for_each(|(stand, ln_taxis)| stand.ln_taxis = ln_taxis);
        self.relax(tolerance, stop)
    }

    fn take_newton_steps(&mut self, tolerance: f64, stop: Stop) -> Settled {
        let mut gmres = Gmres::default();
        self.evaluate();
        for _ in 0..MOST_STEPS {
            let error = self.error();
            if error <= tolerance {
                return Settled::Yes;
            }
            if stop() || error.is_infinite() {
                break;
            }
            let damping = Damping {
                balance: DAMPING * error.min(1.0),
                hours: 0.0,
            };
            let accuracy = error.max(0.3 * tolerance / error).min(ROUGHEST);
            if !self.move_along(&self.newton_step(damping, accuracy, &mut gmres)) {
                break;
            }
        }
        Settled::No
    }

    /// Takes as much of a step as is of use; false if no part of it is.
    fn move_along(&mut self, moves: &[Move]) -> bool {
        let all_bounds = self.step_bounds(moves);
        let (before, mut length) = (self.weighted_error(&all_bounds), 1.0);
        for _ in 0..MOST_SHORTENINGS {
            self.go(moves, &all_bounds, length);
            if self.weighted_error(&all_bounds) < before * (1.0 + length) {
                return true;
            }
            length *= SHORTENING;
        }
        false
    }

    fn weighted_error(&self, all_bounds: &[Bounds]) -> f64 {
        let size = |error: f64| (error * error).ln_1p();
        let balances = (self.stands().zip(all_bounds))
            .map(|(stand, bounds)| bounds.weight * size(stand.search.imbalance * bounds.scale));
        let hours =
            (self.supplies.iter()).map(|supply| supply.stands as f64 * size(supply.excess_hours()));
        balances.chain(hours).sum()
    }
}
