//! A TNTP network file: one link to a row.

use std::collections::BTreeMap;

use super::columns::TntpColumns;
use super::lines::{File, Line};
use crate::formats::message::{counted, grouped, listed};
use crate::formats::number::median;
use crate::formats::scenario_file::quantity::{CAPACITY, POWER, Quantity};
use crate::formats::table::is_missing;
use crate::formats::{InputError, Result};
use crate::import::account::FileAccount;
use crate::import::network::raw::{
    Amount, BPR_ALPHA, BPR_POWER, CapacityPer, Network, Node, RawLink,
};

const COLUMNS: &str =
    "init node, term node, capacity, length, free flow time, B, power, speed, toll, type";
const LEAST_CELLS: usize = 5;
/// Three years, even in seconds.
const ENDLESS_TIME: f64 = 1e8 - 1.0;

pub fn read(file: &File, capacity_per: Option<CapacityPer>) -> Result<Network> {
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
    let columns = TntpColumns::above(file, rows[0].0.number, width);
    let is_per_lane = capacity_per.map_or(columns.is_per_lane, |per| per == CapacityPer::Lane);
    let mut ends = Vec::new();
    let mut links = Vec::new();
    for (line, cells) in &rows {
        check_width(*line, cells, width)?;
        ends.push([
            line.node("the init node", cells[0])?,
            line.node("the term node", cells[1])?,
        ]);
        links.push(link(*line, cells, &columns, is_per_lane)?);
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
        area_km2: None,
        through: first_through.is_none_or(|first| first <= 1.0 || id as f64 >= first),
    };
    let mut network = Network {
        source: FileAccount::new(&file.name, rows.len()),
        nodes: ranks.keys().map(node).collect(),
        links,
        has_speeds: false,
        stated: columns.units,
        place: None,
        notes: Vec::new(),
    };
    if columns.alpha.is_none() || columns.power.is_none() {
        network.note(format!(
            "the rows lack B or power, so {BPR_ALPHA} and {BPR_POWER} stand in"
        ));
    }
    if first_through.is_none() {
        network.note("there is no <FIRST THRU NODE>, so routes may pass through every node");
    }
    note_counts(file, &mut network, &ranks)?;
    note_lanes(&mut network, columns.lanes.is_some(), is_per_lane);
    settle_times(&mut network)?;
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

/// A time that is left out is kept as NaN, for [`settle_times`].
fn link(line: Line, cells: &[&str], columns: &TntpColumns, is_per_lane: bool) -> Result<RawLink> {
    let cell = |at: Option<usize>| cells.get(at?).copied();
    let filled = |at| cell(at).filter(|text| !text.is_empty());
    let amount = |name, text: Option<&str>| text.map(|text| line.amount(name, text)).transpose();
    let within = |name, text, range: Quantity| {
        (range.check(line.amount(name, text)?)).map_err(|mend| line.wrong(name, text, mend))
    };
    let [capacity, length, time] = [columns.capacity, columns.length, columns.time]
        .map(|at| cell(Some(at)).unwrap_or_default());
    let lanes = amount("lanes", filled(columns.lanes).filter(|_| is_per_lane))?;
    Ok(RawLink {
        from: 0,
        to: 0,
        capacity: match capacity {
            _ if is_infinite(capacity, CAPACITY.most) => CAPACITY.most,
            _ if capacity.is_empty() || line.amount("capacity", capacity)? == 0.0 => 0.0,
            _ => within("capacity", capacity, CAPACITY)? * lanes.unwrap_or(1.0),
        },
        length: Amount::bare(line.amount("length", length)?),
        pace: Amount::bare(match time {
            _ if is_infinite(time, ENDLESS_TIME) => f64::INFINITY,
            _ if is_missing(time) => f64::NAN,
            _ => line.amount("free flow time", time)?,
        }),
        listed_speed: (filled(columns.speed).and_then(|text| line.amount("speed", text).ok()))
            .filter(|&speed| speed > 0.0),
        alpha: amount("B", cell(columns.alpha))?.unwrap_or(BPR_ALPHA),
        power: cell(columns.power).map_or(Ok(BPR_POWER), |text| within("power", text, POWER))?,
        toll: amount("toll", filled(columns.toll))?.unwrap_or(0.0),
        line: line.number,
    })
}

/// Programs that have no infinity write a number of at least `least`.
fn is_infinite(text: &str, least: f64) -> bool {
    ["∞", "1.#INF"].iter().any(|word| text.starts_with(word))
        || text.parse().is_ok_and(|number: f64| number >= least)
}

fn note_lanes(network: &mut Network, has_lanes: bool, is_per_lane: bool) {
    match (is_per_lane, has_lanes) {
        (true, true) => network.note("capacity is per lane, so it was multiplied by the lanes"),
        (true, false) => network.warn("capacity is per lane, but no column is headed lanes", "add one, or give each link's whole capacity"),
        (false, true) => network.note("capacity is taken for that of all lanes; if it is for one, say `per lane` in its heading"),
        (false, false) => {}
    }
}

/// Exporters divide length by speed, and write whatever comes of a zero in either.
fn settle_times(network: &mut Network) -> Result<()> {
    let length_over_speed = |link: &RawLink| Some(link.length.value / link.listed_speed?);
    let ratios = network
        .links
        .iter()
        .filter_map(|link| Some(link.pace.value / length_over_speed(link)?));
    let time_unit = median(ratios.filter(|ratio| ratio.is_normal()));
    let (mut connectors, mut derived) = (0, 0);
    for at in 0..network.links.len() {
        let link = network.links[at];
        if !link.pace.value.is_finite() && link.length.value == 0.0 {
            network.links[at].pace.value = 0.0;
            connectors += 1;
        } else if link.pace.value.is_nan() {
            let time = length_over_speed(&link)
                .zip(time_unit)
                .map(|(time, unit)| time * unit);
            let problem = "has no free flow time, and no speed to work one out from; give it one";
            network.links[at].pace.value =
                time.ok_or_else(|| network.link_error(&link, problem))?;
            derived += 1;
        }
    }
    let closed = network
        .links
        .extract_if(.., |link| link.pace.value.is_infinite());
    let closed: Vec<_> = closed.map(|link| link.line).collect();
    network.source.drop_rows(closed.len(), "closed");
    for (count, remark) in [
        (
            connectors,
            "of no length and no finite time: taken for connectors, which take none".to_owned(),
        ),
        (
            derived,
            "without a time: worked out from length and speed".to_owned(),
        ),
        (
            closed.len(),
            format!(
                "of infinite time: left out as closed (line {})",
                listed(&closed)
            ),
        ),
    ] {
        if count > 0 {
            network.note(format!("{} {remark}", counted(count, "link")));
        }
    }
    Ok(())
}

fn note_counts(file: &File, network: &mut Network, ranks: &BTreeMap<u64, usize>) -> Result<()> {
    let found = network.links.len();
    if let Some(stated) = file
        .figure("NUMBER OF LINKS")?
        .filter(|&stated| stated != found as f64)
    {
        let found = grouped(found);
        network.warn(
            format!("<NUMBER OF LINKS> is {stated} but the file lists {found}"),
            "is it whole?",
        );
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
