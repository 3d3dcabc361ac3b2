//! Every number in a scenario's tables: its heading, meaning and range. Feeds the readers and the schema.

use crate::formats::Result;
use crate::formats::table::{Column, Row};
use crate::scenario::Link;
use crate::scenario::parameters::Bounds;

#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    pub key: &'static str,
    pub about: &'static str,
    pub least: f64,
    pub most: f64,
    pub default: Option<f64>,
}

const fn within(key: &'static str, least: f64, most: f64, about: &'static str) -> Quantity {
    Quantity {
        key,
        about,
        least,
        most,
        default: None,
    }
}

pub const AREA: Quantity = within("area_km2", 0.0, 1e7, "land area in km²");
pub const STREET_AREA: Quantity = within(
    "street_km2",
    0.0,
    AREA.most,
    "the km² in which taxis stand, if not all the land",
);
pub const LENGTH: Quantity = within("length_km", 0.0, 1e5, "a link's length in km");
pub const TIME: Quantity = within("time_h", 0.0, 1e4, "hours to drive a link when it is empty");
pub const CAPACITY: Quantity = within("capacity", 1e-3, 1e12, "vehicles an hour");
pub const ALPHA: Quantity = within(
    "alpha",
    0.0,
    1e6,
    "the share by which time grows at capacity",
)
.or(Link::DEFAULT_ALPHA);
pub const POWER: Quantity =
    within("power", 0.0, 20.0, "the power of flow over capacity").or(Link::DEFAULT_POWER);
pub const TRIPS_PER_ZONE: Quantity =
    within("trips_per_zone", 1e-6, 1e9, "trips an hour from each zone");
pub const RIDER: Quantity = within(
    "rider",
    -1e12,
    1e12,
    "money added to the price of a ride from the zone",
);
pub const DRIVER: Quantity = within(
    "driver",
    -1e12,
    1e12,
    "money added to a driver's gain from a ride there",
);
pub const PICKUPS: Quantity = within(
    "pickups",
    0.0,
    1e9,
    "pick-ups an hour, by the fleets that were counted",
);
pub const CLASS_SHARE: Quantity = within(
    "share",
    0.0,
    1.0,
    "a class's share of the trips that start in the zone",
);

impl Quantity {
    pub const fn or(mut self, default: f64) -> Self {
        self.default = Some(default);
        self
    }

    /// The value, or the mend if it is out of range.
    pub fn check(&self, value: f64) -> std::result::Result<f64, String> {
        Bounds::new(self.least, self.most).check(value, self.about)
    }

    pub fn of_cell(&self, row: Row, column: Column) -> Result<f64> {
        self.check(row.number(column)?)
            .map_err(|mend| row.wrong(column, mend))
    }
}
