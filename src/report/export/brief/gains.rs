//! Who gains and who loses by a design: travellers by place, and each fleet.

use super::contents::Contents;
use super::table::{Axis, Table, change, figure, tone, words};
use crate::equilibrium::Equilibrium;
use crate::report::changes::MostChanged;
use crate::report::export::map::{Maps, Shapes};
use crate::report::export::solved::Solved;
use crate::report::layers::Layer;
use crate::report::measures::{COVERAGE, WELFARE};
use crate::report::{names, number};

/// The winners, and the losers, that are listed.
const ZONES_SHOWN: usize = 5;

pub struct Gains {
    pub name: String,
    /// `gain in 55 zones and lose in 3`.
    pub zones_in_words: String,
    pub map: Maps,
    /// Adds up to the change in welfare.
    pub parties: Table,
    pub zones: Table,
}

pub fn of(contents: &Contents, design: &Solved, shapes: &Shapes) -> Gains {
    let baseline = contents.baseline();
    let most = MostChanged::of(baseline.equilibrium, design.equilibrium, ZONES_SHOWN);
    Gains {
        name: design.name.to_owned(),
        zones_in_words: most.in_words(),
        map: Maps::of(Layer::Gain, &[*design], baseline, shapes),
        parties: parties(baseline, design),
        zones: zones(baseline, design, &most),
    }
}

fn parties(baseline: &Solved, design: &Solved) -> Table {
    let (before, after) = (baseline.equilibrium, design.equilibrium);
    let city = &design.scenario().city;
    let groups = (city.groups().iter().zip(&before.groups).zip(&after.groups))
        .filter(|(_, after)| after.demand > 0.0);
    let mut gains: Vec<_> = groups
        .map(|((group, before), after)| {
            (
                words(&group.name).noted("travellers"),
                after.consumer_surplus - before.consumer_surplus,
            )
        })
        .collect();
    gains.sort_by(|a, b| b.1.total_cmp(&a.1));
    let ungrouped = |result: &Equilibrium| -> f64 {
        let zones = city
            .zone_ids()
            .filter(|&zone| city.group_of(zone).is_none());
        zones
            .map(|zone| result.zones[zone.index()].consumer_surplus)
            .sum()
    };
    if ungrouped(after) != 0.0 {
        let name = if gains.is_empty() {
            "Travellers"
        } else {
            "Other travellers"
        };
        gains.push((words(name), ungrouped(after) - ungrouped(before)));
    }
    let mut fleets: Vec<&str> = Vec::new();
    for (name, _) in profits(baseline).chain(profits(design)) {
        if !fleets.contains(&name) {
            fleets.push(name);
        }
    }
    let profit = |solved, fleet| {
        profits(solved)
            .find(|&(name, _)| name == fleet)
            .map_or(0.0, |(_, profit)| profit)
    };
    gains.extend(fleets.into_iter().map(|name| {
        (
            words(name).noted("fleet"),
            profit(design, name) - profit(baseline, name),
        )
    }));
    gains.push((
        words(WELFARE.label),
        after.measures.welfare - before.measures.welfare,
    ));
    let axis = Axis::around(gains.iter().map(|(_, gain)| *gain));
    let unit = number::per_hour(&design.scenario().currency);
    let mut table = Table::new([words("Who"), words(""), figure("Gain").noted(unit)]);
    let total = gains.len() - 1;
    for (index, (name, gain)) in gains.into_iter().enumerate() {
        let bar = axis.bar(
            tone(&WELFARE, Some(gain), Some(0.0)),
            [0.0, gain],
            [(0.0, "zero")],
        );
        table.row_or_total(
            [name, bar, change(&WELFARE, Some(gain), Some(0.0))],
            index == total,
        );
    }
    table
}

/// By name, since two designs need not have the same fleets.
fn profits<'a>(solved: &'a Solved) -> impl Iterator<Item = (&'a str, f64)> {
    let fleets = solved.equilibrium.fleets.iter();
    fleets.map(|result| (&*solved.scenario().fleet(result.fleet).name, result.profit))
}

fn zones(baseline: &Solved, design: &Solved, most: &MostChanged) -> Table {
    let scenario = design.scenario();
    let mut table = Table::new([
        words("Zones most changed"),
        figure("Gain").noted(number::per_hour(&scenario.currency)),
        figure("Wait").noted("min"),
        figure("Coverage").noted("%"),
    ]);
    for zone in &most.shown {
        let results = [baseline, design].map(|solved| &solved.equilibrium.zones[zone.zone.index()]);
        table.row([
            words(names::zone(&scenario.city, zone.zone)),
            change(&WELFARE, Some(zone.gain), Some(0.0)),
            figure(results.map(names::wait).join(" → ")),
            figure(
                results
                    .map(|zone| COVERAGE.show_stored(zone.coverage))
                    .join(" → "),
            ),
        ]);
    }
    table
}
