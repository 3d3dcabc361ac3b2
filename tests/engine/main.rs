//! The solver's results, against a separate implementation and against arithmetic.

#[path = "../common/mod.rs"]
mod common;

mod arithmetic;
mod cases;
mod cruising;
mod day;
mod library;
mod memory;
mod reference;
mod repeatable;
mod soak;
mod street;
mod validation;
