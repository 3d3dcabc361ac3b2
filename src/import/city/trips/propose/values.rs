//! Holds what the headings suggest against what the columns hold.

use super::Proposer;
use crate::formats::number::median;
use crate::formats::units::heading_key;
use crate::import::city::keys::{has_part, has_word, is_in};
use crate::import::city::time::{
    DateOrder, Moment, SECONDS_A_DAY, is_afternoon, month_named, month_of_year, read_band,
    read_moment, weekday_named,
};
use crate::import::city::trips::cell::Cells;
use crate::import::city::trips::description::Clock;
use crate::import::city::trips::points::ends_of;
use crate::import::city::trips::role::{End, Role};
use crate::import::city::trips::sample::Sample;
use itertools::Itertools;

/// Headings with these words date the file, and not its trips.
const OF_THE_FILE: &str = "updat modif edit extract export load publish birth expir";
/// A number is taken for a time only under a heading with one of these.
const OF_TIME: &str = "date time day stamp epoch";
/// Under these headings a bare `7-10` is a band of hours. Under others it could be ages or fares.
const OF_A_BAND: &str =
    "time period timeperiod timeband slot timeslot interval hours timeofday daypart";
const OF_THE_CITY: &str = "local eastern central mountain pacific america europe asia australia africa est edt cst cdt pst pdt cet cest";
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
    pub fn has_times_of_day(&self, column: usize) -> bool {
        (self.filled(column)).any(|text| moment(text).is_some_and(|moment| moment.second > Some(0)))
    }

    /// Such as `07:00-10:00`.
    fn has_bands(&self, column: usize, key: &str) -> bool {
        let is_named = is_in(OF_A_BAND, key);
        self.mostly(column, |text| {
            (is_named || text.matches(':').count() >= 2) && read_band(text).is_some()
        })
    }

    /// Whether all its times are dates or lie on a quarter of an hour, as those of counts do.
    pub fn has_only_round_times(&self, column: usize) -> bool {
        let mut seconds = self.filled(column).filter_map(|text| moment(text)?.second);
        seconds.all(|second| second % 900 == 0)
    }

    /// Row by row, how far the two columns' times of day are apart, the shorter way round the clock.
    fn seconds_apart(&self, a: usize, b: usize) -> impl Iterator<Item = i64> {
        let second = |row: &dyn Cells, column| moment(&row.cell(column).to_text())?.second;
        let apart = self
            .rows()
            .filter_map(move |row| Some((second(row, a)? - second(row, b)?).abs()));
        apart.map(|it| it.min(SECONDS_A_DAY - it))
    }

    /// Whether its times are given to the second.
    pub fn has_seconds(&self, column: usize) -> bool {
        let seconds = self
            .filled(column)
            .filter_map(|text| Some(moment(text)?.second? % 60));
        seconds.unique().count() > 10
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
        let is_named = has_part(&self.headings[column], "polyline geometry route path");
        let is_encoded = |text: &str| text.len() > 12 && text.bytes().all(|byte| byte >= 63);
        let encoded =
            || is_named && self.mostly(column, |text| is_encoded(text) && ends_of(text).is_some());
        (self.has_points(column) || encoded()) && ends().any(|[first, last]| first != last)
    }
}

/// The role that the column's values bear out, given the one that its heading suggests.
pub fn checked(
    suggested: Option<Role>,
    sample: &Sample,
    column: usize,
    usual: Option<End>,
) -> Option<Role> {
    use Role::{Day, Duration, Hour, Month, Stamp, Week, Weekday, Year, Zone};
    let (key, is_text) = (
        heading_key(&sample.headings[column]),
        !sample.is_numeric(column),
    );
    let is_month = |text: &str| {
        month_of_year(text).is_some()
            || (!text.contains(char::is_numeric) && month_named(text).is_some())
    };
    let is_half_of_day = |text: &str| is_afternoon(&text.replace(['.', ' '], ""), false).is_some();
    let within = |least, most| sample.has_numbers_within(column, least, most);
    match suggested {
        Some(Hour | Weekday | Day) if sample.has_dates(column) => Some(Role::START),
        None | Some(Stamp(End::Origin)) if is_text && sample.has_bands(column, &key) => Some(Hour),
        None if sample.share(column, is_half_of_day) == 1.0 => Some(Role::HalfOfDay),
        None if is_text && sample.has_routes(column) => Some(Role::Route),
        None if is_text && sample.has_points(column) => usual.map(Role::Point),
        Some(Day) if sample.has_weekday_names(column) => Some(Weekday),
        Some(Day) => suggested.filter(|_| !is_text),
        Some(Week) => suggested.filter(|_| sample.has_dates(column)),
        Some(Month) => suggested.filter(|_| {
            sample.has_dates(column) || sample.mostly(column, is_month) || within(1.0, 12.0)
        }),
        Some(Year) => suggested.filter(|_| within(0.0, 2700.0)),
        // Such as a bare `start`, which can head zones or times.
        Some(Zone(end))
            if (is_text || (is_in("start begin end", &key) && within(1e9, 4e12)))
                && sample.has_times(column) =>
        {
            Some(Stamp(end))
        }
        Some(Stamp(_)) if sample.filled(column).next().is_none() => None,
        // Such as 73000, which a spreadsheet would take for a day in 2099.
        Some(Stamp(End::Origin))
            if key.ends_with("time") && !key.contains("date") && within(0.0, 240_000.0) =>
        {
            Some(Role::TimeOfDay)
        }
        Some(Stamp(end)) if !sample.has_times(column) => {
            (end == End::Origin).then_some(Role::TimeOfDay)
        }
        Some(Duration(None)) if is_text && sample.has_times(column) => Some(Role::HOURS),
        _ => suggested,
    }
}

