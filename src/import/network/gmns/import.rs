//! Reads the tables in turn, and makes a scenario of them.

use super::config::Config;
use super::files::GmnsFiles;
use super::lengths::Lengths;
use super::uses::Uses;
use super::zone_nodes::ZoneNodes;
use super::{links, naming, nodes, zone_file};
use crate::formats::Result;
use crate::formats::table::read_trips_among;
use crate::import::account::FileAccount;
use crate::import::network::collect::Collector;
use crate::import::network::import::{self, Imported};
use crate::import::network::placement::Placement;
use crate::import::network::raw::ImportOptions;

pub fn import_gmns(files: &GmnsFiles, options: &ImportOptions) -> Result<Imported> {
    let mut nodes = nodes::read(&files.nodes)?;
    let config = Config::read(files.config.as_deref(), options.units)?;
    let placement = Placement::apply(&mut nodes.list, config.crs.as_deref(), &mut nodes.notes);
    let mut node_rows = FileAccount::new(&nodes.file, nodes.list.len());
    let uses = Uses::read(files.use_groups.as_deref())?;
    let lengths = Lengths::new(placement.as_ref(), files.shapes.as_deref());
    let mut network = links::read(
        &files.links,
        &mut nodes,
        uses,
        lengths,
        options.capacity_per,
    )?;
    config.fill_in(&mut network.stated);
    network.place = placement.as_ref().map(|placement| placement.middle);

    let listed =
        (files.zones.as_deref()).map(|path| zone_file::read(path, &nodes, placement.as_ref()));
    let listed = match listed.transpose() {
        Err(fault) if nodes.zone_ids.iter().any(|zone| !zone.is_empty()) => {
            network
                .notes
                .push(format!("zones come from {} alone, as {fault}", nodes.file));
            None
        }
        listed => listed?,
    };
    let zones = ZoneNodes::choose(&nodes, listed, &mut network);
    let mut trips = Collector::new(&files.demand, &zones.file, |id| zones.node_of(id));
    let sink = &mut |origin: &str, destination: &str, count| trips.add(origin, destination, count);
    let notes = read_trips_among(
        &files.demand,
        options.matrix.as_deref(),
        &zones.likely_ids(&network),
        sink,
    )?;
    network.notes.extend(notes);
    let mut demand = trips.finish(&mut network.notes)?;
    naming::name_and_keep(&zones, &mut network, &mut demand.trips, &mut node_rows);

    let mut imported = import::scenario(network, demand, options)?;
    imported.account.files.insert(0, node_rows);
    imported.draft.scenario.about = format!(
        "Imported from the GMNS network {}. Its taxi market is assumed.",
        files.name
    );
    Ok(imported)
}
