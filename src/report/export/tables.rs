//! Results as tables, for spreadsheets and GIS programs.

use std::io;
use std::path::Path;

use crate::formats::InputError;
use crate::import::city::{Outlines, feature_collection};
use crate::report::tables;
use crate::scenario::{NO_GROUPS, Scenario, Segment};
use crate::study::Solved;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableKind {
    #[default]
    Zones,
    Fleets,
    Links,
    Groups,
    Periods,
}

impl TableKind {
    /// In the order in which a file's name is tried: a scenario's name is more likely to hold "zones"
    /// than "links" or "fleets".
    pub const ALL: [Self; 5] = [
        Self::Links,
        Self::Fleets,
        Self::Zones,
        Self::Groups,
        Self::Periods,
    ];

    pub(super) fn named_in(path: &Path) -> Self {
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Self::ALL
            .into_iter()
            .find(|kind| stem.contains(kind.name()))
            .unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Zones => "zones",
            Self::Fleets => "fleets",
            Self::Links => "links",
            Self::Groups => "groups",
            Self::Periods => "periods",
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::Zones => "Demand, pick-ups, waits and coverage, in all and by fleet",
            Self::Fleets => "Licences, taxis working, trips, hours and profit",
            Self::Links => "Times and flows",
            Self::Groups => "Demand, waits and coverage of each borough or district",
            Self::Periods => "Every measure, for each period and the whole day",
        }
    }

    pub(super) fn check(self, scenario: &Scenario) -> Result<(), InputError> {
        match self == Self::Groups && Segment::parts(scenario).next().is_none() {
            true => Err(
                InputError::new(format!("{NO_GROUPS}; or choose another table")).flagged("--table"),
            ),
            false => Ok(()),
        }
    }
}

pub fn csv(kind: TableKind, solved: &Solved) -> io::Result<String> {
    let (scenario, result) = (solved.scenario(), &*solved.equilibrium);
    let table = match kind {
        TableKind::Zones => tables::zones::table(scenario, result, scenario.city.zone_ids()),
        TableKind::Fleets => tables::fleets::table(scenario, result),
        TableKind::Links => tables::links::table(scenario, result),
        TableKind::Groups => tables::segments::table(scenario, result),
        TableKind::Periods => tables::periods::table(scenario, result, None),
    };
    let text = table.csv(&solved.loaded().warnings())?;
    // Without a byte-order mark, Excel reads UTF-8 in the local code page.
    let mark = if text.is_ascii() { "" } else { "\u{feff}" };
    Ok(format!("{mark}{text}"))
}

/// The zone table with each zone's outline. Junctions have none and are left out.
pub fn geojson(solved: &Solved, outlines: &Outlines) -> String {
    let (city, warnings) = (&solved.scenario().city, solved.loaded().warnings());
    let outline = |zone: crate::scenario::ZoneId| &outlines.degrees[zone.index()];
    let zones = || {
        city.zone_ids()
            .filter(|&it| !outline(it).0.is_empty() || !city.is_junction(it))
    };
    let table = tables::zones::table(solved.scenario(), &solved.equilibrium, zones());
    feature_collection(zones().zip(table.records()).map(|(zone, mut record)| {
        record
            .extend((!warnings.is_empty()).then(|| ("warning".into(), warnings.join(" ").into())));
        (outline(zone), record.into())
    }))
}
