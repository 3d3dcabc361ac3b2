//! Which files are one service at different times, and which are different services.
//!
//! One service's trips are pooled over all the hours that its files cover. Different services are
//! each divided by their own hours, and then added.

use super::file::CountedFile;
use super::options::Combine;
use crate::import::account::Account;
use crate::import::city::keys::is_in;
use crate::import::city::time::{HourSet, Timing, month_named};

/// Files of one service may share this much of the smaller one's trips, where one spills over.
const SPILL: f64 = 0.02;
/// A service's trips an hour seldom change by more than this factor from one file to another.
const LIKE_RATES: f64 = 2.0;
/// Words in the names of files that suggest different services, the more telling first.
const SERVICES: [&str; 8] = [
    "yellow",
    "green",
    "fhv",
    "fhvhv hvfhv",
    "uber",
    "lyft",
    "ridehail rideshare tnp tnc ptc",
    "taxi taxis cab cabs",
];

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

/// For each service, the positions of its files. Each file's description gets the service's name.
pub fn group(
    files: &mut [CountedFile],
    combine: Option<Combine>,
    account: &mut Account,
) -> Result<Vec<Vec<usize>>, String> {
    let mut services: Vec<Vec<usize>> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let joined = match file.service_is_given {
            true => as_given(files, &services, file)?,
            false => as_guessed(files, &services, file, combine, account),
        };
        match joined {
            Some(service) => services[service].push(index),
            None => services.push(vec![index]),
        }
        let copies = files[..index]
            .iter()
            .find(|other| overlap(other, file) == Overlap::Copy);
        if let Some(original) = copies.filter(|_| joined.is_none()) {
            account.warn(
                format!("{} and {} have the same number of trips in every hour that they share, and were added", original.report.file, file.report.file),
                "if one is a copy of the other, leave it out",
            );
        }
    }
    let mut names = Vec::new();
    for members in &services {
        let first = &files[members[0]];
        let own = Some(service_of(first).to_owned()).filter(|it| !it.is_empty());
        let own = own.unwrap_or_else(|| stem(first).join("-"));
        let mut numbered =
            std::iter::once(own.clone()).chain((2..).map(|number| format!("{own}-{number}")));
        let name = numbered
            .find(|it| !it.is_empty() && !names.contains(it))
            .unwrap_or_default();
        members
            .iter()
            .for_each(|&it| files[it].report.description.service.clone_from(&name));
        names.push(name);
    }
    Ok(services)
}

fn service_of(file: &CountedFile) -> &str {
    &file.report.description.service
}

fn as_given(
    files: &[CountedFile],
    services: &[Vec<usize>],
    file: &CountedFile,
) -> Result<Option<usize>, String> {
    let is_same = |members: &Vec<usize>| {
        !service_of(file).is_empty() && service_of(&files[members[0]]) == service_of(file)
    };
    let found = services.iter().position(is_same);
    match found.map(|service| &files[services[service][0]]) {
        Some(first) if !tell_time_alike(first, file) => Err(format!(
            "{} and {} are one service, but do not tell the time alike; give each a service of its own",
            first.report.file, file.report.file
        )),
        _ => Ok(found),
    }
}

/// Only a known layout, or names that differ just in their numbers and dates, bear a guess out.
fn as_guessed(
    files: &[CountedFile],
    services: &[Vec<usize>],
    file: &CountedFile,
    combine: Option<Combine>,
    account: &mut Account,
) -> Option<usize> {
    // Whether the two are one service, and whether that is sure.
    let verdict = |other: &CountedFile| match [service_of(other), service_of(file)] {
        _ if combine.is_some() => (true, true),
        [a, b] if !a.is_empty() && !b.is_empty() => (a == b, true),
        _ if stem(other) == stem(file) => (true, true),
        _ => (
            (other.headings == file.headings || have_like_rates(other, file))
                && !name_other_services(other, file),
            false,
        ),
    };
    let has_room = |members: &Vec<usize>| {
        members
            .iter()
            .all(|&it| can_pool(&files[it], file, combine))
    };
    let open = services
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, members)| has_room(members));
    let verdicts = open.filter_map(|(service, members)| {
        Some((
            members.iter().map(|&it| (verdict(&files[it]), it)).max()?,
            service,
        ))
    });
    let (((is_one, is_sure), other), service) =
        verdicts.max_by_key(|&(((is_one, is_sure), _), _)| (is_one, is_one == is_sure))?;
    let (taken_for, mend) = match is_one {
        true => (
            "one service and averaged",
            "if they are different services, give --combine add; if not, --combine average",
        ),
        false => (
            "different services and added",
            "if they are one service, give --combine average; if not, --combine add",
        ),
    };
    if !is_sure {
        let (a, b) = (&files[other].report.file, &file.report.file);
        account.warn(
            format!("{a} and {b} cover different periods, and were taken for {taken_for}"),
            mend,
        );
    }
    is_one.then_some(service)
}

/// The words of the file's name, without its dates, numbers and endings.
fn stem(file: &CountedFile) -> Vec<String> {
    let name = file.report.file.to_lowercase();
    let name = name.rsplit('#').next().unwrap_or_default();
    let words = name
        .rsplit_once('.')
        .map_or(name, |(start, _)| start)
        .split(|it: char| !it.is_alphabetic());
    let is_month = |word: &str| month_named(word).is_some();
    words
        .filter(|word| !word.is_empty() && !is_month(word) && !is_in("csv q part", word))
        .map(str::to_owned)
        .collect()
}

fn name_other_services(a: &CountedFile, b: &CountedFile) -> bool {
    let named = |file| {
        SERVICES
            .iter()
            .position(|words| stem(file).iter().any(|word| is_in(words, word)))
    };
    named(a).zip(named(b)).is_some_and(|(a, b)| a != b)
}

fn are_parts_of_one(a: &CountedFile, b: &CountedFile) -> bool {
    a.headings == b.headings && stem(a) == stem(b)
}

fn have_like_rates(a: &CountedFile, b: &CountedFile) -> bool {
    let rate = |file: &CountedFile| file.calendar.trips() / file.hours.values().sum::<f64>();
    (1.0 / LIKE_RATES..=LIKE_RATES).contains(&(rate(a) / rate(b)))
}

fn tell_time_alike(a: &CountedFile, b: &CountedFile) -> bool {
    let kind =
        |Timing {
             days, stated_hours, ..
         }: Timing,
         has_times: bool| (days, has_times, stated_hours.filter(|_| !has_times));
    kind(a.timing, a.timing.has_times()) == kind(b.timing, b.timing.has_times())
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
    let are_parts = || are_parts_of_one(a, b);
    match combine {
        Some(Combine::Add) => false,
        _ if !tell_time_alike(a, b) => false,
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
    // As where one table is published in two formats.
    let [name_a, name_b] = [a, b].map(|it| it.report.file.rsplit_once('.'));
    let are_two_formats = name_a
        .zip(name_b)
        .is_some_and(|(a, b)| a.0 == b.0 && a.1 != b.1);
    let is_next_download = trips.len() < shorter && are_parts_of_one(a, b);
    if trips.is_empty() || !a.timing.has_times() || is_cut_within_an_hour {
        Overlap::None
    } else if are_equal
        && a.headings == b.headings
        && (is_brief || is_next_download || are_two_formats)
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
