//! Reads the columns that hold dates and times, on the city's clock.

use super::cell::Cells;
use super::description::{Clock, Description};
use super::sample::Sample;
use crate::import::city::time::{DateOrder, Moment, TimeZone};

/// A timestamp, or a date and a time of day.
#[derive(Clone)]
pub struct StampColumns {
    pub columns: Vec<usize>,
    pub order: DateOrder,
    /// Whether times that state no offset are in UTC.
    is_utc: bool,
    pub zone: Option<TimeZone>,
}

impl StampColumns {
    /// The city's time zone is the one `given`, or else the one that the file names.
    pub fn new(
        columns: Vec<usize>,
        sample: &Sample,
        description: &Description,
        given: Option<&TimeZone>,
    ) -> Self {
        let mut stored = columns
            .iter()
            .filter_map(|&column| sample.time_zones[column].as_ref());
        let is_utc =
            (description.clock).map_or(stored.clone().next().is_some(), |it| it == Clock::Utc);
        let named = stored.find_map(|zone| zone.parse().ok().filter(|it: &TimeZone| !it.is_utc()));
        let order = description.date_order.unwrap_or(DateOrder::Mdy);
        Self {
            columns,
            order,
            is_utc,
            zone: given.cloned().or(named),
        }
    }

    pub fn read(&self, row: &dyn Cells) -> Moment {
        let mut all = Moment::default();
        for part in self
            .columns
            .iter()
            .filter_map(|&column| row.cell(column).moment(self.order))
        {
            // Dates alone often come with a time of midnight.
            if all.second.is_none() || (all.second == Some(0) && part.second > Some(0)) {
                all = Moment {
                    day: part.day.or(all.day),
                    ..part
                };
            }
            all.day = all.day.or(part.day);
        }
        all.utc_offset = all.utc_offset.or(self.is_utc.then_some(0));
        self.zone.as_ref().map_or(all, |zone| zone.local(all))
    }
}
