//! `soak`, and the cases of it that are hardest to solve.

use crate::common::{assert_says, run_line};

#[test]
fn a_short_soak_passes_and_says_what_it_covered() {
    let report = run_line("soak --cases 300").ok().stdout;
    for part in [
        "0 of 300 cases failed",
        "a fleet of 0",
        "one-way links",
        "grid-4x4",
    ] {
        assert_says(&report, part);
    }
}
