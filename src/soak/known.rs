//! The cases of seed 0 that are known to fail. A soak fails only if it finds another.

use super::Kind;
use crate::equilibrium::Termination;

/// They say that they did not converge.
const UNCONVERGED: [(Kind, &[u64]); 3] = [
    (Kind::Paper, &[291_261]),
    (
        Kind::Street,
        &[
            56_762, 63_909, 80_252, 109_203, 129_032, 137_077, 172_013, 185_726, 230_683, 231_364,
            310_198, 310_951, 359_625, 365_402, 396_717, 433_875, 475_591, 475_892,
        ],
    ),
    (Kind::Cruising, &[92, 692]),
];

/// They say that they converged, but the audit finds other flows.
const DISPUTED: [(Kind, &[u64]); 2] = [
    (Kind::Paper, &[324_653]),
    (Kind::Street, &[213_080, 326_115]),
];

/// A case that is known not to converge is a new failure if it gives a wrong answer in silence. A
/// fleet that is overrun is a known limit of the numbers, in any case.
pub fn is_known_failure(seed: u64, number: u64, kind: Kind, termination: Termination) -> bool {
    let known: &[_] = if termination == Termination::Converged {
        &DISPUTED
    } else {
        &UNCONVERGED
    };
    let is_listed = known
        .iter()
        .any(|(of, numbers)| *of == kind && numbers.contains(&number));
    termination == Termination::Overrun || (seed == 0 && is_listed)
}
