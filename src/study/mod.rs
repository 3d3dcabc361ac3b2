//! Questions that take many solves. Nothing here prints or reads a file.

pub mod benchmark;
pub mod calibrate;
pub mod compare;
pub mod plan;
pub mod sensitivity;
pub mod sweep;
