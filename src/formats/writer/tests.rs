use std::fs;
use std::path::Path;

use super::*;
use crate::formats::{ScenarioSource, Setting};

fn load(name: impl AsRef<Path>, settings: &[&str]) -> Loaded {
    let settings: Vec<Setting> = settings.iter().map(|text| text.parse().unwrap()).collect();
    ScenarioSource::open(name).unwrap().load(&settings).unwrap()
}

fn copy(loaded: &Loaded, folder: &Path) -> Loaded {
    let draft = ScenarioDraft::copy_of(loaded).unwrap();
    Destination::claim(folder, true)
        .unwrap()
        .write(&draft)
        .unwrap()
}

/// All that a scenario holds, but for the city's look-ups.
fn content(scenario: &Scenario) -> [String; 3] {
    let city = &scenario.city;
    let periods: Vec<_> = (scenario.periods.iter())
        .map(|it| {
            (
                &it.name,
                it.hours(),
                it.demand(),
                &it.constants,
                &it.observed_pickups,
            )
        })
        .collect();
    let values: Vec<_> = scenario
        .parameters()
        .into_iter()
        .map(|it| (it.key, it.value))
        .collect();
    let fit = (
        &scenario.observed,
        &scenario.fitted_with,
        &scenario.uncertainty,
    );
    let tables = (city.zones(), city.links(), &city.raster, city.grid, periods);
    let own = (&scenario.name, &scenario.about, values, &scenario.designs);
    [
        format!("{own:?}"),
        format!("{fit:?}"),
        format!("{tables:?}"),
    ]
}

#[test]
fn a_scenario_reads_back_whole_in_the_first_format_that_holds_it() {
    let awkward = [
        "matching=0.2",
        "periods.late.on_duty.medallion=0.3",
        "fleets.neighbourhood.name=a.b: c",
        "observed.design={'a.b: c': [1, 2]}",
        "observed.set=[demand_scale=2]",
    ];
    for (name, settings, format) in [
        ("chicago-2024", &awkward[..], 2),
        ("hong-kong-2024", &["market=paper"], 2),
        ("grid-4x4", &[], 1),
        ("four-zones", &["market=paper", "fleets.A.drivers=all"], 1),
        ("four-zones", &["market=street"], 2),
        ("four-zones", &["fleets.A.drivers=while-it-pays"], 2),
    ] {
        let (folder, loaded) = (tempfile::tempdir().unwrap(), load(name, settings));
        let copied = copy(&loaded, folder.path());
        let [[own, fit, tables], then] = [&copied, &loaded].map(|it| content(&it.scenario));
        assert_eq!([own, fit], then[..2]);
        assert!(tables == then[2], "{name} {settings:?}");
        assert_eq!(copied.warnings(), loaded.warnings());
        let text = fs::read_to_string(folder.path().join("scenario.yaml")).unwrap();
        assert!(text.contains(&format!("\nformat: {format}\n")), "{text}");
    }
}

#[test]
fn a_users_file_keeps_a_name_that_the_writer_would_use() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("observed.csv"), "mine").unwrap();
    let loaded = load("chicago-2024", &[]);
    for _ in 0..2 {
        assert!(
            copy(&loaded, folder.path())
                .files
                .contains(&path("observed-2.csv"))
        );
    }
    assert_eq!(fs::read_to_string(path("observed.csv")).unwrap(), "mine");
    assert!(!path("constants-2.csv").exists());
    let destination = Destination::claim(folder.path(), true).unwrap();
    assert!(destination.spare(&[path("observed.csv")]).is_ok());
    assert!(destination.spare(&[path("observed-2.csv")]).is_err());
}
