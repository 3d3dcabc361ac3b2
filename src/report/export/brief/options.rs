//! The options: what each changes, and one table of what follows from each.

use super::contents::Contents;
use crate::report::changes;
use crate::report::table::Table;
use crate::report::tables::{Side, side_by_side};

/// The labels and the options that a page has room for, side by side.
const COLUMNS_ACROSS: usize = 7;

pub struct Options {
    pub each: Vec<InWords>,
    pub tables: Vec<Table>,
}

pub struct InWords {
    pub name: String,
    pub about: String,
    pub words: String,
    pub losses: Option<String>,
}

pub fn of(contents: &Contents) -> Options {
    let baseline = contents.baseline();
    let each = contents.designs.iter().zip(&contents.abouts).enumerate();
    let each = each.map(|(index, (design, about))| InWords {
        name: design.name.clone(),
        about: about.clone(),
        words: match index {
            0 => format!("the baseline. {}", changes::description(design)),
            _ => changes::policy(baseline, design) + ".",
        },
        losses: contents.heavy_losses(design),
    });
    let sides = Side::all(contents.designs);
    Options {
        each: each.collect(),
        tables: across(side_by_side::summary_by_segment(
            &sides,
            contents.hours,
            &contents.limits,
        )),
    }
}

/// A table of options side by side, as the page holds it.
pub fn across(table: Table) -> Vec<Table> {
    table
        .folded()
        .in_parts(|part| part.columns.len() <= COLUMNS_ACROSS)
}
