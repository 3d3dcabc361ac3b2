//! Opens what is in `written/`. The figures are those that version 0.2.0 gave for the same files.

use std::fs;

use serde_json::json;

use crate::common::{assert_near, assert_says, number};
use crate::{copy_of, run};

pub const WELFARE_TODAY: f64 = -15_406.187_671;
pub const WELFARE_OF_PLAN: f64 = -15_665.125_459;

#[test]
fn a_fitted_city_gives_the_same_results_and_keeps_all_that_it_held() {
    let folder = copy_of(&["v0_2/written"]);
    let result = run(&folder, "solve city --json").json();
    assert_near(number(&result["welfare"]), WELFARE_TODAY, 1e-7);
    assert_near(number(&result["coverage"]), 0.623_785_816, 1e-6);
    assert_eq!(result["warnings"], json!([]));
    let evening = run(&folder, "solve city --period pm --design outskirts --json").json();
    assert_near(number(&evening["welfare"]), -14_046.972_138, 1e-7);

    let report = run(&folder, "check city --json").json();
    assert_eq!(report["notes"], json!([]));
    assert_says(
        &report["assumptions"].to_string(),
        "fleets.local.size, assumed: a tenth as many",
    );
    let changed = run(&folder, "solve city --set matching=0.2").ok();
    assert_says(&changed.stderr, "matching from 0.12 to 0.2");
    let draws = run(
        &folder,
        "sensitivity city today outskirts --period am --draws 1 --json",
    )
    .json();
    assert_says(&draws["draws"][0]["set"].to_string(), "search_dispersion=");
    run(&folder, "export city --out zones.geojson").ok();
}

#[test]
fn a_plan_opens_with_its_size_from_yaml_and_from_json() {
    let folder = copy_of(&["v0_2/written"]);
    for file in ["plan.yaml", "plan.json"] {
        let result = run(&folder, &format!("solve city --design {file} --json")).json();
        assert_eq!(result["design"], json!({"local": ["4", "5", "6"]}));
        assert_eq!(result["settings"], json!(["fleets.local.size=74"]));
        assert_near(number(&result["welfare"]), WELFARE_OF_PLAN, 1e-7);
    }
    run(
        &folder,
        "export city --plan plan.json --no-ranges --out brief.html",
    )
    .ok();
    let brief = fs::read_to_string(folder.path().join("brief.html")).unwrap();
    for figure in ["74 licences", "43.9", "80.1"] {
        assert_says(&brief, figure);
    }
}

#[test]
#[cfg(unix)]
fn the_explorer_carries_on_with_its_draft_period_and_kept_design() {
    use crate::terminal::{PROGRAM, Terminal, command};

    let home = copy_of(&["v0_2/written/state"]);
    let mut terminal = Terminal::start(command(PROGRAM, &["chicago-2024"], home.path()), (120, 36));
    terminal
        .shows("lakeside*")
        .shows("midday")
        .shows("against p ")
        .shows("size=73");
    terminal.press("wdraft.json\r");
    let path = home.path().join("draft.json");
    terminal
        .until("the file", |_| path.exists())
        .press("3")
        .shows("[x] lakeside ");
    let draft: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert_eq!(
        draft["design"],
        json!({"neighbourhood": ["1", "2", "3", "4", "13", "77"]})
    );
    assert_eq!(draft["settings"], json!(["fleets.neighbourhood.size=73"]));
}
