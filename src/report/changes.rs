//! Who wins and who loses from one option to another.

use itertools::Itertools;

use super::sentence::{and, area_in_words, change_in_words};
use super::{names, number};
use crate::equilibrium::{Equilibrium, FleetResult, Measures, ZoneResult};
use crate::scenario::{Scenario, Segment, ZoneId};
use crate::study::Solved;

/// A smaller gain would be shown as zero.
const LEAST_GAIN: f64 = 0.5;
/// A loss is heavy if it takes this share of the coverage that there was, so that a badly served
/// place counts too. A fall under the first of the two bounds never is, and one over the second always.
const HEAVY_SHARE: f64 = 0.2;
const HEAVY_FALL: [f64; 2] = [0.005, 0.05];

#[derive(Clone, Copy, Debug)]
pub struct ZoneChange<'a> {
    pub zone: ZoneId,
    /// The gain in consumer surplus of the trips that start here, in money per hour.
    pub gain: f64,
    pub before: &'a ZoneResult,
    pub after: &'a ZoneResult,
}

/// Every zone where trips start, the largest gain first. Both results are of one city.
pub fn zone_changes<'a>(before: &'a Equilibrium, after: &'a Equilibrium) -> Vec<ZoneChange<'a>> {
    let mut changes: Vec<_> = (before.zones.iter().zip(&after.zones).enumerate())
        .filter(|(_, (before, after))| before.demand > 0.0 || after.demand > 0.0)
        .map(|(index, (before, after))| ZoneChange {
            zone: ZoneId::new(index),
            gain: after.consumer_surplus - before.consumer_surplus,
            before,
            after,
        })
        .collect();
    changes.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    changes
}

/// The zones at the two ends of [`zone_changes`].
pub struct MostChanged<'a> {
    pub shown: Vec<ZoneChange<'a>>,
    winners: usize,
    losers: usize,
}

impl<'a> MostChanged<'a> {
    /// Up to `each` winners, and as many losers.
    pub fn of(before: &'a Equilibrium, after: &'a Equilibrium, each: usize) -> Self {
        let mut changes = zone_changes(before, after);
        changes.retain(|change| change.gain.abs() >= LEAST_GAIN);
        let (winners, losers) =
            changes.split_at(changes.partition_point(|change| change.gain > 0.0));
        let worst = &losers[losers.len().saturating_sub(each)..];
        Self {
            shown: winners.iter().take(each).chain(worst).copied().collect(),
            winners: winners.len(),
            losers: losers.len(),
        }
    }

    /// `gain in 55 zones and lose in 3`.
    pub fn in_words(&self) -> String {
        let (winners, losers) = (
            number::counted(self.winners, "zone"),
            match self.losers {
                0 => "none".to_owned(),
                some => number::count(some),
            },
        );
        format!("gain in {winners} and lose in {losers}")
    }
}

/// What `solved` changes from `baseline`, in words.
pub fn policy(baseline: &Solved, solved: &Solved) -> String {
    let [from, to] = [baseline, solved].map(|it| (it.scenario(), &it.equilibrium.design));
    change_in_words(from, to)
}

/// `80 green taxis may pick up in Bronx and Queens.`
pub fn description(solved: &Solved) -> String {
    let scenario = solved.scenario();
    let mut areas = solved.equilibrium.design.areas().map(|(fleet, area)| {
        let fleet = scenario.fleet(fleet);
        format!(
            "{} {} taxis may pick up in {}",
            number::plain(fleet.size),
            fleet.name,
            area_in_words(&scenario.city, area)
        )
    });
    match areas.join("; ") {
        none if none.is_empty() => "No restricted fleet works.".to_owned(),
        areas => areas + ".",
    }
}

/// `Coverage falls sharply in Brooklyn (from 5.0% to 0.9%).`, naming every group and class of rider
/// that loses much, the worst hit first.
pub fn heavy_losses(scenario: &Scenario, before: &Measures, after: &Measures) -> Option<String> {
    let shares = |it| Some((it, before.coverage.of(it)?, after.coverage.of(it)?));
    let is_heavy = |&(_, was, is): &(Segment, f64, f64)| {
        was - is >= (HEAVY_SHARE * was).clamp(HEAVY_FALL[0], HEAVY_FALL[1])
    };
    let losers = Segment::parts(scenario).filter_map(shares).filter(is_heavy);
    let losers = losers.sorted_by(|a, b| (a.2 / a.1).total_cmp(&(b.2 / b.1)));
    let each = losers.map(|(segment, was, is)| {
        format!(
            "{} (from {} to {})",
            names::whose(scenario, segment),
            number::share(was),
            number::share(is)
        )
    });
    let each = each.collect_vec();
    (!each.is_empty()).then(|| format!("Coverage falls sharply {}.", and(each)))
}

/// What a reader must know where the options have fleets of different sizes.
pub fn taxis_caveat<'a>(
    mut results: impl Iterator<Item = &'a Equilibrium>,
) -> Option<&'static str> {
    let first = results.next()?.measures.taxis;
    (results.any(|result| (result.measures.taxis - first).abs() >= 0.5)).then_some(
        "The options differ in their number of taxis, so the changes come from those taxis \
         and their cost as well as from the areas.",
    )
}

/// The change in welfare, and the subsidy that would cover each fleet's loss.
pub fn cost(baseline: &Solved, solved: &Solved) -> String {
    let currency = &solved.scenario().currency;
    let (before, after) = (&baseline.equilibrium.measures, &solved.equilibrium.measures);
    let mut sentences = vec![format!(
        "Against {}, welfare changes by {}: travellers {}, fleets {}.",
        baseline.name,
        number::signed_money(after.welfare - before.welfare, currency),
        number::signed(after.consumer_surplus - before.consumer_surplus, 0),
        number::signed(after.producer_surplus - before.producer_surplus, 0)
    )];
    for fleet in solved
        .equilibrium
        .fleets
        .iter()
        .filter(|it| it.loss() >= LEAST_GAIN)
    {
        let (name, each) = (
            &solved.scenario().fleet(fleet.fleet).name,
            fleet.loss() / fleet.working,
        );
        let lost_before = baseline
            .fleet_named(name)
            .map(FleetResult::loss)
            .filter(|&it| it >= LEAST_GAIN);
        let lost_before =
            lost_before.map(|it| format!(", which lost {} before", number::money(it, currency)));
        sentences.push(format!(
            "A subsidy of {} ({} a taxi-hour) would cover the loss of fleet {name}{}.",
            number::money(fleet.loss(), currency),
            number::fixed(each, number::decimals_to_show(each, 2)),
            lost_before.unwrap_or_default()
        ));
    }
    if sentences.len() == 1 {
        sentences.push("No fleet makes a loss, so none needs a subsidy.".to_owned());
    }
    sentences.extend(heavy_losses(solved.scenario(), before, after));
    super::text::safe(&sentences.join(" ")).into_owned()
}
