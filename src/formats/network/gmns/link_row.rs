//! The columns of `link.csv`, and what one of its rows says.

use super::lengths::{Lengths, SHAPE, SHAPE_ID};
use super::nodes::Nodes;
use super::uses::{Access, Uses, is_no_road};
use crate::formats::message::quoted;
use crate::formats::network::raw::{Amount, BPR_ALPHA, BPR_POWER, RawLink, UnitChoice};
use crate::formats::scenario_file::{
    ALPHA_COLUMN, CAPACITY_COLUMN, FROM, LENGTH_COLUMN, POWER_COLUMN, SPEED_COLUMN, TIME_COLUMN, TO,
};
use crate::formats::table::{Column, Row, Table, Wanted, heading_key, is_missing};
use crate::formats::{Result, Unit};

const DIRECTED: Wanted = Wanted::new("directed", &["is_directed"]);
/// Which way traffic runs: 1 as listed, -1 against it, 0 both ways.
const DIRECTION: Wanted = Wanted::new("direction", &["dir", "oneway"]);
/// In GMNS this says which way the shape was drawn, so -1 turns no link round.
const SHAPE_DIRECTION: Wanted = Wanted::new("dir_flag", &[]);
const LANES: Wanted = Wanted::new("lanes", &["number_of_lanes", "num_lanes"]);
/// The capacity of all lanes together, which DTALite and Path4GMNS add.
const WHOLE_CAPACITY: Wanted =
    Wanted::new("vdf_cap", &["vdf_cap1", "link_capacity", "total_capacity"]);
/// osm2gmns keeps the speed limit as it is signed here, and its bare number in `free_speed`.
const SIGNED_SPEED: Wanted = Wanted::new("free_speed_raw", &[]);
const USES: Wanted = Wanted::new("allowed_uses", &["allowed_use", "allowed_us", "modes"]);
const FACILITY: Wanted = Wanted::new("facility_type", &["link_type_name", "highway", "link_type"]);
const TOLL: Wanted = Wanted::new("toll", &[]);

pub struct Columns {
    ends: [Column; 2],
    length: Option<Column>,
    shapes: [Option<Column>; 2],
    /// For the way as listed, and for the way back.
    ways: [WayColumns; 2],
    pub signed_speed: Option<Column>,
    alpha: Option<Column>,
    power: Option<Column>,
    directed: Option<Column>,
    direction: Option<Column>,
    shape_direction: Option<Column>,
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

impl Columns {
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
            directed: table.find(&DIRECTED)?,
            direction: table.find(&DIRECTION)?,
            shape_direction: table.find(&SHAPE_DIRECTION)?,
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
        if access == Access::Closed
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
        let sides = self.sides(row)?;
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
                speed: amount(row, columns.speed)?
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

    /// 0 for the way as listed, and 1 for the way back.
    fn sides(&self, row: Row) -> Result<&'static [usize]> {
        let number = |column| row.try_number(column?);
        let is_directed = match (row.filled(self.directed), row.filled(self.direction)) {
            _ if number(self.direction) == Some(-1.0) => return Ok(&[1]),
            (Some(directed), _) => row.yes_or_no(directed)?,
            // A direction may also be a point of the compass.
            (None, Some(direction)) => row.yes_or_no(direction).unwrap_or(true),
            (None, None) => number(self.shape_direction) != Some(0.0),
        };
        Ok(if is_directed { &[0] } else { &[0, 1] })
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

fn number(row: Row, column: Option<Column>) -> Result<Option<f64>> {
    Ok(amount(row, column)?
        .map(|Amount { value, unit }| unit.map_or(value, |unit| unit.convert(value))))
}
