//! How a command that failed says so.

use std::io::{self, IsTerminal};

use color_eyre::config::{HookBuilder, Theme};
use color_eyre::{Report, Result};

use super::{Outcome, output};
use crate::formats::{InputError, WriteError};
use crate::study::{Error, ErrorKind};

pub const FAILURE: u8 = 1;
const BAD_INPUT: u8 = 2;
const OUR_FAULT: &str =
    "This is a fault in taxiscope, not in your files. Please report it with the lines above.";

/// Sets up the reports of errors and panics.
pub fn install_hooks() -> Result<()> {
    // Errors quote users' text, so they are printed without control characters, and so without colour.
    HookBuilder::default()
        .theme(Theme::new())
        .into_hooks()
        .1
        .install()?;
    let has_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let theme = if has_colour {
        Theme::dark()
    } else {
        Theme::new()
    };
    let section = format!("While running: {}\n{OUR_FAULT}", command_line());
    let report_panic = HookBuilder::default()
        .theme(theme)
        .panic_section(section)
        .into_hooks()
        .0
        .into_panic_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !crate::formats::panic_is_guarded() {
            report_panic(panic);
        }
    }));
    Ok(())
}

/// Prints the error and returns its exit status. A reader that closed the pipe is no error.
pub fn report(error: Report) -> u8 {
    let mut causes = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>());
    if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return 0;
    }
    let error = match error.downcast::<WriteError>() {
        Ok(unwritten) => Error::from(unwritten).into(),
        Err(other) => other,
    };
    let known = error
        .chain()
        .find_map(|cause| match cause.downcast_ref::<InputError>() {
            Some(input) => Some(input.clone().into()),
            None => cause.downcast_ref::<Error>().cloned(),
        });
    if let Some(known) = known {
        let flag = known.flag.map(|flag| format!(" ({flag})"));
        output::tell(&format!("error: {error:#}{}", flag.unwrap_or_default()));
        return match known.kind() {
            ErrorKind::BadInput | ErrorKind::TooLarge => BAD_INPUT,
            ErrorKind::NoAnswer => Outcome::NoAnswer as u8,
            ErrorKind::Cancelled => Outcome::Interrupted as u8,
            ErrorKind::Io => FAILURE,
        };
    }
    let report = error.wrap_err(format!("could not finish: {}", command_line()));
    output::tell(&format!("error:{report:?}"));
    FAILURE
}

fn command_line() -> String {
    let words = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().replace(char::is_control, " "));
    let start = format!("taxiscope {}", words.collect::<Vec<_>>().join(" "));
    format!(
        "{} (version {})",
        start.trim_end(),
        env!("CARGO_PKG_VERSION")
    )
}
