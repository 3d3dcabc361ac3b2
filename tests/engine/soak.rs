//! `soak`, and the cases of it that are hardest to solve.

use crate::common::{assert_says, run_line};

#[test]
fn a_short_soak_passes_and_says_what_it_covered() {
    let report = run_line("soak --cases 300").ok().stdout;
    for part in [
        "of 300 cases failed",
        "cruising market",
        "a fleet of 0",
        "one-way links",
        "grid-4x4",
    ] {
        assert_says(&report, part);
    }
    let mut failures = report.lines().filter(|line| line.starts_with("--seed"));
    assert!(
        failures.all(|line| line.contains("cruising") && line.ends_with("this is known")),
        "{report}"
    );
}

#[test]
fn the_hardest_cases_of_the_papers_market_converge() {
    for (case, difficulty) in [
        (
            2_095,
            "an area joined only through a zone closed to through traffic",
        ),
        (
            56_804,
            "a route that comes back into use after its cycle was dropped",
        ),
        (62_096, "a stand that drains very slowly"),
        (190_351, "steps that bounce across the balance"),
        (254_886, "idle taxis under a sharp search"),
        (426_373, "idle taxis under a sharp search, with many stands"),
        (140_473, "rounds that swing between two sets of routes"),
        (
            159_876,
            "a balance that is just lacking at fixed road costs",
        ),
        (176_322, "fleets that weigh length almost alike"),
        (
            309_965,
            "a balance that only the roads' answer holds in place",
        ),
    ] {
        let run = run_line(&format!("soak --market paper --first {case} --cases 1"));
        assert_eq!(run.status, 0, "{difficulty}:\n{}", run.stdout);
    }
}

#[test]
fn the_hardest_cases_of_the_street_market_pass() {
    for (case, difficulty) in [
        (47_673, "nobody rides until most drivers have gone home"),
        (48_526, "a detour that too few take to show in the gap"),
        (52_814, "a late shortcut for a rare trip"),
        (301_192, "a detour for trips that all go by taxi"),
        (50_570, "a balance that the taxis circle"),
    ] {
        let run = run_line(&format!("soak --market street --first {case} --cases 1"));
        assert_eq!(run.status, 0, "{difficulty}:\n{}", run.stdout);
    }
}
