//! A search or a solve at each value of a parameter.

use super::{Design, Error, Scenario, SearchOptions, Solution};
use crate::study::sweep::{SweepRequest, Work};
use crate::study::{Resume, Study};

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
    /// Searches or solves at each value. Each of `vary` is a key with its values, such as
    /// `"split.A=0,700,890"`. Several move together.
    pub fn sweep(&self, vary: &[&str], options: &SweepOptions) -> Result<Vec<SweepRow>, Error> {
        let design = options.design.as_ref().unwrap_or(&options.search.start);
        let own = design.option(&self.0.loaded)?.settings;
        let mut search = options.search.spec();
        search.start = Some(design.0.to_string());
        let request = SweepRequest {
            vary: (vary
                .iter()
                .map(|text| text.parse().map_err(Error::bad_input)))
            .collect::<Result<_, _>>()?,
            work: match options.design {
                Some(_) => Work::Solve,
                None => Work::Search {
                    objective: Some(options.search.objective),
                    all_areas: false,
                },
            },
            search,
            refit: options.refit,
            resume: Resume::default(),
        };
        let swept = request.answer(&self.0.with(&own)?)?;
        let rows = swept
            .rows()
            .filter(|(_, row)| row.kind.is_answer())
            .map(|(point, row)| {
                Ok(SweepRow {
                    values: swept.values.points[point].clone(),
                    solution: Solution::new(swept.in_full(point, row)?)
                        .with_notes(row.caveats.clone()),
                    meets_limits: row.meets_limits,
                    welfare_vs_benchmark: row.welfare_vs_benchmark,
                })
            });
        rows.collect()
    }
}
