//! The search methods side by side, each given the same time.
//!
//! `cargo bench --bench searches [SCENARIO...]`

#[path = "../tests/common/mod.rs"]
mod common;

use std::error::Error;
use std::io::{self, Write};

use common::{chosen, number, run_line};

const SECONDS: [(&str, u32); 6] = [
    ("grid-4x4", 5),
    ("grid-5x5", 10),
    ("grid-6x6", 20),
    ("chicago", 20),
    ("hong-kong", 60),
    ("new-york", 120),
];

fn main() -> Result<(), Box<dyn Error>> {
    let known: serde_json::Value =
        serde_json::from_str(include_str!("../tests/reference/searches.json"))?;
    for (scenario, seconds) in SECONDS.into_iter().filter(|(name, _)| chosen(name)) {
        let yardstick = number(&known[scenario]["best_known"]["welfare"]);
        for method in ["best", "greedy", "genetic"] {
            let line = format!("search {scenario} --method {method} --seconds {seconds} --json");
            let found = run_line(&line).json();
            let (welfare, search) = (number(&found["welfare"]), &found["search"]);
            writeln!(
                io::stdout(),
                "{scenario} {method}: {welfare:.0}, {:+.3}% on the reference; {} designs in {:.1} s, stopped: {}; {}",
                100.0 * (welfare - yardstick) / yardstick.abs(),
                search["evaluations"],
                number(&search["seconds"]),
                search["stopped"],
                found["design"],
            )?;
        }
    }
    Ok(())
}
