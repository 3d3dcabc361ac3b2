//! The fewest taxis at which one of a list of areas meets the limits.
//!
//! All areas are sampled at sizes that rise by a fixed ratio. Each gap between two sizes is then
//! halved, the lower half first, for only those areas that may meet the limits in it.

use std::collections::BTreeSet;

use super::Verdict;
use super::monitor::{Cancelled, Monitor, Stage};
use super::request::{all_taxis, usual_max_size, with_size};
use super::samples::{Accuracy, Samples};
use super::series::Series;
use crate::scenario::{Drivers, Scenario};
use crate::search::solves_to_spend;

/// The first size is this share of all the scenario's taxis, or less where steps are finer.
const FIRST_SHARE: f64 = 1.0 / 16.0;
/// About as many times the size doubles before it is enough.
const DOUBLINGS: u64 = 8;
/// A fleet with this share of the most drivers that would ever work has no use for more licences.
const SATURATED: f64 = 0.99;
/// Shortfalls this close are equal, and the fewer taxis are the nearer.
const SAME_SHORTFALL: f64 = 1e-4;

/// A size and an area, and whether they meet the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Answer {
    pub size: u32,
    /// Its position in the samples.
    pub design: usize,
    pub verdict: Verdict,
}

#[derive(Clone, Copy)]
pub(super) struct SizeSearch {
    pub first: u32,
    ratio: f64,
    pub max_size: u32,
    /// In so many of the samples's scenarios the limits must hold.
    pub needed: usize,
}

impl SizeSearch {
    /// Steps are finer where solves are cheap, and most of all in the paper's market, whose
    /// coverage jumps as zones open and close.
    pub fn new(scenario: &Scenario, series: usize, max_size: u32) -> Self {
        let finest = match scenario.market().closes_zones {
            true => 32,
            false => 2,
        };
        let affordable = solves_to_spend(scenario) / (DOUBLINGS * series.max(1) as u64);
        let per_doubling = affordable.clamp(1, finest) as f64;
        Self {
            first: ((FIRST_SHARE * all_taxis(scenario) / per_doubling.powi(2)) as u32).max(1),
            ratio: per_doubling.recip().exp2(),
            max_size,
            needed: 1,
        }
    }

    /// Of the areas that need the fewest taxis, the best for welfare; or else the nearest.
    pub fn run(
        &self,
        samples: &mut Samples,
        designs: &[usize],
        monitor: &mut Monitor,
    ) -> Result<Answer, Cancelled> {
        if let Some(answer) = self.best_at(0, samples, designs, monitor)? {
            return Ok(answer);
        }
        let scenario = &samples.scenarios[0];
        let plenty = (scenario.fleet(samples.fleet).drivers == Drivers::WhileItPays)
            .then(|| usual_max_size(scenario).max(self.max_size));
        if let Some(plenty) = plenty {
            samples.sample(plenty, designs, Accuracy::Sure, monitor)?;
        }
        let (mut low, mut open) = (0, designs.to_vec());
        while low < self.max_size {
            open.retain(|&design| {
                !plenty.is_some_and(|plenty| self.is_saturated(samples, design, low, plenty))
            });
            let next = (f64::from(low) * self.ratio).round() as u32;
            let high = next.max(low + 1).max(self.first).min(self.max_size);
            let wanted = |series: &Series| self.is_in_doubt(series, high);
            samples.sample_where(high, &open, Accuracy::Sure, wanted, monitor)?;
            self.note_confident(high, samples, &open, monitor);
            if let Some(answer) = self.fewest_in(low, high, samples, &open, monitor)? {
                return Ok(answer);
            }
            low = high;
        }
        let verdict = match plenty {
            Some(plenty)
                if designs
                    .iter()
                    .all(|&it| self.has_idle_licences(samples, it, plenty)) =>
            {
                Verdict::NoLicencesEnough
            }
            _ => Verdict::NotMet {
                max_size: self.max_size,
            },
        };
        let (size, design) = self.nearest(samples, designs, monitor)?;
        Ok(Answer {
            size,
            design,
            verdict,
        })
    }

    /// Among the sizes above `low` and up to `high`.
    fn fewest_in(
        &self,
        low: u32,
        high: u32,
        samples: &mut Samples,
        designs: &[usize],
        monitor: &mut Monitor,
    ) -> Result<Option<Answer>, Cancelled> {
        let may_meet = |series: &Series| series.may_meet(low, high);
        let mut open = designs.to_vec();
        open.retain(|&design| {
            samples
                .series(design)
                .iter()
                .filter(|it| may_meet(it))
                .count()
                >= self.needed
        });
        if open.is_empty() {
            return Ok(None);
        }
        if high == low + 1 {
            return self.best_at(high, samples, &open, monitor);
        }
        let middle = low.midpoint(high);
        let wanted = |series: &Series| may_meet(series) && self.is_in_doubt(series, middle);
        samples.sample_where(middle, &open, Accuracy::Sure, wanted, monitor)?;
        self.note_confident(middle, samples, &open, monitor);
        match self.fewest_in(low, middle, samples, &open, monitor)? {
            None => self.fewest_in(middle, high, samples, &open, monitor),
            found => Ok(found),
        }
    }

