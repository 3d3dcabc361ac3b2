//! Results as text, JSON and files to hand in.

pub mod account;
pub mod batch;
pub mod calibration;
pub mod changes;
pub mod comparison;
pub mod export;
pub mod found;
pub mod json;
mod layout;
pub mod measures;
pub mod names;
pub mod number;
pub mod plan;
pub mod sensitivity;
mod sentence;
pub mod solution;
pub mod sweep;
pub mod table;
pub mod text;

pub use layout::layout;
pub use sentence::{breach_sentence, sentence};
