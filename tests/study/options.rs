//! An option is solved under its own policy, whichever command or library call is given it.

use serde_json::Value;
use taxiscope::{
    CoverageLimit, DrawOptions, Error, ErrorKind, PlanOptions, Scenario, SweepOptions,
};

use crate::common::{assert_near, assert_says, number, run_in};
use crate::items;
use crate::town::Folder;

const PLAN: &str = "plan fitted --period day --by group";

/// A limit that is so many points above the city's coverage today.
fn limit(folder: &Folder, points: f64) -> f64 {
    number(&folder.json("solve fitted --period day --design today")["coverage"]) + points / 100.0
}

fn welfare(result: &Value) -> f64 {
    number(&result["welfare"])
}

fn size_of(result: &Value, fleet: &str) -> f64 {
    let mut fleets = items(&result["fleets"]).iter();
    number(&fleets.find(|it| it["name"] == fleet).expect("it is there")["size"])
}

#[test]
fn two_saved_plans_keep_their_sizes_in_every_command() {
    let folder = Folder::fitted();
    let plans = [(2.0, "small"), (5.0, "large")].map(|(points, name)| {
        let limit = limit(&folder, points);
        folder.json(&format!(
            "{PLAN} --fleet local --min-coverage {limit} --out {name}.yaml"
        ))
    });
    assert!(size_of(&plans[0], "local") < size_of(&plans[1], "local"));

    let compared = folder.json("compare fitted small.yaml large.yaml --period day");
    let drawn = folder.json("sensitivity fitted small.yaml large.yaml --period day --draws 1 --vary matching=0.12..0.12");
    for (index, plan) in plans.iter().enumerate() {
        assert_eq!(
            size_of(&compared["designs"][index], "local"),
            size_of(plan, "local")
        );
        assert_near(welfare(&compared["designs"][index]), welfare(plan), 1e-9);
        assert_near(
            number(&drawn["draws"][0]["welfare"][index]),
            welfare(plan),
            1e-7,
        );
    }

    folder.run("export fitted --period day --design small.yaml --design large.yaml --no-ranges --out two.html").ok();
    let (brief, change) = (
        folder.read("two.html"),
        welfare(&plans[1]) - welfare(&plans[0]),
    );
    assert_says(&brief, &format!("Welfare changes by {change:+.0} $/h"));
    assert_says(
        &brief,
        &format!(
            "{} local taxis, up from {}",
            size_of(&plans[1], "local"),
            size_of(&plans[0], "local")
        ),
    );
}

#[test]
fn a_fare_cut_changes_welfare_and_leaves_its_baseline_alone() {
    let folder = Folder::fitted();
    folder.write(
        "cut.yaml",
        "design: south\nsettings: [fleets.local.fare_factor=0.8]\n",
    );
    let compared = folder.json("compare fitted south cut.yaml");
    let alone = ["", "--set fleets.local.fare_factor=0.8"]
        .map(|set| welfare(&folder.json(&format!("solve fitted --design south {set}"))));
    assert!((alone[0] - alone[1]).abs() > 1.0);
    assert_eq!(
        [0, 1].map(|index| welfare(&compared["designs"][index])),
        alone
    );
}

#[test]
fn a_plan_for_a_fleet_that_exists_is_measured_against_today() {
    let folder = Folder::fitted();
    let today = folder.json("solve fitted --period day --design today");
    let ask = format!(
        "{PLAN} --fleet city --from today --min-coverage {}",
        limit(&folder, 3.0)
    );
    let plan = folder.json(&format!("{ask} --out more.yaml"));
    let (baseline, change) = (&plan["plan"]["baseline"], welfare(&plan) - welfare(&today));
    assert_eq!(
        (&baseline["name"], &baseline["coverage"]),
        (&"today".into(), &today["coverage"])
    );
    assert_near(number(&baseline["welfare_change"]), change, 1e-9);
    assert!((number(&plan["plan"]["welfare_change"]) - change).abs() > 100.0);

    folder
        .run(&format!("{ask} --no-ranges --out made.html"))
        .ok();
    folder.write("plan.json", &plan.to_string());
    folder
        .run("export fitted --plan plan.json --no-ranges --out saved.html")
        .ok();
    for brief in ["made.html", "saved.html"].map(|name| folder.read(name)) {
        assert_says(
            &brief,
            &format!("Against today, welfare changes by {change:+.0} $/h"),
        );
        assert_says(
            &brief,
            &format!("goes from {:.1}%", 100.0 * number(&today["coverage"])),
        );
    }

    let compared = folder.json("compare fitted today more.yaml --period day");
    assert_eq!(welfare(&compared["designs"][0]), welfare(&today));
    let against = folder.json(&format!("{ask} --against south"));
    let south = folder.json("solve fitted --period day --design south");
    assert_eq!(against["plan"]["baseline"]["coverage"], south["coverage"]);
}

