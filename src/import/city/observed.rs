//! Observed pick-ups by zone, from a list of zones, a table of trips or the records themselves.

use std::path::PathBuf;

use super::outlines::Outlines;
use super::trips::{self, BytesDone, Ends, FileReport, Options, Places, Preview};
use super::zones::ZoneLookup;
use crate::formats::InputError;
use crate::import::account::Account;
use crate::scenario::City;

pub struct Observed {
    /// One for each zone of the city, as a mean over the periods. A zone that the files do not
    /// name has none.
    pub pickups: Vec<f64>,
    /// The same for each period by its name, where the day was cut into periods.
    pub by_period: Vec<(String, Vec<f64>)>,
    /// False where the files do not say how many hours they cover, so only shares mean anything.
    pub is_per_hour: bool,
    pub reports: Vec<FileReport>,
}

impl Observed {
    /// With `outlines`, pick-ups may be given by their coordinates. The time covered and any
    /// warnings are among the notes of the last report.
    pub fn read(
        paths: &[PathBuf],
        options: &Options,
        city: &City,
        outlines: Option<&Outlines>,
        progress: BytesDone,
    ) -> Result<Self, InputError> {
        let mut zones = ZoneLookup::new(city.zones());
        if let Some(outlines) = outlines {
            outlines.add_to(&mut zones);
        }
        let mut account = Account::default();
        let previews = trips::preview(paths, options, Ends::OriginOnly, &mut account)?;
        trips::check_choices(previews.iter(), options)?;
        let mut observed = Self::in_files(&previews, options, &zones, &mut account, progress)?;
        if let Some(last) = observed.reports.last_mut() {
            let warnings = account
                .warnings
                .iter()
                .map(|warning| format!("warning: {warning}"));
            last.notes.extend(
                account
                    .time_covered
                    .into_iter()
                    .chain(account.notes)
                    .chain(warnings),
            );
        }
        Ok(observed)
    }

    pub(super) fn in_files(
        previews: &[Preview],
        options: &Options,
        zones: &ZoneLookup,
        account: &mut Account,
        progress: BytesDone,
    ) -> Result<Self, InputError> {
        let places = Places {
            zones,
            road_km: None,
        };
        let rates = trips::read(previews, options, places, account, progress)?;
        let (mut pickups, mut by_period) = (vec![0.0; zones.zone_count()], Vec::new());
        for (period, share) in rates.with_shares() {
            let mut own = vec![0.0; zones.zone_count()];
            for trips in &period.trips {
                own[trips.origin.index()] += trips.per_hour;
                pickups[trips.origin.index()] += share * trips.per_hour;
            }
            by_period.extend(options.periods.as_ref().map(|_| (period.name.clone(), own)));
        }
        Ok(Self {
            pickups,
            by_period,
            is_per_hour: !rates.period_is_assumed,
            reports: rates.reports,
        })
    }

    /// Those of a period, or of the steady hour if `name` is empty.
    pub(super) fn in_period(&self, name: &str) -> Option<&[f64]> {
        match name {
            "" => Some(&self.pickups),
            _ => (self.by_period.iter().find(|(own, _)| own == name))
                .map(|(_, pickups)| &pickups[..]),
        }
    }
}
