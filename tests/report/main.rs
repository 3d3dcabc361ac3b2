//! Results as text, JSON, tables, maps and the brief.

mod brief;
mod charts;
mod classes;
#[path = "../common/mod.rs"]
mod common;
mod hearing;
mod maps;
mod results;
mod town;
mod warnings;
