//! Options, the lists of an area, and `fare_factor`: what format 3 has for every market.

use serde_json::{Value, json};

use crate::common::{Run, assert_near, assert_says, number};
use crate::town::{SCENARIO, Scratch};

const OPTIONS: &str = include_str!("../fixtures/format-3/options.yaml");
const ZONES: &str = "id,name,area_km2,group\n1,Heath,4,West\n2,Mill,2.25,West\n8,Quay,9,Harbour\n";

fn town() -> Scratch {
    let scenario = SCENARIO.replace("format: 1", "format: 3") + OPTIONS;
    Scratch::town()
        .with("scenario.yaml", scenario)
        .with("zones.csv", ZONES)
}

fn with_list(town: &Scratch, list: &str) -> Run {
    town.run_args(&[
        "solve",
        ".",
        "--json",
        "--design",
        &format!("{{local: {list}}}"),
    ])
}

fn area(town: &Scratch, list: &str) -> Value {
    with_list(town, list).json()["design"]["local"].take()
}

#[test]
fn each_option_is_solved_under_its_own_settings() {
    let town = town();
    let compared = town
        .run("compare . west fare-cut larger third busier --json")
        .json();
    for (index, (name, spelt_out)) in [
        ("west", "west"),
        ("fare-cut", "west --set fleets.local.fare_factor=0.8"),
        ("larger", "everywhere --set fleets.local.size=137"),
        (
            "third",
            "{local:[1],night:[2,8]} --set fleets.night.like=local --set fleets.night.size=30",
        ),
        ("busier", "west --set demand_scale=1.5"),
    ]
    .into_iter()
    .enumerate()
    {
        let expected = town.welfare(&format!(". --design {spelt_out}"));
        assert_near(town.welfare(&format!(". --design {name}")), expected, 1e-9);
        assert_near(
            number(&compared["designs"][index]["welfare"]),
            expected,
            1e-7,
        );
    }
    assert_ne!(compared["designs"][1]["welfare_change"], 0.0);
}

#[test]
fn typed_settings_come_on_top_of_an_options_own() {
    let town = town();
    let expected = town.welfare(". --design everywhere --set fleets.local.size=60");
    assert_near(
        town.welfare(". --design larger --set fleets.local.size=60"),
        expected,
        1e-9,
    );
    let compared = town
        .run("compare . west larger --set fleets.local.size=60 --json")
        .json();
    assert_near(number(&compared["designs"][1]["welfare"]), expected, 1e-7);
}

#[test]
fn the_fare_factor_multiplies_every_part_of_a_fare_in_either_market() {
    let town = town();
    for market in ["paper", "street"] {
        let welfare = |settings: &str| town.welfare(&format!(". --set market={market} {settings}"));
        let by_parts = "--set fleets.normal.fare.base=1.5 --set fleets.normal.fare.per_km=0.7 \
                        --set fleets.normal.fare.per_hour=3";
        assert_near(
            welfare("--set fleets.normal.fare_factor=0.5"),
            welfare(by_parts),
            1e-9,
        );
    }
}

#[test]
fn a_list_is_read_in_order_and_takes_names_groups_and_designs() {
    let town = town();
    for (list, zones) in [
        ("[1-2]", json!(["1", "2"])),
        ("[quay, Mill]", json!(["2", "8"])),
        ("[West]", json!(["1", "2"])),
        ("West", json!(["1", "2"])),
        ("[everywhere, not Heath]", json!(["2", "8"])),
        ("[fare-cut, Harbour, not 1]", json!(["2", "8"])),
        ("[all, not West, 2]", json!(["2", "8"])),
    ] {
        assert_eq!(area(&town, list), zones, "{list}");
    }
    assert_eq!(with_list(&town, "[Harbour, 2]").ok().stderr, "");
    assert_says(
        &with_list(&town, "[not 1, West]").ok().stderr,
        "`not 1` takes nothing away",
    );
}

#[test]
fn an_item_with_two_meanings_takes_the_first_with_a_note() {
    for (name, item, zones, note) in [
        (
            "2",
            "2",
            json!(["2"]),
            "was taken as a zone's id, though it could mean a zone's name",
        ),
        (
            "West",
            "West",
            json!(["8"]),
            "was taken as a zone's name, though it could mean a group",
        ),
        (
            "Mill",
            "Mill",
            json!(["2", "8"]),
            "is the name of several zones",
        ),
    ] {
        let town =
            town()
                .changing("zones.csv", "Quay", name)
                .changing("scenario.yaml", "Quay", "8");
        assert_eq!(area(&town, &format!("[{item}]")), zones);
        assert_says(&with_list(&town, &format!("[{item}]")).stderr, note);
    }
}

#[test]
fn a_design_may_build_on_a_later_one_but_not_on_itself() {
    let town = town().changing("scenario.yaml", "[1, 2]", "[everywhere, not Quay]");
    let result = town.run("solve . --json").json();
    assert_eq!(result["design"], json!({"local": ["1", "2"]}));
    let town = town.changing("scenario.yaml", "{local: all}", "{local: [west]}");
    let town = town.changing("zones.csv", "West\n2,Mill,2.25,West", "A\n2,Mill,2.25,A");
    assert_says(&town.run("check .").refused(), "in a circle");
}

#[test]
fn bad_options_are_explained() {
    for (old, new, message) in [
        ("format: 3", "format: 2", "format: 3"),
        ("  busier:", "  west:", "is the name of a design too"),
        (
            "demand_scale=1.5",
            "demand_scal=1.5",
            "did you mean `demand_scale`?",
        ),
        (
            "demand_scale=1.5",
            "demand=other.csv",
            "make it a scenario of its own",
        ),
        ("fare_factor=0.8", "fare_factor=-1", "fare_factor"),
        ("design: west", "design: wets", "did you mean `west`?"),
        ("fare-cut, Quay", "fare-cut, Quai", "did you mean `Quay`?"),
        ("fare-cut, Quay", "none", "gives this fleet no area"),
    ] {
        let refusal = town()
            .changing("scenario.yaml", old, new)
            .run("check .")
            .refused();
        assert_says(&refusal, message);
        assert_says(&refusal, "scenario.yaml line ");
    }
}

#[test]
fn a_saved_copy_keeps_its_options() {
    let town = town();
    let scenario = taxiscope::Scenario::load(town.path(".")).unwrap();
    scenario.save(town.path("copy")).unwrap();
    assert_says(
        &town.read("copy/scenario.yaml"),
        "Local fares fall by a fifth.",
    );
    for option in ["fare-cut", "larger", "third", "busier"] {
        let [then, now] = [".", "copy"].map(|it| town.welfare(&format!("{it} --design {option}")));
        assert_near(now, then, 1e-9);
    }
}
