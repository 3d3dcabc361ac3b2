//! Works out a network's units from what its files state, what they show, and what is plausible.

use std::ops::RangeInclusive;

use super::raw::{Amount, Network, RawLink, UnitChoice};
use crate::formats::number::median;
use crate::formats::units::PLAUSIBLE_KMH;
use crate::formats::{Result, Unit};

/// From a city block to a stretch of motorway.
const PLAUSIBLE_LINK_KM: RangeInclusive<f64> = 0.01..=50.0;
/// Where several choices are plausible, one within these comes first.
const USUAL_KMH: RangeInclusive<f64> = 20.0..=120.0;
const USUAL_LINK_KM: RangeInclusive<f64> = 0.04..=20.0;
/// A road's length over the straight line between its ends.
const USUAL_DETOUR: RangeInclusive<f64> = 0.95..=1.45;
/// Length over time, against the speed that the file lists beside them.
const SAME_SPEED: RangeInclusive<f64> = 0.97..=1.03;
/// West, south, east and north of the United States, whose speed limits end in 5.
const UNITED_STATES: [f64; 4] = [-170.0, 18.0, -66.0, 72.0];

/// Each in order of how usual it is.
const LENGTHS: [Unit; 4] = [Unit::MILES, Unit::KM, Unit::METRES, Unit::FEET];
const TIMES: [Unit; 3] = [Unit::MINUTES, Unit::HOURS, Unit::SECONDS];

/// A length unit and a time or speed unit, with the typical link that they make.
#[derive(Clone, Copy)]
pub struct Reading {
    length: Unit,
    pace: Unit,
    has_speeds: bool,
    link_km: f64,
    kmh: f64,
    fits_the_map: bool,
    fits_the_speeds: bool,
}

/// The reading to use, and its description if any of it was assumed.
pub fn settle(network: &mut Network, flags: UnitChoice) -> Result<(Reading, Option<String>)> {
    let (noun, flag_of_pace, stated_pace) = match network.has_speeds {
        true => ("speed", flags.speed, network.stated.speed),
        false => ("time", flags.time, network.stated.time),
    };
    let length = in_every_cell(network, |link| link.length)
        .or(flags.length)
        .or(network.stated.length);
    let pace = in_every_cell(network, |link| link.pace)
        .or(flag_of_pace)
        .or(stated_pace);
    let mut best = likeliest(network, length, pace);
    let mend = format!("give --length-unit and --{noun}-unit");
    let by_map = likeliest(network, None, pace);
    if flags.length.is_none() && by_map.fits_the_map && by_map.is_plausible() && !best.fits_the_map
    {
        let (stated, shown) = (best.length.name, by_map.length.name);
        let problem =
            format!("lengths are stated in {stated}, but the nodes' coordinates show {shown}");
        if best.is_plausible() {
            network.warn(problem, "give --length-unit to say which");
        } else if network.stated.short_length == Some(by_map.length) {
            network.warn(
                format!("{problem}, which were taken"),
                "--length-unit settles it",
            );
            best = by_map;
        }
    }
    let told = format!(
        "lengths in {} and {noun}s in {}",
        best.length.name, best.pace.name
    );
    let typical = format!(
        "the typical link is {:.2} km long and driven at {:.0} km/h",
        best.link_km, best.kmh
    );
    let is_known = length.is_some() && pace.is_some();
    if !best.is_plausible() && (flags.length.is_none() || flag_of_pace.is_none()) {
        return Err(network.error(match is_known {
            true => format!("with the stated {told}, {typical}, which is implausible; {mend}"),
            false => format!(
                "no usual units give plausible speeds and link lengths (with {told}, {typical}); {mend}"
            ),
        }));
    }
    if is_known {
        network.note(format!("read {told}, as stated: {typical}"));
        return Ok((best, None));
    }
    let guess = format!("units are not stated, so took {told}: {typical}");
    let is_shown = best.fits_the_map || best.fits_the_speeds;
    if (best.is_usual() || is_shown)
        && !(network.has_speeds && pace.is_none() && best.mixes_systems())
    {
        network.note(format!("{guess}; if that is wrong, {mend}"));
    } else {
        network.warn(guess, format!("that is unusual, so {mend}"));
    }
    Ok((best, Some(told)))
}

