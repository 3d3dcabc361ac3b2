//! How long the trips of a row took.

use super::cell::Cells;
use super::layout::Layout;
use super::role::Role;
use super::sample::Sample;
use super::stamps::StampColumns;
use super::starts::StartColumns;
use crate::formats::Dimension;
use crate::formats::number::median;
use crate::import::city::time::Moment;

/// The steps, in seconds, to which publishers round times for privacy.
const ROUNDINGS: [i64; 5] = [3600, 1800, 900, 600, 300];
/// Times as coarse as this say nothing about a trip of ten minutes.
const TOO_COARSE: i64 = 1800;
/// Where several firms report to one file, a few of them may not round.
const ROUNDED_SHARE: f64 = 0.75;
/// A city's median trip lasts between these, in hours. They are under 60 times apart, so at most
/// one of the units below fits.
const MEDIAN_TRIP_H: std::ops::Range<f64> = 0.03..1.5;
const UNITS: [(f64, &str); 4] = [
    (1.0 / 3_600_000.0, "milliseconds"),
    (1.0 / 3600.0, "seconds"),
    (1.0 / 60.0, "minutes"),
    (1.0, "hours"),
];

pub struct Durations {
    /// With hours per unit. It is preferred to the times, which may be rounded.
    column: Option<(usize, f64)>,
    ends: Option<StampColumns>,
    /// In hours: how far a duration may be out.
    pub rounding: f64,
    pub note: Option<String>,
}

impl Durations {
    pub fn new((sample, layout): (&Sample, &Layout), starts: &StartColumns) -> Self {
        let mut durations = Self {
            column: layout.find(|role| match role {
                Role::Duration(unit) => unit,
                _ => None,
            }),
            ends: Some(starts.ends.clone()),
            rounding: 0.0,
            note: None,
        };
        let Some((step, is_biased)) = durations.step(sample, starts) else {
            return durations;
        };
        let rounded = match step {
            3600 => "its times are rounded to whole hours".to_owned(),
            _ => format!("its times are rounded to {} minutes", step / 60),
        };
        let other = (layout.first(Role::Duration(None)))
            .and_then(|column| Some((column, unit_of(sample, column)?)));
        if let Some((column, (unit, name))) = other {
            durations.column = Some((column, unit));
            durations.note = Some(format!(
                "{rounded}, so speeds come from {}, taken as {name}",
                sample.heading(column)
            ));
        } else if step >= TOO_COARSE || is_biased {
            (durations.column, durations.ends) = (None, None);
            durations.note = Some(format!(
                "{rounded}, so they give no speeds; --column minutes=HEADING names a duration"
            ));
        } else {
            durations.rounding = step as f64 / 3600.0;
        }
        durations
    }

    /// The step of which the durations are multiples. Rounding shows in trips that take no time, or
    /// in starts that lie on a coarse step too. With no trip of the first kind, ends were rounded up,
    /// which lengthens every trip; the second value says so.
    fn step(&self, sample: &Sample, starts: &StartColumns) -> Option<(i64, bool)> {
        let timed = |row| {
            let start = starts.read(row).ok()?.moment;
            let taken = (self.hours(row, start)? * 3600.0).round() as i64;
            // An end may be given as the last second of its step.
            Some((start.second, taken + i64::from(taken % 60 == 59)))
        };
        let timed: Vec<_> = sample.rows().filter_map(timed).collect();
        let mostly = |count: usize| count as f64 > ROUNDED_SHARE * timed.len() as f64;
        // Trips that take no time fit every step, so they have no say in it.
        let lasting = || {
            timed
                .iter()
                .map(|(_, taken)| taken)
                .filter(|&&taken| taken != 0)
        };
        let is_step = |step: &i64| {
            let on_step = lasting().filter(|&taken| taken % step == 0).count();
            on_step as f64 >= ROUNDED_SHARE * lasting().count() as f64
        };
        let step = ROUNDINGS.into_iter().find(is_step)?;
        let on_step = timed
            .iter()
            .filter(|(start, _)| start.is_some_and(|start| start % step == 0));
        let varies = timed.iter().any(|&(_, taken)| taken != timed[0].1);
        let is_outward = self.column.is_none()
            && mostly(on_step.count())
            && (step >= TOO_COARSE || (step >= 900 && varies));
        match timed.iter().any(|&(_, taken)| taken == 0) {
            true => Some((step, false)),
            false => is_outward.then_some((step, true)),
        }
    }

    pub fn has_column(&self) -> bool {
        self.column.is_some()
    }

    pub fn hours(&self, row: &dyn Cells, start: Moment) -> Option<f64> {
        match self.column {
            Some(column) => row.measure(column, Dimension::Time),
            None => Some(start.seconds_until(self.ends.as_ref()?.read(row))? as f64 / 3600.0),
        }
    }
}

fn unit_of(sample: &Sample, column: usize) -> Option<(f64, &'static str)> {
    let median = median(sample.numbers(column).filter(|&value| value > 0.0))?;
    UNITS
        .into_iter()
        .find(|(unit, _)| MEDIAN_TRIP_H.contains(&(median * unit)))
}
