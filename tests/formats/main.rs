//! Scenarios, designs, tables and networks, read and written by the built program.

#[path = "../common/mod.rs"]
mod common;

mod assign;
mod bad_scenarios;
mod designs;
mod failures;
mod format_2;
mod gmns;
#[cfg(target_os = "linux")]
mod limits;
mod manuals;
mod options;
mod public_data;
mod scenarios;
mod tables;
mod tntp;
mod town;
mod writing;
