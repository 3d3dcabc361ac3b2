//! Turns the counts of one file, or of several that continue each other, into trips an hour.

use serde::Serialize;

use super::calendar::{Calendar, Period};
use super::clock::Clock;
use super::dropped::Account;
use super::gazetteer::Memo;
use super::heading::squashed;
use super::layout::Layout;
use super::sample::Sample;
use super::speeds::Speeds;
use super::survey::{Form, Survey, settle_places};
use super::tally::{Matrix, Tally};
use super::time::{UTC_NOTE, is_utc};
use super::{Options, Places};
use crate::formats::InputError;
use crate::formats::message::{counted, listed, quoted};

/// How one file was read.
#[derive(Debug, Serialize)]
pub struct FileReport {
    pub file: String,
    /// The columns that were used.
    pub read_as: String,
    #[serde(flatten)]
    pub account: Account,
    /// What its counts were divided by, in words.
    pub period: String,
    pub notes: Vec<String>,
}

/// The hours that a series' counts add up.
pub struct Divisor {
    pub hours: f64,
    pub is_assumed: bool,
    pub about: String,
}

/// Files of records with the same headings, such as one fleet's months, share one calendar.
/// Other files are different travellers, whose trips an hour add up.
pub struct Series {
    pub matrix: Matrix,
    pub reports: Vec<FileReport>,
    period: Period,
    timing: Timing,
}

/// What a file says about time.
#[derive(Clone, Copy, Default)]
struct Timing {
    dates: bool,
    weekdays: bool,
    hours: bool,
    days_column: bool,
    stated_hours: Option<f64>,
}

/// The heading that the files of one series share; `None` for a file that stands alone.
pub fn series_key(survey: &Survey) -> Option<String> {
    let Form::Rows(sample, layout) = &survey.form else {
        return None;
    };
    Some(squashed(&sample.headings[*layout.start.first()?]))
}

impl Series {
    pub fn new(zones: usize) -> Self {
        Self {
            matrix: Matrix::new(zones),
            reports: Vec::new(),
            period: Period::default(),
            timing: Timing::default(),
        }
    }

    pub fn read(
        &mut self,
        survey: &Survey,
        options: &Options,
        places: &Places,
        speeds: &mut Speeds,
        progress: &dyn Fn(u64),
    ) -> Result<(), InputError> {
        let file = &survey.file;
        let mut tally = Tally {
            file,
            options,
            places,
            memo: Memo::new(places.zones),
            matrix: &mut self.matrix,
            speeds,
            account: Account::default(),
            calendar: Calendar::default(),
        };
        let (read_as, mut notes) = match &survey.form {
            Form::Matrix(_) if options.filter.hours.is_some() || options.filter.days.is_some() => {
                return Err(file.error("a matrix has no times, so --hours and --days cannot apply"));
            }
            Form::Matrix(_) => (
                "a square matrix, a row for each cell".to_owned(),
                tally.read_matrix()?,
            ),
            Form::Rows(sample, layout) => {
                let mut layout = layout.clone();
                settle_places(&mut layout, sample, places.zones);
                if layout.zones.is_empty() && !places.zones.has_outlines() {
                    return Err(file.error(
                        "it gives coordinates, and the scenario has no boundaries to place them in",
                    ));
                }
                let clock = Clock::new(file, sample, &layout, options)?;
                self.timing = Timing::of(&layout, &clock);
                let mut notes = tally.read_rows(&layout, &clock, progress)?;
                if layout
                    .start
                    .iter()
                    .any(|&column| sample.share(column, is_utc) > 0.5)
                {
                    notes.push(UTC_NOTE.to_owned());
                }
                (describe(&layout, sample), notes)
            }
        };
        let stray = tally.calendar.stray_dates();
        if self.timing.dates && !stray.is_empty() {
            notes.push(format!(
                "the few rows dated {} do not lengthen the period",
                listed(stray)
            ));
        }
        self.period.extend(tally.calendar.period(&options.filter));
        self.reports.push(FileReport {
            file: file.name(),
            read_as,
            account: tally.account,
            period: String::new(),
            notes,
        });
        Ok(())
    }

    pub fn divisor(&self, options: &Options) -> Divisor {
        let Timing {
            dates,
            weekdays,
            hours,
            days_column,
            stated_hours,
        } = self.timing;
        let covered = self.period.hours().max(1) as f64;
        let in_words = counted(covered as usize, "hour");
        let days = counted(self.period.days(), "day");
        let (hours, is_assumed, about) =
            match (options.period_hours, self.period.span(), stated_hours) {
                (Some(hours), ..) => (hours, false, format!("{hours} hours, as given")),
                (None, Some((first, last)), _) if dates && first == last => {
                    (covered, false, format!("{in_words} on {first}"))
                }
                (None, Some((first, last)), _) if dates => (
                    covered,
                    false,
                    format!("{in_words} on {days}, {first} to {last}"),
                ),
                _ if weekdays => (
                    covered,
                    !days_column,
                    format!("{in_words} on {days} of one week"),
                ),
                _ if days_column => (covered, false, format!("{in_words} of each day counted")),
                _ if hours => (
                    covered,
                    stated_hours.is_none(),
                    format!("{in_words} of one day"),
                ),
                (None, _, Some(hours)) => (
                    hours,
                    false,
                    format!("{}, as its heading says", counted(hours as usize, "hour")),
                ),
                _ => (1.0, true, "1 hour".to_owned()),
            };
        let about = match is_assumed {
            true => format!("{about} (assumed; --period-hours gives the real length)"),
            false => about,
        };
        Divisor {
            hours,
            is_assumed,
            about,
        }
    }

    /// Whether the records end within hours of their start, as the first lines of a file do.
    pub fn is_brief(&self) -> bool {
        self.timing.dates && self.period.hours() <= 2
    }
}

impl Timing {
    fn of(layout: &Layout, clock: &Clock) -> Self {
        Self {
            dates: clock.has_dates,
            weekdays: layout.weekday.is_some(),
            hours: clock.has_hours,
            days_column: layout.days.is_some(),
            stated_hours: layout.stated_hours,
        }
    }
}

fn describe(layout: &Layout, sample: &Sample) -> String {
    let heading = |column: usize| quoted(&sample.headings[column]);
    let point = |(east, north)| format!("{}, {}", heading(east), heading(north));
    let ends = (layout.zones.first().map(|ends| ends.map(heading)))
        .or(layout.points.map(|ends| ends.map(point)));
    let [origin, destination] = ends.unwrap_or_default();
    let mut parts = vec![match origin == destination {
        true => format!("in {origin}"),
        false => format!("from {origin} to {destination}"),
    }];
    if !layout.zones.is_empty() && layout.points.is_some() {
        parts.push("or by coordinates where those are blank".into());
    }
    parts.extend(
        layout
            .hour
            .or(layout.start.first().copied())
            .map(|column| format!("at {}", heading(column))),
    );
    parts.push(layout.trips.map_or("one trip a row".to_owned(), |column| {
        format!("counted by {}", heading(column))
    }));
    parts.join(", ")
}
