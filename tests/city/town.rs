//! A made-up town, and a scratch folder to import it in.
//!
//! ```text
//! 1 2 3
//! 4 5 6     7
//! ```
//! Each zone is a square kilometre. Zone 7 is an island, 2 km off zone 6.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::common::{Run, run_in};
use crate::files::{self, Ring};

pub const NAMES: [&str; 7] = [
    "Abbey",
    "Bank & Quay",
    "Castle",
    "Docks",
    "Elm Park",
    "Forge",
    "Gull Island",
];
/// The south-west corners, in kilometres.
const CORNERS: [[f64; 2]; 7] = [
    [0., 1.],
    [1., 1.],
    [2., 1.],
    [0., 0.],
    [1., 0.],
    [2., 0.],
    [5., 0.],
];

pub const TABLE: &str =
    "origin,destination,trips\n1,2,120\n2,1,80\n3,4,60\n4,3,60\n5,5,40\n5,6,90\n6,7,30\n7,1,20\n";

/// The town lies at 9° E, 50° N, where a degree is 71.696 km east and 111.229 km north.
pub fn degrees([east, north]: [f64; 2]) -> [f64; 2] {
    [9.0 + east / 71.696, 50.0 + north / 111.229]
}

/// In UTM zone 32, whose central meridian is the town's west edge.
pub fn utm_metres([east, north]: [f64; 2]) -> [f64; 2] {
    [500_000.0 + 999.6 * east, 5_538_630.70 + 999.6 * north]
}

pub fn square([east, north]: [f64; 2], side: f64, place: impl Fn([f64; 2]) -> [f64; 2]) -> Ring {
    let corners = [[0., 0.], [side, 0.], [side, side], [0., side], [0., 0.]];
    corners.map(|[x, y]| place([east + x, north + y])).into()
}

pub fn middle(zone: usize) -> [f64; 2] {
    CORNERS[zone - 1].map(|km| km + 0.5)
}

pub fn feature(properties: Value, ring: Ring) -> Value {
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
}

pub fn features(place: impl Fn([f64; 2]) -> [f64; 2]) -> Vec<Value> {
    let zone = |index: usize| {
        let properties = json!({"OBJECTID": 7 - index, "zone_no": index + 1, "name": NAMES[index]});
        feature(properties, square(CORNERS[index], 1.0, &place))
    };
    (0..NAMES.len()).map(zone).collect()
}

pub fn collection(features: Vec<Value>) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

/// The parts of a shapefile but for its `.prj`, with the names as given.
pub fn shapefile(
    place: impl Fn([f64; 2]) -> [f64; 2],
    names: [Vec<u8>; 7],
    language: u8,
) -> Vec<(&'static str, Vec<u8>)> {
    let (shp, shx) = files::shp(&CORNERS.map(|corner| vec![square(corner, 1.0, &place)]));
    let rows: Vec<_> = (1..)
        .zip(names)
        .map(|(id, name): (u8, _)| vec![id.to_string().into(), name])
        .collect();
    vec![
        ("town.shp", shp),
        ("town.shx", shx),
        (
            "town.dbf",
            files::dbf(&["ZONE_ID", "NAME"], &rows, language),
        ),
    ]
}

pub type Row = BTreeMap<String, String>;

pub fn read_csv(path: &Path) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(path).expect("the table was written");
    reader
        .deserialize()
        .collect::<Result<_, _>>()
        .expect("the table is CSV")
}

pub fn number(row: &Row, heading: &str) -> f64 {
    row[heading].parse().expect("the cell is a number")
}

/// Starts with `zones.geojson` and `table.csv`.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        let desk = Self(TempDir::new().expect("there is a scratch folder"));
        desk.write("zones.geojson", collection(features(degrees)));
        desk.write("table.csv", TABLE);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).expect("the scratch folder can be written");
    }

    pub fn write_all(&self, files: &[(&str, Vec<u8>)]) {
        files
            .iter()
            .for_each(|(name, bytes)| self.write(name, bytes));
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("the file was written")
    }

    pub fn table(&self, name: &str) -> Vec<Row> {
        read_csv(&self.path(name))
    }

    /// The command's words are split at spaces.
    pub fn run(&self, command: &str) -> Run {
        self.run_with(command, &[])
    }

    pub fn run_with(&self, command: &str, more: &[&str]) -> Run {
        let words: Vec<_> = command
            .split_whitespace()
            .chain(more.iter().copied())
            .collect();
        run_in(self.0.path(), &words)
    }

    /// Imports to the folder `town`.
    pub fn import(&self, arguments: &str) -> Run {
        self.run(&format!("import city --out town --force {arguments}"))
    }

    pub fn import_trips(&self, trips: impl AsRef<[u8]>, flags: &str) -> Run {
        self.write("trips.csv", trips);
        self.import(&format!("--zones zones.geojson --trips trips.csv {flags}"))
    }

    /// The imported demand, as `1>2 120, 2>1 80`.
    pub fn demand(&self) -> String {
        let pair = |row: &Row| {
            format!(
                "{}>{} {}",
                row["origin"],
                row["destination"],
                number(row, "trips")
            )
        };
        self.table("town/demand.csv")
            .iter()
            .map(pair)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The imported links between different zones, each pair once, as `1-2 1-4`.
    pub fn pairs(&self) -> String {
        let mut links = self.table("town/links.csv");
        links.retain(|link| link["from"] < link["to"]);
        links
            .iter()
            .map(|link| format!("{}-{}", link["from"], link["to"]))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
