//! The periods that a day's trips are cut into.

use std::str::FromStr;

use super::filter::Hours;
use crate::formats::message::quoted;

const USUAL: &str = "night=0-6,morning=6-10,midday=10-16,evening=16-20,late=20-24";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DayPeriod {
    pub name: String,
    pub hours: Hours,
}

/// Periods that share no hour.
#[derive(Clone, Debug)]
pub struct DayPeriods {
    pub periods: Vec<DayPeriod>,
    /// Whether the user named none, so that any without trips may be left out.
    pub are_usual: bool,
}

impl FromStr for DayPeriods {
    type Err = String;

    /// `am=7-10,night=22-5`, `7-10,16-19` or `usual`. A name given twice has both ranges.
    fn from_str(text: &str) -> Result<Self, String> {
        let are_usual = text == "usual";
        let mut periods: Vec<DayPeriod> = Vec::new();
        for part in if are_usual { USUAL } else { text }.split(',') {
            let DayPeriod { name, hours } = period(part.trim())?;
            for earlier in &periods {
                // Their files would be one on Windows and macOS.
                if earlier.name != name && earlier.name.to_lowercase() == name.to_lowercase() {
                    return Err(format!(
                        "{} and {} differ only in case; rename one",
                        quoted(&earlier.name),
                        quoted(&name)
                    ));
                }
                if let Some(hour) = hours.iter().find(|&hour| earlier.hours.0[hour]) {
                    return Err(format!(
                        "{} and {} both hold the hour from {hour:02}:00; 7-10 ends at 10:00, where 10-16 starts",
                        quoted(&earlier.name),
                        quoted(&name)
                    ));
                }
            }
            match periods.iter_mut().find(|period| period.name == name) {
                Some(period) => period.hours = period.hours.iter().chain(hours.iter()).collect(),
                None => periods.push(DayPeriod { name, hours }),
            }
        }
        Ok(Self { periods, are_usual })
    }
}

fn period(text: &str) -> Result<DayPeriod, String> {
    let (name, range) = match text.split_once('=') {
        Some((name, range)) => (name.trim().to_owned(), range),
        None => (
            format!("h{}", text.replace(":00", "").replace(' ', "")),
            text,
        ),
    };
    let hours = range.parse().map_err(|_| {
        format!(
            "{} is no range of whole hours; write periods as in am=7-10,pm=16-19,night=22-5",
            quoted(range)
        )
    })?;
    let ends = range.split_once('-');
    if ends.is_some_and(|(from, until)| from.trim() == until.trim()) {
        return Err(format!(
            "{} has no hours; a whole day is 0-24",
            quoted(text)
        ));
    }
    let is_plain = |letter: char| letter.is_alphanumeric() || matches!(letter, '-' | '_');
    if name.is_empty() || name.len() > 40 || !name.chars().all(is_plain) {
        return Err(format!(
            "{} cannot name a period or its file; use up to 40 letters, digits and dashes",
            quoted(&name)
        ));
    }
    Ok(DayPeriod { name, hours })
}
