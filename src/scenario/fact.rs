//! What is known of the real city, to set beside the model.

/// Its names are as they were written. A setting can leave one that names nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fact {
    pub name: String,
    /// For people.
    pub source: String,
    pub measure: FactMeasure,
    pub fleet: Option<String>,
    /// The items of an area's list, of where trips start; empty for anywhere.
    pub zones: Vec<String>,
    pub period: Option<String>,
    pub class: Option<String>,
    /// Under which it held; `None` for today.
    pub option: Option<String>,
    /// The figure is then the relative change from this option.
    pub against: Option<String>,
    pub claim: Claim,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    /// The figure is known to lie in this range, which constrains the parameters.
    Between(f64, f64),
    /// A test: shown with the model's error, and never used in a fit.
    Observed(f64),
}

impl Default for Claim {
    fn default() -> Self {
        Self::Observed(0.0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FactMeasure {
    #[default]
    Trips,
    Fare,
    RideMinutes,
    FaresPerTaxiHour,
    Busy,
    VacantMinutes,
    WaitMinutes,
    Coverage,
    FareElasticity,
}

impl FactMeasure {
    pub const ALL: [Self; 9] = [
        Self::Trips,
        Self::Fare,
        Self::RideMinutes,
        Self::FaresPerTaxiHour,
        Self::Busy,
        Self::VacantMinutes,
        Self::WaitMinutes,
        Self::Coverage,
        Self::FareElasticity,
    ];

    /// The word for it in a scenario file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Trips => "trips",
            Self::Fare => "fare",
            Self::RideMinutes => "ride_minutes",
            Self::FaresPerTaxiHour => "fares_per_taxi_hour",
            Self::Busy => "busy",
            Self::VacantMinutes => "vacant_minutes",
            Self::WaitMinutes => "wait_minutes",
            Self::Coverage => "coverage",
            Self::FareElasticity => "fare_elasticity",
        }
    }
}
