//! What a column of a trip file holds, judging by its heading.

use crate::formats::units::{KM_PER_MILE, heading_key};
use crate::import::city::keys::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Origin,
    Destination,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// With what is left of the heading, by which the two ends are paired.
    Zone(Option<End>, String),
    East(Option<End>),
    North(Option<End>),
    /// Both coordinates in one cell.
    Point(Option<End>),
    /// A list of points, of which the first and the last are the ends.
    Route,
    /// A date, a time of day or both.
    Time(End),
    /// Headed as a start time, but holding none that can be read.
    UnreadTime,
    Hour,
    /// The hour at which a row's count ends.
    EndHour,
    /// AM or PM.
    HalfOfDay,
    Weekday,
    DayOfMonth,
    /// The date on which a week starts.
    Week,
    Month,
    Year,
    /// The number of days that the row's count adds up.
    Days,
    Trips,
    /// With hours per unit, where the heading says.
    Duration(Option<f64>),
    /// With kilometres per unit, where the heading says.
    Distance(Option<f64>),
    Unknown,
}

/// Words that mark an end of the trip wherever they stand. Longer spellings come first.
const LONG_MARKS: [(End, &str); 2] = [
    (
        End::Origin,
        "pickup beginning begin origine origin origen origem orig started start source residence boarding departure depart quelle herkomst",
    ),
    (
        End::Destination,
        "dropoff destination destino dest target workplace alighting arrival ziel bestemming",
    ),
];
/// Words that do so only on their own, or in front of one of the `PLACES`.
const SHORT_MARKS: [(End, &str); 2] = [
    (End::Origin, "from home von van src pu o h i"),
    (
        End::Destination,
        "ended end stop work nach naar dst drop to do d w j",
    ),
];
const PLACES: &str =
    "zone zoneid location locationid taz id area lat lon lng long x y time datetime date";
const ZONES: &str =
    "zone zoneid zonename id locationid taz area areaid communityarea district name code";
const COUNTS: &str = "trips trip tripstotal totaltrips tripcount tripscount ntrips numtrips numberoftrips \
    demand flow flows volume rides journeys pickups pickupcount observed count counts cnt workers nworkers \
    commuters s000 viajes viagens fahrten trajets";

/// Words that make a heading one of counts, if it has no others but these and those of a period.
const COUNT_WORDS: &str = "trips rides journeys pickups count demand flow volume n";
const BESIDE_A_COUNT: &str =
    "trip ride pickup num nb number of total avg average mean est estimated per";
/// Words for the time that a count stands for, with its hours. The shortest named holds.
const PERIODS: [(&str, f64); 5] = [
    ("hourly hour hr h", 1.0),
    ("daily day weekday", 24.0),
    ("weekly week", 168.0),
    ("monthly month", 730.0),
    ("annual yearly year", 8760.0),
];

pub fn meaning(heading: &str) -> Meaning {
    let key = heading_key(heading);
    let words = words(heading);
    if let Some(meaning) = count(&key, &words).or_else(|| measure(&key, &words)) {
        return meaning;
    }
    let (end, rest) = match end_of_trip(&key, &words) {
        Some((end, rest)) => (Some(end), rest),
        None => (None, key),
    };
    let edged = |list: &str| {
        list.split(' ')
            .any(|word| rest.starts_with(word) || rest.ends_with(word))
    };
    let names = |list: &str| words.iter().any(|word| is_in(list, word)) || is_in(list, &rest);
    if names("lon lng long longitude longitud x easting") || rest.ends_with("longitude") {
        Meaning::East(end)
    } else if names("lat latitude latitud y northing") || rest.ends_with("latitude") {
        Meaning::North(end)
    } else if is_in(
        "hour hr hourofday hod hourbin hourlocal localhour hh hora heure stunde uur ora",
        &rest,
    ) {
        if end == Some(End::Destination) {
            Meaning::EndHour
        } else {
            Meaning::Hour
        }
    } else if let Some(part) = part_of_date(&rest) {
        if end == Some(End::Destination) {
            Meaning::Unknown
        } else {
            part
        }
    } else if end.is_some() && (edged("time date timestamp zeit fecha") || is_in("at dt ts", &rest))
    {
        Meaning::Time(end.unwrap_or(End::Origin))
    } else if is_in(
        "time date dt ts timekey datetime timestamp tripdate triptimestamp timeofday datum fecha uhrzeit",
        &rest,
    ) {
        Meaning::Time(End::Origin)
    } else if end.is_some() || is_in(ZONES, &rest) {
        Meaning::Zone(end, rest)
    } else {
        Meaning::Unknown
    }
}

