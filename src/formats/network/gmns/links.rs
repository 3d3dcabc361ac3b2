//! `link.csv`.

use std::path::Path;

use super::nodes::Nodes;
use crate::formats::Result;
use crate::formats::message::{counted, grouped, listed, quoted};
use crate::formats::network::import::add_ways_back;
use crate::formats::network::{BPR_ALPHA, BPR_POWER, Network, RawLink, UnitChoice};
use crate::formats::scenario_file::{
    ALPHA_COLUMN, CAPACITY_COLUMN, FROM, LENGTH_COLUMN, POWER_COLUMN, SPEED_COLUMN, TIME_COLUMN, TO,
};
use crate::formats::table::{Column, Row, Table, Wanted, heading_key};
use crate::formats::units::median;

const DIRECTED: Wanted = Wanted::new("directed", &["oneway", "is_directed"]);
const DIRECTION_FLAG: Wanted = Wanted::new("dir_flag", &["direction"]);
const LANES: Wanted = Wanted::new("lanes", &["number_of_lanes", "num_lanes"]);
/// The capacity of all lanes together, which DTALite and Path4GMNS add.
const WHOLE_CAPACITY: Wanted = Wanted::new("vdf_cap", &["vdf_cap1", "link_capacity"]);
const USES: Wanted = Wanted::new("allowed_uses", &["allowed_use", "modes"]);
const TOLL: Wanted = Wanted::new("toll", &[]);
const NOT_CARS: &str =
    "walk w ped pedestrian foot bike b bicycle cycle bus transit rail railway tram ferry none";

const MOST_ROWS: usize = 500_000;

struct Columns {
    ends: [Column; 2],
    length: Column,
    time: Option<Column>,
    speed: Option<Column>,
    capacity: Option<Column>,
    whole_capacity: Option<Column>,
    lanes: Option<Column>,
    alpha: Option<Column>,
    power: Option<Column>,
    directed: Option<Column>,
    direction_flag: Option<Column>,
    uses: Option<Column>,
    toll: Option<Column>,
}

/// A link, before it is known whether the table's times or its speeds will serve.
struct Listed {
    link: RawLink,
    time: Option<f64>,
    speed: Option<f64>,
    is_two_way: bool,
    is_per_lane: bool,
    has_curve: bool,
}

/// Moves the nodes into the network.
pub fn read(path: &Path, nodes: &mut Nodes, config: UnitChoice) -> Result<Network> {
    let mut table = Table::open(path, None, &[&FROM, &TO, &LENGTH_COLUMN, &CAPACITY_COLUMN])?;
    let columns = Columns::find(&table)?;
    let (mut rows, mut closed) = (Vec::new(), 0);
    while let Some(row) = table.next_row()? {
        row.check_width()?;
        if rows.len() == MOST_ROWS {
            return Err(row.error(format!(
                "there are more links than the limit of {}",
                grouped(MOST_ROWS)
            )));
        } else if columns.is_closed_to_cars(row) {
            closed += 1;
        } else {
            rows.push(columns.listed(row, nodes)?);
        }
    }
    if rows.is_empty() {
        return Err(table.error("the table has no links that cars may use"));
    }
    let count = |is: fn(&Listed) -> bool| rows.iter().filter(|row| is(row)).count();
    for (count, remark) in [
        (closed, "closed to cars: left out".to_owned()),
        (
            count(|row| row.is_per_lane),
            "with several lanes: capacity is per lane in GMNS, so it was multiplied by them".into(),
        ),
        (
            count(|row| !row.has_curve),
            format!("without VDF_alpha or VDF_beta: {BPR_ALPHA} and {BPR_POWER} stand in"),
        ),
    ] {
        if count > 0 {
            table.note(format!("{} {remark}", counted(count, "link")));
        }
    }
    let has_speeds = settle_paces(&mut rows, &mut table)?;
    let unit = |column: Option<Column>| column.and_then(|column| column.unit);
    let mut network = Network {
        file: table.name().to_owned(),
        nodes: std::mem::take(&mut nodes.list),
        links: rows.iter().map(|row| row.link).collect(),
        has_speeds,
        stated: UnitChoice {
            length: columns.length.unit.or(config.length),
            time: unit(columns.time),
            speed: unit(columns.speed).or(config.speed),
        },
        notes: [std::mem::take(&mut nodes.notes), table.take_notes()].concat(),
    };
    let two_way: Vec<_> = rows
        .iter()
        .filter(|row| row.is_two_way)
        .map(|row| row.link)
        .collect();
    add_ways_back(&mut network, &two_way);
    Ok(network)
}

