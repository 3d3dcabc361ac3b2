//! The parts that panels are made of.

mod bars;
mod canvas;
mod fit;
mod input;
mod listing;
mod plot;
mod report;

pub use bars::bars;
pub use canvas::{Canvas, Panel, flow, row};
pub use fit::{fit_line, without_remark};
pub use input::input_line;
pub use listing::{Column, Highlight, Listing};
pub use plot::{Axis, Plot};
pub use report::{cell_line, most_needed, report_table};
