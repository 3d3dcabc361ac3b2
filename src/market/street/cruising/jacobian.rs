//! How the errors respond to the unknowns.
//!
//! For one fleet, write `x[i]` for the logarithm of its vacant taxis `V[i]` in place `i`, `U[i]` for
//! the place's worth, `g` for that of an hour, `R[i,j]` for the rides to `j`, `O[i]` for their sum
//! and `H[i]` for their hours. The errors are
//!
//! ```text
//! imbalance[i] = ln coming[i] - ln going[i]
//! surplus[i]   = A(a[i]) O[i] / V[i] + ln mean exp(u) - g
//! excess       = ln Σ (V[i] + H[i]) - ln size.
//! ```
//!
//! A change `dx` acts on riders within each place. For each class, over the place's stands `r`,
//!
//! ```text
//! dR[i,j] = R[i,j] (dx[i] + Σ_r response[r,j] dx[r]).
//! ```
//!
//! While a delay holds back a share of the rides, that share of the sum's mean over `j` is taken off.
//! A ride's gain is `n[j] = takings - g hours + U[j] - U[i]`, and `a` is its mean, so
//!
//! ```text
//! O da = Σ_j dR[i,j] (n[j] - a) + Σ_j R[i,j] dU[j] - O dU[i] - H dg.
//! ```
//!
//! The sums over `dR` are stored as [`Effect`]s. A move to `k` in `t` hours earns `u = (U[k] - U[i] - cost) / t`,
//! has the share `p ∝ exp(u)` and is made by `f = V p / t` taxis. With `m[i] = Σ p du`, which is also
//! the change in `ln mean exp(u)`,
//!
//! ```text
//! df = f (dx[i] + du - m[i]).
//! ```
//!
//! Weighted by their places' turnover, the imbalances add up to 0, so one is redundant; and only
//! differences in `U` matter. To make the system square, a step may leave a `level` of imbalance in
//! proportion to turnover, which is 0 at the answer, and the mean of `dU` is held at 0. So a vector holds `[dx, dU]` for each place and then
//! `[level, dg]`; a product holds `[imbalance, surplus]` and then `[excess, mean dU]`.
//!
//! The matrix is never formed: a product is one pass over the stands' rows and one over the moves.

use super::drivers::{Drivers, Place, STRAYING};
use super::{CruisingMarket, Origin};
use crate::numeric::sparse::Pair;
use crate::numeric::{Padded, add_scaled, dot, sum_over, vectorised};

/// What a vacant taxi counts beside a drop-off in the mean of the worths, for fleets with no rides.
const VACANT_WEIGHT: f64 = 1e-3;

pub(super) struct Jacobian<'a> {
    market: &'a CruisingMarket,
    /// Is taken off each imbalance for each unit of `dx`, which holds the taxis back.
    pub inertia: f64,
    /// Where each fleet's pairs start, and then how many there are.
    pub starts: Vec<usize>,
    /// By pair, the effect of a place's taxis on itself.
    pub own: Vec<Effect>,
    /// Those of one fleet on another.
    shared: Vec<Effect>,
    /// For each fleet, by zone.
    worths: Vec<Padded>,
    dropoffs: Vec<Padded>,
}

/// What the taxis at the pair `by` do through riders to the errors at the pair `on`.
#[derive(Clone, Copy, Default)]
pub(super) struct Effect {
    on: usize,
    by: usize,
    fleet: usize,
    /// Without the change in drop-offs.
    pub imbalance: f64,
    pub earnings: f64,
    pub excess: f64,
}

impl<'a> Jacobian<'a> {
    pub fn new(market: &'a CruisingMarket, inertia: f64) -> Self {
        let (mut starts, mut own) = (vec![0], Vec::new());
        for (fleet, drivers) in market.fleets.iter().enumerate() {
            for place in &drivers.places {
                own.push(Effect {
                    on: own.len(),
                    by: own.len(),
                    fleet,
                    imbalance: -STRAYING * place.taxis / place.going,
                    earnings: -place.earnings,
                    excess: place.taxis / drivers.hours,
                });
            }
            own.push(Effect {
                fleet,
                ..Effect::default()
            });
            starts.push(own.len());
        }
        let rows = || Vec::from_iter(market.fleets.iter().map(|drivers| drivers.worths.clone()));
        let mut jacobian = Self {
            market,
            inertia,
            starts,
            own,
            shared: Vec::new(),
            worths: rows(),
            dropoffs: rows(),
        };
        for class in &market.classes {
            add_effects(&mut jacobian, &class.riders.origins);
        }
        jacobian
    }

    /// `product` must hold zeros.
    pub fn multiply(&mut self, change: &[Pair], product: &mut [Pair]) {
        let market = self.market;
        for (fleet, drivers) in market.fleets.iter().enumerate() {
            self.dropoffs[fleet].fill(0.0);
            for (place, change) in drivers.places.iter().zip(&change[self.starts[fleet]..]) {
                self.worths[fleet][place.zone] = change[1];
            }
        }
        for class in &market.classes {
            follow_rides(self, &class.riders.origins, change, product);
        }
        for (fleet, drivers) in market.fleets.iter().enumerate() {
            let pairs = self.starts[fleet]..self.starts[fleet + 1];
            self.follow_moves(
                drivers,
                &self.dropoffs[fleet],
                &change[pairs.clone()],
                &mut product[pairs],
            );
        }
        for effect in self.own.iter().chain(&self.shared) {
            let taxis = change[effect.by][0];
            product[effect.on][0] += effect.imbalance * taxis;
            product[effect.on][1] += effect.earnings * taxis;
            product[self.starts[effect.fleet + 1] - 1][0] += effect.excess * taxis;
        }
    }

