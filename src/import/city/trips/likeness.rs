//! Signs that two trip files come from one service.

use super::file::CountedFile;
use crate::import::city::time::{DayKind, month_named};

pub const ENOUGH_SIGNS: usize = 2;
/// Words in a file's name or headings that tell services apart, each with its other spellings.
const SERVICES: [&str; 8] = [
    "yellow tpep",
    "green lpep",
    "fhv",
    "fhvhv hvfhv hvfhs",
    "taxi taxis cab cabs",
    "ridehail rideshare tnp tnc ptc",
    "uber",
    "lyft",
];
const HEADING_PREFIXES: [&str; 3] = ["tpep", "lpep", "hvfhs"];
/// A service's trips an hour seldom change by more than this factor from one file to another.
const LIKE_RATES: f64 = 2.0;
const NEAR_DAYS: i64 = 7;

/// The signs that two files are one service's, of which the strong count double.
pub fn likeness(a: &CountedFile, b: &CountedFile) -> usize {
    if name_other_services(a, b) {
        return 0;
    }
    let alike = |own: &&String| {
        b.headings
            .iter()
            .any(|other| own.ends_with(other) || other.ends_with(*own))
    };
    let shared = a.headings.iter().filter(alike).count();
    let signs = [
        (stem(a) == stem(b), 2),
        (a.headings == b.headings, 2),
        (name_one_service(a, b), 2),
        (
            5 * shared >= 4 * a.headings.len().max(b.headings.len()) && have_like_rates(a, b),
            1,
        ),
        (have_like_rates(a, b) && follow_closely(a, b), 2),
        (have_like_rates(a, b), 1),
    ];
    signs
        .iter()
        .map(|&(holds, weight)| usize::from(holds) * weight)
        .sum()
}

/// Whether it is safe to say that the files are, or are not, one service's.
pub fn is_beyond_doubt(a: &CountedFile, b: &CountedFile, are_one: bool) -> bool {
    let are_twins =
        a.headings == b.headings && (have_like_rates(a, b) || a.timing.days != DayKind::Date);
    match are_one {
        true => stem(a) == stem(b) || name_one_service(a, b) || are_twins,
        false => name_other_services(a, b),
    }
}

/// As where a publisher cuts a large file in pieces.
pub fn are_parts_of_one(a: &CountedFile, b: &CountedFile) -> bool {
    a.headings == b.headings && stem(a) == stem(b)
}

/// As where one table is published in two formats.
pub fn have_one_name(a: &CountedFile, b: &CountedFile) -> bool {
    let [a, b] = [a, b].map(|file| {
        file.report
            .file
            .rsplit('#')
            .next()
            .and_then(|name| name.rsplit_once('.'))
    });
    a.zip(b)
        .is_some_and(|(a, b)| a.0 == b.0 && a.1 != b.1 && a.1.starts_with(char::is_alphabetic))
}

fn words_of_name(file: &CountedFile) -> Vec<String> {
    let name = file.report.file.to_lowercase();
    let name = name.rsplit('#').next().unwrap_or_default();
    let before_ending = name.rsplit_once('.').map_or(name, |(start, _)| start);
    let words = before_ending.split(|letter: char| !letter.is_alphabetic());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The file's name without its dates, numbers and endings.
fn stem(file: &CountedFile) -> Vec<String> {
    let mut words = words_of_name(file);
    words.retain(|word| {
        month_named(word).is_none() && !matches!(word.as_str(), "csv" | "q" | "part")
    });
    words
}

/// For each of [`SERVICES`], whether the file's name or headings mention it.
fn services_named(file: &CountedFile) -> [bool; SERVICES.len()] {
    let words = words_of_name(file);
    let is_named = |word: &str| {
        let starts_a_heading = || {
            file.headings
                .iter()
                .any(|heading| heading.starts_with(word))
        };
        words.iter().any(|own| own == word)
            || (HEADING_PREFIXES.contains(&word) && starts_a_heading())
    };
    SERVICES.map(|spellings| spellings.split(' ').any(is_named))
}

fn name_one_service(a: &CountedFile, b: &CountedFile) -> bool {
    services_named(a) == services_named(b) && services_named(a).contains(&true)
}

fn name_other_services(a: &CountedFile, b: &CountedFile) -> bool {
    let (a, b) = (services_named(a), services_named(b));
    let has_more =
        |own: &[bool], other: &[bool]| own.iter().zip(other).any(|(own, other)| *own && !other);
    has_more(&a, &b) && has_more(&b, &a)
}

pub fn have_like_rates(a: &CountedFile, b: &CountedFile) -> bool {
    let rate = |file: &CountedFile| file.calendar.trips() / file.hours.values().sum::<f64>();
    (1.0 / LIKE_RATES..=LIKE_RATES).contains(&(rate(a) / rate(b)))
}

fn follow_closely(a: &CountedFile, b: &CountedFile) -> bool {
    let days = |file: &CountedFile| {
        Some((
            file.hours.first_key_value()?.0.0?,
            file.hours.last_key_value()?.0.0?,
        ))
    };
    (days(a).zip(days(b))).is_some_and(|(a, b)| a.0.max(b.0) - a.1.min(b.1) <= NEAR_DAYS)
}
