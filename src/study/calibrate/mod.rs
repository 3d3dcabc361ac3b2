//! Fits a scenario to observed pick-ups by zone.

mod constants;
mod misplaced;
mod observation;
pub mod paper;
pub mod street;
mod to_facts;

use std::sync::Arc;

pub use constants::{FitFailure, can_be_refitted, refit};
use paper::{Fit, PaperTask};
use street::StreetFit;
pub use to_facts::FactFit;

use super::{Control, Error, Setup, Study};
use crate::scenario::message::{counted, listed};
use crate::scenario::{Proposal, Scenario};

/// The default fits every period to the scenario's own `observed` pick-ups.
#[derive(Clone, Debug, Default)]
pub struct CalibrateRequest {
    pub pickups: Option<Pickups>,
    /// The design in force when they were observed, if it is not the scenario's.
    pub design: Option<Proposal>,
    /// Fits this period alone.
    pub period: Option<String>,
    /// First moves the uncertain parameters until the known facts hold.
    pub facts: bool,
    /// Changes nothing, as for hours that a fit has not seen.
    pub scores_only: bool,
    /// The fleets that were observed.
    pub fleets: Vec<String>,
    /// The last three are for the paper's market.
    pub dispersions: bool,
    pub shares_only: bool,
    pub hold_out: Option<f64>,
}

/// Pick-ups that the scenario does not hold, for each of its zones.
#[derive(Clone, Debug, Default)]
pub struct Pickups {
    pub by_zone: Vec<f64>,
    /// The same for each period by its name, where that is known.
    pub by_period: Vec<(String, Vec<f64>)>,
    pub is_per_hour: bool,
    /// The names of the files that they came from, which may say whose they are.
    pub file_stems: Vec<String>,
}

pub enum Calibrated {
    Paper(Box<PaperTask>, Box<Fit>),
    Street(Box<StreetFit>),
    Failed(FitFailure),
    /// Only facts were fitted, as there are no zone constants to go with them.
    FactsOnly,
}

pub struct Calibration {
    pub fit: Calibrated,
    pub facts: Option<FactFit>,
    /// With every period; as it was, if the fit failed.
    pub scenario: Scenario,
}

impl Study for CalibrateRequest {
    type Partial = ();
    type Answer = Calibration;

    fn run(&self, setup: &Arc<Setup>, control: Control<()>) -> Result<Calibration, Error> {
        let mut day = setup.scenario().clone();
        let period = self.period.as_ref().map(|name| day.period_named(name));
        let period = period.transpose().map_err(Error::bad_input)?;
        if let Some(Proposal { name, design, .. }) = &self.design {
            day.set_observed_design(name, design.clone());
        }
        let chosen = |day: &Scenario| period.map_or_else(|| day.clone(), |it| day.only_period(it));

        if !day.market().has_zone_constants && !self.facts {
            let task = PaperTask::new(self, &chosen(&day), &control)?;
            let fit = task.run(control.cancel, &|solves| {
                control.working(|| format!("fitting: {}", counted(solves, "solve")))
            });
            control.check()?;
            let scenario = fit.applied_to(setup.scenario())?;
            return Ok(Calibration {
                facts: None,
                fit: Calibrated::Paper(task.into(), fit.into()),
                scenario,
            });
        }

        self.refuse_what_is_not_for(&day)?;
        if !self.fleets.is_empty() {
            let names = self
                .fleets
                .iter()
                .map(|name| Ok(day.fleet(day.find_fleet(name)?).name.clone()));
            let names = names.collect::<Result<_, Error>>()?;
            day.observed.get_or_insert_default().fleets = names;
        }
        if let Some(pickups) = &self.pickups {
            pickups.put_into(&mut day, period)?;
        }
        let facts = self
            .facts
            .then(|| to_facts::fit_to_facts(&setup.holding(day.clone()).loaded, &control));
        let facts = facts.transpose()?;
        if let Some(moved) = &facts {
            day = day.with_settings(&moved.settings())?;
            if !can_be_refitted(&day) {
                return Ok(Calibration {
                    fit: Calibrated::FactsOnly,
                    facts,
                    scenario: day,
                });
            }
        }
        let observed = chosen(&day);
        for period in observed
            .periods
            .iter()
            .filter(|it| it.observed_pickups.is_none() && observed.periods.len() > 1)
        {
            control.note(&format!(
                "period {} has no observed pick-ups, so it is left as it was",
                period.name
            ));
        }
        control.working(|| "fitting the zone constants".into());
        let fit = match self.scores_only {
            true => Ok(StreetFit::score(&observed)?),
            false => StreetFit::new(&observed, control.cancel),
        };
        let whole = |fit: StreetFit| match period.filter(|_| fit.is_new) {
            Some(period) => Ok((
                put_back(&fit, period, &day, setup.scenario(), &control)?,
                fit,
            )),
            None => Ok((fit.scenario.clone(), fit)),
        };
        let fitted = fit.and_then(whole);
        control.check()?;
        match fitted {
            Ok((scenario, fit)) => Ok(Calibration {
                facts,
                fit: Calibrated::Street(fit.into()),
                scenario,
            }),
            Err(FitFailure::Refused(error)) => Err(error),
            Err(failure) => Ok(Calibration {
                facts,
                fit: Calibrated::Failed(failure),
                scenario: day,
            }),
        }
    }
}

