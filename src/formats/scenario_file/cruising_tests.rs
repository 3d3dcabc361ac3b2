//! The keys of cruising taxis, classes of rider and facts.

use crate::equilibrium::Solver;
use crate::formats::{Destination, Loaded, Result, ScenarioDraft, ScenarioSource, Setting};
use crate::scenario::{Design, Segment, ZoneId};

const TOWN: &str = "
format: 3
zones:
  - {id: a, area_km2: 4, group: West, frail: 0.2}
  - {id: b, area_km2: 2, group: East, frail: 0}
links:
  - {from: a, to: b, length_km: 2, time_h: 0.1, capacity: 1000}
  - {from: b, to: a, length_km: 2, time_h: 0.1, capacity: 1000}
demand: [{origin: a, destination: b, trips: 300}, {origin: b, destination: a, trips: 100}]
market: street
vacant_search: cruising
matching: 0.5
wait_shape: 2
travellers: {value_of_time: 20, value_of_waiting: 40, other_cost_per_km: 2, mode_dispersion: 0.1, type_dispersion: 0.4}
rider_classes:
  - {name: wheelchair, share: frail, wait_floor_h: 0.1}
  - {name: thrifty, share: 0.5, price_sensitivity: 2}
fleets:
  - {name: cabs, rule: anywhere, size: 50, fare: {per_km: 1, per_hour: 10}, cost: {per_km: 0.2, per_hour: 12}, suits: {wheelchair: 0.4}}
observed: {fleets: [cabs]}
constants: [{zone: a, rider: 1}, {zone: b, rider: -1}]
uncertainty: {fleets.*.wander: [5, 30], matching: [0.1, 1]}
facts:
  - {name: rides, measure: trips, fleet: cabs, class: thrifty, zones: [West], between: [1, 200]}
";

fn settings(line: &str) -> Vec<Setting> {
    line.split_terminator(';')
        .map(|text| text.parse().unwrap())
        .collect()
}

fn load_text(text: &str, line: &str) -> Result<Loaded> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("scenario.yaml"), text).unwrap();
    ScenarioSource::open(folder.path())?.load(&settings(line))
}

fn load(line: &str) -> Loaded {
    load_text(TOWN, line).unwrap()
}

#[track_caller]
fn assert_notes(loaded: &Loaded, phrase: &str) {
    assert!(
        loaded.notes.iter().any(|note| note.contains(phrase)),
        "{:?}",
        loaded.notes
    );
}

#[test]
fn each_fault_is_named() {
    for (line, message) in [
        (
            "rider_classes.thrifty.share=0.9",
            "add up to 1.1 in zone `a`",
        ),
        ("rider_classes.thrifty.share=1.5", "between 0 and 1"),
        ("rider_classes.thrifty.share=frial", "did you mean `frail`?"),
        (
            "rider_classes.thrify.share=0.1",
            "no class of rider `thrify`",
        ),
        ("rider_classes.thrifty.name=others", "riders of no class"),
        ("rider_classes.thrifty.name=west", "a group has that name"),
        ("rider_classes.thrifty.name=Wheelchair", "is repeated"),
        (
            "travellers.mode_dispersion=0.3;rider_classes.thrifty.matching_power=2",
            "rider_classes.thrifty.matching_power *",
        ),
        (
            "fleets.cabs.suits.wheelchiar=1",
            "did you mean `wheelchair`?",
        ),
        ("fleets.cabs.suits.thrifty=2", "between 0 and 1"),
        ("fleets.cabs.wander=0", "above zero"),
        ("wait_shape=2.5", "whole number"),
        ("wait_shape=9", "at most 8"),
        ("vacant_search=crusing", "did you mean `cruising`?"),
        ("observed.fleets=[cab]", "did you mean `cabs`?"),
        ("facts.rides.fleet=cab", "did you mean `cabs`?"),
        ("facts.rides.measure=trip", "did you mean `trips`?"),
        ("facts.rides.option=later", "no design or option `later`"),
        ("facts.rides.between=[2, 1]", "low end first"),
        ("facts.rides.observed=3", "just one of"),
    ] {
        let error = load_text(TOWN, line).expect_err(line).to_string();
        assert!(error.contains(message), "{line}: {error}");
    }
    for (old, new, message) in [
        (
            "vacant_search: cruising",
            "",
            "wait_shape belongs to cruising taxis",
        ),
        (
            "market: street",
            "",
            "vacant_search belongs to the street market",
        ),
        ("format: 3", "format: 2", "write `format: 3`"),
        ("frail: 0.2", "frail: 2", "between 0 and 1"),
    ] {
        let error = load_text(&TOWN.replace(old, new), "")
            .expect_err(old)
            .to_string();
        assert!(error.contains(message), "{old}: {error}");
    }
    let older = ScenarioSource::open("chicago-2024").unwrap();
    let errors = [
        older.load(&settings("wait_floor_h=0.1")).err(),
        older
            .load(&[])
            .unwrap()
            .scenario
            .with_settings(&settings("wait_floor_h=0.1"))
            .err(),
    ];
    for error in errors {
        assert!(
            error
                .unwrap()
                .to_string()
                .contains("belongs to cruising taxis")
        );
    }
}

