//! Counts a file's rows by day and hour, and works out from them which hours it covers.

use std::collections::{BTreeMap, BTreeSet};

use super::moment::{SECONDS_A_DAY, date_text, month_around};

/// A date with less than this share of a typical day's rows comes from a wrong clock, or is the
/// few minutes that spill over from the month before. So it is with the hours of an extract.
const STRAY_SHARE: f64 = 0.02;
/// The same for a date that lies far from all others.
const FAR_STRAY_SHARE: f64 = 0.1;
/// With so few rows on a typical day or hour, one without any is chance and not a gap in the file.
const SPARSE_ROWS: u64 = 3;
/// An hour that has at least so many rows on every other day is missing from a day without any.
const NEVER_NONE_ROWS: u64 = 12;
/// The longest run of empty days that chance explains.
const SPARSE_GAP_DAYS: i64 = 60;
/// A file with trips in this many hours of the day is not cut to some of them.
const MOST_OF_THE_DAY: usize = 16;
/// Each hour is watched in this many steps, for an extract that starts or ends within it.
const STEPS: u32 = 12;
/// So many rows leave so many steps at an hour's edge empty by chance once in 5,000 times.
const DENSE_ROWS: u64 = 30;
const FEWEST_EMPTY_STEPS: u32 = 3;

/// Days since 1970. Rows without a date share the day `None`.
type Day = Option<i64>;

/// Hours, each as its day and its hour of the day, with the share of it that is covered.
pub type HourSet = BTreeMap<(Day, usize), f64>;

/// The days that a row's date stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Span {
    #[default]
    Day,
    Week,
    Month,
    /// Those of its month that fall on its weekday.
    WeekdaysOfMonth,
}

