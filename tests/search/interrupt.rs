//! Ctrl-C during long work. Each run would take an hour, and is interrupted when it has shown
//! that it is under way, so nothing here depends on the machine's speed.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::common::{PROGRAM, assert_says, number, run_in};

/// What the run prints when it is interrupted after it has said `cue` and `wait` has returned.
fn interrupted(line: &str, folder: &Path, cue: &str, wait: impl FnOnce()) -> String {
    let mut child = Command::new(PROGRAM)
        .args(line.split_whitespace())
        .current_dir(folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("the program starts");
    let mut messages = BufReader::new(child.stderr.take().expect("a pipe")).lines();
    let has_said = messages.any(|message| message.expect("text").contains(cue));
    assert!(has_said, "`{line}` ended without saying `{cue}`");
    wait();
    kill_process(Pid::from_child(&child), Signal::INT).expect("it is running");
    let mut printed = String::new();
    let mut stdout = child.stdout.take().expect("a pipe");
    stdout.read_to_string(&mut printed).expect("text");
    assert_eq!(child.wait().expect("it ends").code(), Some(130));
    printed
}

#[test]
fn a_search_prints_its_best_so_far() {
    let line = "search grid-5x5 --method enumerate --json";
    let printed = interrupted(line, Path::new("."), "2,301,877 areas", || {});
    let result: Value = serde_json::from_str(&printed).expect("a result");
    assert_eq!(result["search"]["stopped"], "interrupted");
    assert!(number(&result["residuals"]["taxi_balance"]) <= 1e-8);
}

#[test]
fn a_sweep_keeps_its_finished_rows_and_goes_on_from_them() {
    let folder = tempfile::tempdir().expect("a folder");
    let sweep = |sides: &str| {
        format!("sweep grid-5x5 --vary grid.cols={sides} --method enumerate --fleets A --csv")
    };
    let line = format!("{} --out rows.csv", sweep("1,5"));
    let wait_for_a_row = || {
        let saved = || std::fs::read_dir(folder.path().join("rows.csv.progress"));
        while saved().expect("the folder is made first").next().is_none() {
            std::thread::sleep(Duration::from_millis(2));
        }
    };
    let first = interrupted(&line, folder.path(), "2,301,877 areas", wait_for_a_row);
    let kept = std::fs::read_to_string(folder.path().join("rows.csv")).expect("the finished rows");
    let resumed = interrupted(&line, folder.path(), "resuming", || {});
    let alone = run_in(
        folder.path(),
        &Vec::from_iter(sweep("1").split_whitespace()),
    )
    .ok();
    assert_eq!([&first, &kept, &resumed], [&alone.stdout; 3]);
}

#[test]
fn a_plan_says_at_most_and_replaces_no_file() {
    let folder = tempfile::tempdir().expect("a folder");
    let brief = folder.path().join("brief.html");
    std::fs::write(&brief, "the old brief").expect("it can be written");
    let line = "plan chicago-weekday --period midday --fleet neighbourhood --min-coverage North=0.75 --by group \
        --confidence 0.9 --draws 4000 --out brief.html";
    let printed = interrupted(line, folder.path(), "refitted", || {});
    assert_says(&printed, "needs at most");
    assert_says(&printed, "the answer at the scenario's own values");
    assert_eq!(
        std::fs::read_to_string(brief).expect("it is there"),
        "the old brief"
    );
}
