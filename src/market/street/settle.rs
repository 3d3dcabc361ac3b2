//! Steps that balance every stand and use every fleet's hours.

use super::state::{StreetMarket, Supply};
use super::step::Move;
use crate::market::{Settled, Stop};
use crate::numeric::{Gmres, exp, ln_sum_exp};

/// The share of a fleet that the first guess has standing.
const FIRST_STANDING_SHARE: f64 = 0.35;
const DAMPING: f64 = 0.1;
const GROWTH: f64 = 2.0;
const FALL: f64 = 3.0;
const ROUGHEST: f64 = 0.1;
const MOST_STEPS: usize = 60;
const MOST_HALVINGS: usize = 10;
/// A gradual approach gives each stage this many steps, to get this near.
const STAGE_STEPS: usize = 25;
const STAGE_TOLERANCE: f64 = 1e-3;
const MOST_STAGES: usize = 200;

impl StreetMarket {
    /// Spreads the taxis as the rides would be if nobody waited.
    pub(super) fn guess(&mut self) {
        self.choose_modes();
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

    pub(super) fn balance(&mut self, tolerance: f64, stop: Stop) -> Settled {
        match self.take_steps(MOST_STEPS, tolerance, stop) {
            Settled::No if !stop() => {
                self.sharpen_gradually(stop);
                self.take_steps(4 * MOST_STEPS, tolerance, stop)
            }
            settled => settled,
        }
    }

    /// Under a very sharp search, only tiny steps have the effect that was foreseen. A flat one is
    /// easy to balance, and each balance is near that of a search a little sharper.
    fn sharpen_gradually(&mut self, stop: Stop) {
        self.guess();
        let mut known = self.unknowns();
        let (mut reached, mut stride): (Option<f64>, f64) = (None, 1.0);
        let mut ln_sharpness: f64 = -3.0;
        for _ in 0..MOST_STAGES {
            self.scale_search(ln_sharpness.exp());
            if self.take_steps(STAGE_STEPS, STAGE_TOLERANCE, stop) == Settled::Yes {
                (known, reached) = (self.unknowns(), Some(ln_sharpness));
                stride *= 1.5;
            } else {
                self.set_unknowns(known.iter().copied());
                stride *= if reached.is_some() { 0.3 } else { 1.0 };
            }
            if reached == Some(0.0) || stride < 1e-4 || ln_sharpness < -30.0 || stop() {
                break;
            }
            ln_sharpness =
                reached.map_or(ln_sharpness - 3.0, |reached| (reached + stride).min(0.0));
        }
        self.scale_search(1.0);
    }

    fn scale_search(&mut self, factor: f64) {
        for (supply, fleet) in self.supplies.iter_mut().zip(&self.conditions.fleets) {
            supply.fleet.search_dispersion = factor * fleet.search_dispersion;
        }
    }

    pub(super) fn unknowns(&self) -> Vec<f64> {
        self.stands().map(|stand| stand.ln_taxis).collect()
    }

    pub(super) fn set_unknowns(&mut self, values: impl Iterator<Item = f64>) {
        self.stands_mut()
            .zip(values)
            .for_each(|(stand, value)| stand.ln_taxis = value);
    }

    fn take_steps(&mut self, most: usize, tolerance: f64, stop: Stop) -> Settled {
        let mut gmres = Gmres::default();
        self.evaluate();
        for _ in 0..most {
            let error = self.error();
            if error <= tolerance {
                return Settled::Yes;
            }
            if stop() || error.is_infinite() {
                break;
            }
            let accuracy = error.max(0.3 * tolerance / error).min(ROUGHEST);
            let moves = self.newton_step(DAMPING * error.min(1.0), accuracy, &mut gmres);
            if !self.move_along(&moves) {
                break;
            }
        }
        Settled::No
    }

    /// Takes as much of a step as lowers the error; false if no part of it does.
    fn move_along(&mut self, moves: &[Move]) -> bool {
        let from = self.unknowns();
        let shares: Vec<f64> = self
            .stands()
            .map(|stand| stand.ln_pickups - self.supplies[stand.fleet.index()].ln_trips)
            .collect();
        let scales: Vec<f64> = (self.stands().zip(moves))
            .map(|(stand, step)| 1.0 / (1.0 + stand.real_part * step.queueing))
            .collect();
        let before = self.merit(&scales);
        let mut length = 1.0;
        for _ in 0..MOST_HALVINGS {
            let steps = from.iter().zip(moves).zip(&shares);
            self.set_unknowns(
                steps.map(|((from, step), &ln_share)| from + step.shortened(length, ln_share)),
            );
            self.evaluate();
            let after = self.merit(&scales);
            if after < before {
                return true;
            }
            length *= 0.4;
        }
        false
    }

    fn merit(&self, scales: &[f64]) -> f64 {
        let size = |error: f64| (error * error).ln_1p();
        let balances = self
            .stands()
            .zip(scales)
            .map(|(stand, scale)| size(stand.imbalance * scale));
        let hours = self
            .supplies
            .iter()
            .map(|supply| supply.stands as f64 * size(supply.excess_hours()));
        balances.chain(hours).sum()
    }
}

impl Move {
    /// The change to make, given the logarithm of the stand's share of its fleet's pick-ups.
    fn shortened(&self, length: f64, ln_share: f64) -> f64 {
        let (change, elasticity) = (length * self.change, self.elasticity.max(1e-9));
        if change <= 0.0 {
            return change
                .max(-(FALL + (-ln_share - 5.0).max(0.0)) / (elasticity + self.queueing).min(1.0));
        }
        // Pick-ups follow the logarithm of the taxis, but queues follow the taxis themselves.
        let weight = self.queueing / elasticity;
        let wanted = (1.0 + weight) * change;
        let mut found = change.min((wanted / weight).ln_1p());
        for _ in 0..2 {
            let grown = weight * exp(found);
            found -= (found + weight * found.min(300.0).exp_m1() - wanted) / (1.0 + grown);
        }
        found.min((GROWTH + (-ln_share - 5.0).max(0.0)) / elasticity)
    }
}
