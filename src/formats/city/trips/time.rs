//! Dates and times as trip files write them.
//!
//! One pass over the bytes serves every spelling, since trying formats in turn is too slow for
//! tens of millions of rows.

use chrono::NaiveDate;

use super::source::Cell;

pub const UTC_NOTE: &str = "its times are in UTC, and so are the hours and days that were kept";
pub const SECONDS_A_DAY: i64 = 86_400;
const MONTHS: [&[u8; 3]; 12] = [
    b"jan", b"feb", b"mar", b"apr", b"may", b"jun", b"jul", b"aug", b"sep", b"oct", b"nov", b"dec",
];
/// Spreadsheets count days from 30 December 1899.
const SPREADSHEET_1970: f64 = 25_569.0;

/// How a date such as 03/04/2024 is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DateOrder {
    /// Month first
    Mdy,
    /// Day first
    Dmy,
}

/// A date, a time of day, or both. An offset from UTC is ignored: the local clock is what counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    /// Days since 1970.
    pub day: Option<i64>,
    /// Seconds since midnight.
    pub second: Option<i64>,
}

impl Moment {
    pub fn read(cell: Cell, order: DateOrder) -> Option<Self> {
        match cell {
            Cell::Time(seconds) => Self::at(seconds),
            Cell::Number(number) => Self::from_number(number),
            Cell::Text(text) => (Parts::of(text).and_then(|parts| parts.moment(order)))
                .or_else(|| Self::from_number(text.parse().ok()?)),
        }
    }

    fn at(seconds: i64) -> Option<Self> {
        (seconds.unsigned_abs() < 1 << 37).then(|| Self {
            day: Some(seconds.div_euclid(SECONDS_A_DAY)),
            second: Some(seconds.rem_euclid(SECONDS_A_DAY)),
        })
    }

    /// Since 1990 the ways of writing a time as one number differ in size.
    fn from_number(number: f64) -> Option<Self> {
        let whole = number as i64;
        let date = |digits: i64| day_number(digits / 10_000, digits / 100 % 100, digits % 100);
        match whole {
            32_000..80_000 => Self::at(((number - SPREADSHEET_1970) * 86_400.0).round() as i64),
            19_900_000..21_000_000 => Some(Self {
                day: Some(date(whole)?),
                second: None,
            }),
            600_000_000..4_000_000_000 => Self::at(whole),
            600_000_000_000..4_000_000_000_000 => Self::at(whole / 1000),
            19_900_000_000_000..21_000_000_000_000 => Some(Self {
                day: Some(date(whole / 1_000_000)?),
                second: Some(clock(whole / 10_000 % 100, whole / 100 % 100, whole % 100)?),
            }),
            _ => None,
        }
    }

    pub fn seconds_until(self, end: Self) -> Option<i64> {
        let on_the_clock = end.second? - self.second?;
        Some(match (self.day, end.day) {
            (Some(from), Some(to)) => (to - from) * SECONDS_A_DAY + on_the_clock,
            _ => on_the_clock.rem_euclid(SECONDS_A_DAY),
        })
    }
}

/// What one date says about the order of day and month in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrderClue {
    /// The year comes first, or the month is spelled out.
    NotNeeded,
    Proves(DateOrder),
    /// Dots are a European habit, and AM and PM an American one.
    Suggests(DateOrder),
    Nothing,
}

pub fn order_clue(text: &str) -> Option<OrderClue> {
    let Some(parts) = Parts::of(text).filter(Parts::ends_with_year) else {
        return Moment::read(Cell::Text(text), DateOrder::Mdy).map(|_| OrderClue::NotNeeded);
    };
    Some(
        match [DateOrder::Mdy, DateOrder::Dmy].map(|order| parts.moment(order).is_some()) {
            [false, false] => return None,
            [true, false] => OrderClue::Proves(DateOrder::Mdy),
            [false, true] => OrderClue::Proves(DateOrder::Dmy),
            _ if text.split(' ').next()?.contains('.') => OrderClue::Suggests(DateOrder::Dmy),
            _ if parts.afternoon.is_some() => OrderClue::Suggests(DateOrder::Mdy),
            _ => OrderClue::Nothing,
        },
    )
}

/// Whether a timestamp is marked as UTC, or is a count of seconds and so can be nothing else.
pub fn is_utc(text: &str) -> bool {
    let marked = ["Z", "UTC", "+00", "+00:00", "+0000"]
        .iter()
        .any(|mark| text.ends_with(mark));
    marked
        || (text
            .parse()
            .is_ok_and(|number: f64| (6e8..4e12).contains(&number)))
}

/// The numbers of a timestamp, split where the clock time begins.
#[derive(Default)]
struct Parts {
    date: [i64; 3],
    date_count: usize,
    clock: [i64; 3],
    clock_count: usize,
    month: Option<i64>,
    afternoon: Option<bool>,
}

impl Parts {
    fn of(text: &str) -> Option<Self> {
        let mut parts = Self::default();
        let mut rest = text.as_bytes();
        let mut in_clock = false;
        while let Some(first) = rest.first() {
            let run = |of: fn(&u8) -> bool| rest.iter().take_while(|byte| of(byte)).count();
            let (token, tail) = rest.split_at(
                run(u8::is_ascii_digit)
                    .max(run(u8::is_ascii_alphabetic))
                    .max(1),
            );
            if first.is_ascii_digit() {
                let before_colon = tail.first() == Some(&b':');
                parts.push_number(token, in_clock || (before_colon && parts.clock_count == 0))?;
                in_clock = before_colon && (1..3).contains(&parts.clock_count);
            } else if first.is_ascii_alphabetic() {
                parts.push_word(token);
            }
            rest = tail;
        }
        Some(parts)
    }

