//! `node.csv`, and which node stands for each zone.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use crate::formats::ids::without_zero_decimals;
use crate::formats::message::{counted, grouped, listed, quoted};
use crate::formats::network::{Network, Node, NodeTrips};
use crate::formats::scenario_file::{X, Y, position};
use crate::formats::table::{Table, Wanted, heading_key};
use crate::formats::{IdIndex, Result, normal_id};

const ID: Wanted = Wanted::new("node_id", &["id", "node", "node_no", "n"]);
const ZONE: Wanted = Wanted::new("zone_id", &["zone", "taz", "taz_id"]);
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
    zone_ids: Vec<String>,
    pub notes: Vec<String>,
}

/// Each zone's id, and the node at which its trips start and end.
pub struct ZoneNodes {
    zones: Vec<(String, usize)>,
    ids: IdIndex,
}

impl ZoneNodes {
    pub fn node_of(&self, id: &str) -> Option<usize> {
        self.ids.find(id).map(|zone| self.zones[zone].1)
    }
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
        });
        zone_ids.push(without_zero_decimals(text(zone)).to_owned());
    }
    if list.is_empty() {
        return Err(table.error("the table has a header but no nodes"));
    }
    if zone_ids.iter().all(String::is_empty) {
        table.note("no node has a zone_id, so the trips' zones are taken to be node ids");
        zone_ids = list.iter().map(|node| node.id.clone()).collect();
    }
    Ok(Nodes {
        file: table.name().to_owned(),
        ids: IdIndex::new(list.iter().map(|node| node.id.as_str())),
        list,
        zone_ids,
        notes: table.take_notes(),
    })
}

impl Nodes {
    /// Of several nodes in a zone, takes a centroid, or else the most central with links both ways.
    pub fn choose_zone_nodes(&self, network: &Network) -> ZoneNodes {
        let mut ways = vec![[false; 2]; network.nodes.len()];
        for link in &network.links {
            (ways[link.from][0], ways[link.to][1]) = (true, true);
        }
        let choose = |members: &[usize]| {
            let places: Vec<_> = members
                .iter()
                .filter_map(|&node| network.nodes[node].position)
                .collect();
            let share = 1.0 / places.len() as f64;
            let middle = (places.iter()).fold((0.0, 0.0), |sum, (x, y)| {
                (sum.0 + x * share, sum.1 + y * share)
            });
            let rank = |&&node: &&usize| {
                let distance = (network.nodes[node].position)
                    .map_or(f64::MAX, |(x, y)| (x - middle.0).hypot(y - middle.1));
                (
                    ways[node] != [true; 2],
                    network.nodes[node].through,
                    distance.to_bits(),
                    &network.nodes[node].id,
                )
            };
            members.iter().min_by_key(rank).copied()
        };
        let mut zones: Vec<_> = (self.members().into_iter())
            .filter_map(|(id, members)| Some((id.to_owned(), choose(&members)?)))
            .collect();
        zones.sort_by_key(|&(_, node)| node);
        let ids = IdIndex::new(zones.iter().map(|(id, _)| id.as_str()));
        ZoneNodes { zones, ids }
    }

    fn members(&self) -> HashMap<&str, Vec<usize>> {
        let mut members: HashMap<_, Vec<_>> = HashMap::new();
        for (node, zone) in self
            .zone_ids
            .iter()
            .enumerate()
            .filter(|(_, zone)| !zone.is_empty())
        {
            members.entry(zone.as_str()).or_default().push(node);
        }
        members
    }

    /// Calls each node with trips by its zone's id, and leaves out nodes with no link or trip.
    pub fn name_and_keep(&self, zones: &ZoneNodes, network: &mut Network, trips: &mut [NodeTrips]) {
        let has_trips: HashSet<_> = trips
            .iter()
            .flat_map(|&(origin, destination, _)| [origin, destination])
            .collect();
        let in_use: Vec<_> = zones
            .zones
            .iter()
            .filter(|(_, node)| has_trips.contains(node))
            .collect();
        let members = self.members();
        let spread: Vec<_> = (in_use.iter())
            .filter(|(id, node)| members[id.as_str()].len() > 1 && network.nodes[*node].through)
            .map(|(id, _)| id)
            .collect();
        if !spread.is_empty() {
            self.note(
                network,
                format!(
                    "the trips of a zone with several nodes use its most central one: {}",
                    listed(spread)
                ),
            );
        }
        let taken: HashSet<_> = in_use
            .iter()
            .map(|(id, _)| normal_id(id).to_lowercase())
            .collect();
        let clashes = |prefix: &str| {
            let mut junctions = network
                .nodes
                .iter()
                .enumerate()
                .filter(|(node, _)| !has_trips.contains(node));
            junctions.any(|(_, node)| {
                taken.contains(&normal_id(&format!("{prefix}{}", node.id)).to_lowercase())
            })
        };
        let prefix = (0..)
            .map(|count| "n".repeat(count))
            .find(|prefix| !clashes(prefix))
            .unwrap_or_default();
        if !prefix.is_empty() {
            self.note(network, format!("some node ids are also zone ids, so junctions are called `{prefix}` and their node id"));
        }
        network
            .nodes
            .iter_mut()
            .for_each(|node| node.id.insert_str(0, &prefix));
        for (id, node) in in_use {
            network.nodes[*node].id.clone_from(id);
        }
        self.drop_unused(network, trips, has_trips);
        self.settle_centroids(network);
    }

    fn drop_unused(
        &self,
        network: &mut Network,
        trips: &mut [NodeTrips],
        mut used: HashSet<usize>,
    ) {
        used.extend(network.links.iter().flat_map(|link| [link.from, link.to]));
        let mut positions = Vec::new();
        for (old, node) in std::mem::take(&mut network.nodes).into_iter().enumerate() {
            positions.push(network.nodes.len());
            network.nodes.extend(used.contains(&old).then_some(node));
        }
        for link in &mut network.links {
            (link.from, link.to) = (positions[link.from], positions[link.to]);
        }
        for (origin, destination, _) in trips {
            (*origin, *destination) = (positions[*origin], positions[*destination]);
        }
        if used.len() < positions.len() {
            self.note(
                network,
                format!(
                    "left out {} with no road and no trips",
                    counted(positions.len() - used.len(), "node")
                ),
            );
        }
    }

    fn settle_centroids(&self, network: &mut Network) {
        match network.nodes.iter().filter(|node| !node.through).count() {
            0 => {}
            all if all == network.nodes.len() => {
                network
                    .nodes
                    .iter_mut()
                    .for_each(|node| node.through = true);
                self.note(
                    network,
                    "every node is a centroid, so routes may pass through them".into(),
                );
            }
            some => self.note(
                network,
                format!(
                    "no route may pass through the {}",
                    counted(some, "centroid")
                ),
            ),
        }
    }

    fn note(&self, network: &mut Network, text: String) {
        network.notes.push(format!("{}: {text}", self.file));
    }
}
