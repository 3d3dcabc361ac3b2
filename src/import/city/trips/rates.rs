//! Turns the counts of trip files into trips an hour.

use super::file::{CountedFile, FileReader, Places};
use super::file_report::FileReport;
use super::matrix::Matrix;
use super::options::Options;
use super::preview::Preview;
use super::services;
use super::speeds::Speeds;
use crate::formats::message::{counted, grouped, listed, quoted};
use crate::formats::{InputError, significant};
use crate::import::account::Account;
use crate::import::city::time::{DayKind, Filter, Hours, TimeCovered, Timing};
use crate::scenario::Trips;

/// Records that span no longer than this may be the first lines of a file.
const BRIEF_HOURS: usize = 2;
/// Hours that are given agree with those of a file to within this share.
const HOURS_SLACK: f64 = 0.02;

/// Told the bytes read so far and the bytes in all.
pub type BytesDone<'a> = &'a dyn Fn(u64, u64);

pub struct TripRates {
    /// One without a name, where the day is not cut.
    pub periods: Vec<PeriodRates>,
    pub speeds: Speeds,
    pub reports: Vec<FileReport>,
    /// Whether any file leaves open how many hours its counts add up.
    pub period_is_assumed: bool,
    /// Why the total of some service's records is not to be trusted.
    pub doubt: Option<&'static str>,
}

pub struct PeriodRates {
    pub name: String,
    pub hours: Hours,
    /// Those of `hours` that every service covers.
    pub hours_covered: Hours,
    /// A pair may come more than once.
    pub trips: Vec<Trips>,
    /// A file of a service that covers none of the period.
    missing_from: Option<String>,
}

impl PeriodRates {
    pub fn per_hour(&self) -> f64 {
        self.trips.iter().map(|trips| trips.per_hour).sum()
    }
}

pub fn read(
    previews: &[Preview],
    options: &Options,
    places: Places,
    account: &mut Account,
    progress: BytesDone,
) -> Result<TripRates, InputError> {
    let mut rates = TripRates::new(places.zones.zone_count(), options);
    let all_bytes = previews.iter().map(|preview| preview.file.size()).sum();
    let (mut done, mut files) = (0, Vec::new());
    let mut reader = FileReader {
        options,
        places,
        speeds: &mut rates.speeds,
        account,
    };
    for preview in previews {
        let progress = |bytes: u64| progress(done + bytes.min(preview.file.size()), all_bytes);
        files.push(reader.read(preview, &progress)?);
        done += preview.file.size();
    }
    for members in services::group(&mut files, options.combine, account).map_err(InputError::new)? {
        give_hours(&mut files, &members, options, account);
        let service: Vec<_> = members.iter().map(|&member| &files[member]).collect();
        let (period, summary) = rates.add_service(&service, options, places.zones.zone_count())?;
        for &member in &members {
            files[member].report.period.clone_from(&period);
        }
        let names = match &members[..] {
            [first, .., last] if members.len() > 2 => {
                format!(
                    "{} to {} ({} files)",
                    files[*first].report.file,
                    files[*last].report.file,
                    members.len()
                )
            }
            _ => Vec::from_iter(
                members
                    .iter()
                    .map(|&member| files[member].report.file.as_str()),
            )
            .join(" and "),
        };
        account.time_covered.push(format!("{names}: {summary}"));
    }
    rates.reports = files.into_iter().map(|file| file.report).collect();
    account
        .files
        .extend(rates.reports.iter().map(FileReport::for_account));
    if let Some(first) = previews
        .first()
        .filter(|_| rates.periods.iter().all(|period| period.trips.is_empty()))
    {
        let reasons = rates
            .reports
            .iter()
            .flat_map(|report| report.counts.explanations());
        let warnings = account
            .warnings
            .iter()
            .map(|warning| format!("\n  {warning}"));
        let reasons: String = reasons
            .map(|reason| format!("\n  dropped {reason}"))
            .chain(warnings)
            .collect();
        let mend = match rates
            .reports
            .iter()
            .all(|report| report.counts.share_lost() == 0.0)
        {
            true => "it has none at the hours and days asked for",
            false => "check that the file and the zones belong together",
        };
        return Err(first
            .file
            .error(format!("no trip is left; {mend}{reasons}")));
    }
    rates.settle_periods(options, account)?;
    Ok(rates)
}

/// Puts the hours that a flag gives into the descriptions of a service's files.
fn give_hours(
    files: &mut [CountedFile],
    members: &[usize],
    options: &Options,
    account: &mut Account,
) {
    let (first, service) = (
        &files[members[0]],
        Vec::from_iter(members.iter().map(|&it| &files[it])),
    );
    let found = TimeCovered::of(
        &services::hours_of(&service),
        first.timing,
        options.whole_filter(),
    );
    let Some(given) = (options.period_hours).or(options
        .period_hours_if_open
        .filter(|_| found.is_assumed && !first.has_days))
    else {
        return;
    };
    let is_dated = !found.is_assumed || first.has_days;
    if is_dated && (first.has_days || (given / found.hours - 1.0).abs() > HOURS_SLACK) {
        let own = if first.has_days {
            "its column of days".to_owned()
        } else {
            format!("its own {}", found.about)
        };
        account.warn(
            format!("{} was divided by the {given} hours given, and not by {own}", first.report.file),
            "leave out --period-hours or --observed-hours; if the file is wrong, give it `hours_covered` in the saved reading",
        );
    }
    // Tables without times each stand for as long. Others share the time.
    let each = if first.timing.has_times() {
        given / members.len() as f64
    } else {
        given
    };
    members
        .iter()
        .for_each(|&it| files[it].report.description.hours_covered = Some(each));
}

