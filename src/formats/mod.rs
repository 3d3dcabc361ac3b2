//! Bytes to scenarios and back.

pub mod city;
mod error;

pub use error::InputError;
