//! How many digits an imported city's figures keep.

use crate::formats::significant;

/// Worked-out figures are written to six digits, which is more than they are worth.
pub fn rounded(value: f64) -> f64 {
    significant(value, 6)
}
