//! Opens the tables that a scenario names or holds.

use std::path::{Path, PathBuf};

use crate::formats::Result;
use crate::formats::folder::{Folder, Input};
use crate::formats::message::quoted;
use crate::formats::table::{Table, Wanted};
use crate::formats::yaml::Field;

pub struct TableFiles<'a> {
    pub folder: &'a Folder,
    /// Those on the disk that have been opened.
    pub opened: Vec<PathBuf>,
}

impl TableFiles<'_> {
    pub fn table(&mut self, field: &Field, columns: &[&Wanted]) -> Result<Table> {
        self.table_with(field, columns, &[])
    }

    /// With further columns, whose headings the scenario gives.
    pub fn table_with(
        &mut self,
        field: &Field,
        columns: &[&Wanted],
        further: &[&str],
    ) -> Result<Table> {
        if field.node.as_text().is_none() {
            return Table::in_place(field, columns, further);
        }
        let (input, sheet) = self.open(field)?;
        Table::of_input(input, sheet, columns)
    }

    /// Opens `FILE` or `FILE#PART`, where the part is a sheet or a matrix.
    pub fn open<'a>(&mut self, field: &Field<'a>) -> Result<(Input, Option<&'a str>)> {
        let text = field.text()?;
        if text.is_empty() {
            return Err(field.wrong("it must be a file name, or a list of rows"));
        }
        let find = |name: &str| match self.folder.open(name) {
            Err(_) if field.is_argument() && Path::new(name).exists() => {
                Ok(Input::open(Path::new(name)))
            }
            found => found,
        };
        let (found, part) = match (find(text), text.rsplit_once('#')) {
            (Err(_), Some((name, part))) => (find(name), Some(part)),
            (found, _) => (found, None),
        };
        let input = found.map_err(|mend| {
            let place = if field.is_argument() {
                "here or beside the scenario"
            } else {
                "beside the scenario"
            };
            field.error(format!("there is no file {} {place}; {mend}", quoted(text)))
        })?;
        let input = input?;
        self.opened
            .extend(Some(PathBuf::from(&input.name)).filter(|path| path.is_file()));
        Ok((input, part))
    }
}
