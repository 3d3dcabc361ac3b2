//! What a column of a trip file holds, judging by its heading.

use crate::formats::units::heading_key;
use crate::import::city::keys::{is_in, words};
use crate::import::city::trips::role::End::{self, Destination, Origin};
use crate::import::city::trips::role::Role;

/// Words that mark an end of the trip, even inside another word. Longer spellings come first.
const LONG_MARKS: [(End, &str); 2] = [
    (
        Origin,
        "pickup beginning origine origin origen origem started start residence boarding departure quelle herkomst",
    ),
    (
        Destination,
        "dropoff destination destino workplace alighting arrival ziel bestemming",
    ),
];
/// Words that do so only on their own, or in front of one of the `PLACES`.
const SHORT_MARKS: [(End, &str); 2] = [
    (
        Origin,
        "begin orig source depart from home desde von van src pu o h i",
    ),
    (
        Destination,
        "dest target ended end completed finished finish arrived stop work hasta nach naar dst drop to do d w j",
    ),
];
const PLACES: &str = "zone zoneid location locationid taz id area lat lon lng long latitude longitude x y time datetime date";
const ZONES: &str =
    "zone zoneid zonename id locationid taz area areaid communityarea district name code";
const TRIP_IDS: &str =
    "tripid rideid bookingid requestid orderid journeyid tripuuid rideuuid tripkey uniquekey";
const COUNTS: &str = "trips tripstotal totaltrips tripcount tripscount ntrips numtrips numberoftrips \
    demand flow flows volume rides journeys pickups pickupcount observed count counts cnt workers nworkers \
    commuters s000 viajes viagens fahrten trajets";
/// Words that make a heading one of counts, if it has no others but these and those of a period.
const COUNT_WORDS: &str = "trips rides journeys pickups count demand flow volume n";
const BESIDE_A_COUNT: &str =
    "trip ride pickup num nb number of total avg average mean est estimated per";
/// Words for the time that a count stands for, with its hours. The shortest named holds.
const PERIODS: [(&str, f64); 5] = [
    ("hourly hours hour hrs hr h", 1.0),
    ("daily days day weekdays weekday", 24.0),
    ("weekly weeks week", 168.0),
    ("monthly months month", 730.0),
    ("annual yearly years year", 8760.0),
];
const PARTS_OF_A_DATE: [(&str, Role); 6] = [
    (
        "hour hr hourofday hod hourbin hourlocal localhour hh hora heure stunde uur ora",
        Role::Hour,
    ),
    ("weekday dayofweek dow dayname wday", Role::Weekday),
    (
        "day dayofmonth dayofyear doy dom dia día tag jour",
        Role::Day,
    ),
    ("week weekof weekbeginning weekcommencing", Role::Week),
    (
        "month yearmonth monthyear monthofyear mes monat mois",
        Role::Month,
    ),
    ("year yr ano año jahr année", Role::Year),
];
const STAMPS: &str = "time date dt ts timekey datetime timestamp tripdate triptimestamp timeofday datum fecha uhrzeit";

/// A place whose heading names no end is taken for the `usual` one.
pub fn role(heading: &str, usual: Option<End>) -> Option<Role> {
    let (key, words) = (heading_key(heading), words(heading));
    if is_in("days ndays numdays numberofdays daycount", &key) {
        return Some(Role::Days);
    } else if is_in(TRIP_IDS, &key) {
        return Some(Role::Id);
    } else if is_count(&key, heading) {
        return Some(Role::Trips);
    } else if let Some(measure) = measure(&key, &words) {
        return measure;
    }
    let (end, rest) = end_of_trip(heading);
    let edged =
        |list: &str| (list.split(' ')).any(|word| rest.starts_with(word) || rest.ends_with(word));
    let names = |list: &str| words.iter().any(|word| is_in(list, word)) || is_in(list, &rest);
    let part = PARTS_OF_A_DATE
        .iter()
        .find(|(list, _)| is_in(list, rest.strip_prefix("trip").unwrap_or(&rest)));
    if names("lon lng long longitude longitud x easting") || rest.ends_with("longitude") {
        end.or(usual).map(Role::Lon)
    } else if names("lat latitude latitud y northing") || rest.ends_with("latitude") {
        end.or(usual).map(Role::Lat)
    } else if let Some(&(_, part)) = part {
        match end {
            Some(Destination) => (part == Role::Hour).then_some(Role::EndHour),
            _ => Some(part),
        }
    } else if is_in(STAMPS, &rest)
        || (end.is_some() && (edged("time date timestamp zeit fecha") || is_in("at on", &rest)))
    {
        Some(Role::Stamp(end.unwrap_or(Origin)))
    } else {
        end.or(usual.filter(|_| is_in(ZONES, &rest)))
            .map(Role::Zone)
    }
}

/// The words of a heading, with its numbers set apart: `trips_30day` has three.
fn words_and_numbers(heading: &str) -> Vec<String> {
    let parts = |word: String| {
        let letters = Vec::from_iter(word.chars());
        let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        Vec::from_iter(runs.map(String::from_iter))
    };
    words(heading).into_iter().flat_map(parts).collect()
}

fn period(word: &str) -> Option<f64> {
    PERIODS
        .iter()
        .find(|(list, _)| is_in(list, word))
        .map(|it| it.1)
}

/// Such as `30 day`, with its hours and the position of its number.
fn several_periods(words: &[String]) -> Option<(usize, f64)> {
    words.windows(2).enumerate().find_map(|(at, pair)| {
        let count = pair[0]
            .parse::<u16>()
            .ok()
            .filter(|it| (1..1000).contains(it))?;
        Some((at, f64::from(count) * period(&pair[1])?))
    })
}

