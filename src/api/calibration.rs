//! A scenario fitted to observed pick-ups.

use super::{Design, Error, Scenario};
use crate::formats::message::quoted;
use crate::scenario;
use crate::study::Study;
use crate::study::calibrate::{CalibrateRequest, Pickups};

/// The default fits the scenario to its own `observed` pick-ups.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CalibrationOptions {
    /// Other pick-ups: a zone's id with those of all fleets in an hour. A zone that is left out had
    /// none. They are of one period, so take it with [`Scenario::period`] first.
    pub pickups: Vec<(String, f64)>,
    /// The design in force when they were observed, if it is not the scenario's.
    pub design: Option<Design>,
    /// The fleets whose pick-ups were counted, if not those that the scenario says.
    pub fleets: Vec<String>,
    /// Also moves the uncertain parameters, as little as it takes, until the known facts hold.
    pub facts: bool,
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
        let design = options
            .design
            .as_ref()
            .map(|it| it.option(&self.0.loaded))
            .transpose()?;
        let setup = self
            .0
            .with(design.as_ref().map_or(&[], |it| &it.settings))?;
        let by_zone =
            (!options.pickups.is_empty()).then(|| by_zone(&options.pickups, setup.scenario()));
        let pickups = (by_zone.transpose()?).map(|by_zone| Pickups {
            by_zone,
            is_per_hour: true,
            ..Pickups::default()
        });
        let request = CalibrateRequest {
            pickups,
            design,
            facts: options.facts,
            fleets: options.fleets.clone(),
            ..CalibrateRequest::default()
        };
        let calibration = request.answer(&setup)?;
        calibration.check()?;
        let [misplaced_before, misplaced] = calibration.misplaced();
        Ok(Calibration {
            misplaced,
            misplaced_before,
            json: calibration.json().to_string(),
            scenario: Self(setup.holding(calibration.scenario)),
        })
    }
}

fn by_zone(pickups: &[(String, f64)], scenario: &scenario::Scenario) -> Result<Vec<f64>, Error> {
    if scenario.periods.len() > 1 {
        return Err(Error::bad_input(
            "pick-ups are given for one period, and the scenario has several; take one with `period`",
        ));
    }
    let mut by_zone = vec![0.0; scenario.city.zones().len()];
    for (id, count) in pickups {
        let zone = (scenario.city.find(id)).ok_or_else(|| {
            Error::bad_input(format!("pick-ups: there is no zone {}", quoted(id)))
        })?;
        if !(0.0..=f64::MAX).contains(count) {
            return Err(Error::bad_input(format!(
                "zone {} has {count} pick-ups; give zero or more",
                quoted(id)
            )));
        }
        by_zone[zone.index()] += count;
    }
    if by_zone.iter().all(|&count| count == 0.0) {
        return Err(Error::bad_input(
            "no zone has any pick-ups, so there is nothing to fit",
        ));
    }
    Ok(by_zone)
}
