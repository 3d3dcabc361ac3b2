//! What passes between the roads and the market: costs one way, trips the other.

use std::mem::replace;
use std::sync::Arc;

use super::coupling::Coupling;
use crate::market::{Market, Role, Users, worst, write_other_cost};
use crate::numeric::{Anderson, Padded, add_scaled, sum_over};
use crate::road::{Bush, Skim, Workspace};
use crate::scenario::limits::MAX_FLEETS;

/// Mixing keeps many copies of all trips, so a solve with more figures than this does without.
pub(super) const MOST_MIXED: usize = 4_000_000;

/// The flow on each link of the network.
pub(super) struct LinkFlows {
    flows: Vec<f64>,
    links: usize,
}

impl LinkFlows {
    pub fn of(&self, role: Role) -> &[f64] {
        &self.flows[self.links * Self::row(role)..][..self.links]
    }

    fn row(role: Role) -> usize {
        match role {
            Role::Others => 0,
            Role::Occupied(fleet) => 1 + 2 * fleet.index(),
            Role::Vacant(fleet) | Role::Cruising(fleet) => 2 + 2 * fleet.index(),
        }
    }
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
                let (mut trips, mut work) = (self.blank_row(), self.roads.workspace());
                for (bush, users) in jobs {
                    write_trips(market, users, &mut trips);
                    by_class[2 * bush.class()] += sum_over([&trips], |[wanted]| wanted);
                    add_scaled(&mut trips, -1.0, bush.trips(&mut work));
                    by_class[2 * bush.class() + 1] += sum_over([&trips], |[change]| change.abs());
                }
            });
        let changed = by_class.into_iter().filter(|&[_, moved]| moved != 0.0);
        worst(changed.map(|[wanted, moved]| moved / wanted.max(moved).max(NEGLIGIBLE_TRIPS)))
    }

    /// Puts the market's trips on the roads.
    pub fn load(&mut self, market: &dyn Market) {
        let first_taxis = self.model.demand.len();
        let is_first = !self.roads.bushes[first_taxis..].iter().any(Bush::is_loaded);
        if !(is_first && self.roads.tuning().loads_in_turn) {
            return self.load_partly(market, 1.0);
        }
        self.load_from(market, first_taxis, |_, _, users, trips, _| {
            write_trips(market, users, trips)
        });
        let (all_users, blank) = (&self.users, self.blank_row());
        self.roads.load_in_turn(first_taxis, |position| {
            let (users, mut trips) = (&all_users[position], blank.clone());
            write_trips(market, users, &mut trips);
            any_travel(market, users).then_some(trips)
        });
    }

    /// Goes only the share `part` of the way from the trips carried to the market's.
    pub fn load_partly(&mut self, market: &dyn Market, part: f64) {
        self.load_from(market, self.users.len(), |_, bush, users, trips, work| {
            write_trips(market, users, trips);
            if part < 1.0 {
                trips.iter_mut().for_each(|trips| *trips *= part);
                add_scaled(trips, 1.0 - part, bush.trips(work));
            }
        });
    }

    /// Puts on the roads what `mixer` makes of the trips carried and the change that the market wants.
    pub fn load_mixed(&mut self, market: &dyn Market, mixer: &mut Anderson, mismatch: f64) {
        let width = self.blank_row().len();
        if width * self.roads.bushes.len() > MOST_MIXED {
            return self.load_partly(market, mixer.plain_step(mismatch));
        }
        let [mut carried, mut change] = [0; 2].map(|_| Padded::zeros(width * self.users.len()));
        let rows = carried.chunks_mut(width).zip(change.chunks_mut(width));
        let mut jobs = Vec::from_iter(rows.zip(self.roads.bushes.iter().zip(&self.users)));
        self.roads.sharing().map(&mut jobs, |_, jobs| {
            let mut work = self.roads.workspace();
            for ((carried, change), (bush, users)) in jobs {
                if any_travel(market, users) {
                    carried.copy_from_slice(bush.trips(&mut work));
                    write_trips(market, users, change);
                    add_scaled(change, -1.0, carried);
                }
            }
        });
        let mixed = mixer.next(carried, change);
        self.load_from(market, self.users.len(), |position, _, _, trips, _| {
            trips.copy_from_slice(&mixed[position * width..][..width])
        });
    }

    /// Those who share a bush share its routes in the same proportions.
    pub fn link_flows(&self, market: &dyn Market) -> LinkFlows {
        let (links, fleets) = (
            self.roads.traffic.times().len(),
            self.model.scenario.fleets.len(),
        );
        let mut jobs: Vec<(&Bush, &Vec<Users>)> =
            self.roads.bushes.iter().zip(&self.users).collect();
        let mut flows = vec![0.0; (1 + 2 * fleets) * links];
        (self.roads.sharing()).sum(&mut jobs, &mut flows, |jobs, flows| {
            let (mut trips, mut work) = (self.blank_row(), self.roads.workspace());
            for (bush, all_users) in jobs {
                for &users in all_users.iter() {
                    let total = &mut flows[links * LinkFlows::row(users.role)..][..links];
                    if all_users.len() == 1 {
                        bush.for_each_flow(|link, flow| total[link] += flow);
                    } else {
                        write_trips(market, &[users], &mut trips);
                        bush.add_flows_of(&trips, &mut work, total);
                    }
                }
            }
        });
        LinkFlows { flows, links }
    }

    /// Loads the first `count` bushes.
    fn load_from(
        &mut self,
        market: &dyn Market,
        count: usize,
        write_trips: impl Fn(usize, &Bush, &[Users], &mut [f64], &mut Workspace) + Sync,
    ) {
        let (sharing, blank) = (self.roads.sharing(), self.blank_row());
        sharing.map(&mut self.roads.bushes[..count], |first, bushes| {
            let (mut trips, mut work) = (blank.clone(), Workspace::new(&self.model.network));
            for (bush, position) in bushes.iter_mut().zip(first..) {
                if any_travel(market, &self.users[position]) {
                    write_trips(position, bush, &self.users[position], &mut trips, &mut work);
                    bush.carry(&trips, &mut work);
                } else {
                    bush.carry_nothing();
                }
            }
        });
        self.roads.recount();
    }

    /// Takes the wanted bushes' costs from the market, rewrites them in place, and hands them back.
    fn skim(&self, market: &mut (impl Market + ?Sized), wanted: &[bool]) {
        let (no_skim, no_cost) = (Arc::new(Skim::default()), Arc::new(Padded::default()));
        let mut jobs = Vec::new();
        for position in (0..wanted.len()).filter(|&position| wanted[position]) {
            let mut skim = None;
            for &users in &self.users[position] {
                if let Some(place) = market.skim_mut(users) {
                    skim = Some(replace(place, Arc::clone(&no_skim)));
                }
            }
            let other_cost = (position < self.model.demand.len())
                .then(|| replace(market.other_cost_mut(position), Arc::clone(&no_cost)));
            jobs.push((position, skim, other_cost));
        }
        jobs.retain(|(_, skim, other_cost)| skim.is_some() || other_cost.is_some());
        let links = self.roads.traffic.times_and_lengths();
        self.roads.sharing().map(&mut jobs, |_, jobs| {
            let (mut spare, mut work) = (Skim::default(), self.roads.workspace());
            for (position, skim, other_cost) in jobs {
                let skim = skim.as_mut().map_or(&mut spare, Arc::make_mut);
                self.roads.bushes[*position].skim(&links, &mut work, skim);
                if let Some(cost) = other_cost {
                    write_other_cost(&self.model.scenario.travellers, skim, Arc::make_mut(cost));
                }
            }
        });
        for (position, skim, other_cost) in jobs {
            for &users in &self.users[position] {
                if let (Some(place), Some(skim)) = (market.skim_mut(users), &skim) {
                    *place = Arc::clone(skim);
                }
            }
            if let Some(cost) = other_cost {
                *market.other_cost_mut(position) = cost;
            }
        }
    }

    fn blank_row(&self) -> Padded {
        Padded::zeros(self.model.network.terminals())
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
