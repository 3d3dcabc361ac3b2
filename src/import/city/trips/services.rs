//! Which files are one service at different times, and which are different services.
//!
//! One service's trips are pooled over all the hours that its files cover. Different services are
//! each divided by their own hours, and then added.

use super::file::CountedFile;
use super::likeness::{
    ENOUGH_SIGNS, are_parts_of_one, have_like_rates, have_one_name, is_beyond_doubt, likeness,
};
use super::options::Combine;
use crate::import::account::Account;
use crate::import::city::time::HourSet;

/// Files of one service may share this much of the smaller one's trips, where one spills over.
const SPILL: f64 = 0.02;

/// How the times of two files lie to each other.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Overlap {
    None,
    /// Both cover the same hours, with different trips.
    SameHours,
    /// One repeats some of the other's hours, with the same number of trips in each.
    Repeated,
    /// The same, for most of its hours.
    Copy,
    Other,
}

/// For each service, the positions of its files.
pub fn group(
    files: &[CountedFile],
    combine: Option<Combine>,
    account: &mut Account,
) -> Vec<Vec<usize>> {
    let mut services: Vec<Vec<usize>> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let fit = |service: &Vec<usize>| {
            let members = || service.iter().map(|&member| &files[member]);
            let has_room = members().all(|member| can_pool(member, file, combine));
            let closest = members().max_by_key(|member| likeness(member, file))?;
            has_room.then(|| (likeness(closest, file), closest))
        };
        let fits = services
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(at, service)| Some((at, fit(service)?)));
        let best = fits.max_by_key(|(_, (likeness, _))| *likeness);
        let joined = best.filter(|&(_, (likeness, closest))| {
            let is_one = combine == Some(Combine::Average) || likeness >= ENOUGH_SIGNS;
            if combine.is_none() {
                warn_of_guess(closest, file, is_one, account);
            }
            is_one
        });
        match joined {
            Some((at, _)) => services[at].push(index),
            None => {
                if let Some(original) = files[..index]
                    .iter()
                    .find(|other| overlap(other, file) == Overlap::Copy)
                {
                    account.warn(
                        format!("{} and {} have the same number of trips in every hour that they share, and were added", original.report.file, file.report.file),
                        "if one is a copy of the other, leave it out",
                    );
                }
                services.push(vec![index]);
            }
        }
    }
    services
}

/// The hours that a service's files cover. An hour that is in two of them twice over counts twice.
pub fn hours_of(files: &[&CountedFile]) -> HourSet {
    let mut all = HourSet::new();
    for (index, file) in files.iter().enumerate() {
        let repeats = files[..index]
            .iter()
            .any(|earlier| overlap(earlier, file) == Overlap::Repeated);
        for (&slot, share) in &file.hours {
            let sum = all.entry(slot).or_default();
            *sum = (*sum + share).min(if repeats { f64::MAX } else { sum.max(1.0) });
        }
    }
    all
}

fn can_pool(a: &CountedFile, b: &CountedFile, combine: Option<Combine>) -> bool {
    let kind = |file: &CountedFile| {
        (
            file.timing.days,
            file.timing.has_times(),
            file.timing
                .stated_hours
                .filter(|_| !file.timing.has_times()),
        )
    };
    let are_parts = || are_parts_of_one(a, b);
    match combine {
        Some(Combine::Add) => false,
        _ if kind(a) != kind(b) => false,
        _ if !a.timing.has_times() => combine == Some(Combine::Average),
        _ => match overlap(a, b) {
            Overlap::None | Overlap::Repeated => true,
            Overlap::SameHours => are_parts(),
            Overlap::Other => {
                are_parts()
                    && a.archive.is_some()
                    && a.archive == b.archive
                    && have_like_rates(a, b)
            }
            Overlap::Copy => false,
        },
    }
}

fn overlap(a: &CountedFile, b: &CountedFile) -> Overlap {
    let shared = a.hours.keys().filter(|slot| b.hours.contains_key(slot));
    let trips: Vec<_> = shared
        .map(|slot| [a, b].map(|file| file.calendar.trips_in(slot)))
        .collect();
    let in_both: f64 = trips.iter().map(|[a, b]| a.min(*b)).sum();
    let is_cut_within_an_hour = a.is_records
        && b.is_records
        && trips.len() < a.hours.len().max(b.hours.len())
        && a.calendar.is_before_or_after(&b.calendar);
    let [shorter, longer] = [
        a.hours.len().min(b.hours.len()),
        a.hours.len().max(b.hours.len()),
    ];
    let are_equal = trips.iter().all(|[a, b]| a == b);
    let is_brief = 2 * trips.len() < shorter;
    let is_next_download = trips.len() < shorter && are_parts_of_one(a, b);
    if trips.is_empty() || !a.timing.has_times() || is_cut_within_an_hour {
        Overlap::None
    } else if are_equal
        && a.headings == b.headings
        && (is_brief || is_next_download || have_one_name(a, b))
    {
        Overlap::Repeated
    } else if is_brief && in_both <= SPILL * a.calendar.trips().min(b.calendar.trips()) {
        Overlap::None
    } else if are_equal && trips.windows(2).filter(|pair| pair[0] != pair[1]).count() > 2 {
        Overlap::Copy
    } else if 10 * trips.len() >= 9 * longer {
        Overlap::SameHours
    } else {
        Overlap::Other
    }
}

fn warn_of_guess(a: &CountedFile, b: &CountedFile, is_one: bool, account: &mut Account) {
    let (taken_for, mend) = match is_one {
        true => (
            "one service and averaged",
            "if they are different services, give --combine add",
        ),
        false => (
            "different services and added",
            "if they are one service, give --combine average",
        ),
    };
    if !is_beyond_doubt(a, b, is_one) {
        let (a, b) = (&a.report.file, &b.report.file);
        account.warn(
            format!("{a} and {b} cover different periods, and were taken for {taken_for}"),
            mend,
        );
    }
}