    /// On entry, each place's surplus in `product` holds `Σ_j R[i,j] dU[j]`.
    fn follow_moves(
        &self,
        drivers: &Drivers,
        dropoffs: &[f64],
        change: &[Pair],
        product: &mut [Pair],
    ) {
        let (places, [level, hour_worth]) = (&drivers.places, change[drivers.places.len()]);
        let vacant: f64 = places
            .iter()
            .zip(change)
            .map(|(place, change)| place.taxis * change[0])
            .sum();
        let (strays, mut mean_worth) = (STRAYING * vacant / places.len() as f64, 0.0);
        for (at, place) in places.iter().enumerate() {
            let ([taxis, worth], moves) = (change[at], &drivers.moves[place.moves.clone()]);
            let mean: f64 = moves
                .iter()
                .map(|it| it.share * it.rate * (change[it.to][1] - worth))
                .sum();
            let mut going = 0.0;
            for it in moves {
                let more = it.taxis * (taxis + it.rate * (change[it.to][1] - worth) - mean);
                product[it.to][0] += more / places[it.to].coming;
                going += more;
            }
            let gains = product[at][1] - place.rides.count * worth - place.rides.hours * hour_worth;
            product[at][0] += (dropoffs[place.zone] + strays) / place.coming
                - going / place.going
                - place.slack * level
                - self.inertia * taxis;
            product[at][1] = place.heeded_slope * gains / place.taxis + mean - hour_worth;
            mean_worth += drivers.weight_of(place) * worth;
        }
        product[places.len()] = if places.is_empty() {
            [level, hour_worth]
        } else {
            [0.0, mean_worth]
        };
    }
}

impl Drivers {
    /// In the mean of the worths. Rides then end, on average, where the worth has not changed.
    pub(super) fn weight_of(&self, place: &Place) -> f64 {
        (self.dropoffs[place.zone] + VACANT_WEIGHT * place.taxis) / self.hours
    }
}

vectorised! {
    fn add_effects(jacobian: &mut Jacobian, origins: &[Origin]) {
        for origin in origins {
            for stand in &origin.stands {
                let fleet = stand.fleet.index();
                let drivers = &jacobian.market.fleets[fleet];
                let (place, net) = (&drivers.places[stand.search.place], drivers.net_takings());
                let (rides, shares) = (stand.pickups(), &stand.destinations[..]);
                let (hours, km) = (&stand.ride.time[..], &stand.ride.length[..]);
                let offset = net.per_trip - place.worth - place.gain;
                let beyond_mean = |hours, km, worth| offset + net.per_hour * hours + net.per_km * km + worth;
                for other in &origin.stands {
                    let (response, mean) = (&other.response[..], dot(shares, &other.response));
                    let own = f64::from(other.fleet == stand.fleet) - stand.search.held_back * mean;
                    let count = rides * (own + mean);
                    let inside = rides * shares[place.zone] * (own + response[place.zone]);
                    let ride_hours = rides * sum_over([shares, response, hours], |[share, response, hours]| {
                        share * (own + response) * hours
                    });
                    let rows = [shares, response, hours, km, &drivers.worths];
                    let gains = rides * sum_over(rows, |[share, response, hours, km, worth]| {
                        share * (own + response) * beyond_mean(hours, km, worth)
                    });
                    // Where no ride leaves, rounding must not say that some do.
                    let leaving = (count - inside) * f64::from(place.rides.leaving > 0.0);
                    let effect = Effect {
                        on: jacobian.starts[fleet] + stand.search.place,
                        by: jacobian.starts[other.fleet.index()] + other.search.place,
                        fleet,
                        imbalance: -leaving / place.going,
                        earnings: (place.heeded_slope * gains + place.heeded * count) / place.taxis,
                        excess: ride_hours / drivers.hours,
                    };
                    if effect.on == effect.by {
                        let sum = &mut jacobian.own[effect.on];
                        sum.imbalance += effect.imbalance;

                        sum.earnings += effect.earnings;
                        sum.excess += effect.excess;
                    } else {
                        jacobian.shared.push(effect);
                    }
                }
            }
        }
    }
}

vectorised! {
    /// Adds up the change in drop-offs, and in the worths of the places where rides end.
    fn follow_rides(jacobian: &mut Jacobian, origins: &[Origin], change: &[Pair], product: &mut [Pair]) {
        let mut growth = jacobian.dropoffs[0].clone();
        for origin in origins {
            growth.fill(0.0);
            for stand in &origin.stands {
                let at = jacobian.starts[stand.fleet.index()] + stand.search.place;
                add_scaled(&mut growth, change[at][0], &stand.response);
            }
            for stand in &origin.stands {
                let (fleet, rides) = (stand.fleet.index(), stand.pickups());
                let at = jacobian.starts[fleet] + stand.search.place;
                let zone = jacobian.market.fleets[fleet].places[stand.search.place].zone;
                let from_elsewhere = jacobian.dropoffs[fleet][zone];
                let mut own = change[at][0];
                if stand.search.held_back > 0.0 {
                    own -= stand.search.held_back * dot(&stand.destinations, &growth);
                }
                let rows = stand.destinations.iter().zip(&*growth);
                for (dropoffs, (share, growth)) in jacobian.dropoffs[fleet].iter_mut().zip(rows) {
                    *dropoffs += rides * share * (own + growth);
                }
                jacobian.dropoffs[fleet][zone] = from_elsewhere;
                product[at][1] += rides * dot(&stand.destinations, &jacobian.worths[fleet]);
            }
        }
    }
}
