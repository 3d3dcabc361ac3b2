//! The arguments that say how to read trip files, and what is shown while they are read.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::import_network::above_zero;
use crate::formats::city::{ColumnChoice, DateOrder, Days, FileReport, Filter, Hours, TripOptions};
use crate::report::number;

const COLUMN_HELP: &str = "Name a column that was not found, such as origin=FromZone (repeatable). \
    Roles: origin, destination, origin-lon, origin-lat, destination-lon, destination-lat, \
    start, end, hour, weekday, days, trips, seconds, minutes, km, miles";

#[derive(clap::Args)]
#[command(next_help_heading = "Reading trips")]
pub struct TripArgs {
    /// Keep trips that start in these hours: 8 is 08:00 to 09:00, 7-10 is 07:00 to 10:00 [default: all]
    #[arg(long, alias = "hour")]
    hours: Option<Hours>,
    /// Keep trips on these days, such as mon-fri, weekend or tue,thu [default: all]
    #[arg(long)]
    days: Option<Days>,
    /// The hours that the kept trips add up, such as 24 for a day's table [default: from their times]
    #[arg(long, value_name = "H", value_parser = above_zero)]
    period_hours: Option<f64>,
    #[arg(long = "column", value_name = "ROLE=HEADING", help = COLUMN_HELP)]
    columns: Vec<ColumnChoice>,
    /// How to read a date such as 03/04/2024 [default: from the other dates]
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// The OMX matrix or the sheet that holds the trips
    #[arg(long, value_name = "NAME")]
    matrix: Option<String>,
}

impl From<TripArgs> for TripOptions {
    fn from(args: TripArgs) -> Self {
        Self {
            filter: Filter {
                hours: args.hours,
                days: args.days,
            },
            columns: args.columns,
            date_order: args.date_order,
            period_hours: args.period_hours,
            part: args.matrix,
        }
    }
}

/// Drawn on standard error if that is a terminal, and cleared when dropped.
pub fn progress_line(template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    (ProgressBar::no_length().with_style(style.progress_chars("=> ")))
        .with_finish(ProgressFinish::AndClear)
}

/// Takes the bytes read and the bytes in all.
pub fn reading_bar() -> impl Fn(u64, u64) {
    let bar = progress_line("Reading trips [{wide_bar}] {percent:>3}%, {eta} left");
    move |done, all| {
        bar.set_length(all);
        bar.set_position(done);
    }
}

/// What became of every row of a file.
pub fn account(report: &FileReport) -> String {
    let account = &report.account;
    let mut lines = vec![
        format!("{}: {}", report.file, report.read_as),
        format!(
            "kept {} of {}, with {} over {}",
            number::count(account.rows_kept),
            number::counted(account.rows, "row"),
            number::counted(account.trips_kept.round() as u64, "trip"),
            report.period
        ),
    ];
    lines.extend(
        account
            .explanations()
            .map(|reason| format!("dropped {reason}")),
    );
    lines.extend(report.notes.iter().cloned());
    lines.join("\n  ")
}
