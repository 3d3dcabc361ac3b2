//! Works out a network's units from what its files state and what is plausible.

use std::ops::RangeInclusive;

use super::Network;
use crate::formats::units::{PLAUSIBLE_KMH, median};
use crate::formats::{InputError, Result, Unit};

/// From a city block to a stretch of motorway.
const PLAUSIBLE_LINK_KM: RangeInclusive<f64> = 0.01..=50.0;
/// Where several choices are plausible, one within these comes first.
const USUAL_KMH: RangeInclusive<f64> = 20.0..=120.0;
const USUAL_LINK_KM: RangeInclusive<f64> = 0.04..=20.0;
/// A road's length over the straight line between its ends.
const USUAL_DETOUR: RangeInclusive<f64> = 0.95..=1.45;

/// Each in order of how usual it is.
const LENGTHS: [Unit; 4] = [Unit::MILES, Unit::KM, Unit::METRES, Unit::FEET];
const TIMES: [Unit; 3] = [Unit::MINUTES, Unit::HOURS, Unit::SECONDS];

/// Units that a file states or a user gives.
#[derive(Clone, Copy, Debug, Default)]
pub struct UnitChoice {
    pub length: Option<Unit>,
    pub time: Option<Unit>,
    pub speed: Option<Unit>,
}

/// A length unit and a time or speed unit, with the typical link that they make.
#[derive(Clone, Copy)]
pub struct Reading {
    pub length: Unit,
    pub pace: Unit,
    link_km: f64,
    kmh: f64,
}

/// The reading to use, and its description if any of it was assumed.
///
/// `straight_km` is the typical straight-line distance per unit of length, if coordinates give it.
pub fn settle(
    network: &mut Network,
    flags: UnitChoice,
    straight_km: Option<f64>,
) -> Result<(Reading, Option<String>)> {
    let (noun, flag_of_pace, stated_pace) = match network.has_speeds {
        true => ("speed", flags.speed, network.stated.speed),
        false => ("time", flags.time, network.stated.time),
    };
    let (length, pace) = (
        flags.length.or(network.stated.length),
        flag_of_pace.or(stated_pace),
    );
    let mut readings = readings(network, length, pace);
    readings.sort_by_key(|reading| reading.rank(straight_km));
    let best = readings[0];
    let told = format!(
        "lengths in {} and {noun}s in {}",
        best.length.name, best.pace.name
    );
    let typical = format!(
        "the typical link is {:.2} km long and driven at {:.0} km/h",
        best.link_km, best.kmh
    );
    let flags_to_give = format!("--length-unit and --{noun}-unit");
    let is_known = length.is_some() && pace.is_some();
    if !best.is_plausible() && (flags.length.is_none() || flag_of_pace.is_none()) {
        return Err(InputError::at(
            &network.file,
            match is_known {
                true => format!(
                    "with the stated {told}, {typical}, which is implausible; give {flags_to_give}"
                ),
                false => format!(
                    "no usual units give plausible speeds and link lengths (with {told}, {typical}); give {flags_to_give}"
                ),
            },
        ));
    }
    if is_known {
        network.note(format!("read {told}, as stated: {typical}"));
        return Ok((best, None));
    }
    network.note(format!(
        "units are not stated, so took {told}: {typical}; if that is wrong, give {flags_to_give}"
    ));
    Ok((best, Some(told)))
}

/// Every reading that agrees with the units known; never empty.
fn readings(network: &Network, length: Option<Unit>, pace: Option<Unit>) -> Vec<Reading> {
    let measured = || {
        network
            .links
            .iter()
            .filter(|link| link.length > 0.0 && link.pace > 0.0)
    };
    let typical_length = median(measured().map(|link| link.length)).unwrap_or(0.0);
    let speeds = measured().map(|link| {
        if network.has_speeds {
            link.pace
        } else {
            link.length / link.pace
        }
    });
    let typical_speed = median(speeds).unwrap_or(0.0);
    let mut readings = Vec::new();
    for length in length.map_or(LENGTHS.to_vec(), |known| vec![known]) {
        let paces = match pace {
            Some(known) => vec![known],
            None if !network.has_speeds => TIMES.to_vec(),
            None if length.is_imperial() => vec![Unit::MPH],
            None => vec![Unit::KMH],
        };
        readings.extend(paces.into_iter().map(|pace| Reading {
            length,
            pace,
            link_km: length.convert(typical_length),
            kmh: match network.has_speeds {
                true => pace.convert(typical_speed),
                false => length.convert(typical_speed) / pace.convert(1.0),
            },
        }));
    }
    readings
}

impl Reading {
    fn is_plausible(&self) -> bool {
        PLAUSIBLE_KMH.contains(&self.kmh) && PLAUSIBLE_LINK_KM.contains(&self.link_km)
    }

    /// Lower is likelier.
    fn rank(&self, straight_km: Option<f64>) -> [bool; 4] {
        let fits_the_map =
            straight_km.is_some_and(|km| USUAL_DETOUR.contains(&(self.length.convert(1.0) / km)));
        let is_usual = USUAL_KMH.contains(&self.kmh) && USUAL_LINK_KM.contains(&self.link_km);
        let mixes_systems = [Unit::KMH, Unit::MPH].contains(&self.pace)
            && self.pace.is_imperial() != self.length.is_imperial();
        [
            !self.is_plausible(),
            !fits_the_map,
            !is_usual,
            mixes_systems,
        ]
    }
}
