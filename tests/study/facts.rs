//! The model beside facts, fitted to them, and drawn within them.

use serde_json::Value;
use taxiscope::{CalibrationOptions, Error, ErrorKind, Scenario};

use crate::common::{assert_near, assert_says, number};
use crate::outside::{figure, rows};
use crate::town::Folder;
use crate::{assert_fits_the_page, items};

impl Folder {
    /// Gives `fitted` these facts, in place of any that it had. They are named f0, f1 and so on.
    fn state(&self, facts: &[&str]) {
        let text = self.read("fitted/scenario.yaml");
        let before = text.split("\nfacts:").next().expect("it is there");
        let each = (facts.iter().enumerate())
            .map(|(index, fact)| format!("\n  - {{name: f{index}, {fact}}}"));
        self.write(
            "fitted/scenario.yaml",
            &format!("{before}\nfacts:{}\n", String::from_iter(each)),
        );
    }

    /// The model's figure for each of these, in the scenario that `fitted` becomes with `matching`.
    fn measured_at<const N: usize>(&self, matching: f64, facts: [&str; N]) -> [f64; N] {
        let tests = facts.map(|fact| format!("{fact}, observed: 1"));
        self.state(&tests.each_ref().map(String::as_str));
        self.run(&format!(
            "calibrate fitted --set matching={matching} --out other --force"
        ))
        .ok();
        let validation = self.json("validate other");
        std::array::from_fn(|index| number(&validation["facts"][index]["value"]))
    }
}

fn fleet<'a>(solved: &'a Value, name: &str) -> &'a Value {
    items(&solved["fleets"])
        .iter()
        .find(|it| it["name"] == name)
        .expect("it is there")
}

fn trips(solved: &Value) -> f64 {
    items(&solved["fleets"])
        .iter()
        .map(|it| number(&it["trips"]))
        .sum()
}

#[test]
fn each_measure_is_what_solves_give() {
    let folder = Folder::cruising();
    let solve = |flags: &str| folder.json(&format!("solve fitted {flags}"));
    let (today, south) = (solve("--design today"), solve("--design south"));
    let city = fleet(&today, "city");
    let at_fares = |fleets: &str, factor: f64| {
        solve(&format!(
            "--design south --set fleets.{fleets}.fare_factor={factor}"
        ))
    };
    let elasticity = |low: f64, high: f64| (high / low).ln() / (1.1_f64 / 0.9).ln();
    let [cheap, dear] = [0.9, 1.1].map(|it| at_fares("*", it));
    let [local_cheap, local_dear] =
        [0.9, 1.1].map(|it| number(&fleet(&at_fares("local", it), "local")["trips"]));
    let (rides, hours) = (trips(&today), number(&city["working"]));
    folder
        .run("export fitted --design today --out fleets.csv")
        .ok();
    let row = &rows(&folder.path("fleets.csv"))[0];
    let (fares, occupied) = (figure(row, "fares"), figure(row, "occupied_hours"));
    let expected = [
        ("measure: trips", rides),
        ("measure: trips, period: night, zones: [South, not 6]", 14.0),
        ("measure: fare", fares / rides),
        ("measure: ride_minutes", 60.0 * occupied / rides),
        ("measure: fares_per_taxi_hour, fleet: city", fares / hours),
        ("measure: busy", occupied / hours),
        ("measure: vacant_minutes", 60.0 * (hours - occupied) / rides),
        (
            "measure: wait_minutes, option: south",
            60.0 * number(&south["mean_wait_h"]),
        ),
        (
            "measure: coverage, option: south, zones: [South]",
            number(&south["groups"][1]["coverage"]),
        ),
        (
            "measure: trips, option: south, against: today",
            trips(&south) / rides - 1.0,
        ),
        (
            "measure: fare_elasticity, option: south",
            elasticity(trips(&cheap), trips(&dear)),
        ),
        (
            "measure: fare_elasticity, option: south, fleet: local",
            elasticity(local_cheap, local_dear),
        ),
    ];
    let facts = expected.map(|(fact, _)| format!("{fact}, observed: 2"));
    folder.state(&facts.each_ref().map(String::as_str));
    let validation = folder.json("validate fitted");
    for (found, (fact, value)) in items(&validation["facts"]).iter().zip(expected) {
        println!("{fact}");
        assert_near(number(&found["value"]), value, 1e-4);
        assert_near(number(&found["error"]), value / 2.0 - 1.0, 1e-3);
    }
}

#[test]
fn a_known_fact_that_fails_ends_validate_with_3_and_a_test_never_does() {
    let folder = Folder::cruising();
    folder.state(&[
        "measure: busy, between: [0, 1]",
        "measure: trips, observed: 1",
    ]);
    let report = folder.run("validate fitted").ok().stdout;
    assert_fits_the_page(&report);
    for phrase in [
        "Known fact",
        "No fit uses a test",
        "city: elasticity to size",
        "our judgement",
    ] {
        assert_says(&report, phrase);
    }
    folder.state(&["measure: busy, between: [0.99, 1]"]);
    let failed = folder.run("validate fitted --json");
    assert_eq!(failed.status, 3);
    assert_says(&failed.stderr, "1 known fact fails: f0 is 0.");
    let result: Value = serde_json::from_str(&failed.stdout).unwrap();
    assert_eq!(
        (&result["facts"][0]["holds"], items(&result["checks"]).len()),
        (&false.into(), 6)
    );
}

