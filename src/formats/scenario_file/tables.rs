//! Reads the tables of a scenario into a city.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::demand::Demand;
use super::zones::Zones;
use super::{grid, links, map, routes, zones};
use crate::formats::folder::{Folder, Input};
use crate::formats::message::quoted;
use crate::formats::table::{self, Content, Table, Wanted};
use crate::formats::yaml::{Field, Mapping};
use crate::formats::{InputError, Result};
use crate::scenario::{self, City, Periods, Trips};

#[derive(Clone, Debug)]
pub struct Tables {
    pub city: Arc<City>,
    pub periods: Periods,
    pub notes: Vec<String>,
    pub assumptions: Vec<String>,
    pub files: Vec<PathBuf>,
}

pub fn read(file: &Mapping, folder: &Folder) -> Result<Tables> {
    let mut reader = Reader {
        file,
        folder,
        notes: Vec::new(),
        assumptions: Vec::new(),
        files: Vec::new(),
    };
    let (mut city, demand) = match file.filled("grid") {
        Some(field) => reader.grid(&field)?,
        None => reader.three_tables()?,
    };
    if let Some(field) = file.filled("map") {
        city.raster = Some(map::read(reader.open(&field)?.0, &city, &mut reader.notes)?);
    } else if city.zones().iter().all(|zone| zone.position.is_none()) {
        let assumption = "there is no map and no x and y, so the map is laid out from the links";
        reader.assumptions.push(assumption.into());
    }
    Ok(Tables {
        city: Arc::new(city),
        periods: Periods::steady(demand),
        notes: reader.notes,
        assumptions: reader.assumptions,
        files: reader.files,
    })
}

struct Reader<'a> {
    file: &'a Mapping<'a>,
    folder: &'a Folder,
    notes: Vec<String>,
    assumptions: Vec<String>,
    files: Vec<PathBuf>,
}

impl Reader<'_> {
    /// A setting may give a grid another demand table; a file has the grid or the tables.
    fn grid(&mut self, field: &Field) -> Result<(City, scenario::Demand)> {
        let tables = ["zones", "links", "demand"].map(|key| self.file.filled(key));
        let is_new_demand = |table: &Field| table.key == "demand" && table.is_argument();
        if let Some(table) = tables.iter().flatten().find(|table| !is_new_demand(table)) {
            let blamed = if field.is_argument() { field } else { table };
            let problem = format!(
                "`grid` stands for zones, links and demand, but `{}` is given too; keep one of them",
                table.key
            );
            return Err(blamed.error(problem));
        }
        let plan = grid::Plan::read(field)?;
        let zones = Zones::new(plan.zones());
        let demand = match &tables[2] {
            Some(table) => self.demand(table, &zones)?.0,
            None => plan.demand(),
        };
        let demand = scenario::Demand::new(zones.list.len(), demand);
        let mut city = City::new(zones.list, plan.links(), &demand);
        city.grid = Some(plan.shape);
        Ok((city, demand))
    }

    fn three_tables(&mut self) -> Result<(City, scenario::Demand)> {
        let about = "a file name or a list of rows; or give `grid` in place of all three tables";
        let [zones, links, demand] =
            ["zones", "links", "demand"].map(|key| self.file.required(key, about));
        let (zones, links, demand) = (zones?, links?, demand?);
        let mut zone_table = self.table(&zones, &zones::COLUMNS)?;
        let zones = zones::read(&mut zone_table)?;
        self.notes.extend(zone_table.take_notes());
        let mut link_table = self.table(&links, &super::link_headings::COLUMNS)?;
        let mut links = links::read(&mut link_table, &zones, &mut self.assumptions)?;
        let (demand, has_trips) = self.demand(&demand, &zones)?;
        zones
            .check_areas(&has_trips)
            .map_err(|problem| zone_table.error(problem))?;
        let derived = super::add_own_links(&mut links, &zones.list, &has_trips);
        if let Some(note) = derived.map_err(|problem| link_table.error(problem))? {
            link_table.note(note);
        }
        let demand = scenario::Demand::new(zones.list.len(), demand);
        let city = City::new(zones.list, links, &demand);
        let mend = "links are one-way, so list a two-way road twice";
        for note in routes::check_routes(&city, &demand, mend)
            .map_err(|problem| link_table.error(problem))?
        {
            link_table.note(note);
        }
        self.notes.extend(link_table.take_notes());
        Ok((city, demand))
    }

    fn demand(&mut self, field: &Field, zones: &Zones) -> Result<(Vec<Trips>, Vec<bool>)> {
        let mut demand = Demand::new(zones);
        let sink =
            &mut |origin: &str, destination: &str, trips| demand.add(origin, destination, trips);
        let (name, notes) = if field.node.as_text().is_some() {
            let (input, part) = self.open(field)?;
            (input.name.clone(), table::trips_in_file(input, part, sink)?)
        } else {
            let known = [&table::ORIGIN, &table::DESTINATION, &table::TRIPS];
            (
                field.place(),
                table::trips_in_table(Table::in_place(field, &known)?, sink)?,
            )
        };
        self.notes.extend(notes);
        demand
            .finish()
            .map_err(|problem| InputError::at(name, problem))
    }

    fn table(&mut self, field: &Field, columns: &[&Wanted]) -> Result<Table> {
        if field.node.as_text().is_none() {
            return Table::in_place(field, columns);
        }
        let (input, sheet) = self.open(field)?;
        Table::of_content(Content::of(input)?, sheet, columns)
    }

    /// Opens `FILE` or `FILE#PART`, where the part is a sheet or a matrix.
    fn open<'a>(&mut self, field: &Field<'a>) -> Result<(Input, Option<&'a str>)> {
        let text = field.text()?;
        if text.is_empty() {
            return Err(field.wrong("it must be a file name, or a list of rows"));
        }
        let find = |name: &str| match self.folder.open(name) {
            Err(_) if field.is_argument() && Path::new(name).exists() => {
                Ok(Input::open(Path::new(name)))
            }
            found => found,
        };
        let (found, part) = match (find(text), text.rsplit_once('#')) {
            (Err(_), Some((name, part))) => (find(name), Some(part)),
            (found, _) => (found, None),
        };
        let input = found.map_err(|mend| {
            let place = if field.is_argument() {
                "here or beside the scenario"
            } else {
                "beside the scenario"
            };
            field.error(format!("there is no file {} {place}; {mend}", quoted(text)))
        })?;
        let input = input?;
        self.files
            .extend(Some(PathBuf::from(&input.name)).filter(|path| path.is_file()));
        Ok((input, part))
    }
}
