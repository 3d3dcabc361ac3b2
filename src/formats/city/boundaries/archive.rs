//! Finds the boundaries in a file, a folder or a zip archive, and tells their format by content.

use std::fs;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

/// Boundaries are held in memory whole, and a small archive can unpack to any size.
const MAX_BYTES: u64 = 256 << 20;
const SHAPEFILE_MARK: &[u8] = &[0, 0, 0x27, 0x0a];
const SHAPEFILE_ENDINGS: [&str; 5] = ["shp", "dbf", "shx", "prj", "cpg"];

pub enum Content {
    Shapefile(ShapefileParts),
    GeoJson(Vec<u8>),
}

pub struct ShapefileParts {
    pub shp: Vec<u8>,
    pub dbf: Vec<u8>,
    pub shx: Option<Vec<u8>>,
    pub prj: Option<Vec<u8>>,
    pub cpg: Option<Vec<u8>>,
}

pub fn open(path: &Path) -> Result<Content, String> {
    if path.is_dir() {
        let files = files_in(path);
        return pick(&files, only_layer(&files)?, read_file);
    }
    let bytes = read_file(path)?;
    if bytes.starts_with(b"PK") {
        return unzip(bytes);
    }
    if bytes.starts_with(&[0x1f, 0x8b]) {
        return read_all(MultiGzDecoder::new(&bytes[..])).map(Content::GeoJson);
    }
    if bytes.starts_with(SHAPEFILE_MARK) || has_ending(path, &SHAPEFILE_ENDINGS) {
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        return shapefile_parts(&files_in(folder.unwrap_or(Path::new("."))), path, read_file);
    }
    Ok(Content::GeoJson(bytes))
}

fn unzip(bytes: Vec<u8>) -> Result<Content, String> {
    let damaged = |error| format!("the zip archive cannot be read ({error}); download it again");
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut names = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        names.push(PathBuf::from(&*entry.name().map_err(damaged)?));
    }
    let layer = only_layer(&names)?;
    let folder: Vec<_> = (names.iter().filter(|name| name.parent() == layer.parent()))
        .cloned()
        .collect();
    pick(&folder, layer, |wanted| {
        let index = names.iter().position(|name| name == wanted);
        read_all(archive.by_index(index.unwrap_or(0)).map_err(damaged)?)
    })
}

/// The one shapefile among `files`, or failing that the one GeoJSON file.
fn only_layer(files: &[PathBuf]) -> Result<&Path, String> {
    // macOS puts a `._name` twin of each file into the archives that it makes.
    let hidden = |file: &Path| {
        (file.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    for ending in ["shp", "geojson", "json"] {
        let layers = (files.iter()).filter(|file| has_ending(file, &[ending]) && !hidden(file));
        match layers.collect::<Vec<_>>().as_slice() {
            [] => {}
            [layer] => return Ok(layer),
            [first, second, ..] => {
                return Err(format!(
                    "it holds several layers, among them {} and {}; name the one with the zones, \
                     unpacked if need be",
                    first.display(),
                    second.display()
                ));
            }
        }
    }
    Err("it holds no shapefile (.shp) and no GeoJSON file".into())
}

fn pick(
    folder: &[PathBuf],
    layer: &Path,
    mut read: impl FnMut(&Path) -> Result<Vec<u8>, String>,
) -> Result<Content, String> {
    if has_ending(layer, &["shp"]) {
        shapefile_parts(folder, layer, read)
    } else {
        read(layer).map(Content::GeoJson)
    }
}

fn shapefile_parts(
    folder: &[PathBuf],
    member: &Path,
    mut read: impl FnMut(&Path) -> Result<Vec<u8>, String>,
) -> Result<Content, String> {
    let stem = member.file_stem().unwrap_or_default();
    let same_stem = |file: &Path| (file.file_stem()).is_some_and(|s| s.eq_ignore_ascii_case(stem));
    let mut part = |ending| {
        let file = (folder.iter()).find(|file| same_stem(file) && has_ending(file, &[ending]));
        file.map(|file| read(file)).transpose()
    };
    let missing = |ending, holds| {
        let stem = stem.display();
        format!(
            "{stem}.{ending}, which holds the {holds}, is missing; keep a shapefile's parts together"
        )
    };
    Ok(Content::Shapefile(ShapefileParts {
        shp: part("shp")?.ok_or_else(|| missing("shp", "outlines"))?,
        dbf: part("dbf")?.ok_or_else(|| missing("dbf", "ids and names"))?,
        shx: part("shx")?,
        prj: part("prj")?,
        cpg: part("cpg")?,
    }))
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    (path.extension()).is_some_and(|own| endings.iter().any(|end| own.eq_ignore_ascii_case(end)))
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> = entries.map(|entry| entry.path()).collect();
    files.sort();
    files
}

fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    read_all(fs::File::open(path).map_err(|error| format!("cannot be opened: {error}"))?)
}

fn read_all(source: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    (source.take(MAX_BYTES).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot be read: {error}"))?;
    if bytes.len() as u64 == MAX_BYTES {
        return Err(format!(
            "the boundaries reach the limit of {} MB; simplify them or cut them to the city",
            MAX_BYTES >> 20
        ));
    }
    Ok(bytes)
}
