//! Draws, refits, and what is made of them.

use serde_json::Value;

use crate::common::{assert_near, assert_says, number, run_line};
use crate::town::Folder;
use crate::{assert_fits_the_page, items, json};

const THREE: &str = "sensitivity fitted today south everywhere --period day";
const PAPER: &str = "sensitivity four-zones centre outskirts";

fn flags(draw: &Value) -> String {
    let set = items(&draw["set"]).iter().filter_map(Value::as_str);
    set.map(|setting| format!(" --set {setting}")).collect()
}

fn drawn(draw: &Value, range: usize) -> f64 {
    let (_, value) = draw["set"][range]
        .as_str()
        .and_then(|set| set.split_once('='))
        .expect("a setting");
    value.parse().expect("a number")
}

#[test]
fn each_slice_of_each_range_is_drawn_once_and_the_seed_decides_how() {
    let line = format!("{PAPER} --vary matching=1..3 --vary demand_scale=0.9..1.1 --draws 10");
    let run = json(&line);
    let slices = |range, low, width: f64| {
        let slice = |draw| ((drawn(draw, range) - low) / width) as u32;
        Vec::from_iter(items(&run["draws"]).iter().map(slice))
    };
    let mut both = [slices(0, 1.0, 0.2), slices(1, 0.9, 0.02)];
    assert_ne!(both[0], both[1]);
    for slices in &mut both {
        slices.sort_unstable();
        assert_eq!(*slices, Vec::from_iter(0..10));
    }
    assert_ne!(
        json(&format!("{line} --seed 1"))["draws"][0],
        run["draws"][0]
    );
}

#[test]
fn a_draw_is_a_refit_and_then_a_solve() {
    let folder = Folder::fitted();
    let run = folder.json(&format!("{THREE} --draws 2"));
    let draw = &run["draws"][1];
    folder
        .run(&format!("calibrate fitted {} --out drawn", flags(draw)))
        .ok();
    let solved = folder.json("solve drawn --design south --period day");
    assert_near(
        number(&draw["welfare"][1]),
        number(&solved["welfare"]),
        1e-5,
    );
    assert_near(
        number(&draw["coverage"][1]),
        number(&solved["coverage"]),
        1e-3,
    );
    let stale = folder.json(&format!(
        "solve fitted --design south --period day {}",
        flags(draw)
    ));
    assert!((number(&stale["welfare"]) / number(&solved["welfare"]) - 1.0).abs() > 1e-4);
}

#[test]
fn a_refit_keeps_the_policy_that_was_observed() {
    let folder = Folder::fitted();
    let ranges = "--vary matching=0.15..0.15 --vary demand_scale=1.3..1.3 --draws 1";
    let policy = "--period day --set fleets.city.size=100";
    folder
        .run("calibrate fitted --set matching=0.15 --out drawn")
        .ok();
    let solved = folder.json(&format!(
        "solve drawn --design today {policy} --set demand_scale=1.3"
    ));
    for scenario in ["fitted", "town"] {
        let run = folder.json(&format!(
            "sensitivity {scenario} today south {policy} {ranges}"
        ));
        assert_near(
            number(&run["draws"][0]["coverage"][0]),
            number(&solved["coverage"]),
            1e-3,
        );
        assert_near(
            number(&run["draws"][0]["welfare"][0]),
            number(&solved["welfare"]),
            1e-5,
        );
    }
}

#[test]
fn the_summary_follows_from_the_draws() {
    let run = json(&format!(
        "{PAPER} unrestricted --vary demand_scale=0.8..1.5 --vary unserved_wait_h=1..2 --draws 21"
    ));
    let welfare = Vec::from_iter(
        items(&run["draws"])
            .iter()
            .map(|draw| [0, 1, 2].map(|design| number(&draw["welfare"][design]))),
    );
    let best = |each: &[f64; 3]| each.iter().copied().fold(f64::MIN, f64::max);
    for (index, design) in items(&run["designs"]).iter().enumerate() {
        let wins = welfare
            .iter()
            .filter(|each| each[index] == best(each))
            .count();
        assert_near(number(&design["best_share"]), wins as f64 / 21.0, 1e-12);
        let regret = welfare
            .iter()
            .map(|each| best(each) - each[index])
            .fold(0.0, f64::max);
        assert_eq!(design["largest_regret"], regret);
        let mut changes = Vec::from_iter(welfare.iter().map(|each| each[index] - each[0]));
        changes.sort_by(f64::total_cmp);
        for (name, rank) in [
            ("min", 0),
            ("p05", 1),
            ("median", 10),
            ("p95", 19),
            ("max", 20),
        ] {
            assert_near(
                number(&design["welfare_change"][name]),
                changes[rank],
                1e-12,
            );
        }
    }
    // The best design changes within this range, and the cap on waits is no part of welfare.
    assert!((0.1..0.9).contains(&number(&run["designs"][0]["best_share"])));
    let drivers = &run["designs"][2]["welfare_change"]["drivers"];
    assert_eq!(drivers[0]["key"], "demand_scale");
    assert!(
        number(&drivers[0]["effect"]) < 0.0 && number(&drivers[1]["share"]) < 0.05,
        "{drivers}"
    );
}

