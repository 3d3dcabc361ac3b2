//! Plain text tables whose columns line up, wide characters too.

use std::fmt;

use super::text::{PAGE_WIDTH, safe, truncate, width};

const GAP: &str = "  ";
/// Names are never cut shorter than this to fit the page.
const LEAST_NAME_CELLS: usize = 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// Every cell is made safe for a terminal. Displays without a final newline.
#[derive(Clone, Debug, Default)]
pub struct Table {
    aligns: Vec<Align>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with a row of headings, unless all of them are empty.
    pub fn new(columns: impl IntoIterator<Item = (impl AsRef<str>, Align)>) -> Self {
        let (headings, aligns): (Vec<_>, _) = columns.into_iter().unzip();
        let mut table = Self {
            aligns,
            rows: Vec::new(),
        };
        if headings.iter().any(|heading| !heading.as_ref().is_empty()) {
            table.row(headings);
        }
        table
    }

    /// A column of labels, and then columns of figures.
    pub fn with_figures(label: &str, figures: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let figures = figures
            .into_iter()
            .map(|heading| (heading.as_ref().to_owned(), Align::Right));
        Self::new(std::iter::once((label.to_owned(), Align::Left)).chain(figures))
    }

    /// A short row ends in empty cells.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let cells = cells
            .into_iter()
            .map(|cell| safe(cell.as_ref()).into_owned());
        let mut row: Vec<_> = cells.collect();
        row.resize(self.aligns.len(), String::new());
        self.rows.push(row);
    }

    /// The table, with its longest names shortened to fit the page. Figures are never cut.
    pub fn fitted(mut self) -> String {
        let mut widths = self.widths();
        let gaps = GAP.len() * widths.len().saturating_sub(1);
        while widths.iter().sum::<usize>() + gaps > PAGE_WIDTH {
            let names = (widths.iter_mut().zip(&self.aligns))
                .filter(|(cells, align)| **align == Align::Left && **cells > LEAST_NAME_CELLS);
            match names.map(|(cells, _)| cells).max() {
                Some(widest) => *widest -= 1,
                None => break,
            }
        }
        for (cell, &cells) in self
            .rows
            .iter_mut()
            .flat_map(|row| row.iter_mut().zip(&widths))
        {
            *cell = truncate(cell, cells, "..");
        }
        self.to_string()
    }

    fn widths(&self) -> Vec<usize> {
        let widest = |column: usize| self.rows.iter().map(|row| width(&row[column])).max();
        (0..self.aligns.len()).filter_map(widest).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths = self.widths();
        let line = |row: &Vec<String>| {
            let cells =
                (row.iter().zip(&widths).zip(&self.aligns)).map(|((cell, cells), align)| {
                    let gap = " ".repeat(cells - width(cell));
                    match align {
                        Align::Left => format!("{cell}{gap}"),
                        Align::Right => format!("{gap}{cell}"),
                    }
                });
            cells.collect::<Vec<_>>().join(GAP).trim_end().to_owned()
        };
        out.write_str(&self.rows.iter().map(line).collect::<Vec<_>>().join("\n"))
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
