//! What a sweep keeps of one design at one value.

use serde::{Deserialize, Serialize};

use crate::equilibrium::{Equilibrium, Measures};
use crate::formats::DesignIds;
use crate::scenario::{FleetId, Scenario};
use crate::search::{Objective, Stop, Trial};

/// What a row's design is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The best found for welfare.
    Welfare,
    /// The best found for equity.
    Equity,
    /// The best found for coverage.
    Coverage,
    /// The one given.
    Design,
    /// One of the list of all areas.
    Area,
    /// The same taxis, all unrestricted.
    Benchmark,
}

impl Kind {
    pub fn best_for(objective: Objective) -> Self {
        match objective {
            Objective::Welfare => Self::Welfare,
            Objective::Equity => Self::Equity,
            Objective::Coverage => Self::Coverage,
        }
    }

    /// The word for it in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Welfare => "welfare",
            Self::Equity => "equity",
            Self::Coverage => "coverage",
            Self::Design => "design",
            Self::Area => "area",
            Self::Benchmark => "benchmark",
        }
    }

    /// Whether such a row answers the question, and is not there for comparison.
    pub fn is_answer(self) -> bool {
        !matches!(self, Self::Area | Self::Benchmark)
    }
}

/// One design at one value.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SweepRow {
    pub kind: Kind,
    pub design: DesignIds,
    /// `None` unless a solve converged.
    pub measures: Option<Measures>,
    pub meets_limits: bool,
    /// Of the fleets in the market.
    pub fleet_sizes: Vec<(FleetId, f64)>,
    /// Empty unless a solve converged.
    pub fleets: Vec<FleetFigures>,
    pub welfare_vs_benchmark: Option<f64>,
    /// Why the search ended, if there was one.
    pub stop: Option<Stop>,
    /// What the search has to add.
    pub caveats: Vec<String>,
}

/// What a fleet does in an hour.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FleetFigures {
    pub name: String,
    pub working: f64,
    pub trips: f64,
    pub fares: f64,
    pub profit: f64,
}

impl SweepRow {
    pub(super) fn new(
        kind: Kind,
        scenario: &Scenario,
        solved: Option<(&Trial, &Equilibrium)>,
    ) -> Self {
        let (trial, result) = solved.unzip();
        let results = result
            .iter()
            .filter(|it| it.measures.converged)
            .flat_map(|it| &it.fleets);
        let figures = results.map(|it| FleetFigures {
            name: scenario.fleet(it.fleet).name.clone(),
            working: it.working,
            trips: it.trips,
            fares: it.fares,
            profit: it.profit,
        });
        let design = trial.map(|trial| trial.design.clone()).unwrap_or_default();
        let fleets = design.fleets_in_market(scenario);
        Self {
            kind,
            design: DesignIds::of(&design, scenario),
            measures: trial
                .map(|it| it.measures.clone())
                .filter(|it| it.converged),
            meets_limits: trial.is_some_and(|trial| trial.score.is_feasible()),
            fleet_sizes: fleets.map(|id| (id, scenario.fleet(id).size)).collect(),
            fleets: figures.collect(),
            welfare_vs_benchmark: None,
            stop: None,
            caveats: Vec::new(),
        }
    }
}
