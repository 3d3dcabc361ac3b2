//! What passes between the roads and the market: costs one way, trips the other.

use std::sync::Arc;

use super::coupling::Coupling;
use crate::market::{Market, Role, Users, worst};
use crate::numeric::{Row, add_scaled, sum_over};
use crate::road::{Bush, Skim, Workspace};
use crate::scenario::limits::MAX_FLEETS;

/// The flow on each link of the network.
pub(super) struct LinkFlows {
    pub others: Vec<f64>,
    /// By fleet: occupied, and vacant.
    pub fleets: Vec<[Vec<f64>; 2]>,
}

impl Coupling<'_> {
    /// Gives the market the present road costs of everyone who travels.
    pub fn skim_travellers(&mut self, market: &mut (impl Market + ?Sized)) {
        let wanted: Vec<bool> = self
            .users
            .iter()
            .map(|users| any_travel(market, users))
            .collect();
        self.skim(market, &wanted);
        market.note_new_costs();
    }

    /// Gives the market the costs that its closed stands would have.
    pub fn skim_closed(&mut self, market: &mut dyn Market) {
        let closed: Vec<bool> = self
            .users
            .iter()
            .map(|users| !any_travel(market, users))
            .collect();
        if closed.contains(&true) {
            self.roads.find_routes(|position| closed[position]);
            self.skim(market, &closed);
        }
    }

    /// The largest share of a class's trips by which the roads and the market disagree.
    pub fn mismatch(&self, market: &dyn Market) -> f64 {
        let mut jobs: Vec<(&Bush, &Vec<Users>)> =
            self.roads.bushes.iter().zip(&self.users).collect();
        let mut by_class = [[0.0; 2]; 2 * MAX_FLEETS + 1];
        self.roads
            .sharing()
            .sum(&mut jobs, by_class.as_flattened_mut(), |jobs, by_class| {
                let mut trips = self.blank_row();
                for (bush, users) in jobs {
                    write_trips(market, users, &mut trips);
                    by_class[2 * bush.class()] += sum_over([&trips], |[wanted]| wanted);
                    add_scaled(&mut trips, -1.0, bush.trips());
                    by_class[2 * bush.class() + 1] += sum_over([&trips], |[change]| change.abs());
                }
            });
        let changed = by_class.into_iter().filter(|&[_, moved]| moved != 0.0);
        worst(changed.map(|[wanted, moved]| moved / wanted.max(moved).max(NEGLIGIBLE_TRIPS)))
    }

    /// Puts the market's trips on the roads.
    pub fn load(&mut self, market: &dyn Market) {
        self.load_from(market, |_, users, trips| write_trips(market, users, trips));
    }

    /// Puts on the roads what `mix` makes of the trips carried and the change that the market wants.
    pub fn load_mixed(&mut self, market: &dyn Market, mix: impl FnOnce(Row, Row) -> Row) {
        let width = self.blank_row().len();
        let mut carried = Row::zeros(width * self.roads.bushes.len());
        let mut change = carried.clone();
        let rows = carried.chunks_mut(width).zip(change.chunks_mut(width));
        for ((carried, change), (bush, users)) in
            rows.zip(self.roads.bushes.iter().zip(&self.users))
        {
            if any_travel(market, users) {
                add_scaled(carried, 1.0, bush.trips());
                write_trips(market, users, change);
                add_scaled(change, -1.0, carried);
            }
        }
        let mixed = mix(carried, change);
        self.load_from(market, |position, _, trips| {
            trips.copy_from_slice(&mixed[position * width..][..width])
        });
    }

    /// Those who share a bush share its routes in the same proportions.
    pub fn link_flows(&self, market: &dyn Market) -> LinkFlows {
        let blank = vec![0.0; self.roads.traffic.time().len()];
        let mut flows = LinkFlows {
            fleets: vec![[blank.clone(), blank.clone()]; self.model.scenario.fleets.len()],
            others: blank,
        };
        let (mut trips, mut work) = (self.blank_row(), self.roads.workspace());
        for (bush, all_users) in self.roads.bushes.iter().zip(&self.users) {
            for &users in all_users {
                let total = match users.role {
                    Role::Others => &mut flows.others,
                    Role::Occupied(fleet) => &mut flows.fleets[fleet.index()][0],
                    Role::Vacant(fleet) => &mut flows.fleets[fleet.index()][1],
                };
                if all_users.len() == 1 {
                    bush.for_each_flow(|link, flow| total[link] += flow);
                } else {
                    write_trips(market, &[users], &mut trips);
                    bush.add_flows_of(&trips, &mut work, total);
                }
            }
        }
        flows
    }

    fn load_from(
        &mut self,
        market: &dyn Market,
        write_trips: impl Fn(usize, &[Users], &mut [f64]) + Sync,
    ) {
        let (sharing, blank) = (self.roads.sharing(), self.blank_row());
        sharing.map(&mut self.roads.bushes, |first, bushes| {
            let (mut trips, mut work) = (blank.clone(), Workspace::new(&self.model.network));
            for (bush, position) in bushes.iter_mut().zip(first..) {
                if any_travel(market, &self.users[position]) {
                    write_trips(position, &self.users[position], &mut trips);
                    bush.carry(&trips, &mut work);
                } else {
                    bush.carry_nothing();
                }
            }
        });
        self.roads.recount();
    }

    /// Takes the wanted bushes' skims from the market, rewrites them in place, and hands them back.
    fn skim(&mut self, market: &mut (impl Market + ?Sized), wanted: &[bool]) {
        let sharing = self.roads.sharing();
        let bushes = self.roads.bushes.iter_mut().zip(&self.users).zip(wanted);
        let mut jobs: Vec<(&mut Bush, &[Users], Arc<Skim>)> = (bushes
            .filter(|(_, wanted)| **wanted))
        .filter_map(|((bush, users), _)| {
            let held = users.iter().filter_map(|&users| {
                Some(std::mem::replace(
                    market.skim_mut(users)?,
                    Arc::clone(&self.blank),
                ))
            });
            Some((bush, &users[..], held.reduce(|first, _| first)?))
        })
        .collect();
        let traffic = &self.roads.traffic;
        sharing.map(&mut jobs, |_, jobs| {
            let mut work = Workspace::new(&self.model.network);
            for (bush, _, skim) in jobs {
                bush.skim(traffic, &mut work, Arc::make_mut(skim));
            }
        });
        for (_, all_users, skim) in jobs {
            for &users in all_users {
                if let Some(place) = market.skim_mut(users) {
                    *place = Arc::clone(&skim);
                }
            }
        }
    }

    fn blank_row(&self) -> Row {
        Row::zeros(self.model.network.terminals())
    }
}

/// The roads drop trips far smaller than this, so such a class cannot be held to them.
const NEGLIGIBLE_TRIPS: f64 = 1e-50;

fn any_travel(market: &(impl Market + ?Sized), users: &[Users]) -> bool {
    users.iter().any(|&users| market.travels(users))
}

fn write_trips(market: &dyn Market, users: &[Users], trips: &mut [f64]) {
    trips.fill(0.0);
    users
        .iter()
        .for_each(|&users| market.add_trips(users, trips));
}
