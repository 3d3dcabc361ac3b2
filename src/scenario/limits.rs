//! The largest inputs that the program accepts.

pub const MAX_ZONES_WITH_TRIPS: usize = 3_000;
pub const MAX_ZONES: usize = 20_000;
pub const MAX_LINKS: usize = 200_000;
pub const MAX_FLEETS: usize = 8;
pub const MAX_RIDER_CLASSES: usize = 8;
