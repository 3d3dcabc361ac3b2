//! The layouts that are known by heart. To add one, add a row.

use crate::import::city::trips::role::Role;
use crate::import::city::trips::sample::Sample;

pub struct Preset {
    pub service: &'static str,
    /// A file has this layout if it has all these headings.
    signs: &'static [&'static str],
    /// What its headings do not say themselves.
    pub roles: &'static [(Role, &'static str)],
    /// A disputed ride has a second row in which this column is negative.
    pub fare: &'static str,
}

const IN_MILES: (Role, &str) = (Role::MILES, "trip_distance");

#[rustfmt::skip]
static PRESETS: [Preset; 7] = [
    Preset { service: "new-york-yellow", signs: &["tpep_pickup_datetime"], roles: &[IN_MILES], fare: "total_amount" },
    Preset { service: "new-york-green", signs: &["lpep_pickup_datetime"], roles: &[IN_MILES], fare: "total_amount" },
    Preset { service: "new-york-ride-hail", signs: &["hvfhs_license_num"], roles: &[(Role::SECONDS, "trip_time")], fare: "" },
    Preset { service: "new-york-for-hire", signs: &["dispatching_base_num"], roles: &[], fare: "" },
    Preset { service: "chicago-taxi", signs: &["Trip Start Timestamp", "Taxi ID"], roles: &[], fare: "" },
    Preset { service: "chicago-ride-hail", signs: &["Trip Start Timestamp", "Trips Pooled"], roles: &[], fare: "" },
    // An extract from any of New York's files, which names no service.
    Preset { service: "", signs: &["PULocationID"], roles: &[IN_MILES, (Role::SECONDS, "trip_time")], fare: "total_amount" },
];

pub fn of(sample: &Sample) -> Option<&'static Preset> {
    let fits = |preset: &&Preset| preset.signs.iter().all(|it| sample.column(it).is_some());
    PRESETS.iter().find(fits)
}
