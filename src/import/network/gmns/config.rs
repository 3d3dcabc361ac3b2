//! `config.csv`: the units and the coordinate system.

use std::path::Path;

use crate::formats::table::{Table, Wanted};
use crate::formats::{Dimension, Result, Unit};
use crate::import::network::raw::UnitChoice;

const LENGTH_UNIT: Wanted = Wanted::new("long_length", &["length_unit", "long_length_unit"]);
const SHORT_UNIT: Wanted = Wanted::new("short_length", &["short_length_unit"]);
const SPEED_UNIT: Wanted = Wanted::new("speed", &["speed_unit"]);
const CRS: Wanted = Wanted::new("crs", &["epsg", "srid"]);

#[derive(Default)]
pub struct Config {
    units: UnitChoice,
    pub crs: Option<String>,
}

impl Config {
    /// A unit that one of the `flags` replaces is not looked at.
    pub fn read(path: Option<&Path>, flags: UnitChoice) -> Result<Self> {
        let Some(path) = path else {
            return Ok(Self::default());
        };
        let mut table = Table::open(path, None, &[&LENGTH_UNIT, &SPEED_UNIT])?;
        let length = table.find(&LENGTH_UNIT)?.filter(|_| flags.length.is_none());
        let speed = table.find(&SPEED_UNIT)?.filter(|_| flags.speed.is_none());
        let (short, crs) = (table.find(&SHORT_UNIT)?, table.find(&CRS)?);
        let Some(row) = table.next_row()? else {
            return Ok(Self::default());
        };
        let unit = |column, dimension, flag: &str| {
            let named = |column| {
                let mend = format!("that is no unit known here, so give {flag}");
                Unit::named(row.text(column), dimension).ok_or_else(|| row.wrong(column, mend))
            };
            row.filled(column).map(named).transpose()
        };
        Ok(Self {
            units: UnitChoice {
                length: unit(length, Dimension::Length, "--length-unit")?,
                speed: unit(speed, Dimension::Speed, "--speed-unit")?,
                short_length: short
                    .and_then(|short| Unit::named(row.text(short), Dimension::Length)),
                time: None,
            },
            crs: row.filled(crs).map(|crs| row.text(crs).to_owned()),
        })
    }

    /// A unit in a column's own heading goes first.
    pub fn fill_in(&self, stated: &mut UnitChoice) {
        stated.length = stated.length.or(self.units.length);
        stated.speed = stated.speed.or(self.units.speed);
        stated.short_length = self.units.short_length;
    }
}
