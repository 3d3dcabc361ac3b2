//! `exp` and `ln` without branches or calls, so that loops over them become vector code.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// ln 2 in two parts, the first with enough trailing zeros that its multiples are exact.
const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding this rounds to a whole number, which then sits in the lowest bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// Products of two results stay clear of overflow and of slow subnormal numbers.
const WIDEST_EXPONENT: f64 = 300.0;

/// `e^x`, but zero below -300 (and for NaN) and capped at `e^300`.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let capped = if x < WIDEST_EXPONENT {
        x
    } else {
        WIDEST_EXPONENT
    };
    let shifted = capped * LOG2_E + ROUNDER;
    let twos = shifted - ROUNDER;
    let r = (capped - twos * LN_2_HIGH) - twos * LN_2_LOW;
    let r2 = r * r;
    let r4 = r2 * r2;
    // The Taylor series to r^12, grouped so that the parts can be computed side by side.
    let low = (1.0 / 2.0 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0));
    let middle = (1.0 / 720.0 + r * (1.0 / 5040.0)) + r2 * (1.0 / 40320.0 + r * (1.0 / 362_880.0));
    let high = (1.0 / 3_628_800.0 + r * (1.0 / 39_916_800.0)) + r2 * (1.0 / 479_001_600.0);
    let series = 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)));
    let scale = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    if x > -WIDEST_EXPONENT {
        series * scale
    } else {
        0.0
    }
}

/// The natural logarithm of a positive normal number; about -709 for zero.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // Split x into a power of two and a factor between 1/√2 and √2.
    let offset = 1f64.to_bits() - FRAC_1_SQRT_2.to_bits();
    let biased = x.to_bits().wrapping_add(offset);
    let twos = f64::from_bits(ROUNDER.to_bits() | (biased >> 52)) - (ROUNDER + 1023.0);
    let factor = f64::from_bits((biased & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let s = (factor - 1.0) / (factor + 1.0);
    let z = s * s;
    let z2 = z * z;
    let z4 = z2 * z2;
    // The series of 2 atanh s.
    let low = (2.0 / 3.0 + z * (2.0 / 5.0)) + z2 * (2.0 / 7.0 + z * (2.0 / 9.0));
    let high = (2.0 / 11.0 + z * (2.0 / 13.0)) + z2 * (2.0 / 15.0 + z * (2.0 / 17.0));
    let tail = s * z * (low + z4 * (high + z4 * (2.0 / 19.0)));
    twos * LN_2_HIGH + (2.0 * s + (tail + twos * LN_2_LOW))
}

/// `ln(1 + e^x)`, without overflow.
pub fn softplus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp().ln_1p()
}

/// The logarithm of the sum of numbers that are given by their logarithms.
pub fn ln_sum_exp(logarithms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = logarithms.clone().fold(f64::NEG_INFINITY, f64::max);
    if top == f64::NEG_INFINITY {
        return top;
    }
    top + ln(logarithms.map(|value| exp(value - top)).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_standard_library() {
        for step in -29_000..29_000 {
            let x = f64::from(step) * 0.010_3;
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-15, "exp {x}");
            let y = x.exp();
            assert!((ln(y) - y.ln()).abs() <= 1e-15 * y.ln().abs(), "ln {y}");
        }
    }

    #[test]
    fn exp_is_zero_or_finite_at_the_extremes() {
        assert_eq!(exp(f64::NEG_INFINITY), 0.0);
        assert_eq!(exp(f64::NAN), 0.0);
        assert_eq!(exp(-1e9), 0.0);
        assert_eq!(exp(f64::INFINITY), exp(300.0));
    }
}
