//! The fit that `import city --observed` ends with, and what to do next.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

use super::trip_args;
use crate::equilibrium::Cancel;
use crate::formats::ScenarioDraft;
use crate::import::account::Account;
use crate::study::calibrate::street::StreetFit;

use crate::cli::Outcome;
use crate::import::city::{self, Request};
use crate::report::calibration::street;
use crate::report::number;
use crate::report::text::paragraph;
use crate::scenario::{MarketKind, Scenario};

/// Fits the draft and says how that went in the account. Returns the fit as JSON, or the failure.
pub fn fit(
    draft: &mut ScenarioDraft,
    taxis: Option<f64>,
    account: &mut Account,
) -> Result<Value, Value> {
    let line = trip_args::progress_line("Fitting the street market: {elapsed}");
    line.enable_steady_tick(Duration::from_millis(200));
    let fit = StreetFit::new(&draft.scenario, &Cancel::default()).map_err(|failure| {
        let mend = match taxis {
            Some(_) => "leave out --taxis, or mend the scenario and run `taxiscope calibrate`",
            None => "mend the scenario and run `taxiscope calibrate`",
        };
        account.warn(format!("the market is not fitted: {failure}"), mend);
        json!({"fitted": false, "failure": failure.to_string()})
    })?;
    draft.scenario = fit.scenario.clone();
    let misplaced = 100.0 * fit.over_the_day(|period| period.with_constants.misplaced);
    // A fit meets its target to half a percent, so any more comes from the bounds on that target.
    let cause = match misplaced {
        ..1.0 => "",
        _ => ", as a zone's are held between 0.01% and 90% of its trips",
    };
    let summary = format!(
        "{}% of pick-ups in the wrong zone{cause}. {}",
        number::fixed(misplaced, 1),
        street::verdict(&fit)
    );
    account.lines.push(("Fit".into(), summary));
    Ok(street::json(&fit))
}

/// The same for a market of which only the total of its trips is known.
pub fn fit_total(draft: &mut ScenarioDraft, total: f64, account: &mut Account) -> Outcome {
    match city::fit_total(draft, total) {
        Ok(penalty) => {
            let penalty = number::fixed(penalty, 1);
            let summary = format!(
                "taxis carry {total} trips an hour, if travellers dislike them by {penalty} a ride. Where they pick up is the model's own guess."
            );
            account.lines.push(("Fit".into(), summary));
            Outcome::Success
        }
        Err(failure) => {
            account.warn(
                format!("the market is not fitted: {failure}"),
                "check --taxis and the totals",
            );
            Outcome::NoAnswer
        }
    }
}

pub fn next_step(scenario: &Scenario, request: &Request, out: &Path) -> String {
    let out = out.display();
    let is_fitted = scenario.periods[0].constants.is_some();
    let by_group = if scenario.city.groups().is_empty() {
        ""
    } else {
        " --by group"
    };
    let about = match (scenario.observed.is_some(), scenario.market) {
        (false, _) if request.observed.total_only.is_some() => {
            let about = "Fares, costs and behaviour are round figures for a US city. Enter the real ones in scenario.yaml, see that `taxiscope solve` still gives the known trips (taxi_penalty moves them), and plan:";
            return format!(
                "{}\n  taxiscope plan {out} --fleet local --min-coverage 0.8{by_group}",
                paragraph(about, 0)
            );
        }
        (false, _) if request.trip_files.is_empty() => {
            return paragraph(
                "Its taxis are made up. --taxi-trips-per-hour fits them to a known total, and --taxis gives their number.",
                0,
            );
        }
        (false, _) => {
            let periods = if scenario.periods.are_named() {
                ""
            } else {
                " --periods makes it a whole day."
            };
            return paragraph(
                &format!(
                    "Its taxis are made up. For advice on this city, give all hired trips as --trips and add \
                     --observed TAXI_TRIPS, which fits a street market to the real pick-ups.{periods}"
                ),
                0,
            );
        }
        (true, MarketKind::Street) if is_fitted => {
            "Fares, costs and behaviour are round figures for a US city. Enter the real ones in scenario.yaml, fit again, and plan:"
        }
        (true, _) => {
            "It is not fitted yet. Enter the real fleets and fares in scenario.yaml, fit it, and plan:"
        }
    };
    format!(
        "{}\n  taxiscope calibrate {out} --out {out} --force\n  taxiscope plan {out} --fleet local --min-coverage 0.8{by_group}",
        paragraph(about, 0)
    )
}
