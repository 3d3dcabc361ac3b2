//! Dates and times in trip files, and the time that a file covers.

mod band;
mod calendar;
mod covered;
mod filter;
mod moment;
mod periods;
mod spelling;
mod words;
mod zone;

pub use band::{hours_of_band, read_band};
pub use calendar::{Calendar, HourSet, Span};
pub use covered::{DayKind, TimeCovered, Timing};
pub use filter::{Days, Filter, Hours};
pub use moment::{DateOrder, Moment, SECONDS_A_DAY, date_time, day_number, weekday};
pub use periods::DayPeriods;
pub use spelling::{OrderClue, month_of_year, order_clue, read_moment};
pub use words::{is_afternoon, month_named, weekday_named};
pub use zone::TimeZone;
