//! Trip records and origin-destination tables, turned into trips an hour.

mod cell;
mod choice;
mod clock_numbers;
mod content;
mod count;
mod count_column;
mod date_parts;
mod dropped;
mod durations;
mod file;
mod file_report;
mod heading;
mod layout;
mod likeness;
mod matrix;
mod options;
#[cfg_attr(not(feature = "parquet"), path = "no_parquet.rs")]
mod parquet;
mod places;
mod points;
mod preview;
mod rates;
mod sample;
mod services;
mod source;
mod speeds;
mod stamps;
mod starts;
mod time_checks;

pub use choice::ColumnChoice;
pub use file::Places;
pub use file_report::FileReport;
pub use options::{Combine, Ends, Options};
pub use preview::{Preview, check_choices, preview};
pub use rates::{BytesDone, PeriodRates, TripRates, rate_in_words, read};
pub use speeds::Speeds;