    /// Keeps a size that does in enough draws, for a plan that is stopped.
    fn note_confident(
        &self,
        size: u32,
        samples: &Samples,
        designs: &[usize],
        monitor: &mut Monitor,
    ) {
        let is_fewer = monitor.stage == Stage::Draws
            && monitor.confident.as_ref().is_none_or(|it| size < it.0);
        if let Some(&met) = designs
            .iter()
            .find(|&&it| is_fewer && samples.times_met(it, size) >= self.needed)
        {
            monitor.confident = Some((size, samples.designs[met].clone()));
        }
    }

    /// A draw that is met with fewer taxis is taken to be met still, until an answer is checked.
    fn is_in_doubt(&self, series: &Series, size: u32) -> bool {
        self.needed == 1 || !series.up_to(size).is_met()
    }

    /// Solves the designs in full. Of those that meet the limits, the first with the most welfare.
    fn best_at(
        &self,
        size: u32,
        samples: &mut Samples,
        designs: &[usize],
        monitor: &mut Monitor,
    ) -> Result<Option<Answer>, Cancelled> {
        samples.sample(size, designs, Accuracy::Exact, monitor)?;
        let welfare = |design: usize| {
            let trials = samples
                .series(design)
                .iter()
                .map(|series| &series.up_to(size).trial);
            let solved: Vec<_> = trials.filter(|trial| trial.measures.converged).collect();
            let each = solved
                .iter()
                .map(|trial| trial.measures.welfare - trial.border_charge);
            each.sum::<f64>() / solved.len() as f64
        };
        let met =
            (designs.iter().copied()).filter(|&it| samples.times_met(it, size) >= self.needed);
        let best = met.min_by(|&a, &b| welfare(b).total_cmp(&welfare(a)));
        Ok(best.map(|design| Answer {
            size,
            design,
            verdict: Verdict::Met,
        }))
    }

    /// Whether more licences than `size` would add no drivers to speak of, and so fail too.
    fn is_saturated(&self, samples: &Samples, design: usize, size: u32, plenty: u32) -> bool {
        let is_saturated = |series: &Series| {
            let [now, most] = [size, plenty].map(|size| &series.up_to(size).trial.measures);
            let fleet = samples.fleet.index();
            most.converged && now.working[fleet] >= SATURATED * most.working[fleet]
        };
        samples.times_met(design, plenty) < self.needed
            && samples.series(design).iter().all(is_saturated)
    }

    /// Whether plenty of licences fail the limits, with many of them not worked.
    fn has_idle_licences(&self, samples: &Samples, design: usize, plenty: u32) -> bool {
        let is_idle = |(series, scenario): (&Series, &Scenario)| {
            let on_duty = with_size(scenario, samples.fleet, plenty).on_duty(samples.fleet);
            let measures = &series.up_to(plenty).trial.measures;
            measures.converged && measures.working[samples.fleet.index()] < SATURATED * on_duty
        };
        samples.times_met(design, plenty) < self.needed
            && samples
                .series(design)
                .iter()
                .zip(samples.scenarios)
                .all(is_idle)
    }

    /// The size and design that are met in the most scenarios, and then fall short by least.
    fn nearest(
        &self,
        samples: &mut Samples,
        designs: &[usize],
        monitor: &mut Monitor,
    ) -> Result<(u32, usize), Cancelled> {
        loop {
            let mut sampled = Vec::new();
            for &design in designs {
                let series = samples.series(design);
                let sizes: BTreeSet<_> = series.iter().flat_map(Series::sizes).collect();
                for &size in sizes.range(..=self.max_size) {
                    sampled.push((distance(samples, design, size), size, design));
                }
            }
            let least = sampled
                .iter()
                .map(|each| each.0)
                .fold(f64::INFINITY, f64::min);
            let near = sampled
                .into_iter()
                .filter(|each| each.0 <= least + SAME_SHORTFALL);
            let nearest = near.min_by(|a, b| a.1.cmp(&b.1).then(a.0.total_cmp(&b.0)));
            let (_, size, design) = nearest.unwrap_or((0.0, 0, designs[0]));
            let is_solved = |series: &Series| series.at(size).is_some_and(|at| !at.trial.estimated);
            if samples.series(design).iter().all(is_solved) {
                return Ok((size, design));
            }
            samples.sample(size, &[design], Accuracy::Exact, monitor)?;
        }
    }
}

/// One for each scenario that is not met, and a fraction for the mean shortfall.
fn distance(samples: &Samples, design: usize, size: u32) -> f64 {
    let series = samples.series(design);
    let shortfall = |series: &Series| {
        let trial = &series.up_to(size).trial;
        let shortfall = (samples.task.constraints).shortfall(&trial.design, &trial.measures);
        if trial.measures.converged {
            shortfall / (1.0 + shortfall)
        } else {
            1.0
        }
    };
    let missed = series.len() - samples.times_met(design, size);
    missed as f64 + series.iter().map(shortfall).sum::<f64>() / series.len() as f64
}
