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
fn a_design_file_tells_when_the_settings_differ() {
    let town = Scratch::town().with("saved.yaml", FORMAT_1);
    let notes = town.run("check . --design saved.yaml").ok().stderr;
    assert_says(
        &notes,
        "made with --set demand_scale=1.2 but is used with no --set",
    );
    assert_eq!(
        town.run("check . --design saved.yaml --set demand_scale=1.2")
            .ok()
            .stderr,
        ""
    );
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
        ("{local: [Quay]}", "that is the name of zone `8`"),
        ("{local: [1], local: [2]}", "the key `local` is repeated"),
        ("{local: [1, 2}", "not valid YAML"),
        (
            "{local: some}",
            "a list of zone ids such as [1, 2], or `all`",
        ),
        ("{normal: [1]}", "fleet normal has the rule `anywhere`"),
    ] {
        assert_says(
            &town.run_args(&["check", ".", "--design", design]).refused(),
            message,
        );
    }
}
