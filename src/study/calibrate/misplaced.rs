//! The measure of fit: the share of pick-ups that are in the wrong zone.

pub(super) fn total(pickups: &[f64], counts: impl Fn(usize) -> bool) -> f64 {
    (0..pickups.len())
        .filter(|&zone| counts(zone))
        .map(|zone| pickups[zone])
        .sum()
}

/// Half the sum of the differences in shares; 1 where either side has no pick-ups.
pub(super) fn misplaced(modelled: &[f64], observed: &[f64], counts: &dyn Fn(usize) -> bool) -> f64 {
    let (ours, theirs) = (total(modelled, counts), total(observed, counts));
    if ours <= 0.0 || theirs <= 0.0 {
        return 1.0;
    }
    let gaps: Vec<_> = modelled
        .iter()
        .zip(observed)
        .map(|(a, b)| (a / ours - b / theirs).abs())
        .collect();
    total(&gaps, counts) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn misplaced_is_the_share_that_must_move() {
        let (modelled, observed) = ([50.0, 25.0, 25.0], [2.0, 1.0, 5.0]);
        assert_eq!(misplaced(&modelled, &observed, &|_| true), 0.375);
        assert_eq!(misplaced(&modelled, &observed, &|zone| zone < 2), 0.0);
        assert_eq!(misplaced(&[0.0; 3], &observed, &|_| true), 1.0);
    }
}
