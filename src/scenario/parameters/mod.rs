//! The one table of parameters, and settings that change them.
