//! Results as text, JSON and files to hand in.

pub mod account;
pub mod calibration;
pub mod changes;
pub mod chart;
pub mod choropleth;
pub mod comparison;
pub mod export;
pub mod fleets;
mod found;
mod hours;
pub mod json;
pub mod layers;
mod layout;
pub mod measures;
mod medium;
pub mod names;
pub mod number;
pub mod plan;
pub mod sensitivity;
pub mod sentence;
pub mod solution;
mod sweep;
pub mod table;
pub mod tables;
pub mod text;
mod validation;
pub mod waits;

pub use hours::Hours;
pub use layout::{MapBasis, layout};
pub use medium::{Medium, Render};
pub use sentence::{breach_sentence, sentence};
