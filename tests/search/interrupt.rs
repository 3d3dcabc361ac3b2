//! Ctrl-C during long work.

use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::common::{PROGRAM, number, run_in};

fn interrupted(line: &str, folder: &Path, mut wait: impl FnMut()) -> Output {
    let child = Command::new(PROGRAM)
        .args(line.split_whitespace())
        .current_dir(folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("the program starts");
    wait();
    kill_process(Pid::from_child(&child), Signal::INT).expect("it is running");
    child.wait_with_output().expect("it ends")
}

#[test]
fn a_search_prints_its_best_so_far() {
    // On a busy machine the first solve may not be done in time; then wait longer.
    let found = (0..6).find_map(|attempt| {
        let wait = || std::thread::sleep(Duration::from_millis(500 << attempt));
        let output = interrupted("search grid-5x5 --seconds 999 --json", Path::new("."), wait);
        let result = serde_json::from_slice::<Value>(&output.stdout).ok()?;
        Some((output.status.code(), result))
    });
    let (status, result) = found.expect("a result");
    assert_eq!(status, Some(130));
    assert_eq!(result["search"]["stopped"], "interrupted");
    assert!(number(&result["residuals"]["taxi_balance"]) <= 1e-8);
}

#[test]
fn a_sweep_keeps_its_finished_rows_and_goes_on_from_them() {
    let folder = tempfile::tempdir().expect("a folder");
    let sweep = "sweep grid-4x4 --vary demand_scale=1:1.19:0.01 --evaluations 60 --csv";
    let (line, file) = (
        format!("{sweep} --out rows.csv"),
        folder.path().join("rows.csv"),
    );
    let has_saved_rows = || {
        let files = std::fs::read_dir(folder.path().join("rows.csv.progress"));
        files.is_ok_and(|files| files.count() > 2)
    };
    let output = interrupted(&line, folder.path(), || {
        while !has_saved_rows() {
            std::thread::sleep(Duration::from_millis(2));
        }
    });
    assert_eq!(output.status.code(), Some(130));
    let part = std::fs::read_to_string(&file).expect("the finished rows");
    let run = |line: &str| run_in(folder.path(), &Vec::from_iter(line.split_whitespace())).ok();
    let resumed = run(&line);
    assert!(resumed.stderr.contains("resuming"));
    assert!(resumed.stdout.starts_with(&part) && resumed.stdout.len() > part.len());
    assert_eq!(resumed.stdout, run(sweep).stdout);
}
