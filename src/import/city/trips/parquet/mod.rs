//! Streams the wanted columns of a Parquet file, a batch of rows at a time.

mod time_zones;
mod values;

use std::fs::File;
use std::path::{Path, PathBuf};

use parquet::column::reader::ColumnReader;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;
use values::{Value, read_column};

use super::cell::{Cell, Cells, Visit};
use crate::formats::InputError;
use crate::formats::guard::guarded;

pub struct ParquetFile {
    path: PathBuf,
    bytes: u64,
    reader: SerializedFileReader<File>,
}

/// One row of a batch, whose values are kept by the file's column.
struct BatchRow<'a> {
    columns: &'a [Vec<Value>],
    row: usize,
    line: u64,
}

impl ParquetFile {
    pub fn open(path: &Path, file: File) -> Result<Self, InputError> {
        let open = || {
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

    pub fn time_zones(&self) -> Vec<Option<String>> {
        time_zones::of_columns(self.reader.metadata().file_metadata())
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
        Ok(Vec::new())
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

impl Cells for BatchRow<'_> {
    fn cell(&self, column: usize) -> Cell<'_> {
        match self.columns[column].get(self.row) {
            Some(Value::Text(bytes)) => Cell::Text(bytes.as_utf8().unwrap_or("\u{fffd}").trim()),
            Some(&Value::Number(number)) if !number.is_nan() => Cell::Number(number),
            Some(&Value::Whole(whole)) => Cell::Whole(whole),
            Some(&Value::Time(seconds)) => Cell::Time(seconds),
            _ => Cell::Text(""),
        }
    }

    fn number(&self, column: usize) -> Option<f64> {
        match self.cell(column) {
            Cell::Number(number) => Some(number),
            Cell::Text(text) => text.parse().ok(),
            Cell::Whole(whole) => Some(whole as f64),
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
