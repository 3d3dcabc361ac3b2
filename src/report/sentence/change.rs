//! An option as what it changes: "green adds JFK Airport and LaGuardia Airport; green fares 20% lower".

use itertools::Itertools;

use super::area::{area_in_words, zones_in_words};
use crate::report::{number, text::safe};
use crate::scenario::parameters::{Parameter, Value};
use crate::scenario::{Area, Design, Drivers, FleetId, Rule, Scenario};

/// A design with the scenario that it is solved in.
type Policy<'a> = (&'a Scenario, &'a Design);

/// Every difference between two options of one city. Safe for a terminal.
pub fn change_in_words(from: Policy, to: Policy) -> String {
    let fleets = to.0.fleets.iter().chain(&from.0.fleets);
    let fleets = fleets.map(|fleet| &*fleet.name).unique();
    let mut clauses = fleets
        .flat_map(|name| of_fleet(name, from, to))
        .collect_vec();
    clauses.extend(parameters(from.0, to.0, |it| it.owner.fleet.is_none()));
    let (before, after) = (from.0, to.0);
    let is_same_demand = (before.periods.iter().zip(after.periods.iter()))
        .all(|(a, b)| a.demand().pairs() == b.demand().pairs());
    for (is_same, table) in [
        (is_same_demand, "trips"),
        (before.city.links() == after.city.links(), "roads"),
        (before.city.zones() == after.city.zones(), "zones"),
    ] {
        clauses.extend((!is_same).then(|| format!("another table of {table}")));
    }
    match clauses.is_empty() {
        true => "no change".to_owned(),
        false => safe(&clauses.join("; ")).into_owned(),
    }
}

fn of_fleet(name: &str, from: Policy, to: Policy) -> Vec<String> {
    let in_market = |(scenario, design): Policy| {
        design
            .fleets_in_market(scenario)
            .find(|&it| scenario.fleet(it).name == name)
    };
    let (was, Some(is)) = (in_market(from), in_market(to)) else {
        return Vec::from_iter(in_market(from).map(|_| format!("no {name} taxis")));
    };
    let (city, fleet) = (&to.0.city, to.0.fleet(is));
    let area = |design: &Design, fleet| {
        design
            .area(fleet)
            .cloned()
            .unwrap_or_else(|| Area::all(city))
    };
    let (size, ours) = (number::plain(fleet.size), area(to.1, is));
    let mut clauses = Vec::new();
    if let Some(was) = was {
        clauses.extend(
            of_area(to.0, &area(from.1, was), &ours).map(|change| format!("{name} {change}")),
        );
        let before = from.0.fleet(was).size;
        let way = if fleet.size > before { "up" } else { "down" };
        clauses.extend(
            (fleet.size != before)
                .then(|| format!("{size} {name} taxis, {way} from {}", number::plain(before))),
        );
    } else {
        clauses.push(format!(
            "adds {size} {name} taxis in {}",
            area_in_words(city, &ours)
        ));
    }
    if let Some(was) = from.0.fleet_named(name) {
        clauses.extend(terms(from.0, was, to.0, is));
    }
    clauses
}

fn of_area(scenario: &Scenario, before: &Area, after: &Area) -> Option<String> {
    let city = &scenario.city;
    if before == after {
        return None;
    }
    if after.is_whole_city() {
        return Some("may pick up anywhere".to_owned());
    }
    let edits = [("adds", after, before), ("drops", before, after)].map(|(verb, ours, theirs)| {
        let zones = ours
            .iter()
            .filter(|&zone| !theirs.contains(zone))
            .collect_vec();
        (!zones.is_empty()).then(|| format!("{verb} {}", zones_in_words(city, &zones)))
    });
    Some(edits.into_iter().flatten().join(", and "))
}

/// The changes to a fleet's fares, its rules and its other parameters but its size.
fn terms(before: &Scenario, was: FleetId, after: &Scenario, is: FleetId) -> Vec<String> {
    let (old, new) = (before.fleet(was), after.fleet(is));
    let name = &new.name;
    let factor = fare_ratio(
        [old, new]
            .map(|it| it.charged_fare())
            .map(|it| [it.base, it.per_km, it.per_hour]),
    );
    let mut clauses = Vec::from_iter(
        factor
            .and_then(by_how_much)
            .map(|change| format!("{name} fares {change}")),
    );
    if old.rule != new.rule && old.rule.is_restricted() && new.rule.is_restricted() {
        let may = if new.rule == Rule::Confined {
            "may not"
        } else {
            "may"
        };
        clauses.push(format!("{name} {may} drive outside its area"));
    }
    if old.drivers != new.drivers {
        clauses.push(match new.drivers {
            Drivers::All => format!("all {name} drivers work"),
            Drivers::WhileItPays => format!("{name} drivers work only while it pays"),
        });
    }
    clauses.extend(parameters(before, after, |it| {
        let key = it.definition.key;
        let is_told = ["size", "rule", "drivers"].contains(&key)
            || (factor.is_some() && key.starts_with("fare"));
        it.owner.fleet == Some(is) && !is_told
    }));
    clauses
}

/// The factor by which every part of a fare has changed, if they all changed alike.
fn fare_ratio([old, new]: [[f64; 3]; 2]) -> Option<f64> {
    let factor = new.iter().sum::<f64>() / old.iter().sum::<f64>();
    let is_alike = |(old, new): (&f64, f64)| (factor * old - new).abs() <= 1e-9 * new;
    old.iter().zip(new).all(is_alike).then_some(factor)
}

/// `20% lower`; `None` for a factor of 1.
fn by_how_much(factor: f64) -> Option<String> {
    let percent = 100.0 * (factor - 1.0).abs();
    let way = if factor > 1.0 { "higher" } else { "lower" };
    (percent > 1e-6).then(|| {
        format!(
            "{}% {way}",
            number::plain(crate::formats::significant(percent, 3))
        )
    })
}

/// `fare per km (green) from 2.2 to 1.76 $/km`, for each of the wanted parameters that differs.
fn parameters(
    before: &Scenario,
    after: &Scenario,
    is_wanted: impl Fn(&Parameter) -> bool,
) -> Vec<String> {
    let show = |value: Value| {
        value
            .number()
            .map_or_else(|| value.to_string(), number::plain)
    };
    let clause = |new: Parameter| {
        let old = before.parameters_named(&new.key).ok()?.first()?.value;
        if let (Some(fleet), Some(class), Some([was, is])) = (
            new.owner.fleet,
            new.owner.class,
            old.number().zip(new.value.number()).map(<[f64; 2]>::from),
        ) {
            let (fleet, class) = (&after.fleet(fleet).name, &after.class(class).name);
            return (was != is).then(|| {
                format!(
                    "{} of {fleet} taxis suit {class} riders, in place of {}",
                    number::typed_share(is),
                    number::typed_share(was)
                )
            });
        }
        let label = new.label(after);
        let (what, whose) = label.split_at(new.definition.label.len());
        let whose = whose
            .strip_prefix(", ")
            .map_or(String::new(), |it| format!(" ({it})"));
        let clause = format!(
            "{}{whose} from {} to {} {}",
            what.to_lowercase(),
            show(old),
            show(new.value),
            new.unit(after)
        );
        (old != new.value && !new.is_inherited).then(|| clause.trim_end().to_owned())
    };
    after
        .parameters()
        .into_iter()
        .filter(is_wanted)
        .filter_map(clause)
        .collect()
}
