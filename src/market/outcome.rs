//! What a settled market reports. Everything is per hour.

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
#[derive(Clone, Copy, Debug)]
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
    /// The mean fare less running cost of a ride from here [24].
    pub ride_profit: f64,
}

/// The chance that an exponential wait with mean `wait_h` ends within `target_h`.
pub(super) fn chance_within(target_h: f64, wait_h: f64) -> f64 {
    -(-target_h / wait_h.max(f64::MIN_POSITIVE)).exp_m1()
}
