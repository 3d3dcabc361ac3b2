//! Holds an import's figures against what cities have. A misread file seldom stays within them.

use std::ops::RangeInclusive;

use super::figures::Figures;
use super::record::Account;
use crate::formats::message::{grouped, quoted};
use crate::formats::significant;
use crate::scenario::Scenario;

/// No city's taxis carry fewer trips an hour than this, in all or for each zone.
const FEWEST_TRIPS: f64 = 10.0;
const FEWEST_FOR_A_ZONE: f64 = 0.1;
/// Beyond both of these, the counts are more likely a day's or a month's than an hour's.
const MOST_TRIPS: f64 = 100_000.0;
const MOST_FOR_A_KM2: f64 = 1_000.0;
/// Where the files say what time they cover, it takes this many times as much to doubt them.
const TRUST_IN_A_STATED_PERIOD: f64 = 10.0;
/// No peak hour makes the mean trip take this many times as long as on empty roads.
const MOST_DELAY: f64 = 5.0;
const SPEED_KMH: RangeInclusive<f64> = 6.0..=135.0;
const AREA_KM2: RangeInclusive<f64> = 0.1..=100_000.0;
/// Losing more than this share of a file's trips suggests that it does not fit the zones.
const MOST_LOST: f64 = 0.25;
/// In a city of so many zones, at most these shares of trips start in one, or stay in their own.
const MANY_ZONES: usize = 20;
const MOST_FROM_A_ZONE: f64 = 0.7;
const MOST_WITHIN_ZONES: f64 = 0.9;

/// What the user has vouched for, and the flags of this import that mend each figure.
#[derive(Clone, Copy, Debug, Default)]
pub struct Basis<'a> {
    pub total_is_given: bool,
    /// Whether the files leave open how many hours their counts add up.
    pub period_is_assumed: bool,
    pub speed_is_given: bool,
    /// For too many trips, such as "give the hour's total with --trips-per-hour".
    pub total_mend: &'a str,
    pub speed_mend: &'a str,
    pub area_mend: &'a str,
}

/// A problem with its likely cause, and its mend.
type Doubt<'a> = Option<(String, &'a str)>;

impl Account {
    /// Works out the scenario's figures, and warns of each that is far from a city's.
    pub fn check(&mut self, scenario: &Scenario, basis: Basis) {
        let figures = Figures::of(scenario);
        let lossy = self.files.iter().filter(|file| file.share_lost > MOST_LOST);
        let mut doubts = Vec::from_iter(lossy.map(|file| {
            let lost = 100.0 * file.share_lost;
            let problem = format!("{lost:.0}% of the trips in {} could not be used", file.file);
            (problem, "do the file and the zones belong together?")
        }));
        let checks = [odd_total, odd_speed, odd_area, odd_spread];
        doubts.extend(
            checks
                .into_iter()
                .filter_map(|check| check(&figures, basis)),
        );
        for (problem, mend) in doubts {
            self.warn(problem, mend);
        }
        self.figures = figures;
    }
}

fn odd_total<'a>(figures: &Figures, basis: Basis<'a>) -> Doubt<'a> {
    let (total, travel) = (figures.trips_per_hour, figures.travel);
    let trust = if basis.period_is_assumed {
        1.0
    } else {
        TRUST_IN_A_STATED_PERIOD
    };
    let too_many = |sign: &str| {
        let total = grouped(total.round() as usize);
        let problem = format!(
            "{total} trips an hour is more than {sign}, so they may be a day's or a month's"
        );
        Some((problem, basis.total_mend))
    };
    if travel.hours > MOST_DELAY * travel.free_hours {
        too_many("the roads can carry")
    } else if basis.total_is_given {
        None
    } else if total > trust * MOST_TRIPS.max(MOST_FOR_A_KM2 * figures.area_km2) {
        too_many("such a city makes")
    } else if total < FEWEST_TRIPS.max(FEWEST_FOR_A_ZONE * figures.zones as f64) {
        let total = significant(total, 2);
        let problem =
            format!("the files come to only {total} trips an hour, so they must be a sample");
        Some((problem, "give the real total with --trips-per-hour"))
    } else {
        None
    }
}

/// A jam is put down to the total, so this goes by empty roads.
fn odd_speed<'a>(figures: &Figures, basis: Basis<'a>) -> Doubt<'a> {
    let kmh = figures.travel.km / figures.travel.free_hours;
    (kmh.is_finite() && !SPEED_KMH.contains(&kmh) && !basis.speed_is_given).then(|| {
        let kmh = significant(kmh, 2);
        let problem = format!(
            "no city's traffic moves at {kmh} km/h, so times or lengths may be in another unit"
        );
        (problem, basis.speed_mend)
    })
}

fn odd_area<'a>(figures: &Figures, basis: Basis<'a>) -> Doubt<'a> {
    (!AREA_KM2.contains(&figures.area_km2)).then(|| {
        let area = significant(figures.area_km2, 2);
        let problem = format!("no city covers {area} km2, so lengths may be in another unit");
        (problem, basis.area_mend)
    })
}

fn odd_spread<'a>(figures: &Figures, _: Basis<'a>) -> Doubt<'a> {
    let busiest = figures
        .busiest_zones
        .first()
        .filter(|_| figures.zones >= MANY_ZONES)?;
    let [from_one, within] = [busiest.trips_per_hour, figures.travel.trips_within]
        .map(|trips| trips / figures.trips_per_hour);
    if within > MOST_WITHIN_ZONES {
        let problem = format!(
            "{:.0}% of the trips end in the zone where they start",
            100.0 * within
        );
        Some((
            problem,
            "check that destinations have their own column, and that no mark for a missing figure was read as trips",
        ))
    } else {
        (from_one > MOST_FROM_A_ZONE).then(|| {
            let problem = format!(
                "{:.0}% of the trips start in {}",
                100.0 * from_one,
                quoted(&busiest.label())
            );
            (
                problem,
                "if the file puts unknown places there, remove those rows",
            )
        })
    }
}
