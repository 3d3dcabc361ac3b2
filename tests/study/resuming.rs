//! Long runs: shards, resuming, and what must never be resumed.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use crate::common::{PROGRAM, assert_says};
use crate::town::Folder;

const SWEEP: &str = "sweep four-zones --vary demand_scale=1:1.4:0.1 --csv";
const DRAWS: &str = "sensitivity four-zones centre outskirts --vary matching=1..3 --draws 5 --csv";

fn saved(folder: &Folder) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder.path("rows.csv.progress")).expect("there is a folder");
    entries.flatten().map(|entry| entry.path()).collect()
}

#[test]
fn shards_fill_one_file_and_a_rerun_resumes() {
    for (line, rows_a_part, parts) in [(SWEEP, 3, "values"), (DRAWS, 1, "draws")] {
        let folder = Folder::new();
        let run = |flags: &str| folder.run(&format!("{line} {flags}")).ok();
        run("--shard 2/3 --out rows.csv");
        assert_eq!(folder.read("rows.csv").lines().count(), 1 + 2 * rows_a_part);
        run("--shard 1/3 --out rows.csv");
        assert_says(
            &run("--out rows.csv").stderr,
            &format!("resuming: 4 of 5 {parts} are done"),
        );
        assert_eq!(folder.read("rows.csv"), run("").stdout);
    }
}

#[test]
fn results_of_another_run_are_never_taken_for_this_one() {
    let folder = Folder::fitted();
    let sweep = "sweep fitted --vary demand_scale=1,2 --design south --csv";
    let draws = "sensitivity --draws 2 --csv fitted today south";
    for (line, changes) in [
        (
            sweep,
            [
                "--set matching=0.2",
                "--period day",
                "--min-coverage 0.01",
                "--refit",
            ],
        ),
        (
            draws,
            [
                "--set periods.night.on_duty=0.6",
                "--seed 1",
                "everywhere",
                "--period night",
            ],
        ),
    ] {
        let resumes = |change: &str| {
            folder
                .run(&format!("{line} {change} --out rows.csv"))
                .ok()
                .stderr
                .contains("resuming")
        };
        assert!(!resumes("") && resumes(""));
        for change in changes {
            assert!(!resumes(change), "{line} {change}");
        }
        let demand = folder.read("fitted/demand-night.csv");
        folder.write("fitted/demand-night.csv", &format!("{demand}1,2,1\n"));
        assert!(!resumes(""), "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn another_build_neither_takes_the_results_nor_loses_them() {
    let folder = Folder::new();
    // The same version, but not the same program. A child copies it, as no open handle may outlive the write.
    let copy = "cp \"$0\" other && printf x >> other && ./other \"$@\"";
    let line = format!("{SWEEP} --out rows.csv");
    let mut other = Command::new("sh");
    other
        .args(["-c", copy, PROGRAM])
        .args(line.split(' '))
        .args(["--shard", "1/2"]);
    assert!(
        other
            .current_dir(folder.path(""))
            .output()
            .expect("it starts")
            .status
            .success()
    );
    let theirs = saved(&folder);
    assert_eq!(theirs.len(), 3);

    let ours = folder.run(&line).ok();
    assert_says(
        &ours.stderr,
        "another version or build of taxiscope did 3 of 5 values",
    );
    assert!(!ours.stderr.contains("resuming"));
    assert_eq!(saved(&folder).len(), 3 + 5);
    assert!(theirs.iter().all(|file| file.exists()));
}

#[test]
fn a_damaged_file_is_named_and_its_part_done_again() {
    let folder = Folder::new();
    let line = format!("{DRAWS} --out rows.csv");
    let whole = folder.run(&line).ok().stdout;
    let damaged = fs::File::create(&saved(&folder)[0])
        .and_then(|mut file| file.write_all(b"{\"format\": 2, \"val"));
    damaged.expect("it can be written");
    let again = folder.run(&line).ok();
    assert_says(&again.stderr, "is damaged");
    assert_eq!(again.stdout, whole);
}
