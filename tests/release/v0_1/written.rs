//! Opens what is in `written/`. The figures are those that version 0.1.0 gave for the same files.

use std::fs;

use serde_json::json;

use crate::common::{assert_near, assert_says, number};
use crate::{copy_of, run};

const WELFARE_OF_TOWN: f64 = -26_669.562_388;

#[test]
fn an_imported_and_a_calibrated_city_give_the_same_results() {
    let folder = copy_of(&["v0_1/written"]);
    for (scenario, welfare) in [
        ("town", WELFARE_OF_TOWN),
        ("town/fitted.yaml", -28_323.956_447),
    ] {
        let result = run(&folder, &format!("solve {scenario} --json")).json();
        assert_near(number(&result["welfare"]), welfare, 1e-7);
    }
    let report = run(&folder, "check town --json").json();
    assert_eq!(report["notes"], json!([]));
    assert_says(
        &report["assumptions"].to_string(),
        "fleets.local.rule, assumed: a made-up second fleet",
    );
    run(&folder, "export town --out zones.geojson").ok();
}

#[test]
fn the_same_import_writes_the_same_city() {
    let folder = copy_of(&["inputs"]);
    let flags = "--hours 8 --days mon-fri --period-hours 1 --date-order mdy";
    run(
        &folder,
        &format!("import city --zones zones.geojson --trips trips.csv {flags} --out town"),
    )
    .ok();
    let text = fs::read_to_string(folder.path().join("town/scenario.yaml")).unwrap();
    assert!(text.contains("\nformat: 1\n"));
    assert_near(
        number(&run(&folder, "solve town --json").json()["welfare"]),
        WELFARE_OF_TOWN,
        1e-7,
    );
}

#[test]
fn a_design_opens_with_its_settings() {
    let folder = copy_of(&["v0_1/written"]);
    for file in ["best.yaml", "best.json"] {
        let result = run(&folder, &format!("solve town --design {file} --json")).json();
        assert_eq!(result["design"], json!({"local": ["1", "2", "4", "5"]}));
        assert_near(number(&result["welfare"]), -26_344.625_017, 1e-7);
    }
}

#[test]
fn a_half_done_sweep_is_finished_with_its_old_rows_neither_mixed_in_nor_lost() {
    let folder = copy_of(&["v0_1/written"]);
    let progress = fs::read_dir(folder.path().join("sweep.csv.progress")).unwrap();
    // A figure that no solve gives shows whether an old row is taken for a new one.
    let marked: Vec<_> = (progress.map(|entry| entry.unwrap().path()))
        .map(|path| {
            (
                fs::read_to_string(&path)
                    .unwrap()
                    .replace("-21079.7", "-99999.7"),
                path,
            )
        })
        .collect();
    assert!(marked.iter().any(|(text, _)| text.contains("-99999.7")));
    marked
        .iter()
        .for_each(|(text, path)| fs::write(path, text).unwrap());
    let line = "sweep town --vary demand_scale=0.8,1,1.2,1.4 --design central --out sweep.csv";
    assert_says(&run(&folder, line).ok().stderr, "another version");
    let (then, now) = (
        include_str!("written/sweep.csv"),
        fs::read_to_string(folder.path().join("sweep.csv")).unwrap(),
    );
    let headings = |text: &str| {
        text.lines()
            .next()
            .unwrap()
            .split(',')
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert!(
        headings(then)
            .iter()
            .all(|heading| headings(&now).contains(heading)),
        "{now}"
    );
    assert_eq!(now.lines().count(), 1 + 4 * 2);
    assert!(now.contains("-21079.7") && !now.contains("-99999"), "{now}");
    for (text, path) in marked {
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

#[test]
#[cfg(unix)]
fn the_explorer_carries_on_with_its_draft_and_kept_design() {
    use crate::terminal::{PROGRAM, Terminal, command};

    let home = copy_of(&["v0_1/written/state"]);
    let mut terminal = Terminal::start(command(PROGRAM, &["four-zones"], home.path()), (120, 36));
    terminal
        .shows("busy-day*")
        .shows("against centre")
        .shows("demand_scale=1.3");
    terminal.press("wdraft.json\r");
    let path = home.path().join("draft.json");
    terminal
        .until("the file", |_| path.exists())
        .press("3")
        .shows("[x] busy-day ");
    let draft: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert_eq!(draft["design"], json!({"A": ["1", "2", "3", "4"]}));
    assert_eq!(draft["settings"], json!(["demand_scale=1.3"]));
}
