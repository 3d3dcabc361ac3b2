//! `taxiscope assign`.

use std::path::PathBuf;
use std::time::Instant;

use color_eyre::Result;
use serde_json::json;

use super::{Outcome, output};
use crate::import::network::{Benchmark, Weights};
use crate::report::number::{count, duration, fixed};
use crate::report::table::{Align, Table};
use crate::road::{self, Assignment};

const BUSIEST_SHOWN: usize = 10;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The network, in TNTP format
    #[arg(value_name = "NET")]
    network: PathBuf,
    /// The trips: TNTP, or a CSV, xlsx or OMX table
    #[arg(value_name = "TRIPS")]
    trips: PathBuf,
    /// Stop at this relative gap: total cost over cheapest-route cost, less 1
    #[arg(long, value_name = "G", default_value = "1e-8", value_parser = gap)]
    gap: f64,
    /// The cost of a unit of length, in the network's unit of time [default: 0]
    #[arg(long, value_name = "W", value_parser = weight)]
    distance_weight: Option<f64>,
    /// The cost of a unit of toll, in the network's unit of time [default: 0]
    #[arg(long, value_name = "W", value_parser = weight)]
    toll_weight: Option<f64>,
    /// Print the result as JSON, with every link's flow and time
    #[arg(long)]
    json: bool,
}

fn gap(text: &str) -> Result<f64, &'static str> {
    let gap = text
        .parse()
        .ok()
        .filter(|&gap: &f64| gap > 0.0 && gap.is_finite());
    gap.ok_or("it must be a number above zero, such as 1e-8")
}

fn weight(text: &str) -> Result<f64, &'static str> {
    let weight = text
        .parse()
        .ok()
        .filter(|weight| (0.0..=1e9).contains(weight));
    weight.ok_or("it must be a number from 0 to 1e9")
}

pub fn run(args: Args) -> Result<Outcome> {
    let weights = Weights {
        distance: args.distance_weight,
        toll: args.toll_weight,
    };
    let benchmark = Benchmark::read(&args.network, &args.trips, weights)?;
    benchmark.notes.iter().for_each(|note| output::note(note));
    let start = Instant::now();
    let result =
        road::assign(&benchmark.problem, args.gap).map_err(|pair| benchmark.explain(pair))?;
    let seconds = start.elapsed().as_secs_f64();
    if args.json {
        output::print_json(&as_json(&benchmark, &result, seconds))?;
    } else {
        output::print(&format!(
            "{}\n\n{}",
            summary(&benchmark, &result, seconds),
            busiest(&benchmark, &result)
        ))?;
    }
    if result.converged {
        return Ok(Outcome::Success);
    }
    output::tell(&format!(
        "did not converge: the gap is {:.1e}, not {:e}",
        result.gap, args.gap
    ));
    Ok(Outcome::NoAnswer)
}

fn as_json(benchmark: &Benchmark, result: &Assignment, seconds: f64) -> serde_json::Value {
    let ids = &benchmark.node_ids;
    let links = benchmark.problem.links.iter().enumerate().map(|(at, link)| {
        json!({"from": ids[link.from], "to": ids[link.to], "flow": result.flow[at], "time": result.time[at]})
    });
    json!({
        "objective": result.objective,
        "gap": result.gap,
        "converged": result.converged,
        "iterations": result.iterations,
        "solve_seconds": seconds,
        "links": links.collect::<Vec<_>>(),
    })
}

fn summary(benchmark: &Benchmark, result: &Assignment, seconds: f64) -> Table {
    let problem = &benchmark.problem;
    let trips: f64 = problem.demand.iter().map(|&(.., trips)| trips).sum();
    let time: f64 = result
        .flow
        .iter()
        .zip(&result.time)
        .map(|(flow, time)| flow * time)
        .sum();
    let mut table = Table::new([("", Align::Left), ("", Align::Right)]);
    table.row(["Nodes", &count(problem.through.len())]);
    table.row(["Links", &count(problem.links.len())]);
    table.row(["Trips", &fixed(trips, 2)]);
    table.row(["Beckmann objective", &fixed(result.objective, 6)]);
    table.row(["Total travel time", &fixed(time, 2)]);
    table.row(["Relative gap", &format!("{:.2e}", result.gap)]);
    table.row(["Iterations", &count(result.iterations)]);
    table.row(["Solved in", &duration(seconds)]);
    table
}

fn busiest(benchmark: &Benchmark, result: &Assignment) -> Table {
    let (links, ids) = (&benchmark.problem.links, &benchmark.node_ids);
    let load = |at: usize| result.flow[at] / links[at].capacity;
    let mut order: Vec<_> = (0..links.len()).collect();
    order.sort_by(|&a, &b| load(b).total_cmp(&load(a)));
    let mut table = Table::with_figures(
        "Fullest links",
        ["Flow", "Of capacity", "Time", "When empty"],
    );
    for &at in order.iter().take(BUSIEST_SHOWN) {
        table.row([
            format!("{} to {}", ids[links[at].from], ids[links[at].to]),
            fixed(result.flow[at], 1),
            format!("{}%", fixed(100.0 * load(at), 0)),
            fixed(result.time[at], 3),
            fixed(links[at].free_time, 3),
        ]);
    }
    table
}
