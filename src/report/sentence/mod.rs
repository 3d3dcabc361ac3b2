//! A search's step as one plain sentence; areas and constraints in words.

mod area;
mod breach;
mod change;

pub use area::{and, area_in_words, design_in_words, edge_in_words};
pub use breach::breach_sentence;
pub use change::change_in_words;

use super::{names, number, text};
use crate::equilibrium::Measures;
use crate::scenario::{Area, Design, FleetId, Scenario, ZoneId};
use crate::search::{Action, Event, Reason, Source, Trial, Verdict};

/// A longer list of zones is given as a count.
const LIST_CELLS: usize = 24;

/// What was tried, what it changed, and whether it was kept.
pub fn sentence(event: &Event, scenario: &Scenario) -> String {
    let tried = attempt(event, scenario);
    let about = if event.tried.estimated { "about " } else { "" };
    let again = match event.action {
        Action::Choose | Action::Duplicate { .. } => "",
        _ if event.source == Source::Remembered => " (solved before)",
        _ => "",
    };
    let outcome = match (event.verdict, &event.rival) {
        _ if !event.tried.measures.converged => {
            "the solve did not converge, so it is not ranked".to_owned()
        }
        (Verdict::Kept(reason), Some(rival)) => {
            format!(
                "{}, so it is kept",
                difference(reason, &event.tried, rival, scenario)
            )
        }
        (Verdict::Dropped(reason), Some(rival)) => {
            format!(
                "{}, so it is dropped",
                difference(reason, &event.tried, rival, scenario)
            )
        }
        _ => format!(
            "welfare is {about}{}",
            number::money(event.tried.measures.welfare, &scenario.currency)
        ),
    };
    text::safe(&format!("{tried}{again}: {outcome}.")).into_owned()
}

fn attempt(event: &Event, scenario: &Scenario) -> String {
    let fleet = event.fleet.map_or("", |fleet| &scenario.fleet(fleet).name);
    let area = (event.fleet.and_then(|fleet| event.tried.design.area(fleet)))
        .map(|area| names::area(&scenario.city, area, LIST_CELLS))
        .unwrap_or_default();
    let design = || names::design(scenario, &event.tried.design, LIST_CELLS);
    let candidate = event.candidate.map_or(0, |index| index + 1);
    let before = event
        .rival
        .as_ref()
        .map_or(&event.tried.design, |rival| &rival.design);
    let edit = || edits(scenario, before, &event.tried.design);
    let added = || {
        let zones = event
            .fleet
            .map(|fleet| only_in(&event.tried.design, before, fleet));
        zones_in_words(scenario, &zones.unwrap_or_default())
    };
    match event.action {
        Action::Seed => format!("Candidate {candidate} holds fleet {fleet} to {area}"),
        Action::Expand => format!(
            "Candidate {candidate} takes in all its neighbours, {}",
            added()
        ),
        Action::Subset { number, of } => {
            let [number, of] = [number, of].map(number::count);
            format!(
                "Candidate {candidate} tries subset {number} of {of} of its neighbours, and {}",
                edit()
            )
        }
        Action::OneNeighbour => {
            format!(
                "Candidate {candidate} has too many subsets to try, and adds {} alone",
                added()
            )
        }
        Action::Duplicate { of } => {
            format!(
                "Candidate {candidate} grew into the same area as candidate {}, and takes its result",
                of + 1
            )
        }
        Action::Choose => {
            format!("Candidate {candidate} is the best, so fleet {fleet} gets {area}")
        }
        Action::Next => format!("Fleet {fleet} tries {area}, against the best so far"),
        Action::Listed => format!("One of the few designs that there are ({})", design()),
        Action::Given => format!("A given design ({})", design()),
        Action::Draw => format!("A random design ({})", design()),
        Action::Child {
            generation,
            crossed,
            mutated,
            redrawn,
        } => {
            let child = match (crossed, mutated) {
                _ if redrawn => "a child is in pieces, and a random design takes its place",
                (true, true) => "two parents are crossed, and one zone is flipped",
                (true, false) => "two parents are crossed",
                (false, true) => "a parent is copied, and one zone is flipped",
                (false, false) => "a parent is copied",
            };
            format!("In generation {} {child}", number::count(generation))
        }
        Action::Move => format!("The design {}", edit()),
        Action::Perturb => format!("A new climb begins, and the design {}", edit()),
        Action::Confirm => format!("The climb so far is solved in full ({})", design()),
    }
}

