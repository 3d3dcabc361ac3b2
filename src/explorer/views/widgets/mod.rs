//! The parts that panels are made of.

mod canvas;
mod listing;
mod plot;
mod sparkline;

pub use canvas::{Canvas, Panel, flow, row};
pub use listing::{Column, Highlight, Listing};
pub use plot::{Axis, Plot};
pub use sparkline::sparkline;
