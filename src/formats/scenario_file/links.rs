//! The `links` table.

use std::collections::HashSet;

use super::link_headings::{
    ALPHA_COLUMN, CAPACITY_COLUMN, FROM, LENGTH_COLUMN, POWER_COLUMN, SPEED_COLUMN, TIME_COLUMN, TO,
};
use super::quantity::{ALPHA, CAPACITY, LENGTH, POWER, Quantity, TIME};
use crate::formats::message::{counted, grouped, listed, quoted};
use crate::formats::number::median;
use crate::formats::table::{Column, Row, Table};
use crate::formats::units::PLAUSIBLE_KMH;
use crate::formats::{Result, Unit, ZoneFinder};
use crate::scenario::limits::MAX_LINKS;
use crate::scenario::{Link, Zone, ZoneId};

pub fn read(table: &mut Table, zones: &[Zone], assumptions: &mut Vec<String>) -> Result<Vec<Link>> {
    let finder = ZoneFinder::new(zones);
    let columns = LinkColumns::find(table)?;
    let mut links = Vec::new();
    let mut pairs = HashSet::new();
    let mut parallel = Vec::new();
    while let Some(row) = table.next_row()? {
        if links.len() == MAX_LINKS {
            let limit = grouped(MAX_LINKS);
            return Err(row.error(format!("there are more links than the limit of {limit}")));
        }
        let link = columns.link(row, &finder)?;
        if !pairs.insert((link.from, link.to)) {
            if link.from == link.to {
                let id = quoted(row.text(columns.from));
                return Err(row.error(format!("the link within zone {id} is repeated; keep one")));
            }
            parallel.push(link);
        }
        links.push(link);
    }
    if links.is_empty() {
        return Err(table.error("the table has a header but no links"));
    }
    columns.settle_units(table, &mut links)?;
    let one_way: Vec<_> = links
        .iter()
        .filter(|link| !pairs.contains(&(link.to, link.from)))
        .copied()
        .collect();
    for (kind, remark) in [
        (parallel, "listed again and read as a second road"),
        (one_way, "with no row for the way back, so one-way"),
    ] {
        if !kind.is_empty() {
            let count = counted(kind.len(), "link");
            table.note(format!("{count} {remark}: {}", describe(&kind, zones)));
        }
    }
    for (column, quantity) in [(columns.alpha, ALPHA), (columns.power, POWER)] {
        if let (None, Some(default)) = (column, quantity.default) {
            assumptions.push(format!(
                "the links give no {}, so it is {default}",
                quantity.key
            ));
        }
    }
    Ok(links)
}

/// Checks a link that did not come from a table's cells.
pub fn check_link(link: &Link) -> std::result::Result<(), String> {
    let values = [
        link.length_km,
        link.time_h,
        link.capacity,
        link.alpha,
        link.power,
    ];
    for (quantity, value) in [LENGTH, TIME, CAPACITY, ALPHA, POWER].iter().zip(values) {
        (quantity.check(value)).map_err(|mend| format!("{} is {value:e}; {mend}", quantity.key))?;
    }
    Ok(())
}

fn describe(links: &[Link], zones: &[Zone]) -> String {
    let id = |zone: ZoneId| &zones[zone.index()].id;
    listed(
        links
            .iter()
            .map(|link| format!("{} to {}", id(link.from), id(link.to))),
    )
}

struct LinkColumns {
    from: Column,
    to: Column,
    length: Column,
    pace: Pace,
    capacity: Column,
    alpha: Option<Column>,
    power: Option<Column>,
}

#[derive(Clone, Copy)]
enum Pace {
    Time(Column),
    Speed(Column),
}

