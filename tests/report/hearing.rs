//! Many options in one table and one brief, each told by what it changes.

use crate::common::{assert_near, assert_says, number};
use crate::town::{Town, items, per_cent};

const OPTIONS: &str = "vale: {green: [4, 5, 6]}
options:
  wider: {about: One more street., design: {green: [vale, 1]}}
  moved: {design: {green: [1, 4, 5]}}
  all: {design: {green: all}}
  cut: {design: vale, set: [fleets.green.fare_factor=0.8]}
  rise: {design: vale, set: [fleets.green.fare.base=3, fleets.green.fare.per_km=1.65, fleets.green.fare.per_hour=7.5]}
  flag-fall: {design: vale, set: [fleets.yellow.fare.base=4]}
  more: {design: vale, set: [fleets.green.size=30, fleets.green.rule=confined, demand_scale=1.1]}
";
const EVERY: &str = "vale wider moved all cut rise flag-fall more today";
const CHANGES: [&str; 8] = [
    "green adds Zone 1",
    "green adds Zone 1, and drops Zone 6",
    "green may pick up anywhere",
    "green fares 20% lower",
    "green fares 50% higher",
    "base fare (yellow) from 3 to 4 $",
    "30 green taxis, up from 20; green may not drive outside its area; demand scale from 1 to 1.1",
    "no green taxis",
];

fn town() -> Town {
    let town = Town::new();
    town.replace("town.yaml", "format: 2", "format: 3");
    town.replace("town.yaml", "vale: {green: [4, 5, 6]}\n", OPTIONS);
    town
}

#[test]
fn each_option_is_told_by_what_it_changes() {
    let town = town();
    let compare = format!("compare town.yaml {EVERY} --period day");
    let compared = town.run(&format!("{compare} --json")).json();
    let designs = items(&compared["designs"]);
    let told = Vec::from_iter(designs.iter().map(|it| it["changes"].as_str().unwrap()));
    assert_eq!(told, [&["no change"][..], &CHANGES].concat());

    let text = town.run(&compare).ok().stdout;
    assert!(
        text.lines().all(|line| line.chars().count() <= 80),
        "{text}"
    );
    assert!(
        !text.contains("fleets.") && !text.contains("Wait gap"),
        "{text}"
    );
    let brief = town.brief(&format!(
        "--period day --design {}",
        EVERY.replace(' ', " --design ")
    ));
    assert_says(&brief, "One more street.");
    for change in CHANGES {
        assert_says(&text, change);
        assert_says(&brief, change);
    }
    // However the table is parted, each option's coverage is in it.
    let rows = text
        .lines()
        .filter(|line| line.starts_with("Coverage within 10 minutes"));
    let shown = Vec::from_iter(rows.flat_map(|row| row.split_whitespace().skip(6)));
    assert_eq!(
        shown,
        Vec::from_iter(designs[1..].iter().map(|it| per_cent(&it["coverage"])))
    );
    assert_says(
        &town.run(&format!("{compare} --details")).ok().stdout,
        "Wait gap",
    );
}

#[test]
fn money_is_also_by_the_shift_and_the_year() {
    let town = town();
    let solved = town.run("compare town.yaml vale cut --json").json();
    let (gain, green) = (
        number(&solved["designs"][1]["welfare_change"]),
        &solved["designs"][1]["fleets"][1],
    );
    for (flags, shift, year, stated) in [
        ("", 8.0, 8760.0, "8,760"),
        ("--shift-hours 10 --year-hours 6570", 10.0, 6570.0, "6,570"),
    ] {
        let compare = format!("compare town.yaml vale cut {flags}");
        town.write(
            "out.csv",
            &town.run(&format!("{compare} --csv")).ok().stdout,
        );
        let cell = |id: &str| town.table("out.csv")[1][id].parse::<f64>().unwrap();
        let a_shift = shift * number(&green["profit_per_taxi_hour"]);
        assert_near(cell("profit_a_shift.green"), a_shift, 1e-9);
        assert_near(cell("trips.green"), number(&green["trips"]), 1e-9);
        assert_near(cell("welfare_change_a_year"), year * gain, 1e-9);
        let text = town.run(&compare).ok().stdout;
        assert_says(
            &text,
            &format!("A shift is {shift} hours of one taxi, and a year is {stated} hours"),
        );
        assert_says(
            &text,
            &format!("Welfare change a year million $ {:+.2}", year * gain / 1e6),
        );
        let row = text
            .lines()
            .find(|line| line.starts_with("green profit a shift"))
            .unwrap();
        assert_says(row, &format!(" {a_shift:.0} "));
    }
    for flags in [
        "--shift-hours 0",
        "--shift-hours 25",
        "--year-hours -1",
        "--year-hours nan",
    ] {
        assert_says(
            &town.run(&format!("compare town.yaml {flags}")).refused(),
            "give hours above 0",
        );
    }
}

