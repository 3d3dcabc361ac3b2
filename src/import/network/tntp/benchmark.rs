//! TNTP files as a problem for the road solver alone.

use std::path::Path;

use super::lines::File;
use super::{links, trips};
use crate::formats::message::grouped;
use crate::formats::{InputError, Result};
use crate::road::{AssignmentProblem, MAX_NODES, NoRoute, RoadLink};

/// What a unit of length and of toll cost, in the network's unit of time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weights {
    pub distance: Option<f64>,
    pub toll: Option<f64>,
}

/// A road problem in its files' own units.
pub struct Benchmark {
    pub problem: AssignmentProblem,
    /// What the files call each node.
    pub node_ids: Vec<String>,
    pub notes: Vec<String>,
    file: String,
}

impl Benchmark {
    /// A weight that is not given comes from the network's metadata, or else is zero.
    pub fn read(network: &Path, trips: &Path, weights: Weights) -> Result<Self> {
        let file = File::read(network)?;
        let mut network = links::read(&file, None)?;
        if network.nodes.len() > MAX_NODES {
            let (count, limit) = (grouped(network.nodes.len()), grouped(MAX_NODES));
            let problem = format!("the network has {count} nodes; the limit is {limit}");
            return Err(InputError::at(&network.source.file, problem));
        }
        network.fill_capacities(None, "give each a capacity above zero")?;
        let demand = trips::read(trips, None, &mut network)?.trips;
        let mut weight = |given: Option<f64>, key: &str| -> Result<f64> {
            let stated = file
                .figure(key)?
                .filter(|&stated| given.is_none() && stated != 0.0);
            if let Some(stated) = stated {
                network.note(format!("using its <{key}> of {stated}"));
            }
            Ok(given.or(stated).unwrap_or(0.0))
        };
        let (distance, toll) = (
            weight(weights.distance, "DISTANCE FACTOR")?,
            weight(weights.toll, "TOLL FACTOR")?,
        );
        let links = network.links.iter().map(|link| RoadLink {
            from: link.from,
            to: link.to,
            free_time: link.pace.value,
            capacity: link.capacity,
            alpha: link.alpha,
            power: link.power,
            fixed_cost: distance * link.length.value + toll * link.toll,
        });
        Ok(Self {
            problem: AssignmentProblem {
                through: network.nodes.iter().map(|node| node.through).collect(),
                links: links.collect(),
                demand,
            },
            node_ids: network.nodes.into_iter().map(|node| node.id).collect(),
            notes: network.notes,
            file: network.source.file,
        })
    }

    pub fn explain(
        &self,
        NoRoute {
            origin,
            destination,
        }: NoRoute,
    ) -> InputError {
        let (from, to) = (&self.node_ids[origin], &self.node_ids[destination]);
        InputError::at(
            &self.file,
            format!(
                "there is no route for the trips from zone {from} to zone {to}; links are one-way, and no route passes a node below <FIRST THRU NODE>"
            ),
        )
    }
}
