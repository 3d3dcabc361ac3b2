//! Counts for each zone, such as its residents: from a field of the boundaries, or from a table.

use std::path::Path;

use itertools::Itertools;

use super::groups::{ZONE, zone_column};
use super::lookup::ZoneLookup;
use super::records::ZoneRecords;
use crate::formats::InputError;
use crate::formats::boundaries::Layer;
use crate::formats::message::{did_you_mean, listed, quoted};
use crate::formats::number::{self, DecimalMark};
use crate::formats::table::{Column, Table, heading_key};
use crate::import::account::Account;
use crate::import::city::keys::{has_part, has_word, is_blank};

/// One for each zone; `None` where the file has no figure.
pub type Counts = Vec<Option<f64>>;

const MOST: f64 = 1e9;
const A_COUNT: &str = "it must be a count of people or jobs";

/// The field that most looks as if it counts residents.
pub fn likely_field(layer: &Layer) -> Option<String> {
    let is_named = |field: &&String| {
        (has_part(field, "popul einwohner habitant residents bevolk poblaci")
            || heading_key(field).starts_with("pop")
            || has_word(field, "pop"))
            && !has_part(field, "dens")
    };
    layer.fields.iter().find(is_named).cloned()
}

/// The parts of a zone either each repeat its count, or have counts of their own, which add up.
pub fn of_field(layer: &Layer, zones: &[ZoneRecords], field: usize) -> Result<Counts, String> {
    let marks = layer.values(field).filter_map(number::mark_shown_by);
    let mark = marks.dedup().exactly_one().unwrap_or(DecimalMark::Point);
    let of_zone = |zone: &ZoneRecords| {
        let count = |text: &str| {
            let count = number::parse(text, mark)
                .ok()
                .filter(|it| (0.0..=MOST).contains(it));
            count.ok_or_else(|| {
                format!(
                    "{} of zone {} is {}; {A_COUNT}",
                    quoted(&layer.fields[field]),
                    quoted(&zone.id),
                    quoted(text)
                )
            })
        };
        let counts: Vec<f64> = zone
            .values(field)
            .filter(|it| !is_blank(it))
            .map(count)
            .try_collect()?;
        Ok(counts.first().map(|&first| {
            if counts.iter().all_equal() {
                first
            } else {
                counts.iter().sum()
            }
        }))
    };
    zones.iter().map(of_zone).collect()
}

/// Rows for one zone add up.
pub fn of_table(
    path: &Path,
    heading: &str,
    lookup: &ZoneLookup,
    account: &mut Account,
) -> Result<Counts, InputError> {
    let mut table = Table::open(path, None, &[&ZONE])?;
    let headings = table.headings();
    let column = headings
        .iter()
        .position(|it| heading_key(it) == heading_key(heading))
        .map(Column::at);
    let column = column.ok_or_else(|| {
        let mend = did_you_mean(heading, headings.iter().map(String::as_str));
        table.error(format!("it has no column {}; {mend}", quoted(heading)))
    })?;
    let zone_column = zone_column(&table).unwrap_or(Column::at(0));
    let (mut counts, mut unknown) = (vec![None; lookup.zone_count()], Vec::new());
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        match lookup.named(row.text(zone_column)) {
            _ if is_blank(row.text(column)) => {}
            Ok(zone) => {
                let count = Some(row.number(column)?).filter(|it| (0.0..=MOST).contains(it));
                *counts[zone.index()].get_or_insert(0.0) +=
                    count.ok_or_else(|| row.wrong(column, A_COUNT))?;
            }
            Err(_) => unknown.push(quoted(row.text(zone_column))),
        }
    }
    if !unknown.is_empty() {
        table.note(format!(
            "left out the rows of zones that the boundaries lack: {}",
            listed(unknown)
        ));
    }
    account.add_notes(table.take_notes());
    Ok(counts)
}
