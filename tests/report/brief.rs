//! The brief says what the commands say, and can be repeated.

use serde_json::Value;

use crate::common::{assert_says, number};
use crate::town::{Town, items, per_cent, words};

const RANGES: &str = "uncertainty: {matching: [0.3, 0.8]}\ndesigns:";
const PLAN: &str =
    "plan town.yaml --fleet green --min-coverage Vale=0.6 --by group --period day --curve";

fn signed(value: f64) -> String {
    let digits = format!("{:.0}", value.abs());
    let (thousands, rest) = digits.split_at(digits.len().saturating_sub(3));
    let comma = if thousands.is_empty() { "" } else { "," };
    format!(
        "{}{thousands}{comma}{rest}",
        if value < 0.0 { '-' } else { '+' }
    )
}

#[test]
fn the_brief_has_the_figures_of_compare() {
    let town = Town::new();
    let brief = town.brief("");
    let compared = town.run("compare town.yaml today vale --json").json();
    let [before, after] = [0, 1].map(|index| &compared["designs"][index]);
    let from_to = |read: fn(&Value) -> &Value| {
        format!(
            "from {}% to {}%",
            per_cent(read(before)),
            per_cent(read(after))
        )
    };
    for phrase in [
        &format!("within 10 minutes goes {}", from_to(|it| &it["coverage"])),
        &format!(
            "rises most in Vale ({})",
            from_to(|it| &it["groups"][1]["coverage"])
        ),
        &format!(
            "Welfare changes by {} $/h",
            signed(number(&after["welfare_change"]))
        ),
        &format!(
            "green fleet {}",
            signed(number(&after["fleets"][1]["profit"]))
        ),
        &format!(
            "Vale {}",
            per_cent(&after["periods"][0]["groups"][1]["coverage"])
        ),
        "adds 20 green taxis in Vale",
        "no observed pick-ups",
        "Not tested: the scenario gives no ranges",
    ] {
        assert_says(&brief, phrase);
    }
}

#[test]
fn the_advice_follows_welfare_and_coverage() {
    let town = Town::new();
    for (designs, cost, advice) in [
        ("today vale", 1, "adopt “vale”"),
        ("vale today", 1, "keep “vale”"),
        (
            "today vale",
            200,
            "Adopt “vale” if a point of the city's coverage is worth",
        ),
        (
            "vale today",
            200,
            "Keep “vale” if a point of the city's coverage is worth",
        ),
    ] {
        let set = format!("--set fleets.green.cost.per_hour={cost} --period day");
        let compared = town
            .run(&format!("compare town.yaml {designs} {set} --json"))
            .json();
        let [welfare, coverage] =
            ["welfare_change", "coverage_change"].map(|it| number(&compared["designs"][1][it]));
        let brief = town.brief(&format!(
            "--design {} {set}",
            designs.replace(' ', " --design ")
        ));
        assert_says(&brief, advice);
        assert_eq!(advice.contains(" if "), welfare * coverage < 0.0);
        if welfare * coverage < 0.0 {
            assert_says(
                &brief,
                &format!("worth {} $/h", &signed(welfare / coverage / -100.0)[1..]),
            );
        }
    }
    assert_says(&town.brief("--design vale"), "recommends none");
}

#[test]
fn the_ranges_are_those_of_sensitivity() {
    let town = Town::new();
    town.replace("town.yaml", "designs:", RANGES);
    let flags = "--period day --draws 8 --seed 3";
    let sensitivity = town
        .run(&format!("sensitivity town.yaml today vale {flags} --json"))
        .json();
    let brief = town.brief(flags);
    assert_eq!(
        brief
            .matches(sensitivity["sentences"][0].as_str().unwrap())
            .count(),
        2
    );
    assert_says(&brief, "Matching h 0.3 to 0.8");
    assert_says(&town.brief("--no-ranges"), "Not tested for this brief");
    assert_says(
        &town
            .run("export town.yaml --draws 5 --out out.csv")
            .refused(),
        "for an .html brief",
    );
}

#[test]
fn a_saved_plan_gives_the_brief_that_plan_writes() {
    let town = Town::new();
    let saved = town.run(&format!("{PLAN} --json --out direct.html")).json();
    town.write("plan.json", &saved.to_string());
    let brief = town.brief("--plan plan.json");
    let body = |brief: &str| brief.split_once("To repeat this").unwrap().0.to_owned();
    assert_eq!(body(&brief), body(&words(&town.read("direct.html"))));
    assert_says(
        &brief,
        &format!("License {} green taxi", saved["plan"]["size"]),
    );
    let covered = per_cent(&saved["groups"][1]["coverage"]);
    let row = brief
        .split_once("Coverage by group")
        .unwrap()
        .1
        .split_once("Vale ")
        .unwrap()
        .1;
    let row = Vec::from_iter(row.split(' ').take(5));
    assert_eq!([row[1], row[3], row[4]], [&covered, "60%", "met"]);
    let points = items(&saved["plan"]["curve"]).len();
    assert!(points > 3);
    assert_eq!(
        town.read("brief.html").matches("r=\"2.4\"").count(),
        2 * points
    );
    let stale =
        town.run("export town.yaml --plan plan.json --set demand_scale=1.1 --out brief.html");
    assert_says(&stale.refused(), "make it again");
    let other = town.run("export town.yaml --plan town.yaml --out brief.html");
    assert_says(&other.refused(), "not a plan in JSON");
}

