//! The direction of a Newton step.
//!
//! One balance equation of each fleet is redundant. So each fleet gets one more unknown, a level
//! that is taken off all its imbalances, and with it the equation for its hours.

use super::DestinationMarket;
use super::jacobian::Jacobian;
use crate::numeric::{Gmres, Padded, dot, invert};

const MOST_PRODUCTS: usize = 200;
/// The preconditioner counts only this part of the taxis that come back, or a zone that keeps all
/// its taxis would make it singular.
const RETURNING: f64 = 0.95;
const LEAST_DIAGONAL: f64 = 1e-9;

/// How far a step is held back from Newton's.
#[derive(Clone, Copy)]
pub(super) struct Damping {
    /// Keeps the step short along changes that the balance hardly feels.
    pub balance: f64,
    /// How far fleet hours give way to the balance; at zero they do not.
    pub hours: f64,
}

/// One stand's part in a step.
#[derive(Clone, Copy)]
pub(super) struct Move {
    /// The change in the logarithm of its taxis that the linear model asks for.
    pub change: f64,
    /// The imbalance that this should leave.
    pub expected: f64,
    /// The part of that which all its fleet's stands share.
    pub level: f64,
    /// The elasticity of its pick-ups to its taxis.
    pub elasticity: f64,
    /// The largest effect of its taxis on a queue in its zone; this grows with the taxis themselves.
    pub queueing: f64,
}

impl DestinationMarket {
    /// The linear system is solved until its error is the share `accuracy` of what it was.
    pub(super) fn newton_step(
        &self,
        damping: Damping,
        accuracy: f64,
        gmres: &mut Gmres,
    ) -> Vec<Move> {
        let mut system = System::new(self, damping);
        let (stands, fleets) = (system.moves.len(), self.supplies.len());
        let mut values = Padded::zeros(stands + fleets);
        let balances = (self.stands().zip(&system.row_scale))
            .map(|(stand, scale)| stand.search.imbalance * scale);
        let hours = self.supplies.iter().map(|supply| -supply.excess_hours());
        values
            .iter_mut()
            .zip(balances.chain(hours))
            .for_each(|(value, error)| *value = error);
        let tolerance = accuracy * dot(&values, &values).sqrt();
        gmres.solve(
            &mut values,
            tolerance,
            MOST_PRODUCTS.min(stands + fleets),
            |vector, product| system.multiply(vector, product),
        );
        system.precondition(&values);
        for (index, (step, stand)) in system.moves.iter_mut().zip(self.stands()).enumerate() {
            step.change = system.change[index];
            step.level = system.level[stand.fleet.index()];
            step.expected = system.damping[index] * step.change + system.level[stand.fleet.index()];
        }
        system.moves
    }
}

struct System<'a> {
    market: &'a DestinationMarket,
    jacobian: Jacobian<'a>,
    moves: Vec<Move>,
    damping: Vec<f64>,
    hours_slack: Vec<f64>,
    /// Keeps stands that are far out of balance from taking all the solver's effort.
    row_scale: Vec<f64>,
    /// The preconditioner keeps each zone's square, inverted, and each fleet's row and column.
    inverses: Vec<f64>,
    /// By stand and fleet: its effect on the fleet's hours, and its answer to the fleet's level.
    hours: Vec<f64>,
    per_level: Vec<f64>,
    levels_per_hours: Vec<f64>,
    change: Vec<f64>,
    level: Vec<f64>,
}

impl<'a> System<'a> {
    fn new(market: &'a DestinationMarket, damping: Damping) -> Self {
        let jacobian = Jacobian::new(market);
        let (stands, fleets) = (market.stands().count(), market.supplies.len());
        let mut system = Self {
            market,
            moves: Vec::with_capacity(stands),
            hours_slack: hours_slack(market, damping.hours),
            damping: Vec::with_capacity(stands),
            row_scale: market
                .stands()
                .map(|stand| 1.0 / (1.0 + stand.search.imbalance.abs()))
                .collect(),
            inverses: Vec::with_capacity(jacobian.locals.len()),
            hours: vec![0.0; stands * fleets],
            per_level: vec![0.0; stands * fleets],
            levels_per_hours: vec![0.0; fleets * fleets],
            change: vec![0.0; stands],
            level: vec![0.0; fleets],
            jacobian,
        };
        system.invert_zones(damping.balance);
        system.invert_fleets();
        system
    }