#[test]
fn another_market_ignores_the_keys_and_the_constants_with_a_note() {
    for line in ["market=paper", "vacant_search=destination"] {
        let (loaded, changed) = (
            load(line),
            load("").scenario.with_settings(&settings(line)).unwrap(),
        );
        assert_notes(&loaded, "rider_classes");
        assert_notes(&loaded, "constants");
        assert_eq!(loaded.scenario.fleets[0].search_dispersion, 0.3);
        assert_eq!(loaded.scenario.uncertainty.len(), 1);
        let [loaded, changed] = [&loaded.scenario, &changed]
            .map(|it| Solver::new(it).solve(&Design::default()).measures);
        assert!(loaded.converged && loaded == changed, "{line}");
    }
    for city in ScenarioSource::bundled().iter().take(4) {
        for line in ["market=paper", "vacant_search=destination"] {
            assert_notes(&city.load(&settings(line)).unwrap(), "ignores");
        }
    }
}

#[test]
fn a_class_that_no_taxi_suits_has_no_coverage_and_a_note() {
    let loaded = load("fleets.cabs.suits.wheelchair=0");
    assert_notes(&loaded, "no taxi suits the class `wheelchair`");
    let coverage = Solver::new(&loaded.scenario)
        .solve(&Design::default())
        .measures
        .coverage;
    let of = |name| coverage.of(Segment::named(&loaded.scenario, name).unwrap());
    assert_eq!(
        [
            of("wheelchair"),
            of("west/wheelchair"),
            of("East/wheelchair")
        ],
        [Some(0.0), Some(0.0), None]
    );
    assert!(of("thrifty") > Some(0.5));
}

#[test]
fn notes_tell_of_several_equilibria_and_of_an_island() {
    assert_notes(&load("wait_shape=8"), "several equilibria");
    let island = TOWN
        .replace("links:", "  - {id: c, area_km2: 1, frail: 0}\nlinks:")
        .replace(
            "demand: [",
            "demand: [{origin: c, destination: c, trips: 9}, ",
        );
    let loaded = load_text(&island, "").unwrap();
    assert_notes(&loaded, "no trip to or from 1 zone: c");
    let result = Solver::new(&loaded.scenario).solve(&Design::default());
    assert!(
        result.measures.converged
            && result.zones[2].pickups == 0.0
            && result.zones[0].pickups > 0.0
    );
}

#[test]
fn behaviour_needs_a_refit_and_policy_does_not() {
    for (line, needs_refit) in [
        ("fleets.cabs.wander=5", true),
        ("fleets.cabs.wander=20", false),
        ("wait_floor_h=0.1", true),
        ("rider_classes.thrifty.matching=1", true),
        ("rider_classes.thrifty.share=0.1", true),
        ("fleets.cabs.suits.thrifty=0.5", false),
        ("fleets.*.suits.*=0.5", false),
    ] {
        let changed = load("").scenario.with_settings(&settings(line)).unwrap();
        assert_eq!(changed.refit_warning().is_some(), needs_refit, "{line}");
        assert_eq!(
            load(line).scenario.refit_warning(),
            changed.refit_warning(),
            "{line}"
        );
        assert_eq!(
            changed.with_fitted_policy().unwrap().fleets[0].suits,
            load("").scenario.fleets[0].suits
        );
    }
}

#[test]
fn all_of_it_is_written_and_read_back() {
    let loaded = load("fleets.cabs.name=taxis;fleets.taxis.wander=7;demand_origin=made-up");
    let folder = tempfile::tempdir().unwrap();
    let copy = Destination::claim(folder.path(), true)
        .unwrap()
        .write(&ScenarioDraft::copy_of(&loaded).unwrap())
        .unwrap();
    let (before, after) = (&loaded.scenario, &copy.scenario);
    assert_eq!(
        after.class_share(after.find_class("wheelchair").ok(), ZoneId::new(0)),
        0.2
    );
    assert_eq!(after.facts[0].fleet.as_deref(), Some("taxis"));
    assert_eq!(
        (
            &after.rider_classes,
            &after.fleets,
            &after.facts,
            &after.observed
        ),
        (
            &before.rider_classes,
            &before.fleets,
            &before.facts,
            &before.observed
        )
    );
    assert_eq!(copy.warnings(), loaded.warnings());
    assert_eq!(copy.warnings().len(), 2);
}

#[test]
fn an_older_city_names_its_successor() {
    let older = Vec::from_iter(
        ScenarioSource::bundled()
            .into_iter()
            .filter(|it| it.successor().is_some()),
    );
    assert_eq!(older.len(), 7);
    for city in older {
        let successor = ScenarioSource::open(city.successor().unwrap()).unwrap();
        assert!(successor.load(&[]).unwrap().scenario.market().cruises);
        assert_notes(&city.load(&[]).unwrap(), successor.key());
    }
}
