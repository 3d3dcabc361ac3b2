//! Whether `capacity` is for one lane, as GMNS says, or for all, as some programs write it.

use super::link_row::Way;
use crate::formats::message::counted;
use crate::formats::number::median;
use crate::formats::table::Table;
use crate::formats::warning;
use crate::import::network::raw::CapacityPer;

/// Vehicles an hour that no single lane carries.
const MOST_FOR_A_LANE: f64 = 2_600.0;
const LEAST_FOR_A_FAST_LANE: f64 = 900.0;
/// Figures such as 9,999 and 99,999 stand for no limit.
const UNLIMITED: f64 = 9_998.0;

/// Makes each capacity that of the whole way.
pub fn settle(
    ways: &mut [Way],
    given: Option<CapacityPer>,
    is_from_osm2gmns: bool,
    table: &mut Table,
) {
    let lanes = |way: &Way| way.lanes.filter(|&lanes| lanes > 0.0).unwrap_or(1.0);
    let in_doubt = |way: &&Way| !way.has_whole_capacity && way.link.capacity > 0.0;
    let (wide, narrow): (Vec<_>, Vec<_>) = ways
        .iter()
        .filter(in_doubt)
        .partition(|way| lanes(way) > 1.0);
    let is_high = |way: &&Way| (MOST_FOR_A_LANE..UNLIMITED).contains(&way.link.capacity);
    let fits_all_lanes = |way: &&Way| {
        way.link.capacity > MOST_FOR_A_LANE
            && way.link.capacity != UNLIMITED + 1.0
            && (LEAST_FOR_A_FAST_LANE..=MOST_FOR_A_LANE).contains(&(way.link.capacity / lanes(way)))
    };
    let is_unlimited = |way: &Way| way.link.capacity.to_string().starts_with("999");
    let count = counted(wide.len(), "link");
    let as_listed = format!("{count} with several lanes: capacity was taken for that of all lanes");
    let (per, note) = match given {
        Some(per) => (per, None),
        None if is_from_osm2gmns => (
            CapacityPer::Link,
            Some(format!(
                "{as_listed}, as osm2gmns writes it; if it is for one, give --capacity-per lane"
            )),
        ),
        None if wide.iter().any(fits_all_lanes) && !narrow.iter().any(is_high) => (
            CapacityPer::Link,
            Some(warning(
                format!("{as_listed}, as no single lane carries so much"),
                "--capacity-per lane or link settles it",
            )),
        ),
        None if 2 * wide
            .iter()
            .filter(|way| way.link.capacity > MOST_FOR_A_LANE && !is_unlimited(way))
            .count()
            > wide.len()
            && !narrow.iter().any(is_high) =>
        {
            (
                CapacityPer::Lane,
                Some(warning(
                    format!(
                        "{count} with several lanes: capacity was multiplied by them, but no lane carries so much in an hour"
                    ),
                    "give each link's vehicles an hour, and --capacity-per lane or link",
                )),
            )
        }
        None => (
            CapacityPer::Lane,
            Some(format!(
                "{count} with several lanes: capacity is per lane in GMNS, so it was multiplied by them; if it is for all, give --capacity-per link"
            )),
        ),
    };
    if let Some(note) = note.filter(|_| !wide.is_empty()) {
        table.note(note);
    }
    for way in ways
        .iter_mut()
        .filter(|way| per == CapacityPer::Lane && !way.has_whole_capacity)
    {
        way.link.capacity *= lanes(way);
    }
    // osm2gmns halves the one lane of a narrow two-way street to none, and its capacity with it.
    let per_lane = ways.iter().map(|way| way.link.capacity / lanes(way));
    let typical = median(per_lane.filter(|&capacity| capacity > 0.0)).filter(|_| is_from_osm2gmns);
    let is_shared = |way: &&mut Way| way.lanes == Some(0.0) && way.link.capacity == 0.0;
    if let Some(typical) = typical {
        let mut shared: Vec<_> = ways.iter_mut().filter(is_shared).collect();
        shared
            .iter_mut()
            .for_each(|way| way.link.capacity = typical / 2.0);
        if !shared.is_empty() {
            let count = counted(shared.len(), "link");
            table.note(format!(
                "{count} for cars with no lane of their own got half a typical lane's capacity"
            ));
        }
    }
}