#[test]
fn equal_designs_share_the_lead() {
    let run = json("sensitivity four-zones centre centre --vary matching=1..3 --draws 3");
    assert_eq!(
        [
            &run["designs"][0]["best_share"],
            &run["designs"][1]["best_share"]
        ],
        [0.5, 0.5]
    );
    assert_says(
        run["sentences"][0].as_str().expect("a sentence"),
        "welfare is the same",
    );
}

#[test]
fn the_report_says_it_in_a_sentence_and_threads_change_nothing() {
    let folder = Folder::fitted();
    let run = |flags: &str| {
        folder
            .run(&format!("{THREE} --draws 16 {flags}"))
            .ok()
            .stdout
    };
    assert_eq!(run("--json --threads 1"), run("--json --threads 3"));
    let report = run("");
    assert_fits_the_page(&report);
    for phrase in [
        "south raises coverage in all 16 draws",
        "South",
        "What drives",
        "fitted to the observed pick-ups",
    ] {
        assert_says(&report, phrase);
    }
}

#[test]
fn draws_that_cannot_be_fitted_are_counted_and_shown() {
    let folder = Folder::fitted();
    let line = format!(
        "{THREE} --set fleets.city.size=70 --vary travellers.mode_dispersion=0.1..0.3 --vary travellers.type_dispersion=0.15..0.4 --draws 20"
    );
    let run = folder.json(&line);
    let (solved, failed) = (items(&run["draws"]), items(&run["failed"]));
    assert!(!failed.is_empty() && solved.len() + failed.len() == 20);
    assert!(failed.iter().all(|draw| drawn(draw, 0) > drawn(draw, 1)));
    assert!(solved.iter().all(|draw| drawn(draw, 0) <= drawn(draw, 1)));
    let shares = items(&run["designs"])
        .iter()
        .map(|design| number(&design["best_share"]));
    assert_near(shares.sum(), 1.0, 1e-12);
    let report = folder.run(&line).ok().stdout;
    assert_says(&report, &format!("FAILED: {} of 20 draws", failed.len()));
    assert_says(&report, &format!("draws solved ({} failed)", failed.len()));
}

#[test]
fn without_one_good_draw_there_is_no_answer() {
    let folder = Folder::new();
    folder.change("town/scenario.yaml", "size: 70", "size: 10");
    let run = folder.run("sensitivity town today south --period day --draws 3");
    assert_eq!(run.status, 3);
    assert_says(&run.stdout, "the fleet is too small");
}

#[test]
fn it_says_when_nothing_is_refitted() {
    assert_says(
        &run_line(&format!("{PAPER} --vary matching=1..3 --draws 2"))
            .ok()
            .stdout,
        "Nothing is refitted",
    );
    let folder = Folder::fitted();
    let unobserved = "format: 2\nconstants: constants.csv\nname: town";
    folder.change("town/scenario.yaml", "format: 2\nname: town", unobserved);
    folder.change(
        "town/scenario.yaml",
        "observed: {pickups: observed.csv, design: today}\n",
        "",
    );
    folder.write("town/constants.csv", &folder.read("fitted/constants.csv"));
    assert_says(
        &folder
            .run("sensitivity town today south --draws 2")
            .ok()
            .stdout,
        "so they are held",
    );
}

