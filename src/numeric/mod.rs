//! Vector arithmetic and a linear solver. Knows nothing of cities.
//!
//! Sums run in a fixed order and no product is fused with an addition, so a result is the same
//! whichever vector instructions and however many threads compute it.

mod anderson;
mod blocks;
mod dense;
mod elementary;
mod fallbacks;
mod gmres;
mod row;
pub mod sparse;
mod stall;

pub use anderson::Anderson;
pub use blocks::Sharing;
pub use dense::invert;
pub use elementary::{exp, ln, ln_sum_exp, softplus};
pub use fallbacks::Fallbacks;
pub use gmres::Gmres;
pub use row::{Padded, add_scaled, dot, largest, sum_over};
pub use stall::Stall;

/// Compiles a function once for each vector instruction set and picks one at run time.
macro_rules! vectorised {
    ($(#[$attribute:meta])* $visibility:vis fn $($rest:tt)*) => {
        $(#[$attribute])*
        #[multiversion::multiversion(targets("x86_64+avx2+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
        $visibility fn $($rest)*
    };
}
pub(crate) use vectorised;
