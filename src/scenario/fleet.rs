//! A taxi fleet: its size, prices and the rule that it works under.

use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    pub name: String,
    pub rule: Rule,
    /// Licences, which may be zero. A period has a share of them on duty.
    pub size: f64,
    pub drivers: Drivers,
    /// As the scenario states it. Riders pay [`Self::charged_fare`].
    pub fare: Fare,
    /// Multiplies the whole fare.
    pub fare_factor: f64,
    pub cost: RunningCost,
    /// How sharply vacant taxis follow profit, per unit of money [23].
    pub search_dispersion: f64,
    /// The noise in cruising drivers' choices, in money an hour; `None` for `value_of_time`.
    pub wander: Option<f64>,
    /// By the name of a class of rider, the share of its taxis that can carry it, if not all can.
    pub suits: BTreeMap<String, f64>,
}

impl Fleet {
    /// The share of its taxis that can carry a class of rider.
    pub fn suiting(&self, class: &str) -> f64 {
        self.suits.get(class).copied().unwrap_or(1.0)
    }

    /// What riders pay and drivers take.
    pub fn charged_fare(&self) -> Fare {
        Fare {
            base: self.fare.base * self.fare_factor,
            per_km: self.fare.per_km * self.fare_factor,
            per_hour: self.fare.per_hour * self.fare_factor,
        }
    }
}

impl Default for Fleet {
    fn default() -> Self {
        Self {
            name: String::new(),
            rule: Rule::default(),
            size: 0.0,
            drivers: Drivers::default(),
            fare: Fare::default(),
            fare_factor: 1.0,
            cost: RunningCost::default(),
            search_dispersion: 0.0,
            wander: None,
            suits: BTreeMap::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rule {
    /// Picks up and drives anywhere; always in the market.
    #[default]
    Anywhere,
    /// Picks up in its area and drives only on links inside it.
    Confined,
    /// Picks up in its area and drives anywhere.
    Pickup,
}

impl Rule {
    pub fn is_restricted(self) -> bool {
        self != Self::Anywhere
    }

    /// The word for the rule in a scenario file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Anywhere => "anywhere",
            Self::Confined => "confined",
            Self::Pickup => "pickup",
        }
    }
}

/// Which of a fleet's licences on duty are worked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Drivers {
    #[default]
    All,
    /// The most at which the fleet makes no loss.
    WhileItPays,
}

impl Drivers {
    /// The word for it in a scenario file.
    pub fn name(self) -> &'static str {
        match self {
            Self::All => "all",
            Self::WhileItPays => "while-it-pays",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fare {
    pub base: f64,
    pub per_km: f64,
    pub per_hour: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RunningCost {
    pub per_km: f64,
    pub per_hour: f64,
}
