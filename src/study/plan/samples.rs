//! All that is known of each area, in each scenario, at each size.

use super::monitor::{Cancelled, Monitor};
use super::request::with_size;
use super::series::{Sample, Series};
use super::weigh::Weigher;
use crate::equilibrium::{Cancel, Solver};
use crate::scenario::{Design, FleetId, Scenario};
use crate::search::{Task, in_parallel};

/// Solves between two reports of progress.
const BATCH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Accuracy {
    /// An estimate will do if it is sure whether the limits are met.
    Sure,
    Exact,
}

/// Designs and scenarios go by their positions.
pub(super) struct Samples<'a> {
    /// The user's scenario, or its draws.
    pub scenarios: &'a [Scenario],
    pub fleet: FleetId,
    pub task: &'a Task,
    pub designs: Vec<Design>,
    /// By design and scenario.
    series: Vec<Vec<Series>>,
    without_fleet: Vec<Series>,
    /// Of the first scenario. One for each draw would take too much memory.
    solver: Solver,
}

impl<'a> Samples<'a> {
    /// Solves each scenario without the fleet.
    pub fn new(
        scenarios: &'a [Scenario],
        fleet: FleetId,
        task: &'a Task,
        monitor: &mut Monitor,
    ) -> Result<Self, Cancelled> {
        let mut samples = Self {
            scenarios,
            fleet,
            task,
            designs: Vec::new(),
            series: Vec::new(),
            without_fleet: Vec::new(),
            solver: Solver::new(&scenarios[0]),
        };
        let (design, cancel) = (task.fixed_areas(), monitor.cancel);
        for batch in Vec::from_iter(0..scenarios.len()).chunks(BATCH) {
            let solved = in_parallel(batch, |_, &scenario| {
                samples.weigher(scenario, 0, cancel).weigh(&design, None)
            });
            solved
                .iter()
                .for_each(|sample| monitor.count(&sample.trial));
            monitor.report(0, solved.first().map(|sample| &sample.trial))?;
            (samples.without_fleet).extend(solved.into_iter().map(Series::new));
        }
        Ok(samples)
    }

    /// The design's position, which is new only if the design is.
    pub fn add(&mut self, design: Design) -> usize {
        (self.designs.iter().position(|known| *known == design)).unwrap_or_else(|| {
            self.designs.push(design);
            self.series.push(self.without_fleet.clone());
            self.designs.len() - 1
        })
    }

    pub fn all(&self) -> Vec<usize> {
        (0..self.designs.len()).collect()
    }

    /// One for each scenario.
    pub fn series(&self, design: usize) -> &[Series] {
        &self.series[design]
    }

    /// The scenarios in which the design meets the limits, as far as is known at this size.
    pub fn times_met(&self, design: usize, size: u32) -> usize {
        let series = self.series(design).iter();
        series.filter(|series| series.up_to(size).is_met()).count()
    }

    /// The design that clears the limits on coverage by most, or may, in the first scenario.
    pub fn widest(&self, size: u32) -> Option<(usize, &Sample)> {
        self.by_margin(size).into_iter().next()
    }

    /// The designs sampled at this size in the first scenario, the widest margin first.
    pub fn by_margin(&self, size: u32) -> Vec<(usize, &Sample)> {
        let sampled = (self.series.iter().enumerate())
            .filter_map(|(design, series)| Some((design, series[0].at(size)?)));
        let mut sampled: Vec<_> = sampled.collect();
        sampled.sort_by(|a, b| self.margin(b.1).total_cmp(&self.margin(a.1)));
        sampled
    }

    /// The least of the sample's margins on coverage, which come first.
    pub fn margin(&self, sample: &Sample) -> f64 {
        let limits = self.task.constraints.min_coverage.len();
        sample.margins[..limits].iter().copied().fold(1.0, f64::min)
    }

