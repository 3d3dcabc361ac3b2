//! The arguments that say how to read trip files, and what is shown while they are read.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::import_network::{above_zero, choice};
use crate::import::city::{
    Clock, ColumnChoice, Combine, DateOrder, DayPeriods, Days, Filter, Hours, KeepChoice, Role,
    TimeZone, TripOptions,
};

fn column_help() -> String {
    let roles = Role::names();
    format!(
        "Name a column that was not found, such as origin=FromZone (repeatable). Roles: {roles}"
    )
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading trips")]
pub struct TripArgs {
    /// Keep trips that start in these hours: 8 is 08:00 to 09:00, 7-10 is 07:00 to 10:00 [default: all]
    #[arg(long, alias = "hour")]
    hours: Option<Hours>,
    /// Keep trips on these days, such as mon-fri, weekend or tue,thu [default: all]
    #[arg(long)]
    days: Option<Days>,
    /// Cut the day into periods: night, morning, midday, evening and late, or your own, such as am=7-10,pm=16-19,night=22-5
    #[arg(long, value_name = "NAME=FROM-TO,...", num_args = 0..=1, default_missing_value = "usual")]
    pub periods: Option<DayPeriods>,
    /// The city's time zone, such as America/Chicago, for files whose times are in UTC [default: as the file says]
    #[arg(
        long,
        value_name = "ZONE",
        alias = "timezone",
        allow_hyphen_values = true
    )]
    time_zone: Option<TimeZone>,
    /// How to put together files that cover different times [default: a guess, with a warning]
    #[arg(long, value_name = "HOW", value_parser = choice([
        ("add", "Each file is a service of its own", Combine::Add),
        ("average", "They are one service at different times", Combine::Average),
    ]))]
    combine: Option<Combine>,
    /// The hours that the kept trips add up, such as 24 for a day's table [default: from their times]
    #[arg(long, value_name = "H", value_parser = above_zero)]
    period_hours: Option<f64>,
    #[arg(long = "column", value_name = "ROLE=HEADING", help = column_help())]
    columns: Vec<ColumnChoice>,
    /// Keep only these rows, such as status=Completed or 'status=not Cancelled' (repeatable)
    #[arg(long, value_name = "HEADING=VALUE")]
    keep: Vec<KeepChoice>,
    /// The clock of times that do not state their own [default: city, unless the heading says UTC]
    #[arg(long, ignore_case = true, value_parser = choice([("city", "The city's own", Clock::City), ("utc", "UTC; give --time-zone too", Clock::Utc)]))]
    clock: Option<Clock>,
    /// How to read a date such as 03/04/2024 [default: from the other dates]
    #[arg(long, value_name = "ORDER", value_parser = choice([
        ("mdy", "Month first", DateOrder::Mdy),
        ("dmy", "Day first", DateOrder::Dmy),
    ]))]
    date_order: Option<DateOrder>,
    /// The OMX matrix, the sheet or the member of an archive that holds the trips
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
            described: Vec::new(),
            columns: args.columns,
            keep: args.keep,
            clock: args.clock,
            date_order: args.date_order,
            period_hours: args.period_hours,
            period_hours_if_open: None,
            untimed_files_fit_filter: false,
            periods: args.periods,
            time_zone: args.time_zone,
            combine: args.combine,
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
