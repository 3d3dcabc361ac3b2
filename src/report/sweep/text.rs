//! A sweep as a table for a terminal.

use itertools::Itertools;

use crate::report::measures::{COVERAGE, WAIT_GAP, WELFARE, ZONES_WITHOUT_TAXIS};
use crate::report::table::Table;
use crate::report::text::{PAGE_WIDTH, paragraph, safe, sections, width, wrap};
use crate::report::{names, number};
use crate::study::sweep::{Kind, SweepRow, Swept};

pub fn text(swept: &Swept) -> String {
    let (part, so_far) = if swept.is_complete() {
        ("", "")
    } else {
        ("part of ", " of these rows")
    };
    let subject = format!("{part}a sweep of {}", swept.values.keys.join(" and "));
    let mut remarks = Vec::new();
    if swept.rows().any(|(_, row)| row.kind == Kind::Benchmark) {
        remarks.push("The benchmark gives all the taxis to the unrestricted fleet.".to_owned());
    }
    if let Some((_, (point, row))) = swept.best() {
        let (at, fleets) = (swept.values.label(point), fleets(swept, point, row));
        remarks.push(paragraph(
            &format!("The most welfare{so_far} is at {at}: {fleets}."),
            2,
        ));
    }
    sections([
        names::title(&swept.setup.loaded, &subject, swept.warning()),
        with_values(swept),
        remarks.join("\n"),
    ])
}

fn table(swept: &Swept) -> Table {
    let scenario = swept.setup.scenario();
    let fairness = (!scenario.market().leads_with_coverage).then_some(WAIT_GAP);
    Table::of(swept.rows(), |cells, (_, row)| {
        cells.words(
            "",
            format!("  {}{}", row.stop.map_or("", |_| "best "), row.kind.name()),
        );
        for measure in [WELFARE, COVERAGE, ZONES_WITHOUT_TAXIS]
            .into_iter()
            .chain(fairness)
        {
            let figure = measure.cell(row.measures.as_ref().and_then(|it| measure.stored(it)));
            cells
                .figure(measure.short, figure)
                .unit(&measure.unit(&scenario.currency));
            if measure == WELFARE {
                cells.figure(
                    "vs benchmark",
                    row.welfare_vs_benchmark.map(|it| WELFARE.gain(it)),
                );
            }
        }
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
        let name = &swept.points[point].setup.scenario().fleet(fleet).name;
        let area = (row.design.0.get(name))
            .map(|ids| format!(" in {}", names::ids(ids.iter().map(String::as_str))));
        format!("{name} {}{}", number::whole(size), area.unwrap_or_default())
    });
    each.join("; ")
}
