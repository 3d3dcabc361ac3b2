//! One trip file once it has been read: its counts, the hours that it covers, and its report.

use std::path::PathBuf;

use serde::Serialize;

use super::count::{Counts, RoadKm, RowReader};
use super::dropped::{Reason, RowCounts};
use super::durations::Durations;
use super::matrix::{Matrix, Pair};
use super::options::Options;
use super::places::PlaceColumns;
use super::preview::{Form, Preview};
use super::sample::Sample;
use super::speeds::Speeds;
use super::starts::StartColumns;
use crate::formats::InputError;
use crate::formats::account::Account;
use crate::formats::city::keys::squashed;
use crate::formats::city::time::{Calendar, DayKind, HourSet, Hours, Span, Timing};
use crate::formats::city::zones::ZoneLookup;
use crate::formats::message::{counted, grouped, listed};

/// Times that cannot be read are seldom a fair sample: a spreadsheet respells only some dates.
const MOST_UNREAD: f64 = 0.02;

/// The zones that trips are sorted into.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub zones: &'a ZoneLookup,
    pub road_km: Option<RoadKm<'a>>,
}

/// How one file was read.
#[derive(Debug, Default, Serialize)]
pub struct FileReport {
    pub file: String,
    /// The columns that were used.
    pub read_as: String,
    #[serde(flatten)]
    pub counts: RowCounts,
    /// What its counts were divided by, in words.
    pub period: String,
    pub notes: Vec<String>,
}

impl FileReport {
    /// What became of every row.
    pub fn in_words(&self) -> String {
        let counts = &self.counts;
        let kept = format!(
            "kept {} of {}, with {} over {}",
            grouped(counts.rows_kept as usize),
            counted(counts.rows as usize, "row"),
            counted(counts.trips_kept.round() as usize, "trip"),
            self.period
        );
        let dropped = counts
            .explanations()
            .map(|reason| format!("dropped {reason}"));
        let lines = [format!("{}: {}", self.file, self.read_as), kept].into_iter();
        Vec::from_iter(lines.chain(dropped).chain(self.notes.iter().cloned())).join("\n  ")
    }
}

pub struct CountedFile {
    pub report: FileReport,
    /// For each period.
    pub pairs: Vec<Vec<Pair>>,
    pub timing: Timing,
    pub calendar: Calendar,
    /// Before any filter.
    pub hours: HourSet,
    pub is_records: bool,
    pub headings: Vec<String>,
    /// The archive that it came in, if any.
    pub archive: Option<PathBuf>,
}

impl CountedFile {
    pub fn read(
        preview: &Preview,
        options: &Options,
        places: Places,
        speeds: &mut Speeds,
        account: &mut Account,
        progress: &dyn Fn(u64),
    ) -> Result<Self, InputError> {
        let file = &preview.file;
        let mut counts = Counts::new(places.zones.zone_count(), options);
        let mut report = FileReport {
            file: file.name(),
            ..FileReport::default()
        };
        let (mut timing, mut headings, mut is_records) = (Timing::default(), Vec::new(), false);
        match &preview.form {
            Form::Matrix(_) => {
                if let Some(flag) = options
                    .flag_for_hours()
                    .or(options.filter.days.map(|_| "--days"))
                {
                    return Err(
                        file.error(format!("a matrix has no times, so {flag} cannot apply"))
                    );
                }
                report.read_as = "a square matrix, a row for each cell".into();
                report.notes = only_notes(counts.read_matrix(file, places.zones)?, account);
            }
            Form::Rows(sample, layout) => {
                let order = preview.settled_order(options)?;
                let ends = PlaceColumns::new(layout, sample, places.zones)
                    .map_err(|problem| file.error(problem))?;
                let starts = StartColumns::new(file, (sample, layout), order, options, account)?;
                let mut reader = RowReader {
                    layout,
                    durations: Durations::new((sample, layout), &starts, order, options),
                    starts,
                    places: ends,
                    road_km: places.road_km,
                    speeds,
                };
                report.notes = only_notes(
                    counts.read_rows(file, &mut reader, options, progress)?,
                    account,
                );
                (reader.places).warn_of_coarse_points(&report.file, counts.rows.rows_kept, account);
                let times = reader
                    .starts
                    .columns()
                    .into_iter()
                    .map(|column| sample.heading(column));
                let at = Some(listed(times)).filter(|list| !list.is_empty());
                let count = (layout.trips).map_or("one trip a row".to_owned(), |column| {
                    format!("counted by {}", sample.heading(column))
                });
                let at = at.map(|list| format!(", at {list}")).unwrap_or_default();
                report.read_as = format!("{}{at}, {count}", reader.places.describe(sample));
                let notes = reader.places.notes().into_iter().chain(reader.starts.notes);
                report.notes.extend(
                    notes.chain(reader.durations.note.filter(|_| places.road_km.is_some())),
                );
                (timing, is_records) = (reader.starts.timing, layout.trips.is_none());
                if options.period_hours.is_none() && !is_records {
                    warn_of_named_times(sample, timing, &report.file, account);
                }
                headings = sample.headings.iter().map(|text| squashed(text)).collect();
            }
        }
        timing.days_counted = counts.most_days;
        if timing.days_counted.is_some() {
            // Each count has been turned into one day's.
            timing.span = Span::Day;
        }
        report.counts = counts.rows;
        let mut counted = Self {
            report,
            pairs: counts
                .matrices
                .into_iter()
                .map(Matrix::into_pairs)
                .collect(),
            timing,
            hours: counts.calendar.hours(timing.span, is_records),
            calendar: counts.calendar,
            is_records,
            headings,
            archive: file.archive(),
        };
        counted.check_times(options, account);
        Ok(counted)
    }

