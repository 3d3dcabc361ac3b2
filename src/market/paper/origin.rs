//! A zone where trips start, and each fleet's stand in it.

use std::sync::Arc;

use crate::market::price::Price;
use crate::market::{OriginInput, StandInput};
use crate::numeric::Padded;
use crate::road::Skim;
use crate::scenario::FleetId;

/// Rows hold one figure for each zone of the market.
#[derive(Clone)]
pub struct Origin {
    /// Customer wait times standing taxis [22].
    pub matching: f64,
    pub demand: Arc<Padded>,
    /// What a trip costs without a taxi.
    pub other_cost: Arc<Padded>,
    /// In the order of the fleets.
    pub stands: Vec<Stand>,
    /// The odds of a taxi against the other mode, at the waits of the last factoring.
    pub odds: Padded,
    pub factored: bool,
    /// Scratch for the Jacobian: how rides respond to waits.
    pub response: Padded,
}

/// One fleet in one zone. It is closed if the zone is unserved by that fleet.
#[derive(Clone)]
pub struct Stand {
    pub fleet: FleetId,
    pub open: bool,
    /// Occupied routes from here.
    pub ride: Arc<Skim>,
    /// Vacant routes to here.
    pub cruise: Arc<Skim>,
    pub standing_taxis: f64,
    pub customer_wait: f64,
    pub pickups: f64,
    /// Pick-ups by destination.
    pub rides: Padded,
    pub ride_hours: f64,
    pub ride_km: f64,
    /// The logarithm of vacant arrivals over pick-ups [25]-[26].
    pub imbalance: f64,

    /// The fixed factor of the choice among fleets, and the wait at which it was made.
    pub weight: Padded,
    pub factored_wait: f64,
    /// Mean fare less running cost [24].
    pub ride_profit: f64,
    /// The exponent of the vacant search, without the cost of getting here [23].
    pub utility: f64,
    /// The fixed factor of the vacant search, by the zone where a taxi was freed. Its largest
    /// entry is 1, and `ln_access_scale` is what was divided out.
    pub access: Padded,
    pub ln_access_scale: f64,
    /// The varying factor of the vacant search.
    pub search_weight: f64,
    /// Vacant arrivals over `search_weight`.
    pub arrivals_per_weight: f64,
    /// Whether, at the last step, fewer taxis here would have lowered the imbalance further.
    pub unstable: bool,
    pub nudged: bool,
    pub reopenings: u8,
    /// The best imbalance that a closed stand could reach, when it was last tested.
    pub best_imbalance: Option<f64>,
}

impl Origin {
    pub fn new(input: OriginInput, matching: f64) -> Self {
        let width = input.demand.len();
        Self {
            matching: matching * input.area_km2,
            odds: Padded::zeros(width),
            response: Padded::zeros(width),
            demand: input.demand,
            other_cost: input.other_cost,
            stands: input
                .stands
                .into_iter()
                .map(|stand| Stand::new(stand, width))
                .collect(),
            factored: false,
        }
    }

    pub fn stand_mut(&mut self, fleet: FleetId) -> Option<&mut Stand> {
        self.stands.iter_mut().find(|stand| stand.fleet == fleet)
    }

    pub fn stand(&self, fleet: FleetId) -> Option<&Stand> {
        self.stands.iter().find(|stand| stand.fleet == fleet)
    }

    pub fn open_stands(&self) -> impl Iterator<Item = &Stand> {
        self.stands.iter().filter(|stand| stand.open)
    }

    pub fn open_stands_mut(&mut self) -> impl Iterator<Item = &mut Stand> {
        self.stands.iter_mut().filter(|stand| stand.open)
    }
}

impl Stand {
    /// An open stand with no taxis yet.
    pub fn new(
        StandInput {
            fleet,
            ride,
            cruise,
        }: StandInput,
        width: usize,
    ) -> Self {
        let row = || Padded::zeros(width);
        Self {
            fleet,
            open: true,
            standing_taxis: 0.0,
            customer_wait: 0.0,
            pickups: 0.0,
            rides: row(),
            ride_hours: 0.0,
            ride_km: 0.0,
            imbalance: 0.0,
            weight: row(),
            factored_wait: 0.0,
            ride_profit: 0.0,
            utility: 0.0,
            access: row(),
            ln_access_scale: 0.0,
            search_weight: 0.0,
            arrivals_per_weight: 0.0,
            unstable: false,
            nudged: false,
            reopenings: 0,
            best_imbalance: None,
            ride,
            cruise,
        }
    }

    /// Starts from the same stand in a market that is solved.
    pub fn resume(&mut self, solved: &Stand) {
        (self.open, self.standing_taxis) = (solved.open, solved.standing_taxis);
        (self.nudged, self.reopenings, self.best_imbalance) =
            (solved.nudged, solved.reopenings, solved.best_imbalance);
    }

    pub fn taxi_wait(&self) -> f64 {
        self.standing_taxis / self.pickups
    }

    /// Writes `price` along a skim, and infinity for the zones out of reach.
    #[inline(always)]
    pub fn price(&self, skim: &Skim, price: Price, out: &mut [f64]) {
        price.write_along(skim, [&self.ride, &self.cruise], out);
    }
}
