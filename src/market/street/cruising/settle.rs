//! Finds the balance: by Newton's steps, or else by coming down from a larger `wander`.
//!
//! Drivers whose choices are nearly all noise move at random, and their balance is easy to find. Each
//! balance is near that of drivers who choose a little more sharply.

use super::CruisingMarket;
use super::step::State;
use crate::market::{Settled, Stop};

/// The share of a fleet that the first guess has vacant, and the part of those that it spreads evenly.
const FIRST_VACANT_SHARE: f64 = 0.5;
const EVEN_PART: f64 = 0.3;
/// The first guess thins out a fleet whose hours exceed its size by this logarithm, so many times at most.
const OVERWORKED: f64 = 0.3;
const MOST_THINNINGS: usize = 30;
const MOST_STEPS: usize = 40;
/// The sharpness falls by this factor until a balance is found, and down to this.
const FLATTENING: f64 = 0.01;
const FLATTEST: f64 = 1e-13;
const STAGE_TOLERANCE: f64 = 1e-3;
const STAGE_STEPS: usize = 20;
/// A stage that took fewer steps than this lets the next be longer.
const EASY_STEPS: usize = 6;
const MOST_STAGES: usize = 300;
/// In the logarithm of the sharpness.
const LONGEST_STAGE: f64 = 1.5;
const SHORTEST_STAGE: f64 = 1e-3;

impl CruisingMarket {
    /// Spreads the taxis much as the rides would be if nobody waited.
    pub(super) fn guess(&mut self) {
        self.choose_modes();
        let mut rides = Vec::from_iter(
            self.fleets
                .iter()
                .map(|it| vec![f64::MIN_POSITIVE; it.places.len()]),
        );
        for stand in self.classes.iter().flat_map(|class| class.riders.stands()) {
            rides[stand.fleet.index()][stand.search] += stand.ln_potential.exp();
        }
        for (drivers, rides) in self.fleets.iter_mut().zip(rides) {
            let (all, even) = (rides.iter().sum::<f64>(), EVEN_PART / rides.len() as f64);
            let vacant = FIRST_VACANT_SHARE * drivers.fleet.size;
            drivers.hour_worth = 0.0;
            for (place, rides) in drivers.places.iter_mut().zip(rides) {
                (place.ln_taxis, place.worth) = (
                    (vacant * ((1.0 - EVEN_PART) * rides / all + even)).ln(),
                    0.0,
                );
            }
        }
        self.evaluate();
        for _ in 0..MOST_THINNINGS {
            if self
                .fleets
                .iter()
                .all(|drivers| drivers.excess_hours() <= OVERWORKED)
            {
                break;
            }
            for drivers in self
                .fleets
                .iter_mut()
                .filter(|drivers| drivers.excess_hours() > OVERWORKED)
            {
                let fall = 2.0 * drivers.excess_hours().min(1.0);
                drivers
                    .places
                    .iter_mut()
                    .for_each(|place| place.ln_taxis -= fall);
            }
            self.evaluate();
        }
        for drivers in self.fleets.iter_mut().filter(|drivers| drivers.hours > 0.0) {
            let (net, rides) = (
                drivers.net_takings(),
                drivers.places.iter().map(|place| place.rides),
            );
            let takings = rides
                .map(|it| net.per_trip * it.count + net.per_hour * it.hours + net.per_km * it.km);
            drivers.hour_worth = takings.sum::<f64>().max(0.0) / drivers.hours;
        }
    }

    /// A market that does not settle is left as it was.
    pub(super) fn balance(&mut self, tolerance: f64, stop: Stop) -> Settled {
        let start = self.state();
        self.evaluate();
        if self.take_steps(MOST_STEPS, tolerance, stop).is_some() {
            return Settled::Yes;
        }
        if self
            .flatten(stop)
            .and_then(|sharpness| self.sharpen(sharpness, tolerance, stop))
            .is_some()
        {
            self.fallbacks.note("coming down from a larger wander");
            return Settled::Yes;
        }
        self.set_sharpness(1.0);
        self.go_to(start.into_iter());
        Settled::No
    }

    fn set_sharpness(&mut self, sharpness: f64) {
        self.fleets
            .iter_mut()
            .for_each(|drivers| drivers.sharpness = sharpness);
    }

    /// Returns a sharpness at which it has found a balance from the first guess.
    fn flatten(&mut self, stop: Stop) -> Option<f64> {
        let ever_flatter = std::iter::successors(Some(FLATTENING), |last| Some(last * FLATTENING));
        ever_flatter
            .take_while(|&sharpness| sharpness > FLATTEST && !stop())
            .find(|&sharpness| {
                self.set_sharpness(sharpness);
                self.guess();
                self.evaluate();
                self.take_steps(MOST_STEPS, STAGE_TOLERANCE, stop).is_some()
            })
    }

    /// Follows a balance from `sharpness` up to 1.
    fn sharpen(&mut self, mut sharpness: f64, tolerance: f64, stop: Stop) -> Option<()> {
        let (mut here, mut length) = (self.state(), 0.5 * LONGEST_STAGE);
        let (mut earlier, mut before): (State, f64) = (here.clone(), 0.0);
        for _ in (0..MOST_STAGES).take_while(|_| !stop()) {
            let next = (sharpness * length.exp()).min(1.0);
            self.set_sharpness(next);
            // In units of the noise, worths are straight in the sharpness where it is very low or very high.
            let onward = (next - sharpness) / (sharpness - before);
            self.go_to(here.iter().zip(&earlier).map(|(here, earlier)| {
                [
                    here[0] + (onward * (here[0] - earlier[0])).clamp(-1.0, 1.0),
                    here[1] + onward * (here[1] - earlier[1]),
                ]
            }));
            match self.take_steps(
                STAGE_STEPS,
                if next < 1.0 {
                    STAGE_TOLERANCE
                } else {
                    tolerance
                },
                stop,
            ) {
                Some(_) if next == 1.0 => return Some(()),
                Some(steps) => {
                    (earlier, before) = (std::mem::replace(&mut here, self.state()), sharpness);
                    sharpness = next;
                    length = LONGEST_STAGE.min(if steps < EASY_STEPS {
                        1.5 * length
                    } else {
                        length
                    });
                }
                None if length < SHORTEST_STAGE => break,
                None => length = 0.3 * (next / sharpness).ln(),
            }
        }
        None
    }
}
