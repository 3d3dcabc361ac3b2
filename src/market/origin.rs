//! A zone where trips start, and each fleet's stand in it.

use std::sync::Arc;

use crate::numeric::Row;
use crate::road::Skim;
use crate::scenario::FleetId;

/// Rows hold one figure for each zone of the market.
#[derive(Clone)]
pub struct Origin {
    pub zone: usize,
    /// Customer wait times standing taxis [22].
    pub matching: f64,
    pub demand: Arc<Row>,
    /// The routes of travellers who take no taxi.
    pub other: Arc<Skim>,
    /// In the order of the fleets.
    pub stands: Vec<Stand>,
    /// The odds of a taxi against the other mode, at the waits of the last factoring.
    pub(super) odds: Row,
    pub(super) factored: bool,
    /// Scratch for the Jacobian: how rides respond to waits.
    pub(super) response: Row,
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
    pub rides: Row,
    pub ride_hours: f64,
    pub ride_km: f64,
    /// The logarithm of vacant arrivals over pick-ups [25]-[26].
    pub imbalance: f64,

    /// The fixed factor of the choice among fleets, and the wait at which it was made.
    pub(super) weight: Row,
    pub(super) factored_wait: f64,
    /// Mean fare less running cost [24].
    pub ride_profit: f64,
    /// The exponent of the vacant search, without the cost of getting here [23].
    pub(super) appeal: f64,
    /// The fixed factor of the vacant search, by the zone where a taxi was freed. Its largest
    /// entry is 1, and `ln_access_scale` is what was divided out.
    pub(super) access: Row,
    pub(super) ln_access_scale: f64,
    /// The varying factor of the vacant search.
    pub(super) pull: f64,
    /// Vacant arrivals over `pull`.
    pub(super) catchment: f64,
    /// Whether, at the last step, fewer taxis here would have lowered the imbalance further.
    pub(super) unstable: bool,
    pub(super) nudged: bool,
    pub(super) reopenings: u8,
    /// The best imbalance that a closed stand could reach, when it was last tested.
    pub(super) prospect: Option<f64>,
}

impl Origin {
    pub fn new(zone: usize, matching: f64, demand: Arc<Row>, other: Arc<Skim>) -> Self {
        Self {
            zone,
            matching,
            odds: Row::zeros(demand.len()),
            response: Row::zeros(demand.len()),
            demand,
            other,
            stands: Vec::new(),
            factored: false,
        }
    }

    pub fn stand(&self, fleet: FleetId) -> Option<&Stand> {
        self.stands.iter().find(|stand| stand.fleet == fleet)
    }

    pub fn open_stands(&self) -> impl Iterator<Item = &Stand> {
        self.stands.iter().filter(|stand| stand.open)
    }

    pub(super) fn open_stands_mut(&mut self) -> impl Iterator<Item = &mut Stand> {
        self.stands.iter_mut().filter(|stand| stand.open)
    }
}

impl Stand {
    /// An open stand with no taxis yet.
    pub fn new(fleet: FleetId, ride: Arc<Skim>, cruise: Arc<Skim>) -> Self {
        let row = || Row::zeros(ride.time.len());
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
            appeal: 0.0,
            access: row(),
            ln_access_scale: 0.0,
            pull: 0.0,
            catchment: 0.0,
            unstable: false,
            nudged: false,
            reopenings: 0,
            prospect: None,
            ride,
            cruise,
        }
    }

    /// Starts from the same stand in a market that is solved.
    pub fn resume(&mut self, solved: &Stand) {
        (self.open, self.standing_taxis) = (solved.open, solved.standing_taxis);
        (self.nudged, self.reopenings, self.prospect) =
            (solved.nudged, solved.reopenings, solved.prospect);
    }

    pub fn taxi_wait(&self) -> f64 {
        self.standing_taxis / self.pickups
    }

    /// Writes `price` along one of the stand's two skims. A fleet takes no fare from which it
    /// could not drive back, so a zone that lacks either route is priced at infinity.
    #[inline(always)]
    pub(super) fn price(&self, skim: &Skim, price: Price, out: &mut [f64]) {
        let routes = self.ride.time.iter().zip(&*self.cruise.time);
        let figures = skim.time.iter().zip(&*skim.length);
        for ((out, (there, back)), (time, length)) in out.iter_mut().zip(routes).zip(figures) {
            let cost = price.of(*time, *length);
            *out = if there + back < Skim::NO_ROUTE {
                cost
            } else {
                f64::INFINITY
            };
        }
    }
}

/// Money that is linear in a trip's time and length.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    pub per_trip: f64,
    pub per_hour: f64,
    pub per_km: f64,
}

impl Price {
    #[inline(always)]
    pub fn of(self, hours: f64, km: f64) -> f64 {
        self.per_trip + self.per_hour * hours + self.per_km * km
    }

    /// The mean over `trips` that take `hours` and `km` in all.
    pub fn mean(self, trips: f64, hours: f64, km: f64) -> f64 {
        self.of(hours / trips, km / trips)
    }
}
