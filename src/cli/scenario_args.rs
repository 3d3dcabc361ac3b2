//! The arguments that name a scenario and change its values.