/// `adds zone 5 and drops zones 2, 3`, naming the fleet where there are several.
fn edits(scenario: &Scenario, before: &Design, after: &Design) -> String {
    let mut edits = Vec::new();
    for (fleet, _) in after.areas() {
        let verbs = [
            ("adds", only_in(after, before, fleet)),
            ("drops", only_in(before, after, fleet)),
        ];
        let parts: Vec<_> = (verbs.iter().filter(|(_, zones)| !zones.is_empty()))
            .map(|(verb, zones)| format!("{verb} {}", zones_in_words(scenario, zones)))
            .collect();
        match after.areas().count() {
            _ if parts.is_empty() => {}
            1 => edits.push(parts.join(" and ")),
            _ => edits.push(format!(
                "{} for {}",
                parts.join(" and "),
                scenario.fleet(fleet).name
            )),
        }
    }
    if edits.is_empty() {
        "stays as it is".to_owned()
    } else {
        edits.join(", and ")
    }
}

fn only_in(design: &Design, other: &Design, fleet: FleetId) -> Vec<ZoneId> {
    let zones = design.area(fleet).into_iter().flat_map(Area::iter);
    zones
        .filter(|&zone| !other.area(fleet).is_some_and(|area| area.contains(zone)))
        .collect()
}

fn zones_in_words(scenario: &Scenario, zones: &[ZoneId]) -> String {
    let city = &scenario.city;
    match zones {
        [zone] => format!(
            "zone {}",
            text::truncate(&names::zone(city, *zone), LIST_CELLS, "..")
        ),
        _ => names::area(city, &Area::of(city, zones.iter().copied()), LIST_CELLS),
    }
}

fn difference(reason: Reason, tried: &Trial, rival: &Trial, scenario: &Scenario) -> String {
    let (new, old) = (&tried.measures, &rival.measures);
    let about = if tried.estimated { "about " } else { "" };
    let moves_by = |change: f64, decimals| {
        let size = number::fixed(change.abs(), number::decimals_to_show(change, decimals));
        format!(
            "{} by {about}{size}",
            if change > 0.0 { "rises" } else { "falls" }
        )
    };
    let moves = |read: fn(&Measures) -> f64, decimals| moves_by(read(new) - read(old), decimals);
    match reason {
        Reason::Welfare if tried.border_charge != rival.border_charge => {
            let change = (new.welfare - tried.border_charge) - (old.welfare - rival.border_charge);
            format!(
                "welfare less the border cost {} {}",
                moves_by(change, 0),
                number::per_hour(&scenario.currency)
            )
        }
        Reason::Coverage => {
            format!("coverage {} points", moves(|m| 100.0 * m.coverage.city, 1))
        }
        Reason::Welfare => {
            format!(
                "welfare {} {}",
                moves(|m| m.welfare, 0),
                number::per_hour(&scenario.currency)
            )
        }
        Reason::WaitGap => {
            format!(
                "the wait gap {} min a pair",
                moves(Measures::wait_gap_minutes_per_pair, 2)
            )
        }
        Reason::ZonesWithoutTaxis => format!(
            "zones with no taxi go from {} to {}",
            old.zones_without_taxis, new.zones_without_taxis
        ),
        Reason::Constraints if tried.score.is_feasible() => "it meets the constraints".to_owned(),
        Reason::Constraints if rival.score.is_feasible() => "it breaks a constraint".to_owned(),
        Reason::Constraints if tried.score.beats(&rival.score) => {
            "it is nearer to the constraints".to_owned()
        }
        Reason::Constraints => "it is further from the constraints".to_owned(),
        Reason::Convergence => "it converges where the other did not".to_owned(),
        Reason::Tie => "it is no better".to_owned(),
    }
}
