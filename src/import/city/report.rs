//! What an import found, guessed and left out.

use serde::Serialize;

use super::request::Request;
use super::roads::AddedLink;
use super::trips::{FileReport, rate_in_words};
use crate::formats::message::quoted;

#[derive(Debug, Default, Serialize)]
pub struct ImportReport {
    pub id_field: Option<String>,
    pub name_field: Option<String>,
    pub group_field: Option<String>,
    pub neighbouring_pairs: usize,
    pub added_links: Vec<AddedLink>,
    pub trip_files: Vec<FileReport>,
    /// Before any scaling.
    pub trips_per_hour_in_files: Option<f64>,
    /// Of a demand that is estimated from a census.
    pub estimate: Option<EstimateReport>,
    pub measured_speed_kmh: Option<f64>,
    pub observed_files: Vec<FileReport>,
    /// Empty where the day is not cut.
    pub periods: Vec<PeriodReport>,
}

#[derive(Debug, Serialize)]
pub struct EstimateReport {
    /// Those of the residents, and perhaps of the jobs.
    pub fields: Vec<String>,
    pub residents: f64,
    pub mean_trip_km: f64,
}

#[derive(Debug, Serialize)]
pub struct PeriodReport {
    pub name: String,
    pub hours: usize,
    /// Such as "06:00 to 10:00".
    pub clock: String,
    /// The part of that which the files cover.
    pub clock_covered: String,
    pub trips_per_hour: f64,
    pub pickups_per_hour: Option<f64>,
}

impl PeriodReport {
    pub fn in_words(&self) -> String {
        let mut text = format!(
            "{}, {}: {} an hour",
            self.name,
            self.clock,
            rate_in_words(self.trips_per_hour)
        );
        text.extend(
            self.pickups_per_hour
                .map(|rate| format!(", {} by taxi", rate_in_words(rate))),
        );
        if self.clock_covered != self.clock {
            text += &format!(" (from {} alone)", self.clock_covered);
        }
        text
    }
}

impl ImportReport {
    /// The note that comes before all others.
    pub fn fields_in_words(&self) -> String {
        let mut text = match &self.id_field {
            Some(field) => format!("zones take their ids from {}", quoted(field)),
            None => "zones are numbered in the file's order".into(),
        };
        for (what, field) in [("names", &self.name_field), ("groups", &self.group_field)] {
            text.extend(
                field
                    .as_ref()
                    .map(|field| format!(" and their {what} from {}", quoted(field))),
            );
        }
        text
    }

    pub fn notes(&self, request: &Request) -> Vec<String> {
        let mut notes: Vec<_> = self
            .added_links
            .iter()
            .map(|link| format!("linked {}", link.about))
            .collect();
        if self
            .added_links
            .iter()
            .any(|link| link.crossing_km.is_some())
        {
            notes.push(
                "boundaries show no bridges or tunnels; name any others with --link A,B".into(),
            );
        }
        notes.extend(self.trip_files.iter().map(FileReport::in_words));
        notes.extend(
            self.observed_files
                .iter()
                .map(|report| format!("observed {}", report.in_words())),
        );
        if let Some((found, wanted)) = self.trips_per_hour_in_files.zip(request.trips_per_hour) {
            notes.push(format!(
                "scaled from {} to {} trips an hour",
                rate_in_words(found),
                rate_in_words(wanted)
            ));
        }
        match self.measured_speed_kmh {
            _ if request.speed_kmh.is_some() => {}
            Some(kmh) => notes.push(format!(
                "speeds come from the timed trips: {kmh:.0} km/h on average"
            )),
            None => notes.push(
                "too few trips are timed to give speeds, so one is assumed; --speed sets it".into(),
            ),
        }
        notes
    }
}
