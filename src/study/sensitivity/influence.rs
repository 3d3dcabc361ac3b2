//! Which parameters drive a difference: a least-squares plane through the draws.

use serde::Serialize;

use crate::scenario::Uncertainty;

/// With fewer draws than this for each term of the plane, it would fit noise.
const DRAWS_A_TERM: usize = 4;
const SWEEPS: usize = 200;

/// What one parameter does to a figure.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Influence {
    pub key: String,
    /// The figure at the high end of the range less that at the low end, on the plane.
    pub effect: f64,
    /// Its share of the figure's variance. What the shares leave is curvature and interaction.
    pub share: f64,
}

/// The strongest first; none if the draws are too few. Each point is the values and the figure.
pub(super) fn influences(ranges: &[Uncertainty], points: &[(&[f64], f64)]) -> Vec<Influence> {
    let varied = Vec::from_iter(
        ranges
            .iter()
            .enumerate()
            .filter(|(_, range)| range.high > range.low),
    );
    let mut residuals = centred(points.iter().map(|&(_, figure)| figure));
    let variance = dot(&residuals, &residuals);
    if points.len() < DRAWS_A_TERM * (varied.len() + 1) || variance == 0.0 {
        return Vec::new();
    }
    let column = |&(index, range): &(usize, &Uncertainty)| {
        centred(
            points
                .iter()
                .map(|(values, _)| values[index] / (range.high - range.low)),
        )
    };
    let columns = Vec::from_iter(varied.iter().map(column));
    // The columns of a Latin hypercube are nearly orthogonal, so one at a time soon settles.
    let mut effects = vec![0.0; columns.len()];
    for _ in 0..SWEEPS {
        for (effect, column) in effects.iter_mut().zip(&columns) {
            let step = dot(column, &residuals) / dot(column, column).max(f64::MIN_POSITIVE);
            *effect += step;
            (residuals.iter_mut().zip(column)).for_each(|(residual, x)| *residual -= step * x);
        }
    }
    let explained = 1.0 - dot(&residuals, &residuals) / variance;
    let weights = Vec::from_iter(
        effects
            .iter()
            .zip(&columns)
            .map(|(effect, x)| effect * effect * dot(x, x)),
    );
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let influence =
        |(((_, range), effect), weight): ((&(usize, &Uncertainty), f64), f64)| Influence {
            key: range.key.clone(),
            effect,
            share: explained * weight / total,
        };
    let mut influences = Vec::from_iter(varied.iter().zip(effects).zip(weights).map(influence));
    influences.sort_by(|a, b| b.share.total_cmp(&a.share));
    influences
}

fn centred(values: impl ExactSizeIterator<Item = f64> + Clone) -> Vec<f64> {
    let mean = values.clone().sum::<f64>() / values.len() as f64;
    values.map(|value| value - mean).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::sensitivity::parse_range;
    use crate::study::sensitivity::sample::latin_hypercube;

    fn of(draws: usize, figure: fn(&[f64]) -> f64) -> Vec<Influence> {
        let ranges = ["a=0..1", "b=10..30", "fixed=2..2", "idle=0..5"]
            .map(|text| parse_range(text).unwrap());
        let values = latin_hypercube(&ranges, draws, 1);
        influences(
            &ranges,
            &Vec::from_iter(values.iter().map(|values| (&values[..], figure(values)))),
        )
    }

    #[test]
    fn a_plane_is_found_again() {
        let found = of(100, |x| 7.0 + 20.0 * x[0] - 2.0 * x[1]);
        assert_eq!(
            Vec::from_iter(found.iter().map(|each| &each.key)),
            ["b", "a", "idle"]
        );
        for (found, (effect, share)) in found.iter().zip([(-40.0, 0.8), (20.0, 0.2), (0.0, 0.0)]) {
            assert!(
                (found.effect - effect).abs() < 1e-9 && (found.share - share).abs() < 0.01,
                "{found:?}"
            );
        }
    }

    #[test]
    fn what_no_plane_explains_is_not_claimed() {
        let found = of(400, |x| (x[0] - 0.5).powi(2));
        assert!(found.iter().map(|each| each.share).sum::<f64>() < 0.05);
        assert_eq!(of(10, |x| x[0]), []);
    }
}