#[test]
fn a_response_of_the_wrong_sign_is_a_warning() {
    let run = crate::common::run_line("validate new-york-2024 --json");
    assert_says(
        &run.stderr,
        "fleet green carries fewer riders with a lower fare",
    );
}

#[test]
fn a_hidden_parameter_is_found_again_from_what_it_causes() {
    let folder = Folder::cruising();
    let [wait] = folder.measured_at(0.17, ["measure: wait_minutes"]);
    let known = format!(
        "measure: wait_minutes, between: [{}, {}]",
        0.999 * wait,
        1.001 * wait
    );
    // A test is never used, however far off it is.
    folder.state(&[&known, "measure: wait_minutes, observed: 0.01"]);
    assert_eq!(folder.run("validate fitted").status, 3);

    let held = "--set travellers.value_of_waiting=40 --set fleets.*.wander=12";
    let fit = folder.json(&format!("calibrate fitted --facts {held} --out found"));
    let moved = items(&fit["facts"]["moved"]);
    assert_eq!((moved.len(), &moved[0]["key"]), (1, &"matching".into()));
    assert_near(number(&moved[0]["after"]), 0.17, 0.005);
    assert!(number(&fit["after"]["misplaced"]) < 0.005);
    let validation = folder.json("validate found");
    assert_eq!(
        (
            &validation["facts"][0]["holds"],
            items(&validation["warnings"])
        ),
        (&true.into(), &[][..])
    );
}

#[test]
fn a_fit_moves_as_little_as_it_can_and_says_what_the_facts_leave_free() {
    let folder = Folder::cruising();
    let [wait] = folder.measured_at(0.15, ["measure: wait_minutes"]);
    folder.state(&[&format!(
        "measure: wait_minutes, between: [{wait}, {}]",
        wait + 1.0
    )]);
    let fit = folder.json("calibrate fitted --facts")["facts"].take();
    assert!(
        (wait..wait + 0.03).contains(&number(&fit["known"][0]["value"])),
        "{fit}"
    );

    // The pick-ups are fitted whatever the parameters, so their total ties none.
    folder.state(&["measure: trips, period: day, between: [180, 195]"]);
    let report = folder.run("calibrate fitted --facts").ok().stdout;
    assert_says(&report, "nothing was moved");
    assert_says(
        &report,
        "say nothing about matching, travellers.value_of_waiting and fleets.*.wander",
    );
}

#[test]
fn facts_that_conflict_are_named_and_nothing_is_written() {
    let folder = Folder::cruising();
    let [short, long] = [0.1, 0.18].map(|it| folder.measured_at(it, ["measure: wait_minutes"])[0]);
    folder.state(&[
        &format!("measure: wait_minutes, between: [0, {short}]"),
        "measure: busy, between: [0, 1]",
        &format!("measure: wait_minutes, between: [{long}, 60]"),
    ]);
    let run = folder.run("calibrate fitted --facts --out never");
    assert_eq!(run.status, 3, "{run:?}");
    let named = ["`f0`", "`f1`", "`f2`"].map(|name| run.stderr.contains(name));
    assert_eq!(named, [true, false, true], "{}", run.stderr);
    assert!(!folder.path("never").exists());
}

#[test]
fn ranges_keep_only_the_draws_that_meet_the_facts() {
    let folder = Folder::cruising();
    let [wait] = folder.measured_at(0.13, ["measure: wait_minutes"]);
    folder.state(&[&format!("measure: wait_minutes, between: [0, {wait}]")]);
    let draws = "--vary matching=0.08..0.2 --draws 8";
    let drawn = folder.json(&format!("sensitivity fitted today south {draws}"));
    assert_eq!(items(&drawn["draws"]).len(), 8);
    assert!(
        items(&drawn["draws"])
            .iter()
            .all(|it| it["set"][0].as_str().unwrap()["matching=".len()..]
                .parse::<f64>()
                .unwrap()
                <= 0.13001),
        "{drawn}"
    );
    assert!(number(&drawn["ruled_out"]) >= 8.0);
    let report = folder
        .run(&format!(
            "sensitivity fitted today south {draws} --threads 1"
        ))
        .ok()
        .stdout;
    assert_says(
        &report,
        &format!("ruled out {0} more draws: “f0” ({0})", drawn["ruled_out"]),
    );

    let limit = number(&folder.json("solve fitted --design today")["coverage"]) + 0.02;
    let plan = folder.json(&format!(
        "plan fitted --fleet local --by group --min-coverage {limit} --confidence 0.9 {draws}"
    ));
    let confidence = &plan["plan"]["confidence"];
    assert_eq!(
        (&confidence["draws"], &confidence["ruled_out"]),
        (&8.into(), &drawn["ruled_out"])
    );

    folder.state(&["measure: busy, between: [0.99, 1]"]);
    let none = folder.run("sensitivity fitted today south --draws 2");
    assert_eq!(none.status, 3);
    assert_says(&none.stderr, "rule out all 40 draws");
}

