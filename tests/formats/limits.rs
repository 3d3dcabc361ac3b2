//! Input past a limit is refused with the limit's figure, in little memory.

use std::process::Command;

use crate::common::{PROGRAM, assert_says};
use crate::town::{SCENARIO, Scratch};

/// Runs `check` with its data held to 200 MB, so that going over would abort it.
#[track_caller]
fn assert_refused(town: &Scratch, message: &str) {
    let output = Command::new("sh")
        .args(["-c", "ulimit -d 204800 && exec \"$0\" check .", PROGRAM])
        .current_dir(town.path(""))
        .output()
        .expect("the shell starts");
    assert_says(&String::from_utf8_lossy(&output.stderr), message);
    assert_eq!(output.status.code(), Some(2));
}

fn yaml(text: String) -> Scratch {
    Scratch::town().with("scenario.yaml", text)
}

fn rows(header: &str, count: usize, row: impl Fn(usize) -> String) -> String {
    format!(
        "{header}\n{}\n",
        (0..count).map(row).collect::<Vec<_>>().join("\n")
    )
}

#[test]
fn hostile_yaml() {
    let level = |n: usize| format!("a{}: &a{} [{}]", n + 1, n + 1, format!("*a{n}, ").repeat(9));
    assert_refused(
        &yaml(rows("a0: &a0 [x]", 20, level)),
        "limit of 4,000,000 values",
    );
    let long_text = format!(
        "a: &a {}\nb: [{}]",
        "x".repeat(100_000),
        "*a, ".repeat(100_000)
    );
    assert_refused(&yaml(long_text), "limit of 4,000,000 values");
    assert_refused(
        &yaml(format!("a: {}", "[".repeat(1_000_000))),
        "limit of 32 levels",
    );
    assert_refused(&yaml("- ".repeat(1_000_000)), "limit of 32 levels");
    assert_refused(
        &yaml(format!("a:\n  - [{}]", "1,".repeat(4_000_000))),
        "limit of 256 KB",
    );
    assert_refused(
        &yaml(rows("a: 1", 100_000, |n| format!("k{n}: 1"))),
        "limit of 2,000",
    );
    assert_refused(
        &yaml(format!("a: [{}]", "1,".repeat(7_000_000))),
        "limit of 600,000",
    );
    assert_refused(&yaml("a: &a [*a]".into()), "an alias is used inside");
    assert_refused(
        &yaml(format!("{SCENARIO}{}", "#".repeat(16 << 20))),
        "limit of 16 MB",
    );
}

#[test]
fn a_huge_grid() {
    let grid = include_str!("../../scenarios/grid-4x4/scenario.yaml");
    for size in [
        "rows: 55, cols: 55",
        "rows: 4294967296, cols: 4294967296",
        "rows: 1e300, cols: 1",
    ] {
        assert_refused(
            &yaml(grid.replace("rows: 4, cols: 4", size)),
            "limit of 3,000 zones with trips",
        );
    }
}

#[test]
fn too_many_zones_links_or_fleets() {
    let with_zones = |count| {
        Scratch::town().with(
            "zones.csv",
            rows("id,area_km2", count, |n| format!("{n},1")),
        )
    };
    assert_refused(&with_zones(20_001), "more zones than the limit of 20,000");
    let demand = rows("origin,destination,trips", 3_001, |n| format!("{n},{n},1"));
    assert_refused(
        &with_zones(20_000).with("demand.csv", demand),
        "more zones with trips than the limit of 3,000",
    );
    let links = rows("from,to,length_km,time_h,capacity", 200_001, |n| {
        format!("{},{},1,0.1,9", n % 500, n / 500)
    });
    assert_refused(
        &with_zones(500).with("links.csv", links),
        "more links than the limit of 200,000",
    );
    let fleets = rows("fleets:", 7, |n| format!("  - name: f{n}"));
    assert_refused(
        &yaml(SCENARIO.replace("fleets:\n", &fleets)),
        "there are 9 fleets; the limit is 8",
    );
}

#[test]
fn a_row_without_end() {
    let zones = format!("id,area_km2\n\"{}", "1,1\n".repeat(4_000_000));
    assert_refused(
        &Scratch::town().with("zones.csv", zones),
        "line 2: a quote is never closed",
    );
    let demand = format!(
        "origin,destination,trips\n{}",
        format!("{}\n", ",".repeat(7_000_000) + "1").repeat(5)
    );
    assert_refused(
        &Scratch::town().with("demand.csv", demand),
        "over the limit of 1 MB",
    );
}