fn is_count(key: &str, heading: &str) -> bool {
    let mut words = words_and_numbers(heading);
    // An average over 30 days may be a day's or all thirty's, so that heading is not understood.
    if let Some((at, _)) =
        several_periods(&words).filter(|_| !words.iter().any(|it| is_in("avg average mean", it)))
    {
        words.remove(at);
    }
    let fits = |word: &String| {
        is_in(COUNT_WORDS, word) || is_in(BESIDE_A_COUNT, word) || period(word).is_some()
    };
    (words.iter().all(fits) && words.iter().any(|word| is_in(COUNT_WORDS, word)))
        || is_in(COUNTS, key)
        || period_joined_to_count(key).is_some()
}

/// The hours that a count under this heading stands for, where it says.
pub fn hours_per_count(heading: &str) -> Option<f64> {
    let mut words = words_and_numbers(heading);
    let several = several_periods(&words).map(|(at, hours)| {
        words.drain(at..at + 2);
        hours
    });
    let shortest = words
        .iter()
        .filter_map(|word| period(word))
        .reduce(f64::min);
    (shortest.or(several)).or_else(|| period_joined_to_count(&words.concat()))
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
    let is_joined = |list: &'static str| {
        (list.split(' ').flat_map(stems).flatten()).any(|stem| is_in(COUNTS, stem))
    };
    PERIODS
        .iter()
        .find(|(list, _)| is_joined(list))
        .map(|it| it.1)
}

/// For a heading of a duration or a distance, its role. A distance without a unit has none.
fn measure(key: &str, words: &[String]) -> Option<Option<Role>> {
    let has = |list: &str| words.iter().any(|word| is_in(list, word));
    let ends = |list: &str| list.split(' ').any(|word| key.ends_with(word));
    let lasting = key.contains("duration") || has("time");
    if has(
        "per fare speed wait waiting delay pickup start eta deadhead empty dispatch response approach",
    ) {
        return None;
    }
    let roles = [
        (
            lasting && has("ms millis milliseconds"),
            Some(Role::MILLISECONDS),
        ),
        (
            ends("seconds secs") || (lasting && has("s sec")),
            Some(Role::SECONDS),
        ),
        (
            ends("minutes mins") || (lasting && has("min")),
            Some(Role::MINUTES),
        ),
        (lasting && has("h hr hours"), Some(Role::HOURS)),
        (key.contains("duration"), Some(Role::Duration(None))),
        (ends("miles mileage") || has("mi"), Some(Role::MILES)),
        (ends("km kilometres kilometers"), Some(Role::KM)),
        (
            ends("metres meters") || (key.contains("distance") && has("m metres meters")),
            Some(Role::METRES),
        ),
        (key.contains("distance"), None),
    ];
    roles
        .into_iter()
        .find_map(|(fits, role)| fits.then_some(role))
}

/// The end that a heading names, and the heading without that word, by which two ends are paired.
pub fn end_of_trip(heading: &str) -> (Option<End>, String) {
    let (key, words) = (heading_key(heading), words(heading));
    let marks = |lists: [(End, &'static str); 2]| {
        (lists.into_iter()).flat_map(|(end, list)| list.split(' ').map(move |mark| (end, mark)))
    };
    let alone = |(end, mark): (End, &str)| {
        let at = words.iter().position(|word| word == mark)?;
        Some((end, words[..at].concat() + &words[at + 1..].concat()))
    };
    let inside =
        |(end, mark): (End, &str)| key.contains(mark).then(|| (end, key.replacen(mark, "", 1)));
    let in_front = |(end, mark): (End, &str)| {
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
    let found = (marks(LONG_MARKS).find_map(alone))
        .or_else(|| marks(LONG_MARKS).find_map(inside))
        .or_else(|| marks(SHORT_MARKS).find_map(|mark| alone(mark).or_else(|| in_front(mark))))
        .or_else(|| {
            [(Origin, '1'), (Destination, '2')]
                .into_iter()
                .find_map(numbered)
        });
    found.map_or((None, key), |(end, rest)| (Some(end), rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn published_headings_are_understood() {
        for (name, headings) in [
            (
                "origin",
                "PULocationID|origin_department|desde|Council District (Start)",
            ),
            (
                "destination",
                "dolocationid|Dropoff Community Area|place_of_work|end_stop_id|destination_department|to_department",
            ),
            ("start", "tpep_pickup_datetime|started_at"),
            ("end", "Trip End Timestamp|stoptime|completed_on"),
            ("origin-lat", "Pickup Centroid Latitude"),
            ("destination-lon", "End_Lon"),
            ("hour", "start_hour"),
            ("month", "pickup_month"),
            ("week", "week_beginning"),
            ("duration", "tripduration"),
            ("seconds", "Trip Seconds"),
            ("hours", "duration (h)"),
            ("miles", "Trip Miles"),
            (
                "trips",
                "N_workers|Trips per day|pickups|avg_num_rides|7-day trips",
            ),
            (
                "",
                "traffic|trip_distance|Trips Pooled|trip_number|deadhead_miles|passenger_count|Trip Total|department|resource",
            ),
        ] {
            for heading in headings.split('|') {
                assert_eq!(role(heading, None), name.parse().ok(), "{heading}");
            }
        }
    }

    #[test]
    fn a_heading_may_count_its_periods() {
        for (heading, hours) in [
            ("trips_30_day", Some(720.0)),
            ("rides (2 weeks)", Some(336.0)),
            ("trips_3h", Some(3.0)),
            ("trips_per_hour_over_30_days", Some(1.0)),
            ("trips_2024", None),
        ] {
            assert_eq!(hours_per_count(heading), hours, "{heading}");
        }
    }
}
