//! Streams the wanted columns of a Parquet file, a batch of rows at a time.

use std::fs::File;
use std::path::{Path, PathBuf};

use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;

use super::source::{Cell, Cells, Visit};
use super::time::{SECONDS_A_DAY, UTC_NOTE};
use crate::formats::InputError;
use crate::formats::guard::guarded;

const BATCH_ROWS: usize = 4096;

pub struct ParquetFile {
    path: PathBuf,
    bytes: u64,
    reader: SerializedFileReader<File>,
}

#[derive(Clone)]
enum Value {
    Missing,
    Text(ByteArray),
    Number(f64),
    Time(i64),
}

/// What a column's whole numbers stand for.
#[derive(Clone, Copy)]
enum Meaning {
    /// A number, once divided by this.
    Scaled(f64),
    Days,
    TicksASecond(i64),
}

/// One row of a batch, whose values are kept by the file's column.
struct BatchRow<'a> {
    columns: &'a [Vec<Value>],
    row: usize,
    line: u64,
}

impl ParquetFile {
    pub fn open(path: &Path) -> Result<Self, InputError> {
        let open = || {
            let file = File::open(path)?;
            Ok(Self {
                path: path.to_owned(),
                bytes: file.metadata()?.len(),
                reader: SerializedFileReader::new(file)?,
            })
        };
        decoding(path, open)
    }

    fn column(&self, index: usize) -> &ColumnDescriptor {
        &self
            .reader
            .metadata()
            .file_metadata()
            .schema_descr()
            .columns()[index]
    }

    pub fn headings(&self) -> Vec<String> {
        let schema = self.reader.metadata().file_metadata().schema_descr();
        (schema.columns().iter().map(|column| column.path().string())).collect()
    }

    pub fn scan(
        &self,
        wanted: &[usize],
        progress: &dyn Fn(u64),
        visit: Visit,
    ) -> Result<Vec<String>, InputError> {
        let all_rows = self.reader.metadata().file_metadata().num_rows().max(1);
        let mut columns = vec![Vec::new(); self.headings().len()];
        // A list in a cell is of no use here, and reads as missing.
        let mut flat = wanted.to_vec();
        flat.retain(|&index| self.column(index).max_rep_level() == 0);
        let mut line = 0;
        for group in 0..self.reader.num_row_groups() {
            let mut readers = decoding(&self.path, || self.readers(group, &flat))?;
            while let rows @ 1.. =
                decoding(&self.path, || self.read_batch(&mut readers, &mut columns))?
            {
                for row in 0..rows {
                    line += 1;
                    let columns = &columns;
                    if visit(&BatchRow { columns, row, line })?.is_break() {
                        return Ok(Vec::new());
                    }
                }
                progress((self.bytes as f64 * line as f64 / all_rows as f64) as u64);
            }
        }
        Ok(self.clock_note(wanted).into_iter().collect())
    }

    fn readers(
        &self,
        group: usize,
        wanted: &[usize],
    ) -> Result<Vec<(usize, ColumnReader)>, ParquetError> {
        let group = self.reader.get_row_group(group)?;
        let reader = |&index: &usize| Ok((index, group.get_column_reader(index)?));
        wanted.iter().map(reader).collect()
    }

    fn read_batch(
        &self,
        readers: &mut [(usize, ColumnReader)],
        columns: &mut [Vec<Value>],
    ) -> Result<usize, ParquetError> {
        let mut rows = None;
        for (index, reader) in readers {
            columns[*index] = read_column(reader, self.column(*index))?;
            let length = columns[*index].len();
            if *rows.get_or_insert(length) != length {
                return Err(ParquetError::General("its columns differ in length".into()));
            }
        }
        Ok(rows.unwrap_or(0))
    }

    fn clock_note(&self, wanted: &[usize]) -> Option<String> {
        let in_utc = |&index: &usize| match self.column(index).logical_type_ref() {
            Some(LogicalType::Timestamp(stamp)) => stamp.is_adjusted_to_u_t_c,
            _ => false,
        };
        (wanted.iter().any(in_utc)).then(|| UTC_NOTE.to_owned())
    }
}

fn decoding<T>(
    path: &Path,
    decode: impl FnOnce() -> Result<T, ParquetError>,
) -> Result<T, InputError> {
    guarded(decode, ParquetError::General).map_err(|error| {
        InputError::new(format!(
            "{}: the Parquet file cannot be read ({error}); if it is cut short, download it again",
            path.display()
        ))
    })
}

