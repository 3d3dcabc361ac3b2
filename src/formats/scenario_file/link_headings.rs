//! The headings under which people save the columns of a table of links.

use crate::formats::Dimension;
use crate::formats::table::Wanted;

pub const FROM: Wanted = Wanted::new(
    "from",
    &[
        "from_node_id",
        "from_node",
        "from_zone",
        "from_zone_id",
        "from_id",
        "a_node",
        "node_a",
        "init_node",
        "tail",
        "source",
        "start",
        "start_node",
        "origin",
        "u",
        "a",
    ],
);
pub const TO: Wanted = Wanted::new(
    "to",
    &[
        "to_node_id",
        "to_node",
        "to_zone",
        "to_zone_id",
        "to_id",
        "b_node",
        "node_b",
        "term_node",
        "head",
        "target",
        "end",
        "end_node",
        "destination",
        "dest",
        "v",
        "b",
    ],
);
pub const LENGTH_COLUMN: Wanted = Wanted::new(
    "length_km",
    &[
        "length",
        "distance",
        "dist",
        "len",
        "link_length",
        "km",
        "kilometres",
        "kilometers",
        "miles",
        "metres",
        "meters",
    ],
)
.measuring(Dimension::Length);
pub const TIME_COLUMN: Wanted = Wanted::new(
    "time_h",
    &[
        "time",
        "free_flow_time",
        "free_flow_travel_time",
        "free_time",
        "travel_time",
        "vdf_fftt",
        "vdf_fftt1",
        "fftt",
        "fft",
        "ff_time",
        "t0",
        "duration",
        "hours",
        "minutes",
        "mins",
        "seconds",
    ],
)
.measuring(Dimension::Time);
pub const SPEED_COLUMN: Wanted = Wanted::new(
    "speed_kmh",
    &[
        "speed",
        "free_speed",
        "free_flow_speed",
        "ff_speed",
        "ffs",
        "speed_limit",
        "kmh",
        "kph",
        "mph",
    ],
)
.measuring(Dimension::Speed);
pub const CAPACITY_COLUMN: Wanted =
    Wanted::new("capacity", &["cap", "link_capacity", "hourly_capacity"])
        .measuring(Dimension::Flow);
pub const ALPHA_COLUMN: Wanted = Wanted::new(
    "alpha",
    &["bpr_alpha", "vdf_alpha", "vdf_alpha1", "bpr_b", "b"],
);
pub const POWER_COLUMN: Wanted = Wanted::new(
    "power",
    &[
        "beta",
        "bpr_beta",
        "bpr_power",
        "vdf_beta",
        "vdf_beta1",
        "exponent",
    ],
);

pub const COLUMNS: [&Wanted; 8] = [
    &FROM,
    &TO,
    &LENGTH_COLUMN,
    &TIME_COLUMN,
    &CAPACITY_COLUMN,
    &SPEED_COLUMN,
    &ALPHA_COLUMN,
    &POWER_COLUMN,
];
