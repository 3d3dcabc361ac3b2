//! `compare`, `sweep`, `calibrate` and `sensitivity`, from the command line and the library.

#[path = "../common/mod.rs"]
mod common;

mod calibrate_paper;
mod calibrate_street;
mod compare;
mod facts;
mod library;
mod options;
mod outside;
mod resuming;
mod sensitivity;
mod sweep;
mod town;

use serde_json::Value;

fn json(line: &str) -> Value {
    common::run_line(&format!("{line} --json")).json()
}

#[track_caller]
fn items(list: &Value) -> &[Value] {
    list.as_array().expect("a list")
}

#[track_caller]
fn assert_fits_the_page(report: &str) {
    assert!(
        report.lines().all(|line| line.chars().count() <= 80),
        "{report}"
    );
}
