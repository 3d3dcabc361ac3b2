//! Chooses the node at which each zone's trips start and end.

use std::collections::HashSet;

use indexmap::IndexMap;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::nodes::Nodes;
use super::zone_file::{Zone, ZoneFile};
use crate::formats::warning;
use crate::formats::{IdIndex, normal_id};
use crate::import::network::raw::Network;
use crate::import::network::reach::Reach;

/// Why a zone has its node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    /// Its centroid, or its only node.
    Stated,
    MostCentral,
    /// It has no node of its own, and this is the nearest, so far from its centre.
    Nearest(f64),
    /// No zone has this id, and the network's centroids go by their zones' ids.
    NodeOfTheSameId,
}

pub struct ZoneNodes {
    /// The file in which zones are defined.
    pub file: String,
    pub zones: Vec<(Zone, usize, Choice)>,
    ids: IdIndex,
}

impl ZoneNodes {
    pub fn node_of(&self, id: &str) -> Option<usize> {
        self.ids.find(id).map(|zone| self.zones[zone].1)
    }

    /// The zones that a matrix is likely to have a row for.
    pub fn likely_ids(&self, network: &Network) -> Vec<&str> {
        let named = || {
            self.zones
                .iter()
                .filter(|(.., choice)| *choice != Choice::NodeOfTheSameId)
        };
        let has_centroids = named().any(|&(_, node, _)| !network.nodes[node].through);
        let is_every_node = self.zones.len() == network.nodes.len();
        let likely = named().filter(|&&(_, node, _)| {
            !(is_every_node && has_centroids && network.nodes[node].through)
        });
        likely.map(|(zone, ..)| zone.id.as_str()).collect()
    }

    pub fn choose(nodes: &Nodes, listed: Option<ZoneFile>, network: &mut Network) -> Self {
        let file = listed.as_ref().map_or(nodes.file.clone(), |listed| {
            format!("{} (with {})", nodes.file, listed.name)
        });
        let zones = gather(
            nodes,
            listed.map(|listed| listed.zones).unwrap_or_default(),
            network,
        );
        let is_centroid = |zone: &&Zone| {
            nodes
                .ids
                .find(&zone.id)
                .is_some_and(|node| zone.members.contains(&node))
        };
        let by_id: HashSet<_> = zones
            .iter()
            .filter(is_centroid)
            .map(|zone| normal_id(&zone.id).to_owned())
            .collect();
        // Some programs put the nodes that lie in no zone in a zone 0.
        let is_outside = |zone: &Zone| zone.id == "0" && zone.members.len() > 1;
        let go_by_id =
            10 * by_id.len() >= 9 * zones.iter().filter(|zone| !is_outside(zone)).count();
        // A centroid may have been drawn inside a neighbouring zone, which has its own.
        let namesake = |zone: &Zone| {
            let is_spare = |&node: &usize| by_id.contains(normal_id(&nodes.zone_ids[node]));
            (nodes.ids.find(&zone.id))
                .filter(|node| go_by_id && (zone.members.contains(node) || is_spare(node)))
        };
        let (reach, mut taken) = (Reach::of(network), vec![false; network.nodes.len()]);
        let (mut chosen, mut nodeless) = (Vec::new(), Vec::new());
        for mut zone in zones {
            let own = namesake(&zone);
            if go_by_id && own.is_none() && is_outside(&zone) {
                continue;
            }
            zone.members
                .extend(own.filter(|own| !zone.members.contains(own)));
            let middle = zone
                .centre
                .unwrap_or_else(|| middle_of(&zone.members, network));
            let rank = |&&at: &&usize| {
                let node = &network.nodes[at];
                let distance = node
                    .position
                    .map_or(f64::MAX, |(x, y)| (x - middle.0).hypot(y - middle.1));
                (
                    !reach.is_connected(at),
                    node.through,
                    own != Some(at),
                    distance.to_bits(),
                    &node.id,
                )
            };
            match zone
                .members
                .iter()
                .filter(|&&node| !taken[node])
                .min_by_key(rank)
            {
                Some(&node) => {
                    let is_stated = zone.members.len() == 1
                        || own == Some(node)
                        || !network.nodes[node].through;
                    taken[node] = true;
                    chosen.push((
                        zone,
                        node,
                        if is_stated {
                            Choice::Stated
                        } else {
                            Choice::MostCentral
                        },
                    ));
                }
                None => nodeless.push(zone),
            }
        }
        chosen.extend(at_nearest_nodes(nodeless, network, &reach, &mut taken));
        // Gateways at the edge of a model's area lie in no zone, and their trips name their nodes.
        let ids = IdIndex::new(chosen.iter().map(|(zone, ..)| zone.id.as_str()));
        let is_free =
            |&node: &usize| go_by_id && !taken[node] && ids.find(&network.nodes[node].id).is_none();
        let outside = (0..taken.len()).filter(is_free);
        chosen.extend(outside.map(|node| (own_zone(network, node), node, Choice::NodeOfTheSameId)));
        let ids = IdIndex::new(chosen.iter().map(|(zone, ..)| zone.id.as_str()));
        Self {
            file,
            zones: chosen,
            ids,
        }
    }
}

