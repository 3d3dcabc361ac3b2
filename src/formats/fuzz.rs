//! Seeded damage to valid files. Every reader must accept the result or refuse it, never panic.

use std::fs;
use std::path::Path;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::network::{
    Benchmark, GmnsFiles, ImportOptions, Imported, Weights, import_gmns, import_tntp,
};
use super::{Destination, Loaded, Result, ScenarioDraft, ScenarioSource, Setting};

macro_rules! fixtures {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!("../../tests/fixtures/", $name)).as_slice())),*]
    };
}

const FILES: [(&str, &[u8]); 13] = fixtures![
    "format-1/scenario.yaml",
    "format-1/zones.csv",
    "format-1/links.csv",
    "format-1/demand.csv",
    "format-1/map.csv",
    "format-1/design.yaml",
    "tables/town.xlsx",
    "tables/town.omx",
    "tntp/a_net.tntp",
    "tntp/a_trips.tntp",
    "gmns/node.csv",
    "gmns/link.csv",
    "gmns/demand.csv"
];

const WORDS: &str = "0|-1|1e308|1e-320|1e15|1e-9|NaN|inf|.inf|1,234|1.234|9999999999999999999999|8.0|008|null|all|true|\
    Total|Origin|é|中|\u{feff}|\u{a0}|\"|'|=\"|,|;|:|: |\t|\r|\n|\n\n| |[|]|{|}|- |? |&a |*a|<<: |!!x |#|~|<|>|(|)|.|---\n|\0|";

fn damage(bytes: &mut Vec<u8>, random: &mut ChaCha8Rng) {
    let words: Vec<_> = WORDS.split('|').collect();
    let word = words.choose(random).unwrap().bytes();
    let at = random.random_range(0..=bytes.len());
    let until = |ends: fn(&u8) -> bool| {
        bytes[at..]
            .iter()
            .position(ends)
            .map_or(bytes.len(), |length| at + length)
    };
    let since = |ends: fn(&u8) -> bool| bytes[..at].iter().rposition(ends).map_or(0, |end| end + 1);
    let ends_a_word = |byte: &u8| !byte.is_ascii_alphanumeric() && *byte != b'.';
    let token = since(ends_a_word)..until(ends_a_word);
    let line = since(|&byte| byte == b'\n').saturating_sub(1)..until(|&byte| byte == b'\n');
    match random.random_range(0..10) {
        0..=3 => drop(bytes.splice(token, word)),
        4 => drop(bytes.splice(at..at, word)),
        5 => drop(bytes.drain(line)),
        6 => drop(bytes.splice(line.end..line.end, bytes[line].to_vec())),
        7 if random.random_bool(0.2) => bytes.truncate(at),
        _ => bytes
            .get_mut(at)
            .into_iter()
            .for_each(|byte| *byte = random.random()),
    }
}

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
        (_, "town.xlsx") => load(folder, &[("links", "../tables/town.xlsx")])?,
        (_, "town.omx") => load(folder, &[("demand", "../tables/town.omx#morning")])?,
        _ => load(folder, &[("fleets.local.size", "3")])?,
    };
    loaded.design(folder.join("format-1/design.yaml").to_str())?;
    ScenarioDraft::copy_of(&loaded)
}

fn fuzz(seeds: std::ops::Range<u64>) {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for (name, bytes) in FILES {
        fs::create_dir_all(path(name).parent().unwrap()).unwrap();
        fs::write(path(name), bytes).unwrap();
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
    fuzz(0..3_000);
}

#[test]
#[ignore = "slow; run with --release"]
fn slow_many_more_damaged_files_are_read_or_refused() {
    fuzz(3_000..100_000);
}
