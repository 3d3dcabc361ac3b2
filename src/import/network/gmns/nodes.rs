//! `node.csv`.

use std::collections::HashMap;
use std::path::Path;

use crate::formats::message::{grouped, quoted};
use crate::formats::scenario_file::{X, Y, position};
use crate::formats::table::{Table, Wanted, heading_key};
use crate::formats::without_zero_decimals;
use crate::formats::{IdIndex, Result};
use crate::import::network::raw::Node;

const MAP_ID: Wanted = Wanted::new("osm_node_id", &[]);
const ID: Wanted = Wanted::new("node_id", &["id", "node", "node_no", "n"]);
pub const ZONE: Wanted = Wanted::new("zone_id", &["zone", "taz", "taz_id"]);
const NAME: Wanted = Wanted::new("name", &["node_name"]);
const KIND: Wanted = Wanted::new("node_type", &["type"]);
const IS_CENTROID: Wanted = Wanted::new("is_centroid", &["centroid"]);

/// A street map with its footpaths has many nodes that are then left out.
const MOST_ROWS: usize = 200_000;

pub struct Nodes {
    pub file: String,
    pub ids: IdIndex,
    /// Not `through` where the file calls the node a centroid.
    pub list: Vec<Node>,
    /// The zone that each node lies in, or blank.
    pub zone_ids: Vec<String>,
    pub is_from_a_street_map: bool,
    pub notes: Vec<String>,
}

pub fn read(path: &Path) -> Result<Nodes> {
    let mut table = Table::open(path, None, &[&ID, &ZONE, &X, &Y])?;
    let (id, zone, name) = (table.require(&ID)?, table.find(&ZONE)?, table.find(&NAME)?);
    let (kind, flag) = (table.find(&KIND)?, table.find(&IS_CENTROID)?);
    let coordinates = table.find(&X)?.zip(table.find(&Y)?);
    let (mut list, mut zone_ids, mut lines) = (Vec::new(), Vec::new(), HashMap::new());
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        let text = |column: Option<_>| column.map_or("", |column| row.text(column));
        let node_id = without_zero_decimals(row.text(id));
        if list.len() == MOST_ROWS {
            return Err(row.error(format!(
                "there are more nodes than the limit of {}",
                grouped(MOST_ROWS)
            )));
        } else if node_id.is_empty() {
            return Err(row.wrong(id, "every node needs an id"));
        } else if let Some(first) = lines.insert(node_id.to_owned(), row.line()) {
            return Err(row.error(format!(
                "the node id {} is repeated (first on line {first}); give each node its own",
                quoted(node_id)
            )));
        }
        let is_flagged = row
            .filled(flag)
            .map_or(Ok(false), |flag| row.yes_or_no(flag))?;
        list.push(Node {
            id: node_id.to_owned(),
            name: text(name).to_owned(),
            position: coordinates.map_or(Ok(None), |(x, y)| position(row, x, y))?,
            through: !is_flagged && !heading_key(text(kind)).contains("centroid"),
            area_km2: None,
        });
        let is_none = zone.and_then(|zone| row.try_number(zone)) == Some(-1.0);
        zone_ids.push(
            if is_none {
                ""
            } else {
                without_zero_decimals(text(zone))
            }
            .to_owned(),
        );
    }
    if list.is_empty() {
        return Err(table.error("the table has a header but no nodes"));
    }
    // Some programs fill the column with zeros.
    if zone_ids.iter().all(|zone| zone == "0") {
        zone_ids.fill(String::new());
    }
    Ok(Nodes {
        file: table.name().to_owned(),
        ids: IdIndex::new(list.iter().map(|node| node.id.as_str())),
        list,
        zone_ids,
        is_from_a_street_map: table.find(&MAP_ID)?.is_some(),
        notes: table.take_notes(),
    })
}
