//! Where more taxis win riders faster than in proportion, a balance can end as the delay shortens:
//! its curve turns back, and turns again further on. This follows the curve (pseudo-arclength).
//!
//! With `J` for the Jacobian and `t` for the logarithm of the delay, the curve runs along `(b, 1)`,
//! where `J b = -∂errors/∂t`. A correction `a + b dt`, where `J a = -errors`, keeps to the plane across it.

use super::CruisingMarket;
use super::step::State;
use crate::market::Stop;
use crate::numeric::Gmres;
use crate::numeric::sparse::Pair;

const MOST_STEPS: usize = 300;
const MOST_CORRECTIONS: usize = 7;
const TOLERANCE: f64 = 1e-5;
const ACCURACY: f64 = 1e-6;
const FIRST_STEP: f64 = 0.1;
const LONGEST_STEP: f64 = 2.0;
const SHORTEST_STEP: f64 = 1e-4;
/// It is done once `t` is this far below where it began.
const BEYOND: f64 = 0.1;
/// The change in `t` by which its effect is measured.
const PROBE: f64 = 1e-6;

/// A point of the curve, or a direction.
#[derive(Clone)]
struct OnCurve {
    state: State,
    ln_delay: f64,
}

impl OnCurve {
    fn plus(&self, factor: f64, other: &Self) -> Self {
        let pairs = self.state.iter().zip(&other.state);
        Self {
            state: pairs
                .map(|(own, other)| [0, 1].map(|it| own[it] + factor * other[it]))
                .collect(),
            ln_delay: self.ln_delay + factor * other.ln_delay,
        }
    }

    fn dot(&self, other: &Self, weights: &[Pair]) -> f64 {
        let places = self.state.iter().zip(&other.state).zip(weights);
        self.ln_delay * other.ln_delay
            + places
                .map(|((own, other), weight)| weight[0] * own[0] * other[0])
                .sum::<f64>()
    }
}

impl CruisingMarket {
    /// From a balance at `delay`, leaves the market at one with a shorter delay, which it returns.
    pub(super) fn round_turn(&mut self, state: &State, delay: f64, stop: Stop) -> Option<f64> {
        let mut here = OnCurve {
            state: state.clone(),
            ln_delay: delay.ln(),
        };
        let mut heading = OnCurve {
            state: vec![[0.0; 2]; state.len()],
            ln_delay: -1.0,
        };
        let (mut gmres, mut length) = (Gmres::default(), FIRST_STEP);
        for _ in (0..MOST_STEPS).take_while(|_| !stop()) {
            let (along, weights) = (self.along_curve(&here, &mut gmres), self.importance());
            let per_length =
                along.dot(&heading, &weights).signum() / along.dot(&along, &weights).sqrt();
            heading = along.plus(per_length - 1.0, &along);
            here = loop {
                match self.correct(here.plus(length, &heading), &heading, &weights, &mut gmres) {
                    Some(found) => break found,
                    None if length < SHORTEST_STEP => return None,
                    None => length *= 0.4,
                }
            };
            length = LONGEST_STEP.min(1.5 * length);
            if here.ln_delay < delay.ln() - BEYOND {
                return Some(self.delay);
            }
        }
        None
    }

    fn visit(&mut self, point: &OnCurve, further: f64) {
        self.set_delay((point.ln_delay + further).exp());
        self.go_to(point.state.iter().copied());
    }

    /// Leaves the market at the point.
    fn along_curve(&mut self, point: &OnCurve, gmres: &mut Gmres) -> OnCurve {
        self.visit(point, PROBE);
        let longer = self.errors();
        self.visit(point, 0.0);
        let slopes = longer
            .iter()
            .zip(self.errors())
            .map(|(longer, here)| [0, 1].map(|it| (longer[it] - here[it]) / PROBE));
        OnCurve {
            state: self.newton_step(&Vec::from_iter(slopes), 0.0, ACCURACY, gmres),
            ln_delay: 1.0,
        }
    }

    /// The point of the curve that lies across `heading` from `point`.
    fn correct(
        &mut self,
        mut point: OnCurve,
        heading: &OnCurve,
        weights: &[Pair],
        gmres: &mut Gmres,
    ) -> Option<OnCurve> {
        let mut last_error = f64::INFINITY;
        for _ in 0..MOST_CORRECTIONS {
            let (along, error) = (self.along_curve(&point, gmres), self.error());
            if error <= TOLERANCE {
                return Some(point);
            }
            if error >= std::mem::replace(&mut last_error, error) {
                break;
            }
            let step = OnCurve {
                state: self.newton_step(&self.errors(), 0.0, ACCURACY, gmres),
                ln_delay: 0.0,
            };
            point = point.plus(1.0, &step).plus(
                -step.dot(heading, weights) / along.dot(heading, weights),
                &along,
            );
        }
        None
    }
}
