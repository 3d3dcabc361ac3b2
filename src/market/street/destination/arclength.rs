//! The last resort, for a balance that the taxis circle and never reach. As the search is
//! sharpened, its balance moves along a curve that can double back, and this follows the curve
//! round its turns (pseudo-arclength continuation).

use super::jacobian::Jacobian;
use super::{DestinationMarket, Supply};
use crate::market::Stop;
use crate::numeric::{exp, invert};

/// Each step inverts a matrix with a row for each stand. This bounds the steps times its size cubed.
const MOST_WORK: usize = 10_000_000_000;
const MOST_STEPS: usize = 20_000;
const MOST_CORRECTIONS: usize = 8;
const TOLERANCE: f64 = 1e-5;
const LONGEST_STEP: f64 = 0.3;
const SHORTEST_STEP: f64 = 1e-7;
/// The change in the logarithm of the sharpness by which its effect is measured.
const PROBE: f64 = 1e-7;

/// The logarithm of each stand's taxis, a level for each fleet, and the logarithm of the sharpness.
type Unknowns = Vec<f64>;

impl DestinationMarket {
    /// From a balance under a flat search, gets as near as it can to one at full sharpness.
    pub(super) fn trace_balance(&mut self, stop: Stop) {
        let mut point: Unknowns = self.stands().map(|stand| stand.ln_taxis).collect();
        point.extend(self.supplies.iter().map(|_| 0.0));
        point.push(self.supplies[0].sharpness.ln());
        let last = point.len() - 1;
        let (mut heading, mut length) = (vec![0.0; point.len()], 0.01);
        heading[last] = 1.0;
        for _ in 0..MOST_STEPS.min(MOST_WORK / point.len().saturating_pow(3)) {
            if point[last] > -TOLERANCE || length < SHORTEST_STEP || stop() {
                break;
            }
            if heading[last] > 0.0 {
                length = f64::min(length, -point[last] / heading[last]);
            }
            let ahead = point
                .iter()
                .zip(&heading)
                .map(|(at, heading)| at + length * heading);
            match self.correct(ahead.collect(), &heading) {
                Some(found) => ((point, heading), length) = (found, LONGEST_STEP.min(1.4 * length)),
                None => length *= 0.4,
            }
        }
        point[last] = 0.0;
        self.errors_at(&point);
    }

    /// The point of the curve that lies across `heading` from `point`, and the heading there.
    fn correct(&mut self, mut point: Unknowns, heading: &[f64]) -> Option<(Unknowns, Vec<f64>)> {
        let size = point.len();
        let (mut matrix, weights) = self.derivatives(&point);
        matrix.extend(
            heading
                .iter()
                .zip(&weights)
                .map(|(heading, weight)| heading * weight),
        );
        invert(&mut matrix, size).then_some(())?;
        let mut last_error = f64::INFINITY;
        for _ in 0..MOST_CORRECTIONS {
            let errors = self.errors_at(&point);
            let error = self.error();
            if error <= TOLERANCE {
                let heading: Vec<f64> = matrix.chunks(size).map(|row| row[size - 1]).collect();
                let squares = heading
                    .iter()
                    .zip(&weights)
                    .map(|(part, weight)| weight * part * part);
                let length = squares.sum::<f64>().sqrt();
                return Some((point, heading.iter().map(|part| part / length).collect()));
            }
            if error >= last_error {
                break;
            }
            last_error = error;
            for (value, row) in point.iter_mut().zip(matrix.chunks(size)) {
                *value -= row.iter().zip(&errors).map(|(a, b)| a * b).sum::<f64>();
            }
        }
        None
    }

    /// Moves the market to a point, and returns each stand's imbalance and each fleet's excess hours.
    fn errors_at(&mut self, point: &[f64]) -> Vec<f64> {
        (self.stands_mut().zip(point)).for_each(|(stand, &ln_taxis)| stand.ln_taxis = ln_taxis);
        self.set_sharpness(point[point.len() - 1]);
        self.evaluate();
        let imbalances = self.stands().map(|stand| stand.search.imbalance);
        imbalances
            .chain(self.supplies.iter().map(Supply::excess_hours))
            .collect()
    }

    /// The errors' derivatives row by row, and how much each unknown counts in a step's length.
    fn derivatives(&mut self, point: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (size, stands) = (point.len(), self.stands().count());
        let mut sharper = point.to_vec();
        sharper[size - 1] += PROBE;
        let (sharper, here) = (self.errors_at(&sharper), self.errors_at(point));
        let mut matrix = vec![0.0; (size - 1) * size];
        let mut jacobian = Jacobian::new(self);
        let (mut unit, mut column) = (vec![0.0; stands], vec![0.0; size - 1]);
        for by in 0..stands {
            unit[by] = 1.0;
            let (imbalances, hours) = column.split_at_mut(stands);
            jacobian.multiply(&unit, imbalances, hours);
            unit[by] = 0.0;
            (matrix.chunks_mut(size).zip(&column)).for_each(|(row, effect)| row[by] = *effect);
        }
        for (row, (sharper, here)) in matrix.chunks_mut(size).zip(sharper.iter().zip(here)) {
            row[size - 1] = (sharper - here) / PROBE;
        }
        for ((on, stand), row) in self.stands().enumerate().zip(matrix.chunks_mut(size)) {
            row[stands + stand.fleet.index()] = 1.0;
            if stand.search.is_held {
                row.fill(0.0);
                row[on] = 1.0;
            }
        }
        for (on, supply) in (stands..).zip(&self.supplies) {
            matrix[on * size + on] = f64::from(supply.stands == 0);
        }
        let shares = self.stands().map(|stand| {
            let supply = &self.supplies[stand.fleet.index()];
            stand
                .search
                .pickup_share
                .max(exp(stand.ln_taxis - supply.ln_hours))
                .sqrt()
        });
        let weights = shares.chain(self.supplies.iter().map(|_| 0.0)).chain([1.0]);
        (matrix, weights.collect())
    }
}
