//! A sensitivity study as text and JSON.