/// The first link's own unit, if every link has one, so that the column's plays no part.
fn in_every_cell(network: &Network, amount: fn(&RawLink) -> Amount) -> Option<Unit> {
    let mut units = network.links.iter().map(|link| amount(link).unit);
    units.next()?.filter(|_| units.all(|unit| unit.is_some()))
}

/// Of the readings that agree with the units known.
fn likeliest(network: &Network, length: Option<Unit>, pace: Option<Unit>) -> Reading {
    let mut readings = Vec::new();
    for length in length.map_or(LENGTHS.to_vec(), |known| vec![known]) {
        let paces = match pace {
            Some(known) => vec![known],
            None if !network.has_speeds => TIMES.to_vec(),
            None if length.is_imperial() || has_american_speed_limits(network) => vec![Unit::MPH],
            None => vec![Unit::KMH],
        };
        readings.extend(
            paces
                .into_iter()
                .map(|pace| Reading::of(network, length, pace)),
        );
    }
    readings.sort_by_key(Reading::rank);
    readings[0]
}

/// Map extracts give lengths in metres, and speed limits as they are signed.
fn has_american_speed_limits(network: &Network) -> bool {
    let [west, south, east, north] = UNITED_STATES;
    let bare = network.links.iter().filter(|link| link.pace.unit.is_none());
    let is_limit = |link: &&RawLink| link.pace.value % 10.0 == 5.0 && link.pace.value <= 75.0;
    network
        .place
        .is_some_and(|at| (west..east).contains(&at.x) && (south..north).contains(&at.y))
        && 2 * bare.clone().filter(is_limit).count() > bare.count()
}

impl Reading {
    fn of(network: &Network, length: Unit, pace: Unit) -> Self {
        let units = Self {
            length,
            pace,
            has_speeds: network.has_speeds,
            link_km: 0.0,
            kmh: 0.0,
            fits_the_map: false,
            fits_the_speeds: false,
        };
        let typical = |figure: &dyn Fn(&RawLink) -> Option<f64>| {
            let measured = (network.links.iter())
                .filter(|link| link.length.value > 0.0 && link.pace.value > 0.0);
            median(
                measured
                    .filter_map(figure)
                    .filter(|figure| figure.is_normal()),
            )
            .unwrap_or(0.0)
        };
        let kmh = |link: &RawLink| units.km(link) / units.hours(link);
        let detour = |link: &RawLink| {
            let (a, b) = (
                network.nodes[link.from].position?,
                network.nodes[link.to].position?,
            );
            network
                .place
                .map(|_| units.km(link) / (a.0 - b.0).hypot(a.1 - b.1))
        };
        let usual_speed = if length.is_imperial() {
            Unit::MPH
        } else {
            Unit::KMH
        };
        let speed = network.stated.speed.unwrap_or(usual_speed);
        Self {
            link_km: typical(&|link| Some(units.km(link))),
            kmh: typical(&|link| Some(kmh(link))),
            fits_the_map: USUAL_DETOUR.contains(&typical(&detour)),
            fits_the_speeds: SAME_SPEED.contains(&typical(&|link| {
                Some(kmh(link) / speed.convert(link.listed_speed?))
            })),
            ..units
        }
    }

    pub fn km(&self, link: &RawLink) -> f64 {
        link.length.converted(self.length)
    }

    pub fn hours(&self, link: &RawLink) -> f64 {
        let pace = link.pace.converted(self.pace);
        if self.has_speeds {
            self.km(link) / pace
        } else {
            pace
        }
    }

    fn is_plausible(&self) -> bool {
        PLAUSIBLE_KMH.contains(&self.kmh) && PLAUSIBLE_LINK_KM.contains(&self.link_km)
    }

    fn is_usual(&self) -> bool {
        USUAL_KMH.contains(&self.kmh)
            && USUAL_LINK_KM.contains(&self.link_km)
            && !(self.length.is_imperial() && self.pace == Unit::SECONDS)
    }

    fn mixes_systems(&self) -> bool {
        [Unit::KMH, Unit::MPH, Unit::SECONDS].contains(&self.pace)
            && self.pace.is_imperial() != self.length.is_imperial()
    }

    /// Lower is likelier.
    fn rank(&self) -> [bool; 5] {
        [
            !self.is_plausible(),
            !self.fits_the_speeds,
            !self.fits_the_map,
            !self.is_usual(),
            self.mixes_systems(),
        ]
    }
}
