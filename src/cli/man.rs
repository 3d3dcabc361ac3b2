//! `taxiscope man`: one page that covers every command.

use std::io;

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use color_eyre::Result;

use super::{Cli, Outcome, output};

const CLOSING_SECTIONS: &str = r#".SH "EXIT STATUS"
.TP
0
Success.
.TP
1
Any other failure, such as a full disk.
.TP
2
Bad usage or bad input.
.TP
3
A solve did not converge, or no design meets the constraints.
.TP
130
Stopped with Ctrl-C.
.SH EXAMPLES
.nf
taxiscope chicago
taxiscope solve grid\-4x4 \-\-design \(aq{A: [2, 5, 6], B: all}\(aq
taxiscope search hong\-kong \-\-seconds 60
taxiscope import city \-\-zones areas.shp \-\-trips trips.csv \-\-out my\-city
.fi
"#;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  taxiscope man | man -l -
  taxiscope man > ~/.local/share/man/man1/taxiscope.1")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Outcome> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let man = Man::new(program.clone());
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut page = String::from_utf8(page)? + ".SH COMMANDS\n";
    add_commands(&program, &mut page)?;
    output::print(&(page + CLOSING_SECTIONS))?;
    Ok(Outcome::Success)
}

fn add_commands(parent: &Command, page: &mut String) -> io::Result<()> {
    for command in parent
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
    {
        if command.has_subcommands() {
            add_commands(command, page)?;
            continue;
        }
        // The options that every command takes stand once, at the top.
        let is_common = |arg: &clap::Arg| arg.is_global_set() || arg.get_id() == "help";
        let man = Man::new(
            command
                .clone()
                .mut_args(|arg| if is_common(&arg) { arg.hide(true) } else { arg }),
        );
        let mut text = Vec::new();
        man.render_synopsis_section(&mut text)?;
        man.render_description_section(&mut text)?;
        man.render_options_section(&mut text)?;
        *page += &format!(
            ".SS \"{}\"\n",
            command.get_bin_name().unwrap_or(command.get_name())
        );
        for line in String::from_utf8_lossy(&text).lines() {
            page.extend([if line.starts_with(".SH") { ".PP" } else { line }, "\n"]);
        }
    }
    Ok(())
}
