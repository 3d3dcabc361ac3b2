//! The words over the map: what is being asked, what is imagined, and who an edit helped and hurt.

use itertools::Itertools;

use super::case::Case;
use super::state::zone_in_words;
use crate::equilibrium::{Equilibrium, FleetResult};
use crate::report::changes::{ZoneChange, zone_changes};
use crate::report::number;
use crate::report::sentence::change_in_words;
use crate::scenario::{FleetId, Scenario, ZoneId};

/// A smaller gain, in money an hour, is not worth a word.
const LEAST_GAIN: f64 = 0.5;
/// Fewer taxis than this do not explain anything.
const LEAST_TAXIS: f64 = 0.05;

/// A result with the scenario that it is of.
pub type Outcome<'a> = (&'a Scenario, &'a Equilibrium);

/// The question that the scenario's own description opens with, or else the one about the fleet.
pub fn question(case: &Case, fleet: Option<FleetId>) -> String {
    let about = case.variant.source().about();
    match (
        about
            .split_once('?')
            .filter(|(start, _)| !start.contains(". ")),
        fleet,
    ) {
        (Some((own, _)), _) => format!("{own}?"),
        (None, Some(fleet)) => {
            let fleet = case.scenario().fleet(fleet);
            format!(
                "Where should fleet {}'s {} taxis be allowed to pick up?",
                fleet.name,
                number::whole(fleet.size)
            )
        }
        (None, None) => {
            "How well do the taxis serve the city, and what would serve it better?".into()
        }
    }
}

/// How the case differs from what is in force; where nothing is known to be, what the scenario is.
pub fn imagined(case: &Case, today: &Case) -> String {
    let mut sentences = case
        .variant
        .source()
        .about()
        .split_inclusive('?')
        .flat_map(|it| it.split(". "))
        .flat_map(|it| it.split(": "));
    match sentences.find(|it| !it.ends_with('?')) {
        _ if case.scenario().observed.is_some() && case != today => {
            format!("Imagined, and not so today: {}.", change(today, case))
        }
        _ if case.scenario().observed.is_some() => {
            "This is what is in force today. Space changes it; 3 compares the options.".into()
        }
        own => format!(
            "{}.",
            own.unwrap_or("Every design here is imagined")
                .trim()
                .trim_end_matches('.')
        ),
    }
}

/// Every difference of the second case from the first.
pub fn change(from: &Case, to: &Case) -> String {
    change_in_words((from.scenario(), &from.design), (to.scenario(), &to.design))
}

/// The zones whose travellers gain and lose most, and the taxis whose moves explain it. Where
/// not all `fits`, the second zone goes without its cause.
pub fn of_edit(before: Outcome, after: Outcome, fits: impl Fn(&str) -> bool) -> String {
    let changes = zone_changes(before.1, after.1);
    let ends = [
        changes.first().filter(|it| it.gain >= LEAST_GAIN),
        changes.last().filter(|it| it.gain <= -LEAST_GAIN),
    ];
    let city = &after.0.city;
    let sentence = |change: &ZoneChange, with_cause: bool| {
        let (zone, gain) = (change.zone, change.gain);
        let (verb, name) = (
            if gain > 0.0 { "gains" } else { "loses" },
            zone_in_words(city, zone),
        );
        let shown = service(before, after, zone, gain)
            .unwrap_or_else(|| number::signed_money(gain, &after.0.currency));
        let why = cause(before, after, zone, gain.signum())
            .filter(|_| with_cause)
            .map(|it| format!(": {it}"));
        let name = name
            .strip_prefix("zone ")
            .map_or(name.clone(), |id| format!("Zone {id}"));
        format!("{name} {verb} most ({shown}){}.", why.unwrap_or_default())
    };
    match ends {
        [None, None] => "That changes next to nothing for the travellers of any zone.".into(),
        [Some(gain), None] => format!("{} No zone loses.", sentence(gain, true)),
        [None, Some(loss)] => format!("{} No zone gains.", sentence(loss, true)),
        [Some(gain), Some(loss)] => {
            let [whole, short] =
                [true, false].map(|it| format!("{} {}", sentence(gain, true), sentence(loss, it)));
            if fits(&whole) { whole } else { short }
        }
    }
}

/// The zone's coverage or wait before and after, if that moves visibly and as the gain does.
fn service(before: Outcome, after: Outcome, zone: ZoneId, gain: f64) -> Option<String> {
    let zones = [before, after].map(|it| &it.1.zones[zone.index()]);
    let (name, [was, is]) = match after.0.market().leads_with_coverage {
        true => (
            "coverage",
            zones
                .map(|it| it.coverage.unwrap_or(0.0))
                .map(|it| (it, number::percent(it, 1.0))),
        ),
        false => (
            "wait",
            zones.map(|it| match it.mean_wait_h {
                Some(hours) => (-hours, format!("{} min", number::minutes(hours))),
                None => (f64::MIN, "no taxi".into()),
            }),
        ),
    };
    (was.1 != is.1 && (is.0 > was.0) == (gain > 0.0))
        .then(|| format!("{name} {} → {}", was.1, is.1))
}

/// The fleet whose taxis have moved most in the way that the gain's `sign` calls for. `None` if the
/// zone's taxis as a whole have not, as when fares or traffic are the cause.
fn cause(before: Outcome, after: Outcome, zone: ZoneId, sign: f64) -> Option<String> {
    let names = [before, after]
        .into_iter()
        .flat_map(|it| &it.0.fleets)
        .map(|it| &*it.name)
        .unique();
    let shift = |name: &str, zone: ZoneId| {
        sign * (taxis_at(after, name, zone) - taxis_at(before, name, zone))
    };
    let shifts = Vec::from_iter(names.map(|name| (name, shift(name, zone))));
    let net: f64 = shifts.iter().map(|it| it.1).sum();
    let (name, moved) = shifts
        .into_iter()
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|_| net >= LEAST_TAXIS)?;
    let count = number::fixed(moved, usize::from(moved < 9.5));
    let taxis = format!("{count} {name} taxis");
    let [was, is] = [before, after].map(|it| fleet(it, name).map_or(0.0, |it| it.working));
    let source = after
        .0
        .city
        .zone_ids()
        .min_by(|&a, &b| shift(name, a).total_cmp(&shift(name, b)))?;
    let (source, from_there) = (zone_in_words(&after.0.city, source), -shift(name, source));
    Some(match (sign > 0.0, sign * (is - was) >= 0.5) {
        (true, true) => format!("it gets {count} of the {name} taxis added"),
        (false, true) => format!("{taxis} go off the road"),
        (true, false) if from_there < LEAST_TAXIS => format!("{taxis} move there"),
        (true, false) if 2.0 * from_there > moved => {
            format!("{taxis} move there, most from {source}")
        }
        (true, false) => format!("{taxis} move there, some from {source}"),
        (false, false) => format!("{taxis} leave"),
    })
}

fn fleet<'a>((scenario, result): Outcome<'a>, name: &str) -> Option<&'a FleetResult> {
    result.fleet(scenario.fleet_named(name)?)
}

/// The taxis that wait in the zone, or carry a rider from it.
fn taxis_at(outcome: Outcome, name: &str, zone: ZoneId) -> f64 {
    let service = fleet(outcome, name).and_then(|it| it.service[zone.index()]);
    service.map_or(0.0, |it| {
        it.ln_standing_taxis.exp() + it.pickups * it.ride_h
    })
}
