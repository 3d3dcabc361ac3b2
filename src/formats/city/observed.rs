//! Observed pick-ups by zone, from a list of zones, a table of trips or the records themselves.

use std::path::PathBuf;

use super::outlines::Outlines;
use super::trips::{self, Ends, FileReport, Gazetteer, Options, Places, Progress};
use crate::formats::InputError;
use crate::scenario::City;

pub struct Observed {
    /// One for each zone of the city. A zone that the files do not name has none.
    pub pickups: Vec<f64>,
    /// False where the files do not say how many hours they cover, so only shares mean anything.
    pub is_per_hour: bool,
    pub reports: Vec<FileReport>,
}

impl Observed {
    /// With `outlines`, pick-ups may be given by their coordinates.
    pub fn read(
        paths: &[PathBuf],
        options: &Options,
        city: &City,
        outlines: Option<&Outlines>,
        progress: Progress,
    ) -> Result<Self, InputError> {
        let mut zones = Gazetteer::new(city.zones());
        if let Some(outlines) = outlines {
            outlines.teach(&mut zones);
        }
        let places = Places {
            zones: &zones,
            road_km: None,
        };
        let surveys = trips::survey(paths, options, Ends::OriginOnly)?;
        let demand = trips::read(&surveys, options, &places, progress)?;
        let mut pickups = vec![0.0; city.zones().len()];
        for trips in &demand.trips {
            pickups[trips.origin.index()] += trips.per_hour;
        }
        Ok(Self {
            pickups,
            is_per_hour: !demand.period_is_assumed,
            reports: demand.reports,
        })
    }
}
