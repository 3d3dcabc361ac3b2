//! The account of an import, as text and as JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::number::{count, counted, decimals_to_show, fixed, plain};
use super::text::{PAGE_WIDTH, paragraph, safe, wrap};
use crate::import::account::{Account, FileAccount};
use crate::scenario::Scenario;

const LABEL_WIDTH: usize = 9;

pub fn as_json(account: &Account) -> Value {
    let mut json = json!(account.figures);
    json["time_covered"] = json!(account.time_covered);
    json["files"] = json!(account.files);
    json
}

pub fn as_text(scenario: &Scenario, account: &Account) -> String {
    let figures = &account.figures;
    let shown = |value: f64| fixed(value, decimals_to_show(value, usize::from(value < 1000.0)));
    let junctions = match figures.junctions {
        0 => String::new(),
        junctions => format!(" and {}", counted(junctions, "junction")),
    };
    let busiest = (figures.busiest_zones.iter())
        .map(|zone| format!("{} ({})", zone.label(), shown(zone.trips_per_hour)));
    let fleets =
        (scenario.fleets.iter()).map(|fleet| format!("{} ({})", fleet.name, plain(fleet.size)));
    let mean = if scenario.periods.len() > 1 {
        " on average"
    } else {
        ""
    };
    let speed = |kmh| format!("{} km/h on average, in traffic", shown(kmh));
    let rows = [
        ("Read", account.files.iter().map(rows_read).collect()),
        ("Time", account.time_covered.clone()),
        (
            "Trips",
            vec![format!("{} an hour{mean}", shown(figures.trips_per_hour))],
        ),
        ("Speed", Vec::from_iter(figures.mean_speed_kmh.map(speed))),
        (
            "Zones",
            vec![format!(
                "{}{junctions}, on {} km2",
                count(figures.zones),
                shown(figures.area_km2)
            )],
        ),
        ("Busiest", vec![Vec::from_iter(busiest).join(", ")]),
        ("Taxis", vec![Vec::from_iter(fleets).join(", ")]),
    ];
    let mut lines = vec![
        safe(&scenario.name).into_owned(),
        paragraph(&scenario.about, 0),
        String::new(),
    ];
    let further = (account.lines.iter()).map(|(label, text)| (label.as_str(), vec![text.clone()]));
    for (mut label, items) in rows.into_iter().chain(further) {
        for item in items {
            for (index, line) in wrap(&item, PAGE_WIDTH - LABEL_WIDTH - 2).iter().enumerate() {
                let hang = if index == 0 { "" } else { "  " };
                lines.push(format!(
                    "{:LABEL_WIDTH$}{hang}{line}",
                    std::mem::take(&mut label)
                ));
            }
        }
    }
    lines.join("\n")
}

fn rows_read(file: &FileAccount) -> String {
    let dropped = (file.dropped.iter())
        .map(|dropped| format!("; dropped {}: {}", count(dropped.rows), dropped.reason));
    let used = match file.used == file.rows {
        true => "all".to_owned(),
        false => count(file.used),
    };
    let name = Path::new(&file.file)
        .file_name()
        .unwrap_or_default()
        .display();
    format!(
        "{name}: {}, {used} used{}",
        counted(file.rows, "row"),
        String::from_iter(dropped)
    )
}