impl CalibrateRequest {
    fn refuse_what_is_not_for(&self, street: &Scenario) -> Result<(), Error> {
        if !self.fleets.is_empty() && !street.market().cruises {
            return Err(Error::bad_input("naming the fleets is for the paper's market and for cruising taxis; this one is fitted to the pick-ups of all fleets, so leave it out").flagged("--fleets"));
        }
        let asked = [
            ("fitting the dispersions", self.dispersions),
            ("fitting only shares", self.shares_only),
            (
                "holding zones out",
                self.hold_out.is_some_and(|share| share > 0.0),
            ),
        ];
        match asked.iter().find(|(_, is_asked)| *is_asked) {
            Some((what, _)) => Err(Error::bad_input(format!(
                "{what} is for the paper's market; the street market is fitted by zone constants to the pick-ups an hour in every zone, so leave it out"
            ))),
            None => Ok(()),
        }
    }
}

impl Calibration {
    /// The share of pick-ups in the wrong zone before the fit, and after it.
    pub fn misplaced(&self) -> [f64; 2] {
        match &self.fit {
            Calibrated::Paper(_, fit) => [&fit.before, &fit.after].map(|it| it.score.misplaced),
            Calibrated::Street(fit) => [
                fit.over_the_day(|period| period.without_constants.misplaced),
                fit.over_the_day(|period| period.with_constants.misplaced),
            ],
            Calibrated::Failed(_) | Calibrated::FactsOnly => [f64::NAN; 2],
        }
    }

    /// Refuses a scenario that is not to be used.
    pub fn check(&self) -> Result<(), Error> {
        match &self.fit {
            Calibrated::Paper(_, fit) if fit.after.equilibrium.measures.converged => Ok(()),
            Calibrated::Street(fit) if fit.converged() => Ok(()),
            Calibrated::FactsOnly => Ok(()),
            Calibrated::Failed(failure) => Err(failure.clone().into()),
            _ => Err(Error::no_answer(
                "a solve of the fitted scenario did not converge, so it is not to be used",
            )),
        }
    }
}

impl Pickups {
    /// Gives each period its pick-ups; `only` is the period asked for.
    fn put_into(&self, day: &mut Scenario, only: Option<usize>) -> Result<(), Error> {
        day.observed.get_or_insert_default();
        let mut by_period = vec![None; day.periods.len()];
        for (name, pickups) in &self.by_period {
            by_period[day.period_named(name).map_err(Error::bad_input)?] = Some(pickups);
        }
        let wanted = only.map_or(0..day.periods.len(), |only| only..only + 1);
        if wanted.len() == 1 && self.by_period.is_empty() {
            by_period[wanted.start] = Some(&self.by_zone);
        }
        let missing = wanted.clone().filter(|&period| by_period[period].is_none());
        let missing = listed(missing.map(|period| &day.periods[period].name));
        if !missing.is_empty() {
            return Err(Error::bad_input(format!(
                "the observed pick-ups do not say which belong to {missing}; give their table a column `period`, cut trip records into periods, or fit one period"
            )).flagged("--period NAME"));
        }
        for period in wanted {
            day.periods[period].observed_pickups =
                by_period[period].map(|pickups| pickups[..].into());
        }
        Ok(())
    }
}

/// The fit of one period, in the `day` that it was taken from. One set of values is recorded for
/// all periods, so the others are fitted again unless theirs still hold. `loaded` is the scenario
/// before this request.
fn put_back(
    fit: &StreetFit,
    period: usize,
    day: &Scenario,
    loaded: &Scenario,
    control: &Control<()>,
) -> Result<Scenario, FitFailure> {
    let values =
        |scenario: &Scenario| Vec::from_iter(scenario.parameters().into_iter().map(|it| it.value));
    let is_as_fitted = day.changed_since_fit().is_empty()
        && day
            .with_fitted_policy()
            .is_ok_and(|then| values(&then) == values(day))
        && day.today().design == loaded.today().design
        && day
            .fleet_ids()
            .all(|it| day.was_counted(it) == loaded.was_counted(it));
    let mut others = (0..day.periods.len()).filter(|&other| other != period);
    if !is_as_fitted && others.any(|other| day.periods[other].constants.is_some()) {
        control.note("the other periods were fitted under other values, so they are fitted again");
        return Ok(constants::fit(day, control.cancel)?.0);
    }
    let mut day = day.clone();
    day.periods[period]
        .constants
        .clone_from(&fit.scenario.periods[0].constants);
    day.mark_as_fitted();
    Ok(day)
}
