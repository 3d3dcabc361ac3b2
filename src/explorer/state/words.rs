//! A zone as a sentence names it.

use crate::scenario::{City, ZoneId};

/// `Hyde Park`, or `zone 41` where there is no name.
pub fn zone_in_words(city: &City, zone: ZoneId) -> String {
    match &*city.zone(zone).name {
        "" if city.is_junction(zone) => format!("junction {}", city.zone(zone).id),
        "" => format!("zone {}", city.zone(zone).id),
        name => name.into(),
    }
}
