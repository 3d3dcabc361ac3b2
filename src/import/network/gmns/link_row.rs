//! The columns of `link.csv`, and what one of its rows says.

use super::direction::Directions;
use super::lengths::{Lengths, SHAPE, SHAPE_ID};
use super::nodes::Nodes;
use super::uses::{Access, Uses, is_no_road};
use crate::formats::message::quoted;
use crate::formats::scenario_file::{
    ALPHA_COLUMN, CAPACITY_COLUMN, FROM, LENGTH_COLUMN, POWER_COLUMN, SPEED_COLUMN, TIME_COLUMN, TO,
};
use crate::formats::table::{Column, Row, Table, Wanted, heading_key, is_missing};
use crate::formats::{Dimension, Result, Unit};
use crate::import::network::raw::{Amount, BPR_ALPHA, BPR_POWER, RawLink, UnitChoice};

const LANES: Wanted = Wanted::new("lanes", &["number_of_lanes", "num_lanes"]);
/// The capacity of all lanes together, which DTALite and Path4GMNS add.
const WHOLE_CAPACITY: Wanted =
    Wanted::new("vdf_cap", &["vdf_cap1", "link_capacity", "total_capacity"]);
/// osm2gmns keeps the speed limit as it is signed here, and its bare number in `free_speed`.
const SIGNED_SPEED: Wanted = Wanted::new("free_speed_raw", &[]);
const USES: Wanted = Wanted::new("allowed_uses", &["allowed_use", "allowed_us", "modes"]);
const OPEN_TO_CARS: Wanted = Wanted::new(
    "drive_access",
    &[
        "car_access",
        "auto_access",
        "auto_allowed",
        "car_allowed",
        "is_drivable",
    ],
);
const FACILITY: Wanted = Wanted::new("facility_type", &["link_type_name", "highway", "link_type"]);
const TOLL: Wanted = Wanted::new("toll", &[]);

pub struct GmnsColumns {
    ends: [Column; 2],
    length: Option<Column>,
    shapes: [Option<Column>; 2],
    /// For the way as listed, and for the way back.
    ways: [WayColumns; 2],
    pub signed_speed: Option<Column>,
    alpha: Option<Column>,
    power: Option<Column>,
    directions: Directions,
    is_open: Option<Column>,
    uses: Option<Column>,
    facility: Option<Column>,
    toll: Option<Column>,
}

struct WayColumns {
    time: Option<Column>,
    speed: Option<Column>,
    capacity: Option<Column>,
    whole_capacity: Option<Column>,
    lanes: Option<Column>,
}

/// One way along a link, before it is known whether times or speeds will serve, and what its
/// capacity is that of.
pub struct Way {
    pub link: RawLink,
    pub time: Option<Amount>,
    pub speed: Option<Amount>,
    pub lanes: Option<f64>,
    pub has_whole_capacity: bool,
    pub has_curve: bool,
    /// Whether its uses or its kind say that cars are meant to drive on it.
    pub is_for_cars: bool,
    pub is_two_way: bool,
    pub is_way_back: bool,
}

impl WayColumns {
    /// AequilibraE and TransCAD have columns for each way, such as `speed_ab` and `BA_capacity`.
    fn find(table: &Table, way: &str) -> Result<Self> {
        let bare = |heading: &String| {
            let key = heading_key(heading);
            (key.strip_suffix(way).or(key.strip_prefix(way)))
                .unwrap_or_default()
                .to_owned()
        };
        let headings: Vec<_> = table.headings().iter().map(bare).collect();
        let own = |wanted: &Wanted| {
            wanted
                .find_in(&headings)
                .map_err(|problem| table.error(problem))
        };
        let either = |wanted| Ok(own(wanted)?.or(table.find(wanted)?));
        Ok(Self {
            time: either(&TIME_COLUMN)?,
            speed: either(&SPEED_COLUMN)?,
            capacity: table.find(&CAPACITY_COLUMN)?,
            whole_capacity: own(&CAPACITY_COLUMN)?.or(table.find(&WHOLE_CAPACITY)?),
            lanes: either(&LANES)?,
        })
    }
}

impl GmnsColumns {
    pub fn find(table: &Table) -> Result<Self> {
        let ends = [table.require(&FROM)?, table.require(&TO)?];
        let ways = [
            WayColumns::find(table, "ab")?,
            WayColumns::find(table, "ba")?,
        ];
        if ways[0].time.is_none() && ways[0].speed.is_none() {
            return Err(table.lacks(&Wanted::new("free_speed", &[])));
        }
        Ok(Self {
            ends,
            length: table.find(&LENGTH_COLUMN)?,
            shapes: [table.find(&SHAPE)?, table.find(&SHAPE_ID)?],
            ways,
            signed_speed: table.find(&SIGNED_SPEED)?,
            alpha: table
                .find(&ALPHA_COLUMN)?
                .filter(|alpha| alpha.index != ends[1].index),
            power: table.find(&POWER_COLUMN)?,
            directions: Directions::find(table)?,
            is_open: table.find(&OPEN_TO_CARS)?,
            uses: table.find(&USES)?,
            facility: table.find(&FACILITY)?,
            toll: table.find(&TOLL)?,
        })
    }

