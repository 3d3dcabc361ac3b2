//! Writes a row together with its columns, so that a heading stands beside the figure it names.

use serde_json::Value;

use super::{Align, Cell, Column, Row};

/// [`Self::unit`], [`Self::priority`] and [`Self::id`] speak of the cell that was written last.
#[derive(Default)]
pub struct RowBuilder {
    pub(super) columns: Vec<Column>,
    pub(super) ids: Vec<String>,
    pub(super) row: Row,
}

impl RowBuilder {
    /// A cell that is set to the left.
    pub fn words(&mut self, heading: &str, cell: impl Into<Cell>) -> &mut Self {
        self.columns.push(Column::new(heading, Align::Left));
        self.row.cells.push(cell.into());
        self
    }

    /// A cell that is set to the right.
    pub fn figure(&mut self, heading: &str, cell: impl Into<Cell>) -> &mut Self {
        self.columns.push(Column::new(heading, Align::Right));
        self.row.cells.push(cell.into());
        self
    }

    pub fn unit(&mut self, unit: &str) -> &mut Self {
        if let Some(column) = self.columns.last_mut() {
            unit.clone_into(&mut column.unit);
        }
        self
    }

    /// See [`Column::priority`].
    pub fn priority(&mut self, priority: u8) -> &mut Self {
        if let Some(column) = self.columns.last_mut() {
            column.priority = priority;
        }
        self
    }

    /// Files hold the cell too.
    pub fn id(&mut self, id: &str) -> &mut Self {
        self.field(id, self.row.cells.last().map(Cell::value))
    }

    /// A value that only files hold.
    pub fn field(&mut self, id: &str, value: impl Into<Value>) -> &mut Self {
        self.ids.push(id.to_owned());
        self.row.fields.push(value.into());
        self
    }

    /// See [`Row::priority`].
    pub fn row_priority(&mut self, priority: u8) {
        self.row.priority = priority;
    }

    /// See [`Row::is_total`].
    pub fn total_if(&mut self, is_total: bool) {
        self.row.is_total = is_total;
    }
}
