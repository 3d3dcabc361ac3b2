//! A written scenario overwrites nothing unasked, is never half there, and reads back.

use crate::common::{assert_near, assert_says};
use crate::town::Scratch;
use crate::{gmns, tntp};

#[test]
fn nothing_is_overwritten_without_force_and_other_files_never_are() {
    let folder = tntp::files()
        .with("made/zones.csv", "mine")
        .with("made/notes.txt", "mine");
    assert_says(
        &folder.run(tntp::IMPORT).refused(),
        "already has zones.csv; choose another, or overwrite it (--force)",
    );
    assert_eq!(folder.read("made/zones.csv"), "mine");
    folder.run(&format!("{} --force", tntp::IMPORT)).ok();
    assert_eq!(
        folder.listing("made"),
        [
            "demand.csv",
            "links.csv",
            "notes.txt",
            "scenario.yaml",
            "zones.csv"
        ]
    );
    assert_eq!(folder.read("made/notes.txt"), "mine");
}

#[test]
fn an_input_is_not_overwritten_even_with_force() {
    let folder = gmns::files();
    assert_says(
        &folder.run("import gmns net --out net --force").refused(),
        "would overwrite this input",
    );
    assert_eq!(folder.read("net/demand.csv"), gmns::DEMAND);
}

#[test]
fn missing_parent_folders_are_made() {
    let folder = tntp::files();
    folder.run(&format!("{}/deep/er", tntp::IMPORT)).ok();
    assert_eq!(
        folder.run("check made/deep/er --json").json()["scenario"],
        "er"
    );
    assert_eq!(folder.listing(""), ["a_net.tntp", "a_trips.tntp", "made"]);
}

/// Runs the program where no file may grow past 512 bytes. That kills it, unless it is `told`.
#[cfg(unix)]
fn run_on_a_full_disk(
    folder: &crate::town::Scratch,
    line: &str,
    told: bool,
) -> std::process::Output {
    let trap = if told { "trap '' XFSZ;" } else { "" };
    std::process::Command::new("sh")
        .args([
            "-c",
            &format!("{trap} ulimit -c 0; ulimit -f 1; exec \"$0\" {line}"),
            crate::common::PROGRAM,
        ])
        .current_dir(folder.path(""))
        .output()
        .expect("the shell starts")
}

#[test]
#[cfg(unix)]
fn a_full_disk_or_a_kill_leaves_the_old_scenario_whole() {
    let folder = tntp::files();
    let failed = run_on_a_full_disk(&folder, tntp::IMPORT, true);
    assert_eq!(failed.status.code(), Some(1));
    assert_says(
        &String::from_utf8_lossy(&failed.stderr),
        "nothing was written to made",
    );
    assert_eq!(folder.listing(""), ["a_net.tntp", "a_trips.tntp"]);

    folder.run(tntp::IMPORT).ok();
    let content =
        || ["scenario.yaml", "demand.csv"].map(|name| folder.read(&format!("made/{name}")));
    let before = content();
    for told in [true, false] {
        let again = format!("{} --force --trips-per-hour 9", tntp::IMPORT);
        assert!(!run_on_a_full_disk(&folder, &again, told).status.success());
        assert_eq!(content(), before);
    }
}

#[test]
fn awkward_ids_and_names_read_back() {
    let ids = [
        "=1+1",
        "a: b, [c]",
        "#2",
        "null",
        "say \"hi\"",
        "007",
        "1e3",
        "Total",
        "ré 中",
        "'x",
        "all",
    ];
    for id in ids {
        let cell = format!("\"{}\"", id.replace('"', "\"\""));
        let folder = gmns::files()
            .changing("net/node.csv", "West,1", &format!("{cell},{cell}"))
            .changing("net/node.csv", "East", "\"two\nlines\u{1b}[2J\"")
            .with(
                "net/demand.csv",
                format!("origin,destination,trips\n{cell},30,400\n30,{cell},300\n"),
            );
        folder
            .run_args(&["import", "gmns", "net", "--out", "a: #b"])
            .ok();
        let result = folder
            .run_args(&["solve", "a: #b", "--design", "unrestricted", "--json"])
            .json();
        assert_eq!(result["scenario"], "a: #b");
        assert_eq!(result["design"]["local"][0], id);
        assert!(!folder.read("a: #b/zones.csv").contains("\n="));
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    use std::process::{Command, Stdio};

    for line in ["solve grid-6x6 --json", "list", "man", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(crate::common::PROGRAM);
        command
            .args(line.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = command.output().unwrap();
        // On a slow machine a solve says that it is still working.
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(0), "{line}");
        assert!(
            said.lines().all(|it| it.starts_with("working: ")),
            "{line}: {said}"
        );
    }
}

#[test]
fn a_fit_in_place_changes_only_what_was_fitted_and_a_copy_takes_its_name() {
    let zones =
        "id,name,area_km2,group,mine\n1,Été,4,West,a\n2,Mill,2.25,West,b\n8,Quay,9,Harbour,c\n";
    let town = (Scratch::street_town().with("zones.csv", zones)).changing(
        "scenario.yaml",
        "matching: 0.5",
        "# From the survey.\nmatching: 0.50  # ask again",
    );
    let (text, constants) = (town.read("scenario.yaml"), town.read("constants.csv"));
    let listing = town.listing(".");
    town.run("calibrate . --out copy").ok();
    assert_eq!(town.run("check copy --json").json()["scenario"], "copy");
    assert!(town.read("copy/zones.csv").starts_with('\u{feff}'));

    town.run("calibrate . --out . --force").ok();
    assert_near(town.welfare("."), town.welfare("copy"), 1e-9);
    assert_ne!(town.read("constants.csv"), constants);
    assert_eq!(town.read("zones.csv"), zones);
    assert_eq!(town.listing(".").len(), listing.len() + 1);
    let now = town.read("scenario.yaml");
    for line in text.lines().filter(|it| !it.starts_with("constants:")) {
        assert!(now.contains(line), "{line} is not in {now}");
    }

    town.run("calibrate . --set matching=0.4 --out . --force")
        .ok();
    assert_says(
        &town.read("scenario.yaml"),
        "# From the survey.\nmatching: 0.4  # ask again",
    );
    assert_eq!(
        town.run("solve . --json").json()["warnings"],
        serde_json::json!([])
    );
}

#[test]
fn a_fit_of_the_papers_market_in_place_keeps_the_comments_too() {
    let town = Scratch::town().with("pickups.csv", "zone,pickups\n1,300\n2,200\n8,50\n");
    let links = town.read("links.csv");
    town.run("calibrate . --observed pickups.csv --out . --force")
        .ok();
    let text = town.read("scenario.yaml");
    assert!(
        text.starts_with("# A scenario as the first release") && !text.contains("matching: 0.5\n"),
        "{text}"
    );
    assert_says(&text, "# fitted to pickups.csv");
    assert_eq!(town.read("links.csv"), links);
}