#[test]
fn the_measurement_that_is_advised_does_narrow_the_answer() {
    let folder = Folder::cruising();
    let ask = "sensitivity fitted today south --period day --draws 16";
    let spread = |drawn: &Value| {
        let changes = items(&drawn["draws"])
            .iter()
            .map(|it| number(&it["coverage"][1]) - number(&it["coverage"][0]));
        changes.clone().fold(f64::MIN, f64::max) - changes.fold(f64::MAX, f64::min)
    };
    let before = folder.json(ask);
    let advice = &before["next_measurement"];
    assert_says(
        &folder.run(ask).ok().stdout,
        advice["name"].as_str().unwrap(),
    );

    let [low, high] = [0, 1].map(|end| number(&advice["expected"][end]));
    let lines = Vec::from_iter(
        items(&advice["lines"])
            .iter()
            .map(|it| it.as_str().unwrap()),
    )
    .join("\n");
    let lines = lines.replace(
        "LOW, HIGH",
        &format!("{}, {}", 0.6 * low + 0.4 * high, 0.4 * low + 0.6 * high),
    );
    folder.write(
        "fitted/scenario.yaml",
        &format!("{}{lines}\n", folder.read("fitted/scenario.yaml")),
    );
    assert!(spread(&folder.json(ask)) < 0.6 * spread(&before));
}

#[test]
fn a_weak_answer_says_so_before_any_figure() {
    let folder = Folder::cruising();
    folder.state(&["measure: busy, between: [0.99, 1]"]);
    let lines = [
        "solve @",
        "compare @ today south",
        "search @ --by group",
        "sweep @ --vary demand_scale=1 --design south",
        "plan @ --fleet local --by group --min-coverage 0.01",
    ];
    for (scenario, doubt) in [
        ("fitted", "1 known fact fails: f0 is"),
        ("hong-kong-2024", "no airport"),
    ] {
        for line in lines
            .iter()
            .take(if scenario == "fitted" { lines.len() } else { 1 })
        {
            let report = folder.run(&line.replace('@', scenario)).ok().stdout;
            let second = report.split("\n\n").nth(1).unwrap();
            assert!(second.starts_with("WEAK"), "{report}");
            assert_says(second, doubt);
        }
    }
}

#[test]
fn a_policy_that_is_only_proposed_breaks_no_fact() {
    let folder = Folder::cruising();
    folder.state(&["measure: trips, period: day, between: [187, 189]"]);
    let report = folder
        .run("solve fitted --set fleets.city.size=200")
        .ok()
        .stdout;
    assert!(!report.contains("known fact"), "{report}");
}

#[test]
fn bad_facts_are_refused_with_the_cause() {
    let folder = Folder::cruising();
    for (fact, cause) in [
        ("measure: tripz, observed: 1", "`trips`"),
        ("measure: trips, option: suoth, observed: 1", "`south`"),
        ("measure: trips, against: suoth, observed: 1", "`south`"),
        ("measure: trips, fleet: lokal, observed: 1", "`local`"),
        ("measure: trips, period: nite, observed: 1", "night"),
        ("measure: trips, zones: [Sauth], observed: 1", "South"),
        ("measure: trips, between: [2, 1]", "between"),
        ("measure: trips, between: [1, 2], observed: 1", "observed"),
        ("measure: trips", "between"),
    ] {
        folder.state(&[fact]);
        assert_says(&folder.run("validate fitted").refused(), cause);
    }
    folder.state(&["measure: trips, observed: 1"]);
    assert_says(
        &folder.run("calibrate fitted --facts").refused(),
        "no known fact",
    );
}

#[test]
fn the_library_gives_the_same_answers() -> Result<(), Error> {
    let folder = Folder::cruising();
    folder.state(&["measure: busy, between: [0.99, 1]"]);
    let scenario = Scenario::load(folder.path("fitted"))?;
    let validation = scenario.validate()?;
    let printed: Value =
        serde_json::from_str(&folder.run("validate fitted --json").stdout).unwrap();
    assert_eq!(
        serde_json::from_str::<Value>(&validation.to_json()).unwrap(),
        printed
    );
    assert_eq!(validation.facts[0].holds, Some(false));
    assert_says(&scenario.weaknesses().join(" "), "1 known fact fails");

    let mut options = CalibrationOptions::default();
    options.facts = true;
    assert_eq!(
        scenario.calibrate(&options).err().map(|it| it.kind()),
        Some(ErrorKind::NoAnswer)
    );
    Ok(())
}