fn part_of_date(key: &str) -> Option<Meaning> {
    let parts = [
        ("weekday dayofweek dow dayname wday", Meaning::Weekday),
        (
            "day dayofmonth dayofyear doy dom dia día tag jour",
            Meaning::DayOfMonth,
        ),
        ("week weekof weekbeginning weekcommencing", Meaning::Week),
        (
            "month yearmonth monthyear monthofyear mes monat mois",
            Meaning::Month,
        ),
        ("year yr ano año jahr année", Meaning::Year),
    ];
    let key = key.strip_prefix("trip").unwrap_or(key);
    (parts.into_iter()).find_map(|(list, part)| is_in(list, key).then_some(part))
}

fn count(key: &str, words: &[String]) -> Option<Meaning> {
    if is_in("days ndays numdays numberofdays daycount", key) {
        return Some(Meaning::Days);
    }
    let fits = |word: &String| {
        is_in(COUNT_WORDS, word)
            || is_in(BESIDE_A_COUNT, word)
            || PERIODS.iter().any(|(list, _)| is_in(list, word))
    };
    let is_worded = words.iter().all(fits) && words.iter().any(|word| is_in(COUNT_WORDS, word));
    (is_worded || is_in(COUNTS, key) || period_joined_to_count(key).is_some())
        .then_some(Meaning::Trips)
}

/// The hours that a count under this heading stands for, where it says.
pub fn stated_hours(heading: &str) -> Option<f64> {
    let words = words(heading);
    let is_named = |list: &str| words.iter().any(|word| is_in(list, word));
    let named = PERIODS.into_iter().find(|(list, _)| is_named(list));
    named
        .map(|(_, hours)| hours)
        .or_else(|| period_joined_to_count(&words.concat()))
}

/// As in `TRIPSPERDAY`, where nothing parts the words.
fn period_joined_to_count(key: &str) -> Option<f64> {
    let stems = |mark| {
        [
            key.strip_suffix(mark)
                .map(|stem| stem.trim_end_matches("per")),
            key.strip_prefix(mark),
        ]
    };
    let is_count = |stem: &str| stem != "trip" && is_in(COUNTS, stem);
    let is_joined = |list: &'static str| list.split(' ').flat_map(stems).flatten().any(is_count);
    PERIODS
        .into_iter()
        .find(|(list, _)| is_joined(list))
        .map(|(_, hours)| hours)
}

/// A trip's duration or distance.
fn measure(key: &str, words: &[String]) -> Option<Meaning> {
    let has = |list: &str| words.iter().any(|word| is_in(list, word));
    let ends = |list: &str| list.split_whitespace().any(|word| key.ends_with(word));
    let lasting = key.contains("duration") || has("time");
    if has(
        "per fare speed wait waiting delay pickup start eta deadhead empty dispatch response approach",
    ) {
        None
    } else if lasting && has("ms millis milliseconds") {
        Some(Meaning::Duration(Some(1.0 / 3_600_000.0)))
    } else if ends("seconds secs") || (lasting && has("s sec")) {
        Some(Meaning::Duration(Some(1.0 / 3600.0)))
    } else if ends("minutes mins") || (lasting && has("min")) {
        Some(Meaning::Duration(Some(1.0 / 60.0)))
    } else if lasting && has("h hr hours") {
        Some(Meaning::Duration(Some(1.0)))
    } else if key.contains("duration") {
        Some(Meaning::Duration(None))
    } else if ends("miles mileage") || has("mi") {
        Some(Meaning::Distance(Some(KM_PER_MILE)))
    } else if ends("km kilometres kilometers") {
        Some(Meaning::Distance(Some(1.0)))
    } else if ends("metres meters") {
        Some(Meaning::Distance(Some(0.001)))
    } else if key.contains("distance") {
        Some(Meaning::Distance(has("m metres meters").then_some(0.001)))
    } else {
        None
    }
}

