//! `import city`, `calibrate` and `export`, run as a planner would run them.

mod boundaries;
mod calibrate;
#[path = "../common/mod.rs"]
mod common;
mod damage;
mod export;
mod files;
mod public_data;
mod town;
mod trips;
