//! Numbers as people read them. The digits and signs are ASCII.

use crate::formats::message;

/// Stands where there is no figure.
pub const MISSING: &str = "-";

/// `-1,234.50`. What rounds to zero has no sign.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return MISSING.to_owned();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let mut text = String::from(if value < 0.0 && !is_zero(&digits) {
        "-"
    } else {
        ""
    });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

/// `1,235`.
pub fn whole(value: f64) -> String {
    fixed(value, 0)
}

/// `1,234`.
pub fn count(value: impl TryInto<usize>) -> String {
    message::grouped(value.try_into().unwrap_or(usize::MAX))
}

/// `1 zone`, `1,234 zones`.
pub fn counted(value: impl TryInto<usize>, noun: &str) -> String {
    message::counted(value.try_into().unwrap_or(usize::MAX), noun)
}

/// A difference: `+1,840`, `-3.0`, or `0` without a sign.
pub fn signed(value: f64, decimals: usize) -> String {
    let text = fixed(value, decimals);
    if value > 0.0 && !is_zero(&text) {
        format!("+{text}")
    } else {
        text
    }
}

/// A parameter as it would be typed, with at most six decimals: `1.15`, `2,310`.
pub fn plain(value: f64) -> String {
    fixed(value, 6)
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

/// A share that was typed, with the decimals that it has: `50%`, `62.5%`.
pub fn typed_share(share: f64) -> String {
    format!("{}%", plain(100.0 * share))
}

/// A share with one decimal: `62.5%`.
pub fn share(share: f64) -> String {
    format!("{}%", fixed(100.0 * share, 1))
}

/// The fewest decimals, from `least` up, at which a small value does not read as zero.
pub fn decimals_to_show(value: f64, least: usize) -> usize {
    let shows = |&decimals: &usize| !is_zero(&fixed(value, decimals));
    (least..least + 5).find(shows).unwrap_or(least)
}

/// A whole number, or as many decimals as it takes not to read as zero: `1,235`, `0.04`.
pub fn visible(value: f64) -> String {
    fixed(value, decimals_to_show(value, 0))
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`: the step between ticks.
pub fn round_step(least: f64) -> f64 {
    let tens = 10_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|times| times * tens);
    steps.find(|&step| step >= least).unwrap_or(10.0 * tens)
}

/// The unit of money: `HK$`.
pub fn currency(currency: &str) -> String {
    super::text::safe(if currency.is_empty() {
        "money"
    } else {
        currency
    })
    .into_owned()
}

/// The unit of money per hour: `HK$/h`.
pub fn per_hour(label: &str) -> String {
    currency(label) + "/h"
}

/// `-237,223 $/h`.
pub fn money(value: f64, currency: &str) -> String {
    format!("{} {}", whole(value), per_hour(currency))
}

/// `+1,840 $/h`.
pub fn signed_money(value: f64, currency: &str) -> String {
    format!("{} {}", signed(value, 0), per_hour(currency))
}

/// Hours as minutes, without the unit: `3.4`.
pub fn minutes(hours: f64) -> String {
    fixed(60.0 * hours, 1)
}

/// `part` of `total`: `52%`.
pub fn percent(part: f64, total: f64) -> String {
    if total > 0.0 {
        format!("{}%", whole(100.0 * part / total))
    } else {
        MISSING.to_owned()
    }
}

/// A share of draws, which reads `0%` or `100%` only if it is none or all: `52%`, `99.5%`.
pub fn share_of_draws(share: f64) -> String {
    let from_an_end = 100.0 * share.min(1.0 - share);
    let decimals = match from_an_end {
        1e-9..1.0 => decimals_to_show(from_an_end, 1),
        _ => 0,
    };
    format!("{}%", fixed(100.0 * share, decimals))
}

/// A running time: `0.4 ms`, `9 ms`, `2.5 s`, `3 min 20 s`, `1 h 05 min`.
pub fn duration(seconds: f64) -> String {
    let rounded = seconds.round() as u64;
    match seconds {
        ..0.000_95 => format!("{:.1} ms", 1e3 * seconds),
        ..0.999_5 => format!("{:.0} ms", 1e3 * seconds),
        ..119.5 => format!("{seconds:.1} s"),
        ..3599.5 => format!("{} min {:02} s", rounded / 60, rounded % 60),
        _ => format!("{} h {:02} min", rounded / 3600, rounded / 60 % 60),
    }
}

fn is_zero(text: &str) -> bool {
    !text.contains(|digit| matches!(digit, '1'..='9'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_thousands_after_rounding() {
        assert_eq!(fixed(-1_234_567.891, 2), "-1,234,567.89");
        assert_eq!(whole(999.6), "1,000");
        assert_eq!(plain(2300.0), "2,300");
        assert_eq!(plain(1.15), "1.15");
        assert_eq!(whole(f64::NAN), MISSING);
    }

    #[test]
    fn zero_has_no_sign() {
        assert_eq!([signed(-0.04, 1), signed(0.04, 1)], ["0.0", "0.0"]);
        assert_eq!(signed_money(1840.2, "HK$"), "+1,840 HK$/h");
        assert_eq!(signed(0.004, decimals_to_show(0.004, 0)), "+0.004");
    }

    #[test]
    fn nearly_all_draws_do_not_read_as_all() {
        let shown = [0.0, 0.005, 0.52, 0.995, 0.9999, 1.0].map(share_of_draws);
        assert_eq!(shown, ["0%", "0.5%", "52%", "99.5%", "99.99%", "100%"]);
    }

    #[test]
    fn durations_take_the_unit_that_fits() {
        let shown = [0.0004, 0.009, 0.9999, 200.0, 3900.0].map(duration);
        assert_eq!(
            shown,
            ["0.4 ms", "9 ms", "1.0 s", "3 min 20 s", "1 h 05 min"]
        );
    }
}
