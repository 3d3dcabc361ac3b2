//! Which ways traffic runs along a row of `link.csv`, in the codes of each program that writes one.

use super::lengths::{SHAPE, SHAPE_ID};
use crate::formats::Result;
use crate::formats::table::{Column, Row, Table, Wanted, heading_key};

const DIRECTED: Wanted = Wanted::new("directed", &["is_directed"]);
const DIRECTION: Wanted = Wanted::new("direction", &["dir", "oneway", "dir_travel"]);
/// In GMNS this says which way the shape was drawn. DTALite's older tables mean the traffic by it.
const FLAG: Wanted = Wanted::new("dir_flag", &[]);

/// 0 is the way as listed, and 1 the way back.
type Sides = &'static [usize];
const AS_LISTED: Sides = &[0];
const BACKWARDS: Sides = &[1];
const BOTH: Sides = &[0, 1];

pub struct Directions {
    directed: Option<Column>,
    direction: Option<Column>,
    flag: Option<Column>,
    /// Whether `direction` has B for both, so that F and T are ends of the link, not false and true.
    has_letters: bool,
    /// Whether it has points of the compass, so that N is not no.
    has_compass: bool,
    has_shapes: bool,
}

impl Directions {
    pub fn find(table: &Table) -> Result<Self> {
        let direction = table.find(&DIRECTION)?;
        let holds = |codes: &[&str]| {
            let mut cells = direction
                .into_iter()
                .flat_map(|column| table.first_cells(column));
            cells.any(|cell| codes.contains(&heading_key(cell).as_str()))
        };
        Ok(Self {
            directed: table.find(&DIRECTED)?,
            direction,
            flag: table.find(&FLAG)?,
            has_letters: holds(&["b"]),
            has_compass: holds(&["e", "s", "w"]),
            has_shapes: table.find(&SHAPE)?.or(table.find(&SHAPE_ID)?).is_some(),
        })
    }

    pub fn of(&self, row: Row) -> Result<Sides> {
        let coded = row
            .filled(self.direction)
            .map(|column| self.coded(row, column));
        Ok(match (row.filled(self.directed), coded) {
            (_, Some(Ok(BACKWARDS))) => BACKWARDS,
            (Some(directed), _) if row.yes_or_no(directed)? => AS_LISTED,
            (Some(_), _) => BOTH,
            (None, Some(sides)) => sides?,
            (None, None) => match self.flag.and_then(|flag| row.try_number(flag)) {
                Some(0.0) => BOTH,
                Some(-1.0) if self.directed.is_none() && !self.has_shapes => BACKWARDS,
                _ => AS_LISTED,
            },
        })
    }

    fn coded(&self, row: Row, column: Column) -> Result<Sides> {
        Ok(
            match (
                row.try_number(column),
                heading_key(row.text(column)).as_str(),
            ) {
                (Some(-1.0), _)
                | (None, "reverse" | "reversed" | "backward" | "backwards" | "tf" | "ba") => {
                    BACKWARDS
                }
                (
                    None,
                    "b" | "both" | "twoway" | "bidirectional" | "reversible" | "alternating",
                ) => BOTH,
                (None, "t") if self.has_letters => BACKWARDS,
                (None, "f") if self.has_letters => AS_LISTED,
                (None, "n") if self.has_compass => AS_LISTED,
                (Some(0.0), _) => BOTH,
                (Some(1.0), _) => AS_LISTED,
                (Some(_), _) => {
                    return Err(row.wrong(
                        column,
                        "write 1 for the way as listed, -1 for the way back, or 0 for both",
                    ));
                }
                (None, _) if row.yes_or_no(column) == Ok(false) => BOTH,
                (None, _) => AS_LISTED,
            },
        )
    }
}
