//! Round figures at which to part classes.

/// Round figures that part the values into at most `classes` of about one size.
pub(super) fn near_quantiles(mut values: Vec<f64>, classes: usize) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    let quantile = |class: usize| values.get(values.len() * class / classes).copied();
    let quantiles: Vec<f64> = (1..classes)
        .filter_map(quantile)
        .filter(|&value| value > 1e-3)
        .collect();
    let rounded = |round: fn(f64) -> f64| {
        let mut breaks: Vec<f64> = quantiles.iter().copied().map(round).collect();
        breaks.dedup();
        breaks
    };
    let (coarse, fine) = (rounded(round_figure), rounded(two_digits));
    if coarse.len() < 3 && fine.len() > coarse.len() {
        fine
    } else {
        coarse
    }
}

/// The nearest of 1, 1.5, 2, 3, 4, 5, 6, 8 and 10, times a power of ten.
pub fn round_figure(value: f64) -> f64 {
    let unit = 10_f64.powf(value.max(1e-3).log10().floor());
    let figures =
        [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0].map(|digit| two_digits(digit * unit));
    let distance = |figure: &f64| (figure - value).abs();
    let nearest = figures
        .into_iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.unwrap_or(value)
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_values_get_finer_breaks() {
        let spread = (1..=100).map(f64::from).collect();
        assert_eq!(near_quantiles(spread, 5), [20.0, 40.0, 60.0, 80.0]);
        assert_eq!(
            near_quantiles(vec![5.0, 5.1, 5.2, 5.3, 5.4], 5),
            [5.1, 5.2, 5.3, 5.4]
        );
        assert!(near_quantiles(vec![0.0; 9], 5).is_empty());
    }
}
