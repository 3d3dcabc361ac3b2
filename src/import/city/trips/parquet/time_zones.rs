//! The time zones of a Parquet file's columns.
//!
//! Parquet itself says only that a time is in UTC. Arrow and pandas keep the zone that it is to
//! be shown in among the file's notes.

use base64::Engine;
use parquet::basic::{LogicalType, Type};
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

/// The number of `Timestamp` among Arrow's types.
const ARROW_TIMESTAMP: u8 = 10;

/// `None` for a column that is not in UTC, and `UTC` for one that names no zone.
pub fn of_columns(file: &FileMetaData) -> Vec<Option<String>> {
    let note = |key: &str| {
        let mut notes = file.key_value_metadata()?.iter();
        notes.find(|note| note.key == key)?.value.as_deref()
    };
    let named = (note("ARROW:schema").and_then(in_arrow_schema))
        .or_else(|| in_pandas_note(note("pandas")?))
        .unwrap_or_default();
    // Spark, Hive and parquet-mr, on which they build, write instants as INT96. Others write a clock's reading.
    let is_from_java = note("org.apache.spark.version")
        .or(note("org.apache.spark.sql.parquet.row.metadata"))
        .is_some()
        || file
            .created_by()
            .is_some_and(|writer| writer.starts_with("parquet-mr"));
    let columns = file.schema_descr().columns().iter();
    columns
        .map(|column| {
            let is_utc = matches!(
                column.logical_type_ref(),
                Some(LogicalType::Timestamp(stamp)) if stamp.is_adjusted_to_u_t_c)
                || (is_from_java && column.physical_type() == Type::INT96);
            let zone = named.iter().find(|(name, _)| name == column.name());
            (zone.map(|(_, zone)| zone.clone())).or_else(|| is_utc.then(|| "UTC".into()))
        })
        .collect()
}

fn in_pandas_note(note: &str) -> Option<Vec<(String, String)>> {
    let note: Value = serde_json::from_str(note).ok()?;
    let zone = |column: &Value| {
        let (name, zone) = (&column["name"], &column["metadata"]["timezone"]);
        Some((name.as_str()?.to_owned(), zone.as_str()?.to_owned()))
    };
    Some(
        note["columns"]
            .as_array()?
            .iter()
            .filter_map(zone)
            .collect(),
    )
}

/// Follows `Message.header`, `Schema.fields`, `Field.type` and `Timestamp.timezone`. Arrow's own
/// crates would add minutes to the build for these four steps.
fn in_arrow_schema(note: &str) -> Option<Vec<(String, String)>> {
    let bytes = base64::engine::general_purpose::STANDARD
        .decode(note)
        .ok()?;
    let start = if bytes.starts_with(&[0xff; 4]) { 8 } else { 4 };
    let buffer = FlatBuffer(bytes.get(start..)?);
    let fields = buffer.child(buffer.child(buffer.follow(0)?, 2)?, 1)?;
    let zone = |field: usize| {
        let is_timestamp = buffer.0.get(buffer.member(field, 2)?) == Some(&ARROW_TIMESTAMP);
        let timestamp = buffer.child(field, 3).filter(|_| is_timestamp)?;
        Some((buffer.text(field, 0)?, buffer.text(timestamp, 1)?))
    };
    let all =
        (1..=buffer.number::<4>(fields)?).map_while(|index| buffer.follow(fields + 4 * index));
    Some(all.filter_map(zone).collect())
}

/// Tables, lists and texts are known by their positions.
struct FlatBuffer<'a>(&'a [u8]);

impl FlatBuffer<'_> {
    fn number<const BYTES: usize>(&self, at: usize) -> Option<usize> {
        let bytes = self.0.get(at..)?.first_chunk::<BYTES>()?;
        Some((bytes.iter().rev()).fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    }

    fn follow(&self, at: usize) -> Option<usize> {
        at.checked_add(self.number::<4>(at)?)
    }

    /// Where a table's member lies, by its number in the schema.
    fn member(&self, table: usize, index: usize) -> Option<usize> {
        let list = table.checked_add_signed(-(self.number::<4>(table)? as i32 as isize))?;
        let entry = 4 + 2 * index;
        let is_listed = entry < self.number::<2>(list)?;
        let offset = self
            .number::<2>(list + entry)
            .filter(|&offset| is_listed && offset > 0)?;
        Some(table + offset)
    }

    fn child(&self, table: usize, index: usize) -> Option<usize> {
        self.follow(self.member(table, index)?)
    }

    fn text(&self, table: usize, index: usize) -> Option<String> {
        let at = self.child(table, index)?;
        let length = self.number::<4>(at)?.min(256);
        Some(
            str::from_utf8(self.0.get(at + 4..)?.get(..length)?)
                .ok()?
                .to_owned(),
        )
    }
}
