//! Trip records and origin-destination tables, turned into trips an hour.

mod calendar;
mod clock;
mod dropped;
mod filter;
mod gazetteer;
mod heading;
mod layout;
#[cfg_attr(not(feature = "parquet"), path = "no_parquet.rs")]
mod parquet;
mod sample;
mod series;
mod source;
mod speeds;
mod survey;
mod tally;
mod time;

use std::path::PathBuf;

pub use filter::{Days, Filter, Hours};
pub use gazetteer::{Gazetteer, loose_key};
pub use heading::squashed;
pub use layout::{ColumnChoice, Ends};
pub use series::FileReport;
use series::{Series, series_key};
pub use source::Cell;
use source::TripFile;
pub use speeds::Speeds;
pub use survey::Survey;
pub use time::DateOrder;

use crate::formats::InputError;
use crate::scenario::{Trips, ZoneId};

/// How to read trip files.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub filter: Filter,
    pub columns: Vec<ColumnChoice>,
    pub date_order: Option<DateOrder>,
    /// The hours that the kept rows cover, in place of what the files suggest.
    pub period_hours: Option<f64>,
    /// The sheet of a workbook or the matrix of an OMX file.
    pub part: Option<String>,
}

/// The zones that trips are sorted into.
pub struct Places<'a> {
    pub zones: &'a Gazetteer,
    /// The likely length of a trip, for files that give times but no distances.
    pub road_km: Option<&'a dyn Fn(ZoneId, ZoneId) -> f64>,
}

/// Told the bytes read so far and the bytes in all.
pub type Progress<'a> = &'a dyn Fn(u64, u64);

pub struct Demand {
    /// A pair may come more than once.
    pub trips: Vec<Trips>,
    pub speeds: Speeds,
    pub reports: Vec<FileReport>,
    /// Whether any file leaves open how many hours its counts add up.
    pub period_is_assumed: bool,
    /// Whether any file's records span only an hour or two.
    pub is_brief: bool,
}

pub fn survey(paths: &[PathBuf], options: &Options, ends: Ends) -> Result<Vec<Survey>, InputError> {
    let mut surveys: Vec<Survey> = Vec::new();
    for path in paths {
        let file = TripFile {
            path: path.clone(),
            part: options.part.clone(),
        };
        let same =
            |earlier: &Survey| earlier.file.path.canonicalize().ok() == path.canonicalize().ok();
        if surveys.iter().any(same) {
            return Err(file.error("it is given twice, which would double its trips"));
        }
        surveys.push(Survey::of(file, options, ends)?);
    }
    Ok(surveys)
}

pub fn read(
    surveys: &[Survey],
    options: &Options,
    places: &Places,
    progress: Progress,
) -> Result<Demand, InputError> {
    let mut demand = Demand {
        trips: Vec::new(),
        speeds: Speeds::new(places.zones.zone_count()),
        reports: Vec::new(),
        period_is_assumed: false,
        is_brief: false,
    };
    let all_bytes = surveys.iter().map(|survey| survey.file.size()).sum();
    let mut done = 0;
    for group in in_series(surveys) {
        let mut series = Series::new(places.zones.zone_count());
        for survey in group {
            let progress = |bytes| progress(done + bytes, all_bytes);
            series.read(survey, options, places, &mut demand.speeds, &progress)?;
            done += survey.file.size();
        }
        demand.add(series, options);
    }
    if let Some(first) = surveys.first().filter(|_| demand.trips.is_empty()) {
        let reasons = demand
            .reports
            .iter()
            .flat_map(|report| report.account.explanations());
        let reasons: String = reasons
            .map(|reason| format!("\n  dropped {reason}"))
            .collect();
        return Err(first.file.error(format!(
            "no trip is left; check that the file and the zones belong together{reasons}"
        )));
    }
    Ok(demand)
}

fn in_series(surveys: &[Survey]) -> Vec<Vec<&Survey>> {
    let mut groups: Vec<Vec<&Survey>> = Vec::new();
    for survey in surveys {
        let key = series_key(survey);
        match groups
            .iter_mut()
            .find(|group| key.is_some() && series_key(group[0]) == key)
        {
            Some(group) => group.push(survey),
            None => groups.push(vec![survey]),
        }
    }
    groups
}

impl Demand {
    pub fn per_hour(&self) -> f64 {
        self.trips.iter().map(|trips| trips.per_hour).sum()
    }

    fn add(&mut self, series: Series, options: &Options) {
        let divisor = series.divisor(options);
        self.period_is_assumed |= divisor.is_assumed;
        self.is_brief |= series.is_brief();
        self.reports
            .extend(series.reports.into_iter().map(|report| FileReport {
                period: divisor.about.clone(),
                ..report
            }));
        self.trips.extend(
            series
                .matrix
                .into_cells()
                .map(|(origin, destination, trips)| Trips {
                    origin,
                    destination,
                    per_hour: trips / divisor.hours,
                }),
        );
    }
}
