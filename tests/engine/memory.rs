//! A city that is too large for the memory at hand.
#![cfg(target_os = "linux")]

use std::process::Command;

use crate::common::{PROGRAM, assert_says};

/// The exit status and messages of a command on a grid, with so many megabytes of addresses (`-v`)
/// or of data (`-d`) allowed.
fn run_within(
    limit: &str,
    megabytes: u32,
    side: u32,
    threads: u32,
    command: &str,
) -> (Option<i32>, String) {
    let grid = format!("grid-4x4 --set grid.rows={side} --set grid.cols={side}");
    let line = format!(
        "ulimit {limit} {} && exec \"$0\" {command} {grid} --threads {threads}",
        megabytes * 1000 * 1000 / 1024
    );
    let output = Command::new("sh")
        .args(["-c", &line, PROGRAM])
        .env_remove("RUST_BACKTRACE")
        .output()
        .expect("a shell");
    (
        output.status.code(),
        String::from_utf8_lossy(&output.stderr).into_owned(),
    )
}

#[test]
fn every_command_that_solves_refuses_with_both_figures() {
    for command in [
        "solve --design '{A: all}'",
        "solve --json --design '{}'",
        "search --seconds 1",
        "sweep --vary demand_scale=1,2",
    ] {
        let (status, message) = run_within("-v", 600, 45, 2, command);
        assert_eq!(status, Some(2), "{command}: {message}");
        for phrase in [
            "would need about",
            "GB of memory",
            "`ulimit` allows 600 MB",
            "merge zones",
        ] {
            assert_says(&message, phrase);
        }
    }
}

#[test]
fn a_grid_that_cannot_even_be_read_is_refused() {
    let (status, message) = run_within("-d", 120, 54, 2, "solve");
    assert_eq!(status, Some(2), "{message}");
    assert_says(&message, "the grid's trips alone would need about 136 MB");
}

#[test]
fn many_threads_count_against_addresses_and_hardly_against_data() {
    let needed = |limit| {
        let (_, message) = run_within(limit, 300, 32, 16, "solve --design '{A: all}'");
        let figure = message
            .split("would need about ")
            .nth(1)
            .expect("a refusal");
        let megabytes = if figure.contains("GB of memory") {
            1e3
        } else {
            1.0
        };
        megabytes
            * figure
                .split(' ')
                .next()
                .and_then(|it| it.parse::<f64>().ok())
                .expect("a figure")
    };
    assert!(needed("-v") > 2_000.0);
    assert!(needed("-d") < 700.0);
}
