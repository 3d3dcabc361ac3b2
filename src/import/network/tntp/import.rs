//! TNTP files as a scenario.

use std::path::{Path, PathBuf};

use super::lines::File;
use super::{links, trips};
use crate::formats::folder::Folder;
use crate::formats::message::counted;
use crate::formats::scenario_file::check_position;
use crate::formats::{IdIndex, Result};
use crate::import::network::import::{self, Imported};
use crate::import::network::placement::Placement;
use crate::import::network::raw::{ImportOptions, Network};

/// Coordinates come from `nodes`, or else from a `_node` file beside the `_net` one.
pub fn import_tntp(
    network: &Path,
    trips: &Path,
    nodes: Option<&Path>,
    options: &ImportOptions,
) -> Result<Imported> {
    let found = nodes.is_none().then(|| node_file_beside(network)).flatten();
    let source = network.file_name().unwrap_or_default().display();
    let mut network = links::read(&File::read(network)?, options.capacity_per)?;
    let trips = trips::read(trips, options.matrix.as_deref(), &mut network)?;
    if let Some(nodes) = nodes.or(found.as_deref()) {
        place_nodes(&File::read(nodes)?, &mut network)?;
        let placement = Placement::apply(&mut network.nodes, None, &mut network.notes);
        network.place = placement.map(|placement| placement.middle);
    }
    let closed = network.nodes.iter().filter(|node| !node.through).count();
    if closed > 0 {
        network.note(format!(
            "no route may pass through the {} below <FIRST THRU NODE>",
            counted(closed, "centroid")
        ));
    }
    let mut imported = import::scenario(network, trips, options)?;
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
