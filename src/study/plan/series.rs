//! One area in one scenario at several sizes, and what that says of the sizes between.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::search::Trial;

#[derive(Clone)]
pub(super) struct Sample {
    pub trial: Arc<Trial>,
    /// By how much it clears each limit, at most: an estimate's possible error is added.
    pub margins: Vec<f64>,
}

impl Sample {
    pub fn is_met(&self) -> bool {
        self.trial.score.is_feasible()
    }
}

/// By size. There is always a sample at size 0.
#[derive(Clone)]
pub(super) struct Series(BTreeMap<u32, Sample>);

impl Series {
    pub fn new(without_fleet: Sample) -> Self {
        Self(BTreeMap::from([(0, without_fleet)]))
    }

    pub fn insert(&mut self, size: u32, sample: Sample) {
        self.0.insert(size, sample);
    }

    pub fn at(&self, size: u32) -> Option<&Sample> {
        self.0.get(&size)
    }

    /// The sample at the size, or else the nearest below it.
    pub fn up_to(&self, size: u32) -> &Sample {
        let below = self.0.range(..=size).next_back();
        below.map_or(&self.0[&0], |(_, sample)| sample)
    }

    pub fn sizes(&self) -> impl Iterator<Item = u32> {
        self.0.keys().copied()
    }

    /// Whether a size above `low` and up to `high` may meet every limit.
    ///
    /// No margin need rise with size. Between two samples each is taken to stay under the higher,
    /// unless the samples on either side leave room for a peak; and as one limit may call for more
    /// taxis and another for fewer, it is enough that each could hold somewhere.
    pub fn may_meet(&self, low: u32, high: u32) -> bool {
        let samples: Vec<_> = self.0.iter().map(|(&size, at)| (size, at)).collect();
        let may_meet_before = |next: usize| {
            let ((from, _), (to, sample)) = (samples[next - 1], samples[next]);
            if to <= low || from >= high {
                return false;
            }
            if to == from + 1 {
                return sample.is_met();
            }
            (0..sample.margins.len()).all(|limit| {
                let point = |&(size, at): &(u32, &Sample)| (f64::from(size), at.margins[limit]);
                let before = next.checked_sub(2).map(|index| point(&samples[index]));
                let ends = [point(&samples[next - 1]), point(&samples[next])];
                highest_between(before, ends, samples.get(next + 1).map(point)) >= 0.0
            })
        };
        samples.last().is_none_or(|&(size, _)| size < high)
            || (1..samples.len()).any(may_meet_before)
    }
}

type SizeAndMargin = (f64, f64);

/// A rounded peak lies under the lines that lead up to it from both sides.
fn highest_between(
    before: Option<SizeAndMargin>,
    [from, to]: [SizeAndMargin; 2],
    after: Option<SizeAndMargin>,
) -> f64 {
    let line = |outer: Option<SizeAndMargin>, end: SizeAndMargin| {
        outer.map_or(f64::INFINITY, |outer| {
            let rise = (end.1 - outer.1).max(0.0) / (end.0 - outer.0).abs();
            end.1 + rise * (to.0 - from.0)
        })
    };
    (line(before, from).min(line(after, to))).max(from.1.max(to.1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound(curve: impl Fn(f64) -> f64) -> f64 {
        let [before, from, to, after] = [10.0, 20.0, 40.0, 80.0].map(|size| (size, curve(size)));
        highest_between(Some(before), [from, to], Some(after))
    }

    #[test]
    fn a_peak_between_two_samples_is_not_ruled_out() {
        for peak in [21.0, 30.0, 39.0] {
            assert!(bound(|size| -(size - peak).powi(2)) >= 0.0, "{peak}");
        }
    }

    #[test]
    fn a_curve_that_rises_or_dips_stays_under_its_higher_end() {
        assert_eq!(bound(f64::sqrt), 40_f64.sqrt());
        assert_eq!(bound(|size| (size - 25.0).powi(2)), 225.0);
    }
}
