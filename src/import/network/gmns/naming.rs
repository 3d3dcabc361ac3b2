//! Calls each node with trips by its zone's id, and leaves out nodes with no link or trip.

use std::collections::HashSet;

use super::zone_file::Zone;
use super::zone_nodes::{Choice, ZoneNodes};
use crate::formats::message::{counted, listed};
use crate::formats::normal_id;
use crate::formats::warning;
use crate::import::account::FileAccount;
use crate::import::network::raw::{Network, NodeTrips};

/// A zone's node should be no further from its centre than this, or than the zone is wide.
const FURTHEST_KM: f64 = 2.0;

/// `rows` is the account of the file of nodes.
pub fn name_and_keep(
    zones: &ZoneNodes,
    network: &mut Network,
    trips: &mut [NodeTrips],
    rows: &mut FileAccount,
) {
    let has_trips: HashSet<_> = trips
        .iter()
        .flat_map(|&(origin, destination, _)| [origin, destination])
        .collect();
    let in_use: Vec<_> = zones
        .zones
        .iter()
        .filter(|(_, node, _)| has_trips.contains(node))
        .collect();
    let mut notes = choices_in_words(&in_use, network.place.is_some());
    let taken: HashSet<_> = in_use
        .iter()
        .map(|(zone, ..)| normal_id(&zone.id).to_lowercase())
        .collect();
    let clashes = |prefix: &str| {
        let mut junctions =
            (network.nodes.iter().enumerate()).filter(|(node, _)| !has_trips.contains(node));
        junctions.any(|(_, node)| {
            taken.contains(&normal_id(&format!("{prefix}{}", node.id)).to_lowercase())
        })
    };
    let prefix = (0..)
        .map(|count| "n".repeat(count))
        .find(|prefix| !clashes(prefix))
        .unwrap_or_default();
    if !prefix.is_empty() {
        notes.push(format!(
            "some node ids are also zone ids, so junctions are called `{prefix}` and their node id"
        ));
    }
    network
        .nodes
        .iter_mut()
        .for_each(|node| node.id.insert_str(0, &prefix));
    for (zone, node, _) in in_use {
        let node = &mut network.nodes[*node];
        node.id.clone_from(&zone.id);
        node.area_km2 = zone.area_km2;
        if !zone.name.is_empty() {
            node.name.clone_from(&zone.name);
        }
    }
    let unused = drop_unused(network, trips, has_trips);
    rows.drop_rows(unused, "no road and no trips");
    if unused > 0 {
        notes.push(format!(
            "left out {} with no road and no trips",
            counted(unused, "node")
        ));
    }
    notes.extend(settle_centroids(network));
    network
        .notes
        .extend(notes.iter().map(|note| format!("{}: {note}", rows.file)));
}

fn choices_in_words(zones: &[&(Zone, usize, Choice)], is_in_km: bool) -> Vec<String> {
    let ids = |is: &dyn Fn(&Zone, Choice) -> bool| {
        let found = zones.iter().filter(|(zone, _, choice)| is(zone, *choice));
        Some(listed(found.map(|(zone, ..)| &zone.id))).filter(|ids| !ids.is_empty())
    };
    let is_far = |zone: &Zone, choice| {
        let most = zone.area_km2.unwrap_or(0.0).sqrt().max(FURTHEST_KM);
        is_in_km && matches!(choice, Choice::Nearest(km) if km > most)
    };
    let notes = [
        ids(&|_, choice| choice == Choice::MostCentral).map(|ids| {
            format!("the trips of a zone with several nodes use its most central one: {ids}")
        }),
        ids(&|_, choice| matches!(choice, Choice::Nearest(_))).map(|ids| {
            format!("the trips of a zone without nodes use the one nearest to its centre: {ids}")
        }),
        ids(&|_, choice| choice == Choice::NodeOfTheSameId).map(|ids| {
            warning(
                format!(
                    "no node has the zone_id {ids}, so the nodes of those ids took their trips"
                ),
                "if they are not gateways, give those zones their nodes",
            )
        }),
        ids(&is_far).map(|ids| {
            let problem = format!("no node is near the centre of zone {ids}");
            warning(
                problem,
                "check that the network covers the zones, and that both have one coordinate system",
            )
        }),
    ];
    notes.into_iter().flatten().collect()
}

/// Returns how many nodes were dropped.
fn drop_unused(network: &mut Network, trips: &mut [NodeTrips], mut used: HashSet<usize>) -> usize {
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
    positions.len() - used.len()
}

fn settle_centroids(network: &mut Network) -> Option<String> {
    match network.nodes.iter().filter(|node| !node.through).count() {
        0 => None,
        all if all == network.nodes.len() => {
            network
                .nodes
                .iter_mut()
                .for_each(|node| node.through = true);
            Some("every node is a centroid, so routes may pass through them".into())
        }
        some => Some(format!(
            "no route may pass through the {}",
            counted(some, "centroid")
        )),
    }
}
