//! What a settled market reports. Everything is per hour.

use crate::scenario::ZoneId;

/// Sums over a fleet's stands; all zero for a fleet that serves no zone.
#[derive(Clone, Copy, Debug, Default)]
pub struct FleetTotals {
    pub trips: f64,
    pub occupied_hours: f64,
    pub occupied_km: f64,
    pub vacant_hours: f64,
    pub vacant_km: f64,
    pub standing_hours: f64,
}

/// The trips that start in one zone.
#[derive(Clone, Copy, Debug, Default)]
pub struct OriginOutcome {
    pub pickups: f64,
    /// The zone's wait, by its market's definition; `None` if no fleet picks up.
    pub wait_h: Option<f64>,
    /// The mean wait of those who take a taxi.
    pub ride_wait_h: f64,
    pub coverage: f64,
    pub consumer_surplus: f64,
}

/// One fleet's business in a zone that it serves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Service {
    pub pickups: f64,
    pub customer_wait_h: f64,
    pub taxi_wait_h: f64,
    /// A logarithm, as a stand can have fewer taxis than a number can hold.
    pub ln_standing_taxis: f64,
    /// The mean length of a ride from here.
    pub ride_h: f64,
    pub ride_km: f64,
    /// The mean fare less running cost of a ride from here [24].
    pub ride_profit: f64,
}

/// Where a fleet's vacant taxis cruise in one period.
#[derive(Clone, Debug, Default)]
pub struct Cruising {
    /// What an hour is worth to a driver. It can be negative.
    pub hour_worth: f64,
    pub places: Vec<CruisingPlace>,
}

#[derive(Clone, Debug)]
pub struct CruisingPlace {
    pub zone: ZoneId,
    /// True in the fleet's area.
    pub may_stay: bool,
    /// Of all its vacant taxis, moving or not. Where no taxi comes, they are under 1e-12 of the fleet.
    pub ln_taxis: f64,
    /// What being vacant here is worth. Only differences between places mean anything.
    pub worth: f64,
    pub moves: Vec<CruisingMove>,
}

#[derive(Clone, Copy, Debug)]
pub struct CruisingMove {
    pub to: ZoneId,
    pub hours: f64,
    pub km: f64,
    /// The taxis that make it in an hour.
    pub taxis: f64,
}

/// The chance that an Erlang wait with mean `wait_h` ends within `target_h`. With a shape of 1 it is exponential.
pub(super) fn chance_within(target_h: f64, wait_h: f64, shape: f64) -> f64 {
    // The wait is `shape` exponential stages, and it lasts if fewer than that end in time.
    let stages = (shape * target_h / wait_h.max(f64::MIN_POSITIVE)).min(1e3);
    let (mut chance, mut of_count) = (-(-stages).exp_m1(), (-stages).exp());
    for count in 1..shape as u32 {
        of_count *= stages / f64::from(count);
        chance -= of_count;
    }
    chance.max(0.0)
}
