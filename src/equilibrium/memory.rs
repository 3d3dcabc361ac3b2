//! How much memory a solve needs.

use crate::scenario::Scenario;

/// Whether periods may be solved side by side without a thought for memory.
pub(super) fn is_small(scenario: &Scenario) -> bool {
    scenario.city.zones().len() < 600
}
