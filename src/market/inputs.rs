//! What a market is made from.

use std::sync::Arc;

use crate::numeric::Padded;
use crate::road::Skim;
use crate::scenario::{Fleet, FleetId, Habits, ZoneConstants, ZoneId};

pub struct MarketInput {
    /// Their habits are those of the riders who are of no class.
    pub conditions: Conditions,
    pub origins: Vec<OriginInput>,
    /// Present if taxis cruise.
    pub cruising: Option<CruisingInput>,
}

/// What holds in all zones.
#[derive(Clone)]
pub struct Conditions {
    pub habits: Habits,
    /// All of the scenario's, in the market or not, with the taxis working as their sizes.
    pub fleets: Vec<Fleet>,
    pub zones: usize,
    pub target_wait_h: f64,
    pub unserved_wait_h: f64,
}

#[derive(Default)]
pub struct CruisingInput {
    /// The scenario's classes of rider, and then the others.
    pub classes: Vec<ClassInput>,
    /// One for each fleet of the scenario.
    pub territories: Vec<TerritoryInput>,
}

pub struct ClassInput {
    pub habits: Habits,
    /// Its share of each origin's trips.
    pub shares: Vec<f64>,
    /// The share of each fleet's taxis that can carry it.
    pub suits: Vec<f64>,
}

pub struct TerritoryInput {
    pub wander: f64,
    /// In the order of their zones; none for a fleet that is left out of the equations.
    pub places: Vec<PlaceInput>,
}

#[derive(Clone)]
pub struct PlaceInput {
    pub id: ZoneId,
    pub zone: usize,
    /// True in the fleet's area, where it also picks up.
    pub may_stay: bool,
    /// The zones that a vacant taxi may move to, and its routes to those alone.
    pub ends: Arc<[usize]>,
    pub routes: Arc<Skim>,
}

/// A zone where trips start. Rows hold one figure for each zone of the market.
pub struct OriginInput {
    pub zone: usize,
    pub area_km2: f64,
    pub street_km2: f64,
    pub constants: ZoneConstants,
    pub demand: Arc<Padded>,
    /// What a trip costs without a taxi.
    pub other_cost: Arc<Padded>,
    /// The fleets that have taxis and may pick up here, in their order.
    pub stands: Vec<StandInput>,
}

#[derive(Clone)]
pub struct StandInput {
    pub fleet: FleetId,
    /// Occupied routes from here.
    pub ride: Arc<Skim>,
    /// Vacant routes to here; empty if taxis cruise.
    pub cruise: Arc<Skim>,
}

/// Those whose routes start or end at one origin, and who choose them alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Users {
    /// Its position among the origins; for cruising taxis, that of a place among their fleet's.
    pub origin: usize,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Travellers who take no taxi.
    Others,
    Occupied(FleetId),
    Vacant(FleetId),
    /// Vacant taxis that move from a place to its neighbours.
    Cruising(FleetId),
}
