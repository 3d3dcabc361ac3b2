//! Who gains and who loses by a design: travellers by place, and each fleet.

use itertools::Itertools;

use super::contents::Contents;
use crate::report::changes::MostChanged;
use crate::report::export::map::{Maps, Shapes};
use crate::report::layers::Layer;
use crate::report::measures::WELFARE;
use crate::report::number;
use crate::report::table::{Axis, Cell, Mark, Table};
use crate::report::tables::zones;
use crate::scenario::Segment;
use crate::study::Solved;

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
    let most = MostChanged::of(&baseline.equilibrium, &design.equilibrium, ZONES_SHOWN);
    Gains {
        name: design.name.to_owned(),
        zones_in_words: most.in_words(),
        map: Maps::of(
            Layer::Gain,
            None,
            std::slice::from_ref(design),
            baseline,
            shapes,
        ),
        parties: parties(baseline, design),
        zones: zones::most_changed(design.scenario(), &most),
    }
}

fn parties(baseline: &Solved, design: &Solved) -> Table {
    let (before, after, city) = (
        &baseline.equilibrium,
        &design.equilibrium,
        &design.scenario().city,
    );
    let gain_of =
        |it: Segment| after.segment(it).consumer_surplus - before.segment(it).consumer_surplus;
    let groups = city
        .group_ids()
        .filter(|&it| after.segment(Segment::of_group(it)).demand > 0.0);
    let mut gains = groups
        .map(|it| {
            (
                Cell::from(&*city.group(it).name).noted("travellers"),
                gain_of(Segment::of_group(it)),
            )
        })
        .sorted_by(|a, b| b.1.total_cmp(&a.1))
        .collect_vec();
    if city
        .zone_ids()
        .any(|it| city.group_of(it).is_none() && after.zones[it.index()].demand > 0.0)
    {
        let name = if gains.is_empty() {
            "Travellers"
        } else {
            "Other travellers"
        };
        gains.push((
            name.into(),
            gain_of(Segment::CITY) - gains.iter().map(|it| it.1).sum::<f64>(),
        ));
    }
    let fleets = [baseline, design]
        .into_iter()
        .flat_map(|it| &it.scenario().fleets);
    for name in fleets.map(|fleet| &*fleet.name).unique() {
        let [was, is] = [baseline, design].map(|it| it.fleet_named(name).map(|fleet| fleet.profit));
        if was.or(is).is_some() {
            gains.push((
                Cell::from(name).noted("fleet"),
                is.unwrap_or(0.0) - was.unwrap_or(0.0),
            ));
        }
    }
    gains.push((
        WELFARE.label.into(),
        after.measures.welfare - before.measures.welfare,
    ));

    let (axis, total) = (Axis::around(gains.iter().map(|it| it.1)), gains.len() - 1);
    Table::of(
        gains.into_iter().enumerate(),
        |row, (index, (name, gain))| {
            let bar = axis.bar([0.0, gain], &[(Some(0.0), Mark::Zero)]);
            row.words("Who", name)
                .words("", bar.toned(WELFARE.gain(gain).tone));
            row.figure("Change", WELFARE.gain(gain))
                .unit(&number::per_hour(&design.scenario().currency));
            row.total_if(index == total);
        },
    )
}
