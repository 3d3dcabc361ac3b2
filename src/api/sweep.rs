//! A search or a solve at each value of a parameter.

use std::sync::Arc;

use super::{Design, Error, Scenario, SearchOptions, Solution};
use crate::equilibrium::Cancel;
use crate::formats::Setting;
use crate::study::sweep::{Point, Values, Vary, Work};

/// The default searches for welfare at each value.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SweepOptions {
    /// The search at each value. Its limits also judge a `design`.
    pub search: SearchOptions,
    /// Solves this design at each value, and does not search.
    pub design: Option<Design>,
    /// Fits the zone constants again wherever a value changes behaviour.
    pub refit: bool,
}

/// The answer at one value of a sweep.
#[derive(Debug)]
#[non_exhaustive]
pub struct SweepRow {
    /// The value of each key, in the order given.
    pub values: Vec<String>,
    /// The design given, or the best one found; the nearest, if none meets the limits.
    pub solution: Solution,
    /// Whether it converged and meets the limits.
    pub meets_limits: bool,
    /// Its welfare less that of the same taxis, all in the unrestricted fleet, if there is one.
    pub welfare_vs_benchmark: Option<f64>,
}

impl Scenario {
    /// Searches or solves at each value. Each of `vary` is written as for `taxiscope sweep --vary`,
    /// such as `"split.A=0,700,890"`; its key is a parameter, not a table. Several move together.
    pub fn sweep(&self, vary: &[&str], options: &SweepOptions) -> Result<Vec<SweepRow>, Error> {
        let vary: Vec<Vary> = vary
            .iter()
            .map(|text| text.parse().map_err(Error::of))
            .collect::<Result<_, _>>()?;
        let values = Values::new(&vary).map_err(Error::of)?;
        let at = |index, error: Error| Error(format!("at {}: {error}", values.label(index)));
        // Every value is checked before the first is searched.
        let points = (0..values.points.len()).map(|index| {
            self.point(&values, index, options)
                .map_err(|error| at(index, error))
        });
        let points = points.collect::<Result<Vec<_>, _>>()?;
        let row = |(index, (scenario, point)): (usize, (Self, Point))| {
            scenario
                .row(&values.points[index], point, options.refit)
                .map_err(|error| at(index, error))
        };
        points.into_iter().enumerate().map(row).collect()
    }

    fn point(
        &self,
        values: &Values,
        index: usize,
        options: &SweepOptions,
    ) -> Result<(Self, Point), Error> {
        let under = |settings: &[Setting]| -> Result<_, Error> {
            let scenario = self.under(settings)?;
            let mut task = options.search.task(&scenario)?;
            match &options.design {
                Some(design) => task.start = scenario.resolve(design)?,
                None => task
                    .fleets
                    .extend(scenario.loaded.scenario.restricted_fleets()),
            }
            Ok((scenario, task))
        };
        let settings = values.settings(index, |plain| -> Result<_, Box<dyn std::error::Error>> {
            let (scenario, task) = under(plain)?;
            let scenario = scenario.loaded.scenario.clone();
            let market = task.fleets_in_market(&scenario);
            Ok((scenario, market))
        });
        let (scenario, task) = under(&settings.map_err(Error::of)?)?;
        let engine = scenario.loaded.scenario.clone();
        let work = match options.design {
            Some(_) => Work::Solve,
            None => Work::search(&engine, Some(task.objective), false),
        };
        Ok((scenario, Point::new(engine, task, work).map_err(Error::of)?))
    }

    fn row(&self, values: &[String], mut point: Point, refit: bool) -> Result<SweepRow, Error> {
        let cancel = Cancel::default();
        if refit {
            point = point.refitted(&cancel).map_err(Error::of)?;
        }
        let rows = point.run(&cancel, |_, _| {}).map_err(Error::of)?;
        let answer = rows
            .into_iter()
            .flatten()
            .find_map(|row| Some((row.trial.clone()?, row)));
        let (trial, row) = answer.ok_or_else(|| Error::of("no solve converged"))?;
        let scenario = self.holding(point.scenario);
        let equilibrium = Arc::new(scenario.solver().solve(&trial.design));
        Ok(SweepRow {
            values: values.to_vec(),
            solution: Solution::new(scenario, equilibrium).with_notes(row.caveats),
            meets_limits: trial.score.is_feasible(),
            welfare_vs_benchmark: row.welfare_vs_benchmark,
        })
    }
}
