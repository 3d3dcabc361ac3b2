//! The riders' half of the street market: from the vacant taxis at each stand to waits and rides.
//! It is the same under any vacant search.

mod choice;
mod fit;
mod outcome;

pub(super) use choice::Choice;

use std::sync::Arc;

use crate::market::price::is_in_reach;
use crate::market::{Conditions, OriginInput, StandInput};
use crate::numeric::{Padded, Sharing, ln_sum_exp};
use crate::road::Skim;
use crate::scenario::{FleetId, ZoneConstants};

/// The search sets each stand's `ln_taxis` and calls [`Self::choose_modes`]. It keeps an `S` at each.
pub(super) struct Riders<S> {
    pub conditions: Conditions,
    pub origins: Vec<Origin<S>>,
    pub sharing: Sharing,
    /// Whether the stands' `ln_potential` is that of the present costs.
    knows_potentials: bool,
}

pub(super) struct Origin<S> {
    /// The logarithm of the wait with one taxi standing.
    pub ln_lone_wait: f64,
    pub constants: ZoneConstants,
    pub demand: Arc<Padded>,
    pub other_cost: Arc<Padded>,
    pub stands: Vec<Stand<S>>,
    /// The number of its first stand among all the market's.
    pub first_stand: usize,
    /// Trips that the same fleets may carry share one wait, and there are few such sets.
    pub pools: Vec<Pool>,
    /// By destination, a position in `pools`.
    pub pool_of: Vec<u8>,
}

/// The taxis of the stands that may carry certain trips; there may be none.
pub(super) struct Pool {
    /// One bit for each of the origin's stands.
    members: u8,
    pub demand: f64,
    pub ln_taxis: f64,
    pub ln_wait: f64,
    /// More taxis make each one less likely to be the first, though they shorten the wait.
    pub crowding: f64,
}

pub(super) struct Stand<S> {
    pub fleet: FleetId,
    pub ride: Arc<Skim>,
    pub cruise: Arc<Skim>,
    /// The logarithm of its vacant taxis that riders can reach.
    pub ln_taxis: f64,
    /// The logarithm of the rides that the fleet would get here alone and with no wait.
    pub ln_potential: f64,

    pub ln_pickups: f64,
    /// The share of its rides to each zone.
    pub destinations: Padded,
    pub ride_hours: f64,
    pub ride_km: f64,
    /// By destination, the elasticity to these taxis of every fleet's rides; its own gain 1 more.
    pub response: Padded,

    /// What the vacant search keeps for it.
    pub search: S,
}

impl<S> Riders<S> {
    pub fn new(conditions: Conditions, origins: Vec<OriginInput>, search: impl Fn() -> S) -> Self {
        let stands: usize = origins.iter().map(|origin| origin.stands.len()).sum();
        let origin = |input: OriginInput| Origin::new(input, &conditions, &search);
        Self {
            origins: origins.into_iter().map(origin).collect(),
            sharing: Sharing::for_size(stands * conditions.zones),
            knows_potentials: false,
            conditions,
        }
    }

    pub fn stands(&self) -> impl Iterator<Item = &Stand<S>> + Clone {
        self.origins.iter().flat_map(|origin| &origin.stands)
    }

    pub fn stands_mut(&mut self) -> impl Iterator<Item = &mut Stand<S>> {
        self.origins
            .iter_mut()
            .flat_map(|origin| &mut origin.stands)
    }

    /// Must follow any change to the skims or the other costs.
    pub fn note_new_costs(&mut self) {
        self.knows_potentials = false;
    }

    /// Drops the stands that can carry nobody, and sorts the trips into pools. Which routes exist
    /// does not change with their costs, so this is done once.
    pub fn find_pools(&mut self) {
        let mut stands = 0;
        for origin in &mut self.origins {
            origin.find_pools();
            origin.first_stand = stands;
            stands += origin.stands.len();
        }
    }
}

impl<S> Origin<S> {
    fn new(input: OriginInput, conditions: &Conditions, search: impl Fn() -> S) -> Self {
        let width = input.demand.len();
        Self {
            ln_lone_wait: conditions.habits.matching.ln()
                + conditions.habits.matching_power * input.street_km2.max(f64::MIN_POSITIVE).ln(),
            constants: input.constants,
            demand: input.demand,
            other_cost: input.other_cost,
            stands: (input.stands.into_iter())
                .map(|stand| Stand::new(stand, width, search()))
                .collect(),
            first_stand: 0,
            pools: Vec::new(),
            pool_of: Vec::new(),
        }
    }

    pub fn stand(&self, fleet: FleetId) -> Option<&Stand<S>> {
        self.stands.iter().find(|stand| stand.fleet == fleet)
    }

    /// Sets its stands' rides, after a change to this origin alone.
    pub fn choose_again(&mut self, conditions: &Conditions, choice: &mut Choice) {
        choice::choose(self, conditions, choice);
    }

    pub fn ln_pickups(&self) -> f64 {
        ln_sum_exp(self.stands.iter().map(|stand| stand.ln_pickups))
    }

    fn find_pools(&mut self) {
        let demand = &self.demand;
        (self.stands).retain(|stand| {
            (stand.reach().zip(demand.iter()))
                .any(|(is_in_reach, &trips)| is_in_reach && trips > 0.0)
        });
        self.pool_of = vec![0; demand.len()];
        for (position, stand) in self.stands.iter().enumerate() {
            for (members, is_in_reach) in self.pool_of.iter_mut().zip(stand.reach()) {
                *members |= u8::from(is_in_reach) << position;
            }
        }
        let mut demand = &demand[..];
        for run in self.pool_of.chunk_by_mut(|a, b| a == b) {
            let (members, (trips, rest)) = (run[0], demand.split_at(run.len()));
            let known = self.pools.iter().position(|pool| pool.members == members);
            let position = known.unwrap_or_else(|| {
                self.pools.push(Pool {
                    members,
                    demand: 0.0,
                    ln_taxis: 0.0,
                    ln_wait: 0.0,
                    crowding: 0.0,
                });
                self.pools.len() - 1
            });
            let pool = &mut self.pools[position];
            pool.demand = trips.iter().fold(pool.demand, |sum, trips| sum + trips);
            run.fill(position as u8);
            demand = rest;
        }
    }
}

impl Pool {
    pub fn holds(&self, stand: usize) -> bool {
        self.members & (1 << stand) != 0
    }

    pub fn is_empty(&self) -> bool {
        self.members == 0
    }
}

impl<S> Stand<S> {
    fn new(input: StandInput, width: usize, search: S) -> Self {
        Self {
            fleet: input.fleet,
            ride: input.ride,
            cruise: input.cruise,
            ln_taxis: 0.0,
            ln_potential: 0.0,
            ln_pickups: 0.0,
            destinations: Padded::zeros(width),
            ride_hours: 0.0,
            ride_km: 0.0,
            response: Padded::zeros(width),
            search,
        }
    }

    /// Never zero, so that a zone that the fleet works counts as served.
    pub fn pickups(&self) -> f64 {
        self.ln_pickups.exp().max(1e-200)
    }

    fn reach(&self) -> impl Iterator<Item = bool> {
        (self.ride.time.iter().zip(&*self.cruise.time))
            .map(|(&there, &back)| is_in_reach(there, back))
    }
}
