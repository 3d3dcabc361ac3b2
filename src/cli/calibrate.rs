//! `taxiscope calibrate`.

use std::path::PathBuf;

use color_eyre::Result;

use super::import_city::trip_args::{self, TripArgs};
use super::scenario_args::{ScenarioArgs, choose_design};
use super::solve::outcome_of;
use super::{Outcome, output};
use crate::formats::city::{Observed, Outlines};
use crate::formats::message::{did_you_mean, listed, quoted};
use crate::formats::{ChosenDesign, Destination, InputError, Loaded, ScenarioDraft};
use crate::report::calibration::Calibrated;
use crate::scenario::{FleetId, Scenario};
use crate::study::calibrate::paper::{self, Calibration, Freedom};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Observed pick-ups: a count for each zone, a table of trips, or the trip records
    #[arg(long, value_name = "FILE", required = true)]
    observed: Vec<PathBuf>,
    /// The design in force when they were observed [default: the scenario's first]
    #[arg(long)]
    design: Option<String>,
    /// The fleets that were observed [default: the one that the file is named after, or else all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', alias = "fleet")]
    fleets: Vec<String>,
    /// Fit the dispersions too
    #[arg(long)]
    dispersions: bool,
    /// Fit only the zones' shares, even where the file gives pick-ups an hour
    #[arg(long)]
    shares_only: bool,
    /// The share of zones to leave out of the fit and test it on
    #[arg(long, value_name = "SHARE", default_value = "0.25", value_parser = hold_out)]
    hold_out: f64,
    /// Only score the scenario as it is, as on hours that the fit has not seen
    #[arg(long, conflicts_with_all = ["dispersions", "out"])]
    no_fit: bool,
    /// A folder to write the fitted scenario to
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Overwrite a scenario that is already there
    #[arg(long, requires = "out")]
    force: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: TripArgs,
}

fn hold_out(text: &str) -> Result<f64, &'static str> {
    let share = text
        .parse()
        .ok()
        .filter(|share| (0.0..=0.5).contains(share));
    share.ok_or("it must be a number from 0 to 0.5")
}

pub fn run(args: Args) -> Result<Outcome> {
    let loaded = args.scenario.load()?;
    let design = choose_design(&loaded, args.design.as_deref())?;
    let fleets = observed_fleets(&args, &loaded.scenario, &design)?;
    let destination = (args
        .out
        .as_ref()
        .map(|out| Destination::claim(out, args.force)))
    .transpose()?;
    destination
        .iter()
        .try_for_each(|destination| destination.spare(&args.observed))?;
    let observed = read_observed(&args.observed, args.reading, &loaded)?;
    let task = Calibration {
        scenario: &loaded.scenario,
        design: &design.design,
        fleets: &fleets,
        observed: &observed.pickups,
        fits_total: !args.shares_only && total_can_be_fitted(&observed, &loaded.scenario),
        freedom: match (args.no_fit, args.dispersions) {
            (true, _) => Freedom::Nothing,
            (_, true) => Freedom::DispersionsToo,
            _ => Freedom::MatchingAndPenalty,
        },
        hold_out: args.hold_out,
    };
    let line = trip_args::progress_line("Fitting: {pos} solves in {elapsed}");
    let fit = task.run(&|| line.inc(1));
    drop(line);
    let report = Calibrated {
        task: &task,
        fit: &fit,
        design_name: &design.name,
        observed_is_per_hour: observed.is_per_hour,
    };
    let outcome = outcome_of(&design.name, &fit.after.equilibrium);
    // The file comes first, so that a reader who closes the pipe does not lose the fit.
    if let Some(destination) = destination.filter(|_| outcome == Outcome::Success) {
        destination.write(&fitted_draft(&loaded, &report, &observed)?)?;
    }
    if args.json {
        output::print_json(&report.json())?;
    } else {
        output::print(&report.text())?;
    }
    match args.out {
        _ if args.no_fit || outcome != Outcome::Success => {}
        Some(out) => output::tell(&format!(
            "\nWrote the fitted scenario to {}.",
            out.display()
        )),
        None => output::tell("\nNothing was changed; --out DIR writes the fitted scenario."),
    }
    Ok(outcome)
}

