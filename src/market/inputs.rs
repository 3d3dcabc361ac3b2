//! What a market is made from.

use std::sync::Arc;

use crate::numeric::Row;
use crate::road::Skim;
use crate::scenario::{Fleet, FleetId, Travellers, ZoneConstants};

/// What holds in all zones.
#[derive(Clone)]
pub struct Conditions {
    pub travellers: Travellers,
    /// All of the scenario's, in the market or not, with the taxis working as their sizes.
    pub fleets: Vec<Fleet>,
    pub zones: usize,
    pub matching: f64,
    pub matching_power: f64,
    pub target_wait_h: f64,
    pub unserved_wait_h: f64,
}

/// A zone where trips start. Rows hold one figure for each zone of the market.
pub struct OriginInput {
    pub zone: usize,
    pub area_km2: f64,
    pub street_km2: f64,
    pub constants: ZoneConstants,
    pub demand: Arc<Row>,
    /// What a trip costs without a taxi.
    pub other_cost: Arc<Row>,
    /// The fleets that have taxis and may pick up here, in their order.
    pub stands: Vec<StandInput>,
}

pub struct StandInput {
    pub fleet: FleetId,
    /// Occupied routes from here.
    pub ride: Arc<Skim>,
    /// Vacant routes to here.
    pub cruise: Arc<Skim>,
}

/// Those whose routes start or end at one origin, and who choose them alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Users {
    pub origin: usize,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Travellers who take no taxi.
    Others,
    Occupied(FleetId),
    Vacant(FleetId),
}
