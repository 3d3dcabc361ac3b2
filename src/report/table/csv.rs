//! A table as CSV.

use serde_json::Value;

use super::Table;
use crate::formats::spreadsheet_safe;
use crate::report::text::safe;

impl Table {
    /// Numbers keep full precision, and users' text is never a formula. Any warnings go on every
    /// row, so that they outlive sorting, filtering and joining.
    pub fn csv(&self, warnings: &[String]) -> csv::Result<String> {
        if self.rows.is_empty() {
            return Ok(String::new());
        }
        let text = |text: &str| spreadsheet_safe(&safe(text)).into_owned();
        let field = |value: &Value| match value {
            Value::Null => String::new(),
            Value::String(own) => text(own),
            other => other.to_string(),
        };
        let warning = (!warnings.is_empty()).then(|| text(&warnings.join(" ")));
        let mut writer = csv::Writer::from_writer(Vec::new());
        let headings = self.ids.iter().map(|id| text(id));
        writer.write_record(headings.chain(warning.as_ref().map(|_| "warning".to_owned())))?;
        for row in &self.rows {
            writer.write_record(row.fields.iter().map(field).chain(warning.clone()))?;
        }
        let bytes = writer.into_inner().map_err(|error| error.into_error())?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
