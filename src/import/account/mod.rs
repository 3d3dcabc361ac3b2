//! The account that every import ends with: what was read, what it came to, and what looks wrong.

mod checks;
mod figures;
mod record;
mod travel;

pub use checks::Basis;
pub use record::{Account, Dropped, FileAccount};
pub use travel::{Travel, road_problem};