#[test]
fn a_value_that_is_set_is_not_drawn() {
    let run = Folder::fitted().run(&format!("{THREE} --set matching=0.1 --draws 1 --json"));
    assert_says(&run.stderr, "matching is not drawn");
    assert!(!flags(&run.json()["draws"][0]).contains("matching"));
}

#[test]
fn a_value_that_is_set_holds_within_a_range_for_all_fleets() {
    let folder = Folder::fitted();
    let run = |set: &str| folder.json(&format!("{THREE} --set fleets.{set}=0.3 --draws 1"));
    let one = run("city.search_dispersion");
    let drawn = flags(&one["draws"][0]);
    assert!(
        drawn.contains("fleets.*.search_dispersion=")
            && drawn.ends_with("fleets.city.search_dispersion=0.3"),
        "{drawn}"
    );
    assert_says(&one["warnings"].to_string(), "each draw is refitted");
    folder
        .run(&format!("calibrate fitted {drawn} --out drawn"))
        .ok();
    let solved = folder.json("solve drawn --design south --period day");
    assert_near(
        number(&one["draws"][0]["welfare"][1]),
        number(&solved["welfare"]),
        1e-7,
    );
    assert!(!flags(&run("*.search_dispersion")["draws"][0]).contains("search_dispersion"));
}

#[test]
fn the_table_of_draws_has_each_groups_coverage() {
    let folder = Folder::fitted();
    let table = folder
        .run(&format!(
            "{THREE} --vary demand_scale=1.2..1.2 --draws 1 --csv"
        ))
        .ok()
        .stdout;
    let rows = Vec::from_iter(table.lines().map(|line| Vec::from_iter(line.split(','))));
    let column = rows[0]
        .iter()
        .position(|&heading| heading == "south/coverage/South");
    let solved = folder.json("solve fitted --design south --period day --set demand_scale=1.2");
    assert_eq!(
        rows[1][column.expect("its column")],
        solved["groups"][1]["coverage"].to_string()
    );
}

#[test]
fn a_range_of_another_period_is_left_out() {
    let folder = Folder::new();
    folder.change(
        "town/scenario.yaml",
        "uncertainty:\n",
        "uncertainty:\n  periods.night.on_duty: [0.4, 0.6]\n",
    );
    for (period, is_drawn) in [("day", false), ("night", true)] {
        let run = folder.json(&format!(
            "sensitivity town today south --draws 1 --period {period}"
        ));
        assert_eq!(flags(&run["draws"][0]).contains("on_duty"), is_drawn);
    }
}

#[test]
fn a_number_that_shapes_a_table_can_be_drawn() {
    let line = "sensitivity grid-4x4 published unrestricted --draws 1 --vary";
    let run = json(&format!("{line} grid.capacity=1500..2500"));
    let solved = json(&format!("solve grid-4x4 {}", flags(&run["draws"][0])));
    assert_eq!(run["draws"][0]["welfare"][0], solved["welfare"]);
    assert_ne!(json("solve grid-4x4")["welfare"], solved["welfare"]);
    for (range, cause) in [
        ("grid.capacity=0..9", "crosses its bounds"),
        ("grid.rows=4..6", "cannot be drawn"),
    ] {
        assert_says(&run_line(&format!("{line} {range}")).refused(), cause);
    }
}

#[test]
fn bad_ranges_are_refused_with_the_cause() {
    for (flags, cause) in [
        ("", "no `uncertainty`"),
        ("--vary matching=1,2", "KEY=LOW..HIGH"),
        ("--vary matching=1..inf", "KEY=LOW..HIGH"),
        ("--vary matching=3..1", "low end first"),
        ("--vary matching=-1..1", "crosses its bounds"),
        (
            "--vary travellers.type_dispersion=0.01..0.1",
            "below mode_dispersion",
        ),
        ("--vary matchin=1..2", "did you mean `matching`?"),
        ("--vary fleets.A.rule=1..2", "not a number"),
        ("--vary matching=1..2 --vary matching=2..3", "two ranges"),
        (
            "--vary matching=1..2 --set matching=1",
            "both set to a value and given a range",
        ),
        (
            "--vary fleets.*.size=1..2 --vary fleets.A.size=2..3",
            "two ranges",
        ),
        ("--vary matching=1..2 --draws 0", "--draws"),
    ] {
        assert_says(&run_line(&format!("{PAPER} {flags}")).refused(), cause);
    }
}