fn own_zone(network: &Network, node: usize) -> Zone {
    Zone {
        id: network.nodes[node].id.clone(),
        members: vec![node],
        ..Zone::default()
    }
}

/// The zones of both files. If neither places any, each node is a zone.
fn gather(nodes: &Nodes, listed: Vec<Zone>, network: &mut Network) -> Vec<Zone> {
    let by_id = |zone: Zone| (normal_id(&zone.id).to_owned(), zone);
    let mut zones: IndexMap<_, _> = listed.into_iter().map(by_id).collect();
    let is_placed = |zone: &Zone| zone.centre.is_some() || !zone.members.is_empty();
    let mut ids: Vec<_> = nodes.zone_ids.iter().map(String::as_str).collect();
    if ids.iter().all(|id| id.is_empty()) && !zones.values().any(is_placed) {
        ids = network.nodes.iter().map(|node| node.id.as_str()).collect();
        let note = "no node has a zone_id, so the trips' zones are taken to be node ids";
        let note = match nodes.is_from_a_street_map {
            true => warning(
                note,
                "in a street map they seldom are, so add a zone.csv with each zone's centre",
            ),
            false => note.to_owned(),
        };
        network.notes.push(format!("{}: {note}", nodes.file));
    }
    for (node, id) in ids.into_iter().enumerate().filter(|(_, id)| !id.is_empty()) {
        let new = || Zone {
            id: id.to_owned(),
            ..Zone::default()
        };
        zones
            .entry(normal_id(id).to_owned())
            .or_insert_with(new)
            .members
            .push(node);
    }
    for zone in zones.values_mut() {
        zone.members.sort_unstable();
        zone.members.dedup();
    }
    zones.into_values().collect()
}

fn middle_of(members: &[usize], network: &Network) -> (f64, f64) {
    let places: Vec<_> = members
        .iter()
        .filter_map(|&node| network.nodes[node].position)
        .collect();
    let share = 1.0 / places.len() as f64;
    (places.iter()).fold((0.0, 0.0), |sum, (x, y)| {
        (sum.0 + x * share, sum.1 + y * share)
    })
}

/// Each zone with a centre takes the nearest free node. Those with a node close by choose first.
fn at_nearest_nodes(
    zones: Vec<Zone>,
    network: &Network,
    reach: &Reach,
    taken: &mut [bool],
) -> Vec<(Zone, usize, Choice)> {
    let free = (0..taken.len())
        .filter(|&node| !zones.is_empty() && !taken[node] && reach.is_connected(node));
    let points = free.filter_map(|node| {
        Some(GeomWithData::new(
            <[f64; 2]>::from(network.nodes[node].position?),
            node,
        ))
    });
    let mut tree = RTree::bulk_load(points.collect());
    let nearest = |tree: &RTree<GeomWithData<[f64; 2], usize>>, zone: &Zone| {
        let (x, y) = zone.centre?;
        let found = *tree.nearest_neighbor([x, y])?;
        Some((found, (found.geom()[0] - x).hypot(found.geom()[1] - y)))
    };
    let mut zones: Vec<_> = zones
        .into_iter()
        .filter_map(|zone| Some((nearest(&tree, &zone)?.1, zone)))
        .collect();
    zones.sort_by(|a, b| a.0.total_cmp(&b.0));
    let place = |(_, zone): (f64, Zone)| {
        let (point, distance) = nearest(&tree, &zone)?;
        tree.remove(&point);
        taken[point.data] = true;
        Some((zone, point.data, Choice::Nearest(distance)))
    };
    zones.into_iter().filter_map(place).collect()
}
