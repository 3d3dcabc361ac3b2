//! A result depends on the scenario and the design alone.

use crate::common::{run_line, timeless};

#[test]
fn the_number_of_threads_changes_no_digit() {
    // New York is large enough for its loops to be shared.
    for scenario in [
        "grid-4x4",
        "new-york",
        "chicago-2024",
        "new-york-2024",
        "new-york-green",
    ] {
        let on = |threads: usize| {
            timeless(run_line(&format!("solve {scenario} --json --threads {threads}")).json())
        };
        let one = on(1);
        assert!(one == on(2) && one == on(5), "{scenario}");
    }
}
