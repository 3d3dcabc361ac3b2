use std::collections::BTreeSet;

use super::Driver;
use crate::explorer::layout::map_parts;
use crate::explorer::map::{self, Direction};
use crate::formats::ScenarioSource;
use crate::scenario::ZoneId;

#[test]
fn the_arrows_reach_every_zone_of_every_bundled_map() {
    for source in ScenarioSource::bundled() {
        let app = Driver::unsolved(source.key()).app;
        let (mut reached, mut open) = (BTreeSet::new(), vec![app.explore.cursor]);
        while let Some(zone) = open.pop() {
            let ways = [
                Direction::Left,
                Direction::Right,
                Direction::Up,
                Direction::Down,
            ];
            let next = ways
                .into_iter()
                .filter_map(|way| app.geometry.beside(zone, way));
            open.extend(next.filter(|&next| reached.insert(next)));
        }
        assert_eq!(
            reached.len(),
            app.scenario().city.zones().len(),
            "{}",
            source.key()
        );
    }
}

#[test]
fn zoomed_in_at_80_by_24_every_zone_of_new_york_can_be_seen_and_picked() {
    let mut driver = Driver::unsolved("new-york");
    "+++++".chars().for_each(|key| driver.press_only(key));
    let city = driver.app.scenario().city.clone();
    for (index, zone) in city.zones().iter().enumerate() {
        format!("/{}\r", zone.id)
            .chars()
            .for_each(|key| driver.press_only(key));
        let (app, (picture, _)) = (&driver.app, map_parts(driver.app.explore_panels().map));
        let at = |position| {
            map::zone_at(
                &city,
                &app.geometry,
                app.explore.viewport,
                picture,
                position,
            )
        };
        assert!(
            picture
                .positions()
                .any(|it| at(it) == Some(ZoneId::new(index))),
            "{}",
            zone.name
        );
    }
}

#[test]
fn panning_moves_the_view_and_zero_brings_the_city_back() {
    let mut driver = Driver::unsolved("chicago");
    let mut after = |keys: &str| {
        keys.chars().for_each(|key| driver.press_only(key));
        driver.screen()
    };
    let (whole, zoomed) = (after(""), after("+++"));
    assert_ne!(after("K"), zoomed);
    assert_eq!(after("J"), zoomed);
    assert_eq!(after("0"), whole);
}

#[test]
fn every_layer_names_its_classes_without_colour() {
    let mut driver = Driver::open("grid-4x4");
    for class in [
        "×× no taxi",
        "·· served",
        "+%",
        "+ trips/h",
        "% slower",
        "same",
        "<25",
        "points",
        "better removed",
        "overlap",
    ] {
        driver = driver.sized(160, 40);
        driver.press("m").shows(class);
    }
}
