//! The words in dates and times: months, weekdays, and the halves of the day.

pub const WEEK: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// How each month's name begins in English, Spanish, Portuguese, French, Italian, German and Dutch.
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene", "gen", "jän"],
    &["feb", "fev", "fév"],
    &["mar", "mär", "mrz", "mrt", "maa"],
    &["apr", "abr", "avr"],
    &["may", "mai", "mag", "mei"],
    &["jun", "juin", "giu"],
    &["jul", "juil", "lug"],
    &["aug", "ago", "aoû", "aou"],
    &["sep", "set"],
    &["oct", "out", "ott", "okt"],
    &["nov"],
    &["dec", "dic", "dez", "déc"],
];

/// Before noon, and after it.
const HALVES: [[&str; 2]; 9] = [
    ["am", "pm"],
    ["vorm", "nachm"],
    ["dop", "odp"],
    ["πμ", "μμ"],
    ["ص", "م"],
    ["上午", "下午"],
    ["早上", "晚上"],
    ["午前", "午後"],
    ["오전", "오후"],
];
/// The first letters of `a.m.` and other short marks, which mean something only after the clock time.
const INITIALS: [[&str; 2]; 6] = [
    ["a", "p"],
    ["π", "μ"],
    ["fm", "em"],
    ["ap", "ip"],
    ["ÖÖ", "ÖS"],
    ["SA", "CH"],
];

fn begins(word: &str, start: &str) -> bool {
    match word.get(..start.len()) {
        Some(own) if own.is_ascii() => own.eq_ignore_ascii_case(start),
        Some(own) => own.to_lowercase() == start,
        None => false,
    }
}

/// January is 1.
pub fn month_named(word: &str) -> Option<i64> {
    let is_month = |starts: &&[&str]| starts.iter().any(|start| begins(word, start));
    Some(MONTHS.iter().position(is_month)? as i64 + 1)
}

/// From at least the first two letters of the English name. Monday is 0.
pub fn weekday_named(name: &str) -> Option<usize> {
    let name = name.trim();
    let begins = |day: &&str| {
        day.get(..name.len())
            .is_some_and(|d| d.eq_ignore_ascii_case(name))
    };
    WEEK.iter().position(begins).filter(|_| name.len() >= 2)
}

/// Whether the word says that the time is after noon; `None` if it names neither half of the day.
pub fn is_afternoon(word: &str, follows_clock: bool) -> Option<bool> {
    // Chinese and Japanese put no space between the date and this word.
    let word = word.trim_start_matches('日');
    let initials = INITIALS.iter().filter(|_| follows_clock);
    let half = |marks: &[&str; 2]| {
        marks
            .iter()
            .position(|mark| mark.eq_ignore_ascii_case(word))
    };
    Some(HALVES.iter().chain(initials).find_map(half)? == 1)
}
