//! Reads the columns that hold dates and times, on the city's clock.

use super::cell::Cells;
use super::options::Options;
use super::sample::Sample;
use crate::formats::units::heading_key;
use crate::import::city::time::{DateOrder, Moment, TimeZone};

/// A timestamp, or a date and a time of day.
pub struct StampColumns {
    /// Each with whether its times are in UTC though they do not say so.
    columns: Vec<(usize, bool)>,
    order: DateOrder,
    pub zone: Option<TimeZone>,
}

impl StampColumns {
    /// The time zone is the one that the user gives, or else the one that the file names.
    pub fn new(columns: &[usize], sample: &Sample, order: DateOrder, options: &Options) -> Self {
        let stored = |&column: &usize| sample.time_zones[column].as_ref()?.parse::<TimeZone>().ok();
        let is_utc = |column: usize| {
            let key = heading_key(&sample.headings[column]);
            sample.time_zones[column].is_some() || key.ends_with("utc") || key.ends_with("gmt")
        };
        // A column on the city's clock goes before its twin in UTC.
        let mut marked: Vec<_> = columns
            .iter()
            .map(|&column| (column, is_utc(column)))
            .collect();
        let is_twin = |&(column, is_utc): &(usize, bool)| {
            is_utc && sample.time_zones[column].is_none() && options.time_zone.is_none()
        };
        marked.sort_by_key(is_twin);
        Self {
            columns: marked,
            order,
            zone: (options.time_zone.clone()).or_else(|| {
                columns
                    .iter()
                    .filter_map(stored)
                    .find(|zone| !zone.is_utc())
            }),
        }
    }

    pub fn read(&self, row: &dyn Cells) -> Moment {
        let mut all = Moment::default();
        let mut is_whole = false;
        for &(column, is_utc) in &self.columns {
            let Some(mut part) = row.cell(column).moment(self.order) else {
                continue;
            };
            part.utc_offset = part.utc_offset.or(is_utc.then_some(0));
            // Dates alone often come with a time of midnight.
            if !is_whole && (all.second.is_none() || part.second > Some(0)) {
                (all.second, all.utc_offset) = (part.second, part.utc_offset);
                is_whole = part.second > Some(0);
                all.day = part.day.or(all.day);
            }
            all.day = all.day.or(part.day);
        }
        self.zone.as_ref().map_or(all, |zone| zone.local(all))
    }
}
