//! A table of typed cells, which knows no medium. [`super::tables`] builds one for each subject;
//! it is then set as text, as CSV, in the brief's templates, or on the explorer's screen.

mod bar;
mod builder;
mod cell;
mod csv;
mod text;

use serde_json::{Map, Value};

pub use bar::{Axis, Bar, Mark};
pub use builder::RowBuilder;
pub use cell::{Cell, Content, Tone};

/// People see `columns` and each row's `cells`. Files hold more, in full precision, under ids that
/// scripts rely on.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    ids: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub heading: String,
    pub unit: String,
    pub align: Align,
    /// Where a screen has no room for all columns, the highest go first; 0 always stays.
    pub priority: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// One for each column. The first names the row.
    pub cells: Vec<Cell>,
    /// As [`Column::priority`], for a screen with no room for all rows.
    pub priority: u8,
    /// The row stands out, as the whole city does among its groups.
    pub is_total: bool,
    /// One for each id.
    fields: Vec<Value>,
}

impl Table {
    /// A row for each item. Without items there are no columns either.
    pub fn of<T>(
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut RowBuilder, T),
    ) -> Self {
        let mut table = Self::default();
        for item in items {
            table.add(|row| write(row, item));
        }
        table
    }

    /// Adds a row, which must name the same columns as the others.
    pub fn add(&mut self, write: impl FnOnce(&mut RowBuilder)) {
        let mut builder = RowBuilder::default();
        write(&mut builder);
        if self.rows.is_empty() {
            (self.columns, self.ids) = (builder.columns, builder.ids);
        }
        self.rows.push(builder.row);
    }

    /// A table to be filled by [`Self::row`].
    pub fn new(columns: impl IntoIterator<Item = (impl AsRef<str>, Align)>) -> Self {
        let columns = columns.into_iter();
        Self {
            columns: Vec::from_iter(columns.map(|(heading, align)| Column::new(heading, align))),
            ..Self::default()
        }
    }

    /// As [`Self::new`], with a column of labels and then columns of figures.
    pub fn with_figures(label: &str, figures: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut table = Self::new([(label, Align::Left)]);
        let figures = figures.into_iter();
        (table.columns).extend(figures.map(|heading| Column::new(heading, Align::Right)));
        table
    }

    /// Adds a row of text. A short one ends in blank cells.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut row = Row::default();
        (row.cells).extend(cells.into_iter().map(|text| Cell::from(text.as_ref())));
        row.cells.resize(self.columns.len(), Cell::default());
        self.rows.push(row);
    }

    /// What files hold of each row, by id.
    pub fn records(&self) -> impl Iterator<Item = Map<String, Value>> {
        let record = |row: &Row| self.ids.iter().cloned().zip(row.fields.clone()).collect();
        self.rows.iter().map(record)
    }

    /// The rows that people see of one that files hold in full.
    #[must_use]
    pub fn without_total(mut self) -> Self {
        self.rows.retain(|row| !row.is_total);
        self
    }

    /// Without the columns that a narrow screen would drop first, down to this priority.
    #[must_use]
    pub fn up_to_priority(self, most: u8) -> Self {
        self.with_columns(|index| self.columns[index].priority <= most)
    }

    /// Options side by side, in as many tables as it takes for each to fit. Each repeats the labels and the first option.
    pub fn in_parts(&self, fits: impl Fn(&Self) -> bool) -> Vec<Self> {
        const REPEATED: usize = 2;
        let part = |from: usize, to: usize| {
            self.with_columns(|index| index < REPEATED || (from..to).contains(&index))
        };
        let (mut parts, mut from) = (Vec::new(), REPEATED);
        for end in REPEATED + 1..self.columns.len() {
            if !fits(&part(from, end + 1)) {
                parts.push(part(from, end));
                from = end;
            }
        }
        parts.push(part(from, self.columns.len()));
        parts
    }

    /// Each column that a narrow screen would drop becomes the small type of the column before it.
    #[must_use]
    pub fn folded(mut self) -> Self {
        for index in (1..self.columns.len()).filter(|&it| self.columns[it].priority > 0) {
            for row in &mut self.rows {
                let folded = row.cells[index].clone();
                if !matches!(folded.content, Content::Blank | Content::Change(_, None)) {
                    let cell = &mut row.cells[index - 1];
                    cell.note = folded.text();
                    if matches!(folded.tone, Tone::Better | Tone::Worse) && cell.tone == Tone::Plain
                    {
                        cell.note_tone = folded.tone;
                    }
                }
            }
        }
        self.up_to_priority(0)
    }

    fn with_columns(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let mut table = self.clone();
        let mut index = 0..;
        table.columns.retain(|_| index.next().is_some_and(&is_kept));
        for row in &mut table.rows {
            let mut index = 0..;
            row.cells.retain(|_| index.next().is_some_and(&is_kept));
        }
        table
    }
}

impl Column {
    fn new(heading: impl AsRef<str>, align: Align) -> Self {
        Self {
            heading: heading.as_ref().to_owned(),
            unit: String::new(),
            align,
            priority: 0,
        }
    }

    /// The heading with its unit.
    pub fn text(&self) -> String {
        with_note(&self.heading, &self.unit)
    }
}

/// `Wait min`, but `Trips/h`.
fn with_note(text: &str, note: &str) -> String {
    let is_joined = text.is_empty() || note.is_empty() || note.starts_with('/');
    format!("{text}{}{note}", if is_joined { "" } else { " " })
}