    fn check_times(&mut self, options: &Options, account: &mut Account) {
        let Self { report, timing, .. } = self;
        let file = &report.file;
        let stray = self.calendar.stray_dates();
        if timing.days == DayKind::Date && !stray.is_empty() {
            report.notes.push(format!(
                "the few rows dated {} do not lengthen the period",
                listed(stray)
            ));
        }
        let unread = report
            .counts
            .dropped
            .get(&Reason::NoTime)
            .map_or(0, |dropped| dropped.rows);
        let unread_share = unread as f64 / report.counts.rows.max(1) as f64;
        if unread_share > MOST_UNREAD {
            account.warn(
                format!("{:.0}% of the rows in {file} have no time that can be read, so their trips are missing", 100.0 * unread_share),
                "write all times alike, as 2024-03-13 07:30, or give --date-order",
            );
        }
        let clock: Hours = self.hours.keys().map(|slot| slot.1).collect();
        if self.is_records && timing.has_hours && clock.iter().eq(1..=12) {
            account.warn(
                format!("the times in {file} all lie between 01:00 and 13:00, as on a twelve-hour clock without AM and PM"),
                "export them again on the 24-hour clock",
            );
        }
        if options.period_hours.is_some() || self.is_records || timing.days_counted.is_some() {
            return;
        }
        let mend = "give the hours that the counts add up with --period-hours";
        if timing.days == DayKind::Date
            && timing.span == Span::Day
            && self.calendar.has_only_firsts_of_months()
        {
            let problem = format!(
                "every date in {file} is the first of a month, and each counted as one day"
            );
            account.warn(
                problem,
                "if the counts are for whole months, give --column month=HEADING",
            );
        }
        let mut widths = [2, 3, 4, 6]
            .into_iter()
            .filter(|_| timing.stated_hours != Some(1.0));
        if let Some(width) = widths.find(|&width| clock.iter().eq((0..24).step_by(width))) {
            account.warn(
                format!("{file} has counts every {width} hours, and each counted as one hour"),
                mend,
            );
        }
    }
}

/// Moves a reader's warnings to the account.
fn only_notes(notes: Vec<String>, account: &mut Account) -> Vec<String> {
    let mut sorted = Account::default();
    sorted.add_notes(notes);
    account.warnings.extend(sorted.warnings);
    sorted.notes
}

/// Words such as `AM peak` or `weekend` do not say how long they last.
fn warn_of_named_times(sample: &Sample, timing: Timing, file: &str, account: &mut Account) {
    let is_unread = |&column: &usize| {
        let names_times = match squashed(&sample.headings[column]).as_str() {
            "period" | "timeperiod" | "daypart" | "timeband" | "tod" => !timing.has_hours,
            "daytype" | "year" | "quarter" | "season" | "week" => timing.days == DayKind::None,
            _ => false,
        };
        names_times && sample.varies(column)
    };
    if let Some(column) = (0..sample.headings.len()).find(is_unread) {
        account.warn(
            format!("the counts in {file} for each {} were added up, as it does not say how long they last", sample.heading(column)),
            "keep the rows of one, or give the hours of all together with --period-hours",
        );
    }
}