impl Proposer<'_> {
    /// For guessed and named columns alike: the end of a trip may be written as a point.
    pub(super) fn find_points(&mut self) {
        for (column, role) in self.roles.iter_mut().enumerate() {
            if let Some(Role::Zone(end) | Role::Lon(end) | Role::Lat(end)) = *role
                && self.sample.has_points(column)
            {
                *role = Some(Role::Point(end));
            }
        }
    }

    /// Where the known headings give no date or no time of day, a column that holds them does.
    /// Passed over, they would leave a month's trips in one hour. The end serves if nothing else does.
    pub(super) fn find_start(&mut self) {
        let (sample, is_table) = (self.sample, self.has(Role::Trips));
        for column in [self.with(None), self.with(Some(Role::END))].concat() {
            let heading = &sample.headings[column];
            let is_constant = !sample.varies(column) && (sample.is_whole_file() || !is_table);
            if has_part(heading, OF_THE_FILE)
                || (sample.is_numeric(column) && !has_part(heading, OF_TIME))
                || (is_constant && !has_part(heading, "date time"))
            {
                continue;
            }
            let starts = self.with(Some(Role::START));
            let has_dates = starts.iter().any(|&at| sample.has_dates(at))
                || (self.has(Role::Month) && self.has(Role::Day));
            let has_hours =
                starts.iter().any(|&at| sample.has_times_of_day(at)) || self.has(Role::Hour);
            // A bare 0:12:30 is as likely a duration.
            let is_late =
                |text: &str| moment(text).is_some_and(|at| at.second >= Some(LONGER_THAN_A_TRIP));
            let is_clock = !has_part(heading, "travel triptime ride wait")
                && (has_part(heading, OF_TIME) || sample.mostly(column, is_late));
            let gives_dates = sample.has_dates(column);
            let gives_hours = sample.has_times_of_day(column) && (gives_dates || is_clock);
            if sample.has_times(column)
                && !(is_constant && is_table)
                && ((gives_dates && !has_dates) || (gives_hours && !has_hours))
            {
                self.roles[column] = Some(Role::START);
            } else if !has_dates
                && !self.has(Role::Weekday)
                && has_part(heading, "day")
                && sample.has_weekday_names(column)
            {
                self.roles[column] = Some(Role::Weekday);
            }
        }
    }

    /// A timestamp goes before a column of hours, which may yet be the one on the city's clock.
    fn doubt_hour_beside(&mut self, start: usize) {
        let (sample, Some(&hour)) = (self.sample, self.with(Some(Role::Hour)).first()) else {
            return;
        };
        let differs = |row: &dyn Cells| {
            let own = moment(&row.cell(start).to_text())?.second? / 3600;
            Some(own != row.number(hour)? as i64 % 24)
        };
        if 2 * sample
            .rows()
            .filter(|&row| differs(row) == Some(true))
            .count()
            > sample.len()
        {
            self.doubt(
                format!(
                    "{} and {} give two hours that differ, and the first was taken",
                    sample.heading(start),
                    sample.heading(hour)
                ),
                "if it is in UTC, give --clock utc and --time-zone; if it is right, --column hour=",
            );
        }
    }

    /// Of several columns that each give the time of day, keeps one, and says whose clock it is on.
    pub(super) fn choose_clock(&mut self) -> Option<Clock> {
        let sample = self.sample;
        let clock = |column: usize| match &sample.headings[column] {
            heading if has_word(heading, "utc gmt") || heading_key(heading).ends_with("utc") => {
                Some(Clock::Utc)
            }
            heading => has_word(heading, OF_THE_CITY).then_some(Clock::City),
        };
        // The same moment on another clock is a start too, whatever its heading.
        if let Some(start) = self
            .with(Some(Role::START))
            .into_iter()
            .find(|&it| sample.has_times_of_day(it))
        {
            for column in self.with(None) {
                let apart = sample.seconds_apart(start, column).all_equal_value();
                if sample.has_times_of_day(column)
                    && apart.is_ok_and(|it| it != 0 && it % 1800 == 0)
                    && !has_part(&sample.headings[column], OF_THE_FILE)
                {
                    self.roles[column] = Some(Role::START);
                }
            }
            self.doubt_hour_beside(start);
        }
        let mut chosen_clock = None;
        for role in [Role::END, Role::START] {
            let mut columns = self.with(Some(role));
            chosen_clock = columns.iter().find_map(|&column| clock(column));
            columns.retain(|&column| sample.has_times_of_day(column));
            columns.sort_by_key(|&column| {
                (
                    clock(column) != Some(Clock::City),
                    clock(column) == Some(Clock::Utc),
                )
            });
            let Some((&chosen, others)) = columns.split_first() else {
                continue;
            };
            chosen_clock = clock(chosen);
            for &other in others {
                self.roles[other] = None;
                // The two may be a trip's request and its start, but those are not hours apart.
                let apart = median(sample.seconds_apart(chosen, other).map(|it| it as f64));
                if role == Role::START && apart >= Some(1800.0) && clock(chosen) == clock(other) {
                    let (chosen, other) = (sample.heading(chosen), sample.heading(other));
                    self.doubt(
                        format!("{chosen} and {other} give two starts that differ by hours, and the first was taken"),
                        "name the one on the city's clock with --column start=HEADING",
                    );
                }
                // A date that only the other column has is still needed.
                if sample.has_dates(other)
                    && !self.with(Some(role)).iter().any(|&at| sample.has_dates(at))
                {
                    self.roles[other] = Some(role);
                }
            }
        }
        chosen_clock
    }
}
