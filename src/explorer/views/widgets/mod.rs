//! The parts that panels are made of.

mod axis;
mod canvas;
mod fit;
mod input;
mod listing;
mod plot;
mod report;
mod sparkline;

pub use axis::Axis;
pub use canvas::{Canvas, Panel, flow, row};
pub use fit::{fit_line, without_remark};
pub use input::input_line;
pub use listing::{Column, Highlight, Listing};
pub use plot::Plot;
pub use report::{cell_line, most_needed, report_table};
pub use sparkline::sparkline;
