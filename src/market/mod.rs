//! Mode choice, waits, vacant search and unserved zones. Knows no links.
