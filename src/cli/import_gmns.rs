//! `taxiscope import gmns`.

use std::path::PathBuf;

use color_eyre::Result;

use super::Outcome;
use super::import_network::{NetworkArgs, unit};
use crate::formats::{Dimension, Unit};
use crate::import::network::{GmnsFiles, import_gmns};

#[derive(clap::Args)]
pub struct Args {
    /// The folder with node.csv and link.csv, and perhaps config.csv and demand.csv
    #[arg(value_name = "FOLDER")]
    folder: PathBuf,
    /// The trips, as a CSV, xlsx or OMX table [default: demand.csv, or the folder's OMX file]
    #[arg(long, value_name = "FILE", alias = "trips")]
    demand: Option<PathBuf>,
    #[command(flatten)]
    common: NetworkArgs,
    /// The unit of link speeds [default: as stated, or the one that goes with the lengths]
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = unit(Dimension::Speed, &[
        &["kmh", "km/h", "kph"], &["mph"], &["m/s"]]))]
    speed_unit: Option<Unit>,
}

pub fn run(args: Args) -> Result<Outcome> {
    let files = GmnsFiles::find(&args.folder, args.demand.as_deref())?;
    (args.common).run(&files.all(), args.speed_unit, |options| {
        import_gmns(&files, options)
    })
}
