//! A folder of tables in the General Modeling Network Specification.

mod links;
mod nodes;

use std::path::{Path, PathBuf};

use super::collect::Collector;
use super::{ImportOptions, Imported, UnitChoice, import};
use crate::formats::folder::Folder;
use crate::formats::message::listed;
use crate::formats::table::{Table, Wanted, read_trips};
use crate::formats::{Dimension, InputError, Result, Unit};

const LENGTH_UNIT: Wanted = Wanted::new("long_length", &["length_unit", "long_length_unit"]);
const SPEED_UNIT: Wanted = Wanted::new("speed", &["speed_unit"]);
const ENDINGS: [&str; 6] = ["csv", "csv.gz", "txt", "tsv", "xlsx", "omx"];

/// The tables of a GMNS folder.
pub struct GmnsFiles {
    name: String,
    nodes: PathBuf,
    links: PathBuf,
    config: Option<PathBuf>,
    pub demand: PathBuf,
}

impl GmnsFiles {
    /// The trips are in `demand`, or else in the folder's demand table or its only OMX file.
    pub fn find(folder: &Path, demand: Option<&Path>) -> Result<Self> {
        let error = |problem: &str| InputError::at(folder.display(), problem);
        if !folder.is_dir() {
            return Err(error(
                "this is not a folder; name the one that holds node.csv and link.csv",
            ));
        }
        let names = Folder::Disk(folder.to_owned()).file_names();
        let table = |stems: &[&str]| {
            let mut wanted = stems
                .iter()
                .flat_map(|stem| ENDINGS.map(|ending| format!("{stem}.{ending}")));
            let name = wanted
                .find_map(|wanted| names.iter().find(|name| name.eq_ignore_ascii_case(&wanted)));
            name.map(|name| folder.join(name))
        };
        let matrices: Vec<_> = names
            .iter()
            .filter(|name| name.to_lowercase().ends_with(".omx"))
            .collect();
        let demand = (demand
            .map(Path::to_owned)
            .or_else(|| table(&["demand", "trips", "od"])))
        .or_else(|| (matrices.len() == 1).then(|| folder.join(matrices[0])));
        let absolute = folder.canonicalize().unwrap_or_default();
        Ok(Self {
            name: absolute
                .file_name()
                .unwrap_or_default()
                .display()
                .to_string(),
            nodes: table(&["node", "nodes"])
                .ok_or_else(|| error("there is no node.csv in this folder"))?,
            links: table(&["link", "links"])
                .ok_or_else(|| error("there is no link.csv in this folder"))?,
            config: table(&["config"]),
            demand: demand.ok_or_else(|| match matrices.len() {
                0 => error(
                    "there is no demand.csv in this folder; give the trips with --demand FILE",
                ),
                _ => error(&format!(
                    "choose one of {} with --demand FILE",
                    listed(&matrices)
                )),
            })?,
        })
    }

    pub fn all(&self) -> [&Path; 3] {
        [&self.nodes, &self.links, &self.demand]
    }
}

pub fn import_gmns(files: &GmnsFiles, options: &ImportOptions) -> Result<Imported> {
    let mut nodes = nodes::read(&files.nodes)?;
    let stated = match &files.config {
        Some(path) => stated_units(path, options.units)?,
        None => UnitChoice::default(),
    };
    let mut network = links::read(&files.links, &mut nodes, stated)?;
    let zones = nodes.choose_zone_nodes(&network);
    let mut trips = Collector::new(&files.demand, &nodes.file, |id| zones.node_of(id));
    let sink = &mut |origin: &str, destination: &str, count| trips.add(origin, destination, count);
    network
        .notes
        .extend(read_trips(&files.demand, options.matrix.as_deref(), sink)?);
    let mut trips = trips.finish(&mut network.notes)?;
    nodes.name_and_keep(&zones, &mut network, &mut trips);
    let mut imported = import::scenario(network, &trips, options)?;
    imported.draft.scenario.about = format!(
        "Imported from the GMNS network {}. Its taxi market is assumed.",
        files.name
    );
    Ok(imported)
}

/// The units in `config.csv`. One that a flag replaces is not looked at.
fn stated_units(path: &Path, flags: UnitChoice) -> Result<UnitChoice> {
    let mut table = Table::open(path, None, &[&LENGTH_UNIT, &SPEED_UNIT])?;
    let (length, speed) = (table.find(&LENGTH_UNIT)?, table.find(&SPEED_UNIT)?);
    let Some(row) = table.next_row()? else {
        return Ok(UnitChoice::default());
    };
    let unit = |column, dimension, flag: &str| {
        let named = |column| {
            let mend = format!("that is no unit known here, so give {flag}");
            Unit::named(row.text(column), dimension).ok_or_else(|| row.wrong(column, mend))
        };
        row.filled(column).map(named).transpose()
    };
    Ok(UnitChoice {
        length: unit(
            length.filter(|_| flags.length.is_none()),
            Dimension::Length,
            "--length-unit",
        )?,
        speed: unit(
            speed.filter(|_| flags.speed.is_none()),
            Dimension::Speed,
            "--speed-unit",
        )?,
        time: None,
    })
}