fn observed_fleets(
    args: &Args,
    scenario: &Scenario,
    design: &ChosenDesign,
) -> Result<Vec<FleetId>, InputError> {
    let in_market: Vec<_> = design.design.fleets_in_market(scenario).collect();
    let name = |fleet: &FleetId| scenario.fleet(*fleet).name.as_str();
    if let Some(unknown) =
        (args.fleets.iter()).find(|given| !in_market.iter().any(|fleet| name(fleet) == *given))
    {
        let mend = did_you_mean(unknown, in_market.iter().map(name));
        return Err(InputError::new(format!(
            "--fleets: design {} has no fleet {}; {mend}",
            design.name,
            quoted(unknown)
        )));
    }
    if in_market.is_empty() {
        return Err(InputError::new(format!(
            "design {} has no fleet in the market; choose another with --design",
            design.name
        )));
    }
    let stems = args.observed.iter().filter_map(|path| path.file_stem());
    let stems: Vec<_> = stems
        .map(|stem| stem.to_string_lossy().to_lowercase())
        .collect();
    let is_chosen = |fleet: &FleetId| match args.fleets.is_empty() {
        true => {
            name(fleet).len() > 2
                && stems.iter().any(|stem| {
                    stem.split(['_', ' ', '.'])
                        .any(|word| word == name(fleet).to_lowercase())
                })
        }
        false => args.fleets.iter().any(|given| given == name(fleet)),
    };
    let chosen: Vec<_> = in_market.iter().copied().filter(is_chosen).collect();
    if args.fleets.is_empty() && !chosen.is_empty() && chosen != in_market {
        output::note(&format!(
            "going by the file's name, it counts only {}; --fleets says otherwise",
            listed(chosen.iter().map(name))
        ));
    }
    Ok(if chosen.is_empty() { in_market } else { chosen })
}

fn read_observed(paths: &[PathBuf], reading: TripArgs, loaded: &Loaded) -> Result<Observed> {
    let city = &loaded.scenario.city;
    let outlines = (loaded.boundaries.as_ref())
        .map(|path| Outlines::read(path, city, &mut Vec::new()))
        .transpose()?;
    let observed = Observed::read(
        paths,
        &reading.into(),
        city,
        outlines.as_ref(),
        &trip_args::reading_bar(),
    )?;
    observed
        .reports
        .iter()
        .for_each(|report| output::note(&trip_args::account(report)));
    Ok(observed)
}

fn total_can_be_fitted(observed: &Observed, scenario: &Scenario) -> bool {
    let is_part_of_demand = paper::total_can_be_fitted(&observed.pickups, scenario);
    if observed.is_per_hour && !is_part_of_demand {
        output::note(
            "the observed pick-ups are about all of the scenario's demand or more, so only their shares are fitted; \
             the demand should also hold the trips that took no taxi",
        );
    }
    observed.is_per_hour && is_part_of_demand
}

fn fitted_draft(
    loaded: &Loaded,
    report: &Calibrated,
    observed: &Observed,
) -> Result<ScenarioDraft> {
    let mut draft = ScenarioDraft::copy_of(loaded)?;
    draft.scenario = report.fit.after.scenario.clone();
    let files = listed(observed.reports.iter().map(|report| &report.file));
    let misplaced = 100.0 * report.fit.after.score.misplaced;
    for (key, before, _) in report.fitted_values() {
        draft.remark(
            &key,
            format!(
                "fitted to {files} ({misplaced:.0}% of pick-ups in the wrong zone); was {before}"
            ),
        );
    }
    Ok(draft)
}