/// The end that a heading names, and the heading without that word.
fn end_of_trip(key: &str, words: &[String]) -> Option<(End, String)> {
    let marks = |lists: [(End, &'static str); 2]| {
        (lists.into_iter()).flat_map(|(end, list)| list.split(' ').map(move |mark| (end, mark)))
    };
    let long =
        |(end, mark): (End, &str)| key.contains(mark).then(|| (end, key.replacen(mark, "", 1)));
    let short = |(end, mark): (End, &str)| {
        if let Some(at) = words.iter().position(|word| word == mark) {
            return Some((end, words[..at].concat() + &words[at + 1..].concat()));
        }
        let rest = key
            .strip_prefix(mark)
            .filter(|rest| is_in(PLACES, rest) && key != "did")?;
        Some((end, rest.to_owned()))
    };
    // As in `lon1` and `lon2`.
    let numbered = |(end, mark)| {
        let rest = key
            .strip_suffix(mark)
            .filter(|rest| is_in("lon lng long lat x y", rest))?;
        Some((end, rest.to_owned()))
    };
    (marks(LONG_MARKS).find_map(long))
        .or_else(|| marks(SHORT_MARKS).find_map(short))
        .or_else(|| {
            [(End::Origin, '1'), (End::Destination, '2')]
                .into_iter()
                .find_map(numbered)
        })
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|member| member == word)
}

#[cfg(test)]
mod tests {
    use super::End::{Destination, Origin};
    use super::*;

    #[test]
    fn published_headings_are_understood() {
        let zone = |end, rest: &str| Meaning::Zone(Some(end), rest.to_owned());
        for (heading, expected) in [
            ("PULocationID", zone(Origin, "locationid")),
            ("DOlocationID", zone(Destination, "locationid")),
            ("dolocationid", zone(Destination, "locationid")),
            ("Dropoff Community Area", zone(Destination, "communityarea")),
            ("place_of_work", zone(Destination, "placeof")),
            ("end_stop_id", zone(Destination, "stopid")),
            ("tpep_pickup_datetime", Meaning::Time(Origin)),
            ("Trip End Timestamp", Meaning::Time(Destination)),
            ("started_at", Meaning::Time(Origin)),
            ("stoptime", Meaning::Time(Destination)),
            ("Pickup Centroid Latitude", Meaning::North(Some(Origin))),
            ("End_Lon", Meaning::East(Some(Destination))),
            ("start_hour", Meaning::Hour),
            ("pickup_month", Meaning::Month),
            ("week_beginning", Meaning::Week),
            ("traffic", Meaning::Unknown),
            ("tripduration", Meaning::Duration(None)),
            ("Trip Seconds", Meaning::Duration(Some(1.0 / 3600.0))),
            ("duration (h)", Meaning::Duration(Some(1.0))),
            ("Trip Miles", Meaning::Distance(Some(KM_PER_MILE))),
            ("trip_distance", Meaning::Distance(None)),
            ("N_workers", Meaning::Trips),
            ("Trips per day", Meaning::Trips),
            ("pickups", Meaning::Trips),
            ("avg_num_rides", Meaning::Trips),
            ("Trips Pooled", Meaning::Unknown),
            ("trip_number", Meaning::Unknown),
            ("deadhead_miles", Meaning::Unknown),
            ("passenger_count", Meaning::Unknown),
            ("Trip Total", Meaning::Unknown),
            ("tolls_amount", Meaning::Unknown),
        ] {
            assert_eq!(meaning(heading), expected, "{heading}");
        }
    }
}
