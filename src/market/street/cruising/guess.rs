//! The first guess.

use super::CruisingMarket;
use super::drivers::Drivers;

/// The share of a fleet that the first guess has vacant, and the part of those that it spreads evenly.
const FIRST_VACANT_SHARE: f64 = 0.5;
const EVEN_PART: f64 = 0.3;
/// The first guess thins out a fleet whose hours exceed its size by this logarithm, so many times at most.
const OVERWORKED: f64 = 0.3;
const MOST_THINNINGS: usize = 30;
/// Outside an area, taxis pass through so many places at most before their guess is left as it is.
const MOST_PASSES: usize = 20;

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
            rides[stand.fleet.index()][stand.search.place] += stand.ln_potential.exp();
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
            drivers.fill_outside();
        }
    }
}

impl Drivers {
    /// Outside its area a fleet has no riders and moves only one way, so a pass gives one more
    /// place the taxis that balance it, and the worth at which its drivers have no surplus.
    pub(super) fn fill_outside(&mut self) {
        for _ in 0..MOST_PASSES {
            self.choose();
            let mut largest: f64 = 0.0;
            for place in self.places.iter_mut().filter(|place| !place.may_stay) {
                let rate: f64 = self.moves[place.moves.clone()]
                    .iter()
                    .map(|it| it.share * it.rate)
                    .sum();
                largest = largest
                    .max(place.imbalance().abs())
                    .max(place.surplus.abs());
                place.ln_taxis += place.imbalance();
                place.worth += place.surplus / rate;
            }
            if largest < 0.1 {
                break;
            }
        }
    }
}
