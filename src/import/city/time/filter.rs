//! The hours of the day and days of the week whose trips are kept.

use std::fmt;
use std::str::FromStr;

use super::words::{WEEK, weekday_named};

/// `8` is the hour from 08:00, and `7-10` runs from 07:00 until 10:00.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hours(pub [bool; 24]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Days([bool; 7]);

#[derive(Clone, Copy, Debug, Default)]
pub struct Filter {
    pub hours: Option<Hours>,
    pub days: Option<Days>,
}

impl Filter {
    pub fn keeps_hour(&self, hour: usize) -> bool {
        self.hours.is_none_or(|hours| hours.0[hour])
    }

    /// Monday is 0.
    pub fn keeps_weekday(&self, weekday: usize) -> bool {
        self.days.is_none_or(|days| days.0[weekday])
    }
}

impl Hours {
    pub const ALL: Self = Self([true; 24]);

    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..24).filter(move |&hour| self.0[hour])
    }

    pub fn count(self) -> usize {
        self.iter().count()
    }

    /// Such as "07:00 to 10:00 and 22:00 to 02:00".
    pub fn in_words(self) -> String {
        let mut runs: Vec<_> = runs(&self.0).collect();
        match runs[..] {
            [(0, 24)] => return "all hours".into(),
            [(0, until), .., (from, 24)] => {
                runs.remove(0);
                runs.pop();
                runs.push((from, until));
            }
            _ => {}
        }
        let run = |(from, until): &(usize, usize)| format!("{from:02}:00 to {until:02}:00");
        Vec::from_iter(runs.iter().map(run)).join(" and ")
    }
}

impl FromIterator<usize> for Hours {
    fn from_iter<I: IntoIterator<Item = usize>>(hours: I) -> Self {
        let mut all = [false; 24];
        hours.into_iter().for_each(|hour| all[hour] = true);
        Self(all)
    }
}

impl FromStr for Hours {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let hour = |text: &str| text.trim().trim_end_matches(":00").parse::<usize>().ok();
        let mut hours = [false; 24];
        for part in text.split(',') {
            let (from, until) = match part.split_once('-') {
                Some((from, until)) => (hour(from), hour(until)),
                None => (hour(part), hour(part).map(|hour| hour.saturating_add(1))),
            };
            let (Some(from @ 0..24), Some(until @ 0..=24)) = (from, until) else {
                return Err("write whole hours from 0 to 24, such as 8, 7-10 or 7-9,16-19".into());
            };
            let until = if until < from {
                until + 24
            } else {
                until.max(from + 1)
            };
            (from..until).for_each(|hour| hours[hour % 24] = true);
        }
        Ok(Self(hours))
    }
}

impl FromStr for Days {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut days = [false; 7];
        for part in text.to_lowercase().split(',') {
            let (first, last) = match part.trim() {
                "weekdays" | "weekday" => ("mon", "fri"),
                "weekend" | "weekends" => ("sat", "sun"),
                "all" => ("mon", "sun"),
                part => part.split_once('-').unwrap_or((part, part)),
            };
            let (Some(first), Some(last)) = (weekday_named(first), weekday_named(last)) else {
                return Err("write days such as mon-fri, sat,sun, weekdays or weekend".into());
            };
            let last = if last < first { last + 7 } else { last };
            (first..=last).for_each(|day| days[day % 7] = true);
        }
        Ok(Self(days))
    }
}

/// The runs of true values, each as its first index and the one after its last.
fn runs(flags: &[bool]) -> impl Iterator<Item = (usize, usize)> {
    let mut end = 0;
    flags.chunk_by(PartialEq::eq).filter_map(move |run| {
        end += run.len();
        run[0].then_some((end - run.len(), end))
    })
}

impl fmt::Display for Hours {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let runs = runs(&self.0).map(|(from, until)| format!("{from:02}:00-{until:02}:00"));
        out.write_str(&runs.collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Display for Days {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let runs = runs(&self.0).map(|(first, end)| match end - first {
            1 => WEEK[first][..3].to_owned(),
            _ => format!("{}-{}", &WEEK[first][..3], &WEEK[end - 1][..3]),
        });
        out.write_str(&runs.collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_wrap_past_midnight_and_past_sunday() {
        let hours = |text: &str| text.parse::<Hours>().unwrap().to_string();
        assert_eq!(hours("8"), "08:00-09:00");
        assert_eq!(hours("07:00-10:00,9"), "07:00-10:00");
        assert_eq!(hours("22-2"), "00:00-02:00, 22:00-24:00");
        let in_words = "22-2,8".parse::<Hours>().unwrap().in_words();
        assert_eq!(in_words, "08:00 to 09:00 and 22:00 to 02:00");
        let days = |text: &str| text.parse::<Days>().unwrap().to_string();
        assert_eq!(days("Weekdays"), "mon-fri");
        assert_eq!(days("Saturday-mon"), "mon,sat-sun");
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "24", "7-25", "8:30", "-3", "18446744073709551615"] {
            assert!(text.parse::<Hours>().is_err(), "{text}");
        }
        for text in ["", "t", "1-5", "mön"] {
            assert!(text.parse::<Days>().is_err(), "{text}");
        }
    }
}
