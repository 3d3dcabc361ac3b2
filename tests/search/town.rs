//! A town of six zones in the street market, small enough to solve every area at every size.
//!
//! ```text
//! 1 Market - 2 Station - 3 Mill        Centre: 1, 2     East: 3
//!    |           |          |          South: 5         Shore: 4, 6 (in two pieces)
//! 4 Quay   - 5 Common  - 6 Point
//! ```

use std::fmt::Write;
use std::path::PathBuf;

use serde_json::Value;
use taxiscope::{Design, Scenario, Solution};

use crate::common::{Run, run_in};

/// Name, group, area in km² and how busy it is.
const ZONES: [(&str, &str, f64, f64); 6] = [
    ("Market", "Centre", 1.0, 5.0),
    ("Station", "Centre", 1.5, 3.5),
    ("Mill", "East", 4.0, 1.2),
    ("Quay", "Shore", 3.0, 1.6),
    ("Common", "South", 5.0, 1.0),
    ("Point", "Shore", 6.0, 0.6),
];
pub const ROADS: [(usize, usize); 7] = [(1, 2), (2, 3), (4, 5), (5, 6), (1, 4), (2, 5), (3, 6)];
pub const PERIODS: [&str; 2] = ["day", "night"];

const MARKET: &str = "
market: street
matching: 0.15
matching_power: 0.5
travellers: {value_of_time: 20, value_of_waiting: 40, other_cost_per_km: 1.8,
  mode_dispersion: 0.15, type_dispersion: 0.3, taxi_penalty: 2}
fleets:
  - {name: city, rule: anywhere, size: 24, search_dispersion: 0.35,
    fare: {base: 3.25, per_km: 1.4, per_hour: 6}, cost: {per_km: 0.2, per_hour: 18}}
  - {name: local, rule: pickup, size: 6, search_dispersion: 0.35,
    fare: {base: 2.5, per_km: 1.1, per_hour: 5}, cost: {per_km: 0.2, per_hour: 12}}
uncertainty: {matching: [0.1, 0.22], travellers.value_of_waiting: [25, 60]}
";

pub struct Town(tempfile::TempDir);

impl Town {
    pub fn new() -> Self {
        let town = Self(tempfile::tempdir().expect("a folder"));
        std::fs::write(town.file("scenario.yaml"), text().expect("text")).expect("it is written");
        town
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs `command` on the town; the flags hold no spaces.
    pub fn run(&self, command: &str, flags: &str) -> Run {
        let words = [command, "."].into_iter().chain(flags.split_whitespace());
        run_in(self.0.path(), &Vec::from_iter(words))
    }

    pub fn json(&self, command: &str, flags: &str) -> Value {
        self.run(command, &format!("{flags} --json")).json()
    }

    /// Each of the areas, solved under the settings.
    pub fn solve_each(&self, areas: &[Vec<usize>], settings: &[&str]) -> Vec<Solution> {
        let scenario = Scenario::load_with(self.0.path(), settings).expect("it loads");
        let solve = |area: &Vec<usize>| scenario.solve(&Design::default().with_area("local", area));
        let solved: Vec<_> = areas
            .iter()
            .map(|area| solve(area).expect("it solves"))
            .collect();
        assert!(solved.iter().all(Solution::converged));
        solved
    }
}

/// Every set of zones that is in one piece.
pub fn areas() -> Vec<Vec<usize>> {
    let sets =
        (1..64).map(|bits| Vec::from_iter((1..=6).filter(|zone| bits >> (zone - 1) & 1 == 1)));
    let is_one_piece = |area: &Vec<usize>| {
        let mut reached = vec![area[0]];
        for _ in area {
            for (a, b) in ROADS
                .into_iter()
                .filter(|(a, b)| area.contains(a) && area.contains(b))
            {
                if reached.contains(&a) != reached.contains(&b) {
                    reached.extend([a, b]);
                }
            }
        }
        area.iter().all(|zone| reached.contains(zone))
    };
    sets.filter(is_one_piece).collect()
}

/// Only Centre has a piece of more than one zone.
pub fn is_of_whole_groups(area: &[usize]) -> bool {
    area.contains(&1) == area.contains(&2)
}

/// As [`crate::area`] gives it.
pub fn ids(area: &[usize]) -> String {
    Vec::from_iter(area.iter().map(usize::to_string)).join(",")
}

fn text() -> Result<String, std::fmt::Error> {
    let mut text = format!("format: 2\nname: town\ncurrency: ${MARKET}zones:\n");
    for (id, (name, group, area, _)) in (1..).zip(ZONES) {
        let (x, y) = ((id - 1) % 3, (6 - id) / 3);
        writeln!(
            text,
            "  - {{id: {id}, name: {name}, group: {group}, area_km2: {area}, x: {x}, y: {y}}}"
        )?;
    }
    text += "links:\n";
    let both_ways = ROADS.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    for (from, to) in both_ways.chain((1..=6).map(|zone| (zone, zone))) {
        let km = 1.5 + 0.17 * (from * to) as f64;
        let hours = km / 28.0;
        writeln!(
            text,
            "  - {{from: {from}, to: {to}, length_km: {km}, time_h: {hours}, capacity: 150}}"
        )?;
    }
    text += "periods:\n";
    for (name, (hours, on_duty, scale)) in PERIODS.into_iter().zip([(14, 1.0, 2.0), (10, 0.4, 0.7)])
    {
        writeln!(
            text,
            "  - name: {name}\n    hours: {hours}\n    on_duty: {on_duty}\n    demand:"
        )?;
        for (origin, from) in (1..).zip(ZONES) {
            for (destination, to) in (1..).zip(ZONES) {
                let trips = scale * from.3 * to.3;
                writeln!(
                    text,
                    "      - {{origin: {origin}, destination: {destination}, trips: {trips}}}"
                )?;
            }
        }
    }
    Ok(text)
}
