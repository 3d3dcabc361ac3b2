//! Results as text, JSON and files to hand in.

pub mod export;
