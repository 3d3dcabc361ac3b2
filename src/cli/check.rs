//! `taxiscope check`.

use color_eyre::Result;

use super::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<Outcome> {
    color_eyre::eyre::bail!("this command is not built yet")
}
