//! Scenarios, their tables and the simplest networks. What is accepted must also be written back.

use std::fs;
use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::damage::damage;
use crate::formats::{Destination, Loaded, Result, ScenarioDraft, ScenarioSource, Setting};
use crate::import::network::{
    Benchmark, GmnsFiles, ImportOptions, Imported, Weights, import_gmns, import_tntp,
};

macro_rules! fixtures {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!("../../../tests/fixtures/", $name)).as_slice())),*]
    };
}

const FILES: [(&str, &[u8]); 17] = fixtures![
    "format-1/scenario.yaml",
    "format-1/zones.csv",
    "format-1/links.csv",
    "format-1/demand.csv",
    "format-1/map.csv",
    "format-1/design.yaml",
    "format-2/scenario.yaml",
    "format-2/zones.csv",
    "format-2/constants.csv",
    "format-2/observed.csv",
    "tables/town.xlsx",
    "tables/town.omx",
    "tntp/a_net.tntp",
    "tntp/a_trips.tntp",
    "gmns/node.csv",
    "gmns/link.csv",
    "gmns/demand.csv"
];

fn load(folder: &Path, settings: &[(&str, &str)]) -> Result<Loaded> {
    let settings: Vec<_> = settings
        .iter()
        .map(|&(key, value)| Setting::new(key, value))
        .collect();
    ScenarioSource::open(folder.join("format-1"))?.load(&settings)
}

/// Reads the damaged file as its command would. What is accepted can also be written out.
fn read(folder: &Path, name: &str) -> Result<ScenarioDraft> {
    let options = ImportOptions {
        name: "made".into(),
        ..Default::default()
    };
    let draft = |imported: Imported| imported.draft;
    let (network, trips) = (
        folder.join("tntp/a_net.tntp"),
        folder.join("tntp/a_trips.tntp"),
    );
    let loaded = match name.split_once('/').unwrap() {
        ("tntp", _) => {
            let _ = Benchmark::read(&network, &trips, Weights::default());
            return import_tntp(&network, &trips, None, &options).map(draft);
        }
        ("gmns", _) => {
            return import_gmns(&GmnsFiles::find(&folder.join("gmns"), None)?, &options).map(draft);
        }
        ("format-2", _) => {
            return ScenarioDraft::copy_of(
                &ScenarioSource::open(folder.join("format-2"))?.load(&[])?,
            );
        }
        (_, "town.xlsx") => load(folder, &[("links", "../tables/town.xlsx")])?,
        (_, "town.omx") => load(folder, &[("demand", "../tables/town.omx#morning")])?,
        _ => load(folder, &[("fleets.local.size", "3")])?,
    };
    loaded.proposal(folder.join("format-1/design.yaml").to_str())?;
    ScenarioDraft::copy_of(&loaded)
}

fn fuzz(seeds: std::ops::Range<u64>) {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for (name, bytes) in FILES {
        fs::create_dir_all(path(name).parent().unwrap()).unwrap();
        fs::write(path(name), bytes).unwrap();
    }
    for shared in ["links.csv", "demand.csv", "map.csv"] {
        fs::copy(path("format-1").join(shared), path("format-2").join(shared)).unwrap();
    }
    let (count, mut accepted) = (seeds.end - seeds.start, 0);
    for seed in seeds {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (name, clean) = FILES[seed as usize % FILES.len()];
        let mut bytes = clean.to_vec();
        (0..random.random_range(1..4)).for_each(|_| damage(&mut bytes, &mut random));
        fs::write(path(name), &bytes).unwrap();
        let case = || format!("seed {seed}, {name}:\n{}", String::from_utf8_lossy(&bytes));
        match std::panic::catch_unwind(|| read(folder.path(), name))
            .unwrap_or_else(|_| panic!("{}", case()))
        {
            // Writing waits for the disk, so only some of the accepted cases go that far.
            Ok(draft) if seed % 16 == 0 => {
                let written = Destination::claim(&path("made"), true)
                    .unwrap()
                    .write(&draft);
                let copy = written
                    .unwrap_or_else(|error| panic!("{error:?} for {}", case()))
                    .scenario;
                assert_eq!(copy.city.zones(), draft.scenario.city.zones(), "{}", case());
                assert_eq!(copy.city.links(), draft.scenario.city.links(), "{}", case());
                assert_eq!(copy.fleets, draft.scenario.fleets, "{}", case());
                assert_eq!(copy.designs, draft.scenario.designs, "{}", case());
                accepted += 16;
            }
            Ok(_) => {}
            Err(error) => assert!(error.to_string().len() < 600, "{error} for {}", case()),
        }
        fs::write(path(name), clean).unwrap();
    }
    assert!(
        (count / 20..count * 9 / 10).contains(&accepted),
        "about {accepted} of {count} were accepted"
    );
}

#[test]
fn damaged_files_are_read_or_refused() {
    fuzz(0..2_000);
}

#[test]
#[ignore = "slow; run with --release"]
fn slow_many_more_damaged_files_are_read_or_refused() {
    fuzz(2_000..100_000);
}
