//! Finds the boundaries in a file, a folder or a zip archive, and hands them to their reader.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use super::encoding::TextEncoding;
#[cfg(feature = "geopackage")]
use super::geopackage::read as read_geopackage;
use super::layer::{Layer, choose_layer};
use super::shapefile::{self, ShapefileParts};
use super::{esri_json, geojson, kml, topojson, wkt_table};
use crate::equilibrium::check_room;
use crate::formats::container::{Archive, Content, Kind, Opened, is_hidden};
use crate::formats::folder::Input;
use crate::formats::message::grouped;
use crate::formats::warning;
use crate::formats::{InputError, Result, decode};

/// Boundaries are held in memory whole.
const MAX_MEGABYTES: usize = 256;
const MOST_VALUES: usize = 30_000_000;
/// What a parsed number, list or tag may take, with the room that a growing list keeps spare.
const BYTES_A_VALUE: usize = 160;
const SHAPEFILE_ENDINGS: &str = "shp dbf shx prj cpg";
/// What to look for in a folder or an archive, the likelier first.
const LAYER_ENDINGS: [&str; 6] = [
    "shp",
    "gpkg",
    "geojson topojson",
    "kml kmz",
    "json",
    "csv tsv",
];

/// The files among which a layer and its other parts lie.
enum Files {
    Folder(PathBuf),
    Archive(Archive),
}

struct Request<'a> {
    /// As the user gave it, for messages.
    path: &'a Path,
    layer: Option<&'a str>,
    encoding: Option<TextEncoding>,
}

impl Layer {
    /// `path` may end in `#LAYER`. `encoding` overrides what a shapefile says of its text.
    pub fn read(path: &Path, encoding: Option<TextEncoding>) -> Result<Self> {
        let split = path.to_str().and_then(|path| path.rsplit_once('#'));
        let (path, layer) = match split.filter(|_| !path.exists()) {
            Some((file, layer)) => (Path::new(file), Some(layer)),
            None => (path, None),
        };
        let request = Request {
            path,
            layer,
            encoding,
        };
        request
            .read()?
            .checked()
            .map_err(|problem| request.error(problem))
    }
}

