//! The `grid` key, which stands for the three tables of a square test city.

use super::file::GridFile;
use crate::formats::Result;
use crate::formats::message::grouped;
use crate::formats::yaml::Field;
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;
use crate::scenario::{Grid, Link, Trips, Zone, ZoneId};

/// A file has the grid or the tables. Periods, or a setting, may give a grid other demand.
pub fn check_alone(root: &Field) -> Result<()> {
    let mut tables = ["zones", "links", "demand"]
        .into_iter()
        .filter_map(|key| root.filled(key));
    let is_new_demand = |table: &Field| table.key == "demand" && table.is_argument();
    let Some((grid, table)) = root
        .filled("grid")
        .zip(tables.find(|table| !is_new_demand(table)))
    else {
        return Ok(());
    };
    let blamed = if grid.is_argument() { &grid } else { &table };
    Err(blamed.error(format!(
        "`grid` stands for zones, links and demand, but `{}` is given too; keep one of them",
        table.key
    )))
}

impl GridFile {
    /// Comes before anything else is asked of the grid, which was read from `field`.
    pub fn check_size(&self, field: &Field) -> Result<()> {
        if self.rows.saturating_mul(self.cols) <= MAX_ZONES_WITH_TRIPS as u64 {
            return Ok(());
        }
        let (rows, columns) = (field.required("rows", "")?, field.required("cols", "")?);
        let blamed = if rows.is_argument() { &rows } else { &columns };
        Err(blamed.error(format!(
            "a grid of {} by {} is over the limit of {} zones with trips",
            rows.text()?,
            columns.text()?,
            grouped(MAX_ZONES_WITH_TRIPS)
        )))
    }

    pub fn shape(&self) -> Grid {
        Grid {
            rows: self.rows as usize,
            columns: self.cols as usize,
        }
    }

    fn count(&self) -> usize {
        (self.rows * self.cols) as usize
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let count = self.count();
        (0..count).flat_map(move |a| (0..count).map(move |b| (a, b)))
    }

    pub fn zones(&self) -> Vec<Zone> {
        let Grid { rows, columns } = self.shape();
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
        let columns = self.shape().columns;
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

    pub fn trips(&self, field: &Field) -> Result<Vec<Trips>> {
        let per_hour = self.trips_per_zone / self.count() as f64;
        let trips = |(origin, destination)| Trips {
            origin: ZoneId::new(origin),
            destination: ZoneId::new(destination),
            per_hour,
        };
        let (mut all, pairs) = (Vec::new(), self.count().pow(2));
        all.try_reserve_exact(pairs).map_err(|_| {
            field.error(format!(
                "the grid's trips alone would need about {} MB of memory, which is more than this process may have; use a smaller grid",
                pairs * size_of::<Trips>() / 1_000_000
            ))
        })?;
        all.extend(self.pairs().map(trips));
        Ok(all)
    }
}