impl TripRates {
    pub fn new(zones: usize, options: &Options) -> Self {
        let names = options
            .periods
            .iter()
            .flat_map(|day| &day.periods)
            .map(|period| period.name.clone());
        let period = |(filter, name): (Filter, String)| PeriodRates {
            name,
            hours: filter.hours.unwrap_or(Hours::ALL),
            hours_covered: filter.hours.unwrap_or(Hours::ALL),
            trips: Vec::new(),
            missing_from: None,
        };
        Self {
            periods: options
                .filters()
                .into_iter()
                .zip(names.chain([String::new()]))
                .map(period)
                .collect(),
            speeds: Speeds::new(zones),
            reports: Vec::new(),
            period_is_assumed: false,
            doubt: None,
        }
    }

    /// Each period with its share of the day.
    pub fn with_shares(&self) -> impl Iterator<Item = (&PeriodRates, f64)> {
        let day: usize = self.periods.iter().map(|period| period.hours.count()).sum();
        (self.periods.iter()).map(move |period| (period, period.hours.count() as f64 / day as f64))
    }

    /// The mean over the day.
    pub fn per_hour(&self) -> f64 {
        self.with_shares()
            .map(|(period, share)| share * period.per_hour())
            .sum()
    }

    /// Returns the time covered in words: alone, and with the trips and their rate.
    fn add_service(
        &mut self,
        files: &[&CountedFile],
        options: &Options,
        zones: usize,
    ) -> Result<(String, String), InputError> {
        let hours = services::hours_of(files);
        let timing = Timing {
            has_hours: files.iter().any(|file| file.timing.has_hours),
            ..files[0].timing
        };
        let kept = options.whole_filter();
        let found = TimeCovered::of(&hours, timing, kept);
        let found_hours = found.hours;
        let given = |file: &CountedFile| file.report.description.hours_covered;
        let own = |file: &&CountedFile| {
            given(file).unwrap_or_else(|| TimeCovered::of(&file.hours, file.timing, kept).hours)
        };
        let given = files
            .iter()
            .any(|it| given(it).is_some())
            .then(|| files.iter().map(own).sum());
        let mut whole = match given {
            Some(hours) => found.with_length(hours),
            None => found,
        };
        // Tables without times are averaged only on request, and each then stands for as long.
        if !timing.has_times() && given.is_none() {
            whole.hours *= files.len() as f64;
        }
        let mut sum = 0.0;
        for (index, (period, filter)) in self.periods.iter_mut().zip(options.filters()).enumerate()
        {
            let own = TimeCovered::of(&hours, timing, filter);
            period.hours_covered = period
                .hours_covered
                .iter()
                .filter(|&hour| own.clock_hours.0[hour])
                .collect();
            let divisor = match own.hours {
                0.0 if options.periods.is_some() => {
                    period.missing_from = Some(files[0].report.file.clone());
                    continue;
                }
                // Only stray rows were kept.
                0.0 => given.unwrap_or(1.0),
                own => whole.hours * (own / found_hours),
            };
            let mut matrix = Matrix::new(zones);
            for &(ends, trips) in files.iter().flat_map(|file| &file.pairs[index]) {
                matrix
                    .add(ends, trips)
                    .map_err(|problem| InputError::at(&files[0].report.file, problem))?;
                sum += trips;
            }
            period.trips.extend(matrix.into_pairs().into_iter().map(
                |([origin, destination], trips)| Trips {
                    origin,
                    destination,
                    per_hour: trips / divisor,
                },
            ));
        }
        self.period_is_assumed |= whole.is_assumed;
        if given.is_none() && files[0].is_records {
            self.doubt = self.doubt.or(match timing.days {
                DayKind::Date if hours.len() <= BRIEF_HOURS => {
                    Some("the records span two hours at most, and may be a sample or the first lines of a file")
                }
                DayKind::None if !timing.has_hours => Some("the records have no times, so all were taken for one hour's"),
                _ => None,
            });
        }
        let trips: f64 = files.iter().map(|file| file.report.counts.trips_kept).sum();
        let summary = match timing.stated_hours {
            _ if whole.hours == 0.0 => "none of the time asked for".to_owned(),
            Some(_) if timing.has_times() => format!(
                "{}, {} an hour",
                whole.when,
                rate_in_words(sum / whole.hours)
            ),
            _ => format!(
                "{}, {}, so {} an hour",
                whole.when,
                counted(trips.round() as usize, "trip"),
                rate_in_words(sum / whole.hours)
            ),
        };
        Ok((whole.about, summary))
    }

    /// A period that some service lacks would have too little demand.
    fn settle_periods(
        &mut self,
        options: &Options,
        account: &mut Account,
    ) -> Result<(), InputError> {
        let Some(day) = &options.periods else {
            return Ok(());
        };
        let (kept, empty): (Vec<_>, Vec<_>) = (self.periods.drain(..))
            .partition(|period| period.missing_from.is_none() && !period.trips.is_empty());
        if let Some(period) = empty.first().filter(|_| !day.are_usual || kept.is_empty()) {
            return Err(InputError::new(format!(
                "--periods: {} no trips in the hours of {}; name periods that all the files cover, as in --periods am=7-10,pm=16-19",
                period
                    .missing_from
                    .as_ref()
                    .map_or("there are".into(), |file| format!("{file} has")),
                quoted(&period.name)
            )));
        }
        if !empty.is_empty() {
            let names = listed(empty.iter().map(|period| &period.name));
            account.note(format!(
                "periods left out because the files do not cover them: {names}"
            ));
        }
        self.periods = kept;
        Ok(())
    }
}

/// With three digits, or as a whole number if it has more.
pub fn rate_in_words(rate: f64) -> String {
    match rate {
        100.0.. => grouped(rate.round() as usize),
        _ => significant(rate, 3).to_string(),
    }
}
