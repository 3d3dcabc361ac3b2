//! Corrects what headings suggest by what the columns hold.

use super::heading::{End, Meaning};
use super::points::ends_of;
use super::sample::Sample;
use crate::formats::units::{KM_PER_MILE, heading_key};
use crate::import::city::time::{
    DateOrder, Moment, is_afternoon, month_named, month_of_year, read_band, read_moment,
    weekday_named,
};

/// Headings with these words date the file, and not its trips.
const OF_THE_FILE: [&str; 9] = [
    "updat", "modif", "edit", "extract", "export", "load", "publish", "birth", "expir",
];
/// A number is taken for a time only under a heading with one of these.
const OF_TIME: [&str; 5] = ["date", "time", "day", "stamp", "epoch"];
/// Under these headings a bare `7-10` is a band of hours. Under others it could be ages or fares.
const OF_A_BAND: &str =
    "time period timeperiod timeband slot timeslot interval hours timeofday daypart";
/// No city trip takes this many seconds, so such a figure is a time of day.
const LONGER_THAN_A_TRIP: i64 = 4 * 3600;

fn moment(text: &str) -> Option<Moment> {
    read_moment(text, DateOrder::Mdy).or_else(|| read_moment(text, DateOrder::Dmy))
}

impl Sample {
    fn mostly(&self, column: usize, passes: impl Fn(&str) -> bool) -> bool {
        self.share(column, passes) > 0.5
    }

    fn has_times(&self, column: usize) -> bool {
        self.mostly(column, |text| moment(text).is_some())
    }

    pub fn has_dates(&self, column: usize) -> bool {
        self.mostly(column, |text| {
            moment(text).is_some_and(|moment| moment.day.is_some())
        })
    }

    /// Dates alone often come with a time of midnight.
    fn has_times_of_day(&self, column: usize) -> bool {
        (self.filled(column)).any(|text| moment(text).is_some_and(|moment| moment.second > Some(0)))
    }

    /// Such as `07:00-10:00`.
    fn has_bands(&self, column: usize, key: &str) -> bool {
        let is_named = OF_A_BAND.split(' ').any(|word| word == key);
        self.mostly(column, |text| {
            (is_named || text.matches(':').count() >= 2) && read_band(text).is_some()
        })
    }

    /// Whether all its times are dates or lie on a quarter of an hour, as those of counts do.
    pub fn has_only_round_times(&self, column: usize) -> bool {
        let mut seconds = self.filled(column).filter_map(|text| moment(text)?.second);
        seconds.all(|second| second % 900 == 0)
    }

    pub fn has_weekday_names(&self, column: usize) -> bool {
        self.mostly(column, |text| weekday_named(text).is_some())
    }

    fn has_numbers_within(&self, column: usize, least: f64, most: f64) -> bool {
        let fits = |number: f64| (least..=most).contains(&number) && number.fract() == 0.0;
        self.is_numeric(column) && self.numbers(column).all(fits)
    }

    /// Addresses hold two numbers too, but seldom with decimals, and never without words.
    fn has_points(&self, column: usize) -> bool {
        let is_point = |text: &str| {
            let start = text.trim_start_matches(['(', '[', '-', ' ']);
            let is_bare = start.starts_with(|letter: char| letter.is_ascii_digit())
                && !text.contains(char::is_alphabetic)
                && text.matches('.').count() >= 2
                && text.contains([',', ' ', ';']);
            let marks = ["POINT", "Point", "LINESTRING", "LineString"];
            (is_bare || text.starts_with("[{") || marks.iter().any(|mark| text.contains(mark)))
                && ends_of(text).is_some()
        };
        // Short coordinates, as in `[9.05, 50.1]`, can pass for the parts of a date.
        let is_bracketed = self.mostly(column, |text| text.ends_with([']', ')']));
        !self.is_numeric(column)
            && (is_bracketed || !self.has_times(column))
            && self.mostly(column, is_point)
    }

    fn has_routes(&self, column: usize) -> bool {
        let ends = || self.filled(column).filter_map(ends_of);
        let key = heading_key(&self.headings[column]);
        let is_named = ["polyline", "geometry", "route", "path"]
            .iter()
            .any(|word| key.contains(word));
        let is_encoded = |text: &str| text.len() > 12 && text.bytes().all(|byte| byte >= 63);
        let encoded =
            || is_named && self.mostly(column, |text| is_encoded(text) && ends_of(text).is_some());
        (self.has_points(column) || encoded()) && ends().any(|[first, last]| first != last)
    }
}

