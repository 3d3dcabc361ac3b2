//! A stretch of the day that a count adds up, such as `07:00-09:59` or `4-7pm`.

use super::filter::Hours;
use super::moment::{DateOrder, SECONDS_A_DAY, second_of_day};
use super::spelling::read_moment;

/// A band may end this many seconds before the next begins.
const SHORTFALL: i64 = 60;

/// The start and the end, in seconds since midnight.
pub fn read_band(text: &str) -> Option<(i64, i64)> {
    let (from, until) =
        (text.split_once(['-', '–', '~', '_'])).or_else(|| text.split_once(" to "))?;
    let clock = |text: &str| match text.parse::<u16>().map(i64::from) {
        Ok(hour) if text.len() <= 2 => (hour < 30).then_some(hour * 3600),
        Ok(digits) => second_of_day(digits / 100 % 24, digits % 100, 0).filter(|_| digits <= 2400),
        Err(_) => {
            read_moment(text, DateOrder::Mdy)
                .filter(|at| at.day.is_none())?
                .second
        }
    };
    let (start, end) = (clock(from.trim())?, clock(until.trim())?);
    // One `pm` serves both ends.
    let shares_mark = until.contains(['p', 'P']) && !from.contains(char::is_alphabetic);
    let afternoon = start + SECONDS_A_DAY / 2;
    Some((
        if shares_mark && afternoon < end {
            afternoon
        } else {
            start % SECONDS_A_DAY
        },
        end,
    ))
}

/// `None` if the band is over an hour long and no whole number of hours.
pub fn hours_of_band((start, end): (i64, i64)) -> Option<Hours> {
    let length = (end - start - 1).rem_euclid(SECONDS_A_DAY) + 1 + SHORTFALL;
    let is_whole = length % 3600 <= SHORTFALL;
    let hours = (start / 3600..).take((length / 3600).max(1) as usize);
    (is_whole || length < 3600).then(|| hours.map(|hour| hour as usize % 24).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_has_the_same_hours_in_every_spelling() {
        let hours = |text| Some(hours_of_band(read_band(text)?)?.to_string());
        for text in
            "16-19|16:00 - 19:00|16:00-18:59|16:00:00–18:59:59|4pm-7pm|4-7 PM|1600_1900|16 to 19"
                .split('|')
        {
            assert_eq!(hours(text).as_deref(), Some("16:00-19:00"), "{text}");
        }
        assert_eq!(hours("10-2pm").as_deref(), Some("10:00-14:00"));
        assert_eq!(hours("23:45-24:00").as_deref(), Some("23:00-24:00"));
        assert_eq!(hours("0-24").as_deref(), Some("00:00-24:00"));
        for text in ["06:30-09:00", "2024-03-13", "18-35", "north-east"] {
            assert_eq!(hours(text), None, "{text}");
        }
    }
}
