//! `taxiscope completions`.

use clap::CommandFactory;
use clap_complete::Shell;
use color_eyre::Result;

use super::{Cli, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  taxiscope completions bash > ~/.local/share/bash-completion/completions/taxiscope
  taxiscope completions zsh > ~/.zfunc/_taxiscope
  taxiscope completions fish > ~/.config/fish/completions/taxiscope.fish")]
pub struct Args {
    /// The shell to write the script for
    shell: Shell,
}

pub fn run(args: Args) -> Result<Outcome> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "taxiscope", &mut script);
    output::print(&String::from_utf8(script)?)?;
    Ok(Outcome::Success)
}
