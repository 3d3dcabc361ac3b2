//! From a request to the task of fitting the paper's market.

use itertools::Itertools;

use super::{Freedom, PaperTask, USUAL_HOLD_OUT, total_can_be_fitted};
use crate::scenario::message::{did_you_mean, listed, quoted};
use crate::scenario::{Design, FleetId, Scenario};
use crate::study::calibrate::CalibrateRequest;
use crate::study::calibrate::observation::{mean_observed_pickups, observed_design_name};
use crate::study::setup::fits_in_memory;
use crate::study::{Control, Error};

impl PaperTask {
    /// `observed` has the periods to fit, and says what was in force.
    pub fn new(
        request: &CalibrateRequest,
        observed: &Scenario,
        control: &Control<()>,
    ) -> Result<Self, Error> {
        let (scenario, design) = observed.when_observed()?;
        fits_in_memory(&scenario, Some(&design))?;
        let design_name = observed_design_name(observed);
        let (pickups, is_per_hour) = match &request.pickups {
            Some(given) => {
                let own = (given.by_period.iter()).find(|(name, _)| {
                    request.period.is_some() && *name == scenario.periods[0].name
                });
                (
                    own.map_or(&given.by_zone, |(_, own)| own).clone(),
                    given.is_per_hour,
                )
            }
            None => (mean_observed_pickups(&scenario)?, true),
        };
        let wants_total = is_per_hour && !request.shares_only;
        let fits_total = wants_total && total_can_be_fitted(&pickups, &scenario);
        if wants_total && !fits_total {
            control.note(
                "the observed pick-ups are about all of the scenario's demand or more, so only their shares are fitted; \
                 the demand should also hold the trips that took no taxi",
            );
        }
        Ok(Self {
            fleets: observed_fleets(request, &scenario, (&design, &design_name), control)?,
            scenario,
            design,
            design_name,
            observed: pickups,
            is_per_hour,
            fits_total,
            freedom: match (request.scores_only, request.dispersions) {
                (true, _) => Freedom::Nothing,
                (_, true) => Freedom::DispersionsToo,
                _ => Freedom::MatchingAndPenalty,
            },
            hold_out: request.hold_out.unwrap_or(USUAL_HOLD_OUT),
        })
    }
}

/// Those that the request names; or else those that its files are named after; or else all.
fn observed_fleets(
    request: &CalibrateRequest,
    scenario: &Scenario,
    (design, design_name): (&Design, &str),
    control: &Control<()>,
) -> Result<Vec<FleetId>, Error> {
    let in_market = design.fleets_in_market(scenario).collect_vec();
    let name = |fleet: &FleetId| scenario.fleet(*fleet).name.as_str();
    if let Some(unknown) =
        (request.fleets.iter()).find(|given| !in_market.iter().any(|it| name(it) == *given))
    {
        let hint = did_you_mean(unknown, in_market.iter().map(name));
        return Err(Error::bad_input(format!(
            "design {design_name} has no fleet {}; {hint}",
            quoted(unknown)
        )));
    }
    if in_market.is_empty() {
        return Err(Error::bad_input(format!(
            "design {design_name} has no fleet in the market; choose another"
        )));
    }
    let files = request.pickups.iter().flat_map(|given| &given.file_stems);
    let words = files
        .flat_map(|stem| stem.split(['_', ' ', '.']))
        .map(str::to_lowercase)
        .collect_vec();
    let is_chosen = |fleet: &FleetId| match request.fleets.is_empty() {
        true => name(fleet).len() > 2 && words.contains(&name(fleet).to_lowercase()),
        false => request.fleets.iter().any(|given| given == name(fleet)),
    };
    let chosen = in_market.iter().copied().filter(is_chosen).collect_vec();
    if request.fleets.is_empty() && !chosen.is_empty() && chosen != in_market {
        let names = listed(chosen.iter().map(name));
        control.note(&format!(
            "going by the file's name, it counts only {names}; name the fleets if that is wrong"
        ));
    }
    Ok(if chosen.is_empty() { in_market } else { chosen })
}
