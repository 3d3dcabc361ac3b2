//! The city's time zone, for files that give their times in UTC.

use std::fmt;
use std::str::FromStr;

use jiff::Timestamp;
use jiff::tz::Offset;

use super::moment::{Moment, SECONDS_A_DAY};
use crate::formats::message::{nearest, quoted};

#[derive(Clone, Debug)]
pub struct TimeZone {
    name: String,
    rules: jiff::tz::TimeZone,
}

impl TimeZone {
    /// A moment that states no offset from UTC is on the local clock already.
    pub fn local(&self, moment: Moment) -> Moment {
        let converted = || {
            let seconds = moment.day? * SECONDS_A_DAY + moment.second?;
            let utc = seconds - i64::from(moment.utc_offset?);
            let offset = (self.rules.to_offset(Timestamp::from_second(utc).ok()?)).seconds();
            Some(Moment {
                utc_offset: Some(offset),
                ..Moment::at(utc + i64::from(offset))?
            })
        };
        converted().unwrap_or(moment)
    }

    pub fn is_utc(&self) -> bool {
        let name = self.name.trim_start_matches("Etc/");
        ["UTC", "GMT", "+00:00"]
            .iter()
            .any(|utc| name.eq_ignore_ascii_case(utc))
    }
}

/// `+05:30` or `-6`.
fn fixed_offset(text: &str) -> Option<Offset> {
    let digits = text.strip_prefix(['+', '-'])?;
    let (hours, minutes) = digits.split_once(':').unwrap_or((digits, "0"));
    let [hours, minutes] = [hours, minutes].map(|part| part.parse::<u8>().map(i32::from));
    let sign = if text.starts_with('-') { -1 } else { 1 };
    Offset::from_seconds(sign * (hours.ok()? * 3600 + minutes.ok()? * 60)).ok()
}

impl FromStr for TimeZone {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().replace(' ', "_");
        let rules = (fixed_offset(&name).map(jiff::tz::TimeZone::fixed))
            .or_else(|| jiff::tz::TimeZone::get(&name).ok());
        if let Some(rules) = rules {
            return Ok(Self { name, rules });
        }
        let known: Vec<_> = jiff::tz::db()
            .available()
            .map(|name| name.to_string())
            .collect();
        let same_city = (known.iter().map(String::as_str)).find(|known| {
            (known.rsplit('/').next()).is_some_and(|city| city.eq_ignore_ascii_case(&name))
        });
        Err(
            match same_city.or_else(|| nearest(&name, known.iter().map(String::as_str))) {
                Some(near) => format!("there is no such time zone; did you mean {}?", quoted(near)),
                None => {
                    "give a time zone such as America/Chicago, or an offset such as +05:30".into()
                }
            },
        )
    }
}

impl fmt::Display for TimeZone {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)
    }
}
