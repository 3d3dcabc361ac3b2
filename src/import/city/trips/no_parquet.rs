//! Stands in for the Parquet reader in a build without it.

use std::path::Path;

use super::cell::Visit;
use crate::formats::InputError;

pub enum ParquetFile {}

impl ParquetFile {
    pub fn open(path: &Path, _: std::fs::File) -> Result<Self, InputError> {
        Err(InputError::new(format!(
            "{}: this build reads no Parquet; install with the feature `parquet`, or save it as CSV",
            path.display()
        )))
    }

    pub fn headings(&self) -> Vec<String> {
        match *self {}
    }

    pub fn time_zones(&self) -> Vec<Option<String>> {
        match *self {}
    }

    pub fn scan(&self, _: &[usize], _: &dyn Fn(u64), _: Visit) -> Result<Vec<String>, InputError> {
        match *self {}
    }
}
