//! Rows of results as CSV.

use serde_json::Value;

use super::text::safe;
use crate::formats::spreadsheet_safe;

/// Numbers keep full precision, and users' text is never a formula. Any warnings go on every row,
/// so that they outlive sorting, filtering and joining.
pub(super) fn csv_text(
    headings: impl Iterator<Item = String>,
    rows: impl Iterator<Item = Vec<Value>>,
    warnings: &[String],
) -> csv::Result<String> {
    let text = |text: &str| spreadsheet_safe(&safe(text)).into_owned();
    let cell = |value: Value| match value {
        Value::Null => String::new(),
        Value::String(own) => text(&own),
        other => other.to_string(),
    };
    let warning = (!warnings.is_empty()).then(|| text(&warnings.join(" ")));
    let mut writer = csv::Writer::from_writer(Vec::new());
    let headings = headings.map(|heading| text(&heading));
    writer.write_record(headings.chain(warning.as_ref().map(|_| "warning".to_owned())))?;
    for row in rows {
        writer.write_record(row.into_iter().map(cell).chain(warning.clone()))?;
    }
    let bytes = writer.into_inner().map_err(|error| error.into_error())?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
