//! The account that an import ends with.
