//! The solver's speed, as the program reports it. Each figure is the median of fresh processes.
//!
//! `cargo bench --bench engine [solve|estimate|greedy|assign|scaling]`

#[path = "../tests/common/mod.rs"]
mod common;

use std::error::Error;
use std::io::{self, Write};
use std::time::Instant;

use rayon::prelude::*;
use taxiscope::{Design, Scenario};

use common::{chosen, number, run_line};

// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Outcome = Result<(), Box<dyn Error>>;

const RUNS: usize = 15;

fn main() -> Outcome {
    type Part = fn() -> Outcome;
    let parts: [(&str, Part); 5] = [
        ("solve", solve),
        ("estimate", estimate),
        ("greedy", greedy),
        ("assign", assign),
        ("scaling", scaling),
    ];
    for (name, part) in parts {
        if chosen(name) {
            part()?;
        }
    }
    Ok(())
}

/// The shortest first.
fn times(line: &str, runs: usize) -> Vec<f64> {
    let seconds = |_| number(&run_line(&format!("{line} --json")).json()["solve_seconds"]);
    let mut times: Vec<f64> = (0..runs).map(seconds).collect();
    times.sort_by(f64::total_cmp);
    times
}

fn median_seconds(line: &str, runs: usize) -> f64 {
    times(line, runs)[runs / 2]
}

fn solve() -> Outcome {
    for scenario in [
        "chicago-weekday --period midday",
        "chicago-weekday",
        "hong-kong-fleets",
        "new-york-history",
        "new-york-green",
        "new-york-2013",
        "chicago-2024 --period midday",
        "chicago-2024",
        "hong-kong-2024 --design in-force",
        "hong-kong-2024 --design unrestricted",
        "new-york-2024",
        "grid-6x6",
        "chicago",
        "hong-kong",
        "new-york",
    ] {
        for threads in [1, 2] {
            let times = times(&format!("solve {scenario} --threads {threads}"), RUNS);
            let (median, fastest) = (1e3 * times[RUNS / 2], 1e3 * times[0]);
            writeln!(
                io::stdout(),
                "solve {scenario} --threads {threads}: median {median:.1} ms, fastest {fastest:.1} ms"
            )?;
        }
    }
    Ok(())
}

/// Every allowed change of one zone in one area of the design in force.
fn estimate() -> Outcome {
    let city = Scenario::load("hong-kong")?;
    let design = city.design("in-force")?;
    let base = city.solve(&design)?;
    let mut changes: Vec<Design> = Vec::new();
    for (fleet, zone) in
        (design.fleets()).flat_map(|fleet| city.zones().map(move |zone| (fleet, zone)))
    {
        let mut area = design.area(fleet).unwrap_or_default().to_vec();
        match area.iter().position(|id| id == zone) {
            Some(place) => drop(area.remove(place)),
            None => area.push(zone.to_owned()),
        }
        changes.push(design.clone().with_area(fleet, area));
    }
    changes.retain(|change| base.estimate_welfare(change).is_ok());
    let started = Instant::now();
    let repeated = (0..RUNS).into_par_iter().flat_map(|_| &changes);
    let count = repeated
        .filter(|change| base.estimate_welfare(change).is_ok())
        .count();
    let rate = count as f64 / started.elapsed().as_secs_f64();
    let mut errors = Vec::new();
    for change in &changes {
        let estimate = base.estimate_welfare(change)?.unwrap_or(f64::INFINITY);
        errors.push((estimate / city.solve(change)?.welfare() - 1.0).abs());
    }
    errors.sort_by(f64::total_cmp);
    let (median, largest) = (errors[errors.len() / 2], errors[errors.len() - 1]);
    Ok(writeln!(
        io::stdout(),
        "estimate hong-kong: {rate:.0} changes a second; over {} changes the error in welfare has median {median:.0e}, largest {largest:.0e}",
        errors.len()
    )?)
}

fn greedy() -> Outcome {
    let search = &run_line("search grid-6x6 --method greedy --json").json()["search"];
    let (designs, seconds) = (&search["solves"], number(&search["seconds"]));
    Ok(writeln!(
        io::stdout(),
        "greedy grid-6x6: {designs} designs in {seconds:.1} s"
    )?)
}

fn assign() -> Outcome {
    let Ok(data) = std::env::var("TAXISCOPE_DATA") else {
        return Ok(writeln!(
            io::stdout(),
            "assign: left out, as TAXISCOPE_DATA is not set"
        )?);
    };
    for (stem, weights) in [
        ("SiouxFalls/SiouxFalls", ""),
        ("Anaheim/Anaheim", ""),
        (
            "Chicago-Sketch/ChicagoSketch",
            "--distance-weight 0.04 --toll-weight 0.02",
        ),
    ] {
        let files = format!("{data}/tntp/{stem}_net.tntp {data}/tntp/{stem}_trips.tntp");
        let line = format!("assign {files} {weights} --gap 1e-8 --threads 1");
        writeln!(
            io::stdout(),
            "assign {stem}: {:.1} ms",
            1e3 * median_seconds(&line, RUNS)
        )?;
    }
    Ok(())
}

/// One city of 18 km a side, cut ever finer; fleet B has its northern half.
fn scaling() -> Outcome {
    let mut first = None;
    for (side, market, runs) in [
        (10_u32, "paper", RUNS),
        (20, "paper", 3),
        (32, "paper", 1),
        (51, "street", 1),
        (51, "street --set vacant_search=cruising", 1),
    ] {
        let (k, zones) = (f64::from(side), side * side);
        let north: Vec<u32> = (1..=zones / 2).collect();
        let design = serde_json::json!({"A": "all", "B": north});
        let settings = [
            ("grid.rows", k),
            ("grid.cols", k),
            ("grid.length_km", 18.0 / k),
            ("grid.time_h", 0.36 / k),
            ("grid.capacity", 600.0 * k),
            ("fleets.normal.size", 260.0 * k * k),
            ("fleets.A.size", 60.0 * k * k),
            ("fleets.B.size", 20.0 * k * k),
        ];
        let settings = settings
            .map(|(key, value)| format!("--set {key}={value}"))
            .join(" ");
        let seconds = median_seconds(
            &format!("solve grid-6x6 --set market={market} {settings} --design {design}"),
            runs,
        );
        let (first_zones, first_seconds) = *first.get_or_insert((k * k, seconds));
        write!(
            io::stdout(),
            "grid of side {side}, {market} market: {seconds:.3} s"
        )?;
        if k * k > first_zones {
            let power = (seconds / first_seconds).ln() / (k * k / first_zones).ln();
            write!(io::stdout(), ", growing as zones^{power:.2}")?;
        }
        writeln!(io::stdout())?;
    }
    Ok(())
}
