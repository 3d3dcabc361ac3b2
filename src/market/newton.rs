//! Damped Newton steps that balance every open stand and use every fleet's hours.
//!
//! Far from the answer a step follows the taxis: a stand that gets more arrivals than it has
//! pick-ups grows, and one that gets fewer shrinks. Near it the damping vanishes.

use super::Market;
use super::jacobian::Jacobian;
use crate::numeric::{Gmres, Row};

const MOST_STEPS: usize = 300;
const MOST_PRODUCTS: usize = 200;
/// Steps without progress after which steps are made shorter.
const PATIENCE: usize = 6;

/// Whether the market reached the accuracy asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settled {
    Yes,
    No,
}

/// For each open stand: the change in its log standing taxis, and its effect on its own balance.
pub(super) struct Step {
    pub change: Vec<f64>,
    pub own_effect: Vec<f64>,
}

impl Market {
    /// Steps until all errors are within `tolerance`, closing stands that drain on the way.
    pub fn settle(&mut self, tolerance: f64, stop: &dyn Fn() -> bool) -> Settled {
        let mut gmres = Gmres::default();
        let mut reach: f64 = 0.7;
        let (mut least_error, mut stalled) = (f64::INFINITY, 0);
        for _ in 0..MOST_STEPS {
            self.evaluate();
            if self.close_drained() {
                (least_error, stalled) = (f64::INFINITY, 0);
                continue;
            }
            let (balance, hours) = self.errors();
            if balance.max(hours) <= tolerance {
                return Settled::Yes;
            }
            if stop() {
                break;
            }
            let error = self.softened_error();
            if error < 0.9 * least_error {
                (least_error, stalled) = (error, 0);
            } else {
                stalled += 1;
                if stalled % PATIENCE == 0 {
                    reach = (0.6 * reach).max(0.02);
                }
            }
            let accuracy = (error * error.min(0.1)).max(0.3 * tolerance);
            let step = self.newton_step(reach, accuracy, &mut gmres);
            self.take(&step, reach);
        }
        self.evaluate();
        Settled::No
    }

    /// A norm of the errors in which no single stand counts for more than 1.
    fn softened_error(&self) -> f64 {
        let balances = self.open_stands().map(|stand| stand.imbalance);
        let errors = balances.chain(self.supplies.iter().map(|supply| supply.excess_hours()));
        let squares = errors.map(|error| (error / (1.0 + error.abs())).powi(2));
        squares.sum::<f64>().sqrt()
    }

    fn newton_step(&mut self, reach: f64, accuracy: f64, gmres: &mut Gmres) -> Step {
        let excess: Vec<f64> = self
            .supplies
            .iter()
            .map(|supply| supply.excess_hours())
            .collect();
        let mut system = System::new(self.jacobian(), excess.len(), reach);
        let stands = system.damping.len();
        let mut values = Row::zeros(stands + excess.len());
        for ((value, entry), scale) in values
            .iter_mut()
            .zip(&system.jacobian.entries)
            .zip(&system.row_scale)
        {
            *value = entry.stand.imbalance * scale;
        }
        for (value, excess) in values[stands..].iter_mut().zip(&excess) {
            // Standing taxis change in proportion to a step, so hours are nearly linear in it.
            *value = (-excess).clamp(-reach, reach).exp_m1();
        }
        let products = MOST_PRODUCTS.min(stands + excess.len());
        gmres.solve(&mut values, accuracy, products, |vector, product| {
            system.multiply(vector, product)
        });
        system.precondition(&values);
        Step {
            own_effect: system
                .jacobian
                .entries
                .iter()
                .map(|entry| entry.own_effect)
                .collect(),
            change: system.change,
        }
    }

    fn take(&mut self, step: &Step, reach: f64) {
        let (least, most) = ((-reach).exp_m1(), reach.exp_m1());
        let mut scale: f64 = 1.0;
        for (stand, &change) in self.open_stands().zip(&step.change) {
            if stand.imbalance.abs() < 1.0 {
                scale = scale.min(if change < 0.0 { least } else { most } / change);
            }
        }
        scale = scale.max(0.0);
        for ((stand, change), own_effect) in self
            .open_stands_mut()
            .zip(&step.change)
            .zip(&step.own_effect)
        {
            stand.standing_taxis *= 1.0 + (scale * change).max(least).min(most);
            stand.unstable = *own_effect > 0.0;
        }
    }
}

/// The linear system of one step. One balance equation of each fleet is redundant, so each fleet
/// gets one more unknown, a level that is subtracted from all its imbalances, for its hours.
struct System<'a> {
    jacobian: Jacobian<'a>,
    fleet: Vec<usize>,
    damping: Vec<f64>,
    row_scale: Vec<f64>,
    /// The preconditioner keeps the diagonal, and each fleet's row and column.
    per_diagonal: Vec<f64>,
    hours: Vec<f64>,
    hours_per_level: Vec<f64>,
    change: Vec<f64>,
    level: Vec<f64>,
}

impl<'a> System<'a> {
    fn new(jacobian: Jacobian<'a>, fleets: usize, reach: f64) -> Self {
        let stands = jacobian.entries.len();
        let list = || Vec::with_capacity(stands);
        let (mut damping, mut row_scale, mut per_diagonal, mut hours) =
            (list(), list(), list(), list());
        let mut hours_per_level = vec![0.0; fleets];
        for entry in &jacobian.entries {
            let error = entry.stand.imbalance.abs();
            // Without the second term a step would lead an unstable stand back against its taxis.
            let added = 1.0 * error / reach + entry.own_effect.max(0.0) * (10.0 * error).min(1.0);
            let inverse = 1.0 / (added - entry.own_effect).abs().max(0.05);
            damping.push(added);
            row_scale.push(1.0 / (1.0 + error));
            per_diagonal.push(inverse);
            hours.push(entry.own_hours * inverse);
            hours_per_level[entry.stand.fleet.index()] += entry.own_hours * inverse;
        }
        Self {
            fleet: jacobian
                .entries
                .iter()
                .map(|entry| entry.stand.fleet.index())
                .collect(),
            jacobian,
            damping,
            row_scale,
            per_diagonal,
            hours,
            hours_per_level,
            change: vec![0.0; stands],
            level: vec![0.0; fleets],
        }
    }

    /// Sets `change` and `level` to a rough solution for the right-hand side `vector`.
    fn precondition(&mut self, vector: &[f64]) {
        let (balances, hours) = vector.split_at(self.change.len());
        for (level, hours) in self.level.iter_mut().zip(hours) {
            *level = -hours;
        }
        for (stand, change) in self.change.iter_mut().enumerate() {
            *change = balances[stand] / self.row_scale[stand];
            self.level[self.fleet[stand]] += self.hours[stand] * *change;
        }
        for (level, per_level) in self.level.iter_mut().zip(&self.hours_per_level) {
            *level = if *per_level > 0.0 {
                *level / per_level
            } else {
                0.0
            };
        }
        for (stand, change) in self.change.iter_mut().enumerate() {
            *change = (*change - self.level[self.fleet[stand]]) * self.per_diagonal[stand];
        }
    }

    fn multiply(&mut self, vector: &[f64], product: &mut [f64]) {
        self.precondition(vector);
        let (balances, hours) = product.split_at_mut(self.change.len());
        self.jacobian
            .multiply(&self.change, balances, &mut hours[..self.level.len()]);
        for (stand, balance) in balances.iter_mut().enumerate() {
            let held = self.damping[stand] * self.change[stand] + self.level[self.fleet[stand]];
            *balance = (held - *balance) * self.row_scale[stand];
        }
    }
}
