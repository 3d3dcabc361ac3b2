//! Whether a closed stand could keep taxis at some wait, with everything else held.

use super::choice::{TINY, ride_price, taxi_cost};
use super::{Origin, Stand, Supply};
use crate::numeric::{Padded, dot, exp, largest, ln, sum_over, vectorised};
use crate::scenario::Travellers;

/// The waits tried, in units of the wait that multiplies the odds of a taxi by `1 / e`.
const SHORTEST_WAIT: f64 = 0.01;
const LONGEST_WAIT: f64 = 10.0;
/// Narrowings of the range of waits; each leaves 62% of its logarithm.
const NARROWINGS: usize = 9;
const BISECTIONS: usize = 7;
/// Exponents below this are carried apart, so that hopeless waits can still be compared.
const LEAST_EXPONENT: f64 = -200.0;

/// A closed stand's surroundings. Waits are given by their logarithms.
pub(super) struct Trial<'a> {
    origin: &'a Origin,
    stand: &'a Stand,
    supply: &'a Supply,
    travellers: &'a Travellers,
    /// By destination: a ride's cost before the wait, and the cost of its rivals.
    ride_cost: Padded,
    rival_cost: Padded,
    /// By the zone where a taxi was freed: the log odds of coming here, at a utility of zero.
    log_odds: Padded,
    rides: Padded,
    chance: Padded,
}

impl<'a> Trial<'a> {
    pub fn new(
        origin: &'a Origin,
        stand: &'a Stand,
        travellers: &'a Travellers,
        supplies: &'a [Supply],
    ) -> Self {
        let row = || Padded::zeros(origin.demand.len());
        let mut trial = Self {
            origin,
            stand,
            supply: &supplies[stand.fleet.index()],
            travellers,
            ride_cost: row(),
            rival_cost: row(),
            log_odds: row(),
            rides: row(),
            chance: row(),
        };
        taxi_cost(origin, travellers, supplies, &mut trial.rival_cost);
        prepare(&mut trial);
        trial
    }

    /// The highest imbalance at any wait and, if that exceeds `enough`, the wait in hours to
    /// reopen at. An idle fleet has nothing to balance against, so all its taxis try the stand.
    pub fn best_imbalance(&mut self, enough: f64) -> (f64, f64) {
        if self.supply.open_stands == 0 {
            let wait = self.origin.matching / self.supply.size;
            imbalance(self, wait.ln());
            let pickups: f64 = self.rides.iter().sum();
            return (
                (pickups * self.supply.longest_wait() / self.supply.size).ln(),
                wait,
            );
        }
        let (best, wait) = self.peak();
        (
            best,
            if best > enough {
                self.shortest_wait(wait)
            } else {
                wait.exp()
            },
        )
    }

    /// The highest imbalance at any wait, and that wait. Found by golden section, as the imbalance
    /// has one peak: short waits need many standing taxis, and long ones find few customers.
    fn peak(&mut self) -> (f64, f64) {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let (mut near, mut far) = (
            self.ln_wait(SHORTEST_WAIT),
            self.ln_wait(LONGEST_WAIT + self.head_start()),
        );
        let mut best_wait = near + GOLDEN * (far - near);
        let mut best = imbalance(self, best_wait);
        for _ in 0..NARROWINGS {
            let wait = far + GOLDEN * (near - far);
            let found = imbalance(self, wait);
            if found > best {
                (far, best, best_wait) = (best_wait, found, wait);
            } else {
                (near, far) = (far, wait);
            }
        }
        (best, best_wait)
    }

    /// The shortest wait, in hours, at which arrivals suffice, given one at which they do.
    fn shortest_wait(&mut self, mut suffices: f64) -> f64 {
        let mut too_short = self.ln_wait(SHORTEST_WAIT);
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (too_short + suffices);
            if imbalance(self, middle) >= 0.0 {
                suffices = middle;
            } else {
                too_short = middle;
            }
        }
        suffices.exp()
    }

    /// The units of wait that it takes to cancel the taxi's largest advantage in cost.
    fn head_start(&self) -> f64 {
        let costs = self.origin.other_cost.iter().zip(&*self.ride_cost);
        let advantage = costs.map(|(other, ride)| other - ride).fold(0.0, f64::max);
        self.travellers.mode_dispersion * advantage
    }

    fn ln_wait(&self, units: f64) -> f64 {
        let per_wait = self.travellers.mode_dispersion * self.travellers.value_of_waiting;
        (units / per_wait.max(1e-9)).ln()
    }
}

vectorised! {
    fn prepare(trial: &mut Trial) {
        let Trial { stand, supply, travellers, .. } = *trial;
        stand.price(&stand.ride, ride_price(travellers, supply, 0.0), &mut trial.ride_cost);
        stand.price(&stand.cruise, supply.drive_cost(), &mut trial.log_odds);
        let sums = supply.weight_sum.iter().zip(&*supply.ln_zone_scale);
        for (log_odds, (&sum, scale)) in trial.log_odds.iter_mut().zip(sums) {
            *log_odds = -*log_odds - (ln(sum) + scale + supply.ln_scale);
        }
    }
}

vectorised! {
    /// The logarithm of arrivals over pick-ups.
    fn imbalance(trial: &mut Trial, ln_wait: f64) -> f64 {
        let Trial { origin, stand, supply, travellers, .. } = *trial;
        let wait = exp(ln_wait);
        let (by_mode, by_type) = (travellers.mode_dispersion, travellers.type_dispersion);
        let (waiting, nesting) = (travellers.value_of_waiting * wait, by_mode / by_type);
        let costs = trial.ride_cost.iter().zip(origin.other_cost.iter()).zip(origin.demand.iter());
        if origin.open_stands().next().is_none() {
            for (rides, ((ride, other), demand)) in trial.rides.iter_mut().zip(costs) {
                let odds = exp(by_mode * (other - ride - waiting));
                *rides = demand * odds / (1.0 + odds);
            }
        } else {
            for ((rides, &rival), ((ride, other), demand)) in trial.rides.iter_mut().zip(&*trial.rival_cost).zip(costs) {
                let own = ride + waiting;
                let dearer = exp(-by_type * (own - rival).abs());
                let (cheaper, weight) = if own < rival { (own, 1.0) } else { (rival, dearer) };
                let odds = exp(by_mode * (other - cheaper) + nesting * ln(1.0 + dearer));
                *rides = demand * odds * weight / ((1.0 + odds) * (1.0 + dearer));
            }
        }
        let rides: &[f64] = &trial.rides;
        let pickups = sum_over([rides], |[rides]| rides).max(TINY);
        let profit = supply.margin().mean(pickups, dot(rides, &stand.ride.time), dot(rides, &stand.ride.length));
        let utility = supply.utility(profit, origin.matching / (wait * pickups));
        let raised = utility.max(LEAST_EXPONENT - largest(&trial.log_odds));
        for (chance, log_odds) in trial.chance.iter_mut().zip(&*trial.log_odds) {
            let odds = exp(raised + log_odds);
            *chance = odds / (1.0 + odds);
        }
        let arrivals = sum_over([&trial.chance, &supply.dropoffs, rides], |[chance, freed, rides]| chance * (freed + rides));
        ln(arrivals.max(TINY)) - ln(pickups) + (utility - raised)
    }
}