    pub fn stated_units(&self) -> UnitChoice {
        let unit = |column: Option<Column>| column?.unit;
        UnitChoice {
            length: unit(self.length),
            time: unit(self.ways[0].time),
            speed: unit(self.ways[0].speed),
            short_length: None,
        }
    }

    /// The ways that cars may take along the row's link: none, one or two.
    pub fn ways(
        &self,
        row: Row,
        nodes: &Nodes,
        uses: &mut Uses,
        lengths: &mut Lengths,
    ) -> Result<Vec<Way>> {
        let text = |column: Option<Column>| column.map_or("", |column| row.text(column));
        let access = uses.access(text(self.uses));
        let is_barred = row
            .filled(self.is_open)
            .is_some_and(|open| row.yes_or_no(open) == Ok(false));
        if is_barred
            || access == Access::Closed
            || (access == Access::Unstated && is_no_road(text(self.facility)))
        {
            return Ok(Vec::new());
        }
        let [from, to] = self.ends.map(|end| {
            let (id, file) = (row.text(end), &nodes.file);
            let problem = || {
                format!(
                    "there is no node {} in {file}; add it, or remove the link",
                    quoted(id)
                )
            };
            nodes.ids.find(id).ok_or_else(|| row.error(problem()))
        });
        let (from, to) = (from?, to?);
        let ends = [&nodes.list[from], &nodes.list[to]];
        let length = match amount(row, self.length)? {
            Some(length) => length,
            None => Amount {
                value: lengths.measure(row, self.shapes, ends)?.ok_or_else(|| row.error(
                    "length is blank, and the nodes' coordinates cannot give it; add it, or state their crs in config.csv",
                ))?,
                unit: Some(Unit::KM),
            },
        };
        let (alpha, power) = (number(row, self.alpha)?, number(row, self.power)?);
        let link = RawLink {
            from,
            to,
            length,
            pace: Amount::default(),
            listed_speed: None,
            capacity: 0.0,
            alpha: alpha.unwrap_or(BPR_ALPHA),
            power: power.unwrap_or(BPR_POWER),
            toll: self
                .toll
                .and_then(|toll| row.try_number(toll))
                .unwrap_or(0.0),
            line: row.line(),
        };
        let is_connector = heading_key(text(self.facility)).contains("connector")
            || ends.iter().any(|end| !end.through);
        let sides = self.directions.of(row)?;
        let way = |&side: &usize| {
            let columns = &self.ways[side];
            let whole = number(row, columns.whole_capacity)?.filter(|&whole| whole > 0.0);
            let capacity = whole.or(number(row, columns.capacity)?).unwrap_or(0.0);
            Ok(Way {
                link: RawLink {
                    capacity,
                    ..if side == 0 { link } else { link.reversed() }
                },
                time: amount(row, columns.time)?,
                speed: speed(row, columns.speed)?
                    .filter(|speed| speed.value > 0.0)
                    .map(|speed| self.as_signed(row, speed)),
                lanes: number(row, columns.lanes)?,
                has_whole_capacity: whole.is_some(),
                has_curve: alpha.is_some() && power.is_some(),
                is_for_cars: is_connector
                    || (access == Access::Open && self.signed_speed.is_some()),
                is_two_way: sides.len() == 2,
                is_way_back: sides.len() == 2 && side == 1,
            })
        };
        sides.iter().map(way).collect()
    }

    /// The speed with the unit on its sign, unless it has been converted already.
    fn as_signed(&self, row: Row, speed: Amount) -> Amount {
        let signed = self.signed_speed.map_or("", |column| row.text(column));
        let first = signed
            .split(';')
            .next()
            .unwrap_or_default()
            .trim()
            .to_lowercase();
        match first
            .strip_suffix("mph")
            .and_then(|number| number.trim().parse::<f64>().ok())
        {
            Some(mph) if (mph - speed.value).abs() <= 0.5 => Amount {
                unit: Some(Unit::MPH),
                ..speed
            },
            _ => speed,
        }
    }
}

/// The number as written, since a flag may overrule the heading's unit.
fn amount(row: Row, column: Option<Column>) -> Result<Option<Amount>> {
    let Some(column) = column.filter(|&column| !is_missing(row.text(column))) else {
        return Ok(None);
    };
    match row.number_and_unit(column)? {
        (value, _) if value < 0.0 => Err(row.wrong(column, "it cannot be negative")),
        (value, unit) => Ok(Some(Amount { value, unit })),
    }
}

/// OpenStreetMap's limits may be words, which give no speed, or a list, whose first is taken.
fn speed(row: Row, column: Option<Column>) -> Result<Option<Amount>> {
    amount(row, column).or_else(|fault| {
        let text = column.map_or("", |column| row.text(column));
        let Some(start) = text.find(|c: char| c.is_ascii_digit()) else {
            return Ok(None);
        };
        let (first, _) = text[start..]
            .split_once([';', '|', '\'', ','])
            .ok_or(fault.clone())?;
        let (digits, unit) = first.split_at(first.find(char::is_alphabetic).unwrap_or(first.len()));
        let value = digits.trim().parse().map_err(|_| fault)?;
        Ok(Some(Amount {
            value,
            unit: Unit::named(unit, Dimension::Speed),
        }))
    })
}

fn number(row: Row, column: Option<Column>) -> Result<Option<f64>> {
    Ok(amount(row, column)?
        .map(|Amount { value, unit }| unit.map_or(value, |unit| unit.convert(value))))
}
