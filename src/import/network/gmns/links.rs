//! `link.csv`.

use std::collections::HashMap;
use std::path::Path;

use super::capacity;
use super::lengths::Lengths;
use super::link_row::{GmnsColumns, Way};
use super::nodes::Nodes;
use super::uses::Uses;
use crate::formats::Result;
use crate::formats::message::{counted, grouped, listed, quoted};
use crate::formats::scenario_file::{CAPACITY_COLUMN, FROM, LENGTH_COLUMN, TO};
use crate::formats::table::Table;
use crate::formats::warning;
use crate::import::account::FileAccount;
use crate::import::network::raw::{BPR_ALPHA, BPR_POWER, CapacityPer, Network, RawLink};

const MOST_ROWS: usize = 500_000;
/// Two rows whose lengths differ by less than this share may be one street.
const SAME_LENGTH: f64 = 0.02;

/// Moves the nodes into the network.
pub fn read(
    path: &Path,
    nodes: &mut Nodes,
    mut uses: Uses,
    mut lengths: Lengths,
    capacity_per: Option<CapacityPer>,
) -> Result<Network> {
    let mut table = Table::open(path, None, &[&FROM, &TO, &LENGTH_COLUMN, &CAPACITY_COLUMN])?;
    let columns = GmnsColumns::find(&table)?;
    let (mut ways, mut rows) = (Vec::new(), 0);
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        if ways.len() >= MOST_ROWS {
            return Err(row.error(format!(
                "there are more links than the limit of {}",
                grouped(MOST_ROWS)
            )));
        }
        ways.extend(columns.ways(row, nodes, &mut uses, &mut lengths)?);
        rows += 1;
    }
    let rows_in = |ways: &[Way]| ways.chunk_by(|a, b| a.link.line == b.link.line).count();
    let closed = rows - rows_in(&ways);
    // GMNS counts the lanes open to motor vehicles. A column of nothing but zeros says nothing.
    if ways.iter().any(|way| way.lanes > Some(0.0)) {
        ways.retain(|way| way.lanes != Some(0.0) || way.is_for_cars);
    }
    let laneless = rows - closed - rows_in(&ways);
    if ways.is_empty() {
        return Err(table.error("the table has no links that cars may use"));
    }
    let mut source = FileAccount::new(table.name(), rows);
    source.drop_rows(closed, "closed to cars");
    source.drop_rows(laneless, "no lanes");
    let curveless = ways
        .iter()
        .filter(|way| !way.has_curve && !way.is_way_back)
        .count();
    for (count, remark) in [
        (closed, "closed to cars: left out".to_owned()),
        (
            laneless,
            "with 0 lanes for motor vehicles: left out".to_owned(),
        ),
        (
            lengths.along_shapes,
            "without a length: measured along the shape".to_owned(),
        ),
        (
            lengths.straight,
            "without a length or a shape: measured in a straight line".to_owned(),
        ),
        (
            curveless,
            format!("without VDF_alpha or VDF_beta: {BPR_ALPHA} and {BPR_POWER} stand in"),
        ),
    ] {
        if count > 0 {
            table.note(format!("{} {remark}", counted(count, "link")));
        }
    }
    if !uses.unknown.is_empty() {
        let names = listed(uses.unknown.iter().map(|name| quoted(name)));
        let problem = format!(
            "links for {names} were kept, though it is not known whether cars may use them"
        );
        table.note(warning(problem, "define those uses in use_group.csv"));
    }
    capacity::settle(
        &mut ways,
        capacity_per,
        columns.signed_speed.is_some(),
        &mut table,
    );
    let has_speeds = settle_paces(&mut ways, &mut table)?;
    let mut network = Network {
        source,
        nodes: std::mem::take(&mut nodes.list),
        links: ways
            .iter()
            .filter(|way| !way.is_way_back)
            .map(|way| way.link)
            .collect(),
        has_speeds,
        stated: columns.stated_units(),
        place: None,
        notes: [std::mem::take(&mut nodes.notes), table.take_notes()].concat(),
    };
    network.add_ways_back(unlisted_ways_back(&ways));
    Ok(network)
}

/// The ways back of two-way links, but for those that the table lists as rows of their own.
/// Another road between the same nodes is no way back.
fn unlisted_ways_back(ways: &[Way]) -> Vec<RawLink> {
    let mut listed: HashMap<_, Vec<&RawLink>> = HashMap::new();
    for Way { link, .. } in ways.iter().filter(|way| way.is_two_way && !way.is_way_back) {
        listed.entry((link.from, link.to)).or_default().push(link);
    }
    let back = || {
        ways.iter()
            .filter(|way| way.is_way_back)
            .map(|way| way.link)
    };
    let paired = back()
        .filter(|link| listed.contains_key(&(link.from, link.to)))
        .count();
    let lists_both_ways = 2 * paired > ways.len() - back().count();
    let is_listed = |link: &RawLink| {
        let is_twin = |other: &&RawLink| {
            let length = other.length.value;
            lists_both_ways
                || (other.capacity == link.capacity
                    && (length - link.length.value).abs() <= SAME_LENGTH * length)
        };
        listed
            .get(&(link.from, link.to))
            .is_some_and(|others| others.iter().any(is_twin))
    };
    back().filter(|link| !is_listed(link)).collect()
}

/// Fills in each link's time if all have one, or else its speed. Returns whether they are speeds.
fn settle_paces(ways: &mut [Way], table: &mut Table) -> Result<bool> {
    let is_timed = |way: &Way| way.time.is_some_and(|time| time.value > 0.0);
    if ways.iter().all(|way| way.time.is_some()) && ways.iter().any(is_timed) {
        for way in ways {
            way.link.pace = way.time.unwrap_or_default();
            way.link.listed_speed = way
                .speed
                .filter(|speed| speed.unit.is_none())
                .map(|speed| speed.value);
        }
        return Ok(false);
    }
    let mut speeds: Vec<_> = ways.iter().filter_map(|way| way.speed).collect();
    speeds.sort_by(|a, b| a.value.total_cmp(&b.value));
    let lacking = || {
        ways.iter()
            .filter(|way| way.speed.is_none() && !way.is_way_back)
    };
    let Some(&typical) = speeds.get(speeds.len() / 2) else {
        let lines = listed(
            lacking()
                .filter(|way| !is_timed(way))
                .map(|way| way.link.line),
        );
        return Err(table.error(format!(
            "links need a free_speed above zero or a free-flow time; see line {lines}"
        )));
    };
    if lacking().next().is_some() {
        let (count, lines) = (
            counted(lacking().count(), "link"),
            listed(lacking().map(|way| way.link.line)),
        );
        let problem = format!(
            "{count} with zero or missing free_speed got the typical {} (line {lines})",
            typical.value
        );
        table.note(warning(problem, "fill in their speeds"));
    }
    let signed = speeds.iter().filter(|speed| speed.unit.is_some()).count();
    if (1..speeds.len()).contains(&signed) {
        table.note(format!(
            "the speeds of {} have their own unit, such as mph",
            counted(signed, "link")
        ));
    }
    ways.iter_mut()
        .for_each(|way| way.link.pace = way.speed.unwrap_or(typical));
    Ok(true)
}