impl Span {
    pub fn days(self, day: i64) -> impl Iterator<Item = i64> {
        match self {
            Self::Day => (day..day + 1).step_by(1),
            Self::Week => (day..day + 7).step_by(1),
            Self::Month => month_around(day).step_by(1),
            Self::WeekdaysOfMonth => (day..month_around(day).end).step_by(7),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Count {
    rows: u64,
    trips: f64,
}

/// All rows with a time, before any filter.
#[derive(Debug, Default)]
pub struct Calendar {
    counts: BTreeMap<Day, [Count; 24]>,
    /// For each hour of the day, a bit for each of its steps in which a row starts.
    steps: [u16; 24],
    /// The earliest and the latest start, in seconds.
    range: Option<(i64, i64)>,
}

impl Calendar {
    /// A row with a date and no time stands for the whole day.
    pub fn add(&mut self, day: Day, second: Option<i64>, trips: f64) {
        let hours = self
            .counts
            .entry(day)
            .or_insert_with(|| [Count::default(); 24]);
        let Some(second) = second else {
            for count in hours {
                (count.rows, count.trips) = (count.rows + 1, count.trips + trips / 24.0);
            }
            return;
        };
        let hour = (second / 3600) as usize;
        hours[hour].rows += 1;
        hours[hour].trips += trips;
        self.steps[hour] |= 1 << (second % 3600 * i64::from(STEPS) / 3600);
        let at = day.unwrap_or(0) * SECONDS_A_DAY + second;
        let (first, last) = self.range.unwrap_or((at, at));
        self.range = Some((first.min(at), last.max(at)));
    }

    pub fn trips_in(&self, &(day, hour): &(Day, usize)) -> f64 {
        self.counts.get(&day).map_or(0.0, |hours| hours[hour].trips)
    }

    pub fn trips(&self) -> f64 {
        self.counts
            .values()
            .flatten()
            .map(|count| count.trips)
            .sum()
    }

    /// Whether all of one's rows start before all of the other's.
    pub fn is_before_or_after(&self, other: &Self) -> bool {
        (self.range.zip(other.range)).is_some_and(|(a, b)| a.1 < b.0 || b.1 < a.0)
    }

    /// From the first row to the last: every real day, and on it every hour of the day that occurs
    /// anywhere in the file. A file cut to mornings or to weekdays thus covers only those.
    /// `is_records` says that a row is one trip, so that rows can be few by chance.
    pub fn hours(&self, span: Span, is_records: bool) -> HourSet {
        let days = self.real_days();
        let rows_at = |hour: usize| days.iter().map(|day| self.counts[day][hour].rows).sum();
        let rows: [u64; 24] = std::array::from_fn(rows_at);
        let shares = match is_records {
            true => self.shares_of_hours(&rows),
            false => rows.map(|rows| f64::from(rows > 0)),
        };
        let on = |day: Day| {
            (0..24)
                .filter(|&hour| shares[hour] > 0.0)
                .map(move |hour| (day, hour))
        };
        let with_share = |slot: (Day, usize)| (slot, shares[slot.1]);
        if span != Span::Day {
            let days = days.iter().flatten().flat_map(|&day| span.days(day));
            return days.map(Some).flat_map(on).map(with_share).collect();
        }
        let slots: Vec<_> = self
            .with_empty_days(&days)
            .into_iter()
            .flat_map(on)
            .collect();
        let busy = |&(day, hour): &(Day, usize)| {
            self.counts
                .get(&day)
                .is_some_and(|hours| hours[hour].rows > 0)
        };
        let first = slots.iter().position(busy).unwrap_or(0);
        let end = slots.iter().rposition(busy).map_or(0, |last| last + 1);
        let is_never_thin: [bool; 24] = std::array::from_fn(|hour| {
            let rows = days.iter().map(|day| self.counts[day][hour].rows);
            is_records && rows.filter(|&rows| rows > 0).min() >= Some(NEVER_NONE_ROWS)
        });
        let is_no_gap = |slot: &(Day, usize)| busy(slot) || !is_never_thin[slot.1];
        slots[first..end]
            .iter()
            .copied()
            .filter(is_no_gap)
            .map(with_share)
            .collect()
    }

    /// How much of each hour of the day the records cover.
    fn shares_of_hours(&self, rows: &[u64; 24]) -> [f64; 24] {
        let around = |hour: usize, step: usize| (1..24).map(move |away| (hour + away * step) % 24);
        let (later, earlier) = (1, 23);
        if rows.iter().filter(|&&rows| rows > 0).count() >= MOST_OF_THE_DAY {
            let is_thin = |hour, step| {
                let next = around(hour, step)
                    .map(|hour| rows[hour])
                    .find(|&rows| rows > 0);
                next.is_some_and(|rows| rows <= SPARSE_ROWS)
            };
            let is_covered =
                |hour| rows[hour] > 0 || (is_thin(hour, earlier) && is_thin(hour, later));
            return std::array::from_fn(|hour| f64::from(is_covered(hour)));
        }
        let least = STRAY_SHARE * typical(rows.to_vec()) as f64;
        let is_real = |hour: usize| rows[hour] > 0 && rows[hour] as f64 >= least;
        // Times that are rounded, or bunched in every hour, say nothing of where an extract starts.
        let are_exact = self
            .steps
            .iter()
            .fold(0, |all, steps| all | steps)
            .count_ones()
            == STEPS;
        std::array::from_fn(|hour| {
            let steps = self.steps[hour];
            let edges = [
                (earlier, steps.trailing_zeros()),
                (later, steps.leading_zeros() - (u16::BITS - STEPS)),
            ];
            let is_cut = |&&(step, empty): &&(usize, u32)| {
                let is_evident =
                    are_exact && rows[hour] >= DENSE_ROWS && empty >= FEWEST_EMPTY_STEPS;
                is_evident && !is_real((hour + step) % 24)
            };
            let cut: u32 = edges.iter().filter(is_cut).map(|edge| edge.1).sum();
            f64::from(is_real(hour)) * f64::from(STEPS - cut) / f64::from(STEPS)
        })
    }

    /// The dates that do not count towards the time covered.
    pub fn stray_dates(&self) -> Vec<String> {
        let real = self.real_days();
        let stray = self.counts.keys().filter(|day| !real.contains(day));
        stray.flatten().map(|&day| date_text(day)).collect()
    }

    /// Whether there are several dates, each the first of its month.
    pub fn has_only_firsts_of_months(&self) -> bool {
        let is_first = |day: &Day| day.is_some_and(|day| month_around(day).start == day);
        self.counts.len() > 1 && self.counts.keys().all(is_first)
    }

    /// Whether there are several dates, each a week after the last.
    pub fn has_only_one_weekday(&self) -> bool {
        let days: Vec<_> = self.counts.keys().flatten().collect();
        days.len() > 2 && days.windows(2).all(|pair| pair[1] - pair[0] == 7)
    }

    fn rows_on(&self, day: &Day) -> u64 {
        self.counts[day].iter().map(|count| count.rows).sum()
    }

    fn typical_rows(&self) -> u64 {
        typical(self.counts.keys().map(|day| self.rows_on(day)).collect())
    }

    fn real_days(&self) -> BTreeSet<Day> {
        let typical = self.typical_rows() as f64;
        let is_far = |day: i64| {
            let near = Some(day - SPARSE_GAP_DAYS)..=Some(day + SPARSE_GAP_DAYS);
            self.counts.range(near).nth(1).is_none()
        };
        let least = |day: &Day| match day.is_some_and(is_far) {
            true => FAR_STRAY_SHARE * typical,
            false => STRAY_SHARE * typical,
        };
        (self.counts.keys().copied())
            .filter(|day| self.rows_on(day) as f64 >= least(day))
            .collect()
    }

    fn with_empty_days(&self, days: &BTreeSet<Day>) -> BTreeSet<Day> {
        let mut all = days.clone();
        // A handful of dates is no evidence of a thin sample.
        if self.typical_rows() <= SPARSE_ROWS && days.len() as i64 > SPARSE_GAP_DAYS / 2 {
            let dates: Vec<_> = days.iter().flatten().copied().collect();
            for pair in (dates.windows(2)).filter(|pair| pair[1] - pair[0] <= SPARSE_GAP_DAYS) {
                all.extend((pair[0]..pair[1]).map(Some));
            }
        }
        all
    }
}

/// The size of the day or hour that the median row lies in, which strays cannot move.
fn typical(mut sizes: Vec<u64>) -> u64 {
    sizes.sort_unstable();
    let half = sizes.iter().sum::<u64>() / 2;
    let mut seen = 0;
    let past_half = |size: &u64| {
        seen += size;
        seen > half
    };
    sizes.into_iter().find(past_half).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    /// 1 January 2024, a Monday.
    const MONDAY: i64 = 19_723;

    /// A row every `gap` minutes.
    fn calendar(days: impl Iterator<Item = i64>, minutes: Range<i64>, gap: usize) -> Calendar {
        let mut calendar = Calendar::default();
        for day in days {
            for minute in minutes.clone().step_by(gap) {
                calendar.add(Some(MONDAY + day), Some(60 * minute), 1.0);
            }
        }
        calendar
    }

    fn hours(calendar: &Calendar) -> f64 {
        calendar.hours(Span::Day, true).values().sum()
    }

    #[test]
    fn a_wrong_clock_does_not_lengthen_the_month() {
        let mut january = calendar(0..31, 0..1440, 6);
        (0..10).for_each(|_| january.add(Some(MONDAY - 5000), Some(10_800), 1.0));
        january.add(Some(MONDAY - 1), Some(86_000), 1.0);
        assert_eq!(hours(&january), 744.0);
        assert_eq!(january.stray_dates(), ["2010-04-24", "2023-12-31"]);
    }

    #[test]
    fn an_extract_covers_only_the_time_that_it_was_cut_to() {
        assert_eq!(hours(&calendar((0..28).step_by(7), 480..600, 1)), 8.0);
        assert_eq!(hours(&calendar(0..5, 450..510, 2)), 5.0);
        let mut by_arrival = calendar(0..5, 420..600, 1);
        by_arrival.add(Some(MONDAY), Some(419 * 60), 1.0);
        assert_eq!(hours(&by_arrival), 15.0);
        let mut then_an_evening = calendar(0..3, 480..540, 2);
        (0..20)
            .for_each(|step| then_an_evening.add(Some(MONDAY + 3), Some(61_200 + 180 * step), 1.0));
        assert_eq!(hours(&then_an_evening), 4.0);
    }

    #[test]
    fn days_and_hours_that_a_thin_sample_misses_still_count() {
        assert_eq!(hours(&calendar((0..=100).step_by(2), 480..481, 1)), 101.0);
        assert_eq!(hours(&calendar(0..1, 0..1440, 77)), 24.0);
    }
}
