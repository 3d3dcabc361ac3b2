//! Works out which hours a file covers, so that its counts can become trips an hour.

use std::collections::{BTreeMap, BTreeSet};

use super::filter::Filter;
use super::time::{date_text, weekday};

/// A date with less than this share of a typical day's rows comes from a wrong clock, or is the
/// few minutes that spill over from the month before.
const STRAY_SHARE: f64 = 0.02;
/// With so few rows on a typical day, a day without any is chance and not a gap in the file.
const SPARSE_ROWS: u64 = 3;
/// The longest run of empty days that chance explains.
const SPARSE_GAP_DAYS: i64 = 60;

/// Rows by day and hour, before any filter. Rows without a date share one day.
#[derive(Debug, Default)]
pub struct Calendar {
    rows: BTreeMap<Option<i64>, [u64; 24]>,
}

/// A set of whole hours, each as its day and its hour of the day.
#[derive(Clone, Debug, Default)]
pub struct Period(BTreeSet<(Option<i64>, usize)>);

impl Calendar {
    /// A row with a date and no time stands for the whole day.
    pub fn add(&mut self, day: Option<i64>, hour: Option<usize>) {
        let hours = self.rows.entry(day).or_default();
        match hour {
            Some(hour) => hours[hour] += 1,
            None => hours.iter_mut().for_each(|rows| *rows += 1),
        }
    }

    /// From the first row to the last: every real day, and on it every hour of the day that occurs
    /// anywhere in the file. A file cut to mornings or to weekdays thus covers only those.
    pub fn period(&self, filter: &Filter) -> Period {
        let days = self.real_days();
        let occurs = |hour: &usize| days.iter().any(|day| self.rows[day][*hour] > 0);
        let hours: Vec<_> = (0..24).filter(occurs).collect();
        let busy = |&(day, hour): &(Option<i64>, usize)| {
            self.rows.get(&day).is_some_and(|rows| rows[hour] > 0)
        };
        let slots: Vec<_> = (self.with_empty_days(&days).into_iter())
            .flat_map(|day| hours.iter().map(move |&hour| (day, hour)))
            .collect();
        let first = slots.iter().position(busy).unwrap_or(0);
        let end = slots.iter().rposition(busy).map_or(0, |last| last + 1);
        let kept = |&(day, hour): &(Option<i64>, usize)| {
            filter.keeps_hour(hour) && day.is_none_or(|day| filter.keeps_weekday(weekday(day)))
        };
        Period(slots[first..end].iter().copied().filter(kept).collect())
    }

    /// The dates that do not count towards the period.
    pub fn stray_dates(&self) -> Vec<String> {
        let real = self.real_days();
        let stray = self.rows.keys().filter(|day| !real.contains(day));
        stray.flatten().map(|&day| date_text(day)).collect()
    }

    fn real_days(&self) -> BTreeSet<Option<i64>> {
        let least = STRAY_SHARE * self.typical_rows() as f64;
        (self
            .rows
            .iter()
            .filter(|(_, hours)| hours.iter().sum::<u64>() as f64 >= least))
        .map(|(&day, _)| day)
        .collect()
    }

    /// The size of the day that the median row lies in, which stray dates cannot move.
    fn typical_rows(&self) -> u64 {
        let mut sizes: Vec<u64> = self.rows.values().map(|hours| hours.iter().sum()).collect();
        sizes.sort_unstable();
        let half = sizes.iter().sum::<u64>() / 2;
        let mut seen = 0;
        let past_half = |size: &u64| {
            seen += size;
            seen > half
        };
        sizes.into_iter().find(past_half).unwrap_or(0)
    }

    fn with_empty_days(&self, days: &BTreeSet<Option<i64>>) -> BTreeSet<Option<i64>> {
        let mut all = days.clone();
        // A handful of dates is no evidence of a thin sample.
        if self.typical_rows() <= SPARSE_ROWS && days.len() as i64 > SPARSE_GAP_DAYS / 2 {
            let dates: Vec<_> = days.iter().flatten().copied().collect();
            for pair in dates
                .windows(2)
                .filter(|pair| pair[1] - pair[0] <= SPARSE_GAP_DAYS)
            {
                all.extend((pair[0]..pair[1]).map(Some));
            }
        }
        all
    }
}

impl Period {
    pub fn hours(&self) -> usize {
        self.0.len()
    }

    pub fn days(&self) -> usize {
        self.0
            .iter()
            .map(|slot| slot.0)
            .collect::<BTreeSet<_>>()
            .len()
    }

    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The first and last date.
    pub fn span(&self) -> Option<(String, String)> {
        Some((date_text(self.0.first()?.0?), date_text(self.0.last()?.0?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 1 January 2024, a Monday.
    const MONDAY: i64 = 19_723;

    fn calendar(days: impl Iterator<Item = i64>, hours: &[usize], rows: usize) -> Calendar {
        let mut calendar = Calendar::default();
        for day in days {
            for &hour in hours {
                (0..rows).for_each(|_| calendar.add(Some(MONDAY + day), Some(hour)));
            }
        }
        calendar
    }

    #[test]
    fn a_wrong_clock_does_not_lengthen_the_month() {
        let mut january = calendar(0..31, &Vec::from_iter(0..24), 10);
        january.add(Some(MONDAY - 5000), Some(3));
        january.add(Some(MONDAY - 1), Some(23));
        assert_eq!(january.period(&Filter::default()).hours(), 744);
        assert_eq!(january.stray_dates(), ["2010-04-24", "2023-12-31"]);
        let mornings = Filter {
            hours: "7-10".parse().ok(),
            days: "mon-fri".parse().ok(),
        };
        assert_eq!(january.period(&mornings).hours(), 23 * 3);
    }

    #[test]
    fn a_file_cut_to_monday_mornings_covers_only_those() {
        let mondays = calendar((0..28).step_by(7), &[8, 9], 50);
        assert_eq!(mondays.period(&Filter::default()).hours(), 8);
    }

    #[test]
    fn days_that_a_thin_sample_misses_still_count() {
        let sample = calendar((0..=100).step_by(2), &[8], 1);
        assert_eq!(sample.period(&Filter::default()).days(), 101);
    }
}