impl Request<'_> {
    fn error(&self, problem: impl std::fmt::Display) -> InputError {
        InputError::at(self.path.display(), problem)
    }

    fn read(&self) -> Result<Layer> {
        if let Err(cause) = self.path.metadata() {
            return Err(self.error(format!("cannot be opened: {cause}")));
        }
        if self.path.is_dir() {
            return self.read_among(Files::Folder(self.path.to_owned()));
        }
        let content = match Opened::at(self.path)? {
            Opened::Archive(archive) => return self.read_among(Files::Archive(archive)),
            Opened::File(content) => content,
        };
        let mut files = Files::Folder(self.path.parent().unwrap_or(self.path).to_owned());
        let name = Path::new(self.path.file_name().unwrap_or_default());
        self.read_one(content, &mut files, name, self.layer)
    }

    fn read_among(&self, mut files: Files) -> Result<Layer> {
        let names = files.names();
        let with = |endings| Vec::from_iter(names.iter().filter(|name| has_ending(name, endings)));
        let found = LAYER_ENDINGS
            .into_iter()
            .map(with)
            .find(|found| !found.is_empty());
        let found = found.ok_or_else(|| {
            self.error("it holds no shapefile (.shp) or other file of boundaries")
        })?;
        let stems: Vec<_> = found
            .iter()
            .map(|name| name.with_extension("").display().to_string())
            .collect();
        let short: Vec<_> = stems
            .iter()
            .map(|stem| stem.rsplit('/').next().unwrap_or(stem))
            .collect();
        let is_unique = |name: &&str| short.iter().filter(|other| *other == name).count() == 1;
        let labels = match short.iter().all(is_unique) {
            true => short.clone(),
            false => stems.iter().map(String::as_str).collect(),
        };
        let mut read = |name: &Path, layer| {
            let input = Input {
                name: self.path.join(name).display().to_string(),
                reader: Box::new(Cursor::new(files.read(name)?)),
            };
            self.read_one(Content::of(input, None)?, &mut files, name, layer)
        };
        if let [only] = found[..] {
            return read(only, self.layer);
        }
        // Beside its zones an archive may hold points or lines, and a KMZ file a page of links.
        if self.layer.is_none() {
            let layers = found.iter().map(|name| read(name, None));
            let mut areas = layers.filter(|layer| match layer {
                Ok(layer) => layer
                    .records
                    .iter()
                    .any(|record| !record.outline.0.is_empty()),
                Err(error) => !error.to_string().ends_with(kml::ONLY_LINKS),
            });
            if let (Some(only), None) = (areas.next(), areas.next()) {
                return only;
            }
        }
        read(
            found[choose_layer(&labels, self.layer).map_err(|problem| self.error(problem))?],
            None,
        )
    }

    fn read_one(
        &self,
        content: Content,
        files: &mut Files,
        name: &Path,
        layer: Option<&str>,
    ) -> Result<Layer> {
        let kind = if has_ending(name, SHAPEFILE_ENDINGS) {
            Kind::Shapefile
        } else {
            content.kind
        };
        let whole = |content: Content| content.input.read(MAX_MEGABYTES);
        let read = match kind {
            Kind::Shapefile => shapefile::read(&self.shapefile_parts(files, name)?, self.encoding),
            Kind::Json => read_json(&decode(&self.parsable(whole(content)?, b",[{")?), layer),
            Kind::Xml => kml::read(
                &kml::text_of(&self.parsable(whole(content)?, b"<=")?),
                layer,
            ),
            Kind::GeoPackage => read_geopackage(whole(content)?, layer),
            Kind::Text | Kind::Workbook => Ok(wkt_table::read(content, layer, MAX_MEGABYTES)?),
            Kind::Omx | Kind::Parquet => Err(format!(
                "this is {}; {}",
                kind.in_words(),
                wkt_table::FORMATS
            )),
        };
        let mut layer = read.map_err(|problem| self.error(problem))?;
        if matches!(kind, Kind::Shapefile | Kind::Text) && layer.stated_crs.is_none() {
            let prj = files
                .part_of(name, "prj")?
                .map(|prj| decode(&prj).trim().to_owned());
            layer.stated_crs = prj.filter(|prj| !prj.is_empty());
        }
        if kind == Kind::GeoPackage
            && files
                .part_of(name, "gpkg-wal")?
                .is_some_and(|log| !log.is_empty())
        {
            let problem = "the GeoPackage has a -wal file beside it, whose edits were not read";
            layer
                .notes
                .push(warning(problem, "close the program that has it open"));
        }
        Ok(layer)
    }

    /// Refuses a text whose values would not fit in memory. Each of `marks` starts a value.
    fn parsable(&self, bytes: Vec<u8>, marks: &[u8]) -> Result<Vec<u8>> {
        let values = bytes.iter().filter(|byte| marks.contains(byte)).count();
        let fault = match values {
            ..=MOST_VALUES => check_room((3 * bytes.len() + BYTES_A_VALUE * values) as f64).err(),
            _ => Some(format!(
                "it holds over the limit of {} values",
                grouped(MOST_VALUES)
            )),
        };
        fault.map_or(Ok(bytes), |fault| {
            Err(self.error(format!(
                "{fault}; simplify the outlines, and drop the fields that are not needed"
            )))
        })
    }

    fn shapefile_parts(&self, files: &mut Files, name: &Path) -> Result<ShapefileParts> {
        let missing = |ending, holds| {
            let stem = name.file_stem().unwrap_or_default().display();
            self.error(format!(
                "{stem}.{ending}, which holds the {holds}, is missing; keep a shapefile's parts together"
            ))
        };
        let mut part = |ending| files.part_of(name, ending);
        Ok(ShapefileParts {
            shp: part("shp")?.ok_or_else(|| missing("shp", "outlines"))?,
            dbf: part("dbf")?.ok_or_else(|| missing("dbf", "ids and names"))?,
            shx: part("shx")?,
            cpg: part("cpg")?,
        })
    }
}

/// The three dialects share their first bytes, and differ in their keys.
fn read_json(text: &str, layer: Option<&str>) -> std::result::Result<Layer, String> {
    let has = |key| text.contains(&format!("\"{key}\""));
    if has("Topology") && has("arcs") {
        topojson::read(text, layer)
    } else if !has("coordinates") && (has("attributes") || has("error")) {
        esri_json::read(text)
    } else {
        geojson::read(text)
    }
}

#[cfg(not(feature = "geopackage"))]
fn read_geopackage(_: Vec<u8>, _: Option<&str>) -> std::result::Result<Layer, String> {
    Err("this build has no `geopackage` feature; save the zones as GeoJSON".into())
}

impl Files {
    fn names(&self) -> Vec<PathBuf> {
        let mut names: Vec<PathBuf> = match self {
            Self::Folder(folder) => (Path::new(".").join(folder).read_dir().into_iter().flatten())
                .filter_map(|entry| Some(entry.ok()?.file_name().into()))
                .collect(),
            Self::Archive(archive) => archive.members.iter().map(PathBuf::from).collect(),
        };
        names.retain(|name| !is_hidden(name));
        names.sort();
        names
    }

    fn read(&mut self, name: &Path) -> Result<Vec<u8>> {
        match self {
            Self::Folder(folder) => Input::open(&folder.join(name))?.read(MAX_MEGABYTES),
            Self::Archive(archive) => archive.read(&name.to_string_lossy(), MAX_MEGABYTES),
        }
    }

    /// The file beside `name` that differs from it only in its ending.
    fn part_of(&mut self, name: &Path, ending: &str) -> Result<Option<Vec<u8>>> {
        let wanted = name.with_extension(ending);
        let found =
            (self.names().into_iter()).find(|own| own.as_os_str().eq_ignore_ascii_case(&wanted));
        found.map(|part| self.read(&part)).transpose()
    }
}

fn has_ending(path: &Path, endings: &str) -> bool {
    (path.extension())
        .is_some_and(|own| endings.split(' ').any(|end| own.eq_ignore_ascii_case(end)))
}
