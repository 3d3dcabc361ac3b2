//! The columns of a list of trips, and what their cells may hold.

use super::column::{Column, Wanted};
use crate::formats::Dimension;
use crate::formats::units::heading_key;

pub const ORIGIN: Wanted = Wanted::new(
    "origin",
    &[
        "origin_id",
        "origin_zone",
        "origin_zone_id",
        "o_zone_id",
        "o_zone",
        "from",
        "from_zone",
        "from_zone_id",
        "from_id",
        "orig",
        "origin_taz",
        "o_taz",
        "from_taz",
        "pu_location_id",
        "pickup_zone",
        "pickup",
        "source",
        "start",
        "start_zone",
        "place_of_residence",
        "o",
        "i",
    ],
);
pub const DESTINATION: Wanted = Wanted::new(
    "destination",
    &[
        "destination_id",
        "destination_zone",
        "destination_zone_id",
        "d_zone_id",
        "d_zone",
        "to",
        "to_zone",
        "to_zone_id",
        "to_id",
        "dest",
        "dest_id",
        "dest_zone",
        "destination_taz",
        "dest_taz",
        "d_taz",
        "to_taz",
        "do_location_id",
        "dropoff_zone",
        "dropoff",
        "target",
        "end",
        "end_zone",
        "place_of_work",
        "d",
        "j",
    ],
);
pub const TRIPS: Wanted = Wanted::new(
    "trips",
    &[
        "demand",
        "volume",
        "flow",
        "flows",
        "trip_count",
        "trips_total",
        "total_trips",
        "n_trips",
        "num_trips",
        "number_of_trips",
        "hourly_trips",
        "trip",
        "count",
        "journeys",
        "rides",
        "od_flow",
        "vol",
        "value",
    ],
)
.measuring(Dimension::Flow);

/// The largest figure for one pair of zones.
const MOST_TRIPS: f64 = 1e9;

/// Takes an origin, a destination and their trips, or says what is wrong with them.
pub type TripSink<'a> = dyn FnMut(&str, &str, f64) -> std::result::Result<(), String> + 'a;

pub fn check_trips(trips: f64) -> std::result::Result<f64, &'static str> {
    match trips {
        _ if trips < 0.0 => Err("trips cannot be negative"),
        _ if trips > MOST_TRIPS => Err("one pair of zones cannot have over a billion trips"),
        _ => Ok(trips),
    }
}

/// How data frames and databases write a value that is not there.
pub fn is_missing(text: &str) -> bool {
    ["", "na", "nan", "null", "none"].contains(&heading_key(text).as_str())
}

/// An end's heading is one of its words, with any of these: `orig_taz`, `OZone`, `ZONE_FROM`.
const ZONE_WORDS: &str = "centroid number zones zone node code taz num id no nr";
pub const ORIGIN_WORDS: &str = "o i org ori orig origin origins origen origem origine from fr src start home row production prod p";
pub const DESTINATION_WORDS: &str = "d j dst des dest destin destino destination destinations to end work col column attraction attr a";
/// Columns that stand beside trips in a planning model's table, and are not trips.
const NOT_TRIPS: &str = "name dist length km mile time minute hour period cost fare toll speed \
    access geom share percent index unnamed year mode purpose type";

/// Whether a heading's key is one of `words`, with any words for a zone.
pub fn names_end(key: &str, words: &str) -> bool {
    let bare = (ZONE_WORDS.split(' ')).fold(key.to_owned(), |key, word| key.replacen(word, "", 1));
    words.split(' ').any(|word| word == bare || word == key)
}

/// The only column that one of `words` heads.
pub fn end_column(headings: &[String], words: &str) -> Option<Column> {
    only_column(headings, |_, key| names_end(key, words))
}

/// The only column beside the `ends` that could hold trips.
pub fn remaining_column(headings: &[String], ends: [Column; 2]) -> Option<Column> {
    only_column(headings, |index, key| {
        // A heading such as `trips per day` has a unit that must not be passed over.
        let has_period = ["per", "day", "daily", "week", "month", "annual"];
        !key.is_empty()
            && !key.ends_with("id")
            && ends.iter().all(|end| end.index != index)
            && (key.contains("person") || !has_period.iter().any(|word| key.contains(word)))
            && !NOT_TRIPS.split(' ').any(|word| key.contains(word))
    })
}

fn only_column(headings: &[String], fits: impl Fn(usize, &str) -> bool) -> Option<Column> {
    let mut found =
        (0..headings.len()).filter(|&index| fits(index, &heading_key(&headings[index])));
    found
        .next()
        .filter(|_| found.next().is_none())
        .map(Column::at)
}
