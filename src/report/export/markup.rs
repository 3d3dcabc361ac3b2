//! Renders the templates. They escape markup by themselves, but not what XML cannot hold.

use std::io;

use crate::report::text::safe;

pub fn render(template: &impl askama::Template) -> io::Result<String> {
    let markup = template.render().map_err(askama::Error::into_io_error)?;
    let lines = markup.split('\n').filter(|line| !line.trim().is_empty());
    let clean = |line| safe(line).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}") + "\n";
    Ok(lines.map(clean).collect())
}
