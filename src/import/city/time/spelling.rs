//! Dates and times as trip files spell them.
//!
//! One pass over the text serves every spelling, since trying formats in turn is too slow for
//! tens of millions of rows.

use super::moment::{DateOrder, Moment, day_number, second_of_day};
use super::words::{is_afternoon, month_named};
use crate::formats::number::in_ascii;

/// The words that may stand between the numbers of a date, beside its month.
const DATE_MARKS: [&str; 8] = ["st", "nd", "rd", "th", "of", "de", "del", "er"];
/// What may part hours, minutes and seconds where there are no colons.
const CLOCK_MARKS: [&str; 10] = [".", "-", "h", " h ", "m", "時", "时", "分", "시 ", "분 "];

pub fn read_moment(text: &str, order: DateOrder) -> Option<Moment> {
    let number = || {
        // The form of ArcGIS and .NET.
        let wrapped = (text.strip_prefix("/Date(")).and_then(|rest| rest.strip_suffix(")/"));
        Moment::from_number(wrapped.unwrap_or(text).parse().ok()?)
    };
    Parts::of(&in_ascii(text))
        .and_then(|parts| parts.moment(order))
        .or_else(number)
}

/// The year and month of `2024-03`, `03/2024`, `March 2024` or `202403`.
pub fn month_of_year(text: &str) -> Option<(i64, i64)> {
    if let Ok(digits @ 199_001..210_000) = text.parse::<i64>() {
        return Some((digits / 100, digits % 100));
    }
    let parts = Parts::of(text)?;
    match (&parts.date[..parts.date_count], parts.month) {
        (&[year], Some(month)) => Some((year, month)),
        (&[year @ 1990..10_000, month], None) | (&[month, year @ 1990..10_000], None) => {
            Some((year, month))
        }
        _ => None,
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
        return read_moment(text, DateOrder::Mdy).map(|_| OrderClue::NotNeeded);
    };
    Some(
        match [DateOrder::Mdy, DateOrder::Dmy].map(|order| parts.moment(order).is_some()) {
            [false, false] => return None,
            [true, false] => OrderClue::Proves(DateOrder::Mdy),
            [false, true] => OrderClue::Proves(DateOrder::Dmy),
            _ if text.split(' ').next()?.contains('.') => OrderClue::Suggests(DateOrder::Dmy),
            _ if ["AM", "PM", "am", "pm"]
                .iter()
                .any(|mark| text.contains(mark)) =>
            {
                OrderClue::Suggests(DateOrder::Mdy)
            }
            _ => OrderClue::Nothing,
        },
    )
}

/// The numbers and words of a timestamp, sorted into date, clock and offset.
#[derive(Default)]
struct Parts {
    date: [i64; 3],
    date_count: usize,
    month: Option<i64>,
    clock: [i64; 3],
    clock_count: usize,
    in_clock: bool,
    has_colons: bool,
    afternoon: Option<bool>,
    utc_offset: Option<i32>,
    /// 1 or -1 between the hours and the minutes of an offset.
    offset_sign: i32,
}

impl Parts {
    fn of(text: &str) -> Option<Self> {
        let mut parts = Self::default();
        let mut rest = text;
        let until = |text: &str, digit: bool| {
            (text.bytes().position(|byte| byte.is_ascii_digit() == digit)).unwrap_or(text.len())
        };
        while !rest.is_empty() {
            let (gap, tail) = rest.split_at(until(rest, true));
            if !matches!(gap, "" | "-" | ":" | "/" | " " | "T" | ".") {
                (gap.split(|letter: char| !letter.is_alphabetic()))
                    .filter(|word| !word.is_empty())
                    .try_for_each(|word| parts.push_word(word))?;
            }
            let (digits, tail) = tail.split_at(until(tail, false));
            if !digits.is_empty() {
                parts.push_number(gap, digits, tail)?;
            }
            rest = tail;
        }
        // Such as `7 PM`.
        if (parts.date_count, parts.clock_count) == (1, 0) && parts.afternoon.is_some() {
            (parts.clock[0], parts.clock_count, parts.date_count) = (parts.date[0], 1, 0);
        }
        Some(parts)
    }

    fn push_word(&mut self, word: &str) -> Option<()> {
        if let Some(afternoon) = is_afternoon(word, self.clock_count > 0) {
            self.afternoon.get_or_insert(afternoon);
        } else if matches!(word, "Z" | "UTC" | "GMT") {
            self.utc_offset.get_or_insert(0);
        } else if !self.has_date() {
            let month = month_named(word);
            let is_within_date = self.date_count > 0 && self.clock_count == 0;
            if month.is_none() && is_within_date && word.is_ascii() && !DATE_MARKS.contains(&word) {
                return None;
            }
            self.month = month.or(self.month);
        }
        Some(())
    }

