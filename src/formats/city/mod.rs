//! Zone boundaries and trip records, turned into a scenario.