    /// Samples the designs at this size in every scenario, unless that has been done.
    pub fn sample(
        &mut self,
        size: u32,
        designs: &[usize],
        accuracy: Accuracy,
        monitor: &mut Monitor,
    ) -> Result<(), Cancelled> {
        self.sample_where(size, designs, accuracy, |_| true, monitor)
    }

    /// As [`Self::sample`], for the series that `wanted` picks.
    pub fn sample_where(
        &mut self,
        size: u32,
        designs: &[usize],
        accuracy: Accuracy,
        wanted: impl Fn(&Series) -> bool,
        monitor: &mut Monitor,
    ) -> Result<(), Cancelled> {
        let is_enough = |sample: &Sample| accuracy == Accuracy::Sure || !sample.trial.estimated;
        let lacking = (0..self.scenarios.len()).map(|scenario| {
            let mut designs = designs.to_vec();
            designs.retain(|&design| {
                let series = &self.series[design][scenario];
                !series.at(size).is_some_and(is_enough) && wanted(series)
            });
            (scenario, designs)
        });
        let lacking: Vec<_> = lacking.filter(|(_, designs)| !designs.is_empty()).collect();
        if let [(scenario, designs)] = &lacking[..] {
            return self.sample_one(*scenario, size, designs, accuracy, monitor);
        }
        let cancel = monitor.cancel;
        let per_batch = (BATCH / designs.len().max(1)).max(2 * rayon::current_num_threads());
        for batch in lacking.chunks(per_batch) {
            let samples = in_parallel(batch, |_, (scenario, designs)| {
                let weigher = self.weigher(*scenario, size, cancel);
                let weigh = |&design: &usize| {
                    Some((
                        design,
                        *scenario,
                        weigher.weigh(&self.designs[design], None)?,
                    ))
                };
                designs.iter().map(weigh).collect::<Option<Vec<_>>>()
            });
            self.keep(size, samples.concat(), monitor)?;
        }
        Ok(())
    }

    /// Shares the designs of one scenario between the cores.
    fn sample_one(
        &mut self,
        scenario: usize,
        size: u32,
        designs: &[usize],
        accuracy: Accuracy,
        monitor: &mut Monitor,
    ) -> Result<(), Cancelled> {
        let weigher = self.weigher(scenario, size, monitor.cancel);
        let to_audit = designs.iter().filter(|_| accuracy == Accuracy::Sure);
        let to_audit: Vec<_> = to_audit.map(|&design| &self.designs[design]).collect();
        let (estimates, audits) = weigher.audit(&to_audit);
        let mut rest = designs.to_vec();
        rest.retain(|design| audits.iter().all(|(place, _)| designs[*place] != *design));
        for (place, sample) in audits {
            monitor.count(&sample.trial);
            self.series[designs[place]][scenario].insert(size, sample);
        }
        for batch in rest.chunks(BATCH) {
            let samples = in_parallel(batch, |_, &design| {
                let sample = weigher.weigh(&self.designs[design], estimates.as_ref())?;
                Some((design, scenario, sample))
            });
            self.keep(size, samples, monitor)?;
        }
        Ok(())
    }

    fn keep(
        &mut self,
        size: u32,
        samples: Vec<(usize, usize, Sample)>,
        monitor: &mut Monitor,
    ) -> Result<(), Cancelled> {
        for (design, scenario, sample) in samples {
            monitor.count(&sample.trial);
            self.series[design][scenario].insert(size, sample);
        }
        monitor.report(size, self.widest(size).map(|(_, sample)| &sample.trial))
    }

    /// Of the first scenario.
    pub fn solver_at(&self, size: u32) -> Solver {
        self.solver.with_size(self.fleet, size.into())
    }

    fn weigher<'b>(&self, scenario: usize, size: u32, cancel: &'b Cancel) -> Weigher<'b>
    where
        'a: 'b,
    {
        Weigher {
            solver: match scenario {
                0 => self.solver_at(size),
                _ => Solver::new(&with_size(&self.scenarios[scenario], self.fleet, size)),
            },
            task: self.task,
            cancel,
        }
    }
}
