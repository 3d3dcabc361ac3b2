//! A folder of tables in the General Modeling Network Specification.

mod capacity;
mod config;
mod direction;
mod files;
mod import;
mod lengths;
mod link_row;
mod links;
mod naming;
mod nodes;
mod uses;
mod zone_file;
mod zone_nodes;

pub use files::GmnsFiles;
pub use import::import_gmns;
