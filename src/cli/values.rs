//! Readers for the values of flags that several commands share.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// Takes the name of one of `all`, and lists them in the help.
pub fn one_of<T: Copy + Default + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
    about: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let values = (all.iter()).map(|&each| PossibleValue::new(name(each)).help(about(each)));
    PossibleValuesParser::new(values).map(move |typed| {
        let found = all.iter().find(|&&each| name(each) == typed);
        found.copied().unwrap_or_default()
    })
}

pub fn finite(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text)
        .filter(|&value| value > 0.0)
        .ok_or("give a number above zero")
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    finite(text)
        .filter(|&value| value >= 0.0)
        .ok_or("give a number that is not negative")
}

/// `0.5` or `50%`.
pub fn share(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim().strip_suffix('%');
    (percent.map_or_else(|| finite(text), |percent| Some(finite(percent)? / 100.0)))
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("give a share from 0 to 1, such as 0.5 or 50%")
}

/// `[NAME=]REST`, with the rest as `read` takes it.
pub fn named<T>(
    text: &str,
    read: fn(&str) -> Result<T, &'static str>,
) -> Result<(Option<String>, T), &'static str> {
    match text.rsplit_once('=') {
        Some((name, rest)) => Ok((Some(name.to_owned()), read(rest)?)),
        None => Ok((None, read(text)?)),
    }
}
