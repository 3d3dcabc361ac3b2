//! Finds the tables in a GMNS folder.

use std::path::{Path, PathBuf};

use crate::formats::container::Opened;
use crate::formats::folder::Folder;
use crate::formats::message::listed;
use crate::formats::{InputError, Result};

const ENDINGS: [&str; 10] = [
    "csv", "csv.gz", "csv.bz2", "csv.xz", "csv.zst", "csv.zip", "txt", "tsv", "xlsx", "omx",
];

pub struct GmnsFiles {
    pub(super) name: String,
    pub(super) nodes: PathBuf,
    pub(super) links: PathBuf,
    pub(super) config: Option<PathBuf>,
    pub(super) zones: Option<PathBuf>,
    pub(super) use_groups: Option<PathBuf>,
    pub(super) shapes: Option<PathBuf>,
    pub(super) demand: PathBuf,
}

impl GmnsFiles {
    /// The trips are in `demand`, or else in the folder's demand table or its only OMX file.
    pub fn find(folder: &Path, demand: Option<&Path>) -> Result<Self> {
        let error = |problem: &str| InputError::at(folder.display(), problem);
        if !folder.is_dir() {
            // What a file is may say more, as where it is one from OpenStreetMap.
            if folder.is_file() {
                Opened::at(folder)?;
            }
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
            zones: table(&["zone", "zones"]),
            use_groups: table(&["use_group", "use_groups"]),
            shapes: table(&["geometry"]),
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

    pub fn all(&self) -> Vec<&Path> {
        let optional = [&self.config, &self.zones, &self.use_groups, &self.shapes]
            .into_iter()
            .flatten();
        [&self.nodes, &self.links, &self.demand]
            .into_iter()
            .chain(optional)
            .map(PathBuf::as_path)
            .collect()
    }
}
