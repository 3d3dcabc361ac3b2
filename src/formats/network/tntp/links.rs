//! A TNTP network file: one link to a row.

use std::collections::BTreeMap;

use super::lines::{File, Line};
use crate::formats::message::{counted, grouped};
use crate::formats::network::{BPR_ALPHA, BPR_POWER, Network, Node, RawLink, UnitChoice};
use crate::formats::scenario_file::quantity::{ALPHA, CAPACITY, POWER, Quantity};
use crate::formats::table::heading_key;
use crate::formats::{Dimension, InputError, Result, Unit};

const COLUMNS: &str =
    "init node, term node, capacity, length, free flow time, B, power, speed, toll, type";
const LEAST_CELLS: usize = 5;

pub fn read(file: &File) -> Result<Network> {
    if file
        .data()
        .next()
        .is_some_and(super::trips::starts_an_origin)
    {
        return Err(InputError::at(
            &file.name,
            "this is a trips file; give the network file first",
        ));
    }
    let is_title = |line: &Line| line.text.starts_with(char::is_alphabetic);
    let rows: Vec<_> = file
        .data()
        .skip_while(is_title)
        .map(|line| (line, cells(line)))
        .collect();
    let Some(width) = usual_width(&rows) else {
        return Err(InputError::at(
            &file.name,
            format!("there are no links; each row holds {COLUMNS}"),
        ));
    };
    let mut ends = Vec::new();
    let mut links = Vec::new();
    for (line, cells) in &rows {
        check_width(*line, cells, width)?;
        ends.push([
            line.node("the init node", cells[0])?,
            line.node("the term node", cells[1])?,
        ]);
        links.push(link(*line, cells)?);
    }
    // Node numbers may have gaps, so each is replaced by its rank.
    let mut ranks: BTreeMap<u64, usize> = ends.iter().flatten().map(|&id| (id, 0)).collect();
    ranks
        .values_mut()
        .enumerate()
        .for_each(|(rank, slot)| *slot = rank);
    for (link, [from, to]) in links.iter_mut().zip(&ends) {
        (link.from, link.to) = (ranks[from], ranks[to]);
    }
    let first_through = file.figure("FIRST THRU NODE")?;
    let node = |&id: &u64| Node {
        id: id.to_string(),
        name: String::new(),
        position: None,
        through: first_through.is_none_or(|first| first <= 1.0 || id as f64 >= first),
    };
    let mut network = Network {
        file: file.name.clone(),
        nodes: ranks.keys().map(node).collect(),
        links,
        has_speeds: false,
        stated: stated_units(file, rows[0].0.number),
        notes: Vec::new(),
    };
    if width < 7 {
        network.note(format!(
            "the rows lack B or power, so {BPR_ALPHA} and {BPR_POWER} stand in"
        ));
    }
    if first_through.is_none() {
        network.note("there is no <FIRST THRU NODE>, so routes may pass through every node");
    }
    note_counts(file, &mut network, &ranks)?;
    Ok(network)
}

/// A row's values. In a row split by single tabs, two tabs together enclose a blank.
fn cells(line: Line<'_>) -> Vec<&str> {
    let spaced = line.cells();
    let tabbed: Vec<_> = line
        .text
        .trim_end_matches([';', '\t', ' '])
        .split('\t')
        .map(str::trim)
        .collect();
    let filled = tabbed.iter().filter(|cell| !cell.is_empty()).count();
    if spaced.len() < 10 && tabbed.len() <= 10 && filled == spaced.len() {
        tabbed
    } else {
        spaced
    }
}

fn usual_width(rows: &[(Line, Vec<&str>)]) -> Option<usize> {
    let mut widths: Vec<_> = rows.iter().map(|(_, cells)| cells.len()).collect();
    widths.sort_unstable();
    widths.get(widths.len() / 2).copied()
}

/// A missing value would shift all that follow it into the wrong columns.
fn check_width(line: Line, cells: &[&str], usual: usize) -> Result<()> {
    let count = counted(cells.len(), "value");
    match cells.len() {
        ..LEAST_CELLS => Err(line.error(format!("the row has {count}; a link needs {COLUMNS}"))),
        width if width < usual.min(10) => Err(line.error(format!(
            "the row has {count} where others have {usual}; add the one that is missing ({COLUMNS})"
        ))),
        _ => Ok(()),
    }
}

fn link(line: Line, cells: &[&str]) -> Result<RawLink> {
    let within = |name, at: usize, range: Quantity, default| match cells.get(at) {
        Some(text) => range
            .check(line.amount(name, text)?)
            .map_err(|mend| line.wrong(name, text, mend)),
        None => Ok(default),
    };
    let has_capacity = !cells[2].is_empty() && line.amount("capacity", cells[2])? > 0.0;
    Ok(RawLink {
        from: 0,
        to: 0,
        capacity: if has_capacity {
            within("capacity", 2, CAPACITY, 0.0)?
        } else {
            0.0
        },
        length: line.amount("length", cells[3])?,
        pace: line.amount("free flow time", cells[4])?,
        alpha: within("B", 5, ALPHA, BPR_ALPHA)?,
        power: within("power", 6, POWER, BPR_POWER)?,
        toll: (cells.get(8).filter(|text| !text.is_empty()))
            .map_or(Ok(0.0), |text| line.amount("toll", text))?,
        line: line.number,
    })
}

/// Units in brackets in the headings above the first row, as in `Length (ft)`.
fn stated_units(file: &File, first_row: usize) -> UnitChoice {
    let mut units = UnitChoice::default();
    let above = file.lines().take_while(|line| line.number < first_row);
    let pieces = above.flat_map(|line| line.text.split([')', ']']));
    for (before, unit) in pieces.filter_map(|piece| piece.rsplit_once(['(', '['])) {
        let heading = heading_key(before);
        if ["length", "distance"]
            .iter()
            .any(|name| heading.ends_with(name))
        {
            units.length = units.length.or(Unit::named(unit, Dimension::Length));
        } else if ["time", "fftt", "fft"]
            .iter()
            .any(|name| heading.ends_with(name))
        {
            units.time = units.time.or(Unit::named(unit, Dimension::Time));
        }
    }
    units
}

fn note_counts(file: &File, network: &mut Network, ranks: &BTreeMap<u64, usize>) -> Result<()> {
    let found = network.links.len();
    if let Some(stated) = file
        .figure("NUMBER OF LINKS")?
        .filter(|&stated| stated != found as f64)
    {
        let found = grouped(found);
        network.note(format!(
            "WARNING: <NUMBER OF LINKS> is {stated} but the file lists {found}; is it whole?"
        ));
    }
    if let Some((&last, _)) = ranks
        .last_key_value()
        .filter(|&(&last, _)| last > ranks.len() as u64)
    {
        let count = counted(ranks.len(), "node");
        network.note(format!(
            "node numbers have gaps ({count}, up to {last}); each keeps its number"
        ));
    }
    Ok(())
}
