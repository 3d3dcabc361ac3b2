//! Seeded damage to valid files. Every reader must accept the result or refuse it, never panic.
//!
//! The first seeds of each test run by default, and its `slow_` twin goes on from there.

mod damage;
#[cfg(all(feature = "xlsx", feature = "omx", feature = "geopackage"))]
mod readers;

mod scenarios;
