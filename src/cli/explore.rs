//! `taxiscope [SCENARIO]`: the explorer.

use std::env;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use color_eyre::Result;

use super::scenario_args::{SettingArgs, tell_notes};
use super::{Cli, Outcome, output, solve};
use crate::equilibrium::check_memory;
use crate::explorer::{self, Colours, Ending, Launch, Theme};
use crate::formats::message::{nearest, quoted};
use crate::formats::{InputError, ScenarioSource};
use crate::study::Setup;

#[derive(clap::Args)]
pub struct Args {
    /// The scenario to explore: a bundled name (see `list`), a YAML file, or a folder [default: chicago-weekday]
    #[arg(value_name = "SCENARIO")]
    scenario: Option<PathBuf>,
    /// Taken only so that a mistyped command, with its arguments, gets a suggestion.
    #[arg(hide = true, trailing_var_arg = true)]
    surplus: Vec<String>,
    /// Open this design, not the one last edited: a name, a file, or '{A: [1, 2]}'
    #[arg(long, value_name = "DESIGN")]
    design: Option<String>,
    #[command(flatten)]
    set: SettingArgs,
    /// Begin with this period of the day on screen [default: as it was left, or the whole day]
    #[arg(long, value_name = "NAME")]
    period: Option<String>,
    /// Draw with ASCII only [default: when the locale is not UTF-8]
    #[arg(long)]
    ascii: bool,
    /// How many colours to use [default: by TERM, COLORTERM and NO_COLOR]
    #[arg(long, value_name = "COUNT")]
    colors: Option<ColourCount>,
    /// Pick zones with the mouse; the terminal then selects text only with Shift
    #[arg(long)]
    mouse: bool,
    /// Print what `solve --json` prints, instead of opening the explorer
    #[arg(long)]
    json: bool,
}

impl Args {
    /// One of the explorer's own arguments, if any was given. A command would ignore it.
    pub fn first_given(&self) -> Option<&'static str> {
        let given = [
            ("SCENARIO", self.scenario.is_some()),
            ("--design", self.design.is_some()),
            ("--set", !self.set.settings.is_empty()),
            ("--period", self.period.is_some()),
            ("--ascii", self.ascii),
            ("--colors", self.colors.is_some()),
            ("--mouse", self.mouse),
            ("--json", self.json),
        ];
        given.into_iter().find_map(|(name, is)| is.then_some(name))
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ColourCount {
    #[value(name = "0")]
    None,
    #[value(name = "16")]
    Sixteen,
    #[value(name = "256")]
    Many,
}

pub fn run(args: Args) -> Result<Outcome> {
    // Scripts were written for a bare `taxiscope` that prints `chicago`.
    let prints = args.json || why_no_explorer().is_some();
    let usual = Path::new(if prints { "chicago" } else { "chicago-weekday" });
    let source = open(args.scenario.as_deref().unwrap_or(usual))?;
    if let Some(word) = args.surplus.first() {
        let mend = "the explorer takes one scenario, and a design comes after --design";
        return Err(
            InputError::new(format!("{} is one word too many; {mend}", quoted(word))).into(),
        );
    }
    let (loaded, design) = source.load_under(args.design.as_deref(), &args.set.settings)?;
    tell_notes(&loaded.notes);
    let in_period = Setup::new(loaded.clone().in_period(args.period.as_deref())?);
    if let Some(reason) = why_no_explorer().filter(|_| !args.json) {
        output::note(&format!(
            "{reason}, so this is what `solve` prints; the explorer needs a terminal (ssh -t gives one)"
        ));
    }
    if prints {
        return solve::print(&in_period, design, args.json, false);
    }
    check_memory(&loaded.scenario, None)?;
    let ending = explorer::run(Launch {
        source,
        loaded,
        design,
        given: args.set.settings.clone(),
        period: in_period.loaded.period.clone(),
        resume: args.design.is_none() && args.set.settings.is_empty(),
        theme: theme(&args),
        mouse: args.mouse,
    })?;
    match ending {
        Ending::Quit => Ok(Outcome::Success),
        Ending::Interrupted => Ok(Outcome::Interrupted),
        // The status that a shell gives a program which the signal killed.
        Ending::Signal(number) => std::process::exit(128 + number),
    }
}

/// A mistyped command arrives here as a scenario.
fn open(scenario: &Path) -> Result<ScenarioSource, InputError> {
    ScenarioSource::open(scenario).map_err(|error| {
        let (typed, cli, bundled) = (
            scenario.to_string_lossy(),
            Cli::command(),
            ScenarioSource::bundled(),
        );
        let commands = cli.get_subcommands().map(clap::Command::get_name);
        let word = nearest(
            &typed,
            commands.chain(bundled.iter().map(ScenarioSource::key)),
        );
        let is_word = !scenario.exists() && typed.chars().all(char::is_alphabetic);
        let mend = match word.filter(|&word| cli.find_subcommand(word).is_some()) {
            _ if typed == "explore" => "the explorer is plain `taxiscope [SCENARIO]`".into(),
            Some(command) if is_word => format!("did you mean the command {}?", quoted(command)),
            _ => return error,
        };
        InputError::new(format!(
            "there is no command or scenario {}; {mend}",
            quoted(&typed)
        ))
    })
}

fn why_no_explorer() -> Option<&'static str> {
    if !io::stdout().is_terminal() {
        Some("standard output is not a terminal")
    } else if !io::stdin().is_terminal() {
        Some("standard input is not a terminal")
    } else {
        (env::var_os("TERM").is_some_and(|term| term == "dumb")).then_some("TERM is dumb")
    }
}

fn theme(args: &Args) -> Theme {
    let detected = Theme::detect(|name| Some(env::var_os(name)?.to_string_lossy().into_owned()));
    Theme {
        ascii: args.ascii || detected.ascii,
        colours: match args.colors {
            None => detected.colours,
            Some(ColourCount::None) => Colours::None,
            Some(ColourCount::Sixteen) => Colours::Sixteen,
            Some(ColourCount::Many) => Colours::Many,
        },
    }
}
