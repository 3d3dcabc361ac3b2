//! Results as tables, for spreadsheets and GIS programs.

mod rows;

use std::io;
use std::path::Path;

use super::solved::Solved;
use crate::formats::InputError;
use crate::formats::city::{Outlines, feature_collection};
use crate::report::csv::csv_text;
use crate::scenario::Scenario;
use rows::Row;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum TableKind {
    /// Demand, pick-ups, waits and coverage, in all and by fleet
    Zones,
    /// Licences, taxis working, trips, hours and profit
    Fleets,
    /// Times and flows
    Links,
    /// Demand, waits and coverage of each borough or district
    Groups,
    /// Every measure, for each period and the whole day
    Periods,
}

impl TableKind {
    pub(super) fn named_in(path: &Path) -> Self {
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        // A scenario's name is more likely to hold "zones" than "links" or "fleets".
        let kinds = [
            Self::Links,
            Self::Fleets,
            Self::Zones,
            Self::Groups,
            Self::Periods,
        ];
        let is_named = |kind: &Self| stem.contains(kind.what().trim_start_matches("the "));
        kinds.into_iter().find(is_named).unwrap_or(Self::Zones)
    }

    pub(super) fn what(self) -> &'static str {
        match self {
            Self::Zones => "the zones",
            Self::Fleets => "the fleets",
            Self::Links => "the links",
            Self::Groups => "the groups",
            Self::Periods => "the periods",
        }
    }

    pub(super) fn check(self, scenario: &Scenario) -> Result<(), InputError> {
        if self == Self::Groups && scenario.city.groups().is_empty() {
            return Err(InputError::new(format!(
                "scenario {} has no groups; give its zones a `group` column (format 2), or choose another --table",
                scenario.name
            )));
        }
        Ok(())
    }
}

pub fn csv(kind: TableKind, solved: &Solved, warnings: &[String]) -> io::Result<Vec<u8>> {
    let (scenario, result) = (solved.scenario(), solved.equilibrium);
    let city = &scenario.city;
    let rows: Box<dyn Iterator<Item = Row>> = match kind {
        TableKind::Zones => Box::new(
            city.zone_ids()
                .map(|zone| rows::zone(scenario, result, zone)),
        ),
        TableKind::Fleets => Box::new(
            result
                .fleets
                .iter()
                .map(|fleet| rows::fleet(scenario, result, fleet)),
        ),
        TableKind::Links => {
            Box::new((0..city.links().len()).map(|link| rows::link(scenario, result, link)))
        }
        TableKind::Groups => Box::new(
            city.group_ids()
                .map(|group| rows::group(scenario, result, group)),
        ),
        TableKind::Periods => Box::new(rows::periods(scenario, result).into_iter()),
    };
    let mut rows = rows.peekable();
    let headings = Vec::from_iter(rows.peek().into_iter().flat_map(Row::keys).cloned());
    let cells = rows.map(|row| row.into_values().collect());
    let text = csv_text(headings.into_iter(), cells, warnings)?;
    // Without a byte-order mark, Excel reads UTF-8 in the local code page.
    let mark = if text.is_ascii() { "" } else { "\u{feff}" };
    Ok(format!("{mark}{text}").into_bytes())
}

/// The zone table with each zone's outline. Junctions have none and are left out.
pub fn geojson(solved: &Solved, outlines: &Outlines, warnings: &[String]) -> String {
    let (scenario, city) = (solved.scenario(), &solved.scenario().city);
    let row = |zone| warned(rows::zone(scenario, solved.equilibrium, zone), warnings);
    let zones = city.zone_ids().zip(&outlines.degrees);
    feature_collection(
        (zones.filter(|&(zone, outline)| !outline.0.is_empty() || !city.is_junction(zone)))
            .map(|(zone, outline)| (outline, row(zone).into())),
    )
}

fn warned(mut row: Row, warnings: &[String]) -> Row {
    if !warnings.is_empty() {
        row.insert("warning".into(), warnings.join(" ").into());
    }
    row
}
