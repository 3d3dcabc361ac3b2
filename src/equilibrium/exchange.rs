//! What passes between the roads and the market: costs one way, trips the other.

use std::sync::Arc;

use super::coupling::Coupling;
use crate::market::{Market, Origin, Stand, worst};
use crate::numeric::{Anderson, Row, add_scaled, sum_over};
use crate::road::{Bush, Skim};
use crate::scenario::limits::MAX_FLEETS;

/// Whose trips a bush carries.
#[derive(Clone, Copy)]
enum Users<'a> {
    Others(&'a Origin),
    Occupied(&'a Stand),
    Vacant(&'a Stand),
}

impl Coupling<'_> {
    /// Gives the market the present road costs of everyone who travels.
    pub fn skim_open(&mut self) {
        self.skim(true);
        self.market.forget_factors();
    }

    /// Gives the market the costs that its closed stands would have.
    pub fn skim_closed(&mut self) {
        let closed: Vec<bool> = users(&self.market).map(|users| !users.travel()).collect();
        if closed.contains(&true) {
            self.roads.find_routes(|position| closed[position]);
            self.skim(false);
        }
    }

    /// The largest share of a class's trips by which the roads and the market disagree.
    pub fn mismatch(&self) -> f64 {
        let mut jobs: Vec<(&Bush, Users)> =
            self.roads.bushes.iter().zip(users(&self.market)).collect();
        let mut by_class = [[0.0; 2]; 2 * MAX_FLEETS + 1];
        self.roads
            .sharing()
            .sum(&mut jobs, by_class.as_flattened_mut(), |jobs, by_class| {
                let mut trips = self.blank_row();
                for (bush, users) in jobs {
                    users.write_trips(&self.market, &mut trips);
                    by_class[2 * bush.class()] += sum_over([&trips], |[wanted]| wanted);
                    add_scaled(&mut trips, -1.0, bush.trips());
                    by_class[2 * bush.class() + 1] += sum_over([&trips], |[change]| change.abs());
                }
            });
        let changed = by_class.into_iter().filter(|&[_, moved]| moved != 0.0);
        worst(changed.map(|[wanted, moved]| moved / wanted.max(moved)))
    }

    /// Puts the market's trips on the roads.
    pub fn load(&mut self) {
        self.load_from(|market, _, users, trips| users.write_trips(market, trips));
    }

    /// Puts on the roads a mix of the market's trips and those of past rounds.
    pub fn load_mixed(&mut self, mixer: &mut Anderson) {
        let width = self.blank_row().len();
        let mut carried = Row::zeros(width * self.roads.bushes.len());
        let mut change = carried.clone();
        let rows = carried.chunks_mut(width).zip(change.chunks_mut(width));
        for ((carried, change), (bush, users)) in
            rows.zip(self.roads.bushes.iter().zip(users(&self.market)))
        {
            if users.travel() {
                add_scaled(carried, 1.0, bush.trips());
                users.write_trips(&self.market, change);
                add_scaled(change, -1.0, carried);
            }
        }
        let mixed = mixer.next(carried, change);
        self.load_from(|_, position, _, trips| {
            trips.copy_from_slice(&mixed[position * width..][..width])
        });
    }

    fn load_from(&mut self, write_trips: impl Fn(&Market, usize, Users, &mut [f64]) + Sync) {
        let (sharing, blank) = (self.roads.sharing(), self.blank_row());
        let mut jobs: Vec<(&mut Bush, Users)> = self
            .roads
            .bushes
            .iter_mut()
            .zip(users(&self.market))
            .collect();
        sharing.map(&mut jobs, |first, jobs| {
            let (mut trips, mut work) = (blank.clone(), self.roads.traffic.workspace());
            for ((bush, users), position) in jobs.iter_mut().zip(first..) {
                if users.travel() {
                    write_trips(&self.market, position, *users, &mut trips);
                    bush.carry(&trips, &mut work);
                } else {
                    bush.carry_nothing();
                }
            }
        });
        self.roads.recount();
    }

    fn skim(&mut self, open: bool) {
        let (mut others, mut taxis) = (Vec::new(), Vec::new());
        for origin in &mut self.market.origins {
            others.push(open.then_some(&mut origin.other));
            for stand in &mut origin.stands {
                let wanted = stand.open == open;
                taxis.extend([
                    wanted.then_some(&mut stand.ride),
                    wanted.then_some(&mut stand.cruise),
                ]);
            }
        }
        let sharing = self.roads.sharing();
        let mut jobs: Vec<(&mut Bush, &mut Arc<Skim>)> = (self.roads.bushes.iter_mut())
            .zip(others.into_iter().chain(taxis))
            .filter_map(|(bush, skim)| Some((bush, skim?)))
            .collect();
        let traffic = &self.roads.traffic;
        sharing.map(&mut jobs, |_, jobs| {
            let mut work = traffic.workspace();
            for (bush, skim) in jobs {
                bush.skim(traffic, &mut work, Arc::make_mut(skim));
            }
        });
    }

    fn blank_row(&self) -> Row {
        Row::zeros(self.model.network.terminals())
    }
}

/// In the order of the bushes.
fn users(market: &Market) -> impl Iterator<Item = Users<'_>> {
    let stands = market.origins.iter().flat_map(|origin| &origin.stands);
    let taxis = stands.flat_map(|stand| [Users::Occupied(stand), Users::Vacant(stand)]);
    market.origins.iter().map(Users::Others).chain(taxis)
}

impl Users<'_> {
    fn travel(self) -> bool {
        match self {
            Self::Others(_) => true,
            Self::Occupied(stand) | Self::Vacant(stand) => stand.open,
        }
    }

    fn write_trips(self, market: &Market, trips: &mut [f64]) {
        match self {
            _ if !self.travel() => trips.fill(0.0),
            Self::Others(origin) => Market::other_trips(origin, trips),
            Self::Occupied(stand) => trips.copy_from_slice(&stand.rides),
            Self::Vacant(stand) => market.vacant_trips(stand, trips),
        }
    }
}
