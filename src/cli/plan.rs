//! `taxiscope plan`.

use color_eyre::Result;
use color_eyre::eyre::bail;

use super::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Result<Outcome> {
    bail!("this command is not built yet")
}
