//! The command line: one file per command.

mod assign;
mod batch_args;
mod calibrate;
mod check;
mod compare;
mod completions;
mod explore;
mod export;
mod failure;
mod import_city;
mod import_gmns;
mod import_network;
mod import_output;
mod import_tntp;
mod list;
mod man;
mod output;
mod plan;
mod scenario_args;
mod schema;
mod search;
mod sensitivity;
mod soak;
mod solve;
mod sweep;
mod validate;
mod values;
mod watch;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use crate::formats::InputError;

/// How a command that ran to its end turned out; the values are exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Success = 0,
    /// A solve did not converge, or no design meets the constraints.
    NoAnswer = 3,
    Interrupted = 130,
}

const EXAMPLES: &str = "To start:
  taxiscope chicago-weekday                          explore a city on its map
  taxiscope compare new-york-green                   its options in one table
  taxiscope export new-york-green --out brief.html   the same as a brief to hand in";

/// Design taxi service areas. Without a command, opens the explorer.
#[derive(Parser)]
#[command(name = "taxiscope", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    explore: explore::Args,
    /// Threads to compute on [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Put options side by side: what each changes, and who gains and loses
    Compare(compare::Args),
    /// Find the fewest taxis, and their area, that meet limits on coverage
    Plan(plan::Args),
    /// Write a brief (HTML), maps (SVG) or tables (CSV, GeoJSON)
    Export(export::Args),
    /// Solve the taxi market under one design
    Solve(solve::Args),
    /// Search for the best design
    Search(search::Args),
    /// Search or solve at each value of a parameter
    Sweep(sweep::Args),
    /// Test how far a comparison survives the scenario's uncertainty
    Sensitivity(sensitivity::Args),
    /// Set the model beside the scenario's facts, and beside what is usual for taxis
    Validate(validate::Args),
    /// List the bundled scenarios
    List(list::Args),
    /// Make a scenario from a city's files or a planning network
    #[command(subcommand)]
    Import(Import),
    /// Validate a scenario; print its totals and every assumption made
    Check(check::Args),
    /// Fit a scenario to observed pick-ups
    Calibrate(calibrate::Args),
    /// Run the road solver alone on TNTP files
    Assign(assign::Args),
    /// Solve many random cases and check each against the equations
    Soak(soak::Args),
    /// Print the JSON schema of scenario files
    Schema(schema::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
    /// Print the manual page
    Man(man::Args),
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "a process makes only one")]
enum Import {
    /// From zone boundaries and trips
    City(import_city::Args),
    /// From TNTP network and trip files
    Tntp(import_tntp::Args),
    /// From a folder of GMNS tables
    Gmns(import_gmns::Args),
}

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    ExitCode::from(match std::panic::catch_unwind(|| run(Cli::parse())) {
        Ok(Ok(outcome)) => outcome as u8,
        Ok(Err(error)) => failure::report(error),
        // The panic has been reported as it happened.
        Err(_) => failure::FAILURE,
    })
}

fn run(cli: Cli) -> Result<Outcome> {
    failure::install_hooks()?;
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        (pool.build_global()).wrap_err_with(|| format!("cannot start {threads} threads"))?;
    }
    if let Some(argument) = cli.command.as_ref().and(cli.explore.first_given()) {
        let problem = format!("{argument} stands before the command; put it after the command");
        return Err(InputError::new(problem).into());
    }
    match cli.command {
        None => explore::run(cli.explore),
        Some(Command::List(args)) => list::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Solve(args)) => solve::run(args),
        Some(Command::Compare(args)) => compare::run(args),
        Some(Command::Search(args)) => search::run(args),
        Some(Command::Sweep(args)) => sweep::run(args),
        Some(Command::Plan(args)) => plan::run(args),
        Some(Command::Sensitivity(args)) => sensitivity::run(args),
        Some(Command::Validate(args)) => validate::run(args),
        Some(Command::Assign(args)) => assign::run(args),
        Some(Command::Import(Import::City(args))) => import_city::run(args),
        Some(Command::Import(Import::Tntp(args))) => import_tntp::run(args),
        Some(Command::Import(Import::Gmns(args))) => import_gmns::run(args),
        Some(Command::Calibrate(args)) => calibrate::run(args),
        Some(Command::Export(args)) => export::run(args),
        Some(Command::Soak(args)) => soak::run(args),
        Some(Command::Schema(args)) => schema::run(args),
        Some(Command::Completions(args)) => completions::run(args),
        Some(Command::Man(args)) => man::run(args),
    }
}