    fn push_number(&mut self, digits: &[u8], in_clock: bool) -> Option<()> {
        // What follows the clock is a fraction of a second or an offset.
        if !in_clock && self.clock_count > 0 {
            return Some(());
        }
        let digits = digits.iter().map(|digit| i64::from(digit - b'0'));
        let value = (digits.len() <= 4).then(|| digits.fold(0, |sum, digit| sum * 10 + digit))?;
        let (list, count) = match in_clock {
            true => (&mut self.clock, &mut self.clock_count),
            false => (&mut self.date, &mut self.date_count),
        };
        *list.get_mut(*count)? = value;
        *count += 1;
        Some(())
    }

    fn push_word(&mut self, word: &[u8]) {
        if word.eq_ignore_ascii_case(b"am") || word.eq_ignore_ascii_case(b"pm") {
            self.afternoon = Some(word[0].eq_ignore_ascii_case(&b'p'));
        } else if let Some(start) = word.get(..3) {
            let month = MONTHS
                .iter()
                .position(|month| start.eq_ignore_ascii_case(*month));
            self.month = month.map(|index| index as i64 + 1).or(self.month);
        }
    }

    fn ends_with_year(&self) -> bool {
        self.date_count == 3 && self.date[0] <= 31
    }

    fn moment(&self, order: DateOrder) -> Option<Moment> {
        let [a, b, c] = self.date;
        let day = match (self.date_count, self.month, order) {
            (0, None, _) if self.clock_count > 0 => None,
            (2, Some(month), _) if a > 31 => Some(day_number(a, month, b)?),
            (2, Some(month), _) => Some(day_number(b, month, a)?),
            (3, None, _) if a > 31 => Some(day_number(a, b, c)?),
            (3, None, DateOrder::Mdy) => Some(day_number(c, a, b)?),
            (3, None, DateOrder::Dmy) => Some(day_number(c, b, a)?),
            _ => return None,
        };
        let [hour, minute, second] = self.clock;
        let hour = match self.afternoon {
            Some(afternoon) if hour <= 12 => hour % 12 + 12 * i64::from(afternoon),
            _ => hour,
        };
        let second = match self.clock_count {
            0 => None,
            _ => Some(clock(hour, minute, second)?),
        };
        Some(Moment { day, second })
    }
}

fn clock(hour: i64, minute: i64, second: i64) -> Option<i64> {
    (hour < 24 && minute < 60 && second <= 60).then_some(hour * 3600 + minute * 60 + second.min(59))
}

fn day_number(year: i64, month: i64, day: i64) -> Option<i64> {
    let year = if year < 100 { 2000 + year } else { year };
    let date = NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32)?;
    Some(date.to_epoch_days().into())
}

pub fn date_text(day: i64) -> String {
    (NaiveDate::from_epoch_days(day as i32).map(|date| date.to_string())).unwrap_or_default()
}

/// Monday is 0.
pub fn weekday(day: i64) -> usize {
    (day + 3).rem_euclid(7) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, order: DateOrder) -> Option<String> {
        let moment = Moment::read(Cell::Text(text), order)?;
        Some(Cell::Time(moment.day? * SECONDS_A_DAY + moment.second?).to_text())
    }

    #[test]
    fn every_spelling_gives_the_same_moment() {
        for text in [
            "2016-04-06 20:45:00",
            "2016-04-06T20:45:00.000",
            "2016-04-06T20:45:00-05:00",
            "2016-04-06T20:45+01:00",
            "2016-04-06 20:45:00.123456789 UTC",
            "2016/4/6 20:45",
            "04/06/2016 08:45:00 PM",
            "4/6/16 8:45 pm",
            "2016 Apr 06 08:45:00 PM",
            "06-Apr-2016 20:45",
            "Wed, April 6, 2016 20:45",
            "20160406204500",
            "1459975500",
            "1459975500000",
            "42466.864583333",
        ] {
            let moment = read(text, DateOrder::Mdy);
            assert_eq!(moment.as_deref(), Some("2016-04-06 20:45:00"), "{text}");
        }
    }

    #[test]
    fn twelve_in_the_morning_is_midnight() {
        let read = |text| read(text, DateOrder::Dmy).unwrap();
        assert_eq!(read("06.04.2016 12:15 AM"), "2016-04-06 00:15:00");
        assert_eq!(read("06.04.2016 12:15 PM"), "2016-04-06 12:15:00");
    }

    #[test]
    fn impossible_times_are_not_read() {
        for text in [
            "",
            "soon",
            "2023-02-29 10:00",
            "2024-01-01 25:00",
            "17",
            "1-2-3-4",
        ] {
            assert_eq!(
                Moment::read(Cell::Text(text), DateOrder::Mdy),
                None,
                "{text}"
            );
        }
    }

    #[test]
    fn only_a_day_past_the_twelfth_proves_the_order() {
        assert_eq!(
            order_clue("13/04/2024"),
            Some(OrderClue::Proves(DateOrder::Dmy))
        );
        assert_eq!(
            order_clue("04/13/2024"),
            Some(OrderClue::Proves(DateOrder::Mdy))
        );
        assert_eq!(order_clue("03/04/2024 10:00"), Some(OrderClue::Nothing));
        assert_eq!(order_clue("2024-03-04"), Some(OrderClue::NotNeeded));
    }
}
