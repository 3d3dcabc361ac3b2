//! Turns what Parquet stores in a column into texts, numbers and times.

use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::ParquetError;
use parquet::schema::types::ColumnDescriptor;

use crate::import::city::time::SECONDS_A_DAY;

const BATCH_ROWS: usize = 4096;

#[derive(Clone)]
pub enum Value {
    Missing,
    Text(ByteArray),
    Number(f64),
    Whole(i64),
    Time(i64),
}

/// What a column's whole numbers stand for.
#[derive(Clone, Copy)]
enum Wholes {
    /// A number, once divided by this.
    Scaled(f64),
    Days,
    TicksASecond(i64),
    /// A time of day, with the ticks in a second.
    TimeOfDay(i64),
}

/// The next batch of rows.
pub fn read_column(
    reader: &mut ColumnReader,
    column: &ColumnDescriptor,
) -> Result<Vec<Value>, ParquetError> {
    let wholes = Wholes::of(column);
    let level = column.max_def_level();
    let bytes = |bytes: ByteArray| match column.converted_type() {
        ConvertedType::DECIMAL => wholes.of_big_endian(bytes.data()),
        _ => Value::Text(bytes),
    };
    match reader {
        ColumnReader::BoolColumnReader(r) => read(r, level, |v| Value::Number(f64::from(v))),
        ColumnReader::Int32ColumnReader(r) => read(r, level, |v| wholes.of_whole(v.into())),
        ColumnReader::Int64ColumnReader(r) => read(r, level, |v| wholes.of_whole(v)),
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

impl Wholes {
    fn of(column: &ColumnDescriptor) -> Self {
        let ticks = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        };
        match column.logical_type_ref() {
            Some(LogicalType::Timestamp(stamp)) => return Self::TicksASecond(ticks(&stamp.unit)),
            Some(LogicalType::Time(time)) => return Self::TimeOfDay(ticks(&time.unit)),
            _ => {}
        }
        match column.converted_type() {
            ConvertedType::TIMESTAMP_MICROS => Self::TicksASecond(1_000_000),
            ConvertedType::TIMESTAMP_MILLIS => Self::TicksASecond(1_000),
            ConvertedType::DATE => Self::Days,
            ConvertedType::DECIMAL => Self::Scaled(10_f64.powi(column.type_scale())),
            _ => Self::Scaled(1.0),
        }
    }

    fn of_whole(self, value: i64) -> Value {
        match self {
            Self::Scaled(1.0) if value.unsigned_abs() >> f64::MANTISSA_DIGITS > 0 => {
                Value::Whole(value)
            }
            Self::Scaled(scale) => Value::Number(value as f64 / scale),
            Self::Days => Value::Time(value.saturating_mul(SECONDS_A_DAY)),
            Self::TicksASecond(ticks) => Value::Time(value.div_euclid(ticks)),
            Self::TimeOfDay(ticks) => {
                let second = value / ticks;
                let text = format!(
                    "{}:{:02}:{:02}",
                    second / 3600,
                    second / 60 % 60,
                    second % 60
                );
                Value::Text(text.into_bytes().into())
            }
        }
    }

    fn of_big_endian(self, bytes: &[u8]) -> Value {
        let (Self::Scaled(scale), [first, rest @ ..]) = (self, bytes) else {
            return Value::Missing;
        };
        let exact = |sum: i64, &byte: &u8| sum.checked_mul(256)?.checked_add(byte.into());
        if let Some(whole) = rest.iter().try_fold(i64::from(*first as i8), exact) {
            return self.of_whole(whole);
        }
        let digit = |sum: f64, &byte: &u8| sum * 256.0 + f64::from(byte);
        Value::Number(rest.iter().fold(f64::from(*first as i8), digit) / scale)
    }
}
