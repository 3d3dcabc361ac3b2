//! The areas that a plan weighs: all of them if they are few, or else those that searches find.

use std::sync::Arc;

use super::Verdict;
use super::monitor::{Cancelled, Monitor, Stage};
use super::samples::{Accuracy, Samples};
use super::sizes::{Answer, SizeSearch};
use crate::scenario::{Area, Design, FleetId, Scenario};
use crate::search::{Search, Task, Unit, allowed_design, every_design, few_designs};

/// A plan zone by zone starts from every area of whole groups, if there are no more than this.
const MOST_BY_GROUP: u64 = 300;
/// Searches for an area that needs fewer taxis. Each has this share of a search's usual work.
const MOST_SEARCHES: usize = 5;
const EFFORT: f64 = 0.25;

/// The designs to begin with, and whether they are all that the task allows.
pub(super) fn first_designs(
    scenario: &Scenario,
    fleet: FleetId,
    task: &Task,
) -> (Vec<Design>, bool) {
    if let Some(all) = few_designs(scenario, task).filter(|all| !all.is_empty()) {
        return (all, true);
    }
    let city = &scenario.city;
    let limited = task
        .constraints
        .min_coverage
        .iter()
        .filter_map(|limit| limit.segment.group());
    let limited = Area::of(
        city,
        limited.flat_map(|group| city.group(group).zones.clone()),
    );
    let own = [
        task.start.clone(),
        Design::default().with_area(fleet, limited),
        Design::default(),
    ];
    let named = scenario.designs.iter().map(|named| &named.design);
    let given = own.iter().chain(named);
    let mut designs: Vec<_> = given
        .map(|given| allowed_design(scenario, task, given))
        .collect();
    if !city.groups().is_empty() {
        let by_group = Task {
            by: Unit::Group,
            ..task.clone()
        };
        designs.extend(every_design(scenario, &by_group, MOST_BY_GROUP).unwrap_or_default());
    }
    (designs, false)
}

/// Searches in turn for the area that clears the limits by most, and for the taxis that it needs,
/// while that helps. Then it searches for the most welfare at that size.
pub(super) fn improve(
    mut answer: Answer,
    sizes: &SizeSearch,
    samples: &mut Samples,
    monitor: &mut Monitor,
) -> Result<Answer, Cancelled> {
    let is_done = |answer: &Answer| answer.verdict == Verdict::Met && answer.size == 0;
    for _ in 0..MOST_SEARCHES {
        if is_done(&answer) {
            return Ok(answer);
        }
        let before = answer;
        answer = search_and_size(answer, true, sizes, samples, monitor)?;
        let was_met = before.verdict == Verdict::Met;
        if answer.verdict != Verdict::Met || (was_met && answer.size >= before.size) {
            break;
        }
    }
    match answer.verdict {
        Verdict::Met => search_and_size(answer, false, sizes, samples, monitor),
        _ => Ok(answer),
    }
}

fn search_and_size(
    answer: Answer,
    widest_margin: bool,
    sizes: &SizeSearch,
    samples: &mut Samples,
    monitor: &mut Monitor,
) -> Result<Answer, Cancelled> {
    // Where drivers stay home, another area may draw more of them.
    let size = match answer.verdict {
        Verdict::NoLicencesEnough => sizes.max_size,
        _ => answer.size.max(1),
    };
    let task = Task {
        start: samples.designs[answer.design].clone(),
        widest_margin,
        effort: Some(EFFORT),
        ..samples.task.clone()
    };
    let Ok(mut search) = Search::new(Arc::new(samples.solver_at(size)), task) else {
        return Ok(answer);
    };
    monitor.stage = Stage::Areas;
    let earlier = monitor.evaluations;
    search.run(monitor.cancel, |event| {
        if event.is_new_best || event.ends_phase {
            monitor.evaluations = earlier + event.evaluations;
            // The search sees the same flag, and stops by itself.
            let _ = monitor.report(size, event.best.as_ref());
        }
    });
    monitor.evaluations = earlier + search.evaluations();
    monitor.solves += search.solves();
    monitor.report(size, search.best())?;
    monitor.stage = Stage::Sizes;
    if let Some(best) = search.best() {
        let found = samples.add(best.design.clone());
        // The sizes that are sampled anyway could miss the one at which it is known to do.
        samples.sample(size, &[found], Accuracy::Exact, monitor)?;
    }
    let all = samples.all();
    sizes.run(samples, &all, monitor)
}
