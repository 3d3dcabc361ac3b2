//! The TNTP format, in which the field's benchmark networks are published.

mod lines;
mod links;
mod trips;

use std::path::{Path, PathBuf};

use super::{ImportOptions, Imported, Network, import};
use crate::formats::folder::Folder;
use crate::formats::message::counted;
use crate::formats::message::grouped;
use crate::formats::scenario_file::check_position;
use crate::formats::{IdIndex, InputError, Result};
use crate::road::{AssignmentProblem, MAX_NODES, NoRoute, RoadLink};
use lines::File;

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
        let mut network = links::read(&file)?;
        if network.nodes.len() > MAX_NODES {
            let (count, limit) = (grouped(network.nodes.len()), grouped(MAX_NODES));
            let problem = format!("the network has {count} nodes; the limit is {limit}");
            return Err(InputError::at(&network.file, problem));
        }
        network.fill_capacities(None, "give each a capacity above zero")?;
        let demand = trips::read(trips, None, &mut network)?;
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
            free_time: link.pace,
            capacity: link.capacity,
            alpha: link.alpha,
            power: link.power,
            fixed_cost: distance * link.length + toll * link.toll,
        });
        Ok(Self {
            problem: AssignmentProblem {
                through: network.nodes.iter().map(|node| node.through).collect(),
                links: links.collect(),
                demand,
            },
            node_ids: network.nodes.into_iter().map(|node| node.id).collect(),
            notes: network.notes,
            file: network.file,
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

/// Coordinates come from `nodes`, or else from a `_node` file beside the `_net` one.
pub fn import_tntp(
    network: &Path,
    trips: &Path,
    nodes: Option<&Path>,
    options: &ImportOptions,
) -> Result<Imported> {
    let found = nodes.is_none().then(|| node_file_beside(network)).flatten();
    let source = network.file_name().unwrap_or_default().display();
    let mut network = links::read(&File::read(network)?)?;
    let trips = trips::read(trips, options.matrix.as_deref(), &mut network)?;
    if let Some(nodes) = nodes.or(found.as_deref()) {
        place_nodes(&File::read(nodes)?, &mut network)?;
    }
    let closed = network.nodes.iter().filter(|node| !node.through).count();
    if closed > 0 {
        network.note(format!(
            "no route may pass through the {} below <FIRST THRU NODE>",
            counted(closed, "centroid")
        ));
    }
    let mut imported = import::scenario(network, &trips, options)?;
    imported.draft.scenario.about =
        format!("Imported from the TNTP network {source}. Its taxi market is assumed.");
    Ok(imported)
}

fn node_file_beside(network: &Path) -> Option<PathBuf> {
    let name = network.file_name()?.to_str()?.to_lowercase();
    let (stem, ending) = name.rsplit_once("_net")?;
    let folder = Folder::Disk(network.parent()?.to_owned());
    let mut paths = ["node", "nodes"]
        .into_iter()
        .filter_map(|word| folder.path_of(&format!("{stem}_{word}{ending}")));
    paths.find(|path| path.is_file())
}

fn place_nodes(file: &File, network: &mut Network) -> Result<()> {
    let ids = IdIndex::new(network.nodes.iter().map(|node| node.id.as_str()));
    let is_heading = |text: &str| text.starts_with(|c: char| !c.is_ascii_digit());
    for line in file.data().skip_while(|line| is_heading(line.text)) {
        let cells = line.cells();
        let [id, x, y, ..] = cells.as_slice() else {
            return Err(line.error("a node needs its number, x and y"));
        };
        let coordinate = |name, text| {
            check_position(line.signed(name, text)?).map_err(|mend| line.wrong(name, text, mend))
        };
        if let Some(node) = ids.find(id) {
            network.nodes[node].position = Some((coordinate("x", x)?, coordinate("y", y)?));
        }
    }
    let placed = network
        .nodes
        .iter()
        .filter(|node| node.position.is_some())
        .count();
    network.notes.push(format!(
        "{}: took the positions of {} from here",
        file.name,
        counted(placed, "node")
    ));
    Ok(())
}