    /// `gap` is the text since the last number, and `tail` all that follows this one.
    fn push_number(&mut self, gap: &str, digits: &str, tail: &str) -> Option<()> {
        let length = digits.len();
        let value =
            (digits.bytes().take(9)).fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        if self.in_clock {
            let is_mark = gap == ":" || (!self.has_colons && CLOCK_MARKS.contains(&gap));
            if is_mark && self.clock_count < 3 && length <= 2 {
                self.has_colons |= gap == ":";
                self.clock[self.clock_count] = value;
                self.clock_count += 1;
                return Some(());
            }
            self.in_clock = false;
            // A fraction of a second.
            if matches!(gap, "." | "," | ":") {
                return Some(());
            }
        }
        if self.takes_as_offset(gap, value, length) {
            return Some(());
        }
        // The Spanish and French for Tuesday begin as March does.
        let has_date = self.has_date() && !(gap == "/" && self.date_count == 2);
        // In `13MAR24:07:01` the year has a colon after it.
        let follows_month = gap.len() == 3 && self.month.is_some() && !gap.ends_with(' ');
        let before_minutes = length <= 2 && tail.starts_with([':', 'h']) && !follows_month;
        match (has_date, self.clock_count) {
            (true, 1..) => Some(()),
            (true, 0) if gap == "." && self.date_count == 3 && length <= 2 => None,
            (true, 0) => self.start_clock(value, length),
            (false, 0) if before_minutes => self.start_clock(value, length),
            (false, _) => self.push_date(value, length),
        }
    }

    fn has_date(&self) -> bool {
        self.date_count + usize::from(self.month.is_some()) >= 3
    }

    fn takes_as_offset(&mut self, gap: &str, value: i64, length: usize) -> bool {
        let value = value.min(9999) as i32;
        let after_clock = self.clock_count > 0 && (self.has_date() || gap.starts_with(' '));
        let sign = match gap.as_bytes().last() {
            Some(b':') if self.offset_sign != 0 => {
                self.utc_offset =
                    (self.utc_offset).map(|hours| hours + self.offset_sign * value * 60);
                self.offset_sign = 0;
                return true;
            }
            Some(b'+') if after_clock || self.has_date() => 1,
            Some(b'-') if after_clock => -1,
            _ => return false,
        };
        let minutes = match length {
            ..=2 => value * 60,
            _ => value / 100 * 60 + value % 100,
        };
        (self.utc_offset, self.offset_sign) = (Some(sign * minutes * 60), sign);
        true
    }

    fn start_clock(&mut self, value: i64, length: usize) -> Option<()> {
        (self.clock, self.clock_count) = match length {
            1 | 2 => ([value, 0, 0], 1),
            3 | 4 => ([value / 100, value % 100, 0], 2),
            5 | 6 => ([value / 10_000, value / 100 % 100, value % 100], 3),
            _ => return None,
        };
        (self.in_clock, self.has_colons) = (true, length > 2);
        Some(())
    }

