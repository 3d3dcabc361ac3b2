//! Results as text, JSON, tables, maps and the brief.

mod brief;
#[path = "../common/mod.rs"]
mod common;
mod maps;
mod results;
mod town;
mod warnings;
