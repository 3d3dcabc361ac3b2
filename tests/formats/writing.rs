//! A written scenario overwrites nothing unasked, is never half there, and reads back.

use crate::common::assert_says;
use crate::{gmns, tntp};

#[test]
fn nothing_is_overwritten_without_force_and_other_files_never_are() {
    let folder = tntp::files()
        .with("made/zones.csv", "mine")
        .with("made/notes.txt", "mine");
    assert_says(
        &folder.run(tntp::IMPORT).refused(),
        "already has zones.csv; choose another, or overwrite with --force",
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

    for line in ["solve hong-kong --json", "list", "man", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(crate::common::PROGRAM);
        command
            .args(line.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = command.output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(0), vec![]),
            "{line}"
        );
    }
}