    fn push_date(&mut self, value: i64, length: usize) -> Option<()> {
        match (length, self.date_count) {
            (8, 0) if value >= 19_000_000 => {
                (self.date, self.date_count) =
                    ([value / 10_000, value / 100 % 100, value % 100], 3);
            }
            // No year has one digit.
            (1, 2) if self.date[0] <= 31 => return None,
            (..=4, count) => (self.date[count], self.date_count) = (value, count + 1),
            _ => return None,
        }
        Some(())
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
            (3, ..) if a > 31 => Some(day_number(a, b, c)?),
            (3, _, DateOrder::Mdy) => Some(day_number(c, a, b)?),
            (3, _, DateOrder::Dmy) => Some(day_number(c, b, a)?),
            _ => return None,
        };
        let [hour, minute, second] = self.clock;
        let (hour, next_day) = match self.afternoon {
            Some(afternoon) if hour <= 12 => (hour % 12 + 12 * i64::from(afternoon), 0),
            // Timetables count on past midnight, to keep a night with its day of service.
            _ if (24..30).contains(&hour) => (hour - 24, 1),
            _ => (hour, 0),
        };
        Some(Moment {
            day: day.map(|day| day + next_day),
            second: match self.clock_count {
                0 => None,
                _ => Some(second_of_day(hour, minute, second)?),
            },
            utc_offset: self.utc_offset,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::moment::date_text;
    use super::*;

    fn read(text: &str, order: DateOrder) -> Option<String> {
        let moment = read_moment(text, order)?;
        let (date, minute) = (date_text(moment.day?), moment.second? / 60);
        Some(format!("{date} {:02}:{:02}", minute / 60, minute % 60))
    }

    #[test]
    fn every_spelling_gives_the_same_moment() {
        let spellings = "2016-04-06 20:45:00|2016-04-06T20:45:00.000|2016-04-06T20:45:00-05:00|\
            2016-04-06T20:45+01:00|2016-04-06 20:45:00.123456789012 UTC|2016/4/6 20:45|\
            04/06/2016 08:45:00 PM|4/6/16 8:45 pm|4/6/16 8:45p|2016 Apr 06 08:45:00 PM|\
            06-Apr-2016 20:45|Wed, April 6, 2016 20:45|Wed Apr 06 20:45:00 EDT 2016|\
            Wed Apr 06 20:45:00 -0400 2016|Wed Apr 06 2016 20:45:00 GMT-0400 (EDT)|\
            20160406T204500|20160406T2045Z|20160406T204500.5-0400|20160406 20:45|20160406_204500|\
            2016-04-06 2045|20160406204500|201604062045|1459975500|1459975500.25|1459975500000|\
            1459975500000000|1459975500000000000|1.4599755e9|/Date(1459975500000)/|42466.864583333|\
            2016-04-06 08:45:00 p.m.|2016-04-06 8:45 p. m.|2016-04-06 8:45\u{202f}P.M.|\
            2016/4/6 下午 08:45:00|2016年4月6日下午8时45分|2016. 4. 6. 오후 8:45:00|2016-04-06 8:45 μ.μ.|\
            2016-04-06 20.45.00|2016-04-06-20.45.00.000000|06-APR-16 08.45.00.000000 PM|\
            06APR2016:20:45:00|06APR16:20:45:00|06/Apr/2016:20:45:00 +0200|6 avril 2016 à 20h45|\
            6 de abril de 2016 20:45|20:45 04/06/2016|mar. 04/06/2016 20:45|2559-04-06 20:45|\
            105/04/06 20:45|2016-04-06 8:45 em|２０１６/０４/０６ ２０:４５|635955723000000000";
        for text in spellings.split('|') {
            let moment = read(text, DateOrder::Mdy);
            assert_eq!(moment.as_deref(), Some("2016-04-06 20:45"), "{text}");
        }
    }

    #[test]
    fn midnight_has_three_spellings() {
        let read = |text| read(text, DateOrder::Dmy).unwrap();
        assert_eq!(read("06.04.2016 12:15 AM"), "2016-04-06 00:15");
        assert_eq!(read("06.04.2016 12:15 p.m."), "2016-04-06 12:15");
        assert_eq!(read("05.04.2016 24:00"), "2016-04-06 00:00");
        assert_eq!(read("2016040600"), "2016-04-06 00:00");
    }

    #[test]
    fn offsets_are_kept_apart_from_the_clock() {
        for (end, minutes) in [
            ("", None),
            ("Z", Some(0)),
            ("-05", Some(-300)),
            (".25-03:30", Some(-210)),
            (" GMT+0545", Some(345)),
        ] {
            let moment = read_moment(&format!("2016-04-06 20:45:00{end}"), DateOrder::Mdy).unwrap();
            assert_eq!(moment.utc_offset.map(|seconds| seconds / 60), minutes);
        }
    }

    #[test]
    fn impossible_times_are_not_read() {
        for text in
            "|soon|2023-02-29 10:00|2024-01-01 31:00|17|1-2-3-4|07:00-10:00|41.8744".split('|')
        {
            assert_eq!(read_moment(text, DateOrder::Mdy), None, "{text}");
        }
    }

    #[test]
    fn only_a_day_past_the_twelfth_proves_the_order() {
        let proves = |order| Some(OrderClue::Proves(order));
        assert_eq!(order_clue("13/04/2024"), proves(DateOrder::Dmy));
        assert_eq!(order_clue("04/13/2024"), proves(DateOrder::Mdy));
        assert_eq!(order_clue("03/04/2024 10:00"), Some(OrderClue::Nothing));
        assert_eq!(order_clue("2024-03-04"), Some(OrderClue::NotNeeded));
    }
}
