//! Numbers as people write them: `1234.5`, `1,234.5`, `1.234,5`, `1 234,5`.

use std::borrow::Cow;

/// What marks the decimals in a column. It matters only for the likes of `1,234` and `1.234`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NumberFault {
    #[error("it must be a number")]
    NotANumber,
    #[error("it must be a finite number")]
    Infinite,
    #[error(
        "its separator could mark decimals or thousands; write it without a thousands separator, or with more or fewer than three decimals"
    )]
    Ambiguous,
    #[error(
        "this formula has no stored result; open the workbook in a spreadsheet program and save it"
    )]
    Uncomputed,
}

pub fn parse(text: &str, mark: DecimalMark) -> Result<f64, NumberFault> {
    let value = match text.parse::<f64>() {
        Ok(value) if mark == DecimalMark::Point || !is_ambiguous(text) => value,
        _ => parse_dressed(&in_ascii(text), mark)?,
    };
    match value {
        _ if value.is_nan() => Err(NumberFault::NotANumber),
        _ if value.is_infinite() => Err(NumberFault::Infinite),
        // Adding zero turns -0 into 0.
        _ => Ok(value + 0.0),
    }
}

/// The decimal mark that this number proves its writer to use, if it proves one.
pub fn mark_shown_by(text: &str) -> Option<DecimalMark> {
    let is_numeric = |c: char| c.is_ascii_digit() || ".,+-eE".contains(c) || is_spacer(c);
    if is_ambiguous(text) || !text.chars().all(is_numeric) {
        return None;
    }
    let mark = evident_mark(text)?;
    parse(text, mark).is_ok().then_some(mark)
}

/// Whether the text is like `1,234` or `12.345`.
pub fn is_ambiguous(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '+']).as_bytes();
    match digits {
        [whole @ .., b'.' | b',', a, b, c] => {
            matches!(whole, [b'1'..=b'9', rest @ ..] if rest.len() < 3)
                && whole.iter().chain([a, b, c]).all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// The last separator marks decimals, unless it is used twice.
fn evident_mark(text: &str) -> Option<DecimalMark> {
    let last = text.chars().rfind(|c| matches!(c, '.' | ','))?;
    let is_repeated = text.matches(last).count() > 1;
    Some(if (last == '.') != is_repeated {
        DecimalMark::Point
    } else {
        DecimalMark::Comma
    })
}

fn parse_dressed(text: &str, mark: DecimalMark) -> Result<f64, NumberFault> {
    let mark = if is_ambiguous(text) {
        mark
    } else {
        evident_mark(text).unwrap_or(DecimalMark::Point)
    };
    let (decimals, thousands) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
        DecimalMark::Unknown => return Err(NumberFault::Ambiguous),
    };
    let (whole, fraction) = text.split_once(decimals).unwrap_or((text, ""));
    let groups: Vec<_> = whole.split(|c| c == thousands || is_spacer(c)).collect();
    let is_grouped_properly = match groups.as_slice() {
        // Groups of two before the last are the Indian way.
        [first, middle @ .., last] => {
            (1..=3).contains(&first.trim_start_matches(['-', '+']).len())
                && middle.iter().all(|group| matches!(group.len(), 2 | 3))
                && last.len() == 3
        }
        _ => true,
    };
    let point = if fraction.is_empty() { "" } else { "." };
    (format!("{}{point}{fraction}", groups.concat()).parse().ok())
        .filter(|_| is_grouped_properly)
        .ok_or(NumberFault::NotANumber)
}

fn is_spacer(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\'' | '’' | '_')
}

/// Replaces full-width letters and digits, and the typesetter's minus.
pub fn in_ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let plain = |c: char| match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        '−' => '-',
        _ => c,
    };
    text.chars().map(plain).collect::<String>().into()
}

/// Rounds to `digits` significant digits, so that a file shows no more than is known.
pub fn significant(value: f64, digits: usize) -> f64 {
    (format!("{value:.*e}", digits - 1).parse()).unwrap_or(value)
}

/// Worked-out figures are written to six digits, which is more than they are worth.
pub fn rounded(value: f64) -> f64 {
    significant(value, 6)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point, Unknown};
    use super::*;

    #[test]
    fn plain_numbers_need_no_convention() {
        for text in [
            "1234.5",
            "1234,5",
            "1,234.5",
            "1.234,5",
            "1 234,5",
            "1\u{a0}234.5",
            "1'234.5",
            "1,2345E3",
            "１２３４．５",
        ] {
            for mark in [Point, Comma, Unknown] {
                assert_eq!(parse(text, mark), Ok(1234.5), "{text}");
            }
        }
        assert_eq!(parse("0,125", Point), Ok(0.125));
        assert_eq!(parse("1.234.567", Point), Ok(1_234_567.0));
        assert_eq!(parse("12,34,567", Unknown), Ok(1_234_567.0));
    }

    #[test]
    fn three_digits_after_one_separator_follow_the_convention() {
        assert_eq!(parse("1,250", Point), Ok(1250.0));
        assert_eq!(parse("1,250", Comma), Ok(1.25));
        assert_eq!(parse("-1.250", Comma), Ok(-1250.0));
        assert_eq!(parse("1.250", Unknown), Err(NumberFault::Ambiguous));
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", "NaN", "n/a", "1 2", "1,2,3", "1.2.3", "about 4", ","] {
            assert_eq!(parse(text, Point), Err(NumberFault::NotANumber), "{text}");
        }
        assert_eq!(parse("1e999", Point), Err(NumberFault::Infinite));
    }
}