pub fn correct(meanings: &mut [Meaning], sample: &Sample) {
    let keys: Vec<_> = sample
        .headings
        .iter()
        .map(|text| heading_key(text))
        .collect();
    // New York's files give miles and seconds without saying so.
    let new_york =
        (keys.iter()).any(|key| key == "pulocationid" || key.ends_with("peppickupdatetime"));
    let is_month = |text: &str| {
        let is_word = !text.contains(|letter: char| letter.is_ascii_digit());
        month_of_year(text).is_some() || (is_word && month_named(text).is_some())
    };
    let is_half_of_day = |text: &str| is_afternoon(&text.replace(['.', ' '], ""), false).is_some();
    for (column, meaning) in meanings.iter_mut().enumerate() {
        let is_text = !sample.is_numeric(column);
        *meaning = match (&*meaning, keys[column].as_str()) {
            (_, "tripdistance") if new_york => Meaning::Distance(Some(KM_PER_MILE)),
            (_, "triptime") if new_york => Meaning::Duration(Some(1.0 / 3600.0)),
            (Meaning::Hour | Meaning::Weekday | Meaning::DayOfMonth, _)
                if sample.has_dates(column) =>
            {
                Meaning::Time(End::Origin)
            }
            (Meaning::Unknown | Meaning::Time(End::Origin), key)
                if is_text && sample.has_bands(column, key) =>
            {
                Meaning::Hour
            }
            (Meaning::Unknown, _) if sample.share(column, is_half_of_day) == 1.0 => {
                Meaning::HalfOfDay
            }
            (Meaning::DayOfMonth, _) if sample.has_weekday_names(column) => Meaning::Weekday,
            (Meaning::DayOfMonth, _) if is_text => Meaning::Unknown,
            (Meaning::Week, _) if !sample.has_dates(column) => Meaning::Unknown,
            (Meaning::Month, _) if sample.has_dates(column) || sample.mostly(column, is_month) => {
                continue;
            }
            (Meaning::Month, _) if !sample.has_numbers_within(column, 1.0, 12.0) => {
                Meaning::Unknown
            }
            (Meaning::Year, _) if !sample.has_numbers_within(column, 0.0, 2700.0) => {
                Meaning::Unknown
            }
            // Such as a bare `start`, which can head zones or times.
            (Meaning::Zone(Some(end), _), key)
                if (is_text
                    || (matches!(key, "start" | "begin" | "end")
                        && sample.has_numbers_within(column, 1e9, 4e12)))
                    && sample.has_times(column) =>
            {
                Meaning::Time(*end)
            }
            (Meaning::Time(_), _) if sample.filled(column).next().is_none() => Meaning::Unknown,
            // Such as 73000, which a spreadsheet would take for a day in 2099.
            (Meaning::Time(End::Origin), key)
                if key.ends_with("time")
                    && !key.contains("date")
                    && sample.has_numbers_within(column, 0.0, 240_000.0) =>
            {
                Meaning::UnreadTime
            }
            (Meaning::Time(End::Origin), _) if !sample.has_times(column) => Meaning::UnreadTime,
            (Meaning::Time(_), _) if !sample.has_times(column) => Meaning::Unknown,
            (Meaning::Duration(None), _) if is_text && sample.has_times(column) => {
                Meaning::Duration(Some(1.0))
            }
            // A record's `trip` is its number, not a count.
            (Meaning::Trips, "trip") => Meaning::Unknown,
            (Meaning::Unknown, _) if is_text && sample.has_routes(column) => Meaning::Route,
            (Meaning::Unknown, _) if is_text && sample.has_points(column) => Meaning::Point(None),
            _ => continue,
        };
    }
}

/// For guessed and named columns alike: the end of a trip may be written as a point.
pub fn find_points(meanings: &mut [Meaning], sample: &Sample) {
    for (column, meaning) in meanings.iter_mut().enumerate() {
        if let Meaning::Zone(end, _) | Meaning::East(end) | Meaning::North(end) = *meaning
            && sample.has_points(column)
        {
            *meaning = Meaning::Point(end);
        }
    }
}

/// Where the known headings give no date or no time of day, a column that holds them does.
/// Passed over, they would leave a month's trips in one hour.
pub fn find_start(meanings: &mut [Meaning], sample: &Sample) {
    let holds = |meanings: &[Meaning], test: fn(&Sample, usize) -> bool| {
        (0..meanings.len()).any(|at| meanings[at] == Meaning::Time(End::Origin) && test(sample, at))
    };
    let has = |meanings: &[Meaning], any: &[Meaning]| any.iter().any(|own| meanings.contains(own));
    let is_table = meanings.contains(&Meaning::Trips);
    // The end of a trip serves where nothing else does.
    for spare in [Meaning::Unknown, Meaning::Time(End::Destination)] {
        for column in 0..meanings.len() {
            let key = heading_key(&sample.headings[column]);
            let has_word = |words: &[&str]| words.iter().any(|word| key.contains(word));
            let is_constant = !sample.varies(column) && (sample.is_whole_file() || !is_table);
            if meanings[column] != spare
                || has_word(&OF_THE_FILE)
                || (sample.is_numeric(column) && !has_word(&OF_TIME))
                || (is_constant && !has_word(&OF_TIME[..2]))
            {
                continue;
            }
            let in_parts =
                has(meanings, &[Meaning::Month]) && has(meanings, &[Meaning::DayOfMonth]);
            let lacks_dates = !holds(meanings, Sample::has_dates) && !in_parts;
            let lacks_hours =
                !holds(meanings, Sample::has_times_of_day) && !has(meanings, &[Meaning::Hour]);
            // A bare 0:12:30 is as likely a duration.
            let is_late =
                |text: &str| moment(text).is_some_and(|at| at.second >= Some(LONGER_THAN_A_TRIP));
            let gives_hours = || {
                sample.has_times_of_day(column)
                    && (sample.has_dates(column)
                        || has_word(&OF_TIME)
                        || sample.mostly(column, is_late))
            };
            let is_length =
                has_word(&["travel", "triptime", "ride", "wait"]) && !sample.has_dates(column);
            if sample.has_times(column)
                && !(is_constant && is_table)
                && ((lacks_dates && sample.has_dates(column))
                    || (lacks_hours && gives_hours() && !is_length))
            {
                meanings[column] = Meaning::Time(End::Origin);
            } else if lacks_dates
                && !has(meanings, &[Meaning::Weekday])
                && key.contains("day")
                && sample.has_weekday_names(column)
            {
                meanings[column] = Meaning::Weekday;
            }
        }
    }
}
