//! A table as plain text that is safe for a terminal. Columns line up, wide characters too.

use std::fmt;

use itertools::Itertools;

use super::{Align, Table, with_note};
use crate::report::text::{PAGE_WIDTH, safe, truncate, width};

const GAP: &str = "  ";
/// Names and headings are never cut shorter than this to fit the page.
const LEAST_NAME_CELLS: usize = 14;

/// A column's lines: its heading, unless no column has one, and then its cells.
struct TextColumn {
    lines: Vec<String>,
    align: Align,
    width: usize,
    least_width: usize,
}

impl Table {
    /// The table, with its longest names shortened to fit the page. Figures are never cut.
    pub fn fitted(&self) -> String {
        self.text_within(PAGE_WIDTH)
    }

    /// Options side by side. Where the page is too narrow the changes go first, and then the table is parted.
    pub fn across_pages(&self, page: usize) -> String {
        let fits = |table: &Self| table.to_string().lines().all(|line| width(line) <= page);
        if fits(self) {
            return self.to_string();
        }
        let parts = self.clone().up_to_priority(0).in_parts(fits);
        parts.iter().map(|part| part.text_within(page)).join("\n\n")
    }

    pub fn text_within(&self, page: usize) -> String {
        let mut columns = self.text_columns();
        let spaced: usize = columns.iter().map(|it| it.width + GAP.len()).sum();
        for _ in 0..spaced.saturating_sub(GAP.len()).saturating_sub(page) {
            let can_shrink = columns.iter_mut().filter(|it| it.width > it.least_width);
            match can_shrink.max_by_key(|column| column.width) {
                Some(widest) => widest.width -= 1,
                None => break,
            }
        }
        let line = |index| {
            let line = columns.iter().map(|column| column.line(index)).join(GAP);
            line.trim_end().to_owned()
        };
        let lines = columns.first().map_or(0, |column| column.lines.len());
        (0..lines).map(line).join("\n")
    }

    fn text_columns(&self) -> Vec<TextColumn> {
        if self.rows.is_empty() {
            return Vec::new();
        }
        let has_headings = self.columns.iter().any(|it| !it.text().is_empty());
        let widest = |lines: &[String]| lines.iter().map(|it| width(&safe(it))).max().unwrap_or(0);
        let mut columns = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let cells = || self.rows.iter().map(|row| &row.cells[index]);
            if cells().any(|cell| cell.bar().is_some()) {
                continue;
            }
            let mut lines = Vec::from_iter(cells().map(|it| with_note(&it.text(), &it.note)));
            let least_width = match column.align {
                Align::Left => LEAST_NAME_CELLS,
                Align::Right => LEAST_NAME_CELLS.max(widest(&lines)),
            };
            if has_headings {
                lines.insert(0, column.text());
            }
            columns.push(TextColumn {
                align: column.align,
                width: widest(&lines),
                least_width,
                lines,
            });
        }
        columns
    }
}

impl TextColumn {
    fn line(&self, index: usize) -> String {
        let text = truncate(&self.lines[index], self.width, "..");
        let gap = " ".repeat(self.width - width(&text));
        match self.align {
            Align::Left => text + &gap,
            Align::Right => gap + &text,
        }
    }
}

/// However wide, and without a final newline.
impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text_within(usize::MAX))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_and_hostile_cells_line_up() {
        let mut table = Table::new([("zone", Align::Left), ("wait", Align::Right)]);
        table.row(["中西區", "2.1"]);
        table.row(["a\tb", "13.0"]);
        table.row(["none"]);
        assert_eq!(
            table.to_string(),
            "zone    wait\n中西區   2.1\na b     13.0\nnone"
        );
    }

    #[test]
    fn names_give_way_to_the_page_and_figures_never() {
        let mut table = Table::with_figures("zone", ["trips"]);
        table.row(["n".repeat(90), "1,234,567".to_owned()]);
        let text = table.fitted();
        assert!(text.ends_with("nnn..  1,234,567"));
        assert!(text.lines().all(|line| width(line) == PAGE_WIDTH));
    }
}
