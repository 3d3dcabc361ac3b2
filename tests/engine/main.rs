//! The solver's results, against a separate implementation and against arithmetic.

#[path = "../common/mod.rs"]
mod common;

mod arithmetic;
mod library;
mod reference;
mod repeatable;
mod soak;
