//! What the texts of long runs share.
