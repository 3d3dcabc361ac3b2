//! `taxiscope schema`.

use color_eyre::Result;

use super::{Outcome, output};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<Outcome> {
    output::print_json(crate::formats::schema())?;
    Ok(Outcome::Success)
}
