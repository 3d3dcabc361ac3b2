//! What each unit seems to add to an area, learnt from the moves that have been weighed.
//!
//! A move's effect is taken to be the sum of its units' gains. Each gain has a spread, which a
//! weighing narrows and a change of the design widens, most of all nearby. So a climb tries first
//! what may help, and does not try again what lost by much far from any change.

use super::moves::{Flip, flips};
use crate::scenario::{Design, ZoneId};
use crate::search::area_space::AreaSpace;

/// A change adds this share of a gain's size to its spread: beside the change, and everywhere if
/// the whole area is new.
const NEARBY: f64 = 0.5;
const EVERYWHERE: f64 = 1.0;
/// A move may turn out better than expected by this many times its spread.
const OPTIMISM: f64 = 1.5;
/// In typical gains, the hope of a unit never tried: so high that such moves come first, the small
/// ones before the large.
const UNTRIED: f64 = 1e6;
/// As shares of a typical gain: the least that is worth an estimate when it is expected, and when
/// it is only possible.
const WORTH_EXPECTING: f64 = 0.01;
const WORTH_HOPING: f64 = 0.2;
/// Passing through a zone costs 1, and this much more for each typical gain that it loses.
const TOLL: f64 = 20.0;

#[derive(Clone, Copy)]
struct Gain {
    mean: f64,
    variance: f64,
}

#[derive(Clone)]
pub struct Gains {
    /// By fleet and unit; `None` until a move has changed it.
    gains: Vec<Vec<Option<Gain>>>,
    /// By fleet, the mean size of its gains.
    typical: Vec<f64>,
}

/// What a move may do.
#[derive(Clone, Copy)]
pub struct Outlook {
    /// At best.
    pub hope: f64,
    pub is_promising: bool,
}

impl Gains {
    pub fn unknown(spaces: &[AreaSpace]) -> Self {
        let none = |space: &AreaSpace| vec![None; space.city().zones().len()];
        Self {
            gains: spaces.iter().map(none).collect(),
            typical: vec![0.0; spaces.len()],
        }
    }

    /// `certain` is the part of the move's effect that needs no estimate.
    pub fn outlook(&self, flips: &[Flip], certain: f64) -> Outlook {
        let (expected, variance, unknown) = self.expect(flips);
        let typical = flips.first().map_or(0.0, |flip| self.typical[flip.space]);
        let expected = expected + certain;
        let hope = expected
            + OPTIMISM * variance.sqrt()
            + match unknown {
                0 => 0.0,
                _ => UNTRIED * typical.max(1e-9) / unknown as f64,
            };
        Outlook {
            hope,
            is_promising: expected > WORTH_EXPECTING * typical || hope > WORTH_HOPING * typical,
        }
    }

    /// Shares the error of the move's expected effect between its units: those never tried, or else by their variances.
    pub fn learn(&mut self, flips: &[Flip], effect: f64) {
        let (expected, variance, unknown) = self.expect(flips);
        let error = effect - expected;
        if !error.is_finite() {
            return;
        }
        for flip in flips {
            let gain = &mut self.gains[flip.space][flip.unit.index()];
            match gain {
                None => {
                    *gain = Some(Gain {
                        mean: flip.sign() * error / unknown as f64,
                        variance: variance + error.powi(2) * (1.0 - 1.0 / unknown as f64),
                    });
                }
                Some(gain) if unknown == 0 => {
                    let share = match variance {
                        0.0 => 1.0 / flips.len() as f64,
                        _ => gain.variance / variance,
                    };
                    gain.mean += flip.sign() * error * share;
                    gain.variance *= 1.0 - share;
                }
                Some(_) => {}
            }
        }
    }

    /// Widens the spreads as the climb goes from one design to another.
    pub fn follow(&mut self, spaces: &[AreaSpace], before: &Design, after: &Design) {
        let flips = flips(spaces, before, after);
        for (index, space) in spaces.iter().enumerate() {
            let gains = &mut self.gains[index];
            let sizes: Vec<_> = gains.iter().flatten().map(|gain| gain.mean.abs()).collect();
            let typical = sizes.iter().sum::<f64>() / sizes.len().max(1) as f64;
            self.typical[index] = typical;
            let held = |design: &Design| {
                design
                    .area(space.fleet)
                    .map_or(0, |area| space.units_in(area).len())
            };
            let own = flips.iter().filter(|flip| flip.space == index).count();
            let changed = (own + flips.len()) as f64 / 2.0;
            let everywhere =
                EVERYWHERE * (changed / held(before).max(held(after)).max(1) as f64).min(1.0);
            let mut shares = vec![everywhere; gains.len()];
            for flip in &flips {
                // Another fleet feels a change only in the units that changed.
                let around = space
                    .adjacent(flip.unit)
                    .iter()
                    .filter(|_| flip.space == index);
                let felt = around.chain((flip.space != index).then_some(&flip.unit));
                felt.for_each(|unit| shares[unit.index()] = everywhere.max(NEARBY));
            }
            for (gain, share) in gains.iter_mut().zip(shares) {
                if let Some(gain) = gain {
                    gain.variance += (share * (gain.mean.abs() + typical)).powi(2);
                }
            }
        }
    }

    /// Leads the ways between an area's pieces through the zones that lose least.
    pub fn toll(&self, space: usize, zone: ZoneId) -> u32 {
        let loss = self.gains[space][zone.index()].map_or(0.0, |gain| -gain.mean.min(0.0));
        1 + (TOLL * loss / self.typical[space]).clamp(0.0, 1e3) as u32
    }

    /// The effect and its variance as far as they are known, and the units never tried.
    fn expect(&self, flips: &[Flip]) -> (f64, f64, usize) {
        let (mut expected, mut variance, mut unknown) = (0.0, 0.0, 0);
        for flip in flips {
            match self.gains[flip.space][flip.unit.index()] {
                Some(gain) => {
                    expected += flip.sign() * gain.mean;
                    variance += gain.variance;
                }
                None => unknown += 1,
            }
        }
        (expected, variance, unknown)
    }
}
