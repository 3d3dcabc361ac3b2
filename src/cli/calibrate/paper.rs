//! `calibrate` in the paper's market.

use color_eyre::Result;

use super::{FitArgs, Inputs};
use crate::cli::import_city::trip_args::progress_line;
use crate::cli::solve::outcome_of;
use crate::cli::{Outcome, output};
use crate::equilibrium::check_memory;
use crate::formats::message::{did_you_mean, listed, quoted};
use crate::formats::{InputError, ScenarioDraft};
use crate::report::calibration::paper::Calibrated;
use crate::scenario::{FleetId, NamedDesign, Scenario};
use crate::study::calibrate::paper::{Calibration, Freedom, USUAL_HOLD_OUT, total_can_be_fitted};
use crate::study::calibrate::{mean_observed_pickups, observed_design};

#[derive(clap::Args)]
#[command(next_help_heading = "In the paper's market")]
#[group(id = "paper")]
pub(super) struct Args {
    /// The fleets that were observed [default: the one that the file is named after, or else all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', alias = "fleet")]
    fleets: Vec<String>,
    /// Fit the dispersions too
    #[arg(long)]
    dispersions: bool,
    /// Fit only the zones' shares, even where the file gives pick-ups an hour
    #[arg(long)]
    shares_only: bool,
    /// The share of zones to leave out of the fit and test it on [default: 0.25]
    #[arg(long, value_name = "SHARE", value_parser = hold_out)]
    hold_out: Option<f64>,
}

fn hold_out(text: &str) -> Result<f64, &'static str> {
    let share = text
        .parse()
        .ok()
        .filter(|share| (0.0..=0.5).contains(share));
    share.ok_or("it must be a number from 0 to 0.5")
}

impl Args {
    /// For a scenario in the street market.
    pub(super) fn refuse_any(&self) -> Result<(), InputError> {
        let flags = [
            ("--fleets", !self.fleets.is_empty()),
            ("--dispersions", self.dispersions),
            ("--shares-only", self.shares_only),
            ("--hold-out", self.hold_out.is_some_and(|share| share > 0.0)),
        ];
        match flags.iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) => Err(InputError::new(format!(
                "{flag} is for the paper's market; the street market is fitted by zone constants to the pick-ups an hour of all fleets in every zone, so leave it out"
            ))),
            None => Ok(()),
        }
    }
}

pub(super) fn run(args: &FitArgs, inputs: Inputs) -> Result<Outcome> {
    let (scenario, _) = inputs.chosen.scenario.when_observed()?;
    let design = inputs
        .design
        .clone()
        .unwrap_or_else(|| observed_design(&scenario));
    check_memory(&scenario, Some(&design.design))?;
    let fleets = observed_fleets(args, &scenario, &design)?;
    let (observed, is_per_hour) = match &inputs.observed {
        Some(observed) => {
            let period = inputs.chosen.period.as_ref();
            let own = observed
                .by_period
                .iter()
                .find(|(name, _)| Some(name) == period);
            (
                own.map_or(&observed.pickups, |(_, own)| own).clone(),
                observed.is_per_hour,
            )
        }
        None => (mean_observed_pickups(&scenario)?, true),
    };
    let wants_total = is_per_hour && !args.paper.shares_only;
    let fits_total = wants_total && total_can_be_fitted(&observed, &scenario);
    if wants_total && !fits_total {
        output::note(
            "the observed pick-ups are about all of the scenario's demand or more, so only their shares are fitted; \
             the demand should also hold the trips that took no taxi",
        );
    }
    let task = Calibration {
        scenario: &scenario,
        design: &design.design,
        fleets: &fleets,
        observed: &observed,
        fits_total,
        freedom: match (args.no_fit, args.paper.dispersions) {
            (true, _) => Freedom::Nothing,
            (_, true) => Freedom::DispersionsToo,
            _ => Freedom::MatchingAndPenalty,
        },
        hold_out: args.paper.hold_out.unwrap_or(USUAL_HOLD_OUT),
    };
    let line = progress_line("Fitting: {pos} solves in {elapsed}");
    let fit = task.run(&|| line.inc(1));
    drop(line);
    let outcome = outcome_of(&design.name, &fit.after.equilibrium);
    // The file comes first, so that a reader who closes the pipe does not lose the fit.
    if let Some(destination) = inputs
        .destination
        .as_ref()
        .filter(|_| outcome == Outcome::Success)
    {
        let mut draft = ScenarioDraft::copy_of(&inputs.day)?;
        draft.scenario = fit.applied_to(&draft.scenario)?;
        let (origin, misplaced) = (args.origin(), 100.0 * fit.after.score.misplaced);
        for value in &fit.values {
            let was = value.before;
            let remark = format!(
                "fitted to {origin} ({misplaced:.0}% of pick-ups in the wrong zone); was {was}"
            );
            draft.remark(&value.key, remark);
        }
        destination.write(&draft)?;
    }
    let report = Calibrated {
        task: &task,
        fit: &fit,
        design_name: &design.name,
        observed_is_per_hour: is_per_hour,
    };
    if args.json {
        output::print_json(&report.json())?;
    } else {
        output::print(&report.text())?;
    }
    Ok(outcome)
}

fn observed_fleets(
    args: &FitArgs,
    scenario: &Scenario,
    design: &NamedDesign,
) -> Result<Vec<FleetId>, InputError> {
    let in_market: Vec<_> = design.design.fleets_in_market(scenario).collect();
    let name = |fleet: &FleetId| scenario.fleet(*fleet).name.as_str();
    if let Some(unknown) = (args.paper.fleets.iter())
        .find(|given| !in_market.iter().any(|fleet| name(fleet) == *given))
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
    let is_chosen = |fleet: &FleetId| match args.paper.fleets.is_empty() {
        true => {
            name(fleet).len() > 2
                && stems.iter().any(|stem| {
                    stem.split(['_', ' ', '.'])
                        .any(|word| word == name(fleet).to_lowercase())
                })
        }
        false => args.paper.fleets.iter().any(|given| given == name(fleet)),
    };
    let chosen: Vec<_> = in_market.iter().copied().filter(is_chosen).collect();
    if args.paper.fleets.is_empty() && !chosen.is_empty() && chosen != in_market {
        output::note(&format!(
            "going by the file's name, it counts only {}; --fleets says otherwise",
            listed(chosen.iter().map(name))
        ));
    }
    Ok(if chosen.is_empty() { in_market } else { chosen })
}
