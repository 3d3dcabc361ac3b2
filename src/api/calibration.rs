//! A scenario fitted to observed pick-ups.

use super::{Design, Error, Scenario};
use crate::equilibrium::{Cancel, check_memory};
use crate::formats::message::quoted;
use crate::report::calibration as report;
use crate::scenario::{self, MarketKind, NamedDesign};
use crate::study::calibrate::paper::{self, Freedom, USUAL_HOLD_OUT, total_can_be_fitted};
use crate::study::calibrate::street::StreetFit;
use crate::study::calibrate::{mean_observed_pickups, observed_design, set_observed_design};

/// The default fits the scenario to its own `observed` pick-ups.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CalibrationOptions {
    /// Other pick-ups: a zone's id with those of all fleets in an hour. A zone that is left out had
    /// none. They are of one period, so take it with [`Scenario::period`] first.
    pub pickups: Vec<(String, f64)>,
    /// The design in force when they were observed, if it is not the scenario's.
    pub design: Option<Design>,
}

/// A fit, with the share of pick-ups that is in the wrong zone before and after it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Calibration {
    /// The fitted scenario.
    pub scenario: Scenario,
    /// In the street market it is near zero by construction, and no evidence for the model.
    pub misplaced: f64,
    /// Without zone constants; in the paper's market, at the scenario's own values.
    pub misplaced_before: f64,
    json: String,
}

impl Calibration {
    /// Every figure, as `taxiscope calibrate --json` prints them.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

impl Scenario {
    /// Fits zone constants in the street market, and `matching` and `taxi_penalty` in the paper's.
    /// A fit that fails is an error that says why.
    pub fn calibrate(&self, options: &CalibrationOptions) -> Result<Calibration, Error> {
        let mut observed = self.loaded.scenario.clone();
        if let Some(design) = &options.design {
            let (name, design) = (String::new(), self.resolve(design)?);
            set_observed_design(&mut observed, NamedDesign { name, design });
        }
        if !options.pickups.is_empty() {
            observed.periods[0].observed_pickups =
                Some(by_zone(&options.pickups, &observed)?.into());
            observed.observed.get_or_insert_default();
        }
        match observed.market {
            MarketKind::Street => self.fit_street(&observed),
            MarketKind::Paper => self.fit_paper(&observed),
        }
    }

    fn fit_street(&self, observed: &scenario::Scenario) -> Result<Calibration, Error> {
        let fit = StreetFit::new(observed, &Cancel::default()).map_err(Error::of)?;
        if !fit.converged() {
            return Err(Error::of(NOT_CONVERGED));
        }
        Ok(Calibration {
            misplaced: fit.over_the_day(|period| period.with_constants.misplaced),
            misplaced_before: fit.over_the_day(|period| period.without_constants.misplaced),
            json: report::street::json(&fit).to_string(),
            scenario: self.holding(fit.scenario),
        })
    }

    fn fit_paper(&self, observed: &scenario::Scenario) -> Result<Calibration, Error> {
        let (then, design) = observed.when_observed().map_err(Error::of)?;
        check_memory(&then, Some(&design)).map_err(Error::of)?;
        let pickups = mean_observed_pickups(&then).map_err(Error::of)?;
        let task = paper::Calibration {
            scenario: &then,
            design: &design,
            fleets: &Vec::from_iter(design.fleets_in_market(&then)),
            observed: &pickups,
            fits_total: total_can_be_fitted(&pickups, &then),
            freedom: Freedom::MatchingAndPenalty,
            hold_out: USUAL_HOLD_OUT,
        };
        if task.fleets.is_empty() {
            return Err(Error::of(
                "the design has no fleet in the market; choose another",
            ));
        }
        let fit = task.run(&|| {});
        if !fit.after.equilibrium.measures.converged {
            return Err(Error::of(NOT_CONVERGED));
        }
        let report = report::paper::Calibrated {
            task: &task,
            fit: &fit,
            design_name: &observed_design(observed).name,
            observed_is_per_hour: true,
        };
        Ok(Calibration {
            scenario: self.holding(fit.applied_to(observed).map_err(Error::of)?),
            misplaced: fit.after.score.misplaced,
            misplaced_before: fit.before.score.misplaced,
            json: serde_json::json!(report.json()).to_string(),
        })
    }
}

const NOT_CONVERGED: &str = "the solve of the fitted scenario did not converge";

fn by_zone(pickups: &[(String, f64)], scenario: &scenario::Scenario) -> Result<Vec<f64>, Error> {
    if scenario.periods.len() > 1 {
        return Err(Error::of(
            "pick-ups are given for one period, and the scenario has several; take one with `period`",
        ));
    }
    let mut by_zone = vec![0.0; scenario.city.zones().len()];
    for (id, count) in pickups {
        let zone = (scenario.city.find(id))
            .ok_or_else(|| Error(format!("pick-ups: there is no zone {}", quoted(id))))?;
        if !(0.0..=f64::MAX).contains(count) {
            return Err(Error(format!(
                "zone {} has {count} pick-ups; give zero or more",
                quoted(id)
            )));
        }
        by_zone[zone.index()] += count;
    }
    if by_zone.iter().all(|&count| count == 0.0) {
        return Err(Error::of(
            "no zone has any pick-ups, so there is nothing to fit",
        ));
    }
    Ok(by_zone)
}
