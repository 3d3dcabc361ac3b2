//! What `calibrate` prints.

pub mod paper;
pub mod street;

/// How one share of misplaced pick-ups stands to another; completes "it does ...".
fn standing(ours: f64, theirs: f64) -> &'static str {
    match theirs - ours {
        0.02.. => "better than",
        ..-0.02 => "worse than",
        _ => "about as well as",
    }
}
