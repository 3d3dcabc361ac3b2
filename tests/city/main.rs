//! `import city`, `calibrate` and `export`, run as a planner would run them.

mod boundaries;
mod census;
#[path = "../common/mod.rs"]
mod common;
mod counts;
mod damage;
mod export;
mod files;
mod fitted;
mod periods;
mod places;
mod public_data;
mod reading;
mod times;
mod town;
mod trips;
