//! The fewest taxis, and their area, that meet limits on coverage.
