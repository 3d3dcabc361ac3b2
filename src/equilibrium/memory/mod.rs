//! Keeps solves within the memory that there is: one that cannot fit is refused before it starts,
//! and large ones take turns.

mod allowance;
mod need;
mod turns;
mod ulimit;

pub(super) use need::{ESTIMATE, for_solve};
pub(super) use turns::in_turn;

use crate::scenario::{Design, InputError, Scenario};

/// Refuses a design that is too large to solve here. Without one, as before a search, every fleet
/// counts as working the whole city.
pub fn check_memory(scenario: &Scenario, design: Option<&Design>) -> Result<(), InputError> {
    let need = need::in_all(scenario, design);
    match allowance::for_need(need) {
        Some(allowance) if need > allowance.usable() => Err(refusal(scenario, need, allowance)),
        _ => Ok(()),
    }
}

/// Refuses to read a file that would take so many bytes, if there are not that many.
pub fn check_room(need: f64) -> Result<(), String> {
    match allowance::for_need(need).filter(|it| need > it.usable()) {
        Some(it) => Err(format!(
            "reading it would need about {} of memory, and {} {}",
            amount(need + it.reserved),
            it.source,
            amount(it.bytes)
        )),
        None => Ok(()),
    }
}

fn refusal(scenario: &Scenario, need: f64, allowance: allowance::Allowance) -> InputError {
    let one_period = if scenario.periods.len() > 1 {
        "take one period at a time, "
    } else {
        ""
    };
    InputError::new(format!(
        "solving {} would need about {} of memory, and {} {}; {}. Or {one_period}leave a fleet out, or merge zones: half as many need a quarter of the memory",
        scenario.name,
        amount(need + allowance.reserved),
        allowance.source,
        amount(allowance.bytes),
        allowance.remedy,
    ))
}

fn amount(bytes: f64) -> String {
    if bytes < 1e9 {
        format!("{:.0} MB", bytes / 1e6)
    } else {
        format!("{:.2} GB", bytes / 1e9)
    }
}
