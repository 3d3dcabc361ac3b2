//! `taxiscope import tntp`.

use std::path::PathBuf;

use color_eyre::Result;

use super::Outcome;
use super::import_network::NetworkArgs;
use crate::import::network::import_tntp;

#[derive(clap::Args)]
pub struct Args {
    /// The network, in TNTP format
    #[arg(value_name = "NET")]
    network: PathBuf,
    /// The trips: TNTP, or a CSV, xlsx or OMX table
    #[arg(value_name = "TRIPS")]
    trips: PathBuf,
    /// The nodes' coordinates [default: the _node file beside the _net file]
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
    #[command(flatten)]
    common: NetworkArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (network, trips, nodes) = (
        args.network.as_path(),
        args.trips.as_path(),
        args.nodes.as_deref(),
    );
    (args.common).run(&[network, trips], None, |options| {
        import_tntp(network, trips, nodes, options)
    })
}