#[test]
fn the_library_keeps_a_plans_size_and_the_other_fleets() -> Result<(), Error> {
    let folder = Folder::fitted();
    let limit = limit(&folder, 6.0);
    let typed = folder.json(&format!(
        "plan fitted --period day --fleet city --min-coverage {limit} --out plan.yaml"
    ));
    let day = Scenario::load(folder.path("fitted"))?.period("day")?;

    let saved = day.design(folder.path("plan.yaml").to_str().unwrap())?;
    assert_near(day.solve(&saved)?.welfare(), welfare(&typed), 1e-9);

    let mut options = PlanOptions::default();
    options.search.min_coverage.push(CoverageLimit::city(limit));
    let plan = day.plan("city", &options)?;
    assert_eq!(f64::from(plan.size), size_of(&typed, "city"));
    assert_eq!(
        plan.solution.design().area("local").unwrap(),
        ["4", "5", "6"]
    );
    assert_near(
        day.solve(&plan.solution.design())?.welfare(),
        welfare(&typed),
        1e-9,
    );
    assert_eq!(
        plan.baseline.welfare(),
        day.solve(&day.design("today")?)?.welfare()
    );
    Ok(())
}

#[test]
fn each_command_in_a_briefs_appendix_gives_its_designs_figures() {
    let folder = Folder::fitted();
    folder.write(
        "cut.yaml",
        "design: {local: [South]}\nsettings: [fleets.local.fare_factor=0.8]\n",
    );
    folder
        .run("export fitted --design today --design cut.yaml --no-ranges --out brief.html")
        .ok();
    let compared = folder.json("compare fitted today cut.yaml");
    let brief = folder.read("brief.html");
    let commands = Vec::from_iter(
        brief
            .lines()
            .filter_map(|it| it.strip_prefix("<pre>taxiscope solve ")),
    );
    assert_eq!(commands.len(), 2);
    for (command, design) in commands.into_iter().zip(items(&compared["designs"])) {
        let command = command
            .replace("</pre>", " --json")
            .replace("&#39;", "")
            .replace("&#34;", "\"");
        let words = Vec::from_iter(["solve"].into_iter().chain(command.split(' ')));
        assert_eq!(
            welfare(&run_in(&folder.path(""), &words).json()),
            welfare(design)
        );
    }
}

#[test]
fn a_library_error_has_a_kind_and_names_no_flag() -> Result<(), Error> {
    let folder = Folder::fitted();
    let (town, zones) = (
        Scenario::load(folder.path("fitted"))?,
        Scenario::load("four-zones")?,
    );
    let designs = [zones.design("centre")?, zones.design("outskirts")?];
    let mut refit = SweepOptions::default();
    refit.refit = true;
    let refused = [
        zones.sensitivity(&designs, &DrawOptions::default()).err(),
        zones.calibrate(&Default::default()).err(),
        zones
            .sweep(&["matching=1", "matching=2"], &Default::default())
            .err(),
        zones.sweep(&["split.A=1e7"], &Default::default()).err(),
        zones.sweep(&["matching=1"], &refit).err(),
        town.plan("local", &Default::default()).err(),
        town.save(folder.path("fitted")).err(),
    ];
    for error in refused.map(Option::unwrap) {
        assert_eq!(error.kind(), ErrorKind::BadInput);
        assert!(!error.to_string().contains("--"), "{error}");
    }

    let mut impossible = taxiscope::SearchOptions::default();
    impossible.min_coverage.push(CoverageLimit::city(1.0));
    assert_eq!(
        town.search(&impossible).unwrap_err().kind(),
        ErrorKind::NoAnswer
    );
    Ok(())
}
