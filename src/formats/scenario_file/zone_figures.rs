//! The tables with figures for each zone and period: `constants`, and the observed pick-ups.

use super::quantity::{DRIVER, PICKUPS, Quantity, RIDER};
use crate::formats::message::{counted, did_you_mean, listed, quoted};
use crate::formats::table::{Column, Row, Table, Wanted};
use crate::formats::{IdIndex, Result, ZoneFinder};
use crate::scenario::{City, Periods, ZoneConstants};

const ZONE: Wanted = Wanted::new("zone", &["zone_id", "id", "location_id", "taz", "origin"]);
const PERIOD: Wanted = Wanted::new("period", &["period_name", "time_period", "time_of_day"]);
const RIDER_COLUMN: Wanted = Wanted::new(RIDER.key, &["rider_constant"]);
const DRIVER_COLUMN: Wanted = Wanted::new(DRIVER.key, &["driver_constant"]);
const PICKUP_COLUMN: Wanted = Wanted::new(
    PICKUPS.key,
    &["pickups_per_hour", "trips", "trips_per_hour", "count"],
);

pub const CONSTANT_COLUMNS: [&Wanted; 4] = [&ZONE, &RIDER_COLUMN, &DRIVER_COLUMN, &PERIOD];
pub const PICKUP_COLUMNS: [&Wanted; 3] = [&ZONE, &PICKUP_COLUMN, &PERIOD];

/// For each period that has rows, each zone's figures; `None` for a zone that has no row.
type Figures<const N: usize> = Vec<Option<Vec<Option<[f64; N]>>>>;

/// Gives the periods their constants, and returns the notes. A row with no period holds for all.
pub fn read_constants(
    mut table: Table,
    city: &City,
    periods: &mut Periods,
    cruises: bool,
) -> Result<Vec<String>> {
    let driver = if cruises { DRIVER.or(0.0) } else { DRIVER };
    let figures = read(
        &mut table,
        [(&RIDER_COLUMN, RIDER), (&DRIVER_COLUMN, driver)],
        city,
        periods,
        true,
    )?;
    for (period, zones) in periods.iter_mut().zip(figures) {
        let constants =
            |row: Option<[f64; 2]>| row.map(|[rider, driver]| ZoneConstants { rider, driver });
        period.constants = zones.map(|zones| {
            zones
                .into_iter()
                .map(|row| constants(row).unwrap_or_default())
                .collect()
        });
    }
    Ok(table.take_notes())
}

/// Gives the periods their observed pick-ups, and returns the notes. A zone with no row has none.
pub fn read_pickups(mut table: Table, city: &City, periods: &mut Periods) -> Result<Vec<String>> {
    let figures = read(
        &mut table,
        [(&PICKUP_COLUMN, PICKUPS)],
        city,
        periods,
        periods.len() == 1,
    )?;
    for (period, zones) in periods.iter_mut().zip(figures) {
        period.observed_pickups = zones.map(|zones| {
            zones
                .into_iter()
                .map(|row| row.unwrap_or_default()[0])
                .collect()
        });
    }
    Ok(table.take_notes())
}

fn read<const N: usize>(
    table: &mut Table,
    wanted: [(&Wanted, Quantity); N],
    city: &City,
    periods: &Periods,
    may_lack_period: bool,
) -> Result<Figures<N>> {
    let zone_column = table.require(&ZONE)?;
    let columns = wanted
        .iter()
        .map(|(wanted, quantity)| match quantity.default {
            Some(_) => table.find(wanted),
            None => table.require(wanted).map(Some),
        });
    let columns = columns.collect::<Result<Vec<_>>>()?;
    let period_column = if may_lack_period {
        table.find(&PERIOD)?
    } else {
        Some(table.require(&PERIOD)?)
    };
    let used = columns
        .iter()
        .copied()
        .chain([Some(zone_column), period_column]);
    table.note_unused(&used.collect::<Vec<_>>());
    if period_column.is_none() && periods.len() > 1 {
        table.note("there is no column `period`, so each row holds for every period");
    }
    let (zones, names) = (
        ZoneFinder::of(city),
        IdIndex::new(periods.iter().map(|it| it.name.as_str())),
    );
    let mut figures: Figures<N> = vec![None; periods.len()];
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        let zone = zones
            .one(row.text(zone_column))
            .map_err(|problem| row.error(problem))?;
        let mut values = [0.0; N];
        for (at, value) in values.iter_mut().enumerate() {
            let quantity = wanted[at].1;
            *value = columns[at].map_or(Ok(quantity.default.unwrap_or(0.0)), |column| {
                quantity.of_cell(row, column)
            })?;
        }
        let span = match if may_lack_period {
            row.filled(period_column)
        } else {
            period_column
        } {
            Some(column) => period_of(row, column, periods, &names).map(|at| at..at + 1)?,
            None => 0..periods.len(),
        };
        for of_period in &mut figures[span] {
            let of_period = of_period.get_or_insert_with(|| vec![None; city.zones().len()]);
            if of_period[zone.index()].replace(values).is_some() {
                let fault = match row.filled(period_column) {
                    Some(_) => " in a period; give it one row",
                    None if periods.len() > 1 => "; name each row's period in a column `period`",
                    None => "; give it one row",
                };
                let id = quoted(&city.zone(zone).id);
                return Err(row.error(format!("zone {id} is repeated{fault}")));
            }
        }
    }
    note_gaps(table, &figures, city, periods)?;
    Ok(figures)
}

fn period_of(row: Row, column: Column, periods: &Periods, names: &IdIndex) -> Result<usize> {
    let name = row.text(column);
    names.find(name).ok_or_else(|| match periods.are_named() {
        true if name.is_empty() => row.wrong(column, "every row needs a period"),
        true => {
            let mend = did_you_mean(name, periods.iter().map(|period| period.name.as_str()));
            row.error(format!("there is no period {}; {mend}", quoted(name)))
        }
        false => row.error(format!(
            "there is no period {}, as the scenario has no `periods`; remove the column",
            quoted(name)
        )),
    })
}

fn note_gaps<const N: usize>(
    table: &mut Table,
    figures: &Figures<N>,
    city: &City,
    periods: &Periods,
) -> Result<()> {
    let each = || periods.iter().zip(figures);
    let empty: Vec<_> = each()
        .filter(|(_, zones)| zones.is_none())
        .map(|(it, _)| quoted(&it.name))
        .collect();
    if empty.len() == periods.len() {
        return Err(table.error("the table has a header but no rows"));
    }
    if !empty.is_empty() {
        table.note(format!(
            "there are no rows for {}: {}",
            counted(empty.len(), "period"),
            listed(empty)
        ));
    }
    let lacking: Vec<_> = (city.zone_ids().filter(|&zone| {
        let lacks = |zones: &Vec<Option<_>>| zones[zone.index()].is_none();
        each().any(|(period, zones)| {
            period.demand().trips_from(zone) > 0.0 && zones.as_ref().is_some_and(lacks)
        })
    }))
    .map(|zone| &city.zone(zone).id)
    .collect();
    if !lacking.is_empty() {
        let count = counted(lacking.len(), "zone");
        table.note(format!(
            "a missing row is taken as 0, for {count} with trips: {}",
            listed(lacking)
        ));
    }
    Ok(())
}
