//! A made-up town in the street market, with a day of two periods and observed pick-ups.
//!
//! ```text
//! 1 2 3   North
//! 4 5 6   South
//! ```

use std::fs;
use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{Run, number, run_in};
use crate::items;

/// Pick-ups an hour by zone.
pub const DAY: [f64; 6] = [70.0, 45.0, 30.0, 25.0, 12.0, 6.0];
pub const NIGHT: [f64; 6] = [20.0, 25.0, 8.0, 10.0, 4.0, 5.0];

const SCENARIO: &str = "format: 2
name: town
currency: $
zones: zones.csv
links: links.csv
periods:
  - {name: day, hours: 16, demand: day.csv}
  - {name: night, hours: 8, demand: night.csv, on_duty: 0.5}
market: street
matching: 0.12
matching_power: 0.5
observed: {pickups: observed.csv, design: today}
travellers:
  value_of_time: 20
  value_of_waiting: 40
  other_cost_per_km: 1.8
  mode_dispersion: 0.15
  type_dispersion: 0.3
  taxi_penalty: 6
fleets:
  - name: city
    rule: anywhere
    size: 70
    fare: {base: 3, per_km: 1.4, per_hour: 6}
    cost: {per_km: 0.2, per_hour: 18}
    search_dispersion: 0.35
  - name: local
    rule: pickup
    size: 12
    fare: {base: 2.5, per_km: 1.1, per_hour: 5}
    cost: {per_km: 0.2, per_hour: 15}
    search_dispersion: 0.35
uncertainty:
  matching: [0.08, 0.2]
  travellers.value_of_waiting: [25, 60]
  fleets.*.search_dispersion: [0.25, 0.5]
designs:
  south: {local: [4, 5, 6]}
  today: {}
  everywhere: {local: all}
";

/// A scratch folder that holds the scenario `town`, not yet fitted.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().expect("there is a scratch folder"));
        fs::create_dir(folder.path("town")).expect("it can be written");
        let pairs = || (1..=6).flat_map(|from| (1..=6).map(move |to| (from, to)));
        let place = |zone: i32| ((zone - 1) % 3, (zone - 1) / 3);
        let steps =
            |from, to| (place(from).0 - place(to).0).abs() + (place(from).1 - place(to).1).abs();
        let zones = (1..=6)
            .map(|zone| format!("{zone},4,{}\n", ["North", "South"][place(zone).1 as usize]));
        let links = pairs().filter(|&(from, to)| steps(from, to) <= 1);
        let links = links.map(|(from, to)| format!("{from},{to},2,0.07,2000\n"));
        let demand = |scale: i32| {
            let rows =
                pairs().map(|(from, to)| format!("{from},{to},{}\n", scale * (20 - from - to)));
            format!("origin,destination,trips\n{}", String::from_iter(rows))
        };
        folder.write("town/scenario.yaml", SCENARIO);
        folder.write(
            "town/zones.csv",
            &format!("id,area_km2,group\n{}", String::from_iter(zones)),
        );
        folder.write(
            "town/links.csv",
            &format!(
                "from,to,length_km,time_h,capacity\n{}",
                String::from_iter(links)
            ),
        );
        folder.write("town/day.csv", &demand(3));
        folder.write("town/night.csv", &demand(1));
        folder.write("town/observed.csv", &by_period(DAY, NIGHT));
        folder
    }

    /// Also with the scenario `fitted`.
    pub fn fitted() -> Self {
        let folder = Self::new();
        folder.run("calibrate town --out fitted").ok();
        folder
    }

    /// The same town with cruising taxis, fitted.
    pub fn cruising() -> Self {
        let folder = Self::new();
        let text = SCENARIO
            .replace("format: 2", "format: 3")
            .replace("market: street", "market: street\nvacant_search: cruising")
            .replace("mode_dispersion: 0.15", "mode_dispersion: 0.05")
            .replace("search_dispersion: 0.35", "wander: 12")
            .replace("search_dispersion: [0.25, 0.5]", "wander: [6, 30]");
        folder.write("town/scenario.yaml", &text);
        folder.run("calibrate town --out fitted").ok();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).expect("the scratch folder can be written");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("the file was written")
    }

    #[track_caller]
    pub fn change(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} has no {old}");
        self.write(name, &self.read(name).replacen(old, new, 1));
    }

    /// The command's words are split at spaces.
    pub fn run(&self, line: &str) -> Run {
        run_in(self.0.path(), &Vec::from_iter(line.split_whitespace()))
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --json")).json()
    }
}

pub fn by_period(day: [f64; 6], night: [f64; 6]) -> String {
    let rows = |period, counts: [f64; 6]| {
        (1..)
            .zip(counts)
            .map(move |(zone, count)| format!("{zone},{period},{count}\n"))
    };
    format!(
        "zone,period,pickups\n{}",
        String::from_iter(rows("day", day).chain(rows("night", night)))
    )
}

/// The pick-ups of all fleets in one zone of a solve.
pub fn pickups(solved: &Value, id: &str) -> f64 {
    let zones = items(&solved["fleets"])
        .iter()
        .flat_map(|fleet| items(&fleet["zones"]));
    zones
        .filter(|zone| zone["id"] == id)
        .map(|zone| number(&zone["pickups"]))
        .sum()
}

/// How far a solve's pick-ups are from the counts of zones 1 to 6, as a share of them.
pub fn missed(solved: &Value, counts: [f64; 6]) -> f64 {
    let gaps = (1..)
        .zip(counts)
        .map(|(zone, count): (u8, _)| (pickups(solved, &zone.to_string()) - count).abs());
    gaps.sum::<f64>() / counts.iter().sum::<f64>()
}
