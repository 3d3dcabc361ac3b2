//! Newton's steps on all unknowns together.

use super::CruisingMarket;
use super::drivers::{Drivers, Place};
use super::jacobian::Jacobian;
use super::nearby::Nearby;
use crate::market::{Stop, worst};
use crate::numeric::sparse::Pair;
use crate::numeric::{Gmres, Padded, dot};

/// For each unit of error. A part of the city that hardly trades taxis would take any step without.
const INERTIA: f64 = 0.01;
/// The share of its error that a step's linear system may be left with, and the products that it may take.
const ROUGHEST: f64 = 0.03;
const MOST_PRODUCTS: usize = 100;
/// The largest change in the logarithm of a place's taxis, and the largest fall where it changes little.
const REACH: f64 = 2.0;
const FREE_FALL: f64 = 20.0;
/// Taxis under this part of an even share, and earnings under this, change little.
const FEW_TAXIS: f64 = 1e-3;
const SMALL_EARNINGS: f64 = 0.01;
/// A step that more than triples the squared errors is cut to this part, up to so many times.
const SHORTENING: f64 = 0.4;
const MOST_SHORTENINGS: usize = 9;

/// Keeps the taxis in a place within the range of numbers.
const LN_FEWEST: f64 = -300.0;

/// `[ln_taxis, worth]` for each place of a fleet, and then `[0, hour_worth]`.
pub(super) type State = Vec<Pair>;

impl Drivers {
    fn few_taxis(&self) -> f64 {
        FEW_TAXIS * self.fleet.size / self.places.len() as f64
    }
}

impl CruisingMarket {
    /// A pair for each place of a fleet, and then one for the fleet.
    fn pairs(
        &self,
        of_place: impl Fn(&Drivers, &Place) -> Pair,
        of_fleet: impl Fn(&Drivers) -> Pair,
    ) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for drivers in &self.fleets {
            pairs.extend(drivers.places.iter().map(|place| of_place(drivers, place)));
            pairs.push(of_fleet(drivers));
        }
        pairs
    }

    pub(super) fn state(&self) -> State {
        self.pairs(
            |_, place| [place.ln_taxis, place.worth],
            |drivers| [0.0, drivers.hour_worth],
        )
    }

    pub(super) fn errors(&self) -> Vec<Pair> {
        self.pairs(
            |_, place| [place.imbalance(), place.surplus],
            |drivers| [drivers.excess_hours(), 0.0],
        )
    }

    pub(super) fn error(&self) -> f64 {
        worst(
            self.fleets
                .iter()
                .flat_map(|it| [it.balance_error(), it.excess_hours()]),
        )
    }

    /// From 0 to 1, how much a change in each place's taxis matters.
    pub(super) fn importance(&self) -> Vec<Pair> {
        self.pairs(
            |drivers, place| [(place.taxis / drivers.few_taxis()).min(1.0), 0.0],
            |_| [0.0; 2],
        )
    }

    /// What each error counts for.
    fn scales(&self) -> Vec<Pair> {
        self.pairs(
            |_, place| [1.0, place.surplus_scale()],
            |drivers| [(drivers.places.len() as f64).sqrt().max(1.0), 1.0],
        )
    }

    /// The least and the most by which a step may change the logarithm of each place's taxis.
    fn bounds(&self) -> Vec<Pair> {
        let of_place = |drivers: &Drivers, place: &Place| {
            let to_few = drivers.few_taxis().ln() - place.ln_taxis;
            let falls_freely = place.earnings < SMALL_EARNINGS || to_few > 0.0;
            [
                if falls_freely { -FREE_FALL } else { -REACH },
                REACH.max(to_few),
            ]
        };
        self.pairs(of_place, |_| [f64::MIN, f64::MAX])
    }

    pub(super) fn go_to(&mut self, mut state: impl Iterator<Item = Pair>) {
        for drivers in &mut self.fleets {
            let ln_most = drivers.fleet.size.ln() + 1.0;
            for (place, [ln_taxis, worth]) in drivers.places.iter_mut().zip(&mut state) {
                (place.ln_taxis, place.worth) = (ln_taxis.min(ln_most).max(LN_FEWEST), worth);
            }
            drivers.hour_worth = state.next().unwrap_or_default()[1];
        }
        self.evaluate();
    }

    /// Returns how many steps brought every error within `tolerance`, if `most` did.
    pub(super) fn take_steps(&mut self, most: usize, tolerance: f64, stop: Stop) -> Option<usize> {
        let mut gmres = Gmres::default();
        for steps in 0..most {
            let error = self.error();
            if error <= tolerance {
                return Some(steps);
            }
            if stop() || error.is_infinite() {
                break;
            }
            let accuracy = error.max(0.3 * tolerance / error).min(ROUGHEST);
            let step = self.newton_step(
                &self.errors(),
                INERTIA * error.min(1.0),
                accuracy,
                &mut gmres,
            );
            self.move_along(&step)?;
        }
        None
    }

    /// Takes as much of a step as is of use; `None` if no part of it is.
    fn move_along(&mut self, step: &[Pair]) -> Option<()> {
        let (start, scales, bounds) = (self.state(), self.scales(), self.bounds());
        let size = |errors: Vec<Pair>| -> f64 {
            let scaled = errors.as_flattened().iter().zip(scales.as_flattened());
            scaled.map(|(error, scale)| (error * scale).powi(2)).sum()
        };
        let (before, mut length) = (size(self.errors()), 1.0);
        for _ in 0..MOST_SHORTENINGS {
            self.go_to(
                start
                    .iter()
                    .zip(step)
                    .zip(&bounds)
                    .map(|((at, step), &[least, most])| {
                        [
                            at[0] + (length * step[0]).min(most).max(least),
                            at[1] + length * step[1],
                        ]
                    }),
            );
            if size(self.errors()) < before * (1.0 + 2.0 * length) {
                return Some(());
            }
            length *= SHORTENING;
        }
        None
    }

    /// The change that would undo `errors`, to within the share `accuracy` of them.
    pub(super) fn newton_step(
        &self,
        errors: &[Pair],
        inertia: f64,
        accuracy: f64,
        gmres: &mut Gmres,
    ) -> Vec<Pair> {
        let mut jacobian = Jacobian::new(self, inertia);
        let (starts, own) = (jacobian.starts.clone(), jacobian.own.clone());
        let fleets = self.fleets.iter().zip(&starts);
        let nearby = Vec::from_iter(
            fleets.map(|(drivers, &start)| Nearby::new(drivers, &own[start..], inertia)),
        );
        let scales = self.scales();
        let scales = scales.as_flattened();
        let change_for = |scaled: &[f64]| {
            let mut change = vec![[0.0; 2]; errors.len()];
            for ((change, scaled), scale) in
                change.as_flattened_mut().iter_mut().zip(scaled).zip(scales)
            {
                *change = scaled / scale;
            }
            for (nearby, pairs) in nearby.iter().zip(starts.windows(2)) {
                nearby.solve(&mut change[pairs[0]..pairs[1]]);
            }
            change
        };
        let mut values = Padded::zeros(scales.len());
        for ((value, error), scale) in values.iter_mut().zip(errors.as_flattened()).zip(scales) {
            *value = -error * scale;
        }
        let tolerance = accuracy * dot(&values, &values).sqrt();
        gmres.solve(&mut values, tolerance, MOST_PRODUCTS, |scaled, product| {
            jacobian.multiply(&change_for(scaled), product.as_chunks_mut().0);
            product
                .iter_mut()
                .zip(scales)
                .for_each(|(value, scale)| *value *= scale);
        });
        change_for(&values)
    }
}
