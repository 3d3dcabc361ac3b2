//! Trip records and origin-destination tables, turned into trips an hour.
//!
//! [`propose`] guesses a [`Description`] of each file, unless the user gives one. The rest follows it.

mod cell;

mod clock_numbers;

mod count;

mod date_parts;
mod description;
mod dropped;
mod durations;
mod file;
mod file_report;

mod keep;
mod layout;

mod matrix;
mod options;
#[cfg_attr(not(feature = "parquet"), path = "no_parquet.rs")]
mod parquet;
mod places;
mod points;
mod preview;
mod propose;
mod rates;
mod role;
mod sample;
mod services;
mod source;
mod speeds;
mod stamps;
mod starts;
mod time_checks;

pub use description::{Clock, Description, Texts};
pub use file::Places;
pub use file_report::FileReport;
pub use options::{ColumnChoice, Combine, Ends, KeepChoice, Options};
pub use preview::{Preview, check_choices, preview};
pub use rates::{BytesDone, PeriodRates, TripRates, rate_in_words, read};
pub use role::Role;
pub use speeds::{Speeds, Timed};
