//! The rows of a long run, as CSV.

use serde_json::Value;

use crate::formats::spreadsheet_safe;

/// Numbers keep full precision, and users' text is never a formula.
pub(super) fn csv_text(
    headings: impl Iterator<Item = String>,
    rows: impl Iterator<Item = Vec<Value>>,
) -> csv::Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in [headings.map(Value::String).collect()]
        .into_iter()
        .chain(rows)
    {
        writer.write_record(Vec::into_iter(row).map(|cell| match cell {
            Value::Null => String::new(),
            Value::String(text) => spreadsheet_safe(&text).into_owned(),
            other => other.to_string(),
        }))?;
    }
    let bytes = writer.into_inner().map_err(|error| error.into_error())?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