#[test]
fn the_recommendation_names_the_policy_and_who_loses_much() {
    let town = town();
    town.replace("town.yaml", "options:", "options:\n  hill: {design: {green: [1, 2, 3]}, set: [fleets.green.size=60, fleets.green.cost.per_hour=1]}");
    let compared = town
        .run("compare town.yaml vale hill --period day --json")
        .json();
    let vale = |design: usize| per_cent(&compared["designs"][design]["groups"][1]["coverage"]);
    let brief = town.brief("--design vale --design hill --period day");
    let recommendation = brief.split_once("The options").unwrap().0;
    for phrase in [
        "but not for everyone",
        "green adds Hill, and drops Vale; 60 green taxis, up from 20; cost per hour (green) from 15 to 1 $/h",
        &format!(
            "Coverage falls sharply in Vale (from {}% to {}%)",
            vale(0),
            vale(1)
        ),
    ] {
        assert_says(recommendation, phrase);
    }
    assert_says(&brief, "Coverage change");
    assert!(
        !town
            .brief("--design today --design vale --period day")
            .contains("sharply")
    );
}

#[test]
fn a_brief_takes_a_title_and_a_question() {
    let town = Town::new();
    let brief = town.brief("--period day --title <b>Hearing --question Why&how?");
    assert_says(&brief, "period day <b>Hearing ");
    assert_says(&brief, "Why&how? Recommendation");
    assert_says(&brief, "Recommendation: “vale” does better than “today”");
    assert!(!town.read("brief.html").contains("<b>Hearing"));
    assert_says(
        &town
            .run("export town.yaml --title T --out map.svg")
            .refused(),
        "only an .html brief has a title",
    );
}

#[test]
fn a_street_report_leads_with_coverage_and_the_change_in_welfare() {
    let town = town();
    let compared = town
        .run("compare town.yaml today cut --period day --json")
        .json();
    let cut = &compared["designs"][1];
    let text = town
        .run("solve town.yaml --design cut --period day")
        .ok()
        .stdout;
    let lead = text
        .split("\n\n")
        .skip(1)
        .find(|it| !it.starts_with("WEAK"))
        .unwrap();
    assert!(
        lead.starts_with(&format!(
            "{}% of trips would get a taxi within 10 minutes",
            per_cent(&cut["coverage"])
        )),
        "{lead}"
    );
    assert_says(
        lead,
        &format!(
            "welfare changes by {:+.0} $/h",
            number(&cut["welfare_change"])
        ),
    );
    let details = town
        .run("solve town.yaml --design cut --period day --details")
        .ok()
        .stdout;
    for hidden in ["Residuals", "Wait gap", "Consumer surplus"] {
        assert!(
            !text.contains(hidden) && details.contains(hidden),
            "{hidden}"
        );
    }
}

#[test]
fn a_capped_wait_is_no_measurement_and_the_worst_zone_comes_first() {
    let text = Town::new().run("solve town.yaml --period day").ok().stdout;
    let first = text
        .lines()
        .skip_while(|line| !line.starts_with("Zone "))
        .nth(1)
        .unwrap();
    assert!(
        first.contains("over an hour") && first.starts_with(['4', '5', '6']),
        "{text}"
    );
    assert!(
        !text.contains("no taxi") && !text.contains(" 60.0 "),
        "{text}"
    );
}
