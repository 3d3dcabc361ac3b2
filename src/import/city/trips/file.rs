//! One trip file, from its preview to its counts and the hours that it covers.

use std::path::PathBuf;

use super::count::{Counts, RoadKm, RowReader};
use super::description::Texts;
use super::dropped::Reason;
use super::durations::Durations;
use super::file_report::FileReport;
use super::keep::{Repeats, Rule};
use super::layout::Layout;
use super::matrix::{Matrix, Pair};
use super::options::Options;
use super::places::PlaceColumns;
use super::preview::{Form, Preview};
use super::propose::doubt_about;
use super::role::Role;
use super::sample::Sample;
use super::speeds::Speeds;
use super::starts::StartColumns;
use super::time_checks::TimeChecks;
use crate::formats::InputError;
use crate::formats::message::{counted, listed, quoted};
use crate::formats::units::heading_key;
use crate::import::account::Account;
use crate::import::city::time::{Calendar, HourSet, Span, Timing};
use crate::import::city::zones::ZoneLookup;
use itertools::Itertools;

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
    pub service_is_given: bool,
    /// Whether it has a column of days counted.
    pub has_days: bool,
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
        counted.report.description = preview.description.clone();
        counted.service_is_given = preview.doubts.is_none();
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
        let description = &preview.description;
        let places =
            PlaceColumns::new(layout, sample, self.places.zones).map_err(|it| file.error(it))?;
        let starts = StartColumns::new(
            file,
            (sample, layout),
            description,
            options.time_zone.as_ref(),
        )?;
        let (trips, hours_given) = (
            layout.first(Role::Trips),
            description.hours_covered.or(options.period_hours),
        );
        let mut checks = TimeChecks {
            sample,
            options,
            description,
            hours_given,
            is_records: trips.is_none(),
            report: &mut counted.report,
            account: self.account,
        };
        checks
            .of_columns(&starts)
            .map_err(|problem| file.error(problem))?;
        let rule = |(heading, values): (&String, &Texts)| {
            Ok(Rule::new(sample.require(heading)?, values.as_slice()))
        };
        let rules: Vec<_> = (description.keep.iter().map(rule).try_collect())
            .map_err(|it: String| file.error(it))?;
        let mut reader = RowReader {
            columns: (layout.columns().chain(rules.iter().map(|it| it.column)))
                .unique()
                .collect(),
            rules,
            repeats: layout
                .first(Role::Id)
                .map(|id| Repeats::new(id, layout.columns().collect())),
            trips,
            days: layout.first(Role::Days).filter(|_| hours_given.is_none()),
            distance: layout.find(|role| match role {
                Role::Distance(unit) => Some(unit),
                _ => None,
            }),
            durations: Durations::new((sample, layout), &starts),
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
        (counted.is_records, counted.has_days) =
            (checks.is_records, layout.first(Role::Days).is_some());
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
        warn_of_guesses(
            &reader,
            preview,
            (sample, layout),
            &counted.report,
            self.account,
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
    let count = match reader.trips {
        Some(column) => format!("counted by {}", sample.heading(column)),
        None => "one trip a row".to_owned(),
    };
    report.read_as = format!("{}{at}, {count}", reader.places.describe(sample));
    report.notes.extend(reader.places.note());
    report
        .notes
        .extend(reader.durations.note.filter(|_| reader.road_km.is_some()));
    (reader.places).warn_of_coarse_points(&report.file, report.counts.rows_kept, account);
    for rule in &reader.rules {
        let values = listed(rule.kinds.iter().map(|kind| &kind.value));
        report.kinds.push((sample.label(rule.column), values));
    }
    if reader.repeats.is_some_and(|it| it.is_full()) {
        report
            .notes
            .push("it is too long for all its rows to be compared for repeats".into());
    }
    // Of the kinds of zone that the file has, only the one that was used stays in the description.
    for (end, role) in ["origin", "destination"].into_iter().enumerate() {
        let columns = &mut report.description.columns;
        match (reader.places.zones, columns.get_mut(role)) {
            (Some(ends), Some(headings)) => *headings = Texts::One(sample.label(ends[end])),
            _ => drop(columns.shift_remove(role)),
        }
    }
}

fn warn_of_guesses(
    reader: &RowReader,
    preview: &Preview,
    (sample, layout): (&Sample, &Layout),
    report: &FileReport,
    account: &mut Account,
) {
    let mut warnings = Vec::new();
    for rule in &reader.rules {
        let (heading, values) = (
            sample.heading(rule.column),
            listed(rule.kinds.iter().map(|it| quoted(&it.value))),
        );
        let unmet = |value: &String| {
            (
                format!("no row has {} under {heading}", quoted(value)),
                format!("its values are {values}"),
            )
        };
        warnings.extend(rule.unmet().map(unmet));
    }
    if let Some(doubts) = &preview.doubts {
        warnings.extend(doubts.warnings.iter().cloned());
        let guessed = reader
            .rules
            .iter()
            .filter(|it| doubts.sorting.contains(&it.column));
        warnings.extend(guessed.filter_map(|rule| doubt_about(rule, &sample.label(rule.column))));
        if let Some(ends) = reader.places.rivals(layout, sample) {
            let others = ends
                .iter()
                .dedup()
                .map(|&it| sample.heading(it))
                .join(" and ");
            warnings.push((
                format!(
                    "trips were taken {}, though {others} would give other zones",
                    reader.places.describe(sample)
                ),
                "name the right columns with --column origin=HEADING and destination=HEADING"
                    .into(),
            ));
        }
        if let Some(repeated) = report.counts.dropped.get(&Reason::Repeated) {
            warnings.push((
                format!(
                    "{} that repeat an earlier trip and its id were left out",
                    counted(repeated.rows as usize, "row")
                ),
                "if they are trips of their own, give --column id=".into(),
            ));
        }
    }
    for (problem, mend) in warnings {
        account.warn(format!("in {}, {problem}", report.file), mend);
    }
}