fn read_column(
    reader: &mut ColumnReader,
    column: &ColumnDescriptor,
) -> Result<Vec<Value>, ParquetError> {
    let meaning = Meaning::of(column);
    let level = column.max_def_level();
    let bytes = |bytes: ByteArray| match column.converted_type() {
        ConvertedType::DECIMAL => meaning.of_big_endian(bytes.data()),
        _ => Value::Text(bytes),
    };
    match reader {
        ColumnReader::BoolColumnReader(r) => read(r, level, |v| Value::Number(f64::from(v))),
        ColumnReader::Int32ColumnReader(r) => read(r, level, |v| meaning.of_whole(v.into())),
        ColumnReader::Int64ColumnReader(r) => read(r, level, |v| meaning.of_whole(v)),
        ColumnReader::Int96ColumnReader(r) => read(r, level, |v| Value::Time(v.to_seconds())),
        ColumnReader::FloatColumnReader(r) => read(r, level, |v| Value::Number(v.into())),
        ColumnReader::DoubleColumnReader(r) => read(r, level, Value::Number),
        ColumnReader::ByteArrayColumnReader(r) => read(r, level, bytes),
        ColumnReader::FixedLenByteArrayColumnReader(r) => read(r, level, |v| bytes(v.into())),
    }
}

/// Parquet stores only the values that are present, marked by the definition level `present`.
fn read<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    present: i16,
    convert: impl Fn(T::T) -> Value,
) -> Result<Vec<Value>, ParquetError> {
    let (mut levels, mut values) = (Vec::new(), Vec::new());
    let (rows, ..) = reader.read_records(BATCH_ROWS, Some(&mut levels), None, &mut values)?;
    let mut values = values.into_iter().map(convert);
    let value = |row| match levels.get(row) {
        Some(&level) if level < present => Value::Missing,
        _ => values.next().unwrap_or(Value::Missing),
    };
    Ok((0..rows).map(value).collect())
}

impl Meaning {
    fn of(column: &ColumnDescriptor) -> Self {
        let in_nanoseconds = matches!(
            column.logical_type_ref(),
            Some(LogicalType::Timestamp(stamp)) if stamp.unit == TimeUnit::NANOS
        );
        match column.converted_type() {
            _ if in_nanoseconds => Self::TicksASecond(1_000_000_000),
            ConvertedType::TIMESTAMP_MICROS => Self::TicksASecond(1_000_000),
            ConvertedType::TIMESTAMP_MILLIS => Self::TicksASecond(1_000),
            ConvertedType::DATE => Self::Days,
            ConvertedType::DECIMAL => Self::Scaled(10_f64.powi(column.type_scale())),
            _ => Self::Scaled(1.0),
        }
    }

    fn of_whole(self, value: i64) -> Value {
        match self {
            Self::Scaled(scale) => Value::Number(value as f64 / scale),
            Self::Days => Value::Time(value.saturating_mul(SECONDS_A_DAY)),
            Self::TicksASecond(ticks) => Value::Time(value.div_euclid(ticks)),
        }
    }

    fn of_big_endian(self, bytes: &[u8]) -> Value {
        let (Self::Scaled(scale), [first, rest @ ..]) = (self, bytes) else {
            return Value::Missing;
        };
        let digit = |sum: f64, &byte: &u8| sum * 256.0 + f64::from(byte);
        Value::Number(rest.iter().fold(f64::from(*first as i8), digit) / scale)
    }
}

impl Cells for BatchRow<'_> {
    fn cell(&self, column: usize) -> Cell<'_> {
        match self.columns[column].get(self.row) {
            Some(Value::Text(bytes)) => Cell::Text(bytes.as_utf8().unwrap_or("\u{fffd}").trim()),
            Some(&Value::Number(number)) if !number.is_nan() => Cell::Number(number),
            Some(&Value::Time(seconds)) => Cell::Time(seconds),
            _ => Cell::Text(""),
        }
    }

    fn number(&self, column: usize) -> Option<f64> {
        match self.cell(column) {
            Cell::Number(number) => Some(number),
            Cell::Text(text) => text.parse().ok(),
            Cell::Time(_) => None,
        }
        .filter(|number| number.is_finite())
    }

    fn line(&self) -> u64 {
        self.line
    }

    fn is_ragged(&self) -> bool {
        false
    }
}
