//! Reads the tables of a scenario into a city and its periods.

use std::path::PathBuf;
use std::sync::Arc;

use super::classes::{self, ShareColumns};
use super::demand::TripCollector;
use super::file::{GridFile, ScenarioFile};
use super::market_keys::cruises;
use super::table_files::TableFiles;
use super::{link_headings, links, map, own_links, routes, zone_figures, zones};
use crate::formats::folder::Folder;
use crate::formats::table::{self, Table};
use crate::formats::yaml::Field;
use crate::formats::{InputError, Result};
use crate::scenario::{City, Demand, Period, Periods, Zone};

const HOW_TO_GIVE: &str =
    "a file name or a list of rows; or give `grid` in place of all three tables";

#[derive(Clone, Debug)]
pub struct Tables {
    pub city: Arc<City>,
    pub periods: Periods,
    pub share_columns: ShareColumns,
    pub notes: Vec<String>,
    pub assumptions: Vec<String>,
    pub files: Vec<PathBuf>,
}

pub fn read(
    file: &ScenarioFile,
    root: &Field,
    written: &Field,
    folder: &Folder,
    format: u32,
) -> Result<Tables> {
    let mut reader = Reader {
        file,
        root,
        files: TableFiles {
            folder,
            opened: Vec::new(),
        },
        share_columns: Vec::new(),
        notes: Vec::new(),
        assumptions: Vec::new(),
    };
    let (mut city, mut periods) = match file.grid.as_ref().zip(root.filled("grid")) {
        Some((grid, field)) => reader.grid(grid, &field)?,
        None => reader.three_tables(format, written)?,
    };
    let Reader {
        mut files,
        share_columns,
        mut notes,
        mut assumptions,
        ..
    } = reader;
    if let Some(field) = root.filled("map") {
        city.raster = Some(map::read(files.open(&field)?.0, &city, &mut notes)?);
    } else if city.zones().iter().all(|zone| zone.position.is_none()) {
        assumptions
            .push("there is no map and no x and y, so the map is laid out from the links".into());
    }
    if let Some(field) = file.constants.as_ref().and(root.filled("constants")) {
        let table = files.table(&field, &zone_figures::CONSTANT_COLUMNS)?;
        notes.extend(zone_figures::read_constants(
            table,
            &city,
            &mut periods,
            cruises(root.node),
        )?);
    }
    if let Some(field) = root.filled("observed").and_then(|it| it.filled("pickups")) {
        let table = files.table(&field, &zone_figures::PICKUP_COLUMNS)?;
        notes.extend(zone_figures::read_pickups(table, &city, &mut periods)?);
    }
    Ok(Tables {
        city: Arc::new(city),
        periods,
        share_columns,
        notes,
        assumptions,
        files: files.opened,
    })
}

struct Reader<'a> {
    file: &'a ScenarioFile,
    root: &'a Field<'a>,
    files: TableFiles<'a>,
    share_columns: ShareColumns,
    notes: Vec<String>,
    assumptions: Vec<String>,
}

impl Reader<'_> {
    fn grid(&mut self, grid: &GridFile, field: &Field) -> Result<(City, Periods)> {
        grid.check_size(field)?;
        let zones = grid.zones();
        let periods = match self.file.demand.is_none() && self.file.periods.is_empty() {
            true => Periods::steady(Demand::new(zones.len(), grid.trips(field)?)),
            false => self.periods(&zones)?.0,
        };
        let mut city = City::new(zones, grid.links(), periods.mean_demand());
        city.grid = Some(grid.shape());
        Ok((city, periods))
    }

    /// `written` is the file before any setting, which may have taken a column out of use.
    fn three_tables(&mut self, format: u32, written: &Field) -> Result<(City, Periods)> {
        let [zones, links] = ["zones", "links"].map(|key| self.root.required(key, HOW_TO_GIVE));
        let (zones, links) = (zones?, links?);
        let shares = [self.root, written].map(classes::headings).concat();
        let headings = Vec::from_iter(shares.iter().filter_map(|share| share.node.as_text()));
        let mut zone_table = self.files.table_with(&zones, &zones::COLUMNS, &headings)?;
        let zones;
        (zones, self.share_columns) = zones::read(&mut zone_table, format, &shares)?;
        self.notes.extend(zone_table.take_notes());
        let mut link_table = self.files.table(&links, &link_headings::COLUMNS)?;
        let mut links = links::read(&mut link_table, &zones, &mut self.assumptions)?;
        let (periods, has_trips) = self.periods(&zones)?;
        zones::check_areas(&zones, &has_trips).map_err(|problem| zone_table.error(problem))?;
        let derived = own_links::add_own_links(&mut links, &zones, &has_trips);
        if let Some(note) = derived.map_err(|problem| link_table.error(problem))? {
            link_table.note(note);
        }
        let city = City::new(zones, links, periods.mean_demand());
        let mend = "links are one-way, so list a two-way road twice";
        let routed = routes::check_routes(&city, periods.mean_demand(), mend);
        for note in routed.map_err(|problem| link_table.error(problem))? {
            link_table.note(note);
        }
        self.notes.extend(link_table.take_notes());
        Ok((city, periods))
    }

    /// The periods with their demand, and for each zone whether a trip of any starts or ends in it.
    fn periods(&mut self, zones: &[Zone]) -> Result<(Periods, Vec<bool>)> {
        let mut trips = TripCollector::new(zones);
        let Some(list) = self.root.filled("periods") else {
            let demand = self.demand(&self.root.required("demand", HOW_TO_GIVE)?, &mut trips)?;
            return Ok((Periods::steady(demand), trips.has_trips));
        };
        let mut periods = Vec::new();
        for (period, field) in self.file.periods.iter().zip(list.items()) {
            let demand = self.demand(&field.required("demand", "")?, &mut trips)?;
            periods.push(Period::new(period.name.to_string(), period.hours, demand));
        }
        Ok((Periods::new(periods), trips.has_trips))
    }

    fn demand(&mut self, field: &Field, trips: &mut TripCollector) -> Result<Demand> {
        let sink =
            &mut |origin: &str, destination: &str, count| trips.add(origin, destination, count);
        let (name, notes) = if field.node.as_text().is_some() {
            let (input, part) = self.files.open(field)?;
            (input.name.clone(), table::trips_in_file(input, part, sink)?)
        } else {
            let known = [&table::ORIGIN, &table::DESTINATION, &table::TRIPS];
            (
                field.place(),
                table::trips_in_table(Table::in_place(field, &known, &[])?, sink)?,
            )
        };
        self.notes.extend(notes);
        trips
            .take()
            .map_err(|problem| InputError::at(name, problem))
    }
}
