//! One fleet's vacant taxis: what their drivers choose, and how far they are from a balance.

use std::ops::Range;
use std::sync::Arc;

use crate::market::price::Price;
use crate::market::{TerritoryInput, worst};
use crate::numeric::sparse::Pattern;
use crate::numeric::{Padded, exp, ln};
use crate::road::Skim;
use crate::scenario::{Fleet, SHORTEST_MOVE_H, ZoneId};

/// Drivers never shun a fare: however bad it is, they heed a gain that is rounded off above 0 over
/// this many units of `wander`.
const ROUNDING: f64 = 0.05;
/// This part of the vacant taxis is spread evenly over the places in each hour. It is far too little
/// to show in a result, but gives a balance a meaning where no taxi would come or go.
pub(super) const STRAYING: f64 = 1e-12;

pub(super) struct Drivers {
    pub fleet: Fleet,
    pub wander: f64,
    /// Divides the noise in its drivers' choices; below 1 only on the way to a hard balance.
    pub sharpness: f64,
    pub places: Vec<Place>,
    pub moves: Vec<Move>,
    pub hour_worth: f64,
    /// By zone: the rides from elsewhere that end there, and the worth of its place.
    pub dropoffs: Padded,
    pub worths: Padded,
    /// Occupied and vacant together.
    pub hours: f64,
    pub pattern: Pattern,
}

pub(super) struct Place {
    pub id: ZoneId,
    pub zone: usize,
    pub may_stay: bool,
    pub moves: Range<usize>,
    pub routes: Arc<Skim>,
    pub ln_taxis: f64,
    pub worth: f64,
    pub taxis: f64,
    pub rides: Rides,
    /// The mean gain of a fare, what drivers heed of it, and the slope of that.
    pub gain: f64,
    pub heeded: f64,
    pub heeded_slope: f64,
    /// What a vacant hour here earns by fares.
    pub earnings: f64,
    /// What it is worth by fares and moves, beyond the worth of an hour.
    pub surplus: f64,
    /// Taxis an hour, without the rides that stay inside the place.
    pub coming: f64,
    pub going: f64,
    /// Its turnover over the fleet's largest.
    pub slack: f64,
}

/// Sums over a fleet's rides from one place.
#[derive(Clone, Copy, Default)]
pub(super) struct Rides {
    pub count: f64,
    /// Those that end elsewhere.
    pub leaving: f64,
    pub hours: f64,
    pub km: f64,
    /// Of the worths of the places where they end.
    pub onward: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Move {
    pub from: usize,
    pub to: usize,
    pub hours: f64,
    pub km: f64,
    /// One over its hours, as they are counted.
    pub rate: f64,
    /// The share of the place's vacant time that goes on it, and the taxis that make it in an hour.
    pub share: f64,
    pub taxis: f64,
    /// In the pattern: the effects of `from` on `to`, and of `to` on `from`.
    pub slots: [usize; 2],
}

impl Drivers {
    pub fn new(fleet: &Fleet, territory: TerritoryInput, zones: usize) -> Self {
        let (inputs, mut moves) = (&territory.places, Vec::new());
        let places = Vec::from_iter(inputs.iter().enumerate().map(|(from, input)| {
            let first = moves.len();
            let ends = input
                .ends
                .iter()
                .map(|&end| inputs.partition_point(|place| place.zone < end));
            moves.extend(ends.map(|to| Move {
                from,
                to,
                ..Move::default()
            }));
            Place {
                id: input.id,
                zone: input.zone,
                may_stay: input.may_stay,
                moves: first..moves.len(),
                routes: Arc::clone(&input.routes),
                ln_taxis: 0.0,
                worth: 0.0,
                taxis: 0.0,
                rides: Rides::default(),
                gain: 0.0,
                heeded: 0.0,
                heeded_slope: 0.0,
                earnings: 0.0,
                surplus: 0.0,
                coming: 0.0,
                going: 0.0,
                slack: 0.0,
            }
        }));
        let pattern = Pattern::new(places.len(), moves.iter().map(|it| (it.from, it.to)));
        for it in &mut moves {
            it.slots = [pattern.slot(it.to, it.from), pattern.slot(it.from, it.to)];
        }
        Self {
            fleet: fleet.clone(),
            wander: territory.wander,
            sharpness: 1.0,
            places,
            moves,
            hour_worth: 0.0,
            dropoffs: Padded::zeros(zones),
            worths: Padded::zeros(zones),
            hours: 0.0,
            pattern,
        }
    }

    pub fn place_of(&self, zone: usize) -> Option<usize> {
        self.places
            .binary_search_by_key(&zone, |place| place.zone)
            .ok()
    }

