//! A sweep as a table for a terminal.

use itertools::Itertools;

use crate::report::measures::{
    COVERAGE, Measure, PROFIT_PER_TAXI, TAXI_TRIPS, WAIT_GAP, WELFARE, ZONES_WITHOUT_TAXIS,
};
use crate::report::sentence::area_in_words;
use crate::report::table::Table;
use crate::report::text::{PAGE_WIDTH, paragraph, safe, sections, width, wrap};
use crate::report::{names, number};
use crate::scenario::Area;
use crate::study::sweep::{Kind, SweepRow, Swept};

/// A longer list of ids gives way to words.
const ID_CELLS: usize = 40;

pub fn text(swept: &Swept) -> String {
    let so_far = if swept.is_complete() {
        ""
    } else {
        " of these rows"
    };
    let mut remarks = Vec::new();
    if swept.setup.scenario().market().leads_with_coverage {
        remarks.push(paragraph(
            &names::coverage_meaning(swept.setup.scenario()),
            0,
        ));
    }
    if swept.setup.scenario().market().leads_with_coverage && swept.values.are_comparable() {
        remarks.push("The change in welfare is from the first row.".to_owned());
    }
    if swept.rows().any(|(_, row)| row.kind == Kind::Benchmark) {
        remarks.push(
            "The benchmark has no areas: all the taxis are in the unrestricted fleet.".to_owned(),
        );
    }
    if let Some((_, (point, row))) = swept.best() {
        let (at, fleets) = (swept.values.label(point), fleets(swept, point, row));
        remarks.push(paragraph(
            &format!("The most welfare{so_far} is at {at}: {fleets}."),
            2,
        ));
    }
    sections([
        names::title(&swept.setup, &swept.subject(), swept.warning()),
        with_values(swept),
        by_fleet(swept).fitted(),
        remarks.join("\n"),
    ])
}

fn table(swept: &Swept) -> Table {
    let scenario = swept.setup.scenario();
    let money = WELFARE.unit(&scenario.currency);
    let first = swept.rows().find_map(|(_, row)| row.measures.as_ref());
    Table::of(swept.rows(), |cells, (_, row)| {
        cells.words(
            "",
            format!("  {}{}", row.stop.map_or("", |_| "best "), row.kind.name()),
        );
        let (measures, gain) = (
            row.measures.as_ref(),
            row.welfare_vs_benchmark.map(|it| WELFARE.gain(it)),
        );
        let of = |measure: Measure| measure.cell(measures.and_then(|it| measure.stored(it)));
        if scenario.market().leads_with_coverage {
            cells.figure("Coverage", of(COVERAGE)).unit("%");
            if swept.values.are_comparable() {
                let change = measures
                    .zip(first)
                    .map(|(ours, first)| WELFARE.between(ours, first));
                cells.figure("Welfare change", change).unit(&money);
            }
            cells.figure("Over benchmark", gain);
        } else {
            cells
                .figure("Welfare", of(WELFARE))
                .unit(&money)
                .figure("Over benchmark", gain);
            cells.figure("Coverage", of(COVERAGE)).unit("%");
            cells
                .figure("No taxi", of(ZONES_WITHOUT_TAXIS))
                .figure("Wait gap", of(WAIT_GAP));
        }
    })
}

/// Each fleet's trips and income in each answer.
fn by_fleet(swept: &Swept) -> Table {
    let money = number::per_hour(&swept.setup.scenario().currency);
    let answers = swept.rows().filter(|(_, row)| row.kind.is_answer());
    let rows = answers.flat_map(|(point, row)| {
        row.fleets
            .iter()
            .enumerate()
            .map(move |(nth, fleet)| (point, row, nth, fleet))
    });
    Table::of(rows, |cells, (point, row, nth, fleet)| {
        let kind = row
            .stop
            .map_or(String::new(), |_| format!(", best {}", row.kind.name()));
        cells.words(
            "Value",
            (nth == 0).then(|| swept.values.points[point].join(", ") + &kind),
        );
        cells
            .words("Fleet", &*fleet.name)
            .figure("Trips", TAXI_TRIPS.cell(fleet.trips))
            .unit("/h");
        cells
            .figure(
                "Fares a taxi",
                PROFIT_PER_TAXI.cell(fleet.fares / fleet.working),
            )
            .unit(&money);
        cells
            .figure(
                "Profit a taxi",
                PROFIT_PER_TAXI.cell(fleet.profit / fleet.working),
            )
            .unit(&money);
    })
}

/// Each value is a heading with its rows below it, and each row has its fleets beside or below it.
fn with_values(swept: &Swept) -> String {
    let table = table(swept).to_string();
    let mut lines = table.lines();
    let mut text = Vec::from_iter(lines.next().map(str::to_owned));
    let room = PAGE_WIDTH.saturating_sub(table.lines().map(width).max().unwrap_or(0) + 2);
    let remarks = swept
        .rows()
        .map(|(point, row)| (point, remark(swept, point, row)))
        .collect_vec();
    let is_beside = remarks.iter().all(|(_, remark)| width(remark) <= room);
    for (index, ((point, remark), line)) in remarks.iter().zip(lines).enumerate() {
        if index == 0 || remarks[index - 1].0 != *point {
            text.push(paragraph(&swept.values.label(*point), 2));
        }
        if is_beside {
            text.push(format!("{line}  {}", safe(remark)));
        } else {
            text.push(line.to_owned());
            text.extend(
                wrap(remark, PAGE_WIDTH - 4)
                    .iter()
                    .map(|part| format!("    {part}")),
            );
        }
    }
    text.join("\n")
}

fn remark(swept: &Swept, point: usize, row: &SweepRow) -> String {
    let flaw = match row.kind {
        _ if row.measures.is_none() => "NOT CONVERGED: ",
        Kind::Benchmark => "",
        _ if !row.meets_limits => "CONSTRAINTS NOT MET: ",
        _ => "",
    };
    format!("{flaw}{}", fleets(swept, point, row))
}

/// `A 890 in 1-3`, for each fleet with its taxis and its area.
fn fleets(swept: &Swept, point: usize, row: &SweepRow) -> String {
    let mut each = row.fleet_sizes.iter().map(|&(fleet, size)| {
        let scenario = swept.points[point].setup.scenario();
        let name = &scenario.fleet(fleet).name;
        let area = row.design.0.get(name).map(|ids| {
            let listed = names::ids(ids.iter().map(String::as_str));
            let area = Area::of(
                &scenario.city,
                ids.iter().filter_map(|id| scenario.city.find(id)),
            );
            format!(
                " in {}",
                if width(&listed) <= ID_CELLS {
                    listed
                } else {
                    area_in_words(&scenario.city, &area)
                }
            )
        });
        format!("{name} {}{}", number::whole(size), area.unwrap_or_default())
    });
    each.join("; ")
}
