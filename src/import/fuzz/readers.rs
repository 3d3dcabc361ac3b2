//! Each reader of boundaries, packed files and networks, on the inputs of its own test case.

use std::fs;
use std::path::{Path, PathBuf};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::damage::damage;
use crate::formats::Result;
use crate::formats::table::{Table, read_trips};
use crate::import::city::Outlines;
use crate::import::network::{GmnsFiles, ImportOptions, Imported, import_gmns, import_tntp};
use crate::scenario::City;

const FILES: [&str; 33] = [
    "zones-geopackage/zones.gpkg",
    "zones-kml/zones.kml",
    "zones-kmz-linked/zones.kmz",
    "zones-kmz-description/zones.kmz",
    "zones-topojson/zones.topojson",
    "zones-esri-json/zones.json",
    "zones-csv-wkt/zones.csv",
    "zones-csv-hex-wkb/zones.csv",
    "dbf-dos-code-page/zones.dbf",
    "prj-datum-shift/zones.prj",
    "prj-grads/zones.prj",
    "prj-axes-south-west/zones.prj",
    "zipped-trips/trips.zip",
    "rare-compression-bz2/trips.csv.bz2",
    "rare-compression-xz/trips.csv.xz",
    "rare-compression-zst/trips.csv.zst",
    "xlsx-formula-in-totals/trips.xlsx",
    "omx-lookup/demand.omx",
    "omx-na/demand.omx",
    "omx-lookup-as-column/demand.omx",
    "xlsx-merged-origins/trips.xlsx",
    "gmns-speed-limits-as-tagged/link.csv",
    "gmns-closed-links/use_group.csv",
    "gmns-direction-reversed/link.csv",
    "gmns-refusals-no-length/link.csv",
    "gmns-refusals-no-length/config.csv",
    "gmns-zone-outlines/zone.csv",
    "grid2demand-zone-file/zone.csv",
    "grid2demand-zone-centres/node.csv",
    "osm2gmns-mph/link.csv",
    "osm2gmns-cut-off-zone/link.csv",
    "tntp-capacity-per-lane/town_net.tntp",
    "tntp-refusals-connector-times/town_net.tntp",
];

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn gmns(folder: &Path) -> Result<Imported> {
    import_gmns(&GmnsFiles::find(folder, None)?, &ImportOptions::default())
}

/// `city` has the zones 1 to 4, as the boundaries do.
fn read(file: &Path, city: &City) -> Result<()> {
    let (folder, name) = (
        file.parent().unwrap(),
        file.file_name().unwrap().to_str().unwrap(),
    );
    match name.split_once('.').unwrap() {
        ("zones", _) => Outlines::read(file, city, &mut Vec::new()).map(drop),
        ("trips", "xlsx") => read_trips(file, None, &mut |_, _, _| Ok(())).map(drop),
        ("trips", _) => {
            let mut table = Table::open(file, None, &[])?;
            while table.next_row()?.is_some() {}
            Ok(())
        }
        (_, "tntp") => import_tntp(
            file,
            &folder.join("town_trips.tntp"),
            None,
            &ImportOptions::default(),
        )
        .map(drop),
        _ => gmns(folder).map(drop),
    }
}

fn fuzz(seeds: std::ops::Range<u64>) {
    let city = gmns(&cases().join("gmns-closed-links"))
        .unwrap()
        .draft
        .scenario
        .city;
    for name in FILES {
        let (sound, scratch) = (cases().join(name), tempfile::tempdir().unwrap());
        for entry in fs::read_dir(sound.parent().unwrap()).unwrap().flatten() {
            fs::copy(entry.path(), scratch.path().join(entry.file_name())).unwrap();
        }
        let file = scratch.path().join(sound.file_name().unwrap());
        assert_eq!(read(&file, &city), Ok(()), "{name} is sound");
        for seed in seeds.clone() {
            let (mut random, mut bytes) =
                (ChaCha8Rng::seed_from_u64(seed), fs::read(&sound).unwrap());
            (0..random.random_range(1..4)).for_each(|_| damage(&mut bytes, &mut random));
            fs::write(&file, bytes).unwrap();
            let outcome = std::panic::catch_unwind(|| read(&file, &city));
            if let Err(error) = outcome.unwrap_or_else(|_| panic!("{name}, seed {seed}")) {
                assert!(
                    error.to_string().len() < 600,
                    "{name}, seed {seed}: {error}"
                );
            }
        }
    }
}

#[test]
fn damaged_imports_are_read_or_refused() {
    fuzz(0..60);
}

#[test]
#[ignore = "slow; run with --release"]
fn slow_many_more_damaged_imports_are_read_or_refused() {
    fuzz(60..3_000);
}
