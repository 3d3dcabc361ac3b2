//! A town of six zones in two groups and two periods, in a scratch folder.
//!
//! ```text
//! 1 2 3   Hill
//! 4 5 6   Vale
//! ```

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{Run, run_in};

pub const GROUPS: [&str; 2] = ["Hill", "Vale"];
pub const PERIODS: [(&str, f64); 2] = [("day", 14.0), ("night", 10.0)];

const SCENARIO: &str = "format: 2
name: town
currency: $
zones: zones.csv
links: links.csv
market: street
matching: 0.5
periods:
  - {name: day, hours: 14, demand: day.csv}
  - {name: night, hours: 10, demand: night.csv, on_duty: 0.4}
travellers: {value_of_time: 20, value_of_waiting: 40, other_cost_per_km: 2.5, mode_dispersion: 0.15, type_dispersion: 0.3}
fleets:
  - {name: yellow, rule: anywhere, size: 60, fare: {base: 3, per_km: 1.4, per_hour: 6}, cost: {per_km: 0.2, per_hour: 15}, search_dispersion: 0.3}
  - {name: green, rule: pickup, size: 20, fare: {base: 2, per_km: 1.1, per_hour: 5}, cost: {per_km: 0.2, per_hour: 15}, search_dispersion: 0.3}
designs:
  today: {}
  vale: {green: [4, 5, 6]}
";

pub type Row = BTreeMap<String, String>;

/// The scenario is `town.yaml`.
pub struct Town(TempDir);

impl Town {
    pub fn new() -> Self {
        let town = Self(TempDir::new().expect("there is a scratch folder"));
        let zone = |id: usize| {
            let (x, y) = ((id - 1) % 3, (id - 1) / 3);
            format!("{id},Zone {id},4,{},{},{}\n", 2 * x, 2 - 2 * y, GROUPS[y])
        };
        town.write(
            "zones.csv",
            &format!(
                "id,name,area_km2,x,y,group\n{}",
                String::from_iter((1..=6).map(zone))
            ),
        );
        let roads = [(1, 2), (2, 3), (4, 5), (5, 6), (1, 4), (2, 5), (3, 6)];
        let links = roads
            .into_iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .chain((1..=6).map(|id| (id, id)));
        let links = links.map(|(from, to)| format!("{from},{to},2,0.07,2000\n"));
        town.write(
            "links.csv",
            &format!(
                "from,to,length_km,time_h,capacity\n{}",
                String::from_iter(links)
            ),
        );
        for (file, from_hill, from_vale) in [("day.csv", 60, 8), ("night.csv", 20, 4)] {
            let pairs = (1..=6).flat_map(|from| (1..=6).map(move |to| (from, to)));
            let rows = pairs.map(|(from, to)| {
                format!(
                    "{from},{to},{}\n",
                    if from <= 3 { from_hill } else { from_vale }
                )
            });
            town.write(
                file,
                &format!("origin,destination,trips\n{}", String::from_iter(rows)),
            );
        }
        town.write("town.yaml", SCENARIO);
        town
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).expect("the scratch folder can be written");
    }

    pub fn replace(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "no `{old}` in {name}");
        self.write(name, &self.read(name).replace(old, new));
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).expect("the file was written")
    }

    pub fn table(&self, name: &str) -> Vec<Row> {
        let text = self.read(name);
        let rows: Result<_, _> = csv::Reader::from_reader(text.as_bytes())
            .deserialize()
            .collect();
        rows.expect("the table is CSV")
    }

    /// The command's words are split at spaces.
    pub fn run(&self, command: &str) -> Run {
        run_in(self.0.path(), &Vec::from_iter(command.split_whitespace()))
    }

    /// Runs a command line as a shell would, with the program under test as `taxiscope`.
    #[cfg(unix)]
    pub fn run_in_shell(&self, line: &str) -> String {
        let script = format!("taxiscope() {{ \"$0\" \"$@\"; }}; {line}");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, crate::common::PROGRAM])
            .current_dir(self.0.path())
            .output();
        let output = output.expect("the shell starts");
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).expect("results are UTF-8")
    }

    /// Writes `brief.html` and gives its words.
    pub fn brief(&self, arguments: &str) -> String {
        self.run(&format!("export town.yaml --out brief.html {arguments}"))
            .ok();
        words(&self.read("brief.html"))
    }
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().expect("a list")
}

/// What a reader sees of a page, with a space for each tag.
pub fn words(page: &str) -> String {
    let body = page.split_once("</style>").map_or(page, |(_, body)| body);
    let texts = body
        .split('<')
        .map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    unescaped(&Vec::from_iter(texts.flat_map(str::split_whitespace)).join(" "))
}

pub fn unescaped(text: &str) -> String {
    let escapes = [
        ("&#39;", "'"),
        ("&#34;", "\""),
        ("&#60;", "<"),
        ("&#62;", ">"),
        ("&#38;", "&"),
    ];
    escapes
        .iter()
        .fold(text.to_owned(), |text, (escape, letter)| {
            text.replace(escape, letter)
        })
}

/// A share as reports show it.
pub fn per_cent(share: &Value) -> String {
    format!("{:.1}", 100.0 * crate::common::number(share))
}
