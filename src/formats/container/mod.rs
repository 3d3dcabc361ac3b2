//! Which reader takes which bytes, through archives and compression.
