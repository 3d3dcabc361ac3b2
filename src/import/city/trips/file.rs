//! One trip file, from its preview to its counts and the hours that it covers.

use std::path::PathBuf;

use super::count::{Counts, RoadKm, RowReader};
use super::durations::Durations;
use super::file_report::FileReport;
use super::layout::Layout;
use super::matrix::{Matrix, Pair};
use super::options::Options;
use super::places::PlaceColumns;
use super::preview::{Form, Preview};
use super::sample::Sample;
use super::speeds::Speeds;
use super::starts::StartColumns;
use super::time_checks::TimeChecks;
use crate::formats::InputError;
use crate::formats::message::listed;
use crate::formats::units::heading_key;
use crate::import::account::Account;
use crate::import::city::time::{Calendar, HourSet, Span, Timing};
use crate::import::city::zones::ZoneLookup;

/// The zones that trips are sorted into.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub zones: &'a ZoneLookup,
    pub road_km: Option<RoadKm<'a>>,
}

#[derive(Default)]
pub struct CountedFile {
    pub report: FileReport,
    /// For each period.
    pub pairs: Vec<Vec<Pair>>,
    pub timing: Timing,
    pub calendar: Calendar,
    /// Before any filter.
    pub hours: HourSet,
    /// Whether each row is one trip.
    pub is_records: bool,
    pub headings: Vec<String>,
    /// The archive that it shares with other tables.
    pub archive: Option<PathBuf>,
}

/// What the files of one reading share.
pub struct FileReader<'a> {
    pub options: &'a Options,
    pub places: Places<'a>,
    pub speeds: &'a mut Speeds,
    pub account: &'a mut Account,
}

impl FileReader<'_> {
    pub fn read(
        &mut self,
        preview: &Preview,
        progress: &dyn Fn(u64),
    ) -> Result<CountedFile, InputError> {
        let (file, options) = (&preview.file, self.options);
        let mut counts = Counts::new(self.places.zones.zone_count(), options);
        let mut counted = CountedFile::default();
        (counted.report.file, counted.archive) = (file.name(), file.archive());
        if let Form::Rows(sample, layout) = &preview.form {
            self.read_rows(
                preview,
                (sample, layout),
                &mut counts,
                &mut counted,
                progress,
            )?;
        } else if let Some(flag) = options
            .flag_for_hours()
            .or(options.filter.days.map(|_| "--days"))
        {
            return Err(file.error(format!("a matrix has no times, so {flag} cannot apply")));
        } else {
            let notes = counts.read_matrix(file, self.places.zones)?;
            counted.report.add_notes(notes, self.account);
            counted.report.read_as = "a square matrix, a row for each cell".into();
            counted.report.counts = counts.rows;
        }
        counted.pairs = counts
            .matrices
            .into_iter()
            .map(Matrix::into_pairs)
            .collect();
        counted.calendar = counts.calendar;
        Ok(counted)
    }

    fn read_rows(
        &mut self,
        preview: &Preview,
        (sample, layout): (&Sample, &Layout),
        counts: &mut Counts,
        counted: &mut CountedFile,
        progress: &dyn Fn(u64),
    ) -> Result<(), InputError> {
        let (file, options) = (&preview.file, self.options);
        let order = preview.settled_order(options)?;
        let places = PlaceColumns::new(layout, sample, self.places.zones)
            .map_err(|problem| file.error(problem))?;
        let starts = StartColumns::new(file, (sample, layout), order, options)?;
        let mut checks = TimeChecks {
            sample,
            options,
            is_records: layout.trips.is_none(),
            report: &mut counted.report,
            account: self.account,
        };
        checks
            .of_columns(&starts)
            .map_err(|problem| file.error(problem))?;
        let mut reader = RowReader {
            layout,
            durations: Durations::new((sample, layout), &starts, order, options),
            starts,
            places,
            road_km: self.places.road_km,
            speeds: self.speeds,
        };
        let notes = counts.read_rows(file, &mut reader, options, progress)?;
        checks.report.add_notes(notes, checks.account);
        checks.report.counts = std::mem::take(&mut counts.rows);

        counted.timing = reader.starts.timing;
        if counts.most_days.is_some() {
            // Each count has been turned into one day's.
            (counted.timing.days_counted, counted.timing.span) = (counts.most_days, Span::Day);
        }
        counted.is_records = checks.is_records;
        counted.hours = counts
            .calendar
            .hours(counted.timing.span, counted.is_records);
        counted.headings = sample
            .headings
            .iter()
            .map(|text| heading_key(text))
            .collect();
        checks.of_rows(
            &reader.starts,
            &counts.calendar,
            counted.timing,
            counted.hours.keys().map(|slot| slot.1).collect(),
        );
        describe(reader, sample, &mut counted.report, self.account);
        Ok(())
    }
}

fn describe(reader: RowReader, sample: &Sample, report: &mut FileReport, account: &mut Account) {
    let times = listed(
        reader
            .starts
            .columns()
            .into_iter()
            .map(|column| sample.heading(column)),
    );
    let at = if times.is_empty() {
        times
    } else {
        format!(", at {times}")
    };
    let count = match reader.layout.trips {
        Some(column) => format!("counted by {}", sample.heading(column)),
        None => "one trip a row".to_owned(),
    };
    report.read_as = format!("{}{at}, {count}", reader.places.describe(sample));
    report.notes.extend(reader.places.note());
    report
        .notes
        .extend(reader.durations.note.filter(|_| reader.road_km.is_some()));
    (reader.places).warn_of_coarse_points(&report.file, report.counts.rows_kept, account);
    if let Some(heading) = reader
        .layout
        .possible_count
        .map(|column| sample.heading(column))
    {
        account.warn(
            format!("each row of {} counted as one trip, though {heading} looks like a count or a weight", report.file),
            "if it is, name it with --column trips=HEADING; --column trips= says that no column is",
        );
    }
}
