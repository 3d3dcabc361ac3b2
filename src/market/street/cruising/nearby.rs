//! The part of the Jacobian that joins neighbours, solved exactly. It leaves out where rides end and
//! what fleets do to each other, and GMRES makes up for those in a few products.
//!
//! Through `m[i]`, a move depends on the worths of all its place's neighbours. But the place's own
//! surplus gives `m[i] = surplus[i] - e dx[i] + k dU[i] + c dg`, where `e` is the effect of its taxis
//! on its earnings, `k` the rate at which fares take a taxi away, and `c` the effect of `g`. Putting
//! that in leaves one block for each move. A fleet's `level` and `dg` border the matrix, and are found
//! from their Schur complement.

use super::drivers::Drivers;
use super::jacobian::Effect;
use crate::numeric::sparse::{Block, Pair, apply, inverse};

/// Without rides the matrix would be singular, so this is taken off its diagonal.
const LEAK: f64 = 1e-7;

pub(super) struct Nearby<'a> {
    drivers: &'a Drivers,
    own: &'a [Effect],
    factors: Vec<Block>,
    /// What a unit of `level` and of `dg` takes off the places' unknowns.
    borders: [Vec<Pair>; 2],
    inverse_complement: Block,
}

impl<'a> Nearby<'a> {
    pub fn new(drivers: &'a Drivers, own: &'a [Effect], inertia: f64) -> Self {
        let (places, pattern) = (&drivers.places, &drivers.pattern);
        let mut blocks = pattern.zeros();
        for (at, (place, own)) in places.iter().zip(own).enumerate() {
            // Where more taxis raise each one's earnings, a pivot could vanish.
            let crowding = own.earnings.min(0.0);
            let leaving = place.heeded_slope * place.rides.leaving / place.taxis + LEAK;
            let mut diagonal = [[own.imbalance - inertia - LEAK, 0.0], [crowding, -leaving]];
            for it in &drivers.moves[place.moves.clone()] {
                let (coming, going) = (it.taxis / places[it.to].coming, it.taxis / place.going);
                for (unknown, effect) in
                    [1.0 + crowding, -it.rate - leaving].into_iter().enumerate()
                {
                    blocks[it.slots[0]][0][unknown] += coming * effect;
                    diagonal[0][unknown] -= going * effect;
                }
                blocks[pattern.slot(it.to, it.to)][0][1] += coming * it.rate;
                blocks[it.slots[1]][0][1] -= going * it.rate;
                blocks[it.slots[1]][1][1] += it.share * it.rate;
                diagonal[1][1] -= it.share * it.rate;
            }
            let sums = blocks[pattern.slot(at, at)].as_flattened_mut();
            sums.iter_mut()
                .zip(diagonal.as_flattened())
                .for_each(|(sum, part)| *sum += part);
        }
        pattern.factor(&mut blocks);
        let mut nearby = Self {
            drivers,
            own,
            factors: blocks,
            borders: Default::default(),
            inverse_complement: [[1.0, 0.0], [0.0, 1.0]],
        };
        let by_hour_worth = places.iter().map(|place| {
            [
                0.0,
                -1.0 - place.heeded_slope * place.rides.hours / place.taxis,
            ]
        });
        let mut borders = [
            Vec::from_iter(places.iter().map(|place| [-place.slack, 0.0])),
            by_hour_worth.collect(),
        ];
        borders
            .iter_mut()
            .for_each(|border| nearby.solve_places(border));
        if !places.is_empty() {
            let [level, hour_worth] = borders.each_ref().map(|border| nearby.totals(border));
            nearby.inverse_complement = inverse([0, 1].map(|row| [-level[row], -hour_worth[row]]));
        }
        Self { borders, ..nearby }
    }

    /// Replaces a fleet's part of a product by the change that has about that product.
    pub fn solve(&self, values: &mut [Pair]) {
        let Some((last, places)) = values.split_last_mut() else {
            return;
        };
        self.solve_places(places);
        let totals = self.totals(places);
        *last = apply(
            &self.inverse_complement,
            [last[0] - totals[0], last[1] - totals[1]],
        );
        for (border, amount) in self.borders.iter().zip(*last) {
            for (value, part) in places
                .as_flattened_mut()
                .iter_mut()
                .zip(border.as_flattened())
            {
                *value -= amount * part;
            }
        }
    }

    fn solve_places(&self, values: &mut [Pair]) {
        let places = &self.drivers.places;
        for it in &self.drivers.moves {
            let moved = it.taxis * values[it.from][1];
            values[it.to][0] += moved / places[it.to].coming;
            values[it.from][0] -= moved / places[it.from].going;
        }
        self.drivers.pattern.solve(&self.factors, values);
    }

    /// The effects of the places' changes on the fleet's excess hours and mean worth.
    fn totals(&self, changes: &[Pair]) -> Pair {
        let places = self.drivers.places.iter().zip(self.own).zip(changes);
        places.fold(
            [0.0; 2],
            |[excess, mean], ((place, own), [taxis, worth])| {
                [
                    excess + own.excess * taxis,
                    mean + self.drivers.weight_of(place) * worth,
                ]
            },
        )
    }
}
