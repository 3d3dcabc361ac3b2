//! Results as text, JSON and files to hand in.

pub mod account;
pub mod calibration;
pub mod changes;
pub mod choropleth;
pub mod comparison;
mod csv;
pub mod export;
pub mod fleets;
pub mod found;
pub mod json;
pub mod layers;
mod layout;
pub mod measures;
pub mod names;
pub mod number;
pub mod plan;
pub mod sensitivity;
pub mod sentence;
pub mod solution;
pub mod sweep;
pub mod table;
pub mod text;

pub use layout::{MapBasis, layout};
pub use sentence::{breach_sentence, sentence};
