//! The map's layers: those of any result, and the explorer's own.

use crate::report::layers;
use crate::scenario::Scenario;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Of(layers::Layer),
    WhatIf,
}

impl Layer {
    pub const AREAS: Self = Self::Of(layers::Layer::Areas);

    /// In the order in which `m` shows them. In the paper's market waits come before coverage.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let mut all = Vec::from(layers::Layer::ALL.map(Self::Of));
        all.sort_by_key(|it| it.is_coverage() && !scenario.market().leads_with_coverage);
        all.push(Self::WhatIf);
        all
    }

    pub fn is_coverage(self) -> bool {
        matches!(
            self,
            Self::Of(layers::Layer::Coverage | layers::Layer::CoverageChange)
        )
    }

    /// Whether the table beside the map follows coverage, and not waits.
    pub fn tells_of_coverage(self, scenario: &Scenario) -> bool {
        self.is_coverage()
            || (scenario.market().leads_with_coverage && self != Self::Of(layers::Layer::Wait))
    }

    /// The next of `layers`, or with `backwards` the one before.
    pub fn next_of(self, layers: &[Self], backwards: bool) -> Self {
        let index = layers.iter().position(|&layer| layer == self).unwrap_or(0);
        let step = if backwards { layers.len() - 1 } else { 1 };
        layers[(index + step) % layers.len()]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Of(layer) => layer.name(),
            Self::WhatIf => "what if",
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::Of(layer) => layer.about(),
            Self::WhatIf => "the welfare gained by adding or removing each zone",
        }
    }
}
