//! The `grid` key, which stands for the three tables of a square test city.

use super::quantity::{CAPACITY, LENGTH, TIME, TRIPS_PER_ZONE};
use crate::formats::Result;
use crate::formats::message::grouped;
use crate::formats::yaml::{Field, Mapping};
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;
use crate::scenario::{Grid, Link, Trips, Zone, ZoneId};

const KEYS: [&str; 6] = [
    "rows",
    "cols",
    "length_km",
    "time_h",
    "capacity",
    "trips_per_zone",
];

pub struct Plan {
    pub shape: Grid,
    length_km: f64,
    time_h: f64,
    capacity: f64,
    trips_per_zone: f64,
}

impl Plan {
    pub fn read(field: &Field) -> Result<Self> {
        let grid = field.mapping(&KEYS)?;
        let (rows, columns) = (side(&grid, "rows")?, side(&grid, "cols")?);
        if rows.1 * columns.1 > MAX_ZONES_WITH_TRIPS as f64 {
            let blamed = if rows.0.is_argument() {
                &rows.0
            } else {
                &columns.0
            };
            return Err(blamed.error(format!(
                "a grid of {} by {} is over the limit of {} zones with trips",
                rows.0.text()?,
                columns.0.text()?,
                grouped(MAX_ZONES_WITH_TRIPS)
            )));
        }
        let [length_km, time_h, capacity, trips_per_zone] =
            [LENGTH, TIME, CAPACITY, TRIPS_PER_ZONE].map(|each| each.read(&grid, &mut Vec::new()));
        Ok(Self {
            shape: Grid {
                rows: rows.1 as usize,
                columns: columns.1 as usize,
            },
            length_km: length_km?,
            time_h: time_h?,
            capacity: capacity?,
            trips_per_zone: trips_per_zone?,
        })
    }

    fn count(&self) -> usize {
        self.shape.rows * self.shape.columns
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let count = self.count();
        (0..count).flat_map(move |a| (0..count).map(move |b| (a, b)))
    }

    pub fn zones(&self) -> Vec<Zone> {
        let Grid { rows, columns } = self.shape;
        let zone = |index: usize| Zone {
            id: (index + 1).to_string(),
            name: String::new(),
            area_km2: 1.0,
            position: Some((
                (index % columns) as f64,
                (rows - 1 - index / columns) as f64,
            )),
            through: true,
            group: String::new(),
            street_km2: None,
        };
        (0..self.count()).map(zone).collect()
    }

    pub fn links(&self) -> Vec<Link> {
        let columns = self.shape.columns;
        let steps = |a: usize, b: usize| {
            (a / columns).abs_diff(b / columns) + (a % columns).abs_diff(b % columns)
        };
        let link = |(from, to)| Link {
            from: ZoneId::new(from),
            to: ZoneId::new(to),
            length_km: self.length_km,
            time_h: self.time_h,
            capacity: self.capacity,
            alpha: Link::DEFAULT_ALPHA,
            power: Link::DEFAULT_POWER,
        };
        (self
            .pairs()
            .filter(|&(a, b)| a.abs_diff(b) <= columns && steps(a, b) <= 1))
        .map(link)
        .collect()
    }

    pub fn demand(&self) -> Vec<Trips> {
        let per_hour = self.trips_per_zone / self.count() as f64;
        let trips = |(origin, destination)| Trips {
            origin: ZoneId::new(origin),
            destination: ZoneId::new(destination),
            per_hour,
        };
        self.pairs().map(trips).collect()
    }
}

fn side<'a>(grid: &Mapping<'a>, key: &str) -> Result<(Field<'a>, f64)> {
    let field = grid.required(key, "a number of zones")?;
    match field.number()? {
        count if count >= 1.0 && count.fract() == 0.0 => Ok((field, count)),
        _ => Err(field.wrong("it must be a whole number, 1 or more")),
    }
}
