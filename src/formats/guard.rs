//! Other crates decode the binary formats, and some panic on a damaged file. That is bad input.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `decode`. If it panics, `damaged` makes the error, and its decoder must not be used again.
pub fn guarded<T, E>(
    decode: impl FnOnce() -> Result<T, E>,
    damaged: impl FnOnce(String) -> E,
) -> Result<T, E> {
    let outer = IS_GUARDED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(decode));
    IS_GUARDED.set(outer);
    outcome.unwrap_or_else(|_| Err(damaged("its data is damaged".into())))
}

/// For panic hooks, which should keep quiet about one that will be reported as bad input.
pub fn panic_is_guarded() -> bool {
    IS_GUARDED.get()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_and_the_guard_ends() {
        let outcome: Result<(), _> = guarded(|| panic!("in a decoder"), |cause| cause);
        assert_eq!(outcome, Err("its data is damaged".into()));
        assert!(!panic_is_guarded());
        assert_eq!(guarded(|| Ok(panic_is_guarded()), |cause| cause), Ok(true));
    }
}