    fn invert_zones(&mut self, damping: f64) {
        let fleets = self.level.len();
        for origin in self
            .market
            .riders
            .origins
            .iter()
            .filter(|origin| !origin.stands.is_empty())
        {
            let (start, count) = (self.inverses.len(), origin.stands.len());
            let locals = &self.jacobian.locals[start..][..count * count];
            (self.inverses).extend(
                locals
                    .iter()
                    .map(|local| -local.direct - RETURNING * local.returning),
            );
            let square = &mut self.inverses[start..];
            for by in 0..count {
                let own = &locals[by * count + by];
                let added = damping * own.direct.abs().min(1.0);
                square[by * count + by] += added + LEAST_DIAGONAL;
                self.damping.push(added);
                let effects = locals[by..].iter().step_by(count);
                self.moves.push(Move {
                    change: 0.0,
                    expected: 0.0,
                    level: 0.0,
                    elasticity: own.ln_pickups.abs().max(LEAST_DIAGONAL),
                    queueing: (effects.zip(&origin.stands))
                        .map(|(local, stand)| f64::from(!stand.search.is_held) * local.queue.abs())
                        .fold(0.0, f64::max),
                });
            }
            for (on, _) in origin
                .stands
                .iter()
                .enumerate()
                .filter(|(_, stand)| stand.search.is_held)
            {
                square[on * count..][..count].fill(0.0);
                square[on * count + on] = 1.0;
            }
            invert_or_ignore(square, count);
            for (by, index) in (0..count).zip(origin.first_stand..) {
                for (on, stand) in origin.stands.iter().enumerate() {
                    let at = index * fleets + stand.fleet.index();
                    self.hours[at] = locals[on * count + by].rough_hours;
                    self.per_level[at] = square[by * count + on] * f64::from(!stand.search.is_held);
                }
            }
        }
    }

    fn invert_fleets(&mut self) {
        let fleets = self.level.len();
        for (hours, per_level) in self.hours.chunks(fleets).zip(self.per_level.chunks(fleets)) {
            for (row, hours) in self.levels_per_hours.chunks_mut(fleets).zip(hours) {
                row.iter_mut()
                    .zip(per_level)
                    .for_each(|(sum, per_level)| *sum += hours * per_level);
            }
        }
        for (fleet, supply) in self.market.supplies.iter().enumerate() {
            self.levels_per_hours[fleet * fleets + fleet] +=
                self.hours_slack[fleet] + f64::from(supply.stands == 0);
        }
        invert_or_ignore(&mut self.levels_per_hours, fleets);
    }

    /// Sets `change` and `level` to a rough solution for the right-hand side `vector`.
    fn precondition(&mut self, vector: &[f64]) {
        let fleets = self.level.len();
        let (balances, hours) = vector.split_at(self.change.len());
        let mut inverses = self.inverses.iter();
        for origin in &self.market.riders.origins {
            let stands = origin.first_stand..origin.first_stand + origin.stands.len();
            for change in &mut self.change[stands.clone()] {
                let wanted = balances[stands.clone()]
                    .iter()
                    .zip(&self.row_scale[stands.clone()]);
                *change = (wanted.zip(&mut inverses))
                    .map(|((balance, scale), inverse)| inverse * balance / scale)
                    .sum();
            }
        }
        let mut surplus: Vec<f64> = hours[..fleets].iter().map(|hours| -hours).collect();
        for (hours, change) in self.hours.chunks(fleets).zip(&self.change) {
            surplus
                .iter_mut()
                .zip(hours)
                .for_each(|(sum, hours)| *sum += hours * change);
        }
        for (level, row) in self
            .level
            .iter_mut()
            .zip(self.levels_per_hours.chunks(fleets))
        {
            *level = short_dot(row, &surplus);
        }
        for (change, per_level) in self.change.iter_mut().zip(self.per_level.chunks(fleets)) {
            *change -= short_dot(per_level, &self.level);
        }
    }

    fn multiply(&mut self, vector: &[f64], product: &mut [f64]) {
        self.precondition(vector);
        let (balances, hours) = product.split_at_mut(self.change.len());
        (self.jacobian).multiply(&self.change, balances, &mut hours[..self.level.len()]);
        for (index, (balance, stand)) in balances.iter_mut().zip(self.market.stands()).enumerate() {
            let added = self.damping[index] * self.change[index] + self.level[stand.fleet.index()];
            *balance = if stand.search.is_held {
                self.change[index]
            } else {
                (added - *balance) * self.row_scale[index]
            };
        }
        for ((hours, level), hours_slack) in
            hours.iter_mut().zip(&self.level).zip(&self.hours_slack)
        {
            *hours -= hours_slack * level;
        }
    }
}

/// Long queues make all of a fleet's imbalances large, so its hours give way less to each unit.
fn hours_slack(market: &DestinationMarket, wanted: f64) -> Vec<f64> {
    let mut queues = vec![1.0; market.supplies.len()];
    for stand in market.stands() {
        queues[stand.fleet.index()] += stand.search.pickup_share * stand.search.queue_slope;
    }
    queues.into_iter().map(|queue| wanted / queue).collect()
}

fn short_dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A singular square becomes the identity, which only costs the solver more products.
fn invert_or_ignore(square: &mut [f64], size: usize) {
    if !invert(square, size) {
        for (index, value) in square.iter_mut().enumerate() {
            *value = f64::from(index % (size + 1) == 0);
        }
    }
}