impl LinkColumns {
    fn find(table: &mut Table) -> Result<Self> {
        let (from, to) = (table.require(&FROM)?, table.require(&TO)?);
        let length = table.require(&LENGTH_COLUMN)?;
        let (pace, timing) = match (table.find(&TIME_COLUMN)?, table.find(&SPEED_COLUMN)?) {
            (Some(time), _) => (Pace::Time(time), time),
            (None, Some(speed)) => (Pace::Speed(speed), speed),
            (None, None) => return Err(table.lacks(&TIME_COLUMN)),
        };
        let capacity = table.require(&CAPACITY_COLUMN)?;
        // A column headed `B` is the far end of the link, or else the congestion factor.
        let alpha = table
            .find(&ALPHA_COLUMN)?
            .filter(|alpha| alpha.index != to.index);
        let power = table.find(&POWER_COLUMN)?;
        table.note_unused(&[
            Some(from),
            Some(to),
            Some(length),
            Some(timing),
            Some(capacity),
            alpha,
            power,
        ]);
        Ok(Self {
            from,
            to,
            length,
            pace,
            capacity,
            alpha,
            power,
        })
    }

    fn link(&self, row: Row, zones: &ZoneFinder) -> Result<Link> {
        row.check_width()?;
        let zone = |column| match row.text(column) {
            "" => Err(row.wrong(column, "it must be a zone id")),
            id => zones.one(id).map_err(|problem| row.error(problem)),
        };
        let or_default = |quantity: Quantity, column| match row.filled(column) {
            Some(column) => quantity.of_cell(row, column),
            None => Ok(quantity.default.unwrap_or_default()),
        };
        let (from, to) = (zone(self.from)?, zone(self.to)?);
        let length_km = LENGTH.of_cell(row, self.length)?;
        let time_h = match self.pace {
            Pace::Time(time) => TIME.of_cell(row, time)?,
            Pace::Speed(speed) => match row.number(speed)? {
                kmh if kmh > 0.0 && TIME.check(length_km / kmh).is_ok() => length_km / kmh,
                _ => return Err(row.wrong(speed, "a speed must be above zero")),
            },
        };
        Ok(Link {
            from,
            to,
            length_km,
            time_h,
            capacity: CAPACITY.of_cell(row, self.capacity)?,
            alpha: or_default(ALPHA, self.alpha)?,
            power: or_default(POWER, self.power)?,
        })
    }

    /// Where a heading states no unit, takes the one that makes speeds plausible, and says so.
    fn settle_units(&self, table: &mut Table, links: &mut [Link]) -> Result<()> {
        if self.length.unit.is_none() {
            table.note("the heading of the lengths states no unit, so they are read as km");
        }
        let Some(kmh) = median(links.iter().filter_map(speed_of)) else {
            return Ok(());
        };
        match self.pace {
            Pace::Time(time) if time.unit.is_none() => {
                let fits = |unit: &Unit| PLAUSIBLE_KMH.contains(&(kmh / unit.convert(1.0)));
                let unit = [Unit::HOURS, Unit::MINUTES, Unit::SECONDS]
                    .into_iter()
                    .find(fits);
                let unit = unit.ok_or_else(|| table.error(
                    "no unit of time gives plausible speeds; state the units in the headings, as in length_m and time_min",
                ))?;
                links
                    .iter_mut()
                    .for_each(|link| link.time_h = unit.convert(link.time_h));
                table.note(format!("the heading of the times states no unit; they are read as {}, which gives plausible speeds", unit.name));
                return Ok(());
            }
            Pace::Speed(speed) if speed.unit.is_none() => {
                if self.length.unit.is_some_and(Unit::is_imperial) {
                    return Err(table.error(
                        "the speeds could be in mph or km/h; head them speed_mph or speed_kmh",
                    ));
                }
                table.note("the heading of the speeds states no unit, so they are read as km/h");
            }
            _ => {}
        }
        if !PLAUSIBLE_KMH.contains(&kmh) {
            table.note(format!(
                "the typical link's speed is {kmh:.1} km/h; check the units of length and time"
            ));
        }
        Ok(())
    }
}

pub(super) fn speed_of(link: &Link) -> Option<f64> {
    Some(link.length_km / link.time_h).filter(|kmh| kmh.is_normal())
}