#[test]
fn a_plans_brief_says_in_how_many_draws_the_limits_hold() {
    let town = Town::new();
    town.replace("town.yaml", "designs:", RANGES);
    town.run(&format!("{PLAN} --out plan.yaml")).ok();
    town.run(&format!("{PLAN} --draws 6 --out brief.html")).ok();
    let draws = "sensitivity town.yaml today plan.yaml --period day --draws 6 --json";
    let meets = |draw: &&Value| {
        let set = draw["set"][0].as_str().unwrap();
        let solved = town.run(&format!(
            "solve town.yaml --design plan.yaml --period day --set {set} --json"
        ));
        number(&solved.json()["groups"][1]["coverage"]) >= 0.6
    };
    let met = items(&town.run(draws).json()["draws"])
        .iter()
        .filter(meets)
        .count();
    assert!((1..6).contains(&met));
    let brief = words(&town.read("brief.html"));
    let recommendation = brief.split_once("Before and after").unwrap().0;
    assert_says(
        recommendation,
        &format!("meets the limits on coverage in {met} of those 6 draws"),
    );
}

#[test]
fn a_design_is_exported_with_the_parameters_that_it_was_saved_with() {
    let town = Town::new();
    town.write(
        "mine.yaml",
        "format: 1\nsettings: [fleets.green.size=35]\ndesign: {green: [4, 5]}\n",
    );
    town.run("export town.yaml --design mine.yaml --out fleets.csv")
        .ok();
    assert_eq!(town.table("fleets.csv")[1]["taxis"], "35.0");
    assert_says(
        &town.brief("--design today --design mine.yaml"),
        "35 green taxis",
    );
}

#[cfg(unix)]
#[test]
fn the_commands_in_the_brief_repeat_it() {
    let town = Town::new();
    town.replace("town.yaml", "green", "O'Neil & Co");
    town.run_in_shell(
        r#"taxiscope export town.yaml --design today --design "{O'Neil & Co: [5, 6]}" --set 'fleets.*.size=30' --period night --out brief.html"#,
    );
    let page = town.read("brief.html");
    let commands = page
        .split("<pre>")
        .skip(1)
        .map(|rest| crate::town::unescaped(rest.split_once("</pre>").unwrap().0));
    let [whole, _, second] = <[String; 3]>::try_from(Vec::from_iter(commands)).unwrap();
    town.write("brief.html", "");
    town.run_in_shell(&whole);
    assert_eq!(town.read("brief.html"), page);
    let solved: Value =
        serde_json::from_str(&town.run_in_shell(&format!("{second} --json"))).unwrap();
    assert_says(
        &words(&page),
        &format!("to {}%", per_cent(&solved["coverage"])),
    );
}

#[test]
fn every_name_stays_text() {
    let town = Town::new();
    for (file, name) in [
        ("town.yaml", "green"),
        ("town.yaml", "night,"),
        ("town.yaml", "vale"),
        ("town.yaml", "$"),
        ("zones.csv", "Vale"),
        ("zones.csv", "Zone 2"),
    ] {
        town.replace(file, name, &format!("x<script>{name}"));
    }
    town.replace("town.yaml", "designs:", RANGES);
    town.run(
        "plan town.yaml --min-coverage x<script>Vale=0.5 --by group --draws 2 --out plan.html",
    )
    .ok();
    town.brief("--draws 2");
    town.run("export town.yaml --design x<script>vale --out map.svg")
        .ok();
    for file in ["plan.html", "brief.html", "map.svg"] {
        assert!(!town.read(file).contains("<script"), "{file}");
        assert_says(&words(&town.read(file)), "x<script>green");
    }
}

#[test]
fn a_weak_answer_says_so_first_and_the_facts_are_those_of_validate() {
    let town = Town::new();
    assert_says(&town.brief("--period day"), "The scenario states no facts");
    town.replace(
        "town.yaml",
        "format: 2",
        "format: 3\nfacts:
  - {name: long rides, measure: ride_minutes, between: [50, 60]}
  - {name: counted trips, measure: trips, observed: 100, source: A survey.}",
    );
    let (brief, validated) = (town.brief(""), town.run("validate town.yaml --json").stdout);
    let first = brief.split_once("Recommendation").unwrap().0;
    for phrase in [
        "This answer is weak",
        "fitted to no observed pick-ups",
        "1 known fact fails: long rides",
    ] {
        assert_says(first, phrase);
    }
    let trips = number(&serde_json::from_str::<Value>(&validated).unwrap()["facts"][1]["value"]);
    assert_says(
        &brief,
        &format!("counted trips {trips:.0} 100 {:+.0}%", trips - 100.0),
    );
    assert_says(&brief, "50 to 60 FAILS");
}
