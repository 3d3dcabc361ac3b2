//! The ways to give a design, and design files.

use serde_json::json;

use crate::common::assert_says;
use crate::town::Scratch;

const FORMAT_1: &str = include_str!("../fixtures/format-1/design.yaml");

#[test]
fn every_way_to_give_a_design_gives_the_same_one() {
    let town = Scratch::town();
    let printed = town
        .run("solve . --design {local:[2,8]} --json")
        .ok()
        .stdout;
    let town = (town.with("saved.yaml", FORMAT_1))
        .with("plain.yaml", "local:\n  - 8\n  - 2.0\n")
        .with("result.json", printed);
    for design in [
        "{local: [8, 2]}",
        r#"{"local":["2","008"]}"#,
        "local: [2, 8]",
        "{local: [2-2, 8]}",
        "saved.yaml",
        "plain.yaml",
        "result.json",
    ] {
        let result = town
            .run_args(&["solve", ".", "--json", "--design", design])
            .json();
        assert_eq!(result["design"], json!({"local": ["2", "8"]}), "{design}");
    }
}

#[test]
fn a_design_file_brings_its_settings_to_every_command() {
    let saved = FORMAT_1.replace("demand_scale=1.2", "fleets.local.size=137");
    let town = Scratch::town().with("saved.yaml", saved);
    for line in [
        "check . --design saved.yaml",
        "solve . --design saved.yaml",
        ". --design saved.yaml",
        "compare . saved.yaml west",
        "search . --from saved.yaml --evaluations 5",
        "sweep . --design saved.yaml --vary matching=0.5",
    ] {
        let run = town.run(&format!("{line} --json")).ok();
        assert_says(
            &run.stderr,
            "saved.yaml was saved with fleets.local.size=137",
        );
        assert!(
            run.stdout.contains(" 137.0") && !run.stderr.contains("will differ"),
            "{line}"
        );
    }
    town.run("export . --design saved.yaml --out fleets.csv")
        .ok();
    assert_says(&town.read("fleets.csv"), ",137");
}

#[test]
fn settings_that_are_typed_win_with_a_note() {
    let town = (Scratch::town().with("saved.yaml", FORMAT_1))
        .with("other.yaml", FORMAT_1.replace("=1.2", "=2"))
        .with(
            "elsewhere.yaml",
            FORMAT_1.replace("scenario: town", "scenario: city"),
        );
    for (line, note) in [
        (
            "check . --design saved.yaml --set demand_scale=3",
            "used with demand_scale=3",
        ),
        (
            "compare . saved.yaml other.yaml --set demand_scale=1.2",
            "made with demand_scale=2 but is used with demand_scale=1.2",
        ),
        (
            "check . --design elsewhere.yaml",
            "made for the scenario `city`",
        ),
    ] {
        assert_says(&town.run(line).ok().stderr, note);
    }
    assert_eq!(
        town.run("check . --design saved.yaml --set demand_scale=1.2")
            .ok()
            .stderr,
        ""
    );
}

#[test]
fn a_name_with_a_colon_is_a_name() {
    let town = Scratch::town().changing("scenario.yaml", "  west:", "  'plan: west':");
    let solved = town
        .run_args(&["solve", ".", "--design", "plan: west"])
        .ok();
    assert_says(&solved.stdout, "design plan: west");
    let compared = town
        .run_args(&["compare", ".", "none", "plan: west", "--json"])
        .json();
    assert_eq!(compared["designs"][1]["name"], "plan: west");
    let slip = town.run_args(&["solve", ".", "--design", "plan: wset"]);
    assert_says(&slip.refused(), "did you mean `plan: west`?");
}

#[test]
fn bad_designs_are_explained() {
    let town = Scratch::town().with(
        "later.yaml",
        FORMAT_1.replace("format: 1", "format: 2\nshape: new"),
    );
    for (design, message) in [
        ("later.yaml", "upgrade taxiscope"),
        ("wets", "did you mean `west`?"),
        ("{local: [Quai]}", "did you mean `Quay`?"),
        ("{local: [1], local: [2]}", "the key `local` is repeated"),
        ("{local: [1, 2}", "not valid YAML"),
        (
            "{local: some}",
            "there is no zone `some`, nor a group or design",
        ),
        ("{normal: [1]}", "fleet normal has the rule `anywhere`"),
    ] {
        assert_says(
            &town.run_args(&["check", ".", "--design", design]).refused(),
            message,
        );
    }
}
