//! A plan in sentences, for the terminal and for a brief. All are safe for a terminal.

use crate::report::sensitivity::ruled_out;
use crate::report::sentence::{and, area_in_words, breach_sentence};
use crate::report::{changes, names, number, text::as_sentence, text::safe};
use crate::scenario::{Drivers, FleetId};
use crate::search::Unit;
use crate::study::plan::{Plan, Verdict};

/// For a title.
pub fn subject(plan: &Plan) -> String {
    let which = match plan.verdict {
        Verdict::Met => "a plan",
        _ => "the nearest plan",
    };
    format!("{which} for fleet {}", name(plan, plan.fleet))
}

/// What was asked, and the licences and the area that do it or come nearest.
pub fn recommendation(plan: &Plan) -> String {
    let (aim, fleet) = (aim(plan), name(plan, plan.fleet));
    let area = plan
        .after()
        .design
        .area(plan.fleet)
        .map(|area| format!(" in {}", area_in_words(&plan.scenario().city, area)));
    let licences = number::counted(plan.size, "licence") + &area.unwrap_or_default();
    let mut sentences = vec![match plan.verdict {
        Verdict::Met if plan.size == 0 => format!("To get {aim}, fleet {fleet} needs no licences."),
        // With a confidence, the notes say how far "at most" holds.
        Verdict::Met if plan.interrupted => format!(
            "The plan was interrupted. To get {aim}, fleet {fleet} needs at most {licences}.{}",
            String::from_iter(
                plan.notes
                    .iter()
                    .map(|note| " ".to_owned() + &as_sentence(note))
            )
        ),
        Verdict::Met => format!("To get {aim}, fleet {fleet} needs {licences}."),
        Verdict::NotMet { max_size } => format!(
            "No size of fleet {fleet} up to {} gets {aim}. The nearest is {licences}.",
            number::count(max_size)
        ),
        Verdict::NoLicencesEnough => format!(
            "No number of licences is enough for fleet {fleet} to get {aim}: its drivers stay home \
             once more of them would lose money. The nearest is {licences}."
        ),
    }];
    if let Some(before) = plan
        .baseline
        .fleet_named(&plan.scenario().fleet(plan.fleet).name)
    {
        let size = number::whole(plan.baseline.scenario().fleet(before.fleet).size);
        sentences.push(format!(
            "Under {} it has {size}.",
            safe(&plan.baseline.name)
        ));
    }
    if plan.size > 0 && plan.scenario().fleet(plan.fleet).drivers == Drivers::WhileItPays {
        sentences.push(format!(
            "Of the {} on duty in the mean hour, {} would work.",
            number::whole(plan.scenario().on_duty(plan.fleet)),
            number::whole(plan.working())
        ));
    }
    if let Some(draws) = &plan.confidence {
        sentences.push(format!(
            "That meets the limits in {} of {}.",
            number::count(draws.met),
            number::counted(draws.draws, "draw")
        ));
        sentences.extend((draws.failed > 0).then(|| {
            let failed = number::count(draws.failed);
            format!("Another {failed} could not be fitted to the observed pick-ups, and count neither way.")
        }));
        sentences.extend(ruled_out(&draws.ruled_out));
        sentences.extend(draws.central_size.map(|size| {
            let size = number::count(size);
            format!(
                "At the scenario's own values, which the figures below are for, {size} would do."
            )
        }));
    }
    sentences.join(" ")
}

/// What it costs against its baseline. `None` if nothing changes.
pub fn cost(plan: &Plan) -> Option<String> {
    let had_taxis = plan
        .baseline
        .fleet_named(&plan.scenario().fleet(plan.fleet).name)
        .is_some();
    (plan.size > 0 || had_taxis).then(|| changes::cost(&plan.baseline, &plan.solved))
}

/// How the answer was found, and so what it is worth.
pub fn account(plan: &Plan) -> String {
    let areas = number::counted(plan.areas, "area");
    match plan.task.by {
        _ if plan.interrupted && plan.request.confidence.is_some() => {
            "It was interrupted before the draws were done.".to_owned()
        }
        _ if plan.interrupted => "It was interrupted, so fewer taxis may do.".to_owned(),
        _ if plan.task.fleets.is_empty() => "The fleet may work anywhere.".to_owned(),
        _ if plan.confidence.is_some() && !plan.every_area => format!(
            "Of {areas}, only the most promising were tested in every draw, so another may need fewer taxis."
        ),
        Unit::Group if plan.every_area => format!("All {areas} of whole groups were weighed."),
        Unit::Zone if plan.every_area => format!("All {areas} were weighed."),
        _ => "There are too many areas to weigh them all; this is the best that searches found."
            .to_owned(),
    }
}

/// Only for the terminal: it holds a duration, and all else repeats exactly.
pub fn work_done(plan: &Plan) -> String {
    format!(
        "That took {} ({} solved in full) and {}.",
        number::counted(plan.evaluations, "market"),
        number::count(plan.solves),
        number::duration(plan.seconds)
    )
}

/// Why the plan is no answer, without a full stop; `None` if it is one.
pub fn failure(plan: &Plan) -> Option<String> {
    let mut faults: Vec<_> = match &plan.confidence {
        Some(draws) => vec![format!(
            "the limits hold in {} of {} draws",
            draws.met, draws.draws
        )],
        None => Vec::new(),
    };
    faults.extend((plan.breaches().iter()).map(|breach| breach_sentence(breach, plan.scenario())));
    let faults = faults.join("; ");
    match plan.verdict {
        Verdict::Met => None,
        Verdict::NotMet { max_size } => Some(format!(
            "no size up to {} meets the limits; in the nearest, {faults}",
            number::count(max_size)
        )),
        Verdict::NoLicencesEnough => Some(format!(
            "no number of licences is enough; in the nearest, {faults}. With \
             the setting fleets.{}.drivers=all, a plan gives the subsidy that would keep drivers working",
            name(plan, plan.fleet)
        )),
    }
}

/// `a taxi within 10 minutes for 50% of the trips in South`, and the other conditions.
fn aim(plan: &Plan) -> String {
    let (scenario, constraints) = (plan.scenario(), &plan.task.constraints);
    let limits = constraints
        .min_coverage
        .iter()
        .enumerate()
        .map(|(nth, limit)| {
            let trips = if nth == 0 { " of the trips" } else { "" };
            let place = names::whose(scenario, limit.segment);
            format!("{}{trips} {place}", number::typed_share(limit.share))
        });
    let mut aim = format!(
        "a taxi within {} for {}",
        names::minutes(scenario.target_wait_h),
        and(limits.collect())
    );
    if constraints.every_period && scenario.periods.len() > 1 {
        aim += ", in every period";
    }
    if constraints.margins(&plan.after().measures).len() > constraints.min_coverage.len() {
        aim += ", within the other limits";
    }
    if let Some(draws) = &plan.confidence {
        aim += &format!(", in {} of the draws", number::typed_share(draws.asked));
    }
    aim
}

fn name(plan: &Plan, fleet: FleetId) -> String {
    safe(&plan.scenario().fleet(fleet).name).into_owned()
}