    pub fn note_new_costs(&mut self) {
        for place in self
            .places
            .iter()
            .filter(|place| !place.routes.time.is_empty())
        {
            for (position, it) in self.moves[place.moves.clone()].iter_mut().enumerate() {
                (it.hours, it.km) = (place.routes.time[position], place.routes.length[position]);
                it.rate = 1.0 / it.hours.max(SHORTEST_MOVE_H);
            }
        }
    }

    /// A ride's takings less the worth of its hours.
    pub fn net_takings(&self) -> Price {
        let (takings, per_money) = (Price::of_takings(&self.fleet), self.sharpness / self.wander);
        Price {
            per_trip: per_money * takings.per_trip,
            per_hour: per_money * takings.per_hour - self.hour_worth,
            per_km: per_money * takings.per_km,
        }
    }

    /// From the unknowns and the rides, sets all else.
    pub fn choose(&mut self) {
        let per_km = self.fleet.cost.per_km * self.sharpness / self.wander;
        for it in &mut self.moves {
            it.share =
                (self.places[it.to].worth - self.places[it.from].worth - per_km * it.km) * it.rate;
        }
        let net_takings = self.net_takings();
        self.places
            .iter_mut()
            .for_each(|place| place.taxis = place.ln_taxis.exp());
        let strays = STRAYING * self.places.iter().map(|place| place.taxis).sum::<f64>()
            / self.places.len() as f64;
        self.hours = 0.0;
        for place in &mut self.places {
            let (rides, moves) = (place.rides, &mut self.moves[place.moves.clone()]);

            if rides.count > 0.0 {
                place.heed(
                    net_takings.mean(rides.count, rides.hours, rides.km)
                        + rides.onward / rides.count
                        - place.worth,
                    ROUNDING * self.sharpness,
                );
            }
            place.surplus = place.earnings + share_time(moves, place.may_stay) - self.hour_worth;
            place.coming = self.dropoffs[place.zone] + strays;
            place.going = rides.leaving + STRAYING * place.taxis;
            for it in moves {
                it.taxis = place.taxis * it.share * it.rate;
                place.going += it.taxis;
            }
            self.hours += place.taxis + rides.hours;
        }
        for it in &self.moves {
            self.places[it.to].coming += it.taxis;
        }
        self.places
            .iter_mut()
            .for_each(|place| place.slack = place.turnover());
        let most = worst(self.places.iter().map(|place| place.slack));
        self.places.iter_mut().for_each(|place| place.slack /= most);
    }

    /// The logarithm of hours over size; zero for a fleet that is left out.
    pub fn excess_hours(&self) -> f64 {
        if self.places.is_empty() {
            0.0
        } else {
            (self.hours / self.fleet.size).ln()
        }
    }

    /// The largest error in its places.
    pub fn balance_error(&self) -> f64 {
        worst(
            self.places
                .iter()
                .flat_map(|place| [place.imbalance(), place.surplus * place.surplus_scale()]),
        )
    }
}

impl Place {
    fn heed(&mut self, gain: f64, rounding: f64) {
        let root = (gain * gain + 4.0 * rounding * rounding).sqrt();
        self.gain = gain;
        // The two are equal, but the first loses its digits far below 0.
        self.heeded = if gain > 0.0 {
            0.5 * (gain + root)
        } else {
            2.0 * rounding * rounding / (root - gain)
        };
        self.heeded_slope = self.heeded / root;
        self.earnings = self.heeded * self.rides.count / self.taxis;
    }

    pub fn imbalance(&self) -> f64 {
        (self.coming / self.going).ln()
    }

    /// The logarithmic mean of the taxis that come and go. Weighted by this, a fleet's imbalances add up to 0.
    pub fn turnover(&self) -> f64 {
        let imbalance = self.imbalance();
        self.going
            * if imbalance == 0.0 {
                1.0
            } else {
                imbalance.exp_m1() / imbalance
            }
    }

    /// Makes its surplus a relative error.
    pub fn surplus_scale(&self) -> f64 {
        1.0 / (1.0 + self.earnings)
    }
}

/// Turns what each move earns in an hour, which its `share` holds, into its share of the time.
/// Returns the logarithm of the mean of `exp(earnings)` over all actions.
fn share_time(moves: &mut [Move], may_stay: bool) -> f64 {
    let staying = if may_stay { 0.0 } else { f64::NEG_INFINITY };
    let top = moves.iter().fold(staying, |top, it| top.max(it.share));
    let mut sum = exp(staying - top);
    for it in moves.iter_mut() {
        it.share = exp(it.share - top);
        sum += it.share;
    }
    moves.iter_mut().for_each(|it| it.share /= sum);
    top + ln(sum / (moves.len() + usize::from(may_stay)) as f64)
}
