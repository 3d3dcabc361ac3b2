//! How long the searches and plans take, and the methods side by side at equal time.
//!
//! `cargo bench --bench searches [targets] [SCENARIO...]`

#[path = "../tests/common/mod.rs"]
mod common;

use std::error::Error;
use std::io::{self, Write};
use std::time::Instant;

use common::{chosen, json, number, run_line};

const SECONDS: [(&str, u32); 6] = [
    ("grid-4x4", 5),
    ("grid-5x5", 10),
    ("grid-6x6", 20),
    ("chicago", 20),
    ("hong-kong", 60),
    ("new-york", 120),
];

/// Each search, and the design of `docs/records` that it is held against.
const SEARCHES: [(&str, Option<&str>); 7] = [
    ("grid-6x6 --method greedy", None),
    ("grid-4x4 --method enumerate", None),
    ("hong-kong --seconds 15", Some("hong-kong")),
    ("new-york --seconds 30", Some("new-york")),
    ("chicago-2024", Some("chicago-2024")),
    ("chicago-2024 --period midday", None),
    ("chicago-2024 --by group", None),
];

fn main() -> Result<(), Box<dyn Error>> {
    if chosen("targets") {
        searches()?;
        plans()?;
    }
    at_equal_time()
}

fn searches() -> io::Result<()> {
    for (flags, record) in SEARCHES {
        let began = Instant::now();
        let found = run_line(&format!("search {flags} --json")).json();
        let (seconds, welfare) = (began.elapsed().as_secs_f64(), number(&found["welfare"]));
        let against = record.map_or(String::new(), |name| {
            let solve = format!("solve {name} --design docs/records/{name}.yaml --json");
            let record = number(&run_line(&solve).json()["welfare"]);
            format!(", {:+.3}% on the record", percent_above(welfare, record))
        });
        writeln!(
            io::stdout(),
            "search {flags}: {seconds:.1} s, {welfare:.0}{against}; {} designs, {} solved",
            found["search"]["evaluations"],
            found["search"]["solves"],
        )?;
    }
    Ok(())
}

fn plans() -> io::Result<()> {
    let limit = ["--min-coverage", "Far Southeast=0.5", "--by", "group"];
    for period in [&["--period", "midday"][..], &[]] {
        let began = Instant::now();
        let found = json(&[&["plan", "chicago-2024", "--json"], period, &limit].concat());
        writeln!(
            io::stdout(),
            "plan chicago-2024 {}: {:.1} s, {} licences",
            [period, &limit].concat().join(" "),
            began.elapsed().as_secs_f64(),
            found["plan"]["size"],
        )?;
    }
    Ok(())
}

fn at_equal_time() -> Result<(), Box<dyn Error>> {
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
                percent_above(welfare, yardstick),
                search["evaluations"],
                number(&search["seconds"]),
                search["stopped"],
                found["design"],
            )?;
        }
    }
    Ok(())
}

fn percent_above(welfare: f64, yardstick: f64) -> f64 {
    100.0 * (welfare - yardstick) / yardstick.abs()
}
