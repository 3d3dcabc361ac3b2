//! One damped Newton step: its linear system, and the solving of it.
//!
//! One balance equation of each fleet is redundant. So each fleet gets one more unknown, a level
//! that is taken off all its imbalances, and with it the equation for its hours.

use super::jacobian::Jacobian;
use super::{PaperMarket, Supply};
use crate::numeric::{Gmres, Padded, dot};

const MOST_PRODUCTS: usize = 200;
/// The preconditioner takes no diagonal entry as smaller than this.
const LEAST_DIAGONAL: f64 = 0.05;

/// How bold a step may be.
#[derive(Clone, Copy, Debug)]
pub(super) struct StepLimits {
    /// The largest change in the logarithm of a stand's taxis.
    pub reach: f64,
    /// Damping for all stands, besides what each gets for its own imbalance.
    pub inertia: f64,
    /// How far fleet hours give way to the balance; at zero they do not.
    pub hours_slack: f64,
    /// Whether the step must keep its direction when it is shortened, and say what it expects.
    pub careful: bool,
}

/// Figures for each open stand.
pub(super) struct Step {
    /// The relative change in its standing taxis.
    pub change: Vec<f64>,
    /// Whether fewer taxis would lower its imbalance.
    pub unstable: Vec<bool>,
    /// The imbalance that the step should lead to; empty unless asked for.
    pub expected: Vec<f64>,
    /// The rate at which the market moves along the unlimited step; negative if against it.
    pub drift: f64,
}

impl PaperMarket {
    pub(super) fn apply(&mut self, step: &Step) {
        for ((stand, change), &unstable) in
            self.open_stands_mut().zip(&step.change).zip(&step.unstable)
        {
            stand.standing_taxis *= 1.0 + change;
            stand.unstable = unstable;
        }
        self.evaluate();
    }

    /// The linear system is solved until its error is the share `accuracy` of what it was.
    pub(super) fn newton_step(
        &mut self,
        limits: StepLimits,
        accuracy: f64,
        gmres: &mut Gmres,
    ) -> Step {
        let mut system = System::new(self.jacobian(), limits);
        let mut values = system.right_side(limits.reach);
        let products = MOST_PRODUCTS.min(system.change.len() + system.level.len());
        let tolerance = accuracy * dot(&values, &values).sqrt();
        gmres.solve(&mut values, tolerance, products, |vector, product| {
            system.multiply(vector, product)
        });
        system.precondition(&values);
        let drift = system.drift();
        system.limit_change(limits.reach, !limits.careful);
        Step {
            unstable: system
                .jacobian
                .entries
                .iter()
                .map(|entry| entry.own_effect > 0.0)
                .collect(),
            expected: if limits.careful {
                system.expected()
            } else {
                Vec::new()
            },
            change: system.change,
            drift,
        }
    }
}

struct System<'a> {
    jacobian: Jacobian<'a>,
    fleet: Vec<usize>,
    damping: Vec<f64>,
    /// Keeps stands that are far out of balance from taking all the solver's effort.
    row_scale: Vec<f64>,
    /// The preconditioner keeps the diagonal, and each fleet's row and column.
    per_diagonal: Vec<f64>,
    hours: Vec<f64>,
    hours_per_level: Vec<f64>,
    hours_slack: f64,
    change: Vec<f64>,
    level: Vec<f64>,
}

impl<'a> System<'a> {
    fn new(jacobian: Jacobian<'a>, limits: StepLimits) -> Self {
        let (stands, fleets) = (jacobian.entries.len(), jacobian.supplies.len());
        let list = || Vec::with_capacity(stands);
        let (mut damping, mut row_scale, mut per_diagonal, mut hours) =
            (list(), list(), list(), list());
        let mut hours_per_level = vec![0.0; fleets];
        for entry in &jacobian.entries {
            let error = entry.stand.imbalance.abs();
            // Without this a step would lead an unstable stand back against its taxis.
            let instability = entry.own_effect.max(0.0) * (10.0 * error).min(1.0);
            let added = limits.inertia + error / limits.reach + instability;
            let inverse = 1.0 / (added - entry.own_effect).abs().max(LEAST_DIAGONAL);
            damping.push(added);
            row_scale.push(1.0 / (1.0 + error));
            per_diagonal.push(inverse);
            hours.push(entry.own_hours.abs() * inverse);
            hours_per_level[entry.stand.fleet.index()] += entry.own_hours.abs() * inverse;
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
            hours_slack: limits.hours_slack,
            change: vec![0.0; stands],
            level: vec![0.0; fleets],
        }
    }

    fn right_side(&self, reach: f64) -> Padded {
        let mut values = Padded::zeros(self.change.len() + self.level.len());
        let (balances, hours) = values.split_at_mut(self.change.len());
        for ((value, entry), scale) in balances
            .iter_mut()
            .zip(&self.jacobian.entries)
            .zip(&self.row_scale)
        {
            *value = entry.stand.imbalance * scale;
            hours[entry.stand.fleet.index()] += entry.own_hours.abs();
        }
        for (value, excess) in hours
            .iter_mut()
            .zip(self.jacobian.supplies.iter().map(Supply::excess_hours))
        {
            // Ask for no more hours than a full step at every stand would give.
            *value = (-excess)
                .exp_m1()
                .max(*value * (-reach).exp_m1())
                .min(*value * reach.exp_m1());
        }
        values
    }

    fn drift(&self) -> f64 {
        let (mut along, mut squared) = (0.0, 0.0);
        for (entry, change) in self.jacobian.entries.iter().zip(&self.change) {
            let share =
                entry.stand.pickups / self.jacobian.supplies[entry.stand.fleet.index()].trips;
            along += share * change * entry.stand.imbalance;
            squared += share * change * change;
        }
        along / squared
    }

    /// Stands near balance move together, so they are scaled back together; the rest one by one.
    fn limit_change(&mut self, reach: f64, boldly: bool) {
        let (least, most) = ((-reach).exp_m1(), reach.exp_m1());
        let mut scales = vec![1.0_f64; self.level.len()];
        for (entry, &change) in self.jacobian.entries.iter().zip(&self.change) {
            if entry.stand.imbalance.abs() < 1.0 {
                let scale = &mut scales[entry.stand.fleet.index()];
                *scale = scale.min((change / least).max(change / most).abs().recip());
            }
        }
        let smallest = scales.iter().copied().fold(1.0, f64::min);
        for (change, &fleet) in self.change.iter_mut().zip(&self.fleet) {
            let scale = if boldly { scales[fleet] } else { smallest };
            *change = (scale * *change).max(least).min(most);
        }
    }

    fn expected(&mut self) -> Vec<f64> {
        let mut expected = vec![0.0; self.change.len()];
        self.jacobian
            .multiply(&self.change, &mut expected, &mut self.level);
        for (expected, entry) in expected.iter_mut().zip(&self.jacobian.entries) {
            *expected += entry.stand.imbalance;
        }
        expected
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
                *level / (per_level * (1.0 + self.hours_slack))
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
        for ((hours, level), per_level) in
            hours.iter_mut().zip(&self.level).zip(&self.hours_per_level)
        {
            *hours -= self.hours_slack * per_level * level;
        }
    }
}
