//! The street market's zones, stands and fleets.

use std::sync::Arc;

use crate::market::price::{Price, is_in_reach};
use crate::market::{Conditions, OriginInput, StandInput};
use crate::numeric::{Row, Sharing};
use crate::road::Skim;
use crate::scenario::{Fleet, FleetId, ZoneConstants};

pub struct StreetMarket {
    pub(super) conditions: Conditions,
    pub(super) origins: Vec<Origin>,
    /// One for each fleet of the scenario, in the market or not.
    pub(super) supplies: Vec<Supply>,
    pub(super) sharing: Sharing,
    /// Whether the stands' `ln_potential` is that of the present costs.
    pub(super) knows_potentials: bool,
}

pub(super) struct Origin {
    /// The logarithm of the wait with one taxi standing.
    pub ln_lone_wait: f64,
    pub constants: ZoneConstants,
    pub demand: Arc<Row>,
    pub other_cost: Arc<Row>,
    pub stands: Vec<Stand>,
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

pub(super) struct Stand {
    pub fleet: FleetId,
    pub ride: Arc<Skim>,
    pub cruise: Arc<Skim>,
    /// The unknown: the logarithm of its standing taxis.
    pub ln_taxis: f64,
    /// The logarithm of the rides that the fleet would get here alone and with no wait.
    pub ln_potential: f64,

    pub ln_pickups: f64,
    /// The share of its rides to each zone.
    pub destinations: Row,
    pub ride_hours: f64,
    pub ride_km: f64,
    /// By destination, the elasticity to these taxis of every fleet's rides; its own gain 1 more.
    pub response: Row,

    /// Its part of its fleet's pick-ups.
    pub pickup_share: f64,
    /// What the wait for a rider takes off its utility, and the elasticity of that to the wait.
    pub queue: f64,
    pub queue_slope: f64,
    pub utility: f64,
    /// The chance that a taxi freed in each zone heads here, over `chance_scale`. That is 1 unless
    /// the chances would underflow.
    pub chance: Row,
    pub chance_scale: f64,
    /// For each of the fleet's trips, over the same scale: vacant arrivals, and their hours.
    pub arrivals: f64,
    pub vacant_hours: f64,
    /// The logarithm of vacant arrivals over pick-ups.
    pub imbalance: f64,
    /// Whether it has next to no taxis and would lose those too. It then counts as balanced.
    pub is_held: bool,
}

/// One fleet's side of the market.
pub(super) struct Supply {
    pub fleet: Fleet,
    /// Scales all that draws its drivers; below 1 only on the way to a hard balance.
    pub sharpness: f64,
    pub stands: usize,
    pub ln_trips: f64,
    /// What an hour is worth to a driver.
    pub worth: f64,
    /// Means over its trips.
    pub ride_hours: f64,
    pub ride_km: f64,
    pub vacant_hours: f64,
    pub ln_standing: f64,
    /// The logarithm of all the hours that it uses.
    pub ln_hours: f64,
    /// The share of its trips that end in each zone.
    pub dropoffs: Row,
}

impl StreetMarket {
    pub fn new(conditions: Conditions, origins: Vec<OriginInput>) -> Self {
        let stands: usize = origins.iter().map(|origin| origin.stands.len()).sum();
        let supply = |fleet: &Fleet| Supply::new(fleet, conditions.zones);
        let origin = |input: OriginInput| Origin::new(input, &conditions);
        Self {
            origins: origins.into_iter().map(origin).collect(),
            supplies: conditions.fleets.iter().map(supply).collect(),
            sharing: Sharing::for_size(stands * conditions.zones),
            knows_potentials: false,
            conditions,
        }
    }

    pub(super) fn stands(&self) -> impl Iterator<Item = &Stand> + Clone {
        self.origins.iter().flat_map(|origin| &origin.stands)
    }

    pub(super) fn stands_mut(&mut self) -> impl Iterator<Item = &mut Stand> {
        self.origins
            .iter_mut()
            .flat_map(|origin| &mut origin.stands)
    }

    pub(super) fn width(&self) -> usize {
        Row::padded(self.conditions.zones)
    }

    /// Drops the stands that can carry nobody, and sorts the trips into pools. Which routes exist
    /// does not change with their costs, so this is done once.
    pub(super) fn find_pools(&mut self) {
        let mut stands = 0;
        for origin in &mut self.origins {
            origin.find_pools();
            origin.first_stand = stands;
            stands += origin.stands.len();
            for stand in &origin.stands {
                self.supplies[stand.fleet.index()].stands += 1;
            }
        }
    }
}

impl Origin {
    fn new(input: OriginInput, conditions: &Conditions) -> Self {
        let width = input.demand.len();
        Self {
            ln_lone_wait: conditions.matching.ln()
                + conditions.matching_power * input.street_km2.max(f64::MIN_POSITIVE).ln(),
            constants: input.constants,
            demand: input.demand,
            other_cost: input.other_cost,
            stands: (input.stands.into_iter())
                .map(|stand| Stand::new(stand, width))
                .collect(),
            first_stand: 0,
            pools: Vec::new(),
            pool_of: Vec::new(),
        }
    }

    pub fn stand(&self, fleet: FleetId) -> Option<&Stand> {
        self.stands.iter().find(|stand| stand.fleet == fleet)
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

impl Stand {
    fn new(
        StandInput {
            fleet,
            ride,
            cruise,
        }: StandInput,
        width: usize,
    ) -> Self {
        Self {
            fleet,
            ride,
            cruise,
            ln_taxis: 0.0,
            ln_potential: 0.0,
            ln_pickups: 0.0,
            destinations: Row::zeros(width),
            ride_hours: 0.0,
            ride_km: 0.0,
            response: Row::zeros(width),
            pickup_share: 0.0,
            chance_scale: 1.0,
            arrivals: 0.0,
            queue: 0.0,
            queue_slope: 0.0,
            utility: 0.0,
            chance: Row::zeros(width),
            vacant_hours: 0.0,
            imbalance: 0.0,
            is_held: false,
        }
    }

    fn reach(&self) -> impl Iterator<Item = bool> {
        (self.ride.time.iter().zip(&*self.cruise.time))
            .map(|(&there, &back)| is_in_reach(there, back))
    }
}

impl Supply {
    fn new(fleet: &Fleet, zones: usize) -> Self {
        Self {
            fleet: fleet.clone(),
            sharpness: 1.0,
            stands: 0,
            ln_trips: f64::NEG_INFINITY,
            worth: fleet.cost.per_hour,
            ride_hours: 0.0,
            ride_km: 0.0,
            vacant_hours: 0.0,
            ln_standing: f64::NEG_INFINITY,
            ln_hours: f64::NEG_INFINITY,
            dropoffs: Row::zeros(zones),
        }
    }

    /// The utility of a unit of money to its drivers.
    pub fn dispersion(&self) -> f64 {
        self.sharpness * self.fleet.search_dispersion
    }

    /// A ride's fare less what its kilometres cost.
    pub fn takings(&self) -> Price {
        let Fleet { fare, cost, .. } = self.fleet;
        Price {
            per_trip: fare.base,
            per_hour: fare.per_hour,
            per_km: fare.per_km - cost.per_km,
        }
    }

    /// The logarithm of hours over size; zero for a fleet that works no zone.
    pub fn excess_hours(&self) -> f64 {
        if self.stands == 0 {
            return 0.0;
        }
        self.ln_hours - self.fleet.size.ln()
    }
}
