//! What `import city` is asked to do.

use std::path::PathBuf;

use super::street::Hire;
use super::trips::{Description, Options};
use super::zones::BoundaryOptions;
use crate::scenario::MarketKind;

pub struct Request {
    pub name: String,
    pub boundaries: BoundaryOptions,
    /// Without any, the demand is estimated or made up.
    pub trip_files: Vec<PathBuf>,
    pub trip_options: Options,
    /// The total to scale the trips to, as a mean over the periods.
    pub trips_per_hour: Option<f64>,
    /// For a demand that is estimated from the boundaries' `counts`.
    pub mean_trip_km: Option<f64>,
    /// One speed for the whole city, in place of those measured.
    pub speed_kmh: Option<f64>,
    /// Pairs of zones to link, as typed.
    pub links: Vec<String>,
    pub links_file: Option<PathBuf>,
    pub market: MarketKind,
    /// In the street market.
    pub hire: Hire,
    pub observed: TaxiTrips,
    /// The taxis on duty in the busiest period, in place of an estimate.
    pub taxis: Option<f64>,
}

/// The trips that taxis were seen to carry.
#[derive(Default)]
pub struct TaxiTrips {
    pub files: Vec<PathBuf>,
    /// As [`Options::described`].
    pub described: Vec<Description>,
    /// The hours that their counts add up.
    pub hours: Option<f64>,
    /// The total to scale them to.
    pub per_hour: Option<f64>,
    /// Their number an hour, where that is all that is known of them.
    pub total_only: Option<f64>,
}

impl Request {
    /// Whether the observed files are also part of the demand, and so share its time and scale.
    pub(super) fn observed_are_among_trips(&self) -> bool {
        let is_among = |file: &PathBuf| {
            (self.trip_files.iter())
                .any(|other| other.canonicalize().ok() == file.canonicalize().ok())
        };
        self.observed.files.iter().all(is_among)
    }

    pub(super) fn observed_options(&self) -> Options {
        let of_trips = self.trip_options.period_hours;
        Options {
            period_hours: (self.observed.hours)
                .or(of_trips.filter(|_| self.observed_are_among_trips())),
            period_hours_if_open: of_trips,
            described: self.observed.described.clone(),
            untimed_files_fit_filter: self.trip_options.periods.is_none(),
            ..self.trip_options.clone()
        }
    }
}
