//! The rider constants that give each zone its observed pick-ups, with the vacant taxis held.

use super::choice::{Choice, choose, find_potentials};
use super::{Origin, Riders};

const MOST_RIDER_STEPS: usize = 60;

impl<S: Send> Riders<S> {
    /// Each origin's observed pick-ups, held between two shares of the trips that a taxi may carry.
    pub fn targets(&self, observed: &[f64], shares: [f64; 2]) -> Vec<f64> {
        let target = |(origin, observed): (&Origin<S>, &f64)| {
            let pools = origin.pools.iter().filter(|pool| !pool.is_empty());
            let trips: f64 = pools.map(|pool| pool.demand).sum();
            observed.max(shares[0] * trips).min(shares[1] * trips)
        };
        self.origins.iter().zip(observed).map(target).collect()
    }

    /// Finds each zone's rider constant alone.
    pub fn match_pickups(&mut self, targets: &[f64], tolerance: f64) {
        let conditions = &self.conditions;
        let dispersion = conditions.habits.travellers.mode_dispersion;
        self.sharing.map(&mut self.origins, |first, origins| {
            let mut choice = Choice::new(conditions);
            for (origin, target) in origins.iter_mut().zip(&targets[first..]) {
                let (mut last, mut slope): (Option<[f64; 2]>, f64) = (None, 1.0);
                let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
                for _ in 0..MOST_RIDER_STEPS {
                    choose(origin, conditions, &mut choice);
                    let (at, excess) = (
                        dispersion * origin.constants.rider,
                        origin.ln_pickups() - target.ln(),
                    );
                    if origin.stands.is_empty() || excess.abs() <= tolerance {
                        break;
                    }
                    *(if excess > 0.0 { &mut low } else { &mut high }) = at;
                    if let Some([before, excess_before]) = last.replace([at, excess]) {
                        slope = ((excess_before - excess) / (at - before))
                            .max(0.25 * slope)
                            .min(1.0);
                    }
                    let next = at + excess / slope;
                    let is_inside = low < next && next < high;
                    origin.constants.rider =
                        if is_inside { next } else { 0.5 * (low + high) } / dispersion;
                }
                find_potentials(origin, conditions, &mut choice);
            }
        });
        self.knows_potentials = true;
    }
}
