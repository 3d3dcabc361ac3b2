//! What the maps draw, and what they say of themselves.

use crate::common::{assert_near, assert_says, number};
use crate::town::{GROUPS, Town, items, words};

fn svg(town: &Town, scenario: &str) -> String {
    town.run(&format!("export {scenario} --out map.svg")).ok();
    town.read("map.svg")
}

#[test]
fn a_map_names_groups_and_gives_each_zones_coverage() {
    let town = Town::new();
    let map = svg(&town, "town.yaml --design vale");
    roxmltree::Document::parse(&map).expect("the map is XML");
    for group in GROUPS {
        assert_eq!(map.matches(&format!(">{group}</text>")).count(), 3);
    }
    assert_eq!(map.matches("class=\"edge\"").count(), 3);
    let solved = town.run("solve town.yaml --design vale --json").json();
    for (id, zone) in (1..).zip(items(&solved["zones"])) {
        assert_says(
            &map,
            &format!(
                "<title>{id} Zone {id}: {:.0}%</title>",
                100.0 * number(&zone["coverage"])
            ),
        );
    }
}

#[test]
fn an_invented_map_says_so_and_has_no_scale() {
    let town = Town::new();
    assert_says(&words(&svg(&town, "town.yaml")), "shapes are invented");
    town.replace("zones.csv", ",x,y,", ",east_of,north_of,");
    let map = words(&svg(&town, "town.yaml"));
    assert_says(&map, "Invented map");
    assert!(!map.contains(" km"));
    assert_says(&town.brief(""), "Invented map");
}

#[test]
fn a_junction_is_not_drawn() {
    let town = Town::new();
    town.write(
        "zones.csv",
        &(town.read("zones.csv") + "7,Crossroads,1,1,1,\n"),
    );
    town.write(
        "links.csv",
        &(town.read("links.csv") + "1,7,1,0.1,900\n7,5,1,0.1,900\n"),
    );
    let map = svg(&town, "town.yaml");
    assert!(map.contains("Zone 6") && !map.contains("Crossroads"));
}

#[test]
fn a_scenarios_own_map_has_a_scale_if_its_zones_are_in_proportion() {
    let town = Town::new();
    town.replace("town.yaml", "market:", "map: map.csv\nmarket:");
    town.write("map.csv", "1,2,3\n4,5,6\n");
    let map = svg(&town, "town.yaml");
    assert!(map.contains(">1 km</text>") && !map.contains("nvented"));
    // Three zones of 2 km span the map's 1,000 units.
    let length = map.split_once("v10h").unwrap().1.split_once('v').unwrap().0;
    assert_near(length.parse().unwrap(), 1000.0 / 6.0, 0.01);
    town.write("map.csv", "1,1,1,1,2,3\n1,1,1,4,5,6\n");
    assert!(!svg(&town, "town.yaml").contains(" km</text>"));
}