/// Fills in each link's time if all have one, or else its speed. Returns whether they are speeds.
fn settle_paces(rows: &mut [Listed], table: &mut Table) -> Result<bool> {
    if rows.iter().all(|row| row.time.is_some()) && rows.iter().any(|row| row.time > Some(0.0)) {
        rows.iter_mut()
            .for_each(|row| row.link.pace = row.time.unwrap_or_default());
        return Ok(false);
    }
    let untimed = rows
        .iter()
        .filter(|row| row.speed.is_none() && row.time.is_none());
    let typical = median(rows.iter().filter_map(|row| row.speed)).ok_or_else(|| {
        let lines = listed(untimed.map(|row| row.link.line));
        table.error(format!(
            "links need a free_speed above zero or a free-flow time; see line {lines}"
        ))
    })?;
    let lacking: Vec<_> = rows
        .iter()
        .filter(|row| row.speed.is_none())
        .map(|row| row.link.line)
        .collect();
    if !lacking.is_empty() {
        let (count, lines) = (counted(lacking.len(), "link"), listed(&lacking));
        table.note(format!("WARNING: {count} with zero or missing free_speed got the typical {typical} (line {lines})"));
    }
    rows.iter_mut()
        .for_each(|row| row.link.pace = row.speed.unwrap_or(typical));
    Ok(true)
}

impl Columns {
    fn find(table: &Table) -> Result<Self> {
        let ends = [table.require(&FROM)?, table.require(&TO)?];
        let (time, speed) = (table.find(&TIME_COLUMN)?, table.find(&SPEED_COLUMN)?);
        if time.is_none() && speed.is_none() {
            return Err(table.lacks(&Wanted::new("free_speed", &[])));
        }
        Ok(Self {
            ends,
            length: table
                .find(&LENGTH_COLUMN)?
                .ok_or_else(|| table.lacks(&Wanted::new("length", &[])))?,
            time,
            speed,
            capacity: table.find(&CAPACITY_COLUMN)?,
            whole_capacity: table.find(&WHOLE_CAPACITY)?,
            lanes: table.find(&LANES)?,
            alpha: table
                .find(&ALPHA_COLUMN)?
                .filter(|alpha| alpha.index != ends[1].index),
            power: table.find(&POWER_COLUMN)?,
            directed: table.find(&DIRECTED)?,
            direction_flag: table.find(&DIRECTION_FLAG)?,
            uses: table.find(&USES)?,
            toll: table.find(&TOLL)?,
        })
    }

    fn is_closed_to_cars(&self, row: Row) -> bool {
        let is_not_a_car = |name: &str| NOT_CARS.split(' ').any(|other| other == heading_key(name));
        (row.filled(self.uses))
            .is_some_and(|uses| row.text(uses).split([',', ';', '|']).all(is_not_a_car))
    }

    fn listed(&self, row: Row, nodes: &Nodes) -> Result<Listed> {
        let [from, to] = self.ends.map(|end| {
            let problem = || {
                format!(
                    "there is no node {} in {}; add it, or remove the link",
                    quoted(row.text(end)),
                    nodes.file
                )
            };
            nodes
                .ids
                .find(row.text(end))
                .ok_or_else(|| row.error(problem()))
        });
        let optional = |column| {
            row.filled(column)
                .map(|column| amount(row, column))
                .transpose()
        };
        let above_zero = |column| optional(column).map(|value| value.filter(|&value| value > 0.0));
        let (alpha, power) = (optional(self.alpha)?, optional(self.power)?);
        let (whole, lanes) = (
            above_zero(self.whole_capacity)?,
            above_zero(self.lanes)?.unwrap_or(1.0),
        );
        let per_lane = optional(self.capacity)?.unwrap_or(0.0);
        Ok(Listed {
            link: RawLink {
                from: from?,
                to: to?,
                length: amount(row, self.length)?,
                pace: 0.0,
                capacity: whole.unwrap_or(per_lane * lanes),
                alpha: alpha.unwrap_or(BPR_ALPHA),
                power: power.unwrap_or(BPR_POWER),
                toll: self
                    .toll
                    .and_then(|toll| row.try_number(toll))
                    .unwrap_or(0.0),
                line: row.line(),
            },
            time: optional(self.time)?,
            speed: above_zero(self.speed)?,
            is_two_way: match (row.filled(self.directed), row.filled(self.direction_flag)) {
                (Some(directed), _) => !row.yes_or_no(directed)?,
                (None, Some(flag)) => row.try_number(flag) == Some(0.0),
                (None, None) => false,
            },
            is_per_lane: whole.is_none() && lanes > 1.0,
            has_curve: alpha.is_some() && power.is_some(),
        })
    }
}

/// The number in the heading's own unit, since a flag may overrule the heading.
fn amount(row: Row, column: Column) -> Result<f64> {
    match row.number(Column::at(column.index))? {
        value if value < 0.0 => Err(row.wrong(column, "it cannot be negative")),
        value => Ok(value),
    }
}
